"""The output of `rcopt shear`: predictions, scores and fits, for the terminal, as JSON and as CSV."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import numpy as np

from experiments.outputs import csv_text
from experiments.shear.estimates import Estimates, ShearModel
from experiments.shear.members import Members
from experiments.shear.scoring import ALL_ROWS, Score, flag_summary
from experiments.terminal import results, table
from frames.io.reading.text import parse_number
from surrogate.metrics import Errors

if TYPE_CHECKING:
    from experiments.shear.fitting import Fit, Sample

ERROR_HEADERS = ("MAPE, %", "MAE", "RMSE", "R", "NSE", "Bias", "CoV")
_MAX_PRINTED_ROWS = 1000


def _format_number(value: float) -> str:
    """Format a number with four significant digits, and without an exponent if it is moderately large."""
    return f"{value:.0f}" if 1e4 <= abs(value) < 1e9 else f"{value:#.4g}".rstrip(".")


def error_cells(errors: Errors) -> list[str]:
    """Return the error measures as text, in the order of ERROR_HEADERS."""
    ratios = (errors.r, errors.nse, errors.bias, errors.cov)
    cells = [
        f"{errors.mape:.2f}",
        _format_number(errors.mae),
        _format_number(errors.rmse),
        *(f"{value:.3f}" for value in ratios),
    ]
    return ["n/a" if cell == "nan" else cell for cell in cells]


def _print_lines(lines: Iterable[str], style: str | None = None) -> None:
    for line in lines:
        results.print(line, style=style, soft_wrap=True)


def _print_errors(heading: str, errors: Mapping[str, Errors]) -> None:
    _print_lines(["", heading])
    grid = table("", *ERROR_HEADERS, numeric=range(1, 8))
    for name, measures in errors.items():
        grid.add_row(name, *error_cells(measures))
    results.print(grid)


def _flags(estimates: Estimates, row: int) -> str:
    guarded = ["guarded"] if estimates.guarded[row] else []
    return "; ".join(estimates.outside[row] + guarded)


def print_prediction(model: ShearModel, members: Members, estimates: Estimates) -> None:
    """Print the estimates: a row for each formula if there is one member, or else a row for each member."""
    _print_lines([model.title, ""], "bold")
    quantity, formulas = next(iter(estimates.values.items()))
    if members.table is None:
        grid = table("", *estimates.values, numeric=(1, 2))
        for name in formulas:
            grid.add_row(name, *(_format_number(values[name][0]) for values in estimates.values.values()))
        warnings = [f"Outside the model's range: {flag}." for flag in estimates.outside[0]]
        if estimates.guarded[0]:
            warnings.append(f"Guarded. {model.guard_note}")
    else:
        _print_lines(
            [f"{quantity}; * is outside the model's range, and g is guarded. --out and --json give the reasons."]
        )
        grid = table("Line", *formulas, "", numeric=range(len(formulas) + 1))
        for row, line in enumerate(members.table.lines[:_MAX_PRINTED_ROWS]):
            marks = ("*" if estimates.outside[row] else "") + ("g" if estimates.guarded[row] else "")
            grid.add_row(str(line), *(_format_number(values[row]) for values in formulas.values()), marks)
        warnings = flag_summary(model, estimates)
        if len(members) > _MAX_PRINTED_ROWS:
            warnings.append(f"Only the first {_MAX_PRINTED_ROWS} rows are shown; --out and --json give all.")
    results.print(grid)
    _print_lines(["", *warnings], "yellow")
    _print_lines([*estimates.notes, model.caution])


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


def subset_heading(subset: str, errors: Mapping[str, Errors], quantity: str) -> str:
    """Return the heading of the errors on a subset of the rows, with the number of rows."""
    return f"{subset} ({next(iter(errors.values())).count}): errors in {quantity}"


def print_score(model: ShearModel, score: Score) -> None:
    """Print a table of errors for each subset of the rows."""
    _print_lines([model.title], "bold")
    for subset, errors in score.errors.items():
        _print_errors(subset_heading(subset, errors, score.quantity), errors)
    _print_lines(["", *score.warnings], "yellow")
    _print_lines(["Bias is the mean of measured / predicted, and CoV its scatter.", *score.estimates.notes])


def _errors_json(errors: Mapping[str, Errors]) -> dict[str, Any]:
    return {name: asdict(measures) for name, measures in errors.items()}


def score_json(model: ShearModel, score: Score) -> dict[str, Any]:
    """Return the JSON content of `rcopt shear score`. The model's errors on all rows are also at the top level."""
    return {
        "format": 1,
        "model": model.name,
        "quantity": score.quantity,
        **asdict(next(iter(score.errors[ALL_ROWS].values()))),
        "errors": {subset: _errors_json(errors) for subset, errors in score.errors.items()},
        "warnings": score.warnings,
        "notes": score.estimates.notes,
    }


def sample_lines(sample: "Sample") -> list[str]:
    """Return sentences that say which columns were used as inputs, and why the others were not."""
    lines = [f"{len(sample.target)} rows. Inputs: {', '.join(sample.names)}."]
    if sample.left_out:
        left_out = ", ".join(f"{column} ({reason})" for column, reason in sample.left_out.items())
        lines.append(f"Not used: {left_out}.")
    return lines


def print_fit(sample: "Sample", fit: "Fit") -> None:
    """Print the cross-validated errors of a fit, and its formula if it has one."""
    _print_lines([f"{next(iter(fit.errors))} model of {sample.target_name}"], "bold")
    _print_lines(sample_lines(sample))
    _print_errors(f"Cross-validated error ({fit.model.validation})", fit.errors)
    if fit.formula:
        _print_lines(["", "The formula, fitted to all rows:", fit.formula.text, "", "LaTeX:", fit.formula.latex])
        _print_lines(["", "Python:", fit.formula.python.rstrip()])
    _print_lines(["", *fit.warnings], "yellow")


def fit_json(sample: "Sample", fit: "Fit") -> dict[str, Any]:
    """Return the JSON content of `rcopt shear fit`."""
    return {
        "format": 1,
        "method": fit.model.model.method,
        "target": sample.target_name,
        "inputs": sample.names,
        "left_out": sample.left_out,
        "rows": len(sample.target),
        "group": sample.group_name,
        "folds": fit.folds,
        "seed": fit.model.seed,
        "cv_mape": fit.model.cv_mape,
        "cross_validated": _errors_json(fit.errors),
        "formula": asdict(fit.formula) if fit.formula else None,
        "warnings": fit.warnings,
    }
