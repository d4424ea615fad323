"""Rendering a document as one HTML file that needs nothing else. All of its text is escaped."""

from collections.abc import Sequence
from typing import NamedTuple

import jinja2
from markupsafe import Markup, escape

from experiments.reports.document import (
    Cell,
    Column,
    Document,
    Explorer,
    Figure,
    Gauge,
    Link,
    Row,
    Section,
    SharedSketch,
    Span,
    Worded,
    walk,
)
from sections.versions import package_versions

_SPANS = {
    "code": Markup("<code>{}</code>"),
    "name": Markup("<bdi>{}</bdi>"),
    "strong": Markup("<b><bdi>{}</bdi></b>"),
    "small": Markup('<span class="note line">{}</span>'),
    "pass": Markup('<span class="pass">{}</span>'),
    "fail": Markup('<span class="fail">{}</span>'),
}
_LONGEST_GAUGE = 1.25


class _PlacedCell(NamedTuple):
    content: Cell
    column: Column
    columns_spanned: int


def page(document: Document) -> str:
    """Return the text of the document's report."""
    blocks = list(walk(document.blocks))
    return _templates.get_template("report.html").render(
        document=document,
        menu=[block for block in blocks if isinstance(block, Section) and block.menu_title],
        is_interactive=any(isinstance(block, Explorer) for block in blocks),
        versions=", ".join(f"{name} {version}" for name, version in package_versions().items()),
    )


def _inline(content: Cell) -> Markup:
    match content:
        case str():
            return escape(content).replace("\n", Markup("<br>"))
        case Span():
            return _SPANS[content.style].format(content.text) if content.text else Markup()
        case Link():
            return Markup('<a href="{}">{}</a>').format(content.target, content.text)
        case Worded():
            return _inline(content.report)
        case Figure():
            return content.picture
        case SharedSketch():
            return Markup('<span data-sketch="{}"></span>').format(content.number)
        case Gauge():
            percent = 100 * min(max(content.ratio, 0), _LONGEST_GAUGE)
            bar = Markup('<div class="bar" style="width: {:.1f}%"></div>').format(percent)
            return Markup('<div class="limit">{}</div>').format(bar) if content.marks_limit else bar
        case Sequence():
            return Markup().join(map(_inline, content))
    return Markup()


def _placed_cells(row: Row, columns: Sequence[Column]) -> list[_PlacedCell]:
    placed: list[_PlacedCell] = []
    for content, column in zip(row.cells, columns, strict=True):
        if content is None:
            placed[-1] = placed[-1]._replace(columns_spanned=placed[-1].columns_spanned + 1)
        else:
            placed.append(_PlacedCell(content, column, 1))
    return placed


_templates = jinja2.Environment(
    loader=jinja2.PackageLoader("experiments.reports"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_templates.filters.update(inline=_inline, placed_cells=_placed_cells, kind=lambda block: type(block).__name__)
