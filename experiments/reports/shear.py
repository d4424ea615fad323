"""The documents of a shear model that was scored against tests, or fitted to them."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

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
from experiments.shear.estimates import ShearModel
from experiments.shear.fitted import as_shear_model
from experiments.shear.printing import ERROR_HEADERS, error_cells, sample_lines, subset_heading
from experiments.shear.scoring import Score, surfaces
from surrogate.metrics import Errors

if TYPE_CHECKING:
    from experiments.shear.fitting import Fit, Sample

_MEASURES = Worded(
    "R is Pearson's correlation, and NSE the Nash-Sutcliffe efficiency. Bias is the mean of measured / predicted "
    "(above 1 is on the safe side), and CoV is that ratio's coefficient of variation.",
    "Bias is the mean of measured / predicted, and CoV its scatter.",
)
_MOST_INPUTS_PLOTTED = 5


def score_document(model: ShearModel, score: Score, table_name: str) -> Document:
    """Return the document of a model's errors on the tests in a table."""
    is_outside = np.array([bool(flags) for flags in score.estimates.outside])
    caption = "The dashed lines are 20% off."
    if is_outside.any():
        caption += " Hollow points lie outside the model's range."
    parity = Figure(lambda: figures.shear.parity(score.measured, score.predicted, score.quantity, is_outside), caption)
    errors = {
        subset_heading(subset, by_formula, score.quantity): by_formula for subset, by_formula in score.errors.items()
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
        Paragraph(" ".join([f"Fitted to {table_name}.", *sample_lines(sample)])),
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


def show_score(model: ShearModel, score: Score, table_name: str) -> None:
    """Print a model's errors."""
    to_terminal.show(score_document(model, score, table_name).blocks)


def show_fit(sample: "Sample", fit: "Fit", table_name: str) -> None:
    """Print a fitted model's errors, and its formula if it has one."""
    to_terminal.show(fit_document(sample, fit, table_name).blocks)


def score_page(model: ShearModel, score: Score, table_name: str) -> str:
    """Return the text of a scored model's report."""
    return to_html.page(score_document(model, score, table_name))


def fit_page(sample: "Sample", fit: "Fit", table_name: str) -> str:
    """Return the text of a fitted model's report."""
    return to_html.page(fit_document(sample, fit, table_name))


def _errors(by_title: Mapping[str, Mapping[str, Errors]]) -> list[Block]:
    columns = [Column(), *number_columns(*ERROR_HEADERS)]
    tables = [
        Table(columns, [[name, *error_cells(errors)] for name, errors in by_formula.items()], title)
        for title, by_formula in by_title.items()
    ]
    return [Section("Errors", [*tables, Paragraph(_MEASURES, "note")])]


def _sensitivity(model: ShearModel) -> Iterator[Block]:
    by_pair = surfaces(model)
    if not by_pair:
        return
    held = ", ".join(f"{name} = {value:.4g}" for name, value in model.typical.items())
    caption = f"The other inputs are held at {held}."
    if len(model.typical) > _MOST_INPUTS_PLOTTED:
        caption += " The five inputs that matter most are shown."
    if any(surface.guarded.any() for surface in by_pair):
        caption += f" The guard acts in the hatched areas. {model.guard_note}"
    figure = Figure(lambda: figures.shear.sensitivity(by_pair), caption)
    yield Section(f"Sensitivity of {model.surface_quantity} to each pair of inputs", [figure])
