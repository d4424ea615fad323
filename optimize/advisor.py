"""Advice on a finished search.

If no design passed, it tries the changes that `frame_changes` proposes, and offers the first for which a quick search
finds a design that OpenSees passes. But first it tests whether the search was to blame, and not the frame.
If a design passed, it says where a wider catalog might cost less.
"""

from dataclasses import replace

from frames.model.frame import Frame
from frames.shown_costs import stated_cost
from opensees_models.analyses import runs_per_design
from opensees_models.workers import Workers
from optimize.frame.motion_check import Motions
from optimize.frame_changes import Advice, catalog_advice, changed_lines, cures, is_valid_frame
from optimize.search import SearchResult, find_design
from optimize.search_settings import MIN_BUDGET, SearchSettings
from sections.errors import InputError

_MAX_DESIGNS_PER_CURE = 60


def with_advice(result: SearchResult, workers: Workers, motions: Motions | None = None) -> SearchResult:
    """Return the result with any advice added. Cures are tried with the rest of its budget, and under its motions."""
    if result.feasible:
        advice = catalog_advice(result.verdict)
        return replace(result, advice=(advice,) if advice else ())
    if result.verdict.feasible:  # the budget rejected the design, and no cure addresses that
        return result
    return _with_cure(result, workers, motions)


def _quick_search(
    frame: Frame, like: SearchSettings, budget_left: int, workers: Workers, motions: Motions | None
) -> SearchResult | None:
    """Run the default algorithm and evaluator on the problem of these settings, if the budget has room."""
    budget = min(budget_left, _MAX_DESIGNS_PER_CURE * (2 if motions else 1) * runs_per_design(frame))
    if budget < MIN_BUDGET * runs_per_design(frame):
        return None
    settings = SearchSettings(
        budget=budget,
        objective=like.objective,
        seed=like.seed,
        effort="quick",
        solver=like.solver,
        constraints=like.constraints,
    )
    return find_design(frame, settings, workers, motions=motions)


def _blame(settings: SearchSettings) -> str | None:
    """Say why a search with these settings may have missed a design that the default one finds."""
    if settings.evaluator == "surrogate" or settings.estimator is not None:
        return "The surrogate misled this search. Train it on more designs near the limits, or use the default one"
    if settings.evaluator == "direct" or settings.algorithm != SearchSettings().algorithm or settings.evaluations:
        return "This search missed it. Give it more --evaluations, or use the default algorithm and evaluator"
    return None


def _with_cure(result: SearchResult, workers: Workers, motions: Motions | None) -> SearchResult:
    verdict, frame, settings = result.verdict, result.verdict.frame, result.settings
    failure = verdict.failed[0] if verdict.failed else None
    fault = f"The closest design fails {failure}." if failure else "The closest design's pushover did not finish."
    budget_left = settings.budget_for(frame) - result.budget_spent
    pushovers, cures_tried = 0, 0
    if (blame := _blame(settings)) and (found := _quick_search(frame, settings, budget_left, workers, motions)):
        pushovers = found.budget_spent
        if found.feasible:
            note = (
                f"The frame and its catalog are not at fault: a quick default search found a design at "
                f"{stated_cost(frame, found.cost)}, which OpenSees passed. {blame}."
            )
            return replace(result, notes=(*result.notes, note))
    for cure in cures(frame, failure):
        if not is_valid_frame(cure.frame):
            continue
        try:
            found = _quick_search(cure.frame, settings, budget_left - pushovers, workers, motions)
        except InputError:  # the changed frame has an empty catalog
            continue
        if found is None:
            break
        pushovers += found.budget_spent
        cures_tried += 1
        if found.feasible:
            sentence = (
                f"{fault} To cure it, {cure.action}. A quick search of that frame found a design at "
                f"{stated_cost(frame, found.cost)}, which OpenSees passed."
            )
            advice = Advice(sentence, changed_lines(frame, cure.frame), cure.frame, found.design)
            note = f"Trying cures took {pushovers} more pushovers."
            return replace(result, advice=(advice,), notes=(*result.notes, note))
    if cures_tried:
        note = (
            f"{cures_tried} changes of groups, sizes, bars or concrete were tried, in {pushovers} more pushovers, "
            "and none cured it."
        )
    else:
        note = "The budget left no room to try cures."
    return replace(result, notes=(*result.notes, note))
