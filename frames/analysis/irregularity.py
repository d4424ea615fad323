"""The lateral stiffness and strength of each story of a design, from which soft and weak stories are found."""

import numpy as np

from frames.analysis.model import NONE, CodeModel, fields
from frames.irregularity import SOFT, WEAK
from sections.compiled import inlined

STORY = fields("stiffness_kn_m drift_ratio column_strength_kn frame_strength_kn")
"""The fields that a code's stories need, beside those of `modes.STORY`."""
COLUMN = fields("gravity_strength_knm from_beams_knm")
"""A column's bending strength under gravity, which the code fills in, and the moment that the beams deliver to it."""
_MIN_STRENGTH_KN = 1.0  # keeps ratios finite where gravity crushes a story's columns


@inlined
def set_story_stiffnesses(stories: np.ndarray) -> None:
    """Fill in each story's stiffness (shear over drift) and drift ratio, under the present lateral forces."""
    for floor in stories:
        drift_m = max(floor.drift_m, 1e-12)
        floor.stiffness_kn_m, floor.drift_ratio = floor.shear_kn / drift_m, drift_m / floor.height_m


@inlined
def least_stiffness_kn_m(stories: np.ndarray, story: int, shares: tuple[float, float]) -> float:
    """Return the stiffness below which a story is soft.

    `shares` are of the story above, and of the mean of the three stories above, if there are three.
    """
    least_kn_m = shares[0] * stories[story + 1].stiffness_kn_m
    if story + 3 < len(stories):
        total_kn_m = 0.0
        for above in range(story + 1, story + 4):
            total_kn_m += stories[above].stiffness_kn_m
        least_kn_m = max(least_kn_m, shares[1] * total_kn_m / 3)
    return least_kn_m


@inlined
def has_soft_story(stories: np.ndarray) -> bool:
    """Return whether any story is soft, by ASCE 7 Table 12.3-2."""
    found = False
    for story in range(len(stories) - 1):
        found = found or stories[story].stiffness_kn_m < least_stiffness_kn_m(stories, story, SOFT)
    return found


@inlined
def largest_drift_step(stories: np.ndarray) -> float:
    """Return the largest drift ratio of a story over that of the story above. The top two are not compared."""
    largest = 0.0
    for story in range(len(stories) - 2):
        largest = max(largest, stories[story].drift_ratio / stories[story + 1].drift_ratio)
    return largest


@inlined
def set_story_strengths(model: CodeModel) -> None:
    """Set each story's lateral strength in two ways.

    `column_strength_kn` is the shear with every column yielding at both ends. `frame_strength_kn` limits each end's
    moment to what the beams can deliver, which the columns above and below a joint share equally.
    """
    for floor in model.stories:
        floor.column_strength_kn = floor.frame_strength_kn = _MIN_STRENGTH_KN
    for column in model.columns:
        if not column.is_seismic:
            continue
        beams_knm = 0.0
        for number in (column.left, column.right):
            if number != NONE:
                section = model.beam_sections[model.beams[number].section]
                beams_knm += (section.sagging_knm + section.hogging_knm) / 2
        column.from_beams_knm = beams_knm if column.above == NONE else beams_knm / 2
        top_knm = column.gravity_strength_knm
        foot_knm = 0.0 if column.start == NONE and model.basis.pinned else top_knm
        at_foot_knm = np.inf if column.start == NONE else model.columns[column.start].from_beams_knm
        floor = model.stories[column.floor]
        floor.column_strength_kn += (top_knm + foot_knm) / column.clear_m
        floor.frame_strength_kn += (min(top_knm, column.from_beams_knm) + min(foot_knm, at_foot_knm)) / column.clear_m


@inlined
def story_strengths_kn(stories: np.ndarray, story: int) -> tuple[float, float]:
    """Return the strengths of a story and of the story above, by the measure that is more favorable to it.

    Either measure alone finds weak stories in sound frames: the column strength in any tall ground story, and the
    frame strength under any roof, whose beams load one column and not two.
    """
    below, above = stories[story], stories[story + 1]
    if below.column_strength_kn * above.frame_strength_kn > below.frame_strength_kn * above.column_strength_kn:
        return below.column_strength_kn, above.column_strength_kn
    return below.frame_strength_kn, above.frame_strength_kn


@inlined
def has_weak_story(stories: np.ndarray) -> bool:
    """Return whether any story is weak, by ASCE 7 Table 12.3-2."""
    found = False
    for story in range(len(stories) - 1):
        strength_kn, above_kn = story_strengths_kn(stories, story)
        found = found or strength_kn < WEAK * above_kn
    return found
