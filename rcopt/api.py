"""The main jobs as plain functions. They start and stop their own worker processes."""

import weakref
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from experiments import frame_run
from experiments.algorithm_choice import algorithm_faults
from experiments.commands.inputs import with_model, with_motions
from experiments.front_run import run_front
from experiments.run_folder import RunOptions
from frames.check_result import CheckResult as CheckResult
from frames.io import design_file, frame_file
from frames.io.frame_file import frame_from_settings as frame_from_settings
from frames.model.frame import Design, Frame
from frames.records.record import Suite
from frames.verdict import Verdict
from opensees_models.verification import motions_for, verify
from opensees_models.workers import open_workers
from optimize.algorithms import AlgorithmChoice
from optimize.frame_problem import FrameProblem
from optimize.front.search import Front, front_settings
from optimize.search import DEFAULT_ALGORITHM, SearchResult, SearchSettings
from sections.arguments import as_flag, as_number, as_path, as_text, wrong_argument
from sections.errors import InputError
from sections.errors import RcoptError as RcoptError
from sections.members import Beam as Beam
from sections.members import Column as Column
from surrogate.one_shot.drift_network import DriftNetwork
from surrogate.sets.store import evaluations_for

Value = TypeVar("Value")


def read_frame(source: str | Path) -> Frame:
    """Read a frame file, or return the bundled frame of this name."""
    return frame_file.read_frame(as_path("The frame", source, "a frame file, or a bundled name such as '3-story'"))


def read_design(path: str | Path, frame: Frame | str | Path) -> Design:
    """Read a design file, which must have a section for each of the frame's groups."""
    return design_file.read_design(as_path("The design", path, "a design file"), _as_frame(frame))


def design_toml(design: Design, frame: Frame | str | Path | None = None) -> str:
    """Return the text of a design file, in the frame's units if the frame is given."""
    if not isinstance(design, Design):
        raise wrong_argument("The design", design, "a Design")
    return design_file.design_toml(design, None if frame is None else _as_frame(frame))


def optimize(
    frame: Frame | str | Path,
    *,
    algorithm: str | type | AlgorithmChoice = DEFAULT_ALGORITHM,
    parameters: Mapping[str, Any] | None = None,
    evaluator: str = "adaptive",
    objective: str = "cost",
    effort: str = "normal",
    budget: int | None = None,
    evaluations: int | None = None,
    prove: bool = False,
    model: str | None = None,
    solver: str | None = None,
    surrogate: DriftNetwork | str | Path | None = None,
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
    dictionary or a pandas row, and `surrogate` a path or a loaded network. Files are written only if `out` is given.
    The design must pass simulated motions, or the `records`. The result's `confirmation` holds what they showed.
    """
    options = _run_options(jobs, scheduler, out, resume, force, inputs=(frame, surrogate, start_from, records))
    frame, suite = _with_motions(_as_frame(frame, model), records, step_s, units, pushover_only)
    with algorithm_faults("algorithm"):
        named_evaluator = None if as_text("The evaluator", evaluator) == "adaptive" else evaluator
        settings = SearchSettings(
            algorithm=_as_choice(algorithm, parameters),
            evaluator=frame_run.evaluator_for(named_evaluator, surrogate),
            budget=budget,
            evaluations=evaluations,
            objective=objective,
            seed=seed,
            prove=prove,
            effort=effort,
            solver=solver,
        )
        training_set = _optional(as_path, "start_from", start_from)
        inputs = frame_run.read_search_inputs(frame, settings, suite, _as_network(surrogate), training_set)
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
    options = _run_options(jobs, scheduler, out, resume, force, inputs=(frame, start_from, records))
    frame, suite = _with_motions(_as_frame(frame, model), records, step_s, units, pushover_only)
    with algorithm_faults("algorithm"):
        search = SearchSettings(
            _as_choice(algorithm, parameters), budget=budget, seed=seed, effort=effort, solver=solver
        )
        settings = front_settings(frame, objectives, search, max_cost_ratio)
        known = () if start_from is None else evaluations_for(as_path("start_from", start_from), frame)
        return run_front(frame, settings, known, motions_for(frame, suite), options).front


def problem(
    frame: Frame | str | Path,
    objectives: str | Sequence[str] = "cost",
    *,
    surrogate: DriftNetwork | str | Path | None = None,
    pushover: str = "fine",
    model: str | None = None,
    solver: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> FrameProblem:
    """Return the frame as a problem that any optimizer can solve. It is by pushover only; `check` adds the motions.

    `objectives` names what to minimize: any of cost, carbon, loss, drift and lifetime. `pushover` is "fine", as in
    `check`, or the faster "coarse" or "smooth". A `surrogate` network predicts the drifts in place of a pushover.
    `solver` is "compiled", the default except with fibers, or "opensees". `verify` always uses OpenSees.
    The workers stop at the end of a `with` block, or once the problem is no longer in use.
    """
    frame = _as_frame(frame, model)
    network = frame_run.read_network(frame, _as_network(surrogate))
    workers = open_workers(jobs, scheduler)
    try:
        posed = FrameProblem(frame, objectives, workers, pushover, network, solver)
    except BaseException:
        workers.close()
        raise
    weakref.finalize(posed, workers.close).atexit = False  # at exit they end with their parent
    return posed


def check(
    frame: Frame | str | Path,
    design: Design | str | Path,
    *,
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
    frame, suite = _with_motions(_as_frame(frame), records, step_s, units, pushover_only)
    design = design if isinstance(design, Design) else read_design(design, frame)
    if (set(design.columns), set(design.beams)) != (set(frame.column_groups), set(frame.beam_groups)):
        raise InputError(f"The design has the groups {', '.join(design.sections)}. Give {', '.join(frame.groups)}.")
    if fault := design_file.why_unbuildable(design, frame):
        raise InputError(f"The design's {fault}")
    with open_workers(jobs, scheduler) as workers:
        return verify(frame, design, workers, solver, records=suite)


def report(result: SearchResult | Verdict | Front) -> str:
    """Return the text of report.html for what `optimize`, `check` or `front` returned."""
    from experiments.reports.frame import frame_report  # matplotlib is slow to import
    from experiments.reports.front import front_report

    if isinstance(result, Front):
        return front_report(result)
    if isinstance(result, Verdict):
        return frame_report(result)
    if not isinstance(result, SearchResult):
        raise wrong_argument("The result", result, "what `optimize`, `check` or `front` returned")
    return frame_report(result.verdict, result)


def _optional(convert: Callable[[str, object], Value], name: str, value: object) -> Value | None:
    return None if value is None else convert(name, value)


def _as_frame(frame: Frame | str | Path, model: str | None = None) -> Frame:
    if isinstance(frame, Mapping):
        raise InputError("The frame is a dictionary. Make a Frame of it with `frame_from_settings`.")
    return with_model(frame if isinstance(frame, Frame) else read_frame(frame), _optional(as_text, "model", model))


def _run_options(
    jobs: int | None, scheduler: str | None, out: str | Path | None, resume: bool, force: bool, inputs: Sequence[object]
) -> RunOptions:
    """Check the arguments. Those of `inputs` that are paths are protected from being overwritten."""
    is_blank = isinstance(out, str) and not out
    folder = None if is_blank else _optional(as_path, "out", out)
    resume, force = as_flag("resume", resume), as_flag("force", force)
    if resume and folder is None:
        raise InputError("resume needs the folder of the run. Give `out`.")
    input_files = [Path(given) for given in inputs if isinstance(given, str | Path)]
    return RunOptions(jobs, scheduler, folder, resume, force, input_files)


def _as_network(surrogate: DriftNetwork | str | Path | None) -> DriftNetwork | Path | None:
    return surrogate if isinstance(surrogate, DriftNetwork) else _optional(as_path, "surrogate", surrogate)


def _as_choice(algorithm: str | type | AlgorithmChoice, parameters: Mapping[str, Any] | None) -> AlgorithmChoice:
    choice = algorithm if isinstance(algorithm, AlgorithmChoice) else AlgorithmChoice(algorithm)
    if parameters is not None:
        choice = replace(choice, parameters=parameters)
    choice.check()
    return choice


def _with_motions(
    frame: Frame, records: Suite | str | Path | None, step_s: float | None, units: str | None, pushover_only: bool
) -> tuple[Frame, Suite | None]:
    if records is not None and not isinstance(records, Suite):
        records = as_path("records", records, "the path of a record, a folder or an index")
    step_s, units = _optional(as_number, "step_s", step_s), _optional(as_text, "units", units)
    return with_motions(frame, records, step_s, units, as_flag("pushover_only", pushover_only))
