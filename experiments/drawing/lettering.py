"""Text for SVG, PDF and DXF: control characters, right-to-left scripts and Unicode fonts."""

import functools
import re
from pathlib import Path

import matplotlib
from arabic_reshaper import ArabicReshaper
from bidi import get_display
from reportlab.pdfbase import pdfmetrics, ttfonts

_RIGHT_TO_LEFT = "[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]"
_reshaper = ArabicReshaper({"delete_harakat": False, "shift_harakat_position": True})


def printable(text: str) -> str:
    """Replace control characters by spaces, since neither XML nor DXF can hold them."""
    return re.sub(r"[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]", " ", text)


def as_printed(text: str) -> str:
    """Return a line's letters as a PDF sets them: joined where the script joins them, and in order from the left.

    Words that read from the right are held together, since a break between them would put them in the wrong lines.
    """
    text = printable(text)
    if not re.search(_RIGHT_TO_LEFT, text):
        return text
    ordered = str(get_display(_reshaper.reshape(text), base_dir="L"))
    return re.sub(f"(?<={_RIGHT_TO_LEFT}) | (?={_RIGHT_TO_LEFT})", "\xa0", ordered)


@functools.cache
def unicode_font(name: str = "DejaVuSans") -> str:
    """Register one of matplotlib's fonts, with more alphabets than the standard PDF fonts, and return its name."""
    pdfmetrics.registerFont(ttfonts.TTFont(name, Path(matplotlib.get_data_path(), f"fonts/ttf/{name}.ttf")))
    return name
