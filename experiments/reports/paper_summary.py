"""What the paper's study found, as sentences, rows and JSON."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from experiments.reports import training_summary
from experiments.studies.paper_study import PAPER, FrameStudy, NetworkRun, NetworkStudy, Plan
from experiments.studies.rank_tests import holm, mann_whitney
from frames.hazard import LEVELS
from frames.io.design_file import design_settings
from frames.io.frame_file import frame_settings
from frames.model.frame import Frame
from frames.verdict import Verdict
from sections.versions import package_versions
from surrogate.nearness import is_near_limits

FORMAT = 1
ADAPTIVE = "Adaptive surrogate"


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
    """In order of median cost."""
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


def set_rows(study: FrameStudy) -> dict[str, dict[str, int]]:
    return {
        sampling: {
            "designs": len(evaluations),
            "unfinished": sum(own.outcome.status != "ok" for own in evaluations),
            "near_limits": sum(is_near_limits(own.outcome, study.frame) for own in evaluations),
            "pass": sum(own.outcome.passes(study.frame) for own in evaluations),
        }
        for sampling, evaluations in study.sets.items()
    }


def optima(study: FrameStudy) -> dict[str, Verdict]:
    by_network = {recipe.label: search.verdict for recipe, search in study.searches.items() if search.verdict}
    return by_network | {ADAPTIVE: study.best_adaptive.verdict}


def _leaders_passing(frame: Frame, search: NetworkStudy) -> int:
    return sum(search.checked[find.design].passes(frame) for find in search.leaders)


def _cheapest_passing(frame: Frame, search: NetworkStudy) -> float | None:
    finds = (find for runs in search.runs.values() for run in runs for find in run.best)
    passing = (own.cost for own in finds if own.design in search.checked and search.checked[own.design].passes(frame))
    return min(passing, default=None)


def _network_finding(frame: Frame, search: NetworkStudy) -> str:
    if search.verdict is None:
        return "it passed no design that the algorithms tried."
    verdict, leader = search.verdict, algorithm_rows(frame, search)[0].algorithm
    word = "passes in OpenSees" if verdict.feasible else f"FAILS in OpenSees: {verdict.reasons[0].rstrip('.')}"
    return (
        f"{leader} has the lowest median cost. The best design, at ${verdict.cost:,.0f}, {word}. "
        f"Of the {len(search.leaders)} best, {_leaders_passing(frame, search)} pass."
    )


def findings(study: FrameStudy) -> list[str]:
    training, best = study.trainings[PAPER], study.best_adaptive
    pushovers = round(float(np.median([result.pushovers for result in study.adaptive])))
    adaptive = (
        f"${best.cost:,.0f}, verified, and governed by {best.verdict.governing}" if best.feasible else "no design"
    )
    return [
        f"The sweep chose {training.model.neurons} neurons. The test error is {training.mape():.1f}%.",
        *(f"{recipe.label}: {_network_finding(study.frame, search)}" for recipe, search in study.searches.items()),
        f"{ADAPTIVE}: {adaptive}. Its median run took {pushovers:,} pushovers.",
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
        "training_sets": set_rows(study),
        "networks": {recipe.label: training_summary.content(training) for recipe, training in study.trainings.items()},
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
            {"seed": own.settings.seed, "feasible": own.feasible, "cost": own.cost, "pushovers": own.pushovers}
            for own in study.adaptive
        ],
        "optima": {label: _verdict_content(verdict) for label, verdict in optima(study).items()},
    }


def content(studies: Sequence[FrameStudy], plan: Plan, seconds: float) -> dict[str, Any]:
    about = {"format": FORMAT, **plan._asdict(), "seconds": seconds, "versions": package_versions()}
    return about | {"frames": [_frame_content(study) for study in studies]}
