"""What the free text above a record's values says of them."""

import re
from typing import NamedTuple

from frames.io.records.components import is_direction
from frames.io.records.units import UNITS_G, Unit, plain_words, units_in

NUMBER = r"[+-]?(?:\d+(?:[.,]\d+|\.)?|[.,]\d+)(?:[de][+-]?\d+)?"

_LINK = r"[\s\"]*(?:[=:,;]|is|of)?[\s\"]*"
_STEP = re.compile(
    r"(?:\b(?:dt|delta[ _]?t|(?:time[ _]?)?step|time[ _]increment|(?:sampling_)?interval|sampling period"
    r"|spacing|points at)"
    rf"|[\u03b4\u2206]t)(?:_s(?:ec)?|\s*[(\[]s(?:ec\w*)?[)\]]|(?P<ms_before>_ms|\s*[(\[]ms(?:ec)?[)\]]))?"
    rf"{_LINK}(?P<step>{NUMBER})(?:\s*/\s*(?P<per>[1-9]\d*))?\s*(?P<ms_after>ms(?:ec)?\b|millisec)?"
)
_RATE = re.compile(rf"\bsampl\w*?[ _]?(?:rate|freq\w*)(?:_hz|\s*[(\[](?:hz|sps)[)\]])?{_LINK}({NUMBER})")
_POINTS = re.compile(rf"\b(?:npts|ndata|points|(?:number|no\.?) of (?:data|samples|values)){_LINK}(\d+)(?![.\d]*\.\d)")
_POINTS_FIRST = re.compile(r"(?m)^\W*(\d+) (?:data )?points\b(?! per| a line| across| in)")
_NAMES_LAST = re.compile(rf"(\d+)[\s,;]+({NUMBER})[\s,;]+npts[\s,;]+dt")
_UNITS_ARE = re.compile(r"(?<!time )(?<!time_)units?\b(?:[ \t]+(?:of|are|is|in)(?=\s))?[ \t=:,;\"]*(\S.*)")
_QUOTED_PEAKS = re.compile(
    r"\b(?:pg[avd]|peak|max|vs_?30|arias|rms|full.scale|sensitivity).*?(?=[,;] ?[a-z]|\bunits?\b|$)", re.M
)
_PEAK = re.compile(rf"\b(?:pga|(?:peak|max\w*)\.? (?:ground )?acc\w*)([^=:\n]*?)[=:\s]+({NUMBER})[ \t]*(\S*)")
_UNKNOWN_UNIT = re.compile(
    r"\bac[ce]\w*(?: in |[ :]*[(\[])(counts?|volts?|mgal|[\d.^-]+ ?g\b|[^()\[\]\n,]{0,12}/[sg\d][^\s)\],]*)"
)
_LONE_G = re.compile(r"(?:\bin |[(\[]|acc\w*\W+)g(?![\w/])")
_COMPONENT = re.compile(r"(?i)\b(?:comp(?:onent)?|orientation|direction|channel|stream)\b[ \t.=:,;\"]+([\w-]+)")
_MOTION_WORDS = {"velocity": r"\bvel(oc|\b)", "displacement": r"\b(displ|disp\b|desplaz)"}


class Stated(NamedTuple):
    """What a header, an index or the user says of a record. A field is None or empty if nothing is said of it."""

    step_s: float | None = None
    units: str | None = None
    """A key of `UNITS_G`, or else the words that stand where a unit should."""
    points: int | None = None
    peak_g: float | None = None
    component: str = ""
    motion: str = "acceleration"
    by: str = "its header"
    """The source of these statements, in words, for messages."""
    binding: bool = True
    """Whether a file that disagrees is refused. If not, these statements only fill in what the file leaves out."""


def header_number(text: str) -> float:
    """Return the value of a text that matches `NUMBER`."""
    return float(text.lower().replace(",", ".").replace("d", "e"))


def read_header(header: str) -> Stated:
    """Return the time step, count, units, peak, component and kind of motion that the text states."""
    text = plain_words(header)
    without_peaks = _QUOTED_PEAKS.sub("", text)  # the unit of a quoted peak need not be that of the values
    unit = _unit(without_peaks)
    step_s, points = _step_and_points(text)
    return Stated(
        step_s=step_s,
        units=unit.name if unit else None,
        points=points,
        peak_g=_peak_g(text),
        component=_component(header),
        motion=_motion(without_peaks, unit),
    )


def _step_and_points(text: str) -> tuple[float | None, int | None]:
    if pair := _NAMES_LAST.search(text):
        return header_number(pair[2]), int(pair[1])
    step_s = None
    if step := _STEP.search(text):
        step_s = header_number(step["step"]) / int(step["per"] or 1)
        if step["ms_before"] or step["ms_after"]:
            step_s /= 1e3
    elif (rate := _RATE.search(text)) and header_number(rate[1]):
        step_s = 1 / header_number(rate[1])
    points = _POINTS.search(text) or _POINTS_FIRST.search(text)
    return step_s, int(points[1]) if points else None


def _unit(text: str) -> Unit | None:
    """Return the unit of the values. A line that says "units" outweighs a unit that is only mentioned."""
    declared = [words for words in _UNITS_ARE.findall(text) if not re.fullmatch(r"\W*s(ec\w*)?\W*", words)]
    units = [unit for words in declared for unit in units_in(words)]
    if not declared:
        units = [
            unit
            for line in text.splitlines()
            for unit in units_in(line)
            if unit.motion != "displacement"
            and (unit.name not in ("g", "mg") or _LONE_G.search(line.replace("mg", "g")))
        ]
    accelerations = dict.fromkeys(unit.name for unit in units if unit.motion == "acceleration")
    if accelerations:
        return Unit(" or ".join(accelerations), "acceleration")
    if declared:
        return units[0] if units else Unit(declared[-1].strip(' ,;."')[:40], "acceleration")
    if unknown := _UNKNOWN_UNIT.search(text):
        return Unit(unknown[1], "acceleration")
    return units[0] if units and "acc" not in text else None


def _motion(text: str, unit: Unit | None) -> str:
    if unit and unit.motion != "acceleration":
        return unit.motion
    for motion, word in _MOTION_WORDS.items():
        is_alone = re.search(word, text) and not re.search(r"\bac[ce]", text) and not (unit and unit.name in UNITS_G)
        if is_alone or re.search(rf"(?m)^\W*{motion} (time|in units)", text):
            return motion
    return "acceleration"


def _peak_g(text: str) -> float | None:
    for name, value, after in _PEAK.findall(text):
        for unit in units_in(name) or units_in(after):
            if unit.name in UNITS_G:
                return abs(header_number(value)) * UNITS_G[unit.name]
    return None


def _component(header: str) -> str:
    named = next((word for word in _COMPONENT.findall(header) if is_direction(word)), "")
    is_vertical = re.search(r"(?i)\bvertical (comp|acc|ground|motion)|[(,] ?vertical\b", header)
    return named or ("vertical" if is_vertical and "horizontal" not in header.lower() else "")
