"""The analyses behind a collapse margin: a pushover to 20% strength loss, and time histories of rising intensity."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from frames.hazard import TOP_LEVEL
from frames.model.frame import Design, Frame
from frames.nonlinear.direction import push_directions
from frames.nonlinear.history import ida, p695
from frames.nonlinear.history.design_faults import unsimulated_failures
from frames.nonlinear.history.history_response import HistoryStore
from frames.nonlinear.history.verdict_basis import VerdictBasis
from frames.nonlinear.idealize import idealize
from frames.nonlinear.solver import COMPILED, OPENSEES, choose_solver
from frames.nonlinear.structure import Structure
from frames.records.record import Suite
from frames.records.spectra import sa_g
from opensees_models.analyses import COMPILING_LIMIT_S, verify_pushover
from opensees_models.pushover import push_to_strength_loss, time_limit_s
from opensees_models.suites import ONLY_OPENSEES_JUDGES, peaks_task, run_histories
from opensees_models.workers import Workers
from opensees_models.workers.supervisor import Failure


@dataclass(frozen=True, eq=False)
class Collapse:
    """A design's collapse margin, with the analyses that it comes from."""

    suite: Suite
    period_s: float
    """The model's first period. The margin uses the archetype's period instead."""
    ductility: p695.Ductility
    """That of the less ductile direction."""
    factors: tuple[float, ...]
    """The factors that normalize the records."""
    set_intensity_g: float
    """The geometric mean of the normalized records' Sa, at the archetype's period."""
    curves: tuple[ida.Curve, ...]
    """The runs of each record."""
    margin: p695.Margin
    """With unresolved runs counted as collapses. It alone gives the verdict."""
    hopeful_margin: p695.Margin
    """With unresolved runs counted as survivals."""
    solver: str = OPENSEES
    """The solver of the time histories."""

    @property
    def analyses(self) -> int:
        """How many time histories were run."""
        return sum(len(curve.points) for curve in self.curves)

    @property
    def unresolved(self) -> int:
        """How many of them failed before their result was known."""
        return sum(point.status == "unresolved" for curve in self.curves for point in curve.points)


def normalization_factors(suite: Suite) -> tuple[float, ...]:
    """Return each record's factor from the index, or else the suite's median peak ground velocity over the record's."""
    if len(suite.without_units) < len(suite) and any(record.normalization for record in suite.records):
        suite.require_units("their strength beside the other records")  # one unit for all would cancel
    median_m_s = float(np.median([record.pgv_m_s for record in suite.records]))
    return tuple(record.normalization or median_m_s / record.pgv_m_s for record in suite.records)


def assess_collapse(
    frame: Frame,
    design: Design,
    suite: Suite,
    workers: Workers,
    *,
    category: str | None = "Dmax",
    qualities: Sequence[float] = p695.DEFAULT_QUALITY,
    archetype: bool = False,
    store: HistoryStore | None = None,
    progress: Callable[[int, int], None] | None = None,
    solver: str = OPENSEES,
) -> Collapse | str:
    """Return a design's collapse margin by FEMA P695, or the status of a pushover that gave no curve.

    `category` is the seismic design category; None chooses it from the hazard. `qualities` are the uncertainties of the
    design rules, the test data and the model. An `archetype` is allowed a 20% chance of collapse, and a building 10%.
    Time histories that are in `store` are not run again. `progress` is called with the number of time histories so
    far, and the number of records whose collapse is bracketed.

    The margin's `passes` is None unless the analysis is the one that FEMA P695 asks for, with 44 recorded motions in
    OpenSees. It is False for a design that fails a check which the model does not simulate, such as shear.
    """
    frame.require_plane("The collapse margin of FEMA P695")
    solver = choose_solver(frame, solver, OPENSEES)
    found = _analyze(frame, design, suite, workers, solver, store, progress)
    if isinstance(found, str):
        return found
    category = category or found.margin.category
    faults = unsimulated_failures(verify_pushover(frame, design, workers))
    shortcomings = p695.shortcomings(frame, suite, category)
    basis = VerdictBasis(faults, (*shortcomings, ONLY_OPENSEES_JUDGES) if solver == COMPILED else shortcomings)
    margin = replace(found.margin, category=category, qualities=tuple(qualities), archetype=archetype, basis=basis)
    if margin.required_probability:  # a pass here is one of FEMA P695, so the frame's own limit can only be stricter
        margin = replace(margin, required_probability=min(margin.required_probability, p695.GROUP_PROBABILITY))
    return replace(found, margin=margin, hopeful_margin=replace(margin, collapse_g=found.hopeful_margin.collapse_g))


def collapse_margin(
    frame: Frame,
    design: Design,
    suite: Suite,
    workers: Workers,
    solver: str,
    store: HistoryStore | None,
    progress: Callable[[int, None], None],
) -> tuple[p695.Margin, int]:
    """Return the margin that `rcopt collapse` finds by default, and the number of time histories that it took.

    A design whose pushover gives no curve has a margin of 0.
    """
    found = _analyze(frame, design, suite, workers, solver, store, lambda done, _: progress(done, None))
    return (_margin(frame, 0.0, 1.0, False), 0) if isinstance(found, str) else (found.margin, found.analyses)


def _margin(frame: Frame, collapse_g: float, mu_t: float, mu_t_is_known: bool) -> p695.Margin:
    period_s = p695.archetype_period_s(frame)
    return p695.Margin(
        period_s,
        frame.hazard.sa_g(TOP_LEVEL, period_s),
        collapse_g,
        mu_t,
        p695.hazard_category(frame),
        mu_t_is_known=mu_t_is_known,
        required_probability=frame.collapse_probability,
    )


def _analyze(
    frame: Frame,
    design: Design,
    suite: Suite,
    workers: Workers,
    solver: str,
    store: HistoryStore | None,
    progress: Callable[[int, int], None] | None,
) -> Collapse | str:
    """Run the pushover and the time histories. The margin has the default category and qualities, and no basis."""
    factors = normalization_factors(suite)
    structure = idealize(frame, design).under_gravity(p695.DEAD_FACTOR, p695.LIVE_SHARE)
    archetype_s = p695.archetype_period_s(frame)
    mce_g = frame.hazard.sa_g(TOP_LEVEL, archetype_s)
    push, capacities = functools.partial(push_to_strength_loss, structure, solver=solver), []
    for pushed in workers.map(push, push_directions(frame), 10 * time_limit_s(frame) + COMPILING_LIMIT_S):
        if isinstance(pushed, Failure | str):
            return pushed if isinstance(pushed, str) else pushed.status
        capacities.append(pushed)
    ductilities = [p695.ductility(capacity, structure.base_shear_kn, archetype_s) for capacity in capacities]
    ductility, period_s = min(ductilities, key=lambda side: side.mu_t), capacities[0].period_s
    normalized_sa_g = np.multiply(factors, [sa_g(record, archetype_s) for record in suite.records])
    set_g = float(np.exp(np.log(normalized_sa_g).mean()))
    scales_per_g = [factor / set_g for factor in factors]
    curves = _ida_curves(structure, period_s, suite, scales_per_g, mce_g, workers, store, progress, solver)
    least_g, most_g = (
        float(np.median(ida.collapse_intensities_g(curves, unresolved_as))) for unresolved_as in ("collapsed", "ok")
    )
    margin = _margin(frame, least_g, ductility.mu_t, ductility.complete)
    return Collapse(
        suite, period_s, ductility, factors, set_g, curves, margin, replace(margin, collapse_g=most_g), solver
    )


def _ida_curves(
    structure: Structure,
    period_s: float,
    suite: Suite,
    scales_per_g: Sequence[float],
    first_g: float,
    workers: Workers,
    store: HistoryStore | None,
    progress: Callable[[int, int], None] | None,
    solver: str,
) -> tuple[ida.Curve, ...]:
    """Run each record at rising intensities, from `first_g`, until its collapse is bracketed.

    Runs go in rounds, so that the result does not depend on the workers, and a resumed run takes the same path.
    """
    curves = tuple(ida.Curve(record.name) for record in suite.records)
    unscaled = [peaks_task(structure, record, 1.0, period_s)._replace(solver=solver) for record in suite.records]

    def show(done: int, _: int) -> None:
        if progress:
            progress(done + sum(len(curve.points) for curve in curves), sum(curve.span.closed for curve in curves))

    while due := ida.next_intensities(curves, first_g):
        tasks = [unscaled[row]._replace(scale=intensity_g * scales_per_g[row]) for row, intensity_g in due.items()]
        histories = run_histories(tasks, period_s, workers, store, show)
        for (row, intensity_g), history in zip(due.items(), histories, strict=True):
            curves[row].add(ida.Point(intensity_g, history.status, float(np.nan_to_num(history.peak_drifts).max())))
    return curves
