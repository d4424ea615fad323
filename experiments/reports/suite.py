"""The result of `rcopt records`, which is a suite as it was read: its document, its JSON and its CSVs."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from experiments.outputs import csv_text
from experiments.reports import figures, to_html, to_terminal
from experiments.reports.document import (
    Block,
    Cell,
    Column,
    Document,
    Figure,
    Paragraph,
    Remark,
    Section,
    Span,
    Table,
    number_columns,
)
from frames.records.record import Reading, Record, Suite
from frames.records.spectra import spectrum_g

FILES = ("result.json", "records.csv", "spectra.csv", "report.html")
_UNITS_MISSING = (
    "Where no units are stated, g is assumed here. Such a record can be scaled to a spectrum, but history --scale and "
    "--given-scales refuse it. Give its units with --units."
)
_PERIODS_S = np.union1d(np.geomspace(0.02, 10, 80).round(4), [0.1, 0.2, 0.5, 1.0, 2.0, 5.0])
_MOTIONS_PER_FIGURE = 4
_UNREAD = Reading("", "", "", "g", "")


def _record_content(record: Record) -> dict[str, Any]:
    """One record's facts, under the names of the JSON's keys and the CSV's columns."""
    reading = record.reading or _UNREAD
    return {
        "name": record.name,
        "format": reading.format,
        "component": reading.component,
        "points": len(record.accelerations_g),
        "dt_s": record.step_s,
        "dt_from": reading.step_from,
        "units": reading.units,
        "units_from": reading.units_from,
        "pga_g": record.pga_g,
        "pgv_m_s": record.pgv_m_s,
        "pair": record.pair,
        "scale_factor": record.scale_factor,
        "normalization_factor": record.normalization,
    }


def content(suite: Suite) -> dict[str, Any]:
    """Return the JSON."""
    return {
        "format": 1,
        "source": suite.source,
        "records": [_record_content(record) for record in suite.records],
        "left_out": [entry._asdict() for entry in suite.left_out],
        "warnings": suite.notes,
    }


def show(suite: Suite) -> None:
    """Print the table of records, what was left out, and any doubts."""
    to_terminal.show(_listing(suite))


def suite_files(suite: Suite) -> tuple[str, str, str]:
    """Return the texts of records.csv, spectra.csv and report.html."""
    spectra_g = np.array([spectrum_g(record, _PERIODS_S) for record in suite.records])
    facts = [_record_content(record) for record in suite.records]
    names = [record.name for record in suite.records]
    return (
        csv_text(list(facts[0]), [list(row.values()) for row in facts]),
        csv_text(["period_s", *names], np.column_stack([_PERIODS_S, spectra_g.T]).round(6).tolist()),
        to_html.page(Document("Earthquake records", [*_listing(suite), *_plots(suite, spectra_g)])),
    )


def _listing(suite: Suite) -> Iterator[Block]:
    yield Paragraph(str(suite))
    yield from (Remark(note) for note in suite.notes if not note.startswith("Left out"))  # those follow in full
    if suite.without_units:
        yield Remark(_UNITS_MISSING)
    yield _records_table(suite)
    names_by_reason = defaultdict(list)
    for name, reason in suite.left_out:
        names_by_reason[reason].append(name)
    for reason, names in names_by_reason.items():
        yield Paragraph(f"Left out, as {reason}: {', '.join(names)}.")


def _source_of_units(reading: Reading) -> str:
    """Say in one word where a record's units came from."""
    source = reading.units_from
    if source.startswith("line "):
        return "index"
    return {"the command line": "--units", "its column's name": "column"}.get(source, source.removeprefix("its "))


def _records_table(suite: Suite) -> Table:
    has_factors = any(record.scale_factor for record in suite.records)
    columns = [*map(Column, ("Record", "Format", "Units (from)")), *number_columns("Points", "Step, s", "Peak, g")]
    if has_factors:
        columns += number_columns("Factor")
    rows = []
    for record in suite.records:
        reading = record.reading or _UNREAD
        cells: list[Cell] = [
            Span(record.name, "name"),
            reading.format,
            f"{reading.units} ({_source_of_units(reading)})",
        ]
        cells += [str(len(record.accelerations_g)), f"{record.step_s:.6g}", f"{record.pga_g:.4g}"]
        if has_factors:
            cells.append(f"{record.scale_factor:g}" if record.scale_factor else "-")
        rows.append(cells)
    return Table(columns, rows, never_folds=True)


def _plots(suite: Suite, spectra_g: np.ndarray) -> Iterator[Block]:
    caption = "Pseudo-acceleration at 5% damping. The motions are not scaled."
    yield Section("Spectra", [Figure(partial(figures.suite.spectra, suite, _PERIODS_S, spectra_g), caption)])
    median_g = np.median(spectra_g, axis=0)
    motions: list[Block] = [Paragraph("Beside each motion is its spectrum, with the suite's median in gray.", "note")]
    for start in range(0, len(suite), _MOTIONS_PER_FIGURE):
        batch = slice(start, start + _MOTIONS_PER_FIGURE)
        motions.append(
            Figure(partial(figures.suite.motions, suite.records[batch], _PERIODS_S, spectra_g[batch], median_g))
        )
    yield Section("Motions", motions)
