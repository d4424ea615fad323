"""The settings of a design search, their validation, and the defaults that depend on the frame."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from frames.io.reading.text import fold
from frames.model.frame import OBJECTIVES, Frame
from frames.nonlinear.solver import COMPILED, OPENSEES, SOLVERS, choose_solver
from opensees_models.analyses import runs_per_design
from optimize.algorithms.base import AlgorithmError
from optimize.algorithms.registry import AlgorithmChoice
from optimize.frame.effort import DEFAULT_EFFORT, EFFORTS
from optimize.user_functions import UserFunction, as_constraints, as_user_function, is_user_function
from sections.arguments import as_flag, as_text, as_whole
from sections.errors import InputError
from surrogate.estimator import Estimator, as_estimator

EVALUATORS = ("adaptive", "direct", "surrogate")
DEFAULT_ALGORITHM = "anneal"
MIN_BUDGET = 10
_DESIGNS_FOR_PROOF = 1000


@dataclass(frozen=True)
class SearchSettings:
    """Settings of a design search. A wrong one raises `InputError`."""

    algorithm: AlgorithmChoice = field(default_factory=lambda: AlgorithmChoice(DEFAULT_ALGORITHM))
    """The metaheuristic. Its name or its class is accepted too."""
    evaluator: str = "adaptive"
    """How the algorithm learns of the pushover: "adaptive", "direct" or "surrogate"."""
    budget: int | None = None
    """The most pushovers, verification included, where eight compiled ones count as one. By default, by frame size."""
    evaluations: int | None = None
    """How many designs the algorithm tries: in each round of the adaptive evaluator, or in all with the others."""
    objective: str | UserFunction = "cost"
    """What to minimize: "cost", "carbon", "lifetime", or a function of (design, verdict)."""
    seed: int = 0
    """The seed of the random numbers. One seed gives one result."""
    prove: bool = False
    """Whether to try to prove the result optimal, or else find a lower bound."""
    effort: str = DEFAULT_EFFORT
    """How hard to search: "quick", "normal" or "thorough"."""
    solver: str | None = None
    """The solver that guides the search: "compiled" or "opensees". By default the former, except with fibers."""
    constraints: tuple[UserFunction, ...] = ()
    """Functions of (design, verdict), each of which gives a ratio that passes at 1 or less."""
    estimator: Estimator | None = field(default=None, compare=False)
    """An object with scikit-learn's `fit` and `predict`, which is trained in place of the network."""

    def __post_init__(self) -> None:
        # Store plain values, whatever types were given. The class is frozen, hence `vars`.
        vars(self).update(
            algorithm=_as_algorithm_choice(self.algorithm),
            evaluator=_one_of("evaluator", self.evaluator, EVALUATORS),
            budget=None if self.budget is None else as_whole("The budget", self.budget, MIN_BUDGET),
            evaluations=None if self.evaluations is None else as_whole("evaluations", self.evaluations, 1),
            objective=_as_objective(self.objective),
            seed=as_whole("The seed", self.seed, 0),
            prove=as_flag("prove", self.prove),
            effort=_one_of("effort", self.effort, EFFORTS),
            solver=None if self.solver is None else _one_of("solver", self.solver, SOLVERS),
            constraints=as_constraints(self.constraints),
            estimator=None if self.estimator is None else as_estimator("The estimator", self.estimator),
        )
        if self.prove and (self.constraints or isinstance(self.objective, UserFunction)):
            raise InputError("A proof cannot bound your own constraints or objective. Drop --prove.")
        if self.estimator is not None and self.evaluator == "direct":
            raise InputError("The direct evaluator uses no surrogate. Drop the estimator, or choose another evaluator.")

    def solver_for(self, frame: Frame) -> str:
        """Return `solver`, or its default for this frame."""
        return choose_solver(frame, self.solver, default_solver(self.evaluator))

    def usual_designs(self, frame: Frame) -> int:
        """Return how many designs the default budget allows for this frame, without a proof."""
        if self.evaluator == "direct":  # enough that it never ends a run: a design may need two pushovers
            return 2 * self.evaluations_for(frame) + 400
        designs = 400 + 10 * len(frame.groups) if self.evaluator == "adaptive" else 5000
        return round(designs * EFFORTS[self.effort].budget_share)

    def budget_for(self, frame: Frame) -> int:
        """Return `budget`, or its default for this frame."""
        designs = self.usual_designs(frame) * (2 if frame.needs_motions else 1)
        designs += _DESIGNS_FOR_PROOF if self.prove else 0
        return self.budget or designs * runs_per_design(frame)

    def evaluations_for(self, frame: Frame) -> int:
        """Return `evaluations`, or its default for this frame."""
        if self.evaluations:
            return self.evaluations
        if self.evaluator == "adaptive":
            # A building's checks take tens of times as long as a frame's.
            return (2000 if frame.topology.is_building else 8000) * len(frame.groups)
        return round(20_000 * EFFORTS[self.effort].budget_share)

    def content(self, frame: Frame) -> dict[str, Any]:
        """Return the settings as they appear in result.json, with every default filled in."""
        given = {key: value for key, value in vars(self).items() if key not in ("constraints", "estimator")}
        if self.constraints:
            given["constraints"] = [constraint.name for constraint in self.constraints]
        if self.estimator is not None:
            given["estimator"] = type(self.estimator).__name__
        return given | {
            "algorithm": self.algorithm.name,
            "objective": str(self.objective),
            "parameters": self.algorithm.plain_parameters,
            "budget": self.budget_for(frame),
            "evaluations": self.evaluations_for(frame),
            "solver": self.solver_for(frame),
        }


def default_solver(evaluator: str) -> str:
    """Return the solver that guides an evaluator. The paper's network learns from OpenSees, as a training set does."""
    return OPENSEES if evaluator == "surrogate" else COMPILED


def _as_algorithm_choice(algorithm: AlgorithmChoice | str | type) -> AlgorithmChoice:
    try:
        return algorithm if isinstance(algorithm, AlgorithmChoice) else AlgorithmChoice(algorithm)
    except AlgorithmError as error:
        raise InputError(f"algorithm: {error}") from None


def _as_objective(objective: object) -> str | UserFunction:
    if is_user_function(objective):
        return as_user_function("objective", objective)
    return _one_of("objective", objective, OBJECTIVES)


def _one_of(name: str, value: object, options: Collection[str]) -> str:
    if (chosen := fold(as_text(f"The {name}", value))) not in options:
        raise InputError(f"The {name} is {value!r}. Use one of: {', '.join(options)}.")
    return chosen
