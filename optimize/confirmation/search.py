"""The search for the cheapest design that earthquake records confirm, as well as its pushover."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from frames.codes.registry import records_rule
from frames.model.frame import Frame
from frames.nonlinear.history.acceptance import why_too_few
from frames.nonlinear.history.history_response import HistoryStore, SuiteResponse
from frames.nonlinear.pushover.response import DRIFT_CHECKS
from frames.records.record import Suite
from opensees_models.workers import Workers
from optimize.confirmation.record_check import Attempt, Examiner, SuiteProgress
from optimize.frame.evaluation_cache import Progress, Step
from optimize.frame.one_shot import DriftModel
from optimize.search import MIN_BUDGET, SearchResult, SearchSettings, find_design
from sections.errors import InputError
from surrogate.sets.evaluation import Evaluation, Store

MAX_SEARCHES = 16
MIN_SAVING = 0.001
_TIGHT = 0.96  # of the limits: with less to spare, a cheaper design is not worth another estimate
_HOPEFUL = 1.01  # an estimate up to this is worth a suite
_IDLE = 0.8  # a level expected below this needs no new estimate
_TRIMS = 2  # searches for a cheaper design, once one is expected to pass
_CLEAR = 1.01


class Confirmation(NamedTuple):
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
        """How often every record was run at one level."""
        return sum(len(attempt.responses) for attempt in self.attempts)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ShakenResult(SearchResult):
    """The result of a search against records, with what they showed."""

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
    """Find a frame's cheapest design that a suite of records confirms, and give it with what they showed.

    Only a design that is expected to pass meets the whole suite.
    Call it in place of `find_design`, with a suite from `read_records`, and report a pass only if `confirmed`.
    A budget in `settings` holds for the pushovers of all the searches together; time histories are outside it.
    `history_store` keeps the time histories, and replays those that it has.
    """
    require_enough_records(frame, suite)
    started_s, examiner = time.perf_counter(), Examiner(suite, workers, history_store, suite_progress)
    attempts: list[Attempt] = []
    searches: list[SearchResult] = []
    factors, trims = np.ones((len(frame.levels), len(frame.stories_m))), 0

    def pushovers() -> int:
        return sum(search.pushovers for search in searches)

    def search() -> SearchResult | None:
        if (this := _next_settings(settings, len(searches), pushovers())) is None:
            return None
        earlier = [*known, *(evaluation for own in searches for evaluation in own.evaluations)]
        show = progress and (lambda done, best: progress(pushovers() + done, best))
        aids: dict[str, Any] = {"store": store, "known": earlier, "surrogate": surrogate, "progress": show}
        searches.append(find_design(frame, this, workers, drift_factors=factors, **aids))
        return searches[-1]

    while not any(attempt.confirmed for attempt in attempts):
        hopeful = _hopeful(attempts)
        if hopeful and (hopeful is attempts[0] or hopeful.worst >= _TIGHT or trims >= _TRIMS):
            if not _examine(hopeful, examiner, may_pause=hopeful is not attempts[0] and trims < _TRIMS):
                factors = drift_factors(attempts, hopeful)
            continue
        result, trims = search(), trims + bool(hopeful)
        if result and result.feasible and _is_worth_trying(result, attempts, hopeful):
            attempts.append(Attempt(result, pushovers() - result.pushovers + examiner.time_histories))
            _estimate(attempts[-1], examiner, factors if len(attempts) > 1 else None)
            factors = drift_factors(attempts, attempts[-1])
        elif hopeful:
            trims = _TRIMS
        elif result and attempts:  # the correction may have asked too much
            factors = _excluding_failures(np.sqrt(factors), attempts)
        elif unsettled := [attempt for attempt in attempts if not attempt.failed]:  # an estimate is no verdict
            _examine(min(unsettled, key=lambda attempt: attempt.worst), examiner, may_pause=False)
        else:
            break
    chosen = min(attempts, key=lambda own: (not own.confirmed, own.worst), default=Attempt(searches[0], 0))
    for level in chosen.failed_early - set(chosen.responses):
        examiner.examine(chosen, level, to_the_end=True)
    result = replace(
        _summed(chosen, attempts, searches),
        settings=settings,
        pushovers=pushovers() + examiner.time_histories,
        seconds=time.perf_counter() - started_s,
    )
    responses = {level: chosen.responses[level] for level in frame.levels if level in chosen.responses}
    return Confirmation(result, chosen.confirmed, suite, responses, tuple(attempts), examiner.time_histories)


def require_enough_records(frame: Frame, suite: Suite) -> None:
    rule = records_rule(frame, frame.levels[-1])
    for fault in why_too_few(suite, rule.min_records, rule.counts_recordings):
        raise InputError(f"No design can be confirmed: {fault}. Give more records.")


def _next_settings(settings: SearchSettings, searches: int, pushovers: int) -> SearchSettings | None:
    """Give None if there is no room for another search."""
    left = None if settings.budget is None else settings.budget - pushovers
    if searches >= MAX_SEARCHES or (left is not None and left < MIN_BUDGET):
        return None
    settings = replace(settings, budget=left and max(MIN_BUDGET, left // 2))
    if not searches:
        return settings
    # The first search's bound holds for all that follow, and its pushovers spare them their independent starts.
    # A network that was trained once cannot take a correction.
    evaluator = "adaptive" if settings.evaluator == "surrogate" else settings.evaluator
    effort = "normal" if settings.effort == "thorough" else "quick"
    return replace(settings, prove=False, evaluator=evaluator, effort=effort)


def _hopeful(attempts: Sequence[Attempt]) -> Attempt | None:
    """Give the cheapest design that is expected to pass."""
    expected = (attempt for attempt in attempts if not attempt.failed and attempt.worst <= _HOPEFUL)
    return min(expected, key=lambda attempt: attempt.objective, default=None)


def _is_worth_trying(result: SearchResult, attempts: Sequence[Attempt], hopeful: Attempt | None) -> bool:
    is_cheaper = hopeful is None or Attempt(result, 0).objective < (1 - MIN_SAVING) * hopeful.objective
    return is_cheaper and all(attempt.result.design != result.design for attempt in attempts)


def _pushed_ratios(attempt: Attempt) -> np.ndarray:
    verdict = attempt.result.verdict
    return verdict.outcome.ratios(verdict.frame)[DRIFT_CHECKS]


def _estimate(attempt: Attempt, examiner: Examiner, factors: np.ndarray | None) -> None:
    """The first design is run at every level, and later ones at those that may govern."""
    expected = _pushed_ratios(attempt) * (np.inf if factors is None else factors)
    for level, ratios in zip(attempt.levels, expected, strict=True):
        if ratios.max() >= min(_IDLE, expected.max()):
            examiner.estimate(attempt, level)


def _examine(attempt: Attempt, examiner: Examiner, may_pause: bool) -> bool:
    """Run whole suites, from the likeliest failure on. Return whether they confirm it.

    If it `may_pause`, it stops once they show room for a cheaper design.
    """
    due = [level for level in attempt.levels if level not in attempt.responses]
    for level in sorted(due, key=lambda level: -np.max(attempt.demands.get(level, 0.0))):
        examiner.examine(attempt, level)
        if attempt.failed or (may_pause and attempt.worst < _TIGHT):
            break
    return attempt.confirmed


def drift_factors(attempts: Sequence[Attempt], latest: Attempt) -> np.ndarray:
    """[level, story]: the records' demand over the pushover's, from the latest design that was run at each level."""
    rows = []
    for row, level in enumerate(latest.levels):
        attempt = next(own for own in (latest, *attempts[::-1]) if level in own.demands)
        rows.append(attempt.demands[level] / _pushed_ratios(attempt)[row])
    return _excluding_failures(np.maximum(rows, 1.0), attempts)


def _excluding_failures(factors: np.ndarray, attempts: Sequence[Attempt]) -> np.ndarray:
    """Raise them where they would let a design through that fails, or is expected to."""
    factors = factors.copy()
    for attempt in attempts:
        for row, (level, pushed) in enumerate(zip(attempt.levels, _pushed_ratios(attempt), strict=True)):
            demands = attempt.demands.get(level, np.zeros(1))
            if (level in attempt.failed or demands.max() > _HOPEFUL) and (factors[row] * pushed).max() < _CLEAR:
                factors[row, demands.argmax()] = _CLEAR / pushed[demands.argmax()]
    return factors


def _summed(chosen: Attempt, attempts: Sequence[Attempt], searches: Sequence[SearchResult]) -> SearchResult:
    """The chosen design's result, with the work of all searches. Only confirmed designs are listed in it."""
    confirmed = sorted((attempt for attempt in attempts if attempt.confirmed), key=lambda attempt: attempt.objective)
    proof = searches[0].proof
    if proof is not None and attempts and not attempts[0].confirmed:
        proof = proof._replace(exact=False, gap=1 - proof.lower_bound / chosen.objective if confirmed else np.nan)
    return replace(
        chosen.result,
        alternatives=tuple(other for attempt in confirmed for other in attempt.result.alternatives[:1]),
        history=tuple(
            Step(attempt.runs_before + attempt.result.pushovers, attempt.objective) for attempt in confirmed[::-1]
        ),
        parity=np.concatenate([search.parity for search in searches]),
        evaluations=tuple(evaluation for search in searches for evaluation in search.evaluations),
        proof=proof,
    )
