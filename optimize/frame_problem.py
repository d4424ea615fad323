"""A frame as a problem for any optimizer: bounded integers in, objectives and named constraints out.

It uses none of rcopt's own search. Unlike that search it has no budget, and gives a value for every design, even one
that fails the code checks.
"""

import contextlib
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np

from frames.display import Rows, Summarized
from frames.model.frame import Design, Frame
from frames.nonlinear.pushover.response import Outcome, performance_checks, strength_checks
from frames.nonlinear.solver import COMPILED, choose_solver
from frames.verdict import Verdict
from opensees_models.analyses import KINDS, push_designs, runs_per_design, start_workers, verify_pushover
from opensees_models.workers import Workers
from optimize.frame.direct import FAILING
from optimize.frame.one_shot import DriftModel, story_drifts
from optimize.frame.problem import Problem
from optimize.frame.trial_verdict import NeedsAnalysis
from optimize.frame.user_terms import needs_analysis
from optimize.objectives import OBJECTIVES, as_objectives, from_drifts
from optimize.user_functions import (
    Constraints,
    DesignFunction,
    UserFunction,
    as_constraints,
    as_user_function,
    is_user_function,
    with_constraints,
)
from sections.arguments import as_text, wrong_argument
from sections.errors import InputError

# These stand in for the results of a pushover that was not run, or did not finish.
_UNKNOWN_DRIFT = 1.0
_UNKNOWN_EXCESS = 1.0
_INFINITE_RATIO = 1e6  # optimizers need finite values

Objectives: TypeAlias = str | DesignFunction | Sequence[str | DesignFunction]


def _as_objectives(frame: Frame, given: Any) -> tuple[str | UserFunction, ...]:
    """Return rcopt's objectives by their names, and the user's as functions."""
    is_collection = isinstance(given, Iterable) and not isinstance(given, str)
    listed = list(given) if is_collection else [given]
    if not any(map(is_user_function, listed)):
        return as_objectives(frame, listed if is_collection else given)
    return tuple(
        as_user_function("objective", each) if is_user_function(each) else as_objectives(frame, [each])[0]
        for each in listed
    )


class Evaluated(NamedTuple):
    """The result of `FrameProblem.evaluate`. Each array has a row a point, or is one row if one point was given."""

    objectives: np.ndarray
    """The values, in the order of `objective_names`."""
    constraints: np.ndarray
    """Each check's worst ratio less 1, in the order of `constraint_names`. A constraint is met at 0 or less."""

    @property
    def feasible(self) -> np.ndarray | np.bool_:
        """Whether each point meets every constraint."""
        return (self.constraints <= 0).all(axis=-1)


class FrameProblem(Summarized):
    """A frame posed as bounded integer variables, objectives and constraints. Make it with `rcopt.problem`.

    Use it in a `with` block, or call `close`, to stop its worker processes.
    """

    frame: Frame
    """The frame to design."""
    lower: np.ndarray
    """The least value of each variable."""
    upper: np.ndarray
    """The greatest value of each variable."""
    variable_names: tuple[str, ...]
    """The name of each variable, such as "B1_top_bars"."""
    objective_names: tuple[str, ...]
    """The name of each column of the objectives."""
    constraint_names: tuple[str, ...]
    """The name of each column of the constraints: the code checks, the pushover's, and then your own."""
    evaluations: int
    """The number of points evaluated so far, including repeats."""
    pushovers: int
    """The number of pushovers so far, by either solver."""
    solver: str
    """The solver behind `evaluate`: "compiled" or "opensees". `verify` always uses OpenSees."""

    def __init__(
        self,
        frame: Frame,
        objectives: Objectives,
        workers: Workers,
        pushover: str = "fine",
        network: DriftModel | None = None,
        solver: str | None = None,
        constraints: Constraints = (),
    ) -> None:
        self.frame, self._objectives = frame, _as_objectives(frame, objectives)
        self.objective_names, self._constraints = tuple(map(str, self._objectives)), as_constraints(constraints)
        if as_text("pushover", pushover) not in KINDS:
            raise wrong_argument("pushover", pushover, f"one of {', '.join(KINDS)}")
        self._workers, self._kind, self._network = workers, pushover, network
        self.solver = choose_solver(frame, solver, COMPILED)
        if not network:
            start_workers(frame, workers, 1, self.solver)
        self._problem = Problem(frame)
        self._carbon_problem = Problem(frame, "carbon") if "carbon" in self._objectives else self._problem
        space = self._problem.space
        self.lower, self.upper = space.box.lower.astype(int), space.box.upper.astype(int)
        self.variable_names = space.variable_names
        pushover_checks = (*performance_checks(frame), *strength_checks(frame), "pushover_finished")
        if network:  # it predicts only the drift at each level
            pushover_checks = pushover_checks[: len(frame.levels)]
        elif pushover == "smooth":
            pushover_checks += ("softening",)
        self._pushover_checks = pushover_checks
        self.constraint_names = (*space.code.checks.applicable, *pushover_checks, *map(str, self._constraints))
        self._functions = [each for each in (*self._objectives, *self._constraints) if isinstance(each, UserFunction)]
        for function in self._functions:
            largest = self._problem.user.verdict(space.decode(space.box.upper[None])[0])
            if needs_analysis(function, largest) and network:
                raise InputError(f"{function} reads the analysis, and with a surrogate none is run. Drop one of them.")
        self._rows: dict[int, np.ndarray] = {}  # by a design's hash key: its objectives, and then its constraints
        self.evaluations = self.pushovers = 0

    @property
    def bounds(self) -> list[tuple[int, int]]:
        """The least and the greatest value of each variable."""
        return list(zip(self.lower.tolist(), self.upper.tolist(), strict=True))

    @property
    def designs(self) -> int:
        """The number of distinct designs evaluated so far."""
        return len(self._rows)

    def evaluate(self, points: Any) -> Evaluated:
        """Return the `objectives` and `constraints` of one point, or of a batch with a row for each point.

        Values are rounded and clipped to the bounds. A design is analyzed only the first time that it is met.
        """
        choices = self._choices(points)
        if unseen := self._problem.unseen(choices, self._rows):
            self._rows |= zip(unseen, self._analyze(np.array(list(unseen.values()))), strict=True)
        self.evaluations += len(choices)
        objective_count = len(self.objective_names)
        rows = np.array([self._rows[key] for key in self._problem.keys(choices).tolist()])
        rows = rows.reshape(*np.shape(points)[:-1], objective_count + len(self.constraint_names))
        return Evaluated(rows[..., :objective_count], rows[..., objective_count:])

    def design(self, point: Any) -> Design:
        """Return the design that a point stands for, with its hoops and side bars."""
        if len(choices := self._choices(point)) != 1:
            raise InputError(f"{len(choices)} points are given. Give one.")
        return self._problem.built_design(choices[0])

    def point(self, design: Design) -> np.ndarray:
        """Return the point of a design, whose sections must be in the frame's catalogs."""
        space = self._problem.space
        has_same_groups = isinstance(design, Design) and set(design.sections) == set(self.frame.groups)
        if not has_same_groups or (choice := space.choice(design.without_detailing())) is None:
            raise InputError(f"Give a Design whose groups and sections are those of {self.frame.name}'s catalogs.")
        return space.encode(choice[None])[0].astype(int)

    def verify(self, point: Any) -> Verdict:
        """Return the verdict on one point's design, as `rcopt check --pushover-only` gives it."""
        verdict = verify_pushover(self.frame.by_pushover_only(), self.design(point), self._workers)
        self.pushovers += runs_per_design(self.frame)
        return with_constraints(verdict, self._constraints)

    def to_pymoo(self) -> Any:
        """Return a pymoo problem that evaluates through this one, and so shares its cache and its counts."""
        try:
            from pymoo.core.problem import Problem as PymooProblem
        except ImportError:
            raise InputError("to_pymoo needs pymoo. Run `pip install pymoo`.") from None
        evaluate = self.evaluate

        class ForPymoo(PymooProblem):
            def _evaluate(self, x: np.ndarray, out: dict[str, Any], *_: object, **__: object) -> None:
                out["F"], out["G"] = evaluate(x)

        counts = {"n_obj": len(self.objective_names), "n_ieq_constr": len(self.constraint_names)}
        return ForPymoo(n_var=len(self.lower), xl=self.lower, xu=self.upper, vtype=int, **counts)

    def close(self) -> None:
        """Stop the worker processes."""
        self._workers.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def summary(self) -> tuple[str, Rows]:
        """Return the title and the rows of the short table that shows when the problem is printed."""
        return f"{self.frame.name}: a problem of {len(self.lower)} whole numbers, by pushover only", [
            ("Objectives", ", ".join(self.objective_names)),
            ("Constraints", ", ".join(self.constraint_names)),
            ("So far", f"{self.evaluations:,} evaluations, {self.designs:,} designs, {self.pushovers:,} pushovers"),
        ]

    def _choices(self, points: Any) -> np.ndarray:
        count = len(self.lower)
        try:
            values = np.asarray(points, float)
        except (TypeError, ValueError):
            raise wrong_argument("The point", points, f"{count} numbers, or rows of them") from None
        if values.ndim not in (1, 2) or values.shape[-1] != count:
            raise InputError(f"The points have the shape {values.shape}. Give {count} numbers, or rows of {count}.")
        if not np.isfinite(values).all():
            raise InputError("A point holds NaN or infinity. Give numbers within the bounds.")
        return self._problem.space.decode(np.atleast_2d(values).clip(self.lower, self.upper))

    def _analyze(self, choices: np.ndarray) -> np.ndarray:
        """Return a row of objectives and constraints for each design. One that fails the code is not pushed."""
        frame = self.frame
        costs, total_code_excesses = self._problem.check(choices)
        passes_code = total_code_excesses == 0
        code_constraints = self._problem.code_ratios(choices) - 1
        # A ratio that is NaN fails the design, but shows in no constraint.
        code_constraints[~passes_code & (code_constraints <= 0).all(axis=1)] = _UNKNOWN_EXCESS

        drifts = np.full((len(choices), len(frame.drift_limits), len(frame.stories_m)), _UNKNOWN_DRIFT)
        pushover_constraints = np.full((len(choices), len(self._pushover_checks)), _UNKNOWN_EXCESS)
        outcomes: list[Outcome | None] = [None] * len(choices)
        rows = np.flatnonzero(passes_code)
        designs = [self._problem.space.design(choices[row]) for row in rows]
        if self._network and designs:
            drifts[rows] = story_drifts(self._network, designs)
            pushover_constraints[rows] = drifts[rows].max(axis=2) / frame.drift_limits - 1
        elif designs:
            for row, outcome in zip(
                rows, push_designs(frame, designs, self._kind, self._workers, self.solver), strict=True
            ):
                self.pushovers += runs_per_design(frame)
                if outcome.status == "ok":
                    drifts[row], pushover_constraints[row] = outcome.drifts, self._pushover_constraints(outcome)
                    outcomes[row] = outcome

        by_function = dict(zip(map(id, self._functions), self._user_values(choices, outcomes), strict=True))
        objectives = [
            self._objective(each, choices, costs, drifts)
            if isinstance(each, str)
            else np.nan_to_num(by_function[id(each)], nan=FAILING, posinf=FAILING)
            for each in self._objectives
        ]
        user_constraints = [
            np.nan_to_num(by_function[id(each)], nan=1 + _UNKNOWN_EXCESS, posinf=_INFINITE_RATIO) - 1
            for each in self._constraints
        ]
        code_constraints = np.nan_to_num(code_constraints, posinf=_INFINITE_RATIO)
        return np.column_stack([*objectives, code_constraints, pushover_constraints, *user_constraints])

    def _user_values(self, choices: np.ndarray, outcomes: Sequence[Outcome | None]) -> np.ndarray:
        """Return [function, design]. It is NaN where a function reads an analysis that the design did not have."""
        values = np.full((len(self._functions), len(choices)), np.nan)
        for row, outcome in enumerate(outcomes if self._functions else ()):
            verdict = self._problem.user.verdict(choices[row], outcome, self._workers)
            for number, function in enumerate(self._functions):
                with contextlib.suppress(NeedsAnalysis):
                    values[number, row] = function.value(verdict)
        return values

    def _pushover_constraints(self, outcome: Outcome) -> np.ndarray:
        finished_ratio = 0.0
        ratios = [*outcome.all_ratios(self.frame).max(axis=1), finished_ratio]
        if self._kind == "smooth":
            ratios.append(outcome.softening.max())
        return np.nan_to_num(ratios, nan=1 + _UNKNOWN_EXCESS, posinf=_INFINITE_RATIO) - 1

    def _objective(self, name: str, choices: np.ndarray, costs: np.ndarray, drifts: np.ndarray) -> np.ndarray:
        if OBJECTIVES[name].of_drifts:
            return from_drifts(self.frame, name, drifts)
        if name == "lifetime":
            return costs + self.frame.require_risk(name).loss_price * self.frame.annual_loss(drifts)
        return self._carbon_problem.check(choices).costs if name == "carbon" else costs
