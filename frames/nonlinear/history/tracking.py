"""What is noted after every step of a time history: peak drifts, when to read the hinges, and when the run is over.

Both solvers call `track`. It is compiled, because the compiled solver takes a step in a few microseconds.
"""

from typing import NamedTuple

import numpy as np

from frames.model.structural_model import StructuralModel
from sections.compiled import kernel

RUNNING, FINISHED, COLLAPSED, STALLED = range(4)
_CALM_SHARE = 0.98  # of the peak drift
_READ_ABOVE = 0.5  # of a story's peak drift so far; smaller swings do not raise the peak rotations

RUN = np.dtype(
    [
        ("steps", int),  # the most that it takes
        ("residual_steps", int),  # the last of those, over which drifts are averaged
        ("calm_after", float),  # from this step on, it ends once its drifts have not neared their peak for `calm_steps`
        ("calm_steps", float),
        ("collapse_drift", float),
        ("reads_hinges", bool),
        ("status", int),
        ("step", int),  # the steps taken so far; -1 until the state under gravity has been tracked
        ("last_near_peak", int),
        ("peak_drift", float),
    ],
    align=True,
)
_COLUMN = np.dtype([("peak_drift", float), ("residual_sum", float)])
_STORY = np.dtype([("drift", float), ("change", float), ("peak_at_reversal", float)])
_GAUGE = np.dtype([("foot", int), ("top", int), ("inverse_height", float), ("story", int)])


class Tracker(NamedTuple):
    """The progress of several time histories of one frame."""

    gauges: np.ndarray
    """[column]: its joints, with -1 for a support. `story` is its place in `stories`, or -1 if it is not watched."""
    runs: np.ndarray
    columns: np.ndarray
    """[run, column]"""
    stories: np.ndarray
    """[run, watched column]: the first of each story, or in a building one on each edge of it."""


def new_tracker(model: StructuralModel, count: int) -> Tracker:
    """Return a tracker for so many runs, whose limits are yet to be filled in."""
    watched = [positions.start for positions in model.by_story("column")]
    if model.is_building:
        watched += [positions.stop - 1 for positions in model.by_story("column")]
        watched += model.twins[watched].tolist()
    places = {number: place for place, number in enumerate(watched)}
    gauges = [
        (
            -1 if column.start in model.supports else column.start,
            column.end,
            1 / column.length_m,
            places.get(number, -1),
        )
        for number, column in enumerate(model.columns)
    ]
    runs = np.zeros(count, RUN)
    runs["step"] = -1
    columns, stories = np.zeros((count, len(gauges)), _COLUMN), np.zeros((count, len(places)), _STORY)
    return Tracker(np.array(gauges, _GAUGE), runs, columns, stories)


@kernel
def track(tracker: Tracker, number: int, sway_m: np.ndarray) -> bool:
    """Note a run's sway by joint, first under gravity and then after each step. Return whether to read its hinges now.

    A plastic rotation does not change while its hinge unloads. So hinges are read only when a story has just turned
    back from a large swing, and at the end.
    """
    run = tracker.runs[number]
    run.step += 1
    largest, has_turned = 0.0, False
    for position in range(len(tracker.gauges)):
        gauge, column = tracker.gauges[position], tracker.columns[number, position]
        drift = (sway_m[gauge.top] - (sway_m[gauge.foot] if gauge.foot >= 0 else 0.0)) * gauge.inverse_height
        largest, column.peak_drift = max(largest, abs(drift)), max(column.peak_drift, abs(drift))
        if run.step > run.steps - run.residual_steps:
            column.residual_sum += drift
        if gauge.story >= 0:
            story = tracker.stories[number, gauge.story]
            if (drift - story.drift) * story.change < 0:
                story.peak_at_reversal = max(story.peak_at_reversal, abs(drift))
                has_turned |= abs(drift) >= _READ_ABOVE * story.peak_at_reversal
            story.drift, story.change = drift, drift - story.drift

    if largest > _CALM_SHARE * run.peak_drift:
        run.peak_drift, run.last_near_peak = max(run.peak_drift, largest), run.step
    if largest >= run.collapse_drift:
        run.status = COLLAPSED
    elif run.step >= run.steps or run.step > max(run.calm_after, run.last_near_peak + run.calm_steps):
        run.status = FINISHED
    return bool(run.reads_hinges and (has_turned or run.status != RUNNING))
