"""calculations.pdf, and names in the PDFs."""

import io
import re
from dataclasses import replace

import pypdf
import pytest

from experiments.drawing.lettering import as_printed
from experiments.reports import to_pdf
from experiments.reports.document import Document, Paragraph, Section, Span, walk
from experiments.reports.frame import frame_document
from frames.io.frame_file import read_frame
from frames.shown_costs import stated_cost
from opensees_models.analyses import verify_pushover
from tests.cases.eurocode import designed


def texts(document):
    return [page.extract_text() for page in pypdf.PdfReader(io.BytesIO(to_pdf.pages(document))).pages]


def test_the_contents_lead_to_every_section_and_each_page_has_its_number(workers):
    document = frame_document(verify_pushover(*designed(), workers))
    pages = texts(document)
    assert all(f"Page {number}\n" in text for number, text in enumerate(pages, 1))
    titles = [block.title for block in walk(document.blocks) if isinstance(block, Section) and block.level == 2]
    assert {"Loads and forces", "Calculations", "Pushover", "Assumptions"} <= set(titles)
    for title in titles:
        number = int(re.search(rf"\n{title}\s(\d+)", pages[0])[1])
        assert f"\n{title}\n" in pages[number - 1]
    whole = " ".join(" ".join(pages).split())
    for text in ("MRd =", "Roof displacement", "at default prices"):  # a calculation, a chart and the cost
        assert text in whole


def test_a_users_text_stays_text():
    name = '<img src="x"/> & <b>'
    assert name in texts(Document(name, [Paragraph(Span(name, "name"))]))[1].split("Page 2")[1]


def test_a_bookmark_has_the_plain_title_of_its_section():
    document = Document("Frame", [Section(["Time histories: ", Span("R&D", "name")], [Paragraph("Text")])])
    reader = pypdf.PdfReader(io.BytesIO(to_pdf.pages(document)))
    assert [item.title for item in reader.outline] == ["Summary", "Time histories: R&D"]
    assert "Time histories: R&D" in reader.pages[0].extract_text()


def test_persian_is_joined_and_reads_from_the_right():
    """From the left: beh alone, the final form of alef, and the initial form of qaf."""
    assert as_printed("B1: \u0642\u0627\u0628") == "B1:\xa0\ufe8f\ufe8e\ufed7"


@pytest.mark.parametrize(("steel", "text"), [(0.9, "$14,290 at default prices"), (1.1, "$14,290")])
def test_a_cost_is_rounded_and_names_default_prices(steel, text):
    frame = read_frame("3-story")
    assert stated_cost(replace(frame, prices=replace(frame.prices, steel_per_kg=steel)), 14289.87) == text
