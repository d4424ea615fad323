"""Irregularity in elevation: the thresholds of ASCE 7 Table 12.3-2, and the kinds that do not depend on the design.

Standard 2800 has the same thresholds. EN 1998-1 gives no figures, so they serve for it too.
"""

import itertools

from frames.model.frame import Frame

SOFT, EXTREME_SOFT = (0.7, 0.8), (0.6, 0.7)
"""A story is soft below these shares of the stiffness of the story above, and of the mean of the three above."""
WEAK, EXTREME_WEAK = 0.8, 0.65
"""A story is weak below this share of the strength of the story above."""
MAX_DRIFT_STEP = 1.3
"""No story counts as soft if no drift ratio is more than this many times that of the story above."""
_MAX_WEIGHT_STEP, _MAX_WIDTH_STEP = 1.5, 1.3


def mass_irregularity(frame: Frame) -> str | None:
    """Name two adjacent floors whose weights differ too much, or return None. A light roof does not count."""
    for floor, (below_kn, above_kn) in enumerate(itertools.pairwise(frame.floor_weights_kn), 1):
        is_roof = floor == len(frame.stories_m) - 1
        if above_kn > _MAX_WEIGHT_STEP * below_kn or (below_kn > _MAX_WEIGHT_STEP * above_kn and not is_roof):
            return f"floors {floor} and {floor + 1} differ in weight by over {_MAX_WEIGHT_STEP - 1:.0%}"
    return None


def width_irregularity(frame: Frame) -> str | None:
    """Name two adjacent stories whose widths differ too much, or return None."""
    beams = frame.topology.beams
    widths_m = [sum(beams[number].length_m for number in floor) for floor in frame.topology.by_story("beam")]
    for story, (below_m, above_m) in enumerate(itertools.pairwise(widths_m), 1):
        if below_m > _MAX_WIDTH_STEP * above_m:
            return f"stories {story} and {story + 1} differ in width by over {_MAX_WIDTH_STEP - 1:.0%}"
    return None
