"""The benchmark suite: its frames, and the best design that is known for each. No search reads those designs."""

import functools
from pathlib import Path

from frames.bundled import BUNDLED_FOLDER, SUITE_FOLDER, SUITE_FRAMES
from frames.codes.review import quantities_of
from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from frames.model.frame import Design, Frame
from surrogate.sets.provenance import analysis_settings

SUITE = "suite"
"""The name that stands for all of its frames."""


@functools.cache
def suite_frames() -> tuple[Frame, ...]:
    """Return the frames of the suite."""
    files = ([folder / f"{name}.toml" for folder in (SUITE_FOLDER, BUNDLED_FOLDER)] for name in SUITE_FRAMES)
    return tuple(read_frame(in_suite if in_suite.exists() else example) for in_suite, example in files)


def best_design_file(frame: Frame) -> Path:
    """Return the file of the best known design of one of the suite's frames."""
    return SUITE_FOLDER / f"{frame.name}.design.toml"


def best_known_design(frame: Frame) -> Design | None:
    """Return the cheapest design known to pass by pushover, if the frame is one of the suite's under any name."""
    for known in suite_frames():
        if analysis_settings(known) | {"name": frame.name} == analysis_settings(frame):
            return read_design(best_design_file(known), known)
    return None


@functools.lru_cache(maxsize=64)
def best_known_cost(frame: Frame) -> float | None:
    """Return the cost of the `best_known_design`, if there is one."""
    design = best_known_design(frame)
    return frame.prices.of(quantities_of(frame, [design])[0]) if design else None
