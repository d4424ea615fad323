"""The search for the cheapest design that passes a suite of earthquake records as well as its pushover.

It alternates the ordinary search with time histories. Where the records give larger demands than the pushover, the
next search multiplies the pushover's drifts by that ratio. The guiding solver gives an estimate for each new design,
and only a design that is expected to pass is run against the whole suite in OpenSees.
"""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from frames.codes.registry import records_rule
from frames.model.frame import Frame
from frames.nonlinear.history.acceptance import why_too_few
from frames.nonlinear.history.history_response import HistoryStore, SuiteResponse
from frames.nonlinear.pushover.response import DRIFT_CHECKS
from frames.nonlinear.solver import COMPILED, OPENSEES
from frames.records.record import Suite
from opensees_models.workers import Workers
from optimize.confirmation.record_check import Attempt, RecordCheck, SuiteProgress
from optimize.frame.evaluation_cache import Progress, Step
from optimize.frame.one_shot import DriftModel
from optimize.search import SearchResult, find_design
from optimize.search_settings import MIN_BUDGET, SearchSettings
from sections.errors import InputError
from surrogate.sets.evaluation import Evaluation, Store

_MAX_SEARCHES = 16
_MAX_CHEAPER_SEARCHES = 2  # once a design is expected to pass
_MIN_SAVING = 0.001
# Ratios of a demand to its limit.
_NEAR_LIMIT = 0.96  # above this, there is too little to spare for a cheaper design
_EXPECTED_TO_PASS = 1.01  # an estimate up to this is worth a whole suite
_MAY_GOVERN = 0.8  # a level that is expected below this needs no new estimate
_EXCLUDING_RATIO = 1.01  # drift factors raise a failed design's ratio at least to this


class Confirmation(NamedTuple):
    """The result of a search against records, with what the records showed."""

    result: SearchResult
    """It is `feasible` only if it is confirmed. Its `pushovers` include the time histories."""
    confirmed: bool
    suite: Suite
    responses: dict[str, SuiteResponse]
    """The responses of the result's design, by level."""
    attempts: tuple[Attempt, ...]
    """Every design that was run against the records. The first is the best by pushover alone."""
    time_histories: int = 0

    @property
    def suite_runs(self) -> int:
        """The number of times that the whole suite was run, over all designs and levels."""
        return sum(len(attempt.responses) for attempt in self.attempts)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ShakenResult(SearchResult):
    """A `SearchResult` that also holds what the records showed."""

    confirmation: Confirmation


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
) -> Confirmation:
    """Find a frame's cheapest design that a suite of records confirms, and return it with what the records showed.

    Call it in place of `find_design`, with a suite from `read_records`, and report a pass only if `confirmed`.
    A budget in `settings` holds for the pushovers of all the searches together; time histories are outside it.
    `history_store` keeps the time histories, and replays those that it has.
    """
    require_enough_records(frame, suite)
    started_s, records = (
        time.perf_counter(),
        RecordCheck(suite, workers, history_store, suite_progress, settings.solver_for(frame)),
    )
    attempts: list[Attempt] = []
    searches: list[SearchResult] = []
    factors = np.ones((len(frame.levels), len(frame.stories_m)))
    cheaper_searches = 0

    def pushovers() -> int:
        return sum(result.all_pushovers for result in searches)

    def show_progress(done: int, best: float) -> None:
        if progress:
            progress(pushovers() + done, best)

    def search_again() -> SearchResult | None:
        next_settings = _next_settings(settings, len(searches), sum(result.budget_spent for result in searches))
        if next_settings is None:
            return None
        earlier = [*known, *(evaluation for result in searches for evaluation in result.evaluations)]
        result = find_design(
            frame,
            next_settings,
            workers,
            store=store,
            known=earlier,
            surrogate=surrogate,
            drift_factors=factors,
            progress=show_progress,
        )
        searches.append(result)
        return result

    while not any(attempt.confirmed for attempt in attempts):
        promising = _cheapest_expected_to_pass(attempts)
        if promising:
            # The first attempt is the best by pushover alone, so nothing cheaper can pass.
            may_seek_cheaper = promising is not attempts[0] and cheaper_searches < _MAX_CHEAPER_SEARCHES
            if not may_seek_cheaper or promising.worst >= _NEAR_LIMIT:
                _run_suites(promising, records, may_pause=may_seek_cheaper)
                if not promising.confirmed:
                    factors = drift_factors(attempts, promising)
                continue
            cheaper_searches += 1
        result = search_again()
        if result and result.feasible and _is_worth_trying(result, attempts, promising):
            attempts.append(Attempt(result, pushovers() + sum(records.runs.values())))
            _estimate(attempts[-1], records, factors if len(attempts) > 1 else None)
            factors = drift_factors(attempts, attempts[-1])
        elif promising:  # nothing cheaper was found
            cheaper_searches = _MAX_CHEAPER_SEARCHES
        elif result and attempts:  # the factors may have been too severe
            factors = _excluding_failures(np.sqrt(factors), attempts)
        elif undecided := [attempt for attempt in attempts if not attempt.failed]:  # an estimate is no verdict
            _run_suites(min(undecided, key=lambda attempt: attempt.worst), records, may_pause=False)
        else:
            break

    chosen = min(attempts, key=lambda attempt: (not attempt.confirmed, attempt.worst), default=Attempt(searches[0], 0))
    for level in chosen.failed_early - set(chosen.responses):  # the report shows whole suites
        records.run_suite(chosen, level, stop_at_failure=False)
    result = replace(
        _combined_result(chosen, attempts, searches),
        settings=settings,
        pushovers=sum(result.pushovers for result in searches) + records.runs[OPENSEES],
        compiled_pushovers=sum(result.compiled_pushovers for result in searches) + records.runs[COMPILED],
        seconds=time.perf_counter() - started_s,
    )
    responses = {level: chosen.responses[level] for level in frame.levels if level in chosen.responses}
    return Confirmation(result, chosen.confirmed, suite, responses, tuple(attempts), sum(records.runs.values()))


def require_enough_records(frame: Frame, suite: Suite) -> None:
    """Raise `InputError` if the suite has fewer records than the frame's code needs to confirm a design."""
    rule = records_rule(frame, frame.levels[-1])
    if faults := why_too_few(suite, rule.min_records, rule.counts_recordings):
        raise InputError(f"No design can be confirmed: {faults[0]}. Give more records.")


def _next_settings(settings: SearchSettings, searches: int, pushovers: int) -> SearchSettings | None:
    """Return the next search's settings, with half of any remaining budget, or None if no search is left."""
    if searches >= _MAX_SEARCHES:
        return None
    if settings.budget is not None:
        budget_left = settings.budget - pushovers
        if budget_left < MIN_BUDGET:
            return None
        settings = replace(settings, budget=max(MIN_BUDGET, budget_left // 2))
    if not searches:
        return settings
    # A network that was trained once cannot take drift factors into account.
    evaluator = "adaptive" if settings.evaluator == "surrogate" else settings.evaluator
    # Later searches start from the first one's pushovers, and its lower bound holds for them too.
    effort = "normal" if settings.effort == "thorough" else "quick"
    return replace(settings, prove=False, evaluator=evaluator, effort=effort)


def _cheapest_expected_to_pass(attempts: Sequence[Attempt]) -> Attempt | None:
    expected = (attempt for attempt in attempts if not attempt.failed and attempt.worst <= _EXPECTED_TO_PASS)
    return min(expected, key=lambda attempt: attempt.objective, default=None)


def _is_worth_trying(result: SearchResult, attempts: Sequence[Attempt], promising: Attempt | None) -> bool:
    is_cheaper = promising is None or Attempt(result, 0).objective < (1 - _MIN_SAVING) * promising.objective
    return is_cheaper and all(attempt.result.design != result.design for attempt in attempts)


def _pushover_drift_ratios(attempt: Attempt) -> np.ndarray:
    verdict = attempt.result.verdict
    return verdict.outcome.ratios(verdict.frame)[DRIFT_CHECKS]


def _estimate(attempt: Attempt, records: RecordCheck, factors: np.ndarray | None) -> None:
    """Estimate the demands at the levels that may govern, given the drift `factors`; without them, at every level."""
    expected = _pushover_drift_ratios(attempt) * (np.inf if factors is None else factors)
    for level, ratios in zip(attempt.levels, expected, strict=True):
        if ratios.max() >= min(_MAY_GOVERN, expected.max()):
            records.estimate(attempt, level)


def _run_suites(attempt: Attempt, records: RecordCheck, may_pause: bool) -> None:
    """Run the whole suite at each level, from the likeliest to fail, until one fails.

    With `may_pause`, also stop once the demands are low enough to leave room for a cheaper design.
    """
    levels_left = [level for level in attempt.levels if level not in attempt.responses]
    for level in sorted(levels_left, key=lambda level: -np.max(attempt.demands.get(level, 0.0))):
        records.run_suite(attempt, level)
        if attempt.failed or (may_pause and attempt.worst < _NEAR_LIMIT):
            break


def drift_factors(attempts: Sequence[Attempt], latest: Attempt) -> np.ndarray:
    """Return [level, story]: the records' demand over the pushover's, from the latest design run at each level."""
    rows = []
    for row, level in enumerate(latest.levels):
        attempt = next(attempt for attempt in (latest, *reversed(attempts)) if level in attempt.demands)
        rows.append(attempt.demands[level] / _pushover_drift_ratios(attempt)[row])
    return _excluding_failures(np.maximum(rows, 1.0), attempts)


def _excluding_failures(factors: np.ndarray, attempts: Sequence[Attempt]) -> np.ndarray:
    """Return the factors, raised where a search could otherwise return a design that fails or is expected to."""
    factors = factors.copy()
    for attempt in attempts:
        for row, (level, pushover_ratios) in enumerate(
            zip(attempt.levels, _pushover_drift_ratios(attempt), strict=True)
        ):
            demands = attempt.demands.get(level, np.zeros(1))
            fails = level in attempt.failed or demands.max() > _EXPECTED_TO_PASS
            if fails and (factors[row] * pushover_ratios).max() < _EXCLUDING_RATIO:
                story = demands.argmax()
                factors[row, story] = _EXCLUDING_RATIO / pushover_ratios[story]
    return factors


def _combined_result(chosen: Attempt, attempts: Sequence[Attempt], searches: Sequence[SearchResult]) -> SearchResult:
    """Return the chosen design's result, with the work of all searches, and only confirmed designs as alternatives."""
    confirmed = sorted((attempt for attempt in attempts if attempt.confirmed), key=lambda attempt: attempt.objective)
    proof = searches[0].proof
    if proof is not None and attempts and not attempts[0].confirmed:
        proof = proof._replace(exact=False, gap=1 - proof.lower_bound / chosen.objective if confirmed else np.nan)
    return replace(
        chosen.result,
        alternatives=tuple(other for attempt in confirmed for other in attempt.result.alternatives[:1]),
        history=tuple(Step(attempt.runs, attempt.objective) for attempt in confirmed[::-1]),
        parity=np.concatenate([search.parity for search in searches]),
        evaluations=tuple(evaluation for search in searches for evaluation in search.evaluations),
        proof=proof,
    )
