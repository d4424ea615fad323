"""A shear model's estimates for the user's members: for the terminal, as JSON and as CSV."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from experiments.outputs import csv_text
from experiments.reports import to_terminal
from experiments.reports.document import Block, Column, Conclusion, Paragraph, Remark, Table, number_columns
from experiments.reports.shear import format_number
from frames.io.reading.text import parse_number
from surrogate.shear.estimates import Estimates, ShearModel
from surrogate.shear.members import Members
from surrogate.shear.scoring import flag_summary

_MAX_PRINTED_ROWS = 1000


def _flags(estimates: Estimates, row: int) -> str:
    guarded = ["guarded"] if estimates.guarded[row] else []
    return "; ".join(estimates.outside[row] + guarded)


def show_prediction(model: ShearModel, members: Members, estimates: Estimates) -> None:
    """Print the estimates: a row for each formula if there is one member, or else a row for each member."""
    to_terminal.show(
        [
            Conclusion(model.title, "neutral"),
            *(
                _table_blocks(model, members.table.lines, estimates)
                if members.table
                else _member_blocks(model, estimates)
            ),
            *map(Paragraph, [*estimates.notes, model.caution]),
        ]
    )


def _member_blocks(model: ShearModel, estimates: Estimates) -> Iterator[Block]:
    formulas = next(iter(estimates.values.values()))
    rows = [[name, *(format_number(values[name][0]) for values in estimates.values.values())] for name in formulas]
    yield Table([Column(), *number_columns(*estimates.values)], rows)
    for flag in estimates.outside[0]:
        yield Remark(f"Outside the model's range: {flag}.")
    if estimates.guarded[0]:
        yield Remark(f"Guarded. {model.guard_note}")


def _table_blocks(model: ShearModel, lines: Sequence[int], estimates: Estimates) -> Iterator[Block]:
    quantity, formulas = next(iter(estimates.values.items()))
    yield Paragraph(f"{quantity}; * is outside the model's range, and g is guarded. --out and --json give the reasons.")
    rows = []
    for row, line in enumerate(lines[:_MAX_PRINTED_ROWS]):
        marks = ("*" if estimates.outside[row] else "") + ("g" if estimates.guarded[row] else "")
        rows.append([str(line), *(format_number(values[row]) for values in formulas.values()), marks])
    yield Table([*number_columns("Line", *formulas), Column()], rows)
    yield from map(Remark, flag_summary(model, estimates))
    if len(lines) > _MAX_PRINTED_ROWS:
        yield Remark(f"Only the first {_MAX_PRINTED_ROWS} rows are shown; --out and --json give all.", "Note")


def prediction_json(model: ShearModel, members: Members, estimates: Estimates) -> dict[str, Any]:
    """Return the JSON content of `rcopt shear predict`."""
    rows = [
        {
            "inputs": {name: values[row] for name, values in members.inputs_read.items()},
            "estimates": {
                quantity: {name: values[row] for name, values in formulas.items()}
                for quantity, formulas in estimates.values.items()
            },
            "in_range": not estimates.outside[row],
            "outside": estimates.outside[row],
            "guarded": estimates.guarded[row],
        }
        for row in range(len(members))
    ]
    return {"format": 1, "model": model.name, "members": rows, "notes": [*estimates.notes, model.caution]}


def _as_typed(cell: str) -> str | float:
    """Return a cell as it is, but a negative number as a number, so that the CSV writer does not escape it."""
    number = parse_number(cell)
    return number if number is not None and number < 0 and math.isfinite(number) else cell


def prediction_csv(members: Members, estimates: Estimates) -> str:
    """Return a CSV table of the user's columns, any other inputs, the estimates, and each row's warnings."""
    columns: list[tuple[str, Any]] = []
    if members.table:
        rows = members.table.rows()
        columns = [(name, [_as_typed(row[i]) for row in rows]) for i, name in enumerate(members.table.columns)]
    table_columns = {name for name, _ in columns}
    columns += [(name, values.tolist()) for name, values in members.inputs_read.items() if name not in table_columns]
    for quantity, formulas in estimates.values.items():
        columns += [(f"{quantity}: {name}", np.asarray(values).tolist()) for name, values in formulas.items()]
    columns.append(("flags", [_flags(estimates, row) for row in range(len(members))]))
    return csv_text([name for name, _ in columns], zip(*(cells for _, cells in columns), strict=True))
