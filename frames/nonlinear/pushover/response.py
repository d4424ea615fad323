"""What a pushover found. Arrays run over the levels, then stories from the base, then left to right."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from frames.codes.registry import wording
from frames.hazard import LEVELS
from frames.model.frame import Frame
from frames.model.plane_layout import mirror_order
from frames.model.structural_model import StructuralModel
from frames.nonlinear.pushover.applicability import Modes
from frames.nonlinear.pushover.target import Target

STATUSES = {
    "ok": "The pushover reached its last target.",
    "gravity": "The frame does not stand under its gravity load.",
    "collapsed": "The frame lost its lateral strength before its last target.",
    "stalled": "The solver stalled before the last target.",
    "crashed": "OpenSees crashed, twice.",
    "timeout": "OpenSees ran out of time, twice.",
    "nan": "OpenSees gave NaN, twice.",
}
SOLVER_FAILURES = ("stalled", "crashed", "timeout", "nan")
DRIFT_CHECKS = slice(len(LEVELS))
"""Their places among the performance checks."""


def performance_checks(frame: Frame) -> tuple[str, ...]:
    """Name the checks of a pushover at each level."""
    return tuple(
        f"{level}_{check}" for check in ("drift", "column_rotation", "beam_rotation") for level in frame.levels
    )


def strength_checks(frame: Frame) -> tuple[str, ...]:
    """Name the check of strength that follows them. The paper's problem has none."""
    return () if frame.basic else (wording(frame).strength_check,)


@dataclass(frozen=True, eq=False)
class Outcome:
    """The part of a pushover that is stored and learned from. Levels that it did not reach hold NaN."""

    status: str
    period_s: float
    peak_shear_kn: float
    """The largest base shear up to the last target. For the frame's strength, see `peak_shear`."""
    targets_m: np.ndarray
    drifts: np.ndarray
    column_rotations: np.ndarray
    """[level, story]: the largest rotation over its limit."""
    beam_rotations: np.ndarray
    softening: np.ndarray
    """[story]: the largest plastic rotation at the last target over `a`, where a hinge starts to lose strength."""
    strength_ratio: float = 0.0
    """The standard's one check of strength: mu over mu_max, or shear. The paper's problem has none, and it is 0."""

    @classmethod
    def failed(cls, status: str, stories: int) -> "Outcome":
        by_story = np.full((len(LEVELS), stories), np.nan)
        return cls(status, np.nan, np.nan, by_story[:, 0], by_story, by_story, by_story, by_story[0], np.nan)

    def ratios(self, frame: Frame) -> np.ndarray:
        """[check, story], in the order of `performance_checks`."""
        drift_ratios = self.drifts / np.array(frame.drift_limits)[:, None]
        return np.concatenate([drift_ratios, self.column_rotations, self.beam_rotations])

    def all_ratios(self, frame: Frame) -> np.ndarray:
        """`ratios`, and where it is checked, a last row that repeats the strength ratio for every story."""
        ratios = self.ratios(frame)
        return ratios if frame.basic else np.vstack([ratios, np.full(ratios.shape[1], self.strength_ratio)])

    def passes(self, frame: Frame) -> bool:
        return self.status == "ok" and bool((self.all_ratios(frame) <= 1).all())


class Deformation(NamedTuple):
    """The frame at one target, in the order of its topology."""

    sway_m: np.ndarray
    """[joint]"""
    drifts: np.ndarray
    """[column]"""
    rotations: np.ndarray
    """[member, end]: those that have limits, without their sign."""
    limits: np.ndarray
    shears_kn: np.ndarray | None = None
    """[member, demand or strength], where they are checked."""

    def mirrored(self, topology: StructuralModel) -> "Deformation":
        columns = mirror_order(topology, "column")
        beams = len(topology.columns) + np.array(mirror_order(topology, "beam"))
        rotations, limits = (np.vstack([own[columns], own[beams, ::-1]]) for own in (self.rotations, self.limits))
        shears_kn = None if self.shears_kn is None else self.shears_kn[[*columns, *beams]]
        return Deformation(-self.sway_m[columns], self.drifts[columns], rotations, limits, shears_kn)


@dataclass(frozen=True, eq=False)
class Push:
    """One push of a pushover, in full. Members are in the frame's own order, whichever way it was pushed."""

    direction: str
    """right or left."""
    outcome: Outcome
    roof_m: np.ndarray
    shear_kn: np.ndarray
    c0: float
    targets: tuple[Target | None, ...]
    column_rotations: np.ndarray
    """[level, story, line]: ratios, and NaN where there is no column."""
    beam_rotations: np.ndarray
    warnings: tuple[str, ...] = ()
    deformations: tuple[Deformation | None, ...] = ()
    """At each target. This and what follows are kept only of a push that is reported."""
    modes: Modes | None = None
    max_strength_ratios: tuple[float, ...] = ()
    pattern: str = ""
    """The name of the force pattern, where the standard has more than one."""
    passed_peak: bool = False
    """Whether the curve goes on past its peak. If not, it was still rising where the push ended."""
    newton_until_m: float | None = None
    """The roof displacement from which the solver went on without Newton's method, if it had to."""

    @property
    def name(self) -> str:
        return "-".join(filter(None, (self.direction, self.pattern)))

    @property
    def heading(self) -> str:
        return f"to the {self.direction}" + f", {self.pattern}" * bool(self.pattern)


class PeakShear(NamedTuple):
    """A frame's lateral strength."""

    shear_kn: float
    is_reached: bool
    """False if the curve was still rising where the push ended, so that the strength is higher."""


def peak_shear(pushes: Sequence[Push]) -> PeakShear:
    """Return the lowest peak of the reported curves. It is NaN if a push gave no curve."""
    if any(len(push.shear_kn) < 2 for push in pushes):
        return PeakShear(np.nan, False)
    return min(PeakShear(float(push.shear_kn.max()), push.passed_peak) for push in pushes)


def worst_of(outcomes: list[Outcome]) -> Outcome:
    """Each worse ratio of the pushes."""
    arrays = ("targets_m", "drifts", "column_rotations", "beam_rotations", "softening")
    return Outcome(
        status=next((outcome.status for outcome in outcomes if outcome.status != "ok"), "ok"),
        period_s=float(np.max([outcome.period_s for outcome in outcomes])),
        peak_shear_kn=float(np.min([outcome.peak_shear_kn for outcome in outcomes])),
        strength_ratio=float(np.max([outcome.strength_ratio for outcome in outcomes])),
        **{name: np.max([getattr(outcome, name) for outcome in outcomes], axis=0) for name in arrays},
    )
