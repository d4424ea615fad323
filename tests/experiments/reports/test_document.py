"""One document, as the terminal and the report show it."""

import subprocess
import sys

import pytest

from experiments.drawing import wall as wall_drawings
from experiments.reports import to_html, to_terminal
from experiments.reports.document import (
    Bullets,
    Column,
    Conclusion,
    Deferred,
    Details,
    Document,
    Fact,
    Facts,
    Figure,
    Link,
    Listing,
    Menu,
    Paragraph,
    Picture,
    Remark,
    Row,
    Section,
    Span,
    Table,
    Worded,
    named_pictures,
)
from frames.io.wall_file import read_wall
from optimize.wall.search import exact_wall

AWKWARD = '<i>"x"</i> [red] :smile: {{ 1 }}'


@pytest.fixture
def printed(capsys):
    def lines(*blocks):
        to_terminal.show(blocks)
        return [" ".join(line.split()) for line in capsys.readouterr().out.splitlines() if line.strip()]

    return lines


def page(*blocks):
    return to_html.page(Document("Title", blocks)).partition("</h1>")[2]


def test_text_stays_text_in_every_block(printed):
    blocks = [
        Conclusion(AWKWARD, "fail", [AWKWARD]),
        Paragraph([Span(AWKWARD, "code"), Link(AWKWARD, "#a")]),
        Remark(AWKWARD, "Advice", AWKWARD),
        Listing(AWKWARD),
        Bullets([AWKWARD]),
        Facts([Fact(AWKWARD, AWKWARD)]),
        Table([Column(AWKWARD)], [[AWKWARD]], AWKWARD),
    ]
    assert " ".join(printed(*blocks)).count(AWKWARD) == 13
    html = to_html.page(Document(AWKWARD, [Section(AWKWARD, [Details(AWKWARD, blocks)])], [AWKWARD]))
    assert "<i>" not in html
    assert html.count("&lt;i&gt;&#34;x&#34;&lt;/i&gt; [red] :smile: {{ 1 }}") == 13 + 5


def test_each_medium_shows_its_own_parts(printed):
    columns = [Column("Both"), Column("Long", only="report"), Column("Short", only="terminal")]
    rows = [[Worded("in full", "briefly"), "b", "c"], Row(["extra", "e", "f"], only="report")]
    blocks = Section("Heading", [Table(columns, rows), Paragraph("aside", only="terminal")])
    assert printed(blocks) == ["Both Short", "briefly c", "aside"]
    html = page(blocks)
    assert all(words in html for words in ("Heading", "Long", "in full", "extra"))
    assert not any(words in html for words in ("Short", "briefly", "aside"))


def test_the_terminal_ends_with_the_remarks_and_a_closing_verdict(printed):
    blocks = Conclusion("Fails:", "fail", ["one.", "two."], printed_last=True), Remark("careful"), Paragraph("body")
    assert printed(*blocks) == ["body", "Warning: careful", "Fails: one; two."]


def test_figures_are_drawn_once_and_only_for_the_report(printed):
    calls = []

    def draw():
        calls.append("draw")
        return Picture("<svg></svg>")

    def build():
        calls.append("build")
        return [Figure(draw, name="curve")]

    document = Document("Title", [Deferred(build)])
    assert (printed(*document.blocks), calls) == ([], [])
    assert "<figure><svg></svg></figure>" in to_html.page(document)
    assert named_pictures(document) == {"curve": "<svg></svg>"}
    assert calls == ["build", "draw"]


def test_a_cell_extends_over_the_missing_ones_to_its_right():
    assert '<td colspan="2">wide</td>' in page(Table([Column()] * 3, [["a", "wide", None]]))


def test_the_menu_lists_the_sections_that_are_shown():
    later = Deferred(lambda: [Section("Second part", [], "second", "Second")])
    html = page(Menu(), Section("First part", [], "first", "First", only="terminal"), later)
    assert '<nav><a href="#second">Second</a></nav>' in html


def test_printing_a_result_loads_no_plotting_library():
    script = """
import sys
from experiments.reports import collapse, comparison, motions, frame, front, history, suite, tuning, wall
from frames.io.wall_file import read_wall
from optimize.wall.search import exact_wall

wall.WallOutcome(exact_wall(read_wall("wall")).check).show()
assert not {"matplotlib", "reportlab"} & set(sys.modules)
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stderr


def test_the_wall_is_drawn_with_all_of_its_boundary_bars():
    check = exact_wall(read_wall("wall")).check
    assert check.vertical_bars.bar_mm != check.wall.bar_mm

    def boundary_bars(drawing):
        return {circle.center for circle in drawing.circles if 2 * circle.radius == check.wall.bar_mm}

    assert len(boundary_bars(wall_drawings.plan(check))) == 2 * check.design.bars
    assert len(boundary_bars(wall_drawings.boundary_element(check))) == check.design.bars
