"""The search for a frame's cheapest design.

`find_design` runs the evaluator that the settings name, verifies the best designs in OpenSees, and proves the result
if asked. If the best by pushover then fails its ground motions, the search goes on under those. The evaluators
themselves are in `optimize.frame`.
"""

import math
import time
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import threadpoolctl

from frames.codes.review import review_code
from frames.model.frame import Frame
from frames.nonlinear.history.history_response import HistoryStore
from frames.nonlinear.solver import COMPILED, OPENSEES
from frames.records.record import Suite
from opensees_models.analyses import runs_per_design, start_workers, verify_pushover
from opensees_models.verification import motions_for, verify
from opensees_models.workers import Workers, available_cores
from optimize.algorithms.anneal import Annealing
from optimize.algorithms.base import Algorithm
from optimize.frame.adaptive import AdaptiveSearch
from optimize.frame.code_only import code_optimum
from optimize.frame.direct import direct_search
from optimize.frame.effort import EFFORTS, Confidence, Effort
from optimize.frame.evaluation_cache import LISTED_DESIGNS, EvaluationCache, Progress, incumbents
from optimize.frame.islands import ISLANDS
from optimize.frame.motion_check import Motions, SuiteProgress
from optimize.frame.one_shot import CHECKED, DriftModel, one_shot_search
from optimize.frame.problem import Problem
from optimize.frame.trial import Trial
from optimize.proof.proof import prove
from optimize.search_result import Alternative
from optimize.search_result import SearchResult as SearchResult
from optimize.search_settings import DEFAULT_ALGORITHM as DEFAULT_ALGORITHM
from optimize.search_settings import SearchSettings as SearchSettings
from optimize.training.training_set import PAPER_SAMPLES, train_from_seed
from optimize.user_functions import with_constraints
from sections.errors import InputError
from surrogate.sets.evaluation import Evaluation, Store

_MIN_TRAINING_SAMPLES = 50
_FINAL_CHECK = 1  # the design of the budget that is kept for the winner's full verdict


class _EvaluatorReport(NamedTuple):
    """What an evaluator has to tell, apart from the trials that it leaves in the cache."""

    code_optimum: np.ndarray
    """The best choice by the code checks alone. It may fail them."""
    start_costs: Sequence[float] = ()
    """The objective at which each independent start ended."""
    notes: Sequence[str] = ()
    evaluated: int = 0
    found: Sequence[tuple[int, Trial]] = ()
    """With the direct evaluator, each trial that passed, with the number of evaluations up to its own."""


class ConfirmedSearch(NamedTuple):
    """The result of a search under earthquake records."""

    result: SearchResult
    confirmed: bool
    """Whether its design passes every check, under the records too."""


def find_design(
    frame: Frame,
    settings: SearchSettings,
    workers: Workers,
    *,
    store: Store | None = None,
    known: Sequence[Evaluation] = (),
    surrogate: DriftModel | None = None,
    drift_factors: np.ndarray | None = None,
    motions: Motions | None = None,
    progress: Progress | None = None,
    listed: int = LISTED_DESIGNS,
) -> SearchResult:
    """Find a frame's cheapest design, and verify it. One seed gives one result, whatever the number of workers.

    `store` keeps each pushover, and replays those that it has. `known` are earlier pushovers to start from.
    `surrogate` is a trained network for the "surrogate" evaluator, which otherwise trains one within the budget.
    `drift_factors`, by [level, story], raise the pushover's drifts, as for torsion that a plane model cannot show.
    `motions` replace the ground motions that the frame asks for.
    `progress` is called after each pushover, with the count of analyses so far and the best objective so far.
    `listed` is how many of the best designs are verified, by pushover only.
    """
    started_s = time.perf_counter()
    frame, solver = judged_under(frame, motions), settings.solver_for(frame)
    if settings.prove:
        frame.require_plane("--prove")
    start_workers(frame, workers, solver=solver)
    motions = checked_motions(frame, motions)
    problem, budget = Problem(frame, settings.objective, settings.constraints), settings.budget_for(frame)
    if settings.evaluator == "surrogate" and problem.user.learns_objective:
        raise InputError(
            f"The objective {settings.objective} reads the analysis, of which a trained network predicts only the "
            "drifts. Use the adaptive or the direct evaluator."
        )
    kept_for_motions = min(settings.usual_designs(frame) * runs_per_design(frame), budget // 2) if motions else 0
    cache = EvaluationCache(problem, workers, budget - kept_for_motions, store, progress, solver, drift_factors)
    cache.add_known(known)
    if settings.evaluator == "surrogate" and surrogate is None:
        surrogate = _train_network(cache, settings, workers, store, progress)
    reserved, listed = reserve_for_verification(cache), 1 if motions else listed
    with one_blas_thread():
        report = _run_evaluator(cache, settings, workers, surrogate, reserved)
        budget_ended = not cache.designs_left(reserved)
        best, proof = cache.best_verified(listed, _FINAL_CHECK), None
        if settings.prove:
            proof = prove(cache, _FINAL_CHECK)
            best = cache.best_verified(listed, _FINAL_CHECK)  # the proof may have found a cheaper design
        by_pushover = _alternative(problem, best[0]) if best and motions else None
        if motions and best:
            cache.budget = budget
            cache.add_motions(motions, best[0])
            if cache.best_verified(1, _FINAL_CHECK) != best:
                # Neither a fixed function nor a network that was trained once knows the motions.
                adaptive, effort = replace(settings, evaluator="adaptive"), EFFORTS[settings.effort].under_motions
                if settings.evaluator != "adaptive":
                    adaptive = replace(adaptive, evaluations=None)
                later = _run_adaptive(cache, adaptive, effort, workers, reserved)
                report = later._replace(evaluated=report.evaluated + later.evaluated)
                budget_ended = not cache.designs_left(reserved)
                best = cache.best_verified(1, _FINAL_CHECK) or cache.verify_closest()

    notes = list(report.notes)
    if problem.check(report.code_optimum[None]).excesses[0] > 0:
        checks = "the code checks and your constraints" if settings.constraints else "the code checks"
        notes.append(f"No design was found that passes {checks}.")
    if budget_ended:
        notes.append(budget_note(budget))
    if proof and by_pushover and (not best or problem.built_design(best[0].choice) != by_pushover.design):
        gap = 1 - proof.lower_bound / best[0].cost if best else np.nan
        basis = "the bound is the proved optimum by pushover alone" if proof.exact else proof.basis
        proof = proof._replace(exact=False, gap=gap, basis=basis)
    chosen = best[0] if best else cache.closest
    design = problem.built_design(chosen.choice if chosen else report.code_optimum)
    verdict = replace(verify_pushover(frame, design, workers), confirmation=chosen.confirmation if chosen else None)
    if motions and verdict.feasible and not verdict.confirmation:  # the budget ended before its time histories
        verdict = verify(frame, design, workers, None if solver == COMPILED else solver, records=motions.suite)
    return SearchResult(
        settings=settings,
        verdict=with_constraints(verdict, settings.constraints),
        alternatives=tuple(_alternative(problem, trial) for trial in best),
        pushovers=cache.runs[OPENSEES] + runs_per_design(frame),
        compiled_pushovers=cache.runs[COMPILED],
        seconds=time.perf_counter() - started_s,
        history=cache.history,
        parity=_parity(cache),
        evaluations=tuple(cache.evaluations),
        proof=proof,
        notes=tuple(notes),
        confidence=Confidence(tuple(cost / best[0].cost - 1 for cost in report.start_costs if best), budget_ended),
        by_pushover=by_pushover,
        time_histories=dict(cache.motions.runs) if cache.motions else {},
        evaluated=report.evaluated,
        history_by_evaluations=incumbents(report.found),
    )


def find_confirmed_design(
    frame: Frame,
    settings: SearchSettings,
    workers: Workers,
    suite: Suite,
    *,
    store: Store | None = None,
    known: Sequence[Evaluation] = (),
    surrogate: DriftModel | None = None,
    progress: Progress | None = None,
    history_store: HistoryStore | None = None,
    suite_progress: SuiteProgress | None = None,
) -> ConfirmedSearch:
    """Run `find_design` under a suite from `read_records`. Report the `result` as a pass only if it is `confirmed`.

    `history_store` keeps OpenSees' time histories, and replays those that it has.
    """
    motions = Motions(suite, history_store, progress=suite_progress)
    result = find_design(
        frame, settings, workers, store=store, known=known, surrogate=surrogate, motions=motions, progress=progress
    )
    return ConfirmedSearch(result, result.feasible)


def judged_under(frame: Frame, motions: Motions | None) -> Frame:
    """Return the frame, with `pushover_only` turned off if motions are given."""
    return replace(frame, pushover_only=False) if motions and not frame.needs_motions else frame


def checked_motions(frame: Frame, motions: Motions | None) -> Motions | None:
    """Return the given motions, or else those of the frame. Raise an InputError if they cannot give a verdict."""
    suite = motions_for(frame, motions.suite if motions else None)
    return motions or (Motions(suite) if suite else None)


def _run_adaptive(
    cache: EvaluationCache, settings: SearchSettings, effort: Effort, workers: Workers, reserved: int
) -> _EvaluatorReport:
    runs: list[int] = []
    search = adaptive_search(cache, settings, workers, reserved, runs)
    choice = search.run(effort)
    return _EvaluatorReport(choice, [start.cost_to_beat() for start in search.starts], evaluated=sum(runs))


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
    cache: EvaluationCache, settings: SearchSettings, workers: Workers, reserved: int, runs: list[int] | None = None
) -> AdaptiveSearch:
    """Return an adaptive search, ready to run. Each run of the algorithm appends its evaluations to `runs`."""
    problem = cache.problem

    def new_algorithm(rng: np.random.Generator, start: np.ndarray, share: float) -> Algorithm:
        evaluations = math.ceil(share * settings.evaluations_for(problem.frame) / ISLANDS)
        if runs is not None:
            runs.append(evaluations)
        return settings.algorithm.create(problem.space.box, rng, evaluations, start)

    # Only annealing releases Python's global lock, and a user's code may not be safe in threads.
    is_annealing = settings.algorithm.kind is Annealing
    threads = min(workers.count, available_cores()) if is_annealing and not problem.user.address else 1
    rng = np.random.default_rng(settings.seed)
    return AdaptiveSearch(cache, new_algorithm, rng, threads, reserved, is_annealing, settings.estimator)


def _run_evaluator(
    cache: EvaluationCache, settings: SearchSettings, workers: Workers, surrogate: DriftModel | None, reserved: int
) -> _EvaluatorReport:
    if settings.evaluator == "adaptive":
        return _run_adaptive(cache, settings, EFFORTS[settings.effort], workers, reserved)
    problem, rng = cache.problem, np.random.default_rng(settings.seed)
    algorithm = settings.algorithm.create(problem.space.box, rng, settings.evaluations_for(problem.frame))
    if settings.evaluator == "direct":
        run = direct_search(cache, algorithm, reserved)
        return _EvaluatorReport(run.least_failing, evaluated=run.evaluated, found=run.found)
    assert surrogate is not None
    by_code = code_optimum(problem, rng)
    if by_code.code_excesses[0] != 0:
        return _EvaluatorReport(by_code.choices[0])
    checked = one_shot_search(cache, algorithm, surrogate, by_code.choices[0], _FINAL_CHECK)
    return _EvaluatorReport(by_code.choices[0], notes=[_network_note(checked)], evaluated=algorithm.told)


def _train_network(
    cache: EvaluationCache, settings: SearchSettings, workers: Workers, store: Store | None, progress: Progress | None
) -> DriftModel:
    """Make a training set and a network as Danesh's study does, and charge their pushovers to the budget."""
    frame = cache.problem.frame
    samples = min(PAPER_SAMPLES, cache.designs_left(reserved=CHECKED + _FINAL_CHECK))
    if samples < _MIN_TRAINING_SAMPLES:
        raise InputError("The budget is too small to train a network. Raise it, or give a model from `rcopt train`.")

    def show_progress(designs_done: int) -> None:
        if progress:
            progress(designs_done * runs_per_design(frame), cache.incumbent_cost)

    trained = train_from_seed(
        frame,
        workers,
        settings.seed,
        samples,
        store=store,
        progress=show_progress,
        solver=cache.solver,
        estimator=settings.estimator,
    )
    cache.pushovers[cache.solver] += trained.pushovers
    return trained.model


def _network_note(checked: list[Trial]) -> str:
    if not checked:
        return "The network passed no design that the search tried."
    passed = sum(trial.passes for trial in checked)
    verdict = "passes" if checked[0].passes else "FAILS"
    return f"The network's best design {verdict} in OpenSees. Of its {len(checked)} best designs, {passed} pass."


def _alternative(problem: Problem, trial: Trial) -> Alternative:
    frame, design = problem.frame, problem.built_design(trial.choice)
    quantities = review_code(frame, design).quantities
    outcome, cost = trial.latest, frame.prices.of(quantities)
    lifetime_cost = cost + frame.risk.loss_price * float(frame.annual_loss(outcome.drifts)) if frame.risk else None
    worst_ratio = float(outcome.all_ratios(frame).max())
    return Alternative(design, cost, frame.carbon.of(quantities), worst_ratio, lifetime_cost, trial.cost)


def _parity(cache: EvaluationCache) -> np.ndarray:
    pairs = [
        np.column_stack([trial.predicted_drifts.max(axis=1), trial.outcome.drifts.max(axis=1)])
        for trial in cache.finished_trials
        if trial.predicted_drifts is not None
    ]
    return np.array(pairs).reshape(-1, 3, 2)
