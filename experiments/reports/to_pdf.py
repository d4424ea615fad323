"""Rendering a document as a PDF to file, with contents and page numbers. It shows all that the report does, unfolded.

reportlab sets the text and leaves room for each picture. A picture is a PDF of its own, which pikepdf then lays there.
"""

import contextlib
import io
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple
from xml.sax.saxutils import escape

import pikepdf
from reportlab import platypus
from reportlab.lib import pagesizes
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase.pdfmetrics import stringWidth

from experiments.drawing.lettering import as_printed, unicode_font
from experiments.reports import document as doc
from experiments.reports.to_terminal import plain_text
from sections.versions import package_versions

_PAGE = pagesizes.A4[0], pagesizes.LETTER[1]  # it prints on both
_MARGIN, _PADDING = 48, 3  # in points, as all lengths here are
_WIDTH, _TALLEST_PICTURE = _PAGE[0] - 2 * _MARGIN, _PAGE[1] - 2 * _MARGIN - 70
_GRAY, _RED, _GREEN = "#555555", "#b3261e", "#0a6b45"
_PLAIN, _BOLD, _MONO = map(unicode_font, ("DejaVuSans", "DejaVuSans-Bold", "DejaVuSansMono"))
_SPANS = {
    "code": f'<font name="{_MONO}">{{}}</font>',
    "name": "{}",
    "strong": f'<font name="{_BOLD}">{{}}</font>',
    "small": f'<br/><font color="{_GRAY}">{{}}</font>',
    "pass": f'<font color="{_GREEN}">{{}}</font>',
    "fail": f'<font name="{_BOLD}" color="{_RED}">{{}}</font>',
}
_CELL_SIZE, _WRAPPED_LETTERS = 7, 34
_STEP_COLUMN_SHARES = 0.2, 0.38, 0.42  # of the width: a step's result, its formula, and the values that go into it
_TABLE_STYLE: list[tuple] = [
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
    *((f"{side}PADDING", (0, 0), (-1, -1), _PADDING) for side in ("LEFT", "RIGHT")),
    *((f"{side}PADDING", (0, 0), (-1, -1), _PADDING / 2) for side in ("TOP", "BOTTOM")),
]


def _style(size: float, bold: bool = False, color: str = "#1c1c1c", **options: Any) -> ParagraphStyle:
    font = _BOLD if bold else _PLAIN
    return ParagraphStyle("", fontName=font, fontSize=size, leading=1.3 * size, textColor=color, **options)


_TEXT, _NOTE = _style(8.5, spaceAfter=5), _style(7.5, color=_GRAY, spaceAfter=5)
_HEADINGS = {
    level: _style(size, True, spaceBefore=size, spaceAfter=4) for level, size in enumerate((17, 12, 9.5, 8), 1)
}


def _markup(content: doc.Cell) -> str:
    match content:
        case str():
            return "<br/>".join(escape(as_printed(line)) for line in content.split("\n"))
        case doc.Span():
            return _SPANS[content.style].format(_markup(content.text)) if content.text else ""
        case doc.Link():
            return _markup(content.text)
        case doc.Worded():
            return _markup(content.report)
        case Sequence():
            return "".join(map(_markup, content)).removeprefix("<br/>")
    return ""


def _paragraph(content: doc.Cell, style: ParagraphStyle = _TEXT) -> platypus.Paragraph:
    return platypus.Paragraph(_markup(content), style)


class _Placed(NamedTuple):
    page: int
    picture: pikepdf.Pdf
    box: pikepdf.Rectangle


class _Room(platypus.Flowable):
    """Blank space for a picture. When drawn, it records its page and position in `placed`."""

    def __init__(self, picture: pikepdf.Pdf, placed: list[_Placed]) -> None:
        super().__init__()
        self._picture, self._placed, self.hAlign = picture, placed, "CENTER"
        width, height = map(float, picture.pages[0].mediabox[2:])
        scale = min(1, (_WIDTH - 12) / width, _TALLEST_PICTURE / height)
        self.width, self.height = scale * width, scale * height
        self.picture_height = self.height

    def draw(self) -> None:
        x, y = self.canv.absolutePosition(0, 0)
        box = pikepdf.Rectangle(x, y, x + self.width, y + self.height)
        self._placed.append(_Placed(self.canv.getPageNumber(), self._picture, box))


class _Layout:
    """Turns blocks into reportlab's flowables, and keeps their pictures open."""

    def __init__(self, files: contextlib.ExitStack) -> None:
        self._files, self.placed = files, list[_Placed]()

    def _room(self, picture: doc.Picture) -> _Room:
        return _Room(self._files.enter_context(pikepdf.open(io.BytesIO(picture.pdf()))), self.placed)

    def flow(self, blocks: Iterable[doc.Block]) -> Iterator[Any]:
        for block in blocks:
            if block.is_in("report"):
                yield from self._block(block)

    def _block(self, block: doc.Block) -> Iterator[Any]:
        match block:
            case doc.Conclusion():
                color = {"pass": _GREEN, "fail": _RED}.get(block.tone, _GRAY)
                yield _paragraph(block.text, _style(9.5, True, color, spaceAfter=5))
                yield from self._block(doc.Bullets(block.reasons))
            case doc.Paragraph():
                yield _paragraph(block.text, _NOTE if block.tone == "note" else _TEXT)
            case doc.Remark():
                yield _paragraph([doc.Span(f"{block.kind}: ", "strong"), block.text])
                yield _paragraph(doc.Span(block.listing, "code"), _NOTE)
            case doc.Listing():
                yield _paragraph(doc.Span(block.text, "code"), _NOTE)
            case doc.Bullets():
                style = _style(8.5, spaceAfter=2, leftIndent=10, bulletFontName=_PLAIN)
                yield from (platypus.Paragraph(_markup(item), style, "\u2022") for item in block.items)
            case doc.Facts():
                facts = [fact for fact in block.facts if fact.is_in("report")]
                yield from self._table(
                    doc.Table([doc.Column(fact.label) for fact in facts], [[fact.value for fact in facts]])
                )
            case doc.Table():
                yield from self._table(block)
            case doc.Figure():
                yield from (self._room(block.picture), _paragraph(block.caption, _NOTE))
            case doc.Panels():
                yield from self._panels(list(map(self._room, block.draw())))
            case doc.Section() | doc.Details():
                yield from self._part(block)
            case doc.Deferred():
                yield from self.flow(block.blocks)

    def _part(self, part: doc.Section | doc.Details) -> Iterator[Any]:
        if all(isinstance(block, doc.SpaceView) for block in part.blocks):  # the 3D view needs a browser
            return
        title, level = (part.title, part.level) if isinstance(part, doc.Section) else (part.summary, 4)
        heading = _paragraph(title, _HEADINGS[level])
        heading.section = plain_text(title) if level == 2 else ""
        content = list(self.flow(part.blocks))
        # The heading must share its page with an opening note, and with a picture or a few rows after that.
        first_picture = max((getattr(flowable, "picture_height", 0) for flowable in content[:2]), default=0)
        yield from (platypus.CondPageBreak(70 + max(first_picture, 40)), heading, *content)

    @staticmethod
    def _panels(rooms: list[_Room]) -> Iterator[Any]:
        across = max(int(_WIDTH / max((room.width for room in rooms), default=_WIDTH)), 1)
        for first in range(0, len(rooms), across):
            style = [("ALIGN", (0, 0), (-1, -1), "CENTER"), ("VALIGN", (0, 0), (-1, -1), "TOP")]
            row = platypus.Table([rooms[first : first + across]], _WIDTH / across, style=style)
            row.picture_height = rooms[first].height
            yield row

    def _cell(self, content: doc.Cell, column: doc.Column, row_style: str) -> Any:
        if isinstance(content, doc.Figure):
            return self._room(content.picture)
        bold = row_style in ("strong", "heading", "fail") or column.style == "label"
        color = {"fail": _RED, "heading": _GRAY}.get(row_style, "#1c1c1c")
        return _paragraph(content, _style(_CELL_SIZE, bold, color, alignment=2 * (column.style == "number")))

    def _worked_steps(self, working: doc.Table) -> Iterator[platypus.LongTable]:
        """Yield each step of a calculation as a table of one row, so that a page can break between steps."""
        columns, steps = working.shown_in("report")
        for step in steps:
            cells = [self._cell(cell, column, step.style) for cell, column in zip(step.cells, columns, strict=True)]
            widths = [share * (_WIDTH - 2 * _PADDING) for share in _STEP_COLUMN_SHARES]
            yield platypus.LongTable([cells], widths, style=list(_TABLE_STYLE), splitInRow=1, spaceAfter=0)

    def _table(self, table: doc.Table) -> Iterator[Any]:
        columns, rows = table.shown_in("report")
        kept = [number for number, column in enumerate(columns) if column.style != "gauge"]
        if has_header := any(_markup(column.header) for column in columns):
            rows = [doc.Row([column.header for column in columns], "heading"), *rows]
        cells_by_row = [[self._cell(row.cells[number], columns[number], row.style) for number in kept] for row in rows]
        is_steps = table.style == "steps"
        widths = [share * _WIDTH for share in _STEP_COLUMN_SHARES] if is_steps else _widths(cells_by_row, _WIDTH)
        cells: list[list[Any]] = []
        style = list(_TABLE_STYLE)
        for row, row_cells in zip(rows, cells_by_row, strict=True):
            if not is_steps:
                style.append(("LINEABOVE", (0, len(cells)), (-1, len(cells)), 0.3, "#cccccc"))
            cells.append(row_cells)
            for step in self._worked_steps(row.working) if row.working else ():
                whole_row = (0, len(cells)), (-1, len(cells))
                style += [("SPAN", *whole_row), ("BACKGROUND", *whole_row, "#f6f6f4")]
                cells.append([step, *[""] * (len(kept) - 1)])
        if table.title:
            yield from (platypus.CondPageBreak(80), _paragraph(table.title, _HEADINGS[3]))
        if cells:
            yield platypus.LongTable(
                cells, widths, style=style, repeatRows=has_header, splitInRow=1, spaceAfter=0 if is_steps else 6
            )


def _widths(cells: list[list[Any]], width: float) -> list[float]:
    """Make each column as wide as its longest word, and share the rest by what its longest line still needs."""

    def wanted(cell: Any) -> tuple[float, float]:
        if isinstance(cell, _Room):
            return cell.width, cell.width
        lines = (
            platypus.Paragraph(cell.text.replace("<br/>", " | "), cell.style).getPlainText().split(" | ")
            if "<br/>" in cell.text
            else [cell.getPlainText()]
        )
        parts = [word for line in lines for word in line.split(" ")], lines
        word, line = (max(stringWidth(part[:_WRAPPED_LETTERS], _BOLD, _CELL_SIZE) for part in each) for each in parts)
        return word, line

    sizes = [[wanted(cell) for cell in column] for column in zip(*cells, strict=True)]
    least = [max(word for word, _ in column) + 2 * _PADDING for column in sizes]
    more = [
        max(line for _, line in column) + 2 * _PADDING + 0.01 - low for column, low in zip(sizes, least, strict=True)
    ]
    if sum(least) >= width:
        return [low * width / sum(least) for low in least]
    return [low + extra * (width - sum(least)) / sum(more) for low, extra in zip(least, more, strict=True)]


def _typeset(story: list[Any], footer: str, first_page: int) -> tuple[io.BytesIO, list[tuple[str, int]]]:
    """Return the pages of these flowables, and the title and page number of each section."""
    file, sections = io.BytesIO(), []
    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), _MARGIN - 6)
    template = platypus.SimpleDocTemplate(file, pagesize=_PAGE, invariant=True, **margins)

    def note_section(flowable: Any) -> None:
        if title := getattr(flowable, "section", ""):
            sections.append((title, first_page + template.page - 1))

    def draw_footer(canvas: Any, _: object) -> None:
        canvas.setFont(_PLAIN, 7)
        canvas.drawString(_MARGIN, _MARGIN / 2, as_printed(footer[:100]))
        canvas.drawRightString(_PAGE[0] - _MARGIN, _MARGIN / 2, f"Page {first_page + template.page - 1}")

    template.afterFlowable = note_section
    template.build(story, draw_footer, draw_footer)
    return file, sections


def pages(document: doc.Document) -> bytes:
    """Return the bytes of the document's PDF. Its first page has the title and the contents."""
    with contextlib.ExitStack() as files:
        layout = _Layout(files)
        body, sections = _typeset(
            [*layout.flow(document.blocks), *(_paragraph(line, _NOTE) for line in document.footnotes)],
            document.title,
            2,
        )
        sections.insert(0, ("Summary", 2))
        pdf = files.enter_context(pikepdf.open(body))
        for page, picture, box in layout.placed:
            pdf.pages[page - 1].add_overlay(picture.pages[0], box, push_stack=False)
        rows = [[_paragraph(title), _paragraph(str(page), _style(8.5, alignment=2))] for title, page in sections]
        versions = ", ".join(f"{name} {version}" for name, version in package_versions().items())
        opening = [
            _paragraph(document.title[:200], _HEADINGS[1]),
            _paragraph(f"Calculations, in {len(pdf.pages) + 1} pages. {versions}.", _NOTE),
            _paragraph("Contents", _HEADINGS[2]),
            platypus.Table(rows, [_WIDTH - 40, 40], style=[("LINEBELOW", (0, 0), (-1, -1), 0.3, "#cccccc")]),
        ]
        pdf.pages.insert(0, files.enter_context(pikepdf.open(_typeset(opening, document.title, 1)[0])).pages[0])
        with pdf.open_outline() as outline:
            outline.root.extend(pikepdf.OutlineItem(title, page - 1) for title, page in sections)
        pdf.docinfo["/Title"] = document.title
        pdf.save(file := io.BytesIO(), deterministic_id=True)
    return file.getvalue()
