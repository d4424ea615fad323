"""Where a pushover is not to be trusted: the two conditions of ASCE 41 7.3.2.1."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from frames.hazard import DESIGN_LEVEL, TOP_LEVEL, Hazard
from frames.nonlinear.pushover.target import Capacity, Target

MAX_HIGHER_MODE_RATIO = 1.3
FALLEN_SHARE = 0.6  # of the yield strength, where the falling slope is measured to


@dataclass(frozen=True, eq=False)
class Modes:
    """The lateral modes after gravity, longest first."""

    periods_s: np.ndarray
    shapes: np.ndarray
    """[mode, story, line]: horizontal movement."""
    weights_kn: np.ndarray
    """[story, line]: 0 where there is no joint."""

    @property
    def participation(self) -> np.ndarray:
        return (self.shapes * self.weights_kn).sum(axis=(1, 2)) / (self.shapes**2 * self.weights_kn).sum(axis=(1, 2))

    @property
    def story_shears_kn(self) -> np.ndarray:
        """[mode, story], at Sa = 1 g."""
        forces_kn = self.participation[:, None] * (self.shapes * self.weights_kn).sum(axis=2)
        return np.cumsum(forces_kn[:, ::-1], axis=1)[:, ::-1]

    def count_holding(self, mass_share: float) -> int:
        """Give how many of the first modes hold this share of the mass."""
        return int(np.searchsorted(np.cumsum(self.story_shears_kn[:, 0]), mass_share * self.weights_kn.sum())) + 1


def higher_mode_ratios(modes: Modes, hazard: Hazard) -> np.ndarray:
    """[story]: the shear of the modes that hold 90% of the mass, by SRSS, over that of the first mode."""
    shears_kn, count = modes.story_shears_kn, modes.count_holding(0.9)
    sa_g = [hazard.sa_g(DESIGN_LEVEL, period_s) for period_s in modes.periods_s[:count].clip(*hazard.period_range_s)]
    shears_kn = shears_kn[:count] * np.array(sa_g)[:, None]
    return np.linalg.norm(shears_kn, axis=0) / np.abs(shears_kn[0])


def max_strength_ratio(capacity: Capacity, target: Target, p_delta_kn_m: float, near_field: bool) -> float:
    """mu_max, equations 7-32 and 7-33. It is infinite for a curve that never falls."""
    peak = int(capacity.shear_kn.argmax())
    fallen = np.flatnonzero(capacity.shear_kn[peak:] <= FALLEN_SHARE * target.yield_kn)
    end = peak + int(fallen[0]) if len(fallen) else len(capacity.roof_m) - 1
    start_m = min(target.roof_m, capacity.roof_m[peak])
    lost_kn = np.interp(start_m, capacity.roof_m, capacity.shear_kn) - capacity.shear_kn[end]
    if end == peak or lost_kn <= 0:
        return math.inf
    stiffness_kn_m = target.yield_kn / target.yield_m
    falling = lost_kn / (capacity.roof_m[end] - start_m) / stiffness_kn_m
    p_delta = min(p_delta_kn_m / stiffness_kn_m, falling)
    effective = p_delta + (0.8 if near_field else 0.2) * (falling - p_delta)
    return float(start_m / target.yield_m + effective ** -(1 + 0.15 * math.log(target.effective_period_s)) / 4)


def _p_delta_kn_m(modes: Modes, stories_m: tuple[float, ...]) -> float:
    """The base shear that gravity takes away for each metre at the roof, from overturning in the first mode."""
    forces_kn = (modes.shapes[0] * modes.weights_kn).sum(axis=1)
    return float(forces_kn.sum() ** 2 / (forces_kn @ np.cumsum(stories_m)))


def max_strength_ratios(
    capacity: Capacity, targets: Sequence[Target | None], modes: Modes, hazard: Hazard, stories_m: tuple[float, ...]
) -> list[float]:
    """Give mu_max at each level, or NaN where the target was not reached."""
    near_field = hazard.sa_g(TOP_LEVEL, float(np.clip(1.0, *hazard.period_range_s))) >= 0.6
    p_delta_kn_m = _p_delta_kn_m(modes, stories_m)
    return [max_strength_ratio(capacity, own, p_delta_kn_m, near_field) if own else math.nan for own in targets]


def is_surely_stable(capacity: Capacity, target: Target) -> bool:
    """Tell whether mu is within mu_max however the curve goes on."""
    peak_m = capacity.roof_m[capacity.shear_kn.argmax()]
    return bool(target.strength_ratio <= min(target.roof_m, peak_m) / target.yield_m)


def higher_mode_warnings(modes: Modes, hazard: Hazard) -> list[str]:
    ratios = higher_mode_ratios(modes, hazard)
    warning = (
        f"Higher modes matter: they bring the shear of story {ratios.argmax() + 1} to {ratios.max():.0%} of the "
        "first mode's, above the 130% of ASCE 41 7.3.2.1. A pushover alone is not enough for this frame."
    )
    return [warning] * bool(ratios.max() > MAX_HIGHER_MODE_RATIO)


def trust_warnings(
    capacity: Capacity, targets: list[Target | None], modes: Modes, hazard: Hazard, stories_m: tuple[float, ...]
) -> list[str]:
    """Both conditions as warnings, which is all that they are in the paper's problem."""
    maxima = max_strength_ratios(capacity, targets, modes, hazard, stories_m)
    return higher_mode_warnings(modes, hazard) + [
        f"The strength ratio at {level} is {target.strength_ratio:.2f}, above its maximum of {most:.2f} "
        "(ASCE 41-13 7.3.2.1). The frame may be dynamically unstable, which a pushover cannot show."
        for level, target, most in zip(hazard.levels, targets, maxima, strict=True)
        if target and target.strength_ratio > most
    ]
