"""Pushovers and verdicts of designs, run on workers."""

import functools
import sys
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from frames.codes.registry import design_code
from frames.codes.review import review_code
from frames.model.frame import Design, Frame
from frames.nonlinear.direction import push_directions
from frames.nonlinear.idealize import idealize
from frames.nonlinear.pushover.driver import PushTask, unfinished_push
from frames.nonlinear.pushover.response import Outcome
from frames.verdict import Verdict
from opensees_models.pushover import get_ready, push_in_full, push_outcome, time_limit_s
from opensees_models.workers import Workers
from opensees_models.workers.base import LocalWorkers
from opensees_models.workers.supervisor import Failure

KINDS = {"smooth": {"fine": False, "smooth": True}, "coarse": {"fine": False}, "fine": {"fine": True}}
"""Each kind of pushover, with the fields of its task. Only "fine" verifies a design."""
MANY_WORKERS = 8
"""With at least this many local workers, each idealizes its own designs."""
_COMPILING_LIMIT_S = 300.0  # on a first run, a worker that idealizes also compiles the code checks


class PushWork(NamedTuple):
    """The arguments of `Workers.map` that push some designs."""

    function: Callable[[Any], Outcome]
    items: Iterable[Any]
    timeout_s: float


def runs_per_design(frame: Frame) -> int:
    """Return how many pushes a design needs: one for each pattern of forces, in each direction."""
    return len(design_code(frame).hinges.procedure.patterns) * len(push_directions(frame))


def push_task(frame: Frame, design: Design, kind: str, aimed: bool = False) -> PushTask:
    """Idealize a design, and return the task of one of the `KINDS` of pushover."""
    return PushTask(idealize(frame, design), **KINDS[kind], aimed=aimed)


def as_outcome(frame: Frame, result: Outcome | Failure) -> Outcome:
    """Return a worker's result, with a failure turned into an outcome of that status."""
    return Outcome.failed(result.status, len(frame.stories_m)) if isinstance(result, Failure) else result


def _workers_idealize(workers: Workers) -> bool:
    """Return whether designs are idealized in the workers, rather than in this process.

    One process cannot idealize designs as fast as many workers push them. But each worker must then load numba, which
    is not worth its memory and time for a few, and each machine of a cluster would have to compile.
    """
    return isinstance(workers, LocalWorkers) and workers.count >= MANY_WORKERS


def _get_ready_to_idealize(frame: Frame) -> None:
    get_ready()
    _ = design_code(frame).catalogs  # their first use starts numba


def start_workers(frame: Frame, workers: Workers, most: int = sys.maxsize) -> None:
    """Start up to `most` workers without waiting, so that they load OpenSees while the catalogs are made."""
    for _ in range(min(most, workers.count)):
        if _workers_idealize(workers):
            workers.submit(_get_ready_to_idealize, frame)
        else:
            workers.submit(get_ready, None)


def _idealize_and_push(frame: Frame, design: Design, kind: str, aimed: bool) -> Outcome:
    return push_outcome(push_task(frame, design, kind, aimed))


def push_work(frame: Frame, designs: Iterable[Design], kind: str, workers: Workers, aimed: bool = False) -> PushWork:
    """Return the function, the items and the time limit with which these workers push the designs."""
    if _workers_idealize(workers):
        push = functools.partial(_idealize_and_push, frame, kind=kind, aimed=aimed)
        return PushWork(push, designs, time_limit_s(frame) + _COMPILING_LIMIT_S)
    return PushWork(push_outcome, (push_task(frame, design, kind, aimed) for design in designs), time_limit_s(frame))


def push_designs(
    frame: Frame, designs: Iterable[Design], kind: str, workers: Workers, aimed: bool = False
) -> Iterator[Outcome]:
    """Push each design, and yield the outcomes in order. A failed analysis has one too, whose status says why.

    `kind` is "fine", which verifies a design; "coarse", with steps five times as long; or "smooth", which is coarse
    and has hinges that never lose strength. With `aimed`, a smooth push may take longer steps, aimed at the targets.
    """
    for result in workers.map(*push_work(frame, designs, kind, workers, aimed)):
        yield as_outcome(frame, result)


def verify(frame: Frame, design: Design, workers: Workers) -> Verdict:
    """Run the code checks and the fine pushover of one design, and return the verdict."""
    review = review_code(frame, design)
    structure = idealize(frame, design, review)
    (result,) = workers.map(push_in_full, [PushTask(structure)], 5 * time_limit_s(frame))
    pushes = (unfinished_push(structure, result.status),) if isinstance(result, Failure) else result
    return Verdict(frame, design, review, pushes)
