"""The search for a frame's cheapest design, and its result.

`find_design` runs the evaluator that the settings name, verifies the best designs in OpenSees, and proves the result
if asked. The evaluators themselves are in `optimize.frame`.
"""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import threadpoolctl

from frames.codes.review import review_code
from frames.display import Rows, Summarized
from frames.model.frame import Design, Frame
from frames.nonlinear.solver import COMPILED, OPENSEES
from frames.verdict import Verdict
from opensees_models.analyses import runs_per_design, start_workers, verify
from opensees_models.workers import Workers, available_cores
from optimize.algorithms.anneal import Annealing
from optimize.algorithms.base import Algorithm
from optimize.frame.adaptive import AdaptiveSearch
from optimize.frame.code_only import code_optimum
from optimize.frame.direct import direct_search
from optimize.frame.effort import EFFORTS, Confidence
from optimize.frame.evaluation_cache import LISTED_DESIGNS, PUSHOVERS_PER_UNIT, EvaluationCache, Progress, Step, Trial
from optimize.frame.islands import ISLANDS
from optimize.frame.one_shot import CHECKED, DriftModel, one_shot_search
from optimize.frame.problem import Problem
from optimize.frame_changes import Advice
from optimize.proof.proof import Proof, prove
from optimize.search_settings import DEFAULT_ALGORITHM as DEFAULT_ALGORITHM
from optimize.search_settings import SearchSettings as SearchSettings
from optimize.training.training_set import PAPER_SAMPLES, train_from_seed
from sections.errors import InputError
from surrogate.sets.evaluation import Evaluation, Store

_MIN_TRAINING_SAMPLES = 50
_FINAL_CHECK = 1  # the design of the budget that is kept for the winner's full verdict


class Alternative(NamedTuple):
    """A design that passed the code checks and the fine pushover."""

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
    """The settings of the search."""
    verdict: Verdict
    """Every check of the best design, or of the closest one if none passes."""
    alternatives: tuple[Alternative, ...]
    """Up to five verified designs, the winner first. Each has a `design`, `cost`, `carbon_kg` and `worst_ratio`."""
    pushovers: int
    """The number of OpenSees runs, including verification and any time histories."""
    seconds: float
    """The wall-clock time of the search."""
    history: tuple[Step, ...]
    """For each new best design, the `pushovers` of both solvers so far and its objective, `cost`."""
    parity: np.ndarray
    """[design, level, 2]: the largest story drift as the network predicted it, and as the pushover then found it."""
    evaluations: tuple[Evaluation, ...]
    """Each pushover of the search: its `design`, its `kind` ("smooth", "coarse" or "fine") and its `outcome`."""
    proof: Proof | None = None
    """With `prove`, whether the design is the `exact` optimum, and a `lower_bound` on the objective."""
    notes: tuple[str, ...] = ()
    """Remarks on the search, such as that it stopped at its budget."""
    confidence: Confidence = field(default_factory=Confidence)
    """How many independent starts reached the winner, and whether the budget ended the search. Print it to read it."""
    advice: tuple[Advice, ...] = ()
    """Suggested changes to the frame, which cure a failure or may cost less. Each has a `sentence` and a `frame`."""
    compiled_pushovers: int = 0
    """The number of the compiled solver's runs, including any time histories."""

    @property
    def feasible(self) -> bool:
        """Whether a design was found that passes every check. If not, `design` is the closest one, and fails."""
        return bool(self.alternatives) and self.verdict.feasible

    @property
    def design(self) -> Design:
        """The best design: a section for each group."""
        return self.verdict.design

    @property
    def cost(self) -> float:
        """The design's construction cost, in the frame's currency."""
        return self.verdict.cost

    @property
    def carbon_kg(self) -> float:
        """The design's embodied carbon, in kg CO2e."""
        return self.verdict.carbon_kg

    @property
    def annual_loss(self) -> float | None:
        """The expected yearly cost of repairs, as a fraction of the replacement value. None without `[risk]`."""
        return self.verdict.annual_loss

    @property
    def lifetime_cost(self) -> float | None:
        """The construction cost plus the present value of expected repairs. None without `[risk]`."""
        return self.verdict.lifetime_cost

    @property
    def all_pushovers(self) -> int:
        """The runs of both solvers, which is what `history` counts."""
        return self.pushovers + self.compiled_pushovers

    @property
    def budget_spent(self) -> int:
        """How much of a budget its pushovers take."""
        return self.pushovers + math.ceil(self.compiled_pushovers / PUSHOVERS_PER_UNIT[COMPILED])

    @property
    def runs_text(self) -> str:
        """Its runs of each solver, in words."""
        return runs_text(self.pushovers, self.compiled_pushovers)

    def summary(self) -> tuple[str, Rows]:
        """Return the title and the rows of the short table that shows when the result is printed."""
        found = "the best design found, verified in OpenSees" if self.feasible else "NO design passes; the closest"
        work = ("Search", f"{self.runs_text} in {self.seconds:.1f} s, seed {self.settings.seed}")
        _, verdict_rows = self.verdict.summary()
        return f"{self.verdict.frame.name}: {found}", [*verdict_rows, work]


class _EvaluatorReport(NamedTuple):
    """What an evaluator has to tell, apart from the trials that it leaves in the cache."""

    code_optimum: np.ndarray
    """The best choice by the code checks alone. It may fail them."""
    start_costs: Sequence[float] = ()
    """The objective at which each independent start ended."""
    notes: Sequence[str] = ()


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
    """Find a frame's cheapest design, and verify it. One seed gives one result, whatever the number of workers.

    `store` keeps each pushover, and replays those that it has. `known` are earlier pushovers to start from.
    `surrogate` is a trained network for the "surrogate" evaluator, which otherwise trains one within the budget.
    `drift_factors`, by [level, story], raise the pushover's drifts where records have shown them to be too low.
    `progress` is called after each pushover, with the count so far and the best objective so far.
    """
    started_s = time.perf_counter()
    solver = settings.solver_for(frame)
    start_workers(frame, workers, solver=solver)
    problem = Problem(frame, settings.objective)
    budget = settings.budget_for(frame)
    cache = EvaluationCache(problem, workers, budget, store, drift_factors, progress, solver)
    cache.add_known(known)
    if settings.evaluator == "surrogate" and surrogate is None:
        surrogate = _train_network(cache, settings.seed, workers, store, progress)
    reserved = reserve_for_verification(cache)
    with one_blas_thread():
        report = _run_evaluator(cache, settings, workers, surrogate, reserved)

    notes = list(report.notes)
    if problem.check(report.code_optimum[None]).excesses[0] > 0:
        notes.append("No design was found that passes the code checks.")
    if budget_ended := not cache.designs_left(reserved):
        notes.append(budget_note(budget))
    best = cache.best_verified(LISTED_DESIGNS, _FINAL_CHECK)
    proof = None
    if settings.prove:
        proof = prove(cache, _FINAL_CHECK)
        best = cache.best_verified(LISTED_DESIGNS, _FINAL_CHECK)  # the proof may have found a cheaper design

    if best:
        choice, start_gaps = best[0].choice, tuple(cost / best[0].cost - 1 for cost in report.start_costs)
    else:
        choice, start_gaps = cache.best.choice if cache.trials else report.code_optimum, ()
    return SearchResult(
        settings=settings,
        verdict=verify(frame, problem.space.design(choice), workers),
        alternatives=tuple(_alternative(problem, trial) for trial in best),
        pushovers=cache.pushovers[OPENSEES] + runs_per_design(frame),
        compiled_pushovers=cache.pushovers[COMPILED],
        seconds=time.perf_counter() - started_s,
        history=cache.history,
        parity=_parity(cache),
        evaluations=tuple(cache.evaluations),
        proof=proof,
        notes=tuple(notes),
        confidence=Confidence(start_gaps, budget_ended),
    )


def runs_text(in_opensees: int, compiled: int) -> str:
    """Return the work that a search took, such as "6 OpenSees runs and 1,250 compiled ones"."""
    return f"{in_opensees:,} OpenSees runs" + (f" and {compiled:,} compiled ones" if compiled else "")


def budget_note(budget: int) -> str:
    """Return the note for a search that ran out of pushovers."""
    return f"The search stopped at its budget of {budget} pushovers. A larger one may do better."


def reserve_for_verification(cache: EvaluationCache) -> int:
    """Return how many designs of the budget to keep for verifying the best ones."""
    return min(LISTED_DESIGNS, max(1, cache.designs_left(solver=OPENSEES) // 10)) + _FINAL_CHECK


def one_blas_thread() -> threadpoolctl.threadpool_limits:
    """Return a context that limits BLAS to one thread. Its idle threads would spin on the workers' cores."""
    return threadpoolctl.threadpool_limits(1, "blas")


def adaptive_search(
    cache: EvaluationCache, settings: SearchSettings, workers: Workers, reserved: int
) -> AdaptiveSearch:
    """Return an adaptive search with these settings, ready to run."""
    problem = cache.problem

    def new_algorithm(rng: np.random.Generator, start: np.ndarray, share: float) -> Algorithm:
        evaluations = math.ceil(share * settings.evaluations_for(problem.frame) / ISLANDS)
        return settings.algorithm.create(problem.space.box, rng, evaluations, start)

    # Only annealing releases Python's global lock, and a user's algorithm may not be safe in threads.
    is_annealing = settings.algorithm.kind is Annealing
    threads = min(workers.count, available_cores()) if is_annealing else 1
    rng = np.random.default_rng(settings.seed)
    return AdaptiveSearch(cache, new_algorithm, rng, threads, reserved, splices=is_annealing)


def _run_evaluator(
    cache: EvaluationCache, settings: SearchSettings, workers: Workers, surrogate: DriftModel | None, reserved: int
) -> _EvaluatorReport:
    problem = cache.problem
    if settings.evaluator == "adaptive":
        search = adaptive_search(cache, settings, workers, reserved)
        choice = search.run(EFFORTS[settings.effort])
        return _EvaluatorReport(choice, start_costs=[start.cost_to_beat() for start in search.starts])

    rng = np.random.default_rng(settings.seed)
    by_code = code_optimum(problem, rng)
    choice = by_code.choices[0]
    if by_code.code_excesses[0] != 0:
        return _EvaluatorReport(choice)
    algorithm = settings.algorithm.create(problem.space.box, rng, settings.evaluations_for(problem.frame))
    if settings.evaluator == "direct":
        direct_search(cache, algorithm, reserved)
        return _EvaluatorReport(choice)
    assert surrogate is not None
    checked = one_shot_search(cache, algorithm, surrogate, choice, _FINAL_CHECK)
    return _EvaluatorReport(choice, notes=[_network_note(checked)])


def _train_network(
    cache: EvaluationCache, seed: int, workers: Workers, store: Store | None, progress: Progress | None
) -> DriftModel:
    """Make a training set and a network as Danesh's study does, and charge their pushovers to the budget."""
    frame = cache.problem.frame
    samples = min(PAPER_SAMPLES, cache.designs_left(reserved=CHECKED + _FINAL_CHECK))
    if samples < _MIN_TRAINING_SAMPLES:
        raise InputError("The budget is too small to train a network. Raise it, or give a model from `rcopt train`.")

    def show_progress(designs_done: int) -> None:
        if progress:
            progress(designs_done * runs_per_design(frame), cache.incumbent_cost)

    trained = train_from_seed(frame, workers, seed, samples, store=store, progress=show_progress, solver=cache.solver)
    cache.pushovers[cache.solver] += trained.pushovers
    return trained.model


def _network_note(checked: list[Trial]) -> str:
    if not checked:
        return "The network passed no design that the search tried."
    passed = sum(trial.passes for trial in checked)
    verdict = "passes" if checked[0].passes else "FAILS"
    return f"The network's best design {verdict} in OpenSees. Of its {len(checked)} best designs, {passed} pass."


def _alternative(problem: Problem, trial: Trial) -> Alternative:
    frame, design = problem.frame, problem.space.design(trial.choice)
    quantities = review_code(frame, design).quantities
    outcome, cost = trial.latest, frame.prices.of(quantities)
    lifetime_cost = cost + frame.risk.loss_price * float(frame.annual_loss(outcome.drifts)) if frame.risk else None
    return Alternative(design, cost, frame.carbon.of(quantities), float(outcome.all_ratios(frame).max()), lifetime_cost)


def _parity(cache: EvaluationCache) -> np.ndarray:
    pairs = [
        np.column_stack([trial.predicted_drifts.max(axis=1), trial.outcome.drifts.max(axis=1)])
        for trial in cache.finished_trials
        if trial.predicted_drifts is not None
    ]
    return np.array(pairs).reshape(-1, 3, 2)
