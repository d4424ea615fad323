"""What the time histories add to the document and the JSON of a checked design."""

from typing import TYPE_CHECKING, Any

import numpy as np

from experiments.reports import figures
from experiments.reports.document import (
    Block,
    Cell,
    Column,
    Details,
    Figure,
    Paragraph,
    Row,
    Section,
    Span,
    Table,
    number_columns,
    with_code,
)
from experiments.reports.history import response_content
from experiments.reports.records_verdict import SIMULATED_NOTICE, rule_notice
from frames.nonlinear.history.confirmation import Confirmation
from frames.nonlinear.history.history_response import Criterion, SuiteResponse
from frames.nonlinear.history.p695 import Margin
from frames.nonlinear.solver import COMPILED, OPENSEES
from frames.verdict import Verdict
from optimize.objectives import describe_objective

if TYPE_CHECKING:
    from optimize.search import SearchResult

_NAMED_MOTIONS = 5
_HEADERS = {
    "peak_drifts": "Drift",
    "column_ratios": "Column hinges",
    "beam_ratios": "Beam hinges",
    "residual_drifts": "Residual drift",
    "": "Unacceptable runs",
}


def _governing(confirmation: Confirmation) -> tuple[SuiteResponse, Criterion]:
    pairs = ((response, criterion) for response in confirmation.responses.values() for criterion in response.criteria)
    return max(pairs, key=lambda pair: pair[1].ratio)


def _most_severe(response: SuiteResponse) -> list[int]:
    """Return the rows of the unacceptable runs, and of a few more, from the most severe."""
    count = max(_NAMED_MOTIONS, int(response.is_unacceptable.sum()) + 1)
    return np.argsort(-response.severities, kind="stable")[:count].tolist()


def _margin_text(margin: Margin) -> str:
    return (
        f"The chance of collapse at the MCE is {margin.probability(margin.mce_g):.1%}, against a limit of "
        f"{margin.acceptable_probability:.1%} (ACMR {margin.acmr:.2f}, where {margin.acceptable:.2f} is needed)."
    )


def added_share(search: "SearchResult") -> float | None:
    """Return how much the motions added to the objective of the best design by pushover, if a design passes them."""
    if not (search.by_pushover and search.feasible):
        return None
    return search.alternatives[0].objective / search.by_pushover.objective - 1


def summary(confirmation: Confirmation, search: "SearchResult | None") -> str:
    """Say which level and criterion govern, and what the motions added to the cost."""
    response, criterion = _governing(confirmation)
    finding = response.clause(criterion)
    if not criterion.field:
        finding = f"{criterion.demand} runs are unacceptable, where {criterion.limit} may be"
    sentences = [f"Under {confirmation.suite.counted}, {response.level} governs: {finding}."]
    if confirmation.margin:
        sentences.append(_margin_text(confirmation.margin))
    if search and search.by_pushover and (added := added_share(search)) is not None:
        objective = describe_objective(search.settings.objective)
        before = objective.text(search.verdict.frame, search.by_pushover.objective)
        price = f"The motions add {added:.1%} to the {objective.title.lower()}, which by pushover alone is {before}."
        sentences.append(price if added > 0 else "The best design by pushover passes them as it is.")
    return " ".join(sentences)


def _levels_table(confirmation: Confirmation) -> Table:
    responses = confirmation.responses
    used = {criterion.field for response in responses.values() for criterion in response.criteria}
    fields = [field for field in _HEADERS if field in used]
    rows = []
    for level, response in responses.items():
        cells: dict[str, Cell] = dict.fromkeys(fields, "no limit")
        for criterion in response.criteria:
            text = criterion.text(criterion.demand)
            if "ratio" not in criterion.field:
                text += f" / {criterion.text(criterion.limit)}"
            cells[criterion.field] = text if criterion.passes else Span(text, "fail")
        story = response.worst_story(max(response.criteria, key=lambda criterion: criterion.ratio))
        rows.append([level, *cells.values(), str(story)])
    statistic = next(iter(responses.values())).statistic
    columns = [Column("Level"), *number_columns(*(_HEADERS[field] for field in fields), "Worst story")]
    return Table(columns, rows, f"Time histories: the {statistic} response, and its limit")


def _severe_motions_table(confirmation: Confirmation) -> Table:
    rows = []
    for level, response in confirmation.responses.items():
        for row in _most_severe(response):
            history, is_unacceptable = response.histories[row], response.is_unacceptable[row]
            is_known = np.isfinite(history.peak_drifts).all()
            cells: list[Cell] = [
                level,
                Span(response.suite.records[row].name, "name"),
                f"{response.scales[row]:.2f}",
                f"{history.peak_drifts.max():.2%}" if is_known else "-",
                str(history.peak_drifts.argmax() + 1) if is_known else "-",
                f"{history.backbone_ratio:.2f}",
                history.status if history.status != "ok" else "unacceptable" if is_unacceptable else "acceptable",
                "OpenSees" if history.solver == OPENSEES else history.solver,
            ]
            rows.append(Row(cells, "strong" if is_unacceptable else "plain"))
    numbers = number_columns("Scale", "Peak drift", "Story", "Rotation / b")
    return Table([Column("Level"), Column("Motion"), *numbers, Column("Result"), Column("Solver")], rows)


def _method(verdict: Verdict, confirmation: Confirmation) -> list[str]:
    runs, top = confirmation.runs, confirmation.responses[verdict.frame.levels[-1]]
    sentences = [rule_notice(verdict.frame, top.applied_rule)]
    if confirmation.suite.synthetic:
        sentences.append(SIMULATED_NOTICE)
    if runs[COMPILED]:
        sentences.append(
            f"The compiled solver ran all {runs[COMPILED]} time histories. OpenSees repeated the {runs[OPENSEES]} that "
            "decide the verdict, and its results count."
        )
    else:
        sentences.append(f"OpenSees ran all {runs[OPENSEES]} time histories.")
    return sentences


def section(verdict: Verdict, confirmation: Confirmation) -> Section:
    """Return the section on the response at each level. The terminal shows only its first table."""
    drifts = Figure(
        lambda: figures.history.level_profiles(verdict.outcome.drifts, confirmation.responses),
        "Peak story drifts. Each gray line is a motion, and a dotted one collapsed or is unresolved.",
        "motions",
    )
    method = [" ".join(_method(verdict, confirmation)), *with_code(" `rcopt history` shows every run.")]
    blocks: list[Block] = [
        drifts,
        _levels_table(confirmation),
        Details("The most severe motions at each level", [_severe_motions_table(confirmation)], only="report"),
        Paragraph(method, "note", only="report"),
    ]
    return Section(["Time histories: ", Span(str(confirmation.suite), "name")], blocks, "motions", "Time histories")


def content(verdict: Verdict, confirmation: Confirmation, search: "SearchResult | None" = None) -> dict[str, Any]:
    """Return the value of `records` in the JSON."""
    suite, margin, (governing, criterion) = confirmation.suite, confirmation.margin, _governing(confirmation)
    levels = {
        level: response_content(response) | {"most_severe": [suite.records[row].name for row in _most_severe(response)]}
        for level, response in confirmation.responses.items()
    }
    collapse = margin and {
        "probability": margin.probability(margin.mce_g),
        "acceptable_probability": margin.acceptable_probability,
        "acmr": margin.acmr,
        "acceptable_acmr": margin.acceptable,
    }
    return {
        "confirmed": confirmation.confirmed,
        "verdict": summary(confirmation, search),
        "source": suite.source,
        "synthetic": suite.synthetic,
        "names": [record.name for record in suite.records],
        "governing": {"level": governing.level, "criterion": criterion.name, "story": governing.worst_story(criterion)},
        "levels": levels,
        "collapse": collapse,
        "verification_runs": confirmation.runs,
        "time_histories": sum((search.time_histories if search else confirmation.runs).values()),
        "pushover_only_cost": search and search.by_pushover and round(search.by_pushover.cost, 2),
        "added": search and added_share(search),
        "warnings": suite.notes,
        "assumption": " ".join(_method(verdict, confirmation)),
    }
