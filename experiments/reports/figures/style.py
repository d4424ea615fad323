"""The figures' colors and style, and turning a chart or a drawing into a picture for a page."""

import contextlib
import functools
import hashlib
import io
import re
import warnings
from collections.abc import Callable, Iterator
from typing import Any, ParamSpec

import matplotlib
from cycler import cycler
from matplotlib.figure import Figure

from experiments.drawing.canvas import Drawing
from experiments.drawing.paper import as_pdf, as_svg
from experiments.reports.document import Picture

Arguments = ParamSpec("Arguments")

# The Okabe-Ito colors stay apart for color-blind readers.
COLORS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#444444", "#999999")
LEVEL_COLORS = "#009e73", "#e69f00", "#d55e00"
LIMIT_COLOR = "#b3261e"
FAINT_COLOR = "#c4c4c4"

_STYLE: Any = {
    "figure.constrained_layout.use": True,
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlesize": 10,
    "axes.prop_cycle": cycler(color=COLORS),
    "grid.color": "#ececec",
    "legend.frameon": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "rcopt",
    "text.parse_math": False,  # a name may hold dollar signs
}


def journal_fonts() -> contextlib.AbstractContextManager[None]:
    """Return a context in which a chart's PDF embeds TrueType fonts. Journals refuse the default, Type 3."""
    return matplotlib.rc_context({"pdf.fonttype": 42})


@contextlib.contextmanager
def _in_style() -> Iterator[None]:
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not")  # the browser sets the text
        yield


def _chart_pdf(figure: Figure) -> bytes:
    file = io.BytesIO()
    with _in_style():
        figure.savefig(file, format="pdf", metadata=dict.fromkeys(("Creator", "Producer", "CreationDate")))
    return file.getvalue()


def picture(drawing: Drawing) -> Picture:
    """Return a drawing as a picture."""
    result = Picture(as_svg(drawing))
    result.pdf = functools.cache(functools.partial(as_pdf, drawing))
    return result


def svg(draw: Callable[Arguments, Figure]) -> Callable[Arguments, Picture]:
    """Make a function that draws a matplotlib `Figure` return it as a picture, in the project's style."""

    @functools.wraps(draw)
    def render(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Picture:
        text = io.StringIO()
        with _in_style():
            figure = draw(*args, **kwargs)
            figure.savefig(text, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
        figure.set_layout_engine("none")  # the PDF then reuses this layout, which halves its time
        drawing = text.getvalue()
        drawing = drawing[drawing.index("<svg") :]
        # Figures share a page, so their ids must differ.
        prefix = "f" + hashlib.sha256(drawing.encode()).hexdigest()[:6]
        reference = re.compile(r'( id="|href="#|url\(#)')
        result = Picture(re.sub(r"<[^<>]+>", lambda tag: reference.sub(rf"\1{prefix}", tag[0]), drawing))
        result.pdf = functools.cache(functools.partial(_chart_pdf, figure))
        return result

    return render
