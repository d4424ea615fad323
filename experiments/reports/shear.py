"""The documents of a shear model that was scored against tests, or fitted to them."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import numpy as np

from experiments.reports import figures, to_html, to_terminal
from experiments.reports.document import (
    Block,
    Column,
    Deferred,
    Document,
    Figure,
    Listing,
    Paragraph,
    Remark,
    Section,
    Table,
    Worded,
    number_columns,
)
from surrogate.metrics import Errors
from surrogate.shear.estimates import ShearModel
from surrogate.shear.fitted import as_shear_model
from surrogate.shear.scoring import ALL_ROWS, MAX_SURFACE_INPUTS, ShearScore, surfaces

if TYPE_CHECKING:
    from surrogate.shear.fitting import Fit, Sample

_MEASURES = Worded(
    "R is Pearson's correlation, and NSE the Nash-Sutcliffe efficiency. Bias is the mean of measured / predicted "
    "(above 1 is on the safe side), and CoV is that ratio's coefficient of variation.",
    "Bias is the mean of measured / predicted, and CoV its scatter.",
)
_ERROR_HEADERS = ("MAPE, %", "MAE", "RMSE", "R", "NSE", "Bias", "CoV")


def score_document(model: ShearModel, score: ShearScore, table_name: str) -> Document:
    """Return the document of a model's errors on the tests in a table."""
    is_outside = np.array([bool(flags) for flags in score.estimates.outside])
    caption = "The dashed lines are 20% off."
    if is_outside.any():
        caption += " Hollow points lie outside the model's range."
    parity = Figure(lambda: figures.shear.parity(score.measured, score.predicted, score.quantity, is_outside), caption)
    errors = {
        _subset_heading(subset, by_formula, score.quantity): by_formula for subset, by_formula in score.errors.items()
    }
    blocks = [
        Paragraph(model.title, only="terminal"),
        Paragraph(" ".join([f"Scored against {table_name}.", *score.estimates.notes])),
        Paragraph(model.caution, only="report"),
        *map(Remark, score.warnings),
        *_errors(errors),
        Section("Predicted against measured", [parity]),
        Deferred(lambda: _sensitivity(model)),
    ]
    return Document(model.title, blocks)


def fit_document(sample: "Sample", fit: "Fit", table_name: str) -> Document:
    """Return the document of a model that was fitted to a table, with its cross-validated errors."""
    model = as_shear_model(fit.model, table_name)
    blocks = [
        Paragraph(f"{next(iter(fit.errors))} model of {sample.target_name}", only="terminal"),
        Paragraph(" ".join([f"Fitted to {table_name}.", *_sample_lines(sample)])),
        Paragraph(model.caution, only="report"),
        *map(Remark, fit.warnings),
        *_errors({f"Cross-validated error ({fit.model.validation})": fit.errors}),
    ]
    if formula := fit.formula:
        forms = (
            ("The formula, fitted to all rows", formula.text, 2),
            ("LaTeX", formula.latex, 3),
            ("Python", formula.python, 3),
        )
        for title, text, level in forms:
            blocks.append(Section(title, [Paragraph(f"\n{title}:", only="terminal"), Listing(text)], level=level))
    none_outside = np.zeros(len(sample.target), bool)
    parity = Figure(
        lambda: figures.shear.parity(sample.target, fit.held_out, sample.target_name, none_outside),
        "The dashed lines are 20% off. Each point is predicted by a fit that did not see it.",
    )
    blocks += [Section("Predicted against measured", [parity]), Deferred(lambda: _sensitivity(model))]
    return Document(model.title, blocks)


def show_score(model: ShearModel, score: ShearScore, table_name: str) -> None:
    """Print a model's errors."""
    to_terminal.show(score_document(model, score, table_name).blocks)


def show_fit(sample: "Sample", fit: "Fit", table_name: str) -> None:
    """Print a fitted model's errors, and its formula if it has one."""
    to_terminal.show(fit_document(sample, fit, table_name).blocks)


def score_page(model: ShearModel, score: ShearScore, table_name: str) -> str:
    """Return the text of a scored model's report."""
    return to_html.page(score_document(model, score, table_name))


def fit_page(sample: "Sample", fit: "Fit", table_name: str) -> str:
    """Return the text of a fitted model's report."""
    return to_html.page(fit_document(sample, fit, table_name))


def _errors_json(errors: Mapping[str, Errors]) -> dict[str, Any]:
    return {name: asdict(measures) for name, measures in errors.items()}


def score_json(model: ShearModel, score: ShearScore) -> dict[str, Any]:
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


def _sample_lines(sample: "Sample") -> list[str]:
    """Return sentences that say which columns were used as inputs, and why the others were not."""
    lines = [f"{len(sample.target)} rows. Inputs: {', '.join(sample.names)}."]
    if sample.left_out:
        left_out = ", ".join(f"{column} ({reason})" for column, reason in sample.left_out.items())
        lines.append(f"Not used: {left_out}.")
    return lines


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


def format_number(value: float) -> str:
    """Format a number with four significant digits, and without an exponent if it is moderately large."""
    return f"{value:.0f}" if 1e4 <= abs(value) < 1e9 else f"{value:#.4g}".rstrip(".")


def _error_cells(errors: Errors) -> list[str]:
    """Return the error measures as text, in the order of _ERROR_HEADERS."""
    ratios = (errors.r, errors.nse, errors.bias, errors.cov)
    cells = [
        f"{errors.mape:.2f}",
        format_number(errors.mae),
        format_number(errors.rmse),
        *(f"{value:.3f}" for value in ratios),
    ]
    return ["n/a" if cell == "nan" else cell for cell in cells]


def _subset_heading(subset: str, errors: Mapping[str, Errors], quantity: str) -> str:
    """Return the heading of the errors on a subset of the rows, with the number of rows."""
    return f"{subset} ({next(iter(errors.values())).count}): errors in {quantity}"


def _errors(by_title: Mapping[str, Mapping[str, Errors]]) -> list[Block]:
    columns = [Column(), *number_columns(*_ERROR_HEADERS)]
    tables = [
        Table(columns, [[name, *_error_cells(errors)] for name, errors in by_formula.items()], title)
        for title, by_formula in by_title.items()
    ]
    return [Section("Errors", [*tables, Paragraph(_MEASURES, "note")])]


def _sensitivity(model: ShearModel) -> Iterator[Block]:
    by_pair = surfaces(model)
    if not by_pair:
        return
    held = ", ".join(f"{name} = {value:.4g}" for name, value in model.typical.items())
    caption = f"The other inputs are held at {held}."
    if len(model.typical) > MAX_SURFACE_INPUTS:
        caption += " The five inputs that matter most are shown."
    if any(surface.guarded.any() for surface in by_pair):
        caption += f" The guard acts in the hatched areas. {model.guard_note}"
    figure = Figure(lambda: figures.shear.sensitivity(by_pair), caption)
    yield Section(f"Sensitivity of {model.surface_quantity} to each pair of inputs", [figure])
