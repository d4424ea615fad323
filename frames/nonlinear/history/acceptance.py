"""How a suite of records is scaled and judged. Each design code has its rule."""

import math
from typing import NamedTuple

import numpy as np

from frames.hazard import DESIGN_LEVEL, Hazard
from frames.model.frame import Frame
from frames.records.record import Suite

LOST_SHARE = 1 / 11
"""The share of a suite's runs that may be unacceptable, unless a rule says otherwise."""
MARGINS = 1.05, 1.45
"""The least and the largest factor on simulated motions."""
WORST_RUN_MARGIN = 1.15
"""A further factor at the highest level, if no run may be unacceptable. Another suite's worst run is often worse."""
_DECAY_FROM_S, _DECAY_POWER = 1.6, 1.5  # beyond this period, the mean Sa of recorded motions falls by this power of it


class RecordsRule(NamedTuple):
    """How records are scaled and judged at one hazard level. With its defaults, only the median drift is judged."""

    drift_limit: float
    notice: str = (
        "Each record is scaled to the level's spectrum at T1. The medians of the records' largest story drifts and "
        "hinge rotations are held to their limits. Collapsed and unresolved runs count as over them, and more than one "
        "in eleven fails. This is an assumption of rcopt, not the procedure of ASCE 41, which scales over a range of "
        "periods and takes the mean."
    )
    """The rule in words, for reports."""
    min_records_for_means: float = math.inf
    """With at least this many records, each story's mean is judged."""
    min_records: int = 1
    counts_recordings: bool = False
    """Whether the components of one recording count as one towards `min_records`."""
    takes_median: bool = True
    """Whether a suite too small for means is judged by its median, and not by its largest response."""
    holds_rotations: bool = False
    """Whether hinge rotations are checked against their limits."""
    holds_backbone: bool = True
    """Whether, if rotations are checked, a run that takes a hinge past the end of its backbone is unacceptable."""
    unacceptable_drift: float = math.inf
    """A run whose peak story drift exceeds this is unacceptable."""
    lost_share: float = LOST_SHARE
    """The largest share of the runs that may be unacceptable."""
    residual_drift_limit: float = math.inf
    period_range: tuple[float, float] | None = None
    """The range over which the suite is scaled, in multiples of T1. With None, each record is scaled at T1."""
    mass_share: float = 0.0
    """The range also covers the modes that hold this share of the mass."""
    spectrum_floor: float = 0.9
    """The least share of the target that the mean spectrum may be, within the range."""
    average_floor: float = 1.0
    """The least share of the target that the mean spectrum may be, on average over the range."""
    holds_ground_acceleration: bool = False
    """Whether the mean peak ground acceleration must reach the target spectrum at a period of 0."""
    max_damping: float = math.inf


def median_rule(frame: Frame, level: str) -> RecordsRule:
    """Return rcopt's own rule, for basic detailing. Like ASCE 7-10, it asks for three records at least."""
    drift_limit = frame.drift_limits[frame.levels.index(level)]
    return RecordsRule(drift_limit, min_records=3, holds_rotations=True, holds_backbone=False)


def simulated_margin(hazard: Hazard, period_s: float) -> float:
    """Return the factor on simulated motions, beyond the rule's scales, for a frame with this first period.

    At long periods, the mean spectrum of recorded motions falls faster than most design spectra. A recorded suite that
    meets the target up to 2 T1 therefore exceeds it at shorter periods. The margin gives simulated motions that excess.
    """
    periods_s = np.geomspace(_DECAY_FROM_S, max(2 * period_s, _DECAY_FROM_S))
    over_records = hazard.extended_sa_g(DESIGN_LEVEL, periods_s) * periods_s**_DECAY_POWER
    return min(MARGINS[0] * float(over_records.max() / over_records[0]), MARGINS[1])


def why_too_few(suite: Suite, needed: int, counts_recordings: bool = False) -> tuple[str, ...]:
    """Return the reason why the suite is too small, as a clause of a sentence, or nothing if it is large enough."""
    count = suite.recordings if counts_recordings else suite.different_motions
    if count >= needed:
        return ()
    if count == len(suite):
        return (f"the rule asks for {needed} records at least, and the suite has {count}",)
    if count == suite.different_motions:
        return (f"the rule asks for {needed} different records at least, and the suite has {count} without its copies",)
    return (f"the rule asks for {needed} recordings at least, and the {len(suite)} records are components of {count}",)
