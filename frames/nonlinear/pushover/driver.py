"""The pushover of a design: a push in each direction and with each pattern of forces, measured at its targets."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from frames.nonlinear.direction import RIGHT, PushDirection, push_directions
from frames.nonlinear.history.p695 import KEPT_STRENGTH
from frames.nonlinear.performance import Limits
from frames.nonlinear.pushover.analysis import FINE_STEP, SEARCH_STEP, PushoverAnalysis
from frames.nonlinear.pushover.applicability import (
    FALLEN_SHARE,
    applicability_warnings,
    is_surely_stable,
    max_strength_ratios,
)
from frames.nonlinear.pushover.response import Outcome, Push, worst_of
from frames.nonlinear.pushover.target import Capacity, Target
from frames.nonlinear.solver import Solver, SolverType, modes_under_gravity
from frames.nonlinear.structure import Structure

REPORTED_REACH = 1.5  # a reported curve extends to this multiple of the last target
REPORTED_MODES = 3


class PushTask(NamedTuple):
    """A structure to push, and how closely."""

    structure: Structure
    fine: bool = True
    """Whether to take the fine step. Only the true model at the fine step verifies a design."""
    smooth: bool = False
    """Whether hinges keep hardening past `a`, so that results vary smoothly with the design. Fibers do not change."""


class _LoadCase(NamedTuple):
    task: PushTask
    direction: PushDirection
    pattern: str


def pushover_outcomes(solver_type: SolverType, tasks: Sequence[PushTask]) -> list[Outcome]:
    """Push structures of one frame only as far as the checks need, and return each one's worst results."""
    return [worst_of([push.outcome for push in pushes]) for pushes in _all_pushes(solver_type, tasks, for_report=False)]


def reported_pushes(solver_type: SolverType, task: PushTask) -> tuple[Push, ...]:
    """Return every push with all that a report shows: its curve past the peak, each member's results, and warnings."""
    return next(_all_pushes(solver_type, [task], for_report=True))


def unfinished_push(structure: Structure, status: str, direction: PushDirection = RIGHT) -> Push:
    """Return a push that ended with this status before its first step."""
    frame, origin = structure.frame, np.zeros(1)
    outcome = Outcome.failed(status, frame.topology.stories)
    return Push(direction.name, outcome, origin, origin, np.nan, (None,) * len(frame.levels))


def curve_to_strength_loss(solver_type: SolverType, structure: Structure, direction: PushDirection) -> Capacity | str:
    """Push until 20% of the strength is lost, as FEMA P695 asks. Return the curve, or the status if there is none."""
    (solver,) = solver_type.side_by_side([structure])
    modes = modes_under_gravity(solver)
    if modes is None:
        return "gravity"
    analysis = PushoverAnalysis(solver, structure, modes, FINE_STEP, direction)
    analysis.keeps_states = False
    while analysis.status == "ok" and analysis.shear_kn[-1] >= KEPT_STRENGTH * analysis.peak_kn:
        analysis.step()
    if len(analysis.roof_m) == 1:
        return analysis.status
    return analysis.capacity_with_loss if analysis.status == "collapsed" else analysis.capacity


def _all_pushes(solver_type: SolverType, tasks: Sequence[PushTask], for_report: bool) -> Iterator[tuple[Push, ...]]:
    """Yield each task's pushes. All tasks must ask for the same kind of push."""
    structure = tasks[0].structure
    patterns, directions = structure.procedure.patterns, push_directions(structure.frame)
    cases = [_LoadCase(task, direction, pattern) for task in tasks for direction in directions for pattern in patterns]
    needs_true_model = not tasks[0].smooth or _checks_stability(structure)  # only that gives the strength ratio
    pushes = list(_pushes(solver_type, cases, not needs_true_model, for_report))
    if tasks[0].smooth and needs_true_model and structure.frame.model != "fiber":
        pushes = _smoothed(solver_type, cases, pushes, for_report)
    pushes = [
        replace(
            push, outcome=replace(push.outcome, solver=solver_type.name), pattern=case.pattern if patterns[1:] else ""
        )
        for case, push in zip(cases, pushes, strict=True)
    ]
    count = len(directions) * len(patterns)
    return (tuple(pushes[first : first + count]) for first in range(0, len(pushes), count))


def _checks_stability(structure: Structure) -> bool:
    return structure.procedure.checks_stability and not structure.frame.basic


def _smoothed(solver_type: SolverType, cases: Sequence[_LoadCase], true: list[Push], for_report: bool) -> list[Push]:
    """Return the pushes of the smooth model, with the strength ratios of the `true` ones."""
    pushes = true.copy()  # until a hinge passes `a`, the two models are the same
    rows = [row for row, push in enumerate(true) if not push.outcome.softening.max() <= 1]
    for row, smooth in zip(rows, _pushes(solver_type, [cases[row] for row in rows], True, for_report), strict=True):
        if true[row].outcome.status == "ok":
            smooth = replace(smooth, outcome=replace(smooth.outcome, strength_ratio=true[row].outcome.strength_ratio))
        pushes[row] = smooth
    # If no hinge passes `a` before the target, it was only the coarse step beyond the target that failed.
    rows = [row for row in rows if true[row].outcome.status != "ok" and pushes[row].outcome.softening.max() <= 1]
    finer = [cases[row]._replace(task=cases[row].task._replace(fine=True)) for row in rows]
    for row, push in zip(rows, _pushes(solver_type, finer, False, for_report), strict=True):
        pushes[row] = push
    return pushes


def _pushes(
    solver_type: SolverType, cases: Sequence[_LoadCase], smooth_model: bool, for_report: bool
) -> Iterator[Push]:
    """Yield the push of each case. As many as the solver has lanes are started together."""
    for first in range(0, len(cases), solver_type.lanes):
        together = cases[first : first + solver_type.lanes]
        hinges_harden = smooth_model and together[0].task.structure.frame.model != "fiber"
        solvers = solver_type.side_by_side([case.task.structure for case in together], hinges_harden)
        analyses = [_start(solver, case, for_report) for solver, case in zip(solvers, together, strict=True)]
        for analysis, (task, direction, _) in zip(analyses, together, strict=True):
            yield (
                _push(analysis, task, for_report) if analysis else unfinished_push(task.structure, "gravity", direction)
            )


def _start(solver: Solver, case: _LoadCase, for_report: bool) -> PushoverAnalysis | None:
    """Return a push that has taken no step yet, or None if the structure does not stand."""
    modes = modes_under_gravity(solver, only_first=not for_report, axis=case.direction.axis)
    step = FINE_STEP if case.task.fine else SEARCH_STEP
    return (
        None
        if modes is None
        else PushoverAnalysis(solver, case.task.structure, modes, step, case.direction, case.pattern)
    )


def _push(analysis: PushoverAnalysis, task: PushTask, for_report: bool) -> Push:
    structure, frame = task.structure, task.structure.frame
    analysis.push_to_last_target()
    if len(analysis.roof_m) == 1:
        return unfinished_push(structure, analysis.status, analysis.direction)

    capacity, limits = analysis.capacity, Limits(structure)
    targets = capacity.targets(frame.hazard)
    reached = [target for target in targets if target]
    outcome = _measure(analysis, capacity, limits, targets)
    if outcome.status == "ok" and task.smooth and frame.model == "fiber":
        # Softening marks where the smooth model leaves the true one, which with fibers it never does.
        outcome = replace(outcome, softening=np.zeros_like(outcome.softening))
    push = Push(analysis.direction.name, outcome, capacity.roof_m, capacity.shear_kn, capacity.c0, tuple(targets))

    needs_strength_ratio = _checks_stability(structure) and outcome.status == "ok"
    if task.smooth and all(is_surely_stable(capacity, target) for target in reached):
        needs_strength_ratio = False  # a search need not pay for the rest of the curve
    if for_report or needs_strength_ratio:
        least_kn = 0.0 if for_report else FALLEN_SHARE * min(target.yield_kn for target in reached)
        analysis.extend_curve(REPORTED_REACH * targets[-1].roof_m if targets[-1] else 0.0, least_kn)
    if needs_strength_ratio:
        push = _with_strength_ratio(push, analysis, reached)
    if for_report:
        push = replace(_with_report(push, analysis, limits), newton_until_m=analysis.newton_until_m)
    return push


def _measure(analysis: PushoverAnalysis, capacity: Capacity, limits: Limits, targets: list[Target | None]) -> Outcome:
    """Read the drifts, rotations and shears at each target that the curve reaches."""
    frame, model = analysis.structure.frame, analysis.structure.frame.topology
    drifts, column_ratios, beam_ratios = (np.full((len(targets), model.stories), np.nan) for _ in range(3))
    softening, shear_ratio = np.full(model.stories, np.nan), 0.0
    for number, (level, target) in enumerate(zip(frame.levels, targets, strict=True)):
        if target is None:
            continue
        state = analysis.state_at(target.roof_m)
        drifts[number] = limits.drifts(state)
        column_ratios[number] = model.story_maxima("column", limits.column_ratios(state, level))
        beam_ratios[number] = model.story_maxima("beam", limits.beam_ratios(state, level))
        if (shears_kn := limits.shears_kn(state)) is not None:
            demands_kn, strengths_kn = shears_kn.T
            shear_ratio = max(shear_ratio, float((demands_kn / strengths_kn).max()))
        if number == len(targets) - 1:
            softening = limits.softening(state, analysis.direction)
    targets_m = np.array([target.roof_m if target else np.nan for target in targets])
    if all(targets):
        status, end_m = "ok", targets_m[-1]
    else:
        status = "stalled" if analysis.status == "ok" else analysis.status
        end_m, shear_ratio = capacity.roof_m[-1], np.nan
    return Outcome(
        status=status,
        period_s=capacity.period_s,
        peak_shear_kn=float(np.interp(capacity.roof_m.clip(max=end_m), capacity.roof_m, capacity.shear_kn).max()),
        targets_m=targets_m,
        drifts=drifts,
        column_rotations=column_ratios,
        beam_rotations=beam_ratios,
        softening=softening,
        strength_ratio=shear_ratio,
    )


def _with_strength_ratio(push: Push, analysis: PushoverAnalysis, targets: list[Target]) -> Push:
    """Add mu_max at each level, and the largest mu / mu_max."""
    frame = analysis.structure.frame
    maxima = max_strength_ratios(analysis.capacity_with_loss, targets, analysis.modes, frame.hazard, frame.stories_m)
    ratio = max(target.strength_ratio / maximum for target, maximum in zip(targets, maxima, strict=True))
    return replace(push, outcome=replace(push.outcome, strength_ratio=ratio), max_strength_ratios=tuple(maxima))


def _with_report(push: Push, analysis: PushoverAnalysis, limits: Limits) -> Push:
    """Add the warnings, each member's results at the targets, the modes, and the curve past its peak."""
    frame, modes = analysis.structure.frame, analysis.modes
    if frame.basic:
        warnings = applicability_warnings(analysis.capacity, list(push.targets), modes, frame.hazard, frame.stories_m)
    else:
        warnings = analysis.structure.procedure.warnings(modes, frame.hazard)
    analysis.extend_past_peak()  # after every check, so that a verdict is the same with and without a report
    return replace(
        push,
        roof_m=np.array(analysis.roof_m),
        shear_kn=np.array(analysis.shear_kn),
        passed_peak=analysis.passed_peak,
        warnings=tuple(warnings),
        deformations=tuple(
            limits.deformation(analysis.state_at(target.roof_m), level) if target else None
            for level, target in zip(frame.levels, push.targets, strict=True)
        ),
        modes=modes.first(REPORTED_MODES),
    )
