"""A frame as a problem for any optimizer: bounded whole numbers in, objectives and named constraints out."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Self

import numpy as np

from frames.display import Rows, Summarized
from frames.model.frame import Design, Frame
from frames.nonlinear.pushover.response import Outcome, performance_checks, strength_checks
from frames.verdict import Verdict
from opensees_models.analyses import KINDS, push_designs, runs_per_design, verify
from opensees_models.workers import Workers
from optimize.frame.one_shot import DriftModel, story_drifts
from optimize.frame.problem import Problem
from optimize.frame.space import BEAM, COLUMN
from optimize.objectives import OBJECTIVES, as_objectives, from_drifts
from sections.arguments import as_text, wrong_argument
from sections.errors import InputError

_VARIABLES = {COLUMN: ("size", "bars_per_face"), BEAM: ("size", "top_bars", "bottom_bars")}
_UNKNOWN_DRIFT = 1.0
_UNKNOWN_EXCESS = 1.0


class Evaluated(NamedTuple):
    """A row for each point, or one row alone if one point alone was given."""

    objectives: np.ndarray
    constraints: np.ndarray
    """Ratios less 1, which are met at 0 or less."""

    @property
    def feasible(self) -> np.ndarray | np.bool_:
        return (self.constraints <= 0).all(axis=-1)


class FrameProblem(Summarized):
    """Make it with `rcopt.problem`. It counts its `evaluations`, the distinct `designs` of them, and `pushovers`."""

    def __init__(
        self,
        frame: Frame,
        objectives: str | Sequence[str],
        workers: Workers,
        pushover: str = "fine",
        network: DriftModel | None = None,
    ) -> None:
        self.frame, self.objective_names = frame, as_objectives(frame, objectives)
        if as_text("pushover", pushover) not in KINDS:
            raise wrong_argument("pushover", pushover, f"one of {', '.join(KINDS)}")
        self._workers, self._kind, self._network = workers, pushover, network
        self._problem = Problem(frame)
        self._carbon = Problem(frame, "carbon") if "carbon" in self.objective_names else self._problem
        space = self._problem.space
        self.lower, self.upper = space.box.lower.astype(int), space.box.upper.astype(int)
        upward = np.argsort(space.decoder.first_variables)
        self.variable_names = tuple(
            f"{frame.groups[group]}_{name}" for group in upward for name in _VARIABLES[space.decoder.kinds[group]]
        )
        pushed = (*performance_checks(frame), *strength_checks(frame), "pushover_finished")
        pushed += ("softening",) * (pushover == "smooth")
        self._performance_names = pushed[: len(frame.levels)] if network else pushed
        self.constraint_names = (*space.code.checks, *self._performance_names)
        self._rows: dict[int, np.ndarray] = {}
        self.evaluations = self.pushovers = 0

    @property
    def bounds(self) -> list[tuple[int, int]]:
        """The least and the greatest value of each variable."""
        return list(zip(self.lower.tolist(), self.upper.tolist(), strict=True))

    @property
    def designs(self) -> int:
        return len(self._rows)

    def evaluate(self, points: Any) -> Evaluated:
        """Evaluate one point, or a batch with a row for each. A design is analyzed only the first time."""
        choices = self._choices(points)
        keys = self._problem.keys(choices).tolist()
        if new := {key: choice for key, choice in zip(keys, choices, strict=True) if key not in self._rows}:
            self._rows |= zip(new, self._analyze(np.array(list(new.values()))), strict=True)
        self.evaluations += len(keys)
        count = len(self.objective_names)
        rows = np.array([self._rows[key] for key in keys]).reshape(
            *np.shape(points)[:-1], count + len(self.constraint_names)
        )
        return Evaluated(rows[..., :count], rows[..., count:])

    def design(self, point: Any) -> Design:
        """Give the design that a point stands for."""
        if len(choices := self._choices(point)) != 1:
            raise InputError(f"{len(choices)} points are given. Give one.")
        return self._problem.space.design(choices[0])

    def point(self, design: Design) -> np.ndarray:
        """Give the point of a design from the frame's catalogs."""
        space = self._problem.space
        is_own = isinstance(design, Design) and set(design.sections) == set(self.frame.groups)
        if not is_own or (choice := space.choice(design)) is None:
            raise InputError(f"Give a Design whose groups and sections are those of {self.frame.name}'s catalogs.")
        return space.encode(choice[None])[0].astype(int)

    def verify(self, point: Any) -> Verdict:
        """Run every check of one point's design, with the true model at the fine step."""
        verdict = verify(self.frame, self.design(point), self._workers)
        self.pushovers += runs_per_design(self.frame)
        return verdict

    def to_pymoo(self) -> Any:
        """Give a pymoo problem that evaluates through this one, and so shares its cache and its counts."""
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
        return f"{self.frame.name}: a problem of {len(self.lower)} whole numbers", [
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
        """A design that fails the code is not pushed. It counts as failing every other check, with vast drifts."""
        frame, code_excesses = self.frame, self._problem.code_ratios(choices) - 1
        drifts = np.full((len(choices), len(frame.drift_limits), len(frame.stories_m)), _UNKNOWN_DRIFT)
        excesses = np.full((len(choices), len(self._performance_names)), _UNKNOWN_EXCESS)
        costs, code_excess = self._problem.check(choices)
        code_excesses[~(code_excess == 0) & (code_excesses <= 0).all(axis=1)] = _UNKNOWN_EXCESS  # a NaN is no pass
        rows = np.flatnonzero(code_excess == 0)
        designs = [self._problem.space.design(choices[row]) for row in rows]
        if self._network and designs:
            drifts[rows] = story_drifts(self._network, designs)
            excesses[rows] = drifts[rows].max(axis=2) / frame.drift_limits - 1
        elif designs:
            for row, outcome in zip(rows, push_designs(frame, designs, self._kind, self._workers), strict=True):
                self.pushovers += runs_per_design(frame)
                if outcome.status == "ok":
                    drifts[row], excesses[row] = outcome.drifts, self._excesses(outcome)
        values = [self._objective(name, choices, costs, drifts) for name in self.objective_names]
        return np.column_stack([*values, np.nan_to_num(code_excesses, posinf=1e6), excesses])

    def _excesses(self, outcome: Outcome) -> np.ndarray:
        softening = [outcome.softening.max()] * (self._kind == "smooth")
        return np.nan_to_num([*outcome.all_ratios(self.frame).max(axis=1), 0.0, *softening], nan=2, posinf=1e6) - 1

    def _objective(self, name: str, choices: np.ndarray, costs: np.ndarray, drifts: np.ndarray) -> np.ndarray:
        if OBJECTIVES[name].of_drifts:
            return from_drifts(self.frame, name, drifts)
        if name == "lifetime":
            return costs + self.frame.require_risk(name).loss_price * self.frame.annual_loss(drifts)
        return self._carbon.check(choices)[0] if name == "carbon" else costs
