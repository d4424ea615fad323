"""Estimates of a design's demands under ground motions, by the solver that guides a search. They give no verdict."""

import hashlib
from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from frames.model.frame import Design, Frame
from frames.nonlinear.history.confirmation import COLLAPSE
from frames.nonlinear.history.demands import KINDS, story_demands
from frames.nonlinear.history.p695 import Margin
from frames.nonlinear.idealize import idealize
from frames.nonlinear.solver import OPENSEES
from frames.records.record import Suite
from frames.records.spectra import spectrum_g
from opensees_models.collapse import collapse_margin
from opensees_models.suites import SuitePlan, plan_suite, run_histories
from opensees_models.workers import Workers

_SAMPLE = 10  # of the motions, where OpenSees guides the search
_SEVERITY_PERIODS = np.geomspace(0.5, 3.0, 8)  # times T1


class Estimate(NamedTuple):
    """A design's demands at one level, or against collapse."""

    demands: np.ndarray
    """[kind, story], as `story_demands` gives them."""
    runs: int
    """How many time histories it took."""


class EstimateStore(Protocol):
    """Where finished estimates are kept, so that a resumed search does not repeat them."""

    def find(self, key: str) -> Estimate | None:
        """Return the estimate that is kept under this key, if there is one."""

    def add(self, key: str, estimate: Estimate) -> None:
        """Keep an estimate under this key."""


def collapse_demands(frame: Frame, margin: Margin) -> np.ndarray:
    """Return the margin that a design needs over the one that it has, in the form of `story_demands`."""
    return np.full((KINDS, len(frame.stories_m)), margin.acceptable / max(margin.acmr, margin.acceptable / 3))


def estimate_demands(
    frame: Frame,
    design: Design,
    period_s: float,
    suite: Suite,
    check: str,
    workers: Workers,
    solver: str,
    store: EstimateStore | None,
    progress: Callable[[int, int | None], None],
) -> Estimate:
    """Return a design's demands at the level named `check`, or against `COLLAPSE`."""
    structure, lost = idealize(frame, design), workers.lost
    inputs = structure, period_s, [record.digest for record in suite.records], suite.recordings, check, solver
    key = hashlib.sha256(repr(inputs).encode()).hexdigest()[:20] if store else ""
    if store and (stored := store.find(key)):
        return stored
    if check == COLLAPSE:
        margin, runs = collapse_margin(frame, design, suite, workers, solver, None, progress)
        estimate = Estimate(collapse_demands(frame, margin), runs)
    else:
        plan = plan_suite(structure, period_s, suite, check, workers, solver=solver)
        stand_ins = _stand_ins(plan) if solver == OPENSEES else list(range(len(suite)))
        rows = sorted(set(stand_ins))
        tasks = [plan.task(row, peaks_only=True)._replace(rough=solver == OPENSEES) for row in rows]
        histories = dict(zip(rows, run_histories(tasks, period_s, workers, None, progress), strict=True))
        estimate = Estimate(story_demands(plan.response(histories[row] for row in stand_ins)), len(rows))
    if store and workers.lost == lost:  # a resumed run tries a crashed analysis again
        store.add(key, estimate)
    return estimate


def _stand_ins(plan: SuitePlan) -> list[int]:
    """Return, for each motion, the row of the one among a small sample that is nearest to it in severity."""
    response = plan.empty
    spectra_g = [spectrum_g(record, response.period_s * _SEVERITY_PERIODS) for record in response.suite.records]
    order = np.argsort(np.log(spectra_g).mean(axis=1) + np.log(response.scales), kind="stable")
    groups = np.array_split(order, min(_SAMPLE, len(order)))
    stand_ins = {row: int(group[len(group) // 2]) for group in groups for row in group.tolist()}
    return [stand_ins[row] for row in range(len(order))]
