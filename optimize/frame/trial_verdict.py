"""The verdict that a user's function is given during a search. It works out only what the function reads."""

from collections.abc import Callable
from functools import cached_property

from frames.codes.review import CodeReview, quantities_of, review_code
from frames.model.frame import Design, Frame
from frames.nonlinear.pushover.driver import reported_pushes
from frames.nonlinear.pushover.response import Outcome, Push
from frames.nonlinear.solver import COMPILED
from frames.verdict import Verdict
from opensees_models.analyses import push_task, verify_pushover
from opensees_models.pushover import solver_named
from opensees_models.workers import Workers
from sections.members import Quantities


class NeedsAnalysis(BaseException):
    """A function read a result of a design that has not been analyzed. A user's `except Exception` lets it pass."""


class TrialVerdict(Verdict):
    """With no `outcome`, it knows only the design and its quantities. Reading the rest raises `NeedsAnalysis`."""

    _outcome: Outcome | None
    _workers: Workers | None
    _quantities: Callable[[], Quantities] | None

    def __init__(
        self,
        frame: Frame,
        design: Design,
        outcome: Outcome | None = None,
        workers: Workers | None = None,
        quantities: Callable[[], Quantities] | None = None,
    ) -> None:
        vars(self).update(frame=frame, design=design, _outcome=outcome, _workers=workers, _quantities=quantities)

    @cached_property
    def quantities(self) -> Quantities:
        return self._quantities() if self._quantities else quantities_of(self.frame, [self.design])[0]

    @cached_property
    def outcome(self) -> Outcome:
        if self._outcome is None:
            raise NeedsAnalysis
        return self._outcome

    @cached_property
    def code(self) -> CodeReview:  # type: ignore[override]
        if self._outcome is None:  # a review takes too long for every design that an algorithm tries
            raise NeedsAnalysis
        return review_code(self.frame, self.design)

    @cached_property
    def pushes(self) -> tuple[Push, ...]:  # type: ignore[override]
        if self.outcome.solver == COMPILED:
            return reported_pushes(solver_named(COMPILED), push_task(self.frame, self.design, "fine"))
        assert self._workers
        return verify_pushover(self.frame, self.design, self._workers).pushes
