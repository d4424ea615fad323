"""Whether the search finds a verified design for ordinary frames under the Eurocodes, and whether seeds agree."""

from benchmarks.ordinary import survey
from benchmarks.random_frames import european_frame


def run() -> str:
    return survey(
        "the Eurocodes", european_frame, lambda frame: f"ag S {frame.hazard.sa_g('SD', 0.0):.2f}", (2, 5, 9, 13)
    )
