"""What time histories found: under one record, and under a suite."""

from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple, Protocol, Self

import numpy as np

from frames.model.frame import NO_DRIFT_LIMIT
from frames.nonlinear.history.acceptance import RecordsRule
from frames.nonlinear.history.verdict_basis import VerdictBasis
from frames.records.record import Suite

COLLAPSE_DRIFT = 0.10
_MEDIAN_FACTOR = 1.2  # where a run is unacceptable, ASCE 7-22 16.4


def _nothing() -> np.ndarray:
    return np.empty(0)


@dataclass(frozen=True, eq=False)
class History:
    """Arrays run over the stories. Peaks of a run that ended early are those up to its end."""

    status: str
    """ok; collapsed, at a story drift of 10%; or unresolved, where the analysis failed before either was known."""
    peak_drifts: np.ndarray
    ended_s: float = 0.0
    cause: str = ""
    """Why it is unresolved: a solver failure, or gravity. Or what collapsed it, if that was not drift."""
    residual_drifts: np.ndarray = field(default_factory=_nothing)
    """These and the rotations are empty unless they were asked for."""
    column_rotations_rad: np.ndarray = field(default_factory=_nothing)
    beam_rotations_rad: np.ndarray = field(default_factory=_nothing)
    column_ratios: np.ndarray = field(default_factory=_nothing)
    """The largest plastic rotation over its limit."""
    beam_ratios: np.ndarray = field(default_factory=_nothing)
    backbone_ratio: float = 0.0
    """The largest plastic rotation over `b`, where its backbone ends."""

    @classmethod
    def from_content(cls, content: dict[str, Any]) -> Self:
        arrays: dict[str, Any] = {
            name: np.array(value, float) for name, value in content.items() if isinstance(value, list)
        }
        return cls(**(content | arrays))

    def content(self) -> dict[str, Any]:
        return {item.name: getattr(self, item.name) for item in fields(self)}


class Criterion(NamedTuple):
    """One thing that a suite's response is judged by."""

    name: str
    demand: float
    limit: float
    story: int | None = None
    """Stories count from 1, at the base."""

    @property
    def passes(self) -> bool:
        return self.demand <= self.limit


class HistoryStore(Protocol):
    """Where finished time histories are kept, so that a resumed run does not repeat them."""

    def find(self, key: str) -> History | None: ...

    def add(self, key: str, history: History) -> None: ...


@dataclass(frozen=True, eq=False)
class SuiteResponse:
    """One design under every record of a suite."""

    suite: Suite
    level: str
    """Whose limits apply."""
    drift_limit: float
    period_s: float
    scales: tuple[float, ...]
    histories: tuple[History, ...]
    rule: RecordsRule | None = None
    """By default, the median rule."""
    objections: tuple[str, ...] = ()
    """Why the given scales do not meet the rule. The response then fails."""
    basis: VerdictBasis = field(default_factory=VerdictBasis)

    @property
    def applied_rule(self) -> RecordsRule:
        return (self.rule or RecordsRule(0.0))._replace(drift_limit=self.drift_limit)

    @property
    def limits_drift(self) -> bool:
        return self.drift_limit != NO_DRIFT_LIMIT

    def count(self, status: str) -> int:
        return sum(history.status == status for history in self.histories)

    def _by_story(self, name: str) -> np.ndarray:
        """[record, story]: infinite for a run that did not survive."""
        lost = np.full(len(self.histories[0].peak_drifts), np.inf)
        return np.array([getattr(history, name) if history.status == "ok" else lost for history in self.histories])

    def medians(self, name: str) -> np.ndarray:
        """[story], of one of the arrays of a History."""
        return np.median(self._by_story(name), axis=0)

    def median_of_largest(self, name: str) -> float:
        return float(np.median(self._by_story(name).max(axis=1)))

    @property
    def median_peak_drift(self) -> float:
        return self.median_of_largest("peak_drifts")

    @property
    def peak_drifts(self) -> np.ndarray:
        """[record, story]"""
        return self._by_story("peak_drifts")

    def _resolved_drifts(self) -> np.ndarray:
        """For means: a collapse counts with the drifts at which it was stopped."""
        resolved = [history.peak_drifts for history in self.histories if history.status != "unresolved"]
        return np.array(resolved or [np.full(len(self.histories[0].peak_drifts), np.nan)])

    @property
    def mean_drifts(self) -> np.ndarray:
        return self._resolved_drifts().mean(axis=0)

    @property
    def mean_peak_drift(self) -> float:
        return float(self._resolved_drifts().max(axis=1).mean())

    @property
    def is_unacceptable(self) -> np.ndarray:
        """[record]"""
        rule = self.applied_rule
        return np.array(
            [
                own.status != "ok"
                or own.peak_drifts.max() > rule.unacceptable_drift
                or (rule.holds_rotations and rule.holds_backbone and own.backbone_ratio > 1)
                for own in self.histories
            ]
        )

    @property
    def allowed_unacceptable(self) -> int:
        return int(self.applied_rule.lost_share * len(self.histories) + 1e-9)

    @property
    def statistic(self) -> str:
        rule = self.applied_rule
        if len(self.histories) >= rule.min_records_for_means:
            return "mean"
        return "median" if rule.takes_median else "largest"

    def demands(self, name: str) -> np.ndarray:
        """[story]: one of the arrays of a History, as the rule sums it up over the records."""
        is_lost = self.is_unacceptable
        values = np.where(is_lost[:, None], np.inf, self._by_story(name))
        if self.statistic != "mean" or is_lost.all():
            return np.median(values, axis=0) if self.statistic == "median" else values.max(axis=0)
        means = values[~is_lost].mean(axis=0)
        return np.maximum(means, _MEDIAN_FACTOR * np.median(values, axis=0)) if is_lost.any() else means

    @property
    def criteria(self) -> list[Criterion]:
        """Any drift first, and last the count of unacceptable runs."""
        rule = self.applied_rule

        def worst(name: str, meaning: str, limit: float) -> Criterion:
            if self.statistic == "median":
                return Criterion(f"median peak {meaning}", self.median_of_largest(name), limit)
            demands = self.demands(name)
            return Criterion(f"{self.statistic} {meaning}", float(demands.max()), limit, int(demands.argmax()) + 1)

        criteria = [worst("peak_drifts", "story drift", self.drift_limit)] * self.limits_drift
        if rule.holds_rotations:
            criteria += [worst(f"{kind}_ratios", f"{kind} rotation ratio", 1.0) for kind in ("column", "beam")]
        if np.isfinite(rule.residual_drift_limit):
            criteria.append(worst("residual_drifts", "residual drift", rule.residual_drift_limit))
        return [*criteria, Criterion("unacceptable runs", int(self.is_unacceptable.sum()), self.allowed_unacceptable)]

    @property
    def within_limits(self) -> bool:
        """Whether the response meets every criterion. That alone is not a verdict."""
        return all(criterion.passes for criterion in self.criteria)

    @property
    def passes(self) -> bool | None:
        """The verdict at the level, or None if these runs cannot give one."""
        return self.basis.verdict(self.within_limits and not self.objections)
