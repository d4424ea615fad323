"""A result as one document of text, tables and figures, which the terminal, the report and the PDF render.

A document holds plain text and never markup: each renderer escapes it. The terminal shows the short form of it. It
leaves out sections' titles, figures, deferred blocks, and whatever is marked `only="report"`.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from markupsafe import Markup

Medium = Literal["terminal", "report"]


@dataclass(frozen=True)
class Span:
    """Words with a style. A "name" is a user's, in any script, and "small" words have a line of their own."""

    text: str
    style: Literal["code", "name", "strong", "small", "pass", "fail"]


@dataclass(frozen=True)
class Link:
    text: str
    target: str


@dataclass(frozen=True)
class Worded:
    """Text that the report and the terminal word differently."""

    report: "Text"
    terminal: "Text"


Text: TypeAlias = "str | Span | Link | Worded | Sequence[Text]"


def with_code(text: str) -> list[Text]:
    """Return text whose parts between backticks are set as code. It is for the project's own words, not a user's."""
    return [Span(part, "code") if number % 2 else part for number, part in enumerate(text.split("`"))]


def joined(separator: str, parts: Iterable[Text]) -> list[Text]:
    """Return the parts with a separator between them, as `str.join` does for strings."""
    return [piece for part in parts for piece in (separator, part)][1:]


def code_list(lines: Iterable[str]) -> list[Text]:
    """Return short pieces of code, such as settings, side by side."""
    return joined(" ", (Span(line, "code") for line in lines))


class Picture(Markup):
    """SVG to set in a page. `pdf()` returns the same picture as a PDF file."""

    pdf: Callable[[], bytes]


@dataclass(frozen=True, kw_only=True)
class Part:
    """A block, or a part of one, that can be limited to one medium."""

    only: Medium | None = None

    def is_in(self, medium: Medium) -> bool:
        return self.only in (None, medium)


@dataclass(frozen=True)
class Block(Part):
    """One of the things that a document is a sequence of."""


@dataclass(frozen=True)
class Conclusion(Block):
    """The verdict on a result."""

    text: Text
    tone: Literal["pass", "fail", "warning", "neutral"]
    reasons: Sequence[str] = ()
    """Listed below the text in the report, and run on after it in the terminal."""
    printed_last: bool = False
    """Whether the terminal ends with it, so that long tables do not scroll it out of sight."""


@dataclass(frozen=True)
class Paragraph(Block):
    text: Text
    tone: Literal["plain", "note", "warning"] = "plain"


@dataclass(frozen=True)
class Remark(Block):
    """Something that the reader must not miss. The report boxes it, and the terminal prints it after the tables."""

    text: Text
    kind: Literal["Warning", "Note", "Advice"] = "Warning"
    listing: str = ""
    """Lines of a file that go with it."""


@dataclass(frozen=True)
class Listing(Block):
    """Lines of code or of a file."""

    text: str


@dataclass(frozen=True)
class Bullets(Block):
    items: Sequence[Text]


@dataclass(frozen=True)
class Fact(Part):
    label: Text
    value: Text


@dataclass(frozen=True)
class Facts(Block):
    """Headline figures: large in the report, and on one line in the terminal."""

    facts: Sequence[Fact]


@dataclass(frozen=True)
class Figure(Block):
    """A picture, which is drawn only if a report needs it."""

    draw: Callable[[], Picture]
    caption: Text = ""
    name: str = ""
    """The name of its own files, if it is also saved apart from the report."""

    @cached_property
    def picture(self) -> Picture:
        return self.draw()


@dataclass(frozen=True)
class Panels(Block):
    """Small pictures side by side, which flow over line and page breaks."""

    draw: Callable[[], Sequence[Picture]]


@dataclass(frozen=True)
class Gauge:
    """A bar in a table, whose length shows a ratio."""

    ratio: float
    marks_limit: bool = True
    """Whether a line marks the ratio 1. Without it, the ratio is a share of a whole."""


@dataclass(frozen=True)
class SharedSketch:
    """In a table of an `Explorer`, stands for one of its `sketches`."""

    number: int


Cell: TypeAlias = "Text | Figure | Gauge | SharedSketch | None"
"""None is a cell that the one to its left extends over."""


@dataclass(frozen=True)
class Column(Part):
    header: Text = ""
    style: Literal["text", "number", "label", "where", "sketch", "gauge"] = "text"
    """Numbers are aligned right, labels head their rows, and "where" is in small type."""
    nowrap: bool = False
    width: str = ""
    """In the report, as a CSS length."""


def number_columns(*headers: Text, only: Medium | None = None) -> list[Column]:
    """Return a column of numbers for each header."""
    return [Column(header, "number", only=only) for header in headers]


@dataclass(frozen=True)
class Row(Part):
    cells: Sequence[Cell]
    """One for each column of the table."""
    style: Literal["plain", "fail", "strong", "heading"] = "plain"
    working: "Table | None" = None
    """The calculation behind the row, which the report sets below it."""
    choice: int | None = None
    """In an `Explorer`, the number of the choice that pointing at the row shows."""


@dataclass(frozen=True)
class Table(Block):
    columns: Sequence[Column]
    rows: Sequence[Row | Sequence[Cell]]
    title: str = ""
    style: Literal["plain", "checks", "schedule", "compact", "steps", "settings", "wide", "unbroken"] = "plain"
    never_folds: bool = False
    """Whether its rows run past the terminal's edge, so that a long name stays whole and can be copied."""

    def shown_in(self, medium: Medium) -> tuple[list[Column], list[Row]]:
        """Return the columns and the rows that a medium shows. The rows hold only the cells of those columns."""
        kept = [number for number, column in enumerate(self.columns) if column.is_in(medium)]
        rows = (row if isinstance(row, Row) else Row(row) for row in self.rows)
        return [self.columns[number] for number in kept], [
            Row([row.cells[number] for number in kept], row.style, row.working, row.choice)
            for row in rows
            if row.is_in(medium)
        ]


@dataclass(frozen=True)
class Section(Block):
    """Blocks under a title. The terminal shows the blocks alone."""

    title: Text
    blocks: Sequence[Block]
    anchor: str = ""
    menu_title: str = ""
    """Its entry in the `Menu`, if it has one."""
    level: int = 2
    """2 for a section of the document, and 3 for one within another."""


@dataclass(frozen=True)
class Menu(Block):
    """Links to the sections that have a `menu_title`."""


@dataclass(frozen=True)
class Details(Block):
    """Blocks that the report folds away under a summary. Those that show a failure start unfolded."""

    summary: Text
    blocks: Sequence[Block]
    fails: bool = False


@dataclass(frozen=True)
class Deferred(Block):
    """Blocks for the report alone, which take time to work out and so are built only for it."""

    build: Callable[[], Iterable[Block]]

    @cached_property
    def blocks(self) -> list[Block]:
        return list(self.build())


@dataclass(frozen=True)
class Explorer(Block):
    """Plots and tables of many designs, beside the details of the one that the reader points at.

    Choices are numbered from 1. A point of a plot stands for choice n if its id ends with "-design-n".
    """

    blocks: Sequence[Block]
    choices: Sequence[Deferred]
    first_choice: int
    sketches: Callable[[], Sequence[Picture]]
    """Returns the pictures that the choices share. Each stands in the page only once."""


class SpaceMember(NamedTuple):
    """A line between two points in space, with z up."""

    start: Sequence[float]
    end: Sequence[float]
    color: str
    note: str
    """What pointing at it shows."""


@dataclass(frozen=True)
class SpaceView(Block):
    """Members in three dimensions, which the reader turns by dragging."""

    members: Sequence[SpaceMember]
    legend: Sequence[tuple[str, str]]
    """Each color, and what it means."""


class Document(NamedTuple):
    title: str
    blocks: Sequence[Block]
    footnotes: Sequence[Text] = ()
    """Lines for the foot of the report."""


def walk(blocks: Iterable[Block]) -> Iterator[Block]:
    """Yield the blocks that the report shows, each followed by those within it."""
    for block in blocks:
        if block.is_in("report"):
            yield block
            if isinstance(block, Section | Details | Deferred | Explorer):
                yield from walk(block.blocks)


def named_pictures(document: Document) -> dict[str, Picture]:
    """Return the pictures of the figures that have a name, by that name."""
    return {block.name: block.picture for block in walk(document.blocks) if isinstance(block, Figure) and block.name}
