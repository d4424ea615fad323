"""The main jobs as plain functions. They start and stop their own worker processes."""

import weakref
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, cast

from experiments import frame_run
from experiments.algorithm_choice import algorithm_faults
from experiments.commands.inputs import with_motions
from experiments.front_run import run_front
from frames.check_result import CheckResult as CheckResult
from frames.io import design_file, frame_file
from frames.io.frame_file import frame_from_settings as frame_from_settings
from frames.model.building import Building as Building
from frames.model.frame import Design, Frame
from frames.records.record import Suite
from frames.verdict import Verdict
from opensees_models.verification import motions_for, verify
from opensees_models.workers import open_workers
from optimize.algorithms import AlgorithmChoice
from optimize.frame_problem import FrameProblem, Objectives
from optimize.front.search import Front, front_settings
from optimize.search import DEFAULT_ALGORITHM, SearchResult, SearchSettings
from optimize.user_functions import Constraints, DesignFunction, as_constraints, with_constraints
from rcopt.arguments import (
    Surrogate,
    as_choice,
    as_frame,
    as_frame_path,
    as_network,
    motion_options,
    optional,
    run_options,
    split_surrogate,
)
from sections.arguments import as_path, as_text, wrong_argument
from sections.building_members import BuildingBeam as BuildingBeam
from sections.building_members import BuildingColumn as BuildingColumn
from sections.errors import InputError as InputError
from sections.errors import RcoptError as RcoptError
from sections.members import Beam as Beam
from sections.members import Column as Column
from surrogate.estimator import Estimator
from surrogate.sets.store import evaluations_for


def read_frame(source: str | Path) -> Frame:
    """Read a frame file, or return the bundled frame of this name."""
    return frame_file.read_frame(as_frame_path(source))


def read_design(path: str | Path, frame: Frame | str | Path) -> Design:
    """Read a design file, which must have a section for each of the frame's groups."""
    return design_file.read_design(as_path("The design", path, "a design file"), as_frame(frame))


def design_toml(design: Design, frame: Frame | str | Path | None = None) -> str:
    """Return the text of a design file, in the frame's units if the frame is given."""
    if not isinstance(design, Design):
        raise wrong_argument("The design", design, "a Design")
    return design_file.design_toml(design, None if frame is None else as_frame(frame))


def optimize(
    frame: Frame | str | Path,
    *,
    algorithm: str | type | AlgorithmChoice = DEFAULT_ALGORITHM,
    parameters: Mapping[str, Any] | None = None,
    evaluator: str = "adaptive",
    objective: str | DesignFunction = "cost",
    constraints: Constraints = (),
    effort: str = "normal",
    budget: int | None = None,
    evaluations: int | None = None,
    prove: bool = False,
    model: str | None = None,
    solver: str | None = None,
    surrogate: Surrogate | Estimator | None = None,
    start_from: str | Path | None = None,
    records: Suite | str | Path | None = None,
    step_s: float | None = None,
    units: str | None = None,
    pushover_only: bool = False,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: str | Path | None = None,
    resume: bool = False,
    force: bool = False,
) -> SearchResult:
    """Find and verify a frame's cheapest design, as `rcopt optimize` does. Look at `feasible` before using it.

    The keywords are that command's flags, and `step_s` is `--dt`. `algorithm` is a name or a class, `parameters` a
    dictionary or a pandas row. Files are written only if `out` is given. Each of the `constraints` is a function of
    (design, verdict) whose ratio passes at 1 or less, and the `objective` may be such a function too. `surrogate` is a
    trained model or its path, or a scikit-learn estimator for the search to train in place of its network.
    The design must pass simulated motions, or the `records`. The result's `confirmation` holds what they showed.
    """
    options = run_options(jobs, scheduler, out, resume, force, inputs=(frame, surrogate, start_from, records))
    frame, suite = with_motions(as_frame(frame, model), *motion_options(records, step_s, units, pushover_only))
    trained, estimator = split_surrogate(surrogate)
    with algorithm_faults("algorithm"):
        named_evaluator = None if as_text("The evaluator", evaluator) == "adaptive" else evaluator
        settings = SearchSettings(
            algorithm=as_choice(algorithm, parameters),
            evaluator=frame_run.evaluator_for(named_evaluator, trained),
            budget=budget,
            evaluations=evaluations,
            objective=cast(str, objective),
            seed=seed,
            prove=prove,
            effort=effort,
            solver=solver,
            constraints=as_constraints(constraints),
            estimator=estimator,
        )
        training_set = optional(as_path, "start_from", start_from)
        inputs = frame_run.read_search_inputs(frame, settings, suite, as_network(trained), training_set)
        return frame_run.run_search(frame, settings, inputs, options).result


def front(
    frame: Frame | str | Path,
    objectives: str | Sequence[str] | None = None,
    *,
    max_cost_ratio: float | None = None,
    effort: str = "normal",
    budget: int | None = None,
    algorithm: str | type | AlgorithmChoice = DEFAULT_ALGORITHM,
    parameters: Mapping[str, Any] | None = None,
    model: str | None = None,
    solver: str | None = None,
    start_from: str | Path | None = None,
    records: Suite | str | Path | None = None,
    step_s: float | None = None,
    units: str | None = None,
    pushover_only: bool = False,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: str | Path | None = None,
    resume: bool = False,
    force: bool = False,
) -> Front:
    """Find the verified designs that trade two or three of cost, carbon, loss and drift, as `rcopt front` does.

    The keywords are that command's flags. Files are written only if `out` is given.
    """
    options = run_options(jobs, scheduler, out, resume, force, inputs=(frame, start_from, records))
    frame, suite = with_motions(as_frame(frame, model), *motion_options(records, step_s, units, pushover_only))
    with algorithm_faults("algorithm"):
        search = SearchSettings(
            as_choice(algorithm, parameters), budget=budget, seed=seed, effort=effort, solver=solver
        )
        settings = front_settings(frame, objectives, search, max_cost_ratio)
        known = () if start_from is None else evaluations_for(as_path("start_from", start_from), frame)
        return run_front(frame, settings, known, motions_for(frame, suite), options).front


def problem(
    frame: Frame | str | Path,
    objectives: Objectives = "cost",
    *,
    constraints: Constraints = (),
    surrogate: Surrogate | None = None,
    pushover: str = "fine",
    model: str | None = None,
    solver: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> FrameProblem:
    """Return the frame as a problem that any optimizer can solve. It is by pushover only; `check` adds the motions.

    `objectives` names what to minimize: any of cost, carbon, loss, drift and lifetime. They may also be functions of
    (design, verdict), as the `constraints` are. `pushover` is "fine", as in
    `check`, or the faster "coarse" or "smooth". A `surrogate` network predicts the drifts in place of a pushover.
    `solver` is "compiled", the default except with fibers, or "opensees". `verify` always uses OpenSees.
    The workers stop at the end of a `with` block, or once the problem is no longer in use.
    """
    frame = as_frame(frame, model)
    network = frame_run.read_network(frame, as_network(surrogate))
    workers = open_workers(jobs, scheduler)
    try:
        frame_problem = FrameProblem(frame, objectives, workers, pushover, network, solver, constraints)
    except BaseException:
        workers.close()
        raise
    weakref.finalize(frame_problem, workers.close).atexit = False  # at exit the workers end with their parent
    return frame_problem


def check(
    frame: Frame | str | Path,
    design: Design | str | Path,
    *,
    constraints: Constraints = (),
    model: str | None = None,
    records: Suite | str | Path | None = None,
    step_s: float | None = None,
    units: str | None = None,
    pushover_only: bool = False,
    solver: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Verdict:
    """Run the code checks, the pushover and the time histories of a design, as `rcopt check` does.

    The keywords are that command's flags. With `solver="compiled"`, the verdict's `compiled` holds that solver's
    pushover too.
    """
    frame, suite = with_motions(as_frame(frame, model), *motion_options(records, step_s, units, pushover_only))
    design = design if isinstance(design, Design) else read_design(design, frame)
    design_file.require_fitting(design, frame)
    user_constraints = as_constraints(constraints)
    with open_workers(jobs, scheduler) as workers:
        return with_constraints(verify(frame, design, workers, solver, records=suite), user_constraints)
