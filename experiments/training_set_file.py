"""Making, resuming or extending the training set in a file."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from frames.io.frame_file import frame_settings
from frames.model.frame import Frame
from frames.nonlinear.solver import OPENSEES
from opensees_models.workers import Workers
from optimize.training.training_set import make_training_set, push_as_they_end
from surrogate.sets.evaluation import Evaluation
from surrogate.sets.store import EvaluationStore


class FilledSet(NamedTuple):
    """A training set after `fill_training_set`."""

    evaluations: list[Evaluation]
    reused: int
    """How many of the evaluations were already in the file."""


def _origin(frame: Frame, sampling: str, seed: int, solver: str) -> dict[str, Any]:
    """Return the settings that decide which designs are sampled."""
    settings = frame_settings(frame)
    origin = {"command": "dataset", "seed": seed, "sampling": sampling, "catalog": settings["catalog"]}
    origin |= {} if solver == OPENSEES else {"solver": solver}  # a set that names none is OpenSees'
    return origin | ({"drift": settings["checks"]["drift"]} if sampling == "limits" else {})


def fill_training_set(
    path: str | Path,
    frame: Frame,
    samples: int,
    workers: Workers,
    sampling: str = "limits",
    seed: int = 0,
    anew: bool = False,
    progress: Callable[[int], None] = lambda done: None,
    solver: str = OPENSEES,
) -> FilledSet:
    """Add pushovers to a file until it has `samples` designs. With `anew`, the file is replaced.

    Pushovers that crashed, timed out or are outdated are run again first. Designs that another version of rcopt
    sampled stay in the file, and count. `progress` is called with the number of finished pushovers.
    """
    with EvaluationStore.open(path, frame, _origin(frame, sampling, seed, solver), replace=anew) as store:
        reused = len(store.evaluations)
        designs_to_repeat = [evaluation.design for evaluation in store.due_again]
        for _ in push_as_they_end(frame, enumerate(designs_to_repeat), workers, store, solver):
            progress(len(store.evaluations))
        missing = samples - len(store.evaluations)
        sampled = make_training_set(frame, samples, workers, sampling, seed, store, progress, missing, solver)
        positions = {evaluation.design: position for position, evaluation in enumerate(sampled)}
        store.sort(lambda evaluation: positions.get(evaluation.design, samples))
    return FilledSet(store.evaluations, reused)
