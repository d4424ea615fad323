"""What was read of a suite of records, for the terminal, the page and JSON."""

from collections import defaultdict
from typing import Any

from experiments.terminal import results, table
from frames.records.record import Reading, Record, Suite

FILES = ("result.json", "records.csv", "spectra.csv", "report.html")
_UNITS_MISSING = (
    "Where no units are stated, g is assumed here. Such a record can be scaled to a spectrum, but history --scale and "
    "--given-scales refuse it. Give its units with --units."
)
_UNREAD = Reading("", "", "", "g", "")


def record_content(record: Record) -> dict[str, Any]:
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
    """What --json prints."""
    return {
        "format": 1,
        "source": suite.source,
        "records": [record_content(record) for record in suite.records],
        "left_out": [each._asdict() for each in suite.left_out],
        "warnings": suite.notes,
    }


def record_table(suite: Suite) -> tuple[list[str], list[list[str]]]:
    """The headers and the rows. The first three columns hold words, and the others numbers."""
    has_factors = any(record.scale_factor for record in suite.records)
    rows = []
    for record in suite.records:
        reading = record.reading or _UNREAD
        source = "index" if reading.units_from.startswith("line ") else reading.units_from
        source = {"the command line": "--units", "its column's name": "column"}.get(source, source.removeprefix("its "))
        numbers = [str(len(record.accelerations_g)), f"{record.step_s:.6g}", f"{record.pga_g:.4g}"]
        factor = [f"{record.scale_factor:g}" if record.scale_factor else "-"] * has_factors
        rows.append([record.name, reading.format, f"{reading.units} ({source})", *numbers, *factor])
    return ["Record", "Format", "Units (from)", "Points", "Step, s", "Peak, g", *["Factor"] * has_factors], rows


def left_out(suite: Suite) -> list[str]:
    """A sentence for each reason, with every name."""
    names = defaultdict(list)
    for name, reason in suite.left_out:
        names[reason].append(name)
    return [f"Left out, as {reason}: {', '.join(each)}." for reason, each in names.items()]


def doubts(suite: Suite) -> list[str]:
    """The suite's notes, less those that `left_out` gives in full."""
    notes = [note for note in suite.notes if not note.startswith("Left out")]
    return [*notes, _UNITS_MISSING] if suite.without_units else notes


def show(suite: Suite) -> None:
    """Prints the table, what was left out, and the doubts."""
    headers, rows = record_table(suite)
    grid = table(*headers, numeric=range(3, len(headers)), rows=rows)
    results.print(str(suite), soft_wrap=True)
    # A name must stay whole to be copied or searched for, even where the terminal then wraps the row.
    width = results.measure(grid, options=results.options.update(max_width=1000)).maximum
    grid.width = width
    results.print("", grid, "", sep="\n", crop=False, width=width)
    for sentence in left_out(suite):
        results.print(sentence, soft_wrap=True)
    for doubt in doubts(suite):
        results.print(f"Warning: {doubt}", style="yellow", soft_wrap=True)
