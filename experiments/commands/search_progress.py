"""Showing how far a search has come."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from experiments.frame_run import ProgressCallbacks
from experiments.terminal import compilation_notice, messages, progress


@contextmanager
def search_progress(heading: str, with_motions: bool, best_text: Callable[[float], str]) -> Iterator[ProgressCallbacks]:
    """Print the heading, and yield the functions that show the progress. `best_text` formats the best objective."""
    messages.print(heading)
    with compilation_notice(), progress("Analyses" if with_motions else "Pushovers") as show:

        def show_best(done: int, best: float) -> None:
            show(done, None, best_text(best) if math.isfinite(best) else "none passes yet")

        def show_suite(number: int, levels: str, done: int, total: int | None) -> None:
            show(done, total, f"time histories of design {number} ({levels})")

        yield ProgressCallbacks(show_best, show_suite)
