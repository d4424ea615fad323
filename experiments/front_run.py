"""One search of a front with its folder, as both `rcopt front` and `rcopt.front` run it."""

import contextlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from experiments.frame_run import LOG, REPORT, RESULT, ProgressCallbacks, open_pushovers
from experiments.history_files import stored_motions
from experiments.run_folder import RunFolder, RunOptions, hold_folder
from frames.model.frame import Frame
from frames.records.record import Suite
from opensees_models.workers import open_workers
from optimize.front.search import Front, FrontSettings, find_front
from surrogate.sets.evaluation import Evaluation
from surrogate.sets.store import EvaluationStore


class FrontRun(NamedTuple):
    """A finished search of a front."""

    front: Front
    lost: int
    """The number of its analyses that crashed or ran out of time."""


def run_front(
    frame: Frame,
    settings: FrontSettings,
    known: Sequence[Evaluation],
    suite: Suite | None,
    options: RunOptions,
    progress_display: contextlib.AbstractContextManager[ProgressCallbacks] | None = None,
) -> FrontRun:
    """Search for the front, and write the results if `options` has a folder.

    `known` are pushovers to start from, and `suite` has the ground motions that each design must pass.
    """
    out = options.out
    with contextlib.ExitStack() as stack:
        workers = stack.enter_context(open_workers(options.jobs, options.scheduler, out / LOG if out else None))
        folder, store = stack.enter_context(_open_run(out, frame, settings, options)) if out else (None, None)
        with progress_display or contextlib.nullcontext(ProgressCallbacks()) as (progress, suite_progress):
            motions = stored_motions(frame, suite, out, options.resume, suite_progress)
            front = find_front(frame, settings, workers, store=store, known=known, motions=motions, progress=progress)
        if folder:
            from experiments.reports.front import write_front  # matplotlib is slow to import

            with folder.writing() as staging:
                write_front(staging, front)
    return FrontRun(front, workers.lost)


@contextlib.contextmanager
def _open_run(
    out: Path, frame: Frame, settings: FrontSettings, options: RunOptions
) -> Iterator[tuple[RunFolder, EvaluationStore]]:
    """Lock the folder and open its pushovers. A resumed run may change the budget, effort, solver or cost ratio."""
    may_change = "budget", "effort", "solver", "max_cost_ratio"
    origin = {key: value for key, value in settings.content(frame).items() if key not in may_change}
    with (
        hold_folder(out, "front", (RESULT, "front.csv", REPORT), options.inputs) as folder,
        open_pushovers(folder, frame, origin, options) as store,
    ):
        yield folder, store
