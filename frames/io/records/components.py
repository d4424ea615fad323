"""Which way a component points, by its label or by its file's name."""

import re
from pathlib import Path

_VERTICAL = re.compile(
    r"up|down|dwn|dn|u|ud[12]?|du|updown|v[123]?|ver|vrt|vert\w*|z|[bhes][hnlg][zu]|d[u\u00fc][s\u015f]ey"
    r"|\u0642\u0627\u0626\u0645|\u4e0a\u4e0b|[\u7ad6\u5782][\u5411\u76f4]"
)
_HORIZONTAL = re.compile(
    r"[nsewltxy][123]?|(ns|sn|ew|we)[12]?|h[12]|fn|fp|[ns]\d\d[ew]|[bhes][hnlg][ne12]|\d{2,3}|0"
    r"|(north|south|east|west){1,2}|long\w*|tran\w*|hor\w*"
)
_VERTICAL_NAME = re.compile(
    r"(?i:(^|[-_. ])(up|down|u-?d[12]?|vert?|vrt)$|[-_. ][uvz]$|dwn$|[-_. ][bhe][hnlg]z([-_. ]|$)|vertical)"
)
_VERTICAL_PEER_NAME = re.compile(r"(UP|-V[123]|[BHE][HNLG]Z|UD2?)$")


def is_vertical(label: str) -> bool | None:
    """Return whether a label such as `UP`, `090`, `HNE` or `acc_z (g)` names a vertical, or None if unclear."""
    words = label_words(label)
    if any(map(_VERTICAL.fullmatch, words)):
        return True
    return False if any(map(_HORIZONTAL.fullmatch, words)) else None


def label_words(label: str) -> list[str]:
    """Return the words of a label, with N-S as one word, and without the prefix of names such as ax and accZ."""
    text = re.sub(r"[^\s_(\[]*/\S*|(?<=m)[_ ]s[_ ]?-?\d?\b", " ", label.lower())  # the s of m/s2 is not south
    text = text.removeprefix("u_g")  # the textbooks' ground motion, whichever way it points
    text = re.sub(r"(?<![a-z])([nsewud])-([nsewud])(?![a-z])", r"\1\2", text)
    return [re.sub(r"^(acc(el)?(?=[a-z]{1,2}$)|ag?(?=[xyz]$))", "", word) for word in re.findall(r"[^\W_]+", text)]


def is_direction(word: str) -> bool:
    """Return whether the word, on its own, names a direction."""
    return len(label_words(word)) == 1 and is_vertical(word) is not None


def is_named_vertical(path: Path) -> bool:
    """Return whether a file is named like a vertical component. A bare UP or V1 counts only in PEER's names."""
    is_peer = path.suffix.lower() == ".at2" or path.name.upper().startswith("RSN")
    return bool(_VERTICAL_NAME.search(path.stem) or (is_peer and _VERTICAL_PEER_NAME.search(path.stem)))
