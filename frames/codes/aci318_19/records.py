"""Time histories by ASCE 7-22 chapter 16, with the hinge limits of ASCE 41."""

import math

from frames.codes.asce7.basis import DRIFT_LIMITS
from frames.hazard import LEVELS
from frames.model.frame import Frame
from frames.nonlinear.history.acceptance import LOST_SHARE, RecordsRule, median_rule

_TALL_M, _RESIDUAL_ABOVE_M = 30.0, 73.0
_NOTICE = (
    "By ASCE 7-22 chapter 16, as far as the model can follow it. The suite is scaled over 0.2 T1 to 2 T1, and each "
    "story's mean drift and mean hinge rotations are held to their limits. A run is unacceptable if it collapses, is "
    "unresolved, takes a hinge past the end of its backbone, or drifts over {drift:.1%}. {allowed} Damping is at most "
    "2.5%. {components}, and force-controlled actions are left to capacity design."
)


def mce_drift_limit(frame: Frame) -> float:
    """Return the limit on the mean drift, by 16.4.1.2: twice the design limit, and less for a tall building."""
    limit = 2 * (frame.code_drift or DRIFT_LIMITS[frame.hazard.risk_category])
    return min(limit, max(0.0471 - 0.000234 * frame.height_m, 0.03)) if frame.height_m > _TALL_M else limit


def records_rule(frame: Frame, level: str) -> RecordsRule:
    """Return the acceptance rule of chapter 16, or the rule of the median for the paper's problem."""
    if frame.basic:
        return median_rule(frame, level)
    allows_unacceptable = frame.hazard.risk_category in ("I", "II") and level != LEVELS[0]
    components = "Both components run together" if frame.topology.is_building else "Each component runs alone"
    allowed = "One run in eleven may be." if allows_unacceptable else "No run may be."
    return RecordsRule(
        drift_limit=min(frame.drift_limits[LEVELS.index(level)], mce_drift_limit(frame)),
        notice=_NOTICE.format(drift=1.5 * mce_drift_limit(frame), allowed=allowed, components=components),
        min_records_for_means=1,
        min_records=11,
        counts_recordings=True,
        holds_rotations=True,
        unacceptable_drift=1.5 * mce_drift_limit(frame),
        lost_share=LOST_SHARE if allows_unacceptable else 0.0,
        residual_drift_limit=0.01 if frame.height_m > _RESIDUAL_ABOVE_M else math.inf,
        period_range=(0.2, 2.0),
        mass_share=0.9,
        max_damping=0.025,
    )
