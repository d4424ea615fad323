"""Which designs lie near the limits, where a search ends and a network's errors matter."""

from frames.model.frame import Frame
from frames.nonlinear.pushover.response import Outcome

NEAR_LIMITS = (0.8, 1.2)
"""A design is near the limits if its worst ratio of a drift or a rotation to its limit lies in this range."""


def is_near_limits(outcome: Outcome, frame: Frame) -> bool:
    """Return whether the worst ratio of a design's pushover lies within NEAR_LIMITS."""
    return bool(NEAR_LIMITS[0] <= outcome.ratios(frame).max() <= NEAR_LIMITS[1])
