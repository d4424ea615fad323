"""Printing the short form of a document."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

import rich.text

from experiments import terminal
from experiments.reports.document import (
    Block,
    Bullets,
    Cell,
    Conclusion,
    Explorer,
    Facts,
    Link,
    Listing,
    Paragraph,
    Remark,
    Section,
    Span,
    Table,
    Worded,
)

_CONCLUSION_STYLES = {"pass": "bold green", "fail": "bold red", "warning": "bold yellow", "neutral": "bold"}
_PARAGRAPH_STYLES = {"plain": "", "note": "dim", "warning": "yellow"}
_UNLIMITED_WIDTH = 1000


def show(blocks: Iterable[Block]) -> None:
    """Print blocks in their order, but with the remarks after the rest, and any closing verdict last of all."""
    follows_text = False
    for block in sorted(_flattened(blocks), key=_print_order):
        if isinstance(block, Table):
            _print_table(block, follows_text)
        else:
            _print_text(block)
        follows_text = not isinstance(block, Table)


def plain_text(content: Cell) -> str:
    """Return text as the terminal words it. Pictures have none."""
    match content:
        case str():
            return content
        case Span() | Link():
            return content.text
        case Worded():
            return plain_text(content.terminal)
        case Sequence():
            return "".join(map(plain_text, content))
    return ""


def _flattened(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        if not block.is_in("terminal"):
            continue
        if isinstance(block, Section | Explorer):
            yield from _flattened(block.blocks)
        elif isinstance(block, Conclusion | Paragraph | Remark | Facts | Bullets | Listing | Table):
            yield block


def _print_order(block: Block) -> int:
    if isinstance(block, Conclusion) and block.printed_last:
        return 2
    return 1 if isinstance(block, Remark) else 0


def _say(text: str, style: str = "") -> None:
    terminal.results.print(text, style=style, soft_wrap=True)


def _print_text(block: Block) -> None:
    match block:
        case Conclusion():
            reasons = "; ".join(reason.rstrip(".") for reason in block.reasons)
            if block.printed_last:
                _say("")
            _say(plain_text(block.text) + (f" {reasons}." if reasons else ""), _CONCLUSION_STYLES[block.tone])
        case Paragraph():
            _say(plain_text(block.text), _PARAGRAPH_STYLES[block.tone])
        case Remark():
            _say(f"{block.kind}: {plain_text(block.text)}", "yellow" if block.kind == "Warning" else "")
            if block.listing:
                _say(textwrap.indent(block.listing, "    "))
        case Facts():
            facts = (fact for fact in block.facts if fact.is_in("terminal"))
            _say("   ".join(f"{plain_text(fact.label)} {plain_text(fact.value)}" for fact in facts))
        case Bullets():
            for item in block.items:
                _say(f"- {plain_text(item)}")
        case Listing():
            _say(block.text.rstrip())


def _styled(cell: Cell) -> rich.text.Text:
    fails = isinstance(cell, Span) and cell.style == "fail"
    return rich.text.Text(plain_text(cell), style="bold red" if fails else "")


def _print_table(table: Table, follows_text: bool) -> None:
    columns, rows = table.shown_in("terminal")
    headers = [plain_text(column.header) for column in columns]
    numeric = [number for number, column in enumerate(columns) if column.style == "number"]
    grid = terminal.table(*headers, numeric=numeric)
    grid.show_header = any(headers)
    for printed, column in zip(grid.columns, columns, strict=True):
        printed.no_wrap = column.nowrap
    for row in rows:
        grid.add_row(*map(_styled, row.cells), style="red" if row.style == "fail" else None)

    if follows_text:
        _say("")
    if table.title:
        _say(table.title)
    console = terminal.results
    if table.never_folds:
        grid.width = console.measure(grid, options=console.options.update(max_width=_UNLIMITED_WIDTH)).maximum
        console.print(grid, crop=False, width=grid.width)
    else:
        console.print(grid)
    _say("")
