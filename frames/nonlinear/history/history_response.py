"""The results of time histories: under one record, and under a suite."""

import math
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, NamedTuple, Protocol, Self

import numpy as np

from frames.model.frame import NO_DRIFT_LIMIT
from frames.nonlinear.history.acceptance import RecordsRule
from frames.nonlinear.history.verdict_basis import VerdictBasis
from frames.nonlinear.solver import OPENSEES
from frames.records.record import Suite

COLLAPSE_DRIFT = 0.10
"""A run in which a story reaches this drift ratio counts as a collapse."""
NOT_DEFINED = "not defined"
_MEDIAN_FACTOR = 1.2  # on the median demand, if a run is unacceptable (ASCE 7-22 16.4)


def _empty_array() -> np.ndarray:
    return np.empty(0)


@dataclass(frozen=True, eq=False)
class History:
    """The peaks of one time history, up to where it ended. Each array has a value for each story."""

    status: str
    """One of "ok", "collapsed" and "unresolved". An unresolved analysis failed before its result was known."""
    peak_drifts: np.ndarray
    ended_s: float = 0.0
    cause: str = ""
    """Why it is unresolved (a solver failure, or "gravity"), or why it collapsed, if that was not by drift."""
    residual_drifts: np.ndarray = field(default_factory=_empty_array)
    """These and the rotations are empty unless they were asked for."""
    column_rotations_rad: np.ndarray = field(default_factory=_empty_array)
    beam_rotations_rad: np.ndarray = field(default_factory=_empty_array)
    column_ratios: np.ndarray = field(default_factory=_empty_array)
    """The largest plastic rotation over its limit."""
    beam_ratios: np.ndarray = field(default_factory=_empty_array)
    backbone_ratio: float = 0.0
    """The largest plastic rotation over `b`, where its backbone ends."""
    solver: str = OPENSEES
    """The solver that made it: "opensees" or "compiled"."""

    @classmethod
    def from_content(cls, content: dict[str, Any]) -> Self:
        """Rebuild a history from its `content`, as read back from JSON."""
        arrays: dict[str, Any] = {
            name: np.array(value, float) for name, value in content.items() if isinstance(value, list)
        }
        return cls(**(content | arrays))

    def content(self) -> dict[str, Any]:
        """Return its fields by name, for storing."""
        return {item.name: getattr(self, item.name) for item in fields(self)}


class Criterion(NamedTuple):
    """One thing that a suite's response is judged by."""

    name: str
    demand: float
    limit: float
    story: int | None = None
    """Stories count from 1, at the base."""
    field: str = ""
    """The array of `History` that it judges. The count of unacceptable runs has none."""

    @property
    def passes(self) -> bool:
        return self.demand <= self.limit

    @property
    def ratio(self) -> float:
        """The demand over the limit. Where no run may be unacceptable, each one counts twice."""
        return self.demand / (self.limit or 0.5)

    def text(self, value: float) -> str:
        """Format its demand or its limit, which is a drift, a ratio or a count of runs."""
        if math.isinf(value):
            return NOT_DEFINED
        return format(value, ".2%" if "drift" in self.field else ".2f" if self.field else ".0f")


class HistoryStore(Protocol):
    """Where finished time histories are kept, so that a resumed run does not repeat them."""

    def find(self, key: str) -> History | None:
        """Return the history that is kept under this key, if there is one."""

    def add(self, key: str, history: History) -> None:
        """Keep a history under this key."""


@dataclass(frozen=True, eq=False)
class SuiteResponse:
    """The response of one design to every record of a suite."""

    suite: Suite
    level: str
    """The hazard level whose limits apply."""
    drift_limit: float
    period_s: float
    scales: tuple[float, ...]
    """The factor on each record."""
    histories: tuple[History, ...]
    rule: RecordsRule | None = None
    """How the suite is judged. By default, only by its median drift."""
    objections: tuple[str, ...] = ()
    """Why the given scales do not meet the rule. The response then fails."""
    basis: VerdictBasis = field(default_factory=VerdictBasis)

    @property
    def applied_rule(self) -> RecordsRule:
        """The rule, with this response's drift limit."""
        return (self.rule or RecordsRule(0.0))._replace(drift_limit=self.drift_limit)

    @property
    def limits_drift(self) -> bool:
        """Whether the level has a limit on drift."""
        return self.drift_limit != NO_DRIFT_LIMIT

    def count(self, status: str) -> int:
        """Return how many runs have this status."""
        return sum(history.status == status for history in self.histories)

    def by_story(self, name: str) -> np.ndarray:
        """Return the `History` array of this name by [record, story], with infinity where a run is not "ok"."""
        lost = np.full(len(self.histories[0].peak_drifts), np.inf)
        return np.array([getattr(history, name) if history.status == "ok" else lost for history in self.histories])

    def medians(self, name: str) -> np.ndarray:
        """Return each story's median, over the records, of the `History` array of this name."""
        return np.median(self.by_story(name), axis=0)

    def median_of_largest(self, name: str) -> float:
        """Return the median, over the records, of the largest value in the `History` array of this name."""
        return float(np.median(self.by_story(name).max(axis=1)))

    @property
    def median_peak_drift(self) -> float:
        """The median of each record's largest story drift."""
        return self.median_of_largest("peak_drifts")

    @property
    def peak_drifts(self) -> np.ndarray:
        """[record, story]: the peak drift, or infinity for a run that collapsed or is unresolved."""
        return self.by_story("peak_drifts")

    def _resolved_drifts(self) -> np.ndarray:
        """Return the drifts that means are taken of. A collapse counts with the drifts at which it was stopped."""
        resolved = [history.peak_drifts for history in self.histories if history.status != "unresolved"]
        return np.array(resolved or [np.full(len(self.histories[0].peak_drifts), np.nan)])

    @property
    def mean_drifts(self) -> np.ndarray:
        """[story]: the mean peak drift of the runs that are not unresolved."""
        return self._resolved_drifts().mean(axis=0)

    @property
    def mean_peak_drift(self) -> float:
        """The mean of each such run's largest story drift."""
        return float(self._resolved_drifts().max(axis=1).mean())

    def _story_severities(self, history: History) -> np.ndarray:
        """Return, by story, a run's demand over the bound that makes a run unacceptable.

        The backbone ratio is known only for the whole frame, so each story's is scaled by its rotation ratio.
        """
        rule = self.applied_rule
        severities = np.nan_to_num(history.peak_drifts) / min(rule.unacceptable_drift, COLLAPSE_DRIFT)
        if rule.holds_rotations and rule.holds_backbone and history.backbone_ratio:
            ratios = np.maximum(history.column_ratios, history.beam_ratios).clip(1e-9)
            return np.maximum(severities, history.backbone_ratio * (ratios / ratios.max()))
        return severities

    @cached_property
    def severities(self) -> np.ndarray:
        """[record]: the run against the bounds on one run. It is infinite if the run collapsed or is unresolved."""
        return np.array([self._story_severities(run).max() if run.status == "ok" else np.inf for run in self.histories])

    @property
    def is_unacceptable(self) -> np.ndarray:
        """[record]: whether the run collapsed, is unresolved, or passed a bound that the rule sets on one run."""
        return self.severities > 1

    @cached_property
    def severe_profile(self) -> np.ndarray:
        """[story]: the mean severity in the worst quarter of the runs, as a share of that of the worst story."""
        severities = np.array([self._story_severities(history) for history in self.histories]).clip(1e-9)
        severities /= np.maximum(severities.max(axis=1, keepdims=True), 1.0)  # so that one collapse cannot dominate
        profile = np.sort(severities, axis=0)[-math.ceil(len(severities) / 4) :].mean(axis=0)
        return profile / profile.max()

    @property
    def allowed_unacceptable(self) -> int:
        """How many runs may be unacceptable."""
        return int(self.applied_rule.lost_share * len(self.histories) + 1e-9)

    @property
    def statistic(self) -> str:
        """What the rule takes of a suite of this size: the "mean", the "median" or the "largest"."""
        rule = self.applied_rule
        if len(self.histories) >= rule.min_records_for_means:
            return "mean"
        return "median" if rule.takes_median else "largest"

    def demands(self, name: str) -> np.ndarray:
        """Return each story's demand: the rule's statistic, over the records, of the `History` array of this name."""
        is_unacceptable = self.is_unacceptable
        values = np.where(is_unacceptable[:, None], np.inf, self.by_story(name))
        if self.statistic != "mean" or is_unacceptable.all():
            return np.median(values, axis=0) if self.statistic == "median" else values.max(axis=0)
        means = values[~is_unacceptable].mean(axis=0)
        return np.maximum(means, _MEDIAN_FACTOR * np.median(values, axis=0)) if is_unacceptable.any() else means

    @cached_property
    def criteria(self) -> list[Criterion]:
        """What the response is judged by: drift first, if it is limited, and the count of unacceptable runs last."""
        rule = self.applied_rule

        def worst(name: str, meaning: str, limit: float) -> Criterion:
            if self.statistic == "median":
                return Criterion(f"median peak {meaning}", self.median_of_largest(name), limit, None, name)
            demands = self.demands(name)
            return Criterion(
                f"{self.statistic} {meaning}", float(demands.max()), limit, int(demands.argmax()) + 1, name
            )

        criteria = [worst("peak_drifts", "story drift", self.drift_limit)] if self.limits_drift else []
        if rule.holds_rotations:
            criteria += [worst(f"{kind}_ratios", f"{kind} rotation ratio", 1.0) for kind in ("column", "beam")]
        if np.isfinite(rule.residual_drift_limit):
            criteria.append(worst("residual_drifts", "residual drift", rule.residual_drift_limit))
        return [*criteria, Criterion("unacceptable runs", int(self.is_unacceptable.sum()), self.allowed_unacceptable)]

    def worst_story(self, criterion: Criterion) -> int:
        """Return the story, from 1, that is worst in a criterion. For unacceptable runs, it is where they are worst."""
        if criterion.field and math.isfinite(criterion.demand):
            return int(self.demands(criterion.field).argmax()) + 1
        return int(self.severe_profile.argmax()) + 1

    @property
    def why_not_defined(self) -> str:
        """The clause that explains an infinite median or mean."""
        unresolved = self.count("unresolved")
        fate = "collapsed or are unresolved" if unresolved else "collapsed"
        return f"{self.count('collapsed') + unresolved} of {len(self.histories)} runs {fate}"

    def clause(self, criterion: Criterion) -> str:
        """Say how a drift or a rotation stands against its limit."""
        if math.isinf(criterion.demand):
            return f"the {criterion.name} is {NOT_DEFINED}, since {self.why_not_defined}"
        where = f" in story {criterion.story}" if criterion.story else ""
        demand, limit = criterion.text(criterion.demand), criterion.text(criterion.limit)
        return f"the {criterion.name} is {demand}{where}, {'within' if criterion.passes else 'over'} {limit}"

    @property
    def failures(self) -> list[str]:
        """Why the response fails, in clauses."""
        *limits, unacceptable = self.criteria
        clauses = [
            self.clause(criterion)
            for criterion in limits
            if not criterion.passes and (unacceptable.passes or math.isfinite(criterion.demand))
        ]
        if not unacceptable.passes:
            collapsed, unresolved = self.count("collapsed"), self.count("unresolved")
            others = "are otherwise unacceptable" if collapsed or unresolved else "are unacceptable"
            counts = {"collapsed": collapsed, "are unresolved": unresolved}
            counts[others] = int(unacceptable.demand) - collapsed - unresolved
            runs = len(self.histories)
            fates = ", and ".join(f"{count} of {runs} runs {fate}" for fate, count in counts.items() if count)
            allowed = f"at most {unacceptable.limit}" if unacceptable.limit else "none"
            clauses.append(
                f"{fates}, where the rule allows {allowed} (worst in story {self.worst_story(unacceptable)})"
            )
        return [*clauses, *self.objections]

    @property
    def within_limits(self) -> bool:
        """Whether the response meets every criterion. That alone is not a verdict."""
        return all(criterion.passes for criterion in self.criteria)

    @property
    def passes(self) -> bool | None:
        """The verdict at the level, or None if these runs cannot give one."""
        return self.basis.verdict(self.within_limits and not self.objections)
