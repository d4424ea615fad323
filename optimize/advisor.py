"""Advice on a finished search.

If no design passed, it tries the changes that `frame_changes` proposes, and offers the first for which a quick search
finds a design that OpenSees passes. If a design passed, it says where a wider catalog might cost less.
"""

from dataclasses import replace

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


def _with_cure(result: SearchResult, workers: Workers, motions: Motions | None) -> SearchResult:
    verdict, frame = result.verdict, result.verdict.frame
    failure = verdict.failed[0] if verdict.failed else None
    fault = f"The closest design fails {failure}." if failure else "The closest design's pushover did not finish."
    budget_left = result.settings.budget_for(frame) - result.budget_spent
    pushovers, cures_tried = 0, 0
    for cure in cures(frame, failure):
        budget = min(budget_left - pushovers, _MAX_DESIGNS_PER_CURE * (2 if motions else 1) * runs_per_design(frame))
        if budget < MIN_BUDGET * runs_per_design(frame):
            break
        if not is_valid_frame(cure.frame):
            continue
        settings = SearchSettings(
            budget=budget,
            objective=result.settings.objective,
            seed=result.settings.seed,
            effort="quick",
            solver=result.settings.solver,
        )
        try:
            found = find_design(cure.frame, settings, workers, motions=motions)
        except InputError:  # the changed frame has an empty catalog
            continue
        pushovers += found.budget_spent
        cures_tried += 1
        if found.feasible:
            sentence = (
                f"{fault} To cure it, {cure.action}. A quick search of that frame found a design at "
                f"{frame.money(found.cost)}, which OpenSees passed."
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
