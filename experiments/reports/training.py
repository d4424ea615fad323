"""The result of `rcopt train`, which is a network's errors: its document and its JSON."""

import math
from collections.abc import Iterator
from typing import Any

from experiments.reports import figures, to_html, to_terminal
from experiments.reports.document import (
    Block,
    Column,
    Document,
    Figure,
    Paragraph,
    Remark,
    Section,
    Table,
    number_columns,
)
from frames.codes.registry import standards
from surrogate.nearness import NEAR_LIMITS
from surrogate.one_shot.drift_network import FORMAT
from surrogate.one_shot.training_result import Training

_INPUT_NAMES = {"physical": "physical inputs", "sections": "section numbers"}
_CAUTION = "Test error proves no design: a search finds a network's blind spots, so OpenSees verifies every result."
_FEWEST_NEAR_LIMITS = 10
_MAX_PLOTTED = 400  # the test designs are in random order, so the first are a fair sample


def _description(training: Training) -> str:
    model = training.model
    chosen = (
        f", the best of {min(training.sweep)} to {max(training.sweep)} on validation data" if training.sweep else ""
    )
    size = f"{model.neurons} {'neurons' if model.neurons > 1 else 'neuron'}"
    left_out = f" {training.left_out:,} more gave no drifts at the last target." if training.left_out else ""
    return (
        f"{model.frame.name}, {model.frame.model} model, {_INPUT_NAMES[model.encoding.inputs]}, "
        f"{size if model.neurons else training.method}{chosen}. "
        f"Trained on {training.trained_on:,} designs and tested on {len(training.measured):,} others.{left_out} "
        f"{standards(model.frame)}"
    )


def _error_tables(training: Training) -> Iterator[Table]:
    """Yield a table for all the test designs, and one for those near the limits if there are any."""
    headers = [f"{measure} {level}" for measure in ("MAPE", "R2") for level in training.model.frame.levels]
    low, high = NEAR_LIMITS
    titles = {
        False: f"All {len(training.measured):,} test designs",
        True: f"The {training.near_limits.sum():,} near the limits (worst ratio {low:g} to {high:g})",
    }
    for near_limits, title in titles.items():
        rows = []
        for method in training.predicted:
            if by_level := training.errors(method, near_limits).values():
                mapes = (f"{errors.mape:.2f}%" for errors in by_level)
                fits = ("-" if math.isnan(errors.nse) else f"{errors.nse:.3f}" for errors in by_level)
                rows.append([method, *mapes, *fits])
        if rows:
            yield Table([Column("Method"), *number_columns(*headers)], rows, title)


def training_document(training: Training) -> Document:
    """Return the document that the terminal and the report show."""
    blocks: list[Block] = [Paragraph(_description(training)), Paragraph(_CAUTION)]
    if training.near_limits.sum() < _FEWEST_NEAR_LIMITS:
        warning = (
            f"Test designs near the limits: {training.near_limits.sum()}, too few to tell the errors there. "
            "If drift or rotation governs this frame, use a larger set, made with --sampling limits."
        )
        blocks.append(Remark(warning))
    note = "R2 is the coefficient of determination. The baselines are scikit-learn's, on the same inputs and designs."
    blocks.append(
        Section("Errors in the largest story drift", [*_error_tables(training), Paragraph(note, "note", only="report")])
    )
    if training.sweep:
        caption = "A fifth of the training designs judges the sweep. The ringed network is then retrained on them all."
        label = _INPUT_NAMES[training.model.encoding.inputs]
        blocks.append(Section("Neuron sweep", [Figure(lambda: figures.training.sweep({label: training}), caption)]))
    note = (
        f"{min(_MAX_PLOTTED, len(training.measured))} test designs. Dashed lines are the drift limits: a point in "
        "their lower right quarter would be passed wrongly."
    )
    parities = [
        Section(method.capitalize(), [parity_figure(training, method)], level=3) for method in training.predicted
    ]
    blocks.append(Section("Predicted against the pushovers", [Paragraph(note, "note"), *parities], only="report"))
    return Document(f"Drift network for {training.model.frame.name}", blocks)


def parity_figure(training: Training, method: str, caption: str = "") -> Figure:
    """Return the figure of one method's predicted drifts against those of the pushovers."""
    return Figure(lambda: figures.training.parity(training, method, _MAX_PLOTTED), caption)


def show(training: Training) -> None:
    """Print the network's errors."""
    to_terminal.show(training_document(training).blocks)


def training_page(training: Training) -> str:
    """Return the text of the network's report."""
    return to_html.page(training_document(training))


def content(training: Training) -> dict[str, Any]:
    """Return the JSON. MAPE is in percent."""

    def errors(method: str, near: bool) -> dict[str, Any]:
        return {level: {"mape": error.mape, "r2": error.nse} for level, error in training.errors(method, near).items()}

    return {
        "format": FORMAT,
        "frame": training.model.frame.name,
        "standards": standards(training.model.frame)._asdict(),
        "inputs": training.model.encoding.inputs,
        "neurons": training.model.neurons,
        **training.model.about,
        "test_designs_near_limits": training.near_limits.sum(),
        "left_out": training.left_out,
        "errors": {
            method: {"all": errors(method, False), "near_limits": errors(method, True)} for method in training.predicted
        },
        "sweep": [{"neurons": neurons, "validation_mape": mape} for neurons, mape in training.sweep.items()],
    }
