"""One-file HTML pages: templates that escape all text, and figures set inline as SVG."""

import contextlib
import functools
import hashlib
import io
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from typing import Any, ParamSpec

import jinja2
import matplotlib
from cycler import cycler
from markupsafe import Markup
from matplotlib.figure import Figure

from experiments.drawing.canvas import Drawing
from experiments.drawing.paper import as_pdf, as_svg
from frames import risk
from frames.codes.registry import standards
from frames.model.frame import Frame
from frames.units import money
from sections.versions import package_versions

Arguments = ParamSpec("Arguments")

# The Okabe-Ito colors stay apart for color-blind readers.
COLORS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#444444", "#999999")
LEVEL_COLORS = "#009e73", "#e69f00", "#d55e00"
LIMIT_COLOR = "#b3261e"
CONCRETE_COLOR = "#e4e2dd"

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

_templates = jinja2.Environment(
    loader=jinja2.PackageLoader("experiments.reports"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_templates.globals["loss_limits"] = risk.LIMITS
_templates.filters["money"] = money
_templates.filters["fixed"] = lambda value, digits=2: f"{value:,.{digits}f}"


class Picture(Markup):
    """SVG to set in a page, which can also be a file of its own."""

    pdf: Callable[[], bytes]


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
    made = Picture(as_svg(drawing))
    made.pdf = functools.partial(as_pdf, drawing)
    return made


def svg(draw: Callable[Arguments, Figure]) -> Callable[Arguments, Picture]:
    """Turns a function that draws a `Figure` into one that returns it as a picture, in the project's style."""

    @functools.wraps(draw)
    def render(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Picture:
        text = io.StringIO()
        with _in_style():
            figure = draw(*args, **kwargs)
            figure.savefig(text, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
        figure.set_layout_engine("none")  # it is laid out now, which takes half the time
        drawing = text.getvalue()
        drawing = drawing[drawing.index("<svg") :]
        # Figures share a page, so their ids must differ.
        prefix = "f" + hashlib.sha256(drawing.encode()).hexdigest()[:6]
        reference = re.compile(r'( id="|href="#|url\(#)')
        made = Picture(re.sub(r"<[^<>]+>", lambda tag: reference.sub(rf"\1{prefix}", tag[0]), drawing))
        made.pdf = functools.partial(_chart_pdf, figure)
        return made

    return render


def render_page(template: str, title: str, problems: Iterable[object] = (), **context: Any) -> str:
    """A template that extends base.html. Its foot names the standards of any frames among `problems`."""
    editions = {own.name: standards(own) for own in problems if isinstance(own, Frame)}
    return _templates.get_template(template).render(
        title=title, versions=package_versions(), editions=editions, **context
    )
