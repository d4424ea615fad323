"""The results of a pushover. Levels are the hazard levels, and stories are counted from the base."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from frames.codes.registry import wording
from frames.hazard import LEVELS
from frames.model.frame import Frame
from frames.nonlinear.modes import Modes
from frames.nonlinear.pushover.target import Target
from frames.nonlinear.solver import OPENSEES

STATUSES = {
    "ok": "The pushover reached its last target.",
    "gravity": "The frame does not stand under its gravity load.",
    "collapsed": "The frame lost its lateral strength before its last target.",
    "stalled": "The solver did not converge before the last target.",
    "crashed": "The solver crashed, twice.",
    "timeout": "The solver ran out of time, twice.",
    "nan": "The solver gave NaN, twice.",
}
SOLVER_FAILURES = ("stalled", "crashed", "timeout", "nan")
DRIFT_CHECKS = slice(len(LEVELS))
"""The positions of the drift checks in `performance_checks`."""


def performance_checks(frame: Frame) -> tuple[str, ...]:
    """Return the names of the pushover's checks of drift and rotation, each at every level."""
    return tuple(
        f"{level}_{check}" for check in ("drift", "column_rotation", "beam_rotation") for level in frame.levels
    )


def strength_checks(frame: Frame) -> tuple[str, ...]:
    """Return the name of the pushover's check of strength. Under basic detailing there is none."""
    return () if frame.basic else (wording(frame).strength_check,)


@dataclass(frozen=True, eq=False)
class Outcome:
    """The part of a pushover that is stored and learned from. Levels that it did not reach hold NaN."""

    status: str
    """It is "ok" if the pushover reached its last target. `STATUSES` explains the others."""
    period_s: float
    """The first period of the nonlinear model, under gravity."""
    peak_shear_kn: float
    """The largest base shear up to the last target. For the frame's strength, see `peak_shear`."""
    targets_m: np.ndarray
    """[level]: the target displacement of the roof."""
    drifts: np.ndarray
    """[level, story]: the drift ratio at the target."""
    column_rotations: np.ndarray
    """[level, story]: the largest rotation of a column's hinge, over its limit."""
    beam_rotations: np.ndarray
    """[level, story]: the largest rotation of a beam's hinge, over its limit."""
    softening: np.ndarray
    """[story]: the largest plastic rotation at the last target over `a`, where a hinge starts to lose strength."""
    strength_ratio: float = 0.0
    """The standard's check of strength: mu over mu_max, or shear over its strength. It is 0 under basic detailing."""
    solver: str = OPENSEES
    """The solver that made it: "opensees" or "compiled". Only OpenSees verifies a design."""

    @classmethod
    def failed(cls, status: str, stories: int) -> "Outcome":
        """Return the outcome of a pushover that gave no results, with NaN for every figure."""
        by_story = np.full((len(LEVELS), stories), np.nan)
        return cls(status, np.nan, np.nan, by_story[:, 0], by_story, by_story, by_story, by_story[0], np.nan)

    def ratios(self, frame: Frame) -> np.ndarray:
        """Return each demand over its limit by [check, story], in the order of `performance_checks`."""
        drift_ratios = self.drifts / np.array(frame.drift_limits)[:, None]
        return np.concatenate([drift_ratios, self.column_rotations, self.beam_rotations])

    def all_ratios(self, frame: Frame) -> np.ndarray:
        """Return `ratios` and, if strength is checked, a last row with the strength ratio in every story."""
        ratios = self.ratios(frame)
        return ratios if frame.basic else np.vstack([ratios, np.full(ratios.shape[1], self.strength_ratio)])

    def passes(self, frame: Frame) -> bool:
        """Return whether the pushover reached its last target with every ratio at most 1."""
        return self.status == "ok" and bool((self.all_ratios(frame) <= 1).all())


class Deformation(NamedTuple):
    """Every member's demands and limits at one target, in the order of the structural model."""

    sway_m: np.ndarray
    """[joint]: the displacement to the right."""
    drifts: np.ndarray
    """[column]: the drift ratio, without its sign."""
    rotations: np.ndarray
    """[member, end]: the plastic or chord rotation, whichever the standard limits, without its sign."""
    limits: np.ndarray
    """[member, end]: the limit on that rotation."""
    shears_kn: np.ndarray | None = None
    """[member, demand or strength], where they are checked."""


@dataclass(frozen=True, eq=False)
class Push:
    """One push of a pushover: one direction, and one pattern of forces."""

    direction: str
    """The name of its direction: "right" or "left"; or for a building "east", along x, "north", "west" or "south"."""
    outcome: Outcome
    """The worst results of each story."""
    roof_m: np.ndarray
    """The roof's displacement at each point of the curve, positive in the direction of the push."""
    shear_kn: np.ndarray
    """The base shear at each point of the curve."""
    c0: float
    """The roof's displacement over that of the equivalent oscillator."""
    targets: tuple[Target | None, ...]
    """The target of each level, or None where the curve ends before it."""
    warnings: tuple[str, ...] = ()
    """The reasons why a pushover alone may not be enough. Only a reported push has these, `deformations` or `modes`."""
    deformations: tuple[Deformation | None, ...] = ()
    """Every member's results at each target."""
    modes: Modes | None = None
    """The first few modes under gravity."""
    max_strength_ratios: tuple[float, ...] = ()
    """mu_max at each level, if it is checked."""
    pattern: str = ""
    """The name of the force pattern, where the standard has more than one."""
    passed_peak: bool = False
    """Whether the curve goes on past its peak. If not, it was still rising where the push ended."""
    newton_until_m: float | None = None
    """The roof displacement from which the solver went on without Newton's method, if it had to."""

    @property
    def name(self) -> str:
        """Its name in files, such as "right" or "left-uniform"."""
        return "-".join(filter(None, (self.direction, self.pattern)))

    @property
    def heading(self) -> str:
        """Its name in sentences, such as "to the right" or "to the left, uniform"."""
        return f"to the {self.direction}, {self.pattern}" if self.pattern else f"to the {self.direction}"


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
    """Combine the outcomes of several pushes, taking the worst of each figure."""
    if len(outcomes) == 1:
        return outcomes[0]
    arrays = ("targets_m", "drifts", "column_rotations", "beam_rotations", "softening")
    return Outcome(
        status=next((outcome.status for outcome in outcomes if outcome.status != "ok"), "ok"),
        period_s=float(np.max([outcome.period_s for outcome in outcomes])),
        peak_shear_kn=float(np.min([outcome.peak_shear_kn for outcome in outcomes])),
        strength_ratio=float(np.max([outcome.strength_ratio for outcome in outcomes])),
        solver=outcomes[0].solver,
        **{name: np.max([getattr(outcome, name) for outcome in outcomes], axis=0) for name in arrays},
    )
