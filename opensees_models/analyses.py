"""Pushovers as the rest of the project asks for them: of designs, on workers."""

import functools
import sys
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from frames.codes.registry import design_code
from frames.codes.review import review_code
from frames.model.frame import Design, Frame
from frames.nonlinear.idealize import idealize
from frames.nonlinear.pushover.response import Outcome
from frames.verdict import Verdict
from opensees_models.pushover import PushTask, get_ready, push_in_full, push_outcome, time_limit_s, unfinished_push
from opensees_models.workers import Workers
from opensees_models.workers.base import LocalWorkers
from opensees_models.workers.supervisor import Failure

KINDS = {"smooth": {"fine": False, "smooth": True}, "coarse": {"fine": False}, "fine": {"fine": True}}
"""Each kind of pushover, with the fields of its task. Only "fine" verifies a design."""
MANY_WORKERS = 8
_COMPILING_LIMIT_S = 300.0  # on a first run, a worker that idealizes also compiles the code checks


def runs_per_design(frame: Frame) -> int:
    """A frame is pushed with each pattern of forces, and both ways if it is unsymmetric."""
    return len(design_code(frame).procedure.patterns) * (1 if frame.symmetric else 2)


def push_task(frame: Frame, design: Design, kind: str, aimed: bool = False) -> PushTask:
    return PushTask(idealize(frame, design), **KINDS[kind], aimed=aimed)


def as_outcome(frame: Frame, result: Outcome | Failure) -> Outcome:
    return Outcome.failed(result.status, len(frame.stories_m)) if isinstance(result, Failure) else result


def _workers_idealize(workers: Workers) -> bool:
    """One process cannot idealize designs as fast as many push them. A few are not worth numba's memory and start.

    A cluster's machines would each have to compile.
    """
    return isinstance(workers, LocalWorkers) and workers.count >= MANY_WORKERS


def _get_ready_to_idealize(frame: Frame) -> None:
    get_ready()
    _ = design_code(frame).catalogs  # their first use starts numba


def start_workers(frame: Frame, workers: Workers, most: int = sys.maxsize) -> None:
    """Have them load what they need while the catalogs are made."""
    for _ in range(min(most, workers.count)):
        if _workers_idealize(workers):
            workers.submit(_get_ready_to_idealize, frame)
        else:
            workers.submit(get_ready, None)


def _idealize_and_push(frame: Frame, design: Design, kind: str, aimed: bool) -> Outcome:
    return push_outcome(push_task(frame, design, kind, aimed))


def push_work(
    frame: Frame, designs: Iterable[Design], kind: str, workers: Workers, aimed: bool = False
) -> tuple[Callable[[Any], Outcome], Iterable[Any], float]:
    """Give the function, the items and the time limit with which these workers push the designs."""
    if _workers_idealize(workers):
        push = functools.partial(_idealize_and_push, frame, kind=kind, aimed=aimed)
        return push, designs, time_limit_s(frame) + _COMPILING_LIMIT_S
    return push_outcome, (push_task(frame, design, kind, aimed) for design in designs), time_limit_s(frame)


def push_designs(
    frame: Frame, designs: Iterable[Design], kind: str, workers: Workers, aimed: bool = False
) -> Iterator[Outcome]:
    """Push each design, and yield the outcomes in order. A failed analysis has one too, whose status says why."""
    for result in workers.map(*push_work(frame, designs, kind, workers, aimed)):
        yield as_outcome(frame, result)


def verify(frame: Frame, design: Design, workers: Workers) -> Verdict:
    """Run the code checks and the fine pushover of one design, and give the verdict."""
    structure = idealize(frame, design)
    (result,) = workers.map(push_in_full, [PushTask(structure)], 5 * time_limit_s(frame))
    pushes = (unfinished_push(structure, result.status),) if isinstance(result, Failure) else result
    return Verdict(frame, design, review_code(frame, design), pushes)
