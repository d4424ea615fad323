"""A training set in a file, which a run can go on from or extend."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from frames.io.frame_file import frame_settings
from frames.model.frame import Frame
from opensees_models.workers import Workers
from optimize.training.training_set import make_training_set, push_as_they_end
from surrogate.sets.evaluation import Evaluation
from surrogate.sets.store import EvaluationStore


def _origin(frame: Frame, sampling: str, seed: int) -> dict[str, Any]:
    """All that chooses a set's designs, beside what decides their pushovers."""
    settings = frame_settings(frame)
    origin = {"command": "dataset", "seed": seed, "sampling": sampling, "catalog": settings["catalog"]}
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
) -> tuple[list[Evaluation], int]:
    """Brings a file up to `samples` designs. Gives all that it holds, and how many of them were not run now.

    Designs that another version of rcopt sampled stay, and count. Lost and outdated pushovers are run again first.
    """
    with EvaluationStore.open(path, frame, _origin(frame, sampling, seed), replace=anew) as store:
        kept = len(store.evaluations)
        for _ in push_as_they_end(frame, enumerate(old.design for old in store.due_again), workers, store):
            progress(len(store.evaluations))
        wanted = samples - len(store.evaluations)
        made = make_training_set(frame, samples, workers, sampling, seed, store, progress, wanted)
        positions = {evaluation.design: position for position, evaluation in enumerate(made)}
        store.sort(lambda evaluation: positions.get(evaluation.design, samples))
    return store.evaluations, kept
