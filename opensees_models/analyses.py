"""Pushovers as the rest of the project asks for them: of designs, on workers."""

from collections.abc import Iterable, Iterator

from frames.codes.registry import design_code
from frames.codes.review import review_code
from frames.frame import Design, Frame
from frames.pushover.idealize import idealize
from frames.pushover.response import Outcome
from frames.verdict import Verdict
from opensees_models.pushover import PushTask, push_in_full, push_outcome, time_limit_s, unfinished_push
from opensees_models.workers import Workers
from opensees_models.workers.supervisor import Failure

KINDS = {"smooth": {"fine": False, "smooth": True}, "coarse": {"fine": False}, "fine": {"fine": True}}
"""Each kind of pushover, with the fields of its task. Only "fine" verifies a design."""


def runs_per_design(frame: Frame) -> int:
    """A frame is pushed with each pattern of forces, and both ways if it is unsymmetric."""
    return len(design_code(frame).procedure.patterns) * (1 if frame.symmetric else 2)


def push_task(frame: Frame, design: Design, kind: str, aimed: bool = False) -> PushTask:
    return PushTask(idealize(frame, design), **KINDS[kind], aimed=aimed)


def as_outcome(frame: Frame, result: Outcome | Failure) -> Outcome:
    return Outcome.failed(result.status, len(frame.stories_m)) if isinstance(result, Failure) else result


def push_designs(
    frame: Frame, designs: Iterable[Design], kind: str, workers: Workers, aimed: bool = False
) -> Iterator[Outcome]:
    """Push each design, and yield the outcomes in order. A failed analysis has one too, whose status says why."""
    tasks = (push_task(frame, design, kind, aimed) for design in designs)
    for result in workers.map(push_outcome, tasks, time_limit_s(frame)):
        yield as_outcome(frame, result)


def verify(frame: Frame, design: Design, workers: Workers) -> Verdict:
    """Run the code checks and the fine pushover of one design, and give the verdict."""
    structure = idealize(frame, design)
    (result,) = workers.map(push_in_full, [PushTask(structure)], 5 * time_limit_s(frame))
    pushes = (unfinished_push(structure, result.status),) if isinstance(result, Failure) else result
    return Verdict(frame, design, review_code(frame, design), pushes)


runs_a_design = runs_per_design  # as released
