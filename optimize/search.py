"""The search for the cheapest design of a frame that OpenSees confirms."""

import math
import time
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import threadpoolctl

from frames.codes.review import review_code
from frames.display import Rows, Summarized
from frames.io.reading.text import fold
from frames.model.frame import OBJECTIVES, Design, Frame
from frames.verdict import Verdict
from opensees_models.analyses import runs_per_design, start_workers, verify
from opensees_models.workers import Workers, available_cores
from optimize.advice import Advice
from optimize.algorithms.anneal import Annealing
from optimize.algorithms.base import Algorithm, AlgorithmError
from optimize.algorithms.registry import AlgorithmChoice
from optimize.frame.adaptive import AdaptiveSearch
from optimize.frame.code_only import code_optimum
from optimize.frame.direct import direct_search
from optimize.frame.effort import DEFAULT_EFFORT, EFFORTS, Confidence
from optimize.frame.evaluation_cache import LISTED_DESIGNS, Ledger, Progress, Step, Trial
from optimize.frame.islands import ISLANDS
from optimize.frame.one_shot import CHECKED, DriftModel, one_shot_search
from optimize.frame.problem import Problem
from optimize.proof.proof import Proof, prove
from optimize.training.training_set import PAPER_SAMPLES, train_from_seed
from sections.arguments import as_flag, as_text, as_whole
from sections.errors import InputError
from surrogate.sets.evaluation import Evaluation, Store

EVALUATORS = ("adaptive", "direct", "surrogate")
DEFAULT_ALGORITHM = "anneal"
MIN_BUDGET = 10
_MIN_SAMPLES = 50


@dataclass(frozen=True)
class SearchSettings:
    """It takes numpy's numbers and whole floats, and an algorithm's name or class, and holds plain values."""

    algorithm: AlgorithmChoice = field(default_factory=lambda: AlgorithmChoice(DEFAULT_ALGORITHM))
    evaluator: str = "adaptive"
    budget: int | None = None
    """The most pushovers, verification included. By default it grows with the frame."""
    evaluations: int | None = None
    """The designs that the algorithm tries: in each round of the adaptive evaluator, or in all with the others."""
    objective: str = "cost"
    seed: int = 0
    prove: bool = False
    effort: str = DEFAULT_EFFORT

    def __post_init__(self) -> None:
        vars(self).update(
            algorithm=_as_choice(self.algorithm),
            evaluator=_one_of("evaluator", self.evaluator, EVALUATORS),
            budget=None if self.budget is None else as_whole("The budget", self.budget, MIN_BUDGET),
            evaluations=None if self.evaluations is None else as_whole("evaluations", self.evaluations, 1),
            objective=_one_of("objective", self.objective, OBJECTIVES),
            seed=as_whole("The seed", self.seed, 0),
            prove=as_flag("prove", self.prove),
            effort=_one_of("effort", self.effort, EFFORTS),
        )

    def budget_for(self, frame: Frame) -> int:
        return self.budget or (self.usual_designs(frame) + 1000 * self.prove) * runs_per_design(frame)

    def usual_designs(self, frame: Frame) -> int:
        designs = 400 + 10 * len(frame.groups) if self.evaluator == "adaptive" else 5000
        return round(designs * EFFORTS[self.effort].budget_share)

    def content(self, frame: Frame) -> dict[str, Any]:
        """As plain data, with every default filled in."""
        filled = {"algorithm": self.algorithm.name, "parameters": self.algorithm.plain_parameters}
        return vars(self) | filled | {"budget": self.budget_for(frame), "evaluations": self.evaluations_for(frame)}

    def evaluations_for(self, frame: Frame) -> int:
        in_all = round(20_000 * EFFORTS[self.effort].budget_share)
        return self.evaluations or (8000 * len(frame.groups) if self.evaluator == "adaptive" else in_all)


def _as_choice(algorithm: AlgorithmChoice | str | type) -> AlgorithmChoice:
    try:
        return algorithm if isinstance(algorithm, AlgorithmChoice) else AlgorithmChoice(algorithm)
    except AlgorithmError as error:
        raise InputError(f"algorithm: {error}") from None


def _one_of(name: str, value: object, options: Collection[str]) -> str:
    if (chosen := fold(as_text(f"The {name}", value))) not in options:
        raise InputError(f"The {name} is {value!r}. Use one of: {', '.join(options)}.")
    return chosen


class Alternative(NamedTuple):
    """A design that passed the true model at the fine step."""

    design: Design
    cost: float
    carbon_kg: float
    worst_ratio: float
    """The worst ratio of the performance checks."""
    lifetime_cost: float | None = None


@dataclass(frozen=True, eq=False, repr=False)
class SearchResult(Summarized):
    """The best design of a search, its verdict, and the work that it took. Look at `feasible` first."""

    settings: SearchSettings
    verdict: Verdict
    """On the best design, or on the closest one if none passes."""
    alternatives: tuple[Alternative, ...]
    """The best verified designs, the winner first."""
    pushovers: int
    seconds: float
    history: tuple[Step, ...]
    """The objective of each incumbent."""
    parity: np.ndarray
    """[design, level, 2]: the largest drift as predicted before the design was pushed, and as found."""
    evaluations: tuple[Evaluation, ...]
    proof: Proof | None = None
    notes: tuple[str, ...] = ()
    confidence: Confidence = field(default_factory=Confidence)
    advice: tuple[Advice, ...] = ()

    @property
    def feasible(self) -> bool:
        return bool(self.alternatives) and self.verdict.feasible

    @property
    def design(self) -> Design:
        return self.verdict.design

    @property
    def cost(self) -> float:
        return self.verdict.cost

    @property
    def carbon_kg(self) -> float:
        return self.verdict.carbon_kg

    @property
    def annual_loss(self) -> float | None:
        return self.verdict.annual_loss

    @property
    def lifetime_cost(self) -> float | None:
        return self.verdict.lifetime_cost

    def summary(self) -> tuple[str, Rows]:
        found = "the best design found, verified in OpenSees" if self.feasible else "NO design passes; the closest"
        work = ("Search", f"{self.pushovers:,} OpenSees runs in {self.seconds:.1f} s, seed {self.settings.seed}")
        return f"{self.verdict.frame.name}: {found}", [*self.verdict.summary()[1], work]


def find_design(
    frame: Frame,
    settings: SearchSettings,
    workers: Workers,
    *,
    store: Store | None = None,
    known: Sequence[Evaluation] = (),
    surrogate: DriftModel | None = None,
    drift_factors: np.ndarray | None = None,
    progress: Progress | None = None,
) -> SearchResult:
    """Find a frame's cheapest design, and verify it. One seed gives one result, whatever the workers.

    `store` keeps each pushover, and replays those that it has. `known` are earlier pushovers to start from.
    `drift_factors`, [level, story], raise the pushover's drifts where something else has shown them to be low.
    """
    started_s = time.perf_counter()
    start_workers(frame, workers)
    problem = Problem(frame, settings.objective)
    ledger = Ledger(problem, workers, settings.budget_for(frame), store, drift_factors, progress)
    ledger.adopt(known)
    if settings.evaluator == "surrogate" and surrogate is None:
        surrogate = _train_once(ledger, settings.seed, workers, store, progress)
    reserved = reserve_for_verification(ledger)
    notes: list[str] = []
    with one_blas_thread():
        if settings.evaluator == "adaptive":
            search = adaptive_search(ledger, settings, workers, reserved)
            closest = search.run(EFFORTS[settings.effort], settings.usual_designs(frame))
            starts = search.starts
        else:
            starts, (closest, notes) = [], _single_search(ledger, settings, surrogate, reserved)
    if problem.check(closest[None])[1][0] > 0:
        notes.append("No design was found that passes the code checks.")
    if budget_ended := not ledger.room(reserved):
        notes.append(f"The search stopped at its budget of {ledger.budget} pushovers. A larger one may do better.")
    best = ledger.best_verified(LISTED_DESIGNS, reserved=1)
    proof = prove(ledger, reserved=1) if settings.prove else None
    if proof is not None:
        best = ledger.best_verified(LISTED_DESIGNS, reserved=1)
    choice = best[0].choice if best else ledger.leader.choice if ledger.trials else closest
    return SearchResult(
        settings=settings,
        verdict=verify(frame, problem.space.design(choice), workers),
        alternatives=tuple(_alternative(problem, trial) for trial in best),
        pushovers=ledger.pushovers + runs_per_design(frame),
        seconds=time.perf_counter() - started_s,
        history=ledger.history,
        parity=_parity(ledger),
        evaluations=tuple(ledger.evaluations),
        proof=proof,
        notes=tuple(notes),
        confidence=Confidence(tuple(start.incumbent_cost / best[0].cost - 1 for start in starts if best), budget_ended),
    )


def reserve_for_verification(ledger: Ledger) -> int:
    return min(LISTED_DESIGNS, max(1, ledger.room() // 10)) + 1


def one_blas_thread() -> threadpoolctl.threadpool_limits:
    """Idle BLAS threads would spin on the workers' cores."""
    return threadpoolctl.threadpool_limits(1, "blas")


def adaptive_search(ledger: Ledger, settings: SearchSettings, workers: Workers, reserved: int) -> AdaptiveSearch:
    problem = ledger.problem

    def new_algorithm(rng: np.random.Generator, start: np.ndarray, share: float) -> Algorithm:
        evaluations = math.ceil(share * settings.evaluations_for(problem.frame) / ISLANDS)
        return settings.algorithm.create(problem.space.box, rng, evaluations, start)

    # Only annealing runs free of Python's lock, and a user's algorithm may not be safe in threads.
    anneals = settings.algorithm.kind is Annealing
    threads = min(workers.count, available_cores()) if anneals else 1
    return AdaptiveSearch(ledger, new_algorithm, np.random.default_rng(settings.seed), threads, reserved, anneals)


def _single_search(
    ledger: Ledger, settings: SearchSettings, surrogate: DriftModel | None, reserved: int
) -> tuple[np.ndarray, list[str]]:
    """Return the best choice by the code checks alone, which it may fail, and notes."""
    problem, rng, notes = ledger.problem, np.random.default_rng(settings.seed), []
    code_only = code_optimum(problem, rng)
    if code_only.code_excesses[0] == 0:
        algorithm = settings.algorithm.create(problem.space.box, rng, settings.evaluations_for(problem.frame))
        if settings.evaluator == "direct":
            direct_search(ledger, algorithm, reserved)
        elif surrogate is not None:
            notes.append(_network_note(one_shot_search(ledger, algorithm, surrogate, 1, code_only.choices[0])))
    return code_only.choices[0], notes


def _train_once(
    ledger: Ledger, seed: int, workers: Workers, store: Store | None, progress: Progress | None
) -> DriftModel:
    """The paper's training set and network, paid for from the budget."""
    frame, samples = ledger.problem.frame, min(PAPER_SAMPLES, ledger.room(reserved=CHECKED + 1))
    if samples < _MIN_SAMPLES:
        raise InputError("The budget is too small to train a network. Raise it, or give a model from `rcopt train`.")

    def show(done: int) -> None:
        if progress:
            progress(done * runs_per_design(frame), ledger.incumbent_cost)

    trained = train_from_seed(frame, workers, seed, samples, store=store, progress=show)
    ledger.pushovers += trained.pushovers
    return trained.model


def _network_note(checked: list[Trial]) -> str:
    if not checked:
        return "The network passed no design that the search tried."
    passed = sum(trial.passes for trial in checked)
    best = "passes" if checked[0].passes else "FAILS"
    return f"The network's best design {best} in OpenSees. Of its {len(checked)} best designs, {passed} pass."


def _alternative(problem: Problem, trial: Trial) -> Alternative:
    frame, design = problem.frame, problem.space.design(trial.choice)
    quantities = review_code(frame, design).quantities
    outcome, cost = trial.verified or trial.outcome, frame.prices.of(quantities)
    lifetime_cost = cost + frame.risk.loss_price * float(frame.annual_loss(outcome.drifts)) if frame.risk else None
    return Alternative(design, cost, frame.carbon.of(quantities), float(outcome.all_ratios(frame).max()), lifetime_cost)


def _parity(ledger: Ledger) -> np.ndarray:
    pairs = [
        np.column_stack([trial.predicted_drifts.max(axis=1), trial.outcome.drifts.max(axis=1)])
        for trial in ledger.trials.values()
        if trial.predicted_drifts is not None and trial.outcome.status == "ok"
    ]
    return np.array(pairs).reshape(-1, 3, 2)
