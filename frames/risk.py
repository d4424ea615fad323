"""The expected cost of earthquake repairs, from story drifts: Hazus' fragilities, summed over the hazard curve."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

# Hazus' concrete moment frames (C1L), as tabulated in simcenter-dlml 3.2: slight, moderate, extensive and complete.
_HIGH_CODE_DRIFTS = 0.005, 0.01, 0.03, 0.08
_MODERATE_CODE_DRIFTS = 0.005, 0.0087, 0.0233, 0.06
_NONSTRUCTURAL_DRIFTS = 0.004, 0.008, 0.025, 0.05
_STRUCTURAL_DISPERSION, _NONSTRUCTURAL_DISPERSION, _RECORD_DISPERSION = 0.4, 0.5, 0.4
REPAIR_COSTS = {
    "office": ((0.004, 0.019, 0.096, 0.192), (0.007, 0.033, 0.164, 0.329)),
    "apartment": ((0.003, 0.014, 0.069, 0.138), (0.009, 0.043, 0.213, 0.425)),
}
"""By occupancy: the structural and the nonstructural cost of each damage state, over the replacement value."""
RETURN_PERIOD_EDGES = np.geomspace(10, 100_000, 41)
"""The edges, in years, of the bins into which the hazard curve is divided."""
LIMITS = (
    "The annual loss ranks designs, and does not price risk. It counts the repair of the structure and of "
    "drift-sensitive parts, at return periods from 10 years. It leaves out acceleration-sensitive parts, and so "
    "favors stiff frames; and contents, downtime, injuries and collapse. Records can give larger drifts."
)


@dataclass(frozen=True)
class Risk:
    """The values from which the lifetime cost of earthquake repairs is computed."""

    replacement_value: float
    """The value of the part of the building that the frame carries."""
    occupancy: str = "office"
    discount_rate: float = 0.03
    years: float = 50.0
    return_periods: tuple[float, ...] = (72.0, 475.0, 2475.0)
    """The return period of the hazard at each level, in years."""

    @property
    def loss_price(self) -> float:
        """The present value of losing the whole replacement value in each year."""
        rate = self.discount_rate
        return self.replacement_value * (-math.expm1(-rate * self.years) / rate if rate else self.years)


def loss_ratios(drifts: np.ndarray, occupancy: str, detailing: str) -> np.ndarray:
    """Return the mean repair cost over the replacement value at each median drift.

    The result has one more axis than `drifts`, in front: the structural cost, and then the nonstructural.
    """
    structural = _HIGH_CODE_DRIFTS if detailing in ("special", "basic") else _MODERATE_CODE_DRIFTS
    groups = (structural, _STRUCTURAL_DISPERSION), (_NONSTRUCTURAL_DRIFTS, _NONSTRUCTURAL_DISPERSION)
    log_drifts = np.log(drifts)[..., None]
    return np.array(
        [
            ndtr((log_drifts - np.log(medians)) / math.hypot(dispersion, _RECORD_DISPERSION)) @ np.diff((0, *costs))
            for (medians, dispersion), costs in zip(groups, REPAIR_COSTS[occupancy], strict=True)
        ]
    )


def story_annual_losses(
    risk: Risk, scales: tuple[float, ...], detailing: str, drifts: np.ndarray, edges: np.ndarray = RETURN_PERIOD_EDGES
) -> np.ndarray:
    """Return each story's expected annual loss ratio, as [..., story].

    `drifts` is [..., level, story], under the spectrum times each of `scales`. `edges` are the return periods that
    divide the hazard curve into bins. The last bin has no upper edge.
    """
    bin_years = np.append(np.sqrt(edges[:-1] * edges[1:]), edges[-1])
    annual_rates = -np.diff(1 / edges, append=0)
    log_bins, log_levels = np.log(bin_years), np.log(risk.return_periods)
    # Between the levels, log drift is linear in the log of the return period.
    weights = np.column_stack([np.interp(log_bins, log_levels, row) for row in np.eye(len(log_levels))])
    # Outside them, drift is proportional to the scale, which is extrapolated on log axes.
    slopes = np.diff(np.log(scales)) / np.diff(log_levels)
    below = slopes[0] * np.minimum(log_bins - log_levels[0], 0)
    above = slopes[-1] * np.maximum(log_bins - log_levels[-1], 0)
    median_drifts = np.exp(weights @ np.log(np.maximum(drifts, 1e-9)) + (below + above)[:, None])
    return annual_rates @ loss_ratios(median_drifts, risk.occupancy, detailing).sum(axis=0)
