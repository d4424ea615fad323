"""Which designs lie near the limits, where a search ends and a network's errors matter."""

from frames.model.frame import Frame
from frames.nonlinear.pushover.response import Outcome

NEAR_LIMITS = (0.8, 1.2)
"""The range of a design's worst drift or rotation ratio."""


def is_near_limits(outcome: Outcome, frame: Frame) -> bool:
    return bool(NEAR_LIMITS[0] <= outcome.ratios(frame).max() <= NEAR_LIMITS[1])
