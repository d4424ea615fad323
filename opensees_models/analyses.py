"""Pushovers and verdicts of designs, run on workers."""

import functools
import itertools
import math
import sys
from collections.abc import Iterable, Iterator, Sequence, Sized
from dataclasses import replace

from frames.codes.registry import design_code
from frames.codes.review import review_code
from frames.model.frame import Design, Frame
from frames.nonlinear.direction import push_directions
from frames.nonlinear.idealize import idealize
from frames.nonlinear.pushover.driver import PushTask, pushover_outcomes, unfinished_push
from frames.nonlinear.pushover.response import Outcome
from frames.nonlinear.solver import COMPILED, OPENSEES, choose_solver
from frames.verdict import Verdict
from opensees_models.pushover import get_ready, push_in_full, push_outcome, solver_named, time_limit_s
from opensees_models.workers import Workers
from opensees_models.workers.base import LocalWorkers, in_order
from opensees_models.workers.supervisor import Failure

KINDS = {"smooth": {"fine": False, "smooth": True}, "coarse": {"fine": False}, "fine": {"fine": True}}
"""Each kind of pushover, with the fields of its task. Only a "fine" one in OpenSees verifies a design."""
MANY_WORKERS = 8
"""With at least this many local workers, each idealizes its own designs."""
COMPILING_LIMIT_S = 300.0
"""The time that a task may take on a first run to compile what it needs."""
_MAX_DESIGNS_PER_TASK = 16  # of the compiled solver


def runs_per_design(frame: Frame) -> int:
    """Return how many pushes a design needs: one for each pattern of forces, in each direction."""
    return len(design_code(frame).hinges.procedure.patterns) * len(push_directions(frame))


def push_task(frame: Frame, design: Design, kind: str) -> PushTask:
    """Idealize a design, and return the task of one of the `KINDS` of pushover."""
    return PushTask(idealize(frame, design), **KINDS[kind])


def _workers_idealize(workers: Workers) -> bool:
    """Return whether designs for OpenSees are idealized in the workers, rather than in this process.

    One process cannot idealize designs as fast as many workers push them. But each worker must then load numba, which
    is not worth its memory and time for a few, and each machine of a cluster would have to compile.
    """
    return isinstance(workers, LocalWorkers) and workers.count >= MANY_WORKERS


def _get_ready_to_idealize(frame: Frame) -> None:
    get_ready()
    _ = design_code(frame).catalogs  # their first use starts numba


def start_workers(frame: Frame, workers: Workers, most: int = sys.maxsize, solver: str = OPENSEES) -> None:
    """Start up to `most` workers without waiting, so that they load their solver while the catalogs are made."""
    for number in range(min(most, workers.count)):
        if solver == COMPILED and number == 0 and not workers.is_nested:  # on a first run, one worker compiles for all
            workers.submit(_load_compiled_solver, frame)
        elif _workers_idealize(workers):
            workers.submit(_get_ready_to_idealize, frame)
        else:
            workers.submit(get_ready, None)


def _load_compiled_solver(frame: Frame) -> None:
    from frames.nonlinear.compiled.solver import load_kernels

    load_kernels(frame)


def _idealize_and_push(frame: Frame, designs: Sequence[Design], kind: str, solver: str) -> list[Outcome]:
    frame = design_code(frame).frame  # the copy that this worker's caches know
    return pushover_outcomes(solver_named(solver), [push_task(frame, design, kind) for design in designs])


def completed_pushes(
    frame: Frame, designs: Iterable[Design], kind: str, workers: Workers, solver: str = OPENSEES
) -> Iterator[tuple[int, Outcome]]:
    """Push designs as `push_designs` does, but yield each one's position and outcome as soon as it is known."""
    if solver == OPENSEES and not _workers_idealize(workers):
        tasks = (push_task(frame, design, kind) for design in designs)
        for position, result in workers.completed(push_outcome, tasks, time_limit_s(frame)):
            yield position, _failed(frame, result, solver) if isinstance(result, Failure) else result
        return
    size = _MAX_DESIGNS_PER_TASK if solver == COMPILED else 1
    if isinstance(designs, Sized):  # a small batch is shared among all workers
        size = max(1, min(size, math.ceil(len(designs) / workers.count)))
    sizes, remaining = [], iter(designs)

    def batches() -> Iterator[list[Design]]:
        while batch := list(itertools.islice(remaining, size)):
            sizes.append(len(batch))
            yield batch

    push = functools.partial(_idealize_and_push, frame, kind=kind, solver=solver)
    finished: Iterable[tuple[int, list[Outcome] | Failure]] = enumerate(map(push, batches()))
    if solver != COMPILED or not workers.is_nested:
        finished = workers.completed(push, batches(), time_limit_s(frame) + COMPILING_LIMIT_S)
    for number, results in finished:
        outcomes = [_failed(frame, results, solver)] * sizes[number] if isinstance(results, Failure) else results
        yield from enumerate(outcomes, number * size)


def _failed(frame: Frame, failure: Failure, solver: str) -> Outcome:
    return replace(Outcome.failed(failure.status, len(frame.stories_m)), solver=solver)


def push_designs(
    frame: Frame, designs: Iterable[Design], kind: str, workers: Workers, solver: str = OPENSEES
) -> Iterator[Outcome]:
    """Push each design, and yield the outcomes in order. A failed analysis has one too, whose status says why.

    `kind` is "fine", as in a verification; "coarse", with steps five times as long; or "smooth", which is coarse and
    has hinges that never lose strength. `solver` is "opensees" or "compiled".
    """
    return in_order(completed_pushes(frame, designs, kind, workers, choose_solver(frame, solver, OPENSEES)))


def verify_pushover(frame: Frame, design: Design, workers: Workers, solver: str = OPENSEES) -> Verdict:
    """Run the code checks and the fine pushover of one design in OpenSees, and return the verdict of those alone.

    With the "compiled" `solver`, that one pushes the design as well, for comparison only.
    """
    is_compared = choose_solver(frame, solver, OPENSEES) == COMPILED
    review = review_code(frame, design)
    structure = idealize(frame, design, review)
    (result,) = workers.map(push_in_full, [PushTask(structure)], 5 * time_limit_s(frame))
    pushes = (unfinished_push(structure, result.status),) if isinstance(result, Failure) else result
    compiled = next(push_designs(frame, [design], "fine", workers, COMPILED)) if is_compared else None
    return Verdict(frame, design, review, pushes, compiled)
