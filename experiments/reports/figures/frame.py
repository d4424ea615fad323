"""The drawings of a frame's report, as they stand in the page and as they are saved."""

import functools

import numpy as np

from experiments.drawing import steel
from experiments.drawing.canvas import Drawing, sheet
from experiments.drawing.frame_lines import FrameLine
from experiments.reports.document import Picture
from experiments.reports.figures import building, frame_diagrams
from experiments.reports.figures.style import picture
from frames.model.building import Building
from frames.nonlinear.direction import push_directions
from frames.verdict import Verdict

_SKETCH_PX = 92
_STORY_WIDTH_PX = 760
_MAX_PX_PER_MM = 0.05
_MAX_SWAY_PX = 26
_PANELS_ACROSS = 3


def elevation(verdict: Verdict, line: FrameLine) -> Picture:
    """Draw the frame, with each member's group and size."""
    return picture(frame_diagrams.elevation(verdict, line))


def envelopes(verdict: Verdict) -> dict[str, Drawing]:
    """Draw the envelopes of "moment", "shear" and "axial" force."""
    return dict(frame_diagrams.force_envelopes(verdict))


def sketch(verdict: Verdict, group: str) -> Picture:
    """Draw a group's cross-section. All groups have one scale."""
    groups = verdict.code.groups
    largest_mm = max(max(detail.section.h_mm, detail.section.b_mm) for detail in groups.values())
    return picture(steel.section_drawing(groups[group], verdict.frame.shown, _SKETCH_PX / largest_mm))


def story_reinforcement(verdict: Verdict, line: FrameLine, story: int) -> Picture:
    """Draw the bars and hoops of one story, to fit the page's width."""
    px_per_mm = min(_STORY_WIDTH_PX / (1e3 * sum(line.bays_m)), _MAX_PX_PER_MM)
    return picture(steel.story_reinforcement(verdict.code, line, story, px_per_mm))


def panels(verdict: Verdict, name: str) -> list[Picture]:
    """Draw the small pictures of "modes", "hinges", "interaction" or a building's "plans"."""
    return list(map(picture, _panel_drawings(verdict)[name]))


def sheets(verdict: Verdict) -> dict[str, Picture]:
    """Draw the figures that are saved as whole sheets, where the page shows them in pieces."""
    frame, review = verdict.frame, verdict.code
    drawings = {
        name: sheet(name.capitalize(), parts, _PANELS_ACROSS)
        for name, parts in _panel_drawings(verdict).items()
        if parts
    }
    drawings |= {"sections": steel.sections_sheet(frame, review), "reinforcement": steel.reinforcement(frame, review)}
    drawings["bars"] = steel.marks_table(review)
    return {name: picture(drawing) for name, drawing in drawings.items()}


@functools.lru_cache(maxsize=1)  # the page and the sheets share them
def _panel_drawings(verdict: Verdict) -> dict[str, list[Drawing]]:
    frame, modes = verdict.frame, verdict.pushes[0].modes
    if isinstance(frame, Building):
        by_structure = {
            "modes": building.mode_shapes(frame, verdict.code),
            "plans": building.floor_plans(frame, verdict.code),
        }
    else:
        by_structure = {"modes": list(frame_diagrams.mode_shapes(frame, modes)) if modes else []}
    return by_structure | {
        "hinges": _deformed_frames(verdict),
        "interaction": list(frame_diagrams.interaction_diagrams(verdict)),
    }


def _deformed_frames(verdict: Verdict) -> list[Drawing]:
    frame, axes = verdict.frame, {direction.name: direction.axis for direction in push_directions(verdict.frame)}
    states = {
        (axes[push.direction], f"{level}, {push.heading}"): deformation
        for push in verdict.pushes
        for level, deformation in zip(frame.levels, push.deformations, strict=False)
        if deformation
    }
    largest_sway_m = max((np.abs(state.sway_m).max() for state in states.values()), default=1.0)
    px_per_m = _MAX_SWAY_PX / largest_sway_m
    return [frame_diagrams.deformed(frame, *push, state, px_per_m) for push, state in states.items()]
