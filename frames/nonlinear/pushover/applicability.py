"""The two conditions of ASCE 41 7.3.2.1 for relying on a pushover: on the strength ratio, and on higher modes."""

import math
from collections.abc import Sequence

import numpy as np

from frames.hazard import DESIGN_LEVEL, TOP_LEVEL, Hazard
from frames.nonlinear.modes import Modes
from frames.nonlinear.pushover.target import Capacity, Target

MAX_HIGHER_MODE_RATIO = 1.3
FALLEN_SHARE = 0.6
"""The curve's falling slope is measured down to this share of the yield strength."""


def higher_mode_ratios(modes: Modes, hazard: Hazard) -> np.ndarray:
    """Return each story's shear from the modes that hold 90% of the mass, by SRSS, over that from the first mode."""
    count = modes.count_holding(0.9)
    sa_g = [hazard.sa_g(DESIGN_LEVEL, period_s) for period_s in modes.periods_s[:count].clip(*hazard.period_range_s)]
    shears_kn = modes.story_shears_kn[:count] * np.array(sa_g)[:, None]
    return np.linalg.norm(shears_kn, axis=0) / np.abs(shears_kn[0])


def max_strength_ratio(capacity: Capacity, target: Target, p_delta_kn_m: float, near_field: bool) -> float:
    """Return mu_max, by equations 7-32 and 7-33. It is infinite for a curve that never falls.

    `p_delta_kn_m` is the part of the falling slope that is due to P-Delta.
    """
    peak = int(capacity.shear_kn.argmax())
    fallen = np.flatnonzero(capacity.shear_kn[peak:] <= FALLEN_SHARE * target.yield_kn)
    end = peak + int(fallen[0]) if len(fallen) else len(capacity.roof_m) - 1
    start_m = min(target.roof_m, capacity.roof_m[peak])
    lost_kn = np.interp(start_m, capacity.roof_m, capacity.shear_kn) - capacity.shear_kn[end]
    if end == peak or lost_kn <= 0:
        return math.inf
    stiffness_kn_m = target.yield_kn / target.yield_m
    alpha_2 = lost_kn / (capacity.roof_m[end] - start_m) / stiffness_kn_m
    alpha_p_delta = min(p_delta_kn_m / stiffness_kn_m, alpha_2)
    alpha_e = alpha_p_delta + (0.8 if near_field else 0.2) * (alpha_2 - alpha_p_delta)
    exponent = 1 + 0.15 * math.log(target.effective_period_s)
    return float(start_m / target.yield_m + alpha_e**-exponent / 4)


def _p_delta_kn_m(modes: Modes, stories_m: tuple[float, ...]) -> float:
    """Return the base shear that P-Delta takes away for each metre at the roof, from overturning in the first mode."""
    forces_kn = modes.floor_forces_kn[0]
    return float(forces_kn.sum() ** 2 / (forces_kn @ np.cumsum(stories_m)))


def max_strength_ratios(
    capacity: Capacity, targets: Sequence[Target | None], modes: Modes, hazard: Hazard, stories_m: tuple[float, ...]
) -> list[float]:
    """Return mu_max at each level, or NaN where the target was not reached. The first mode must be 1 at the roof."""
    near_field = hazard.sa_g(TOP_LEVEL, float(np.clip(1.0, *hazard.period_range_s))) >= 0.6
    p_delta_kn_m = _p_delta_kn_m(modes, stories_m)
    return [
        max_strength_ratio(capacity, target, p_delta_kn_m, near_field) if target else math.nan for target in targets
    ]


def is_surely_stable(capacity: Capacity, target: Target) -> bool:
    """Return whether mu is within mu_max, whatever the rest of the curve may be."""
    peak_m = capacity.roof_m[capacity.shear_kn.argmax()]
    return bool(target.strength_ratio <= min(target.roof_m, peak_m) / target.yield_m)


def higher_mode_warnings(modes: Modes, hazard: Hazard) -> list[str]:
    """Return a warning if higher modes are significant in any story, and otherwise none."""
    ratios = higher_mode_ratios(modes, hazard)
    warning = (
        f"Higher modes matter: they bring the shear of story {ratios.argmax() + 1} to {ratios.max():.0%} of the "
        "first mode's, above the 130% of ASCE 41 7.3.2.1. A pushover alone is not enough for this frame."
    )
    return [warning] if ratios.max() > MAX_HIGHER_MODE_RATIO else []


def applicability_warnings(
    capacity: Capacity, targets: list[Target | None], modes: Modes, hazard: Hazard, stories_m: tuple[float, ...]
) -> list[str]:
    """Return a warning for each condition that is not met. Under basic detailing, neither fails a design."""
    maxima = max_strength_ratios(capacity, targets, modes, hazard, stories_m)
    return higher_mode_warnings(modes, hazard) + [
        f"The strength ratio at {level} is {target.strength_ratio:.2f}, above its maximum of {maximum:.2f} "
        "(ASCE 41-13 7.3.2.1). The frame may be dynamically unstable, which a pushover cannot show."
        for level, target, maximum in zip(hazard.levels, targets, maxima, strict=True)
        if target and target.strength_ratio > maximum
    ]
