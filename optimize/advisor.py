"""Advice on a finished search. A cure is searched, and verified in OpenSees, before it is offered."""

from dataclasses import replace

from opensees_models.analyses import runs_per_design
from opensees_models.workers import Workers
from optimize.advice import Advice, changed_lines, cures, is_allowed, widening
from optimize.search import MIN_BUDGET, SearchResult, SearchSettings, find_design
from sections.errors import InputError

_DESIGNS_PER_TRY = 60


def with_advice(result: SearchResult, workers: Workers) -> SearchResult:
    """Cures are tried with what is left of the budget."""
    verdict, frame = result.verdict, result.verdict.frame
    if result.feasible:
        return replace(result, advice=tuple(filter(None, [widening(verdict)])))
    if verdict.feasible:  # it was the records, or the budget, that refused it
        return result
    failure = verdict.failed[0] if verdict.failed else None
    opening = f"The closest design fails {failure}." if failure else "The closest design's pushover did not finish."
    budget, spent, tried = result.settings.budget_for(frame) - result.pushovers, 0, 0
    for action, changed in cures(frame, failure):
        if (left := min(budget - spent, _DESIGNS_PER_TRY * runs_per_design(frame))) < MIN_BUDGET * runs_per_design(
            frame
        ):
            break
        if not is_allowed(changed):
            continue
        settings = SearchSettings(
            budget=left, objective=result.settings.objective, seed=result.settings.seed, effort="quick"
        )
        try:
            found = find_design(changed, settings, workers)
        except InputError:  # its catalog is empty
            continue
        spent, tried = spent + found.pushovers, tried + 1
        if found.feasible:
            sentence = (
                f"{opening} To cure it, {action}. A quick search of that frame found a design at "
                f"{frame.money(found.cost)}, which OpenSees passed."
            )
            advice = Advice(sentence, changed_lines(frame, changed), changed, found.design)
            return replace(
                result, advice=(advice,), notes=(*result.notes, f"Trying cures took {spent} more pushovers.")
            )
    note = (
        f"{tried} changes of groups, sizes, bars or concrete were tried, in {spent} more pushovers, and none cured it."
    )
    return replace(result, notes=(*result.notes, note if tried else "The budget left no room to try cures."))
