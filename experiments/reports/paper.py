"""What the paper's study found: its document and its JSON."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from experiments.reports import figures, to_html, to_terminal
from experiments.reports import training as training_report
from experiments.reports.document import (
    Block,
    Bullets,
    Cell,
    Column,
    Document,
    Figure,
    Link,
    Paragraph,
    Section,
    Span,
    Table,
    number_columns,
)
from experiments.studies.paper_study import PAPER, FrameStudy, NetworkRun, NetworkStudy, Plan
from experiments.studies.rank_tests import holm, mann_whitney
from frames.hazard import LEVELS
from frames.io.design_file import design_settings
from frames.io.frame_file import frame_settings
from frames.model.frame import Frame
from frames.units import money
from frames.verdict import Verdict
from sections.versions import package_versions
from surrogate.nearness import is_near_limits
from surrogate.one_shot.training_result import NETWORK

FORMAT = 1
_ADAPTIVE = "Adaptive surrogate"


class AlgorithmRow(NamedTuple):
    """Costs are of each run's best design as the network sees it, and infinite if the network passed none."""

    algorithm: str
    best: float
    median: float
    worst: float
    passed: int
    """Runs whose best design passes in OpenSees."""
    p_against_leader: float | None
    """Mann-Whitney, with Holm's correction."""


def _costs(runs: Sequence[NetworkRun]) -> np.ndarray:
    return np.array([run.best[0].cost if run.best else np.inf for run in runs])


def algorithm_rows(frame: Frame, search: NetworkStudy) -> list[AlgorithmRow]:
    """Return a row for each algorithm that searched a network, in order of median cost."""
    costs = {name: _costs(runs) for name, runs in search.runs.items()}
    names = sorted(costs, key=lambda name: (np.median(costs[name]), costs[name].mean()))
    p_values = [None, *holm([mann_whitney(costs[names[0]], costs[name])[0] for name in names[1:]])]
    return [
        AlgorithmRow(
            name,
            float(costs[name].min()),
            float(np.median(costs[name])),
            float(costs[name].max()),
            sum(search.checked[run.best[0].design].passes(frame) for run in search.runs[name] if run.best),
            p_value,
        )
        for name, p_value in zip(names, p_values, strict=True)
    ]


def _set_counts(study: FrameStudy) -> dict[str, dict[str, int]]:
    return {
        sampling: {
            "designs": len(evaluations),
            "unfinished": sum(evaluation.outcome.status != "ok" for evaluation in evaluations),
            "near_limits": sum(is_near_limits(evaluation.outcome, study.frame) for evaluation in evaluations),
            "pass": sum(evaluation.outcome.passes(study.frame) for evaluation in evaluations),
        }
        for sampling, evaluations in study.sets.items()
    }


def _optima(study: FrameStudy) -> dict[str, Verdict]:
    """Return the best design of each way of searching, as OpenSees judges it."""
    by_network = {recipe.label: search.verdict for recipe, search in study.searches.items() if search.verdict}
    return by_network | {_ADAPTIVE: study.best_adaptive.verdict}


def _leaders_passing(frame: Frame, search: NetworkStudy) -> int:
    return sum(search.checked[find.design].passes(frame) for find in search.leaders)


def _cheapest_passing(frame: Frame, search: NetworkStudy) -> float | None:
    finds = (find for runs in search.runs.values() for run in runs for find in run.best)
    passing = (
        find.cost for find in finds if find.design in search.checked and search.checked[find.design].passes(frame)
    )
    return min(passing, default=None)


def _network_finding(frame: Frame, search: NetworkStudy) -> str:
    if search.verdict is None:
        return "it passed no design that the algorithms tried."
    verdict, leader = search.verdict, algorithm_rows(frame, search)[0].algorithm
    outcome = "passes in OpenSees" if verdict.feasible else f"FAILS in OpenSees: {verdict.reasons[0].rstrip('.')}"
    return (
        f"{leader} has the lowest median cost. The best design, at ${verdict.cost:,.0f}, {outcome}. "
        f"Of the {len(search.leaders)} best, {_leaders_passing(frame, search)} pass."
    )


def findings(study: FrameStudy) -> list[str]:
    """Return the study's main findings on one frame, as sentences."""
    training, best = study.trainings[PAPER], study.best_adaptive
    pushovers = round(float(np.median([result.pushovers for result in study.adaptive])))
    adaptive = (
        f"${best.cost:,.0f}, verified, and governed by {best.verdict.governing}" if best.feasible else "no design"
    )
    return [
        f"The sweep chose {training.model.neurons} neurons. The test error is {training.mape():.1f}%.",
        *(f"{recipe.label}: {_network_finding(study.frame, search)}" for recipe, search in study.searches.items()),
        f"{_ADAPTIVE}: {adaptive}. Its median run took {pushovers:,} pushovers.",
    ]


def _verdict_content(verdict: Verdict) -> dict[str, Any]:
    return {
        "feasible": verdict.feasible,
        "cost": verdict.cost,
        "governing": str(verdict.governing),
        "drifts": dict(zip(LEVELS, verdict.outcome.drifts, strict=True)),
        "column_rotations": dict(zip(LEVELS, verdict.outcome.column_rotations, strict=True)),
        "beam_rotations": dict(zip(LEVELS, verdict.outcome.beam_rotations, strict=True)),
        "design": design_settings(verdict.design),
    }


def _frame_content(study: FrameStudy) -> dict[str, Any]:
    return {
        "frame": frame_settings(study.frame),
        "findings": findings(study),
        "training_sets": _set_counts(study),
        "networks": {recipe.label: training_report.content(training) for recipe, training in study.trainings.items()},
        "searches": {
            recipe.label: {
                "algorithms": [row._asdict() for row in algorithm_rows(study.frame, search)],
                "leaders": len(search.leaders),
                "leaders_passing": _leaders_passing(study.frame, search),
                "cheapest_passing": _cheapest_passing(study.frame, search),
            }
            for recipe, search in study.searches.items()
        },
        "adaptive": [
            {
                "seed": result.settings.seed,
                "feasible": result.feasible,
                "cost": result.cost,
                "pushovers": result.pushovers,
            }
            for result in study.adaptive
        ],
        "optima": {label: _verdict_content(verdict) for label, verdict in _optima(study).items()},
    }


def content(studies: Sequence[FrameStudy], plan: Plan, seconds: float) -> dict[str, Any]:
    """Return the JSON."""
    about = {"format": FORMAT, **plan._asdict(), "seconds": seconds, "versions": package_versions()}
    return about | {"frames": [_frame_content(study) for study in studies]}


def paper_document(studies: Sequence[FrameStudy], plan: Plan) -> Document:
    """Return the study's document: the findings on each frame, and then a section with each frame's details."""
    method = (
        f"A network is trained once on {plan.samples:,} pushovers, a fifth of them held out for testing. Five "
        f"algorithms search it, each in {plan.runs} runs of {plan.evaluations:,} designs. OpenSees then checks what "
        f"they found, and the adaptive surrogate is set beside them. The first seed is {plan.seed}."
    )
    summaries: list[Block] = []
    details: list[Block] = []
    for number, study in enumerate(studies, 1):
        name, anchor = study.frame.name, f"frame-{number}"
        summary = [Paragraph(name, only="terminal"), Bullets(findings(study))]
        summaries.append(Section(Link(name, f"#{anchor}"), summary, level=3))
        parts = [
            _sets_table(study),
            Section("Networks", list(_networks(study)), level=3),
            Section("Algorithms", list(_algorithms(study, plan)), level=3),
            Section("Optima", list(_optima_blocks(study)), level=3),
        ]
        details.append(Section(Span(name, "name"), parts, anchor, only="report"))
    return Document("The paper's study", [Paragraph(method, only="report"), *summaries, *details])


def show(studies: Sequence[FrameStudy], plan: Plan) -> None:
    """Print the findings on each frame."""
    to_terminal.show(paper_document(studies, plan).blocks)


def paper_page(studies: Sequence[FrameStudy], plan: Plan) -> str:
    """Return the text of the study's report."""
    return to_html.page(paper_document(studies, plan))


def _cost_text(cost: float) -> str:
    return money(cost, decimals=0) if math.isfinite(cost) else "none"


def _percent_text(percent: float | None) -> str:
    return "-" if percent is None or math.isnan(percent) else f"{percent:,.2f}%"


def _sets_table(study: FrameStudy) -> Table:
    columns = [Column("Sampled"), *number_columns("Designs", "Short of the CP target", "Near the limits", "Pass")]
    rows = [
        [
            "over the whole space" if sampling == "whole" else "near the limits",
            *(f"{count:,}" for count in counts.values()),
        ]
        for sampling, counts in _set_counts(study).items()
    ]
    return Table(columns, rows, "Training sets")


def _networks(study: FrameStudy) -> Iterator[Block]:
    headers = "Neurons", "All", "Near the limits (designs)", "Ridge", "Gradient boosting"
    rows = [
        [
            recipe.label,
            str(training.model.neurons),
            _percent_text(training.mape()),
            f"{_percent_text(training.mape(near_limits=True))} ({training.near_limits.sum()})",
            _percent_text(training.mape("ridge")),
            _percent_text(training.mape("gradient boosting")),
        ]
        for recipe, training in study.trainings.items()
    ]
    yield Table([Column("MAPE on its own test designs"), *number_columns(*headers)], rows)
    yield Figure(lambda: figures.training.sweep({PAPER.label: study.trainings[PAPER]}))
    for recipe in study.searches:
        caption = f"{recipe.label}, on its test designs. Dashed lines are the limits."
        yield training_report.parity_figure(study.trainings[recipe], NETWORK, caption)


def _algorithms(study: FrameStudy, plan: Plan) -> Iterator[Block]:
    for recipe, search in study.searches.items():
        rows = [
            [
                row.algorithm,
                *map(_cost_text, (row.best, row.median, row.worst)),
                "" if row.p_against_leader is None else f"{row.p_against_leader:.3f}",
                f"{row.passed} of {plan.runs}",
            ]
            for row in algorithm_rows(study.frame, search)
        ]
        yield Table(
            [Column(recipe.label, width="19rem"), *number_columns("Best", "Median", "Worst", "p", "Pass in OpenSees")],
            rows,
        )
    yield Paragraph(
        "Costs are of each run's best design as the network sees it; only the last column comes from OpenSees. "
        "p is from a Mann-Whitney test against the first row, with Holm's correction.",
        "note",
    )
    rows = [
        [
            f"seed {result.settings.seed}",
            _cost_text(result.cost) if result.feasible else "none",
            f"{result.pushovers:,}",
        ]
        for result in study.adaptive
    ]
    yield Table([Column(_ADAPTIVE), *number_columns("Verified cost", "Pushovers")], rows)
    least_cost = min(verdict.cost for verdict in _optima(study).values())
    yield Figure(
        lambda: figures.paper.convergence(study, plan.evaluations, least_cost, _ADAPTIVE),
        "The median run of each algorithm, and every adaptive run. "
        "A curve on a network shows what the network predicts.",
    )


def _optima_blocks(study: FrameStudy) -> Iterator[Block]:
    optima = _optima(study)
    verdicts = optima.values()
    predicted = {recipe.label: search.leaders[0].drifts for recipe, search in study.searches.items() if search.leaders}

    def outcome(verdict: Verdict) -> Span:
        return Span("passes", "pass") if verdict.feasible else Span(f"FAILS: {verdict.reasons[0]}", "fail")

    def drift(label: str, level_number: int) -> str:
        found = _percent_text(100 * optima[label].outcome.drifts[level_number].max())
        return (
            f"{found} (predicted {_percent_text(100 * predicted[label][level_number])})"
            if label in predicted
            else found
        )

    rows: list[list[Cell]] = [
        ["OpenSees", *map(outcome, verdicts)],
        ["Cost", *(money(verdict.cost) for verdict in verdicts)],
    ]
    for number, level in enumerate(LEVELS):
        rows.append([f"{level} drift", *(drift(label, number) for label in optima)])
    for group in study.frame.groups:
        sections = (verdict.design.sections[group] for verdict in verdicts)
        rows.append([Span(group, "name"), *(f"{section.size}, {section.reinforcement}" for section in sections)])
    yield Table([Column(nowrap=True), *map(Column, optima)], rows)
    yield Figure(
        lambda: figures.paper.responses(study, optima),
        "The three optima in OpenSees. A rotation ratio is the story's largest plastic rotation over its limit. "
        "A level that a design did not reach has no curve.",
    )
