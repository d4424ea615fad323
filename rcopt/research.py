"""The commands for studies of methods, as plain functions. Each result has `table()`, which gives a pandas table."""

import contextlib
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, cast

import pandas as pd

from experiments.algorithm_choice import algorithm_faults, labeled_choices
from experiments.commands.inputs import motions_of_each
from experiments.outputs import json_value, write_text
from experiments.reports import comparison as comparison_report
from experiments.reports import sweep as sweep_report
from experiments.reports.training import training_page
from experiments.studies.runs import RunLimits, Subject
from experiments.studies.session import Contest, open_session
from experiments.studies.store import evaluator_to_use
from experiments.studies.study import Study as Study
from experiments.studies.sweep import Sweep as Sweep
from experiments.studies.sweep import every_combination, sweep_tasks
from experiments.training_set_file import fill_training_set
from frames.io.design_file import read_design
from frames.io.storage.files import notices
from frames.io.storage.locks import hold_files, protect_inputs
from frames.io.variations import FrameVariations
from frames.model.frame import Design, Frame
from frames.nonlinear.solver import OPENSEES, choose_solver
from frames.records.record import Suite
from opensees_models.workers import open_workers
from optimize.algorithms import ALGORITHMS, AlgorithmChoice
from optimize.search_settings import DEFAULT_ALGORITHM
from optimize.training.training_set import PAPER_SAMPLES, require_sampling
from optimize.user_functions import Constraints, DesignFunction, as_constraints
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
from sections.arguments import as_flag, as_path, as_whole, wrong_argument
from sections.errors import InputError
from surrogate.estimator import Estimator, as_estimator
from surrogate.one_shot.drift_network import save_model
from surrogate.one_shot.training_result import Training as Training
from surrogate.sets.training_table import TrainingSet as TrainingSet


def compare(
    problems: Frame | str | Path | Sequence[Frame | str | Path],
    algorithms: str | Sequence[Any] | Mapping[str, Any] | None = None,
    *,
    runs: int = 10,
    evaluations: int | None = None,
    evaluator: str | None = None,
    objective: str | DesignFunction = "cost",
    constraints: Constraints = (),
    surrogate: Surrogate | Sequence[Surrogate] | Estimator | None = None,
    effort: str = "normal",
    budget: int | None = None,
    solver: str | None = None,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: str | Path | None = None,
    resume: bool = False,
    force: bool = False,
) -> Study:
    """Run algorithms on frames, walls or the "suite", over many seeds, as `rcopt compare` does.

    `algorithms` lists names or classes, and by default has all the built-in ones. A dictionary gives each a label, and
    its values may be pairs of an algorithm and its parameters: `{"wide": ("pso", {"population": 80})}`. The
    `evaluator` is "direct" by default. `surrogate` is a trained model for each frame, or one estimator for the adaptive
    evaluator to train. Files are written only if `out` is given.
    """
    options = run_options(jobs, scheduler, out, resume, force, inputs=())
    trained, estimator = split_surrogate(surrogate)
    networks = [network for each in _listed(trained) if (network := as_network(each))]
    default = "surrogate" if networks else "direct" if estimator is None else "adaptive"
    evaluator = evaluator_to_use(evaluator, options, default)
    limits = RunLimits(
        evaluator, budget, evaluations, effort, solver, cast(str, objective), as_constraints(constraints), estimator
    )
    sources = [each if isinstance(each, Subject) else as_frame_path(each) for each in _listed(problems)]
    if not sources:
        raise InputError("There is no problem to compare on. Give a frame, a list of them, or 'suite'.")
    contest = Contest(sources, limits, networks)
    tasks = contest.tasks(_as_entries(algorithms), _seeds(seed, runs))
    with open_session(comparison_report.COMPARE, tasks, contest.protecting_inputs(options)) as session:
        study = Study(session.run(tasks))
        session.write(lambda folder: comparison_report.write(folder, study))
    return study


def sweep(
    frame: Frame | str | Path,
    vary: Mapping[str, Iterable[Any]] | pd.DataFrame,
    *,
    runs: int = 1,
    design: Design | str | Path | None = None,
    records: Suite | str | Path | None = None,
    step_s: float | None = None,
    units: str | None = None,
    pushover_only: bool = False,
    objective: str | DesignFunction = "cost",
    constraints: Constraints = (),
    effort: str = "normal",
    budget: int | None = None,
    algorithm: str | type | AlgorithmChoice = DEFAULT_ALGORITHM,
    parameters: Mapping[str, Any] | None = None,
    evaluator: str = "adaptive",
    evaluations: int | None = None,
    solver: str | None = None,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: str | Path | None = None,
    resume: bool = False,
    force: bool = False,
) -> Sweep:
    """Vary keys of a frame file, and optimize each case or check the `design` in it, as `rcopt sweep` does.

    `vary` is a dictionary such as `{"materials.fc_MPa": [25, 30]}`, whose values make every combination. Or it is a
    pandas table with a column for each key and a row for each case. Files are written only if `out` is given.
    """
    variations = FrameVariations(frame if isinstance(frame, Frame) else as_frame_path(frame))
    options = run_options(jobs, scheduler, out, resume, force, (frame, design, records or variations.frame.records))
    limits = RunLimits(
        evaluator, budget, evaluations, effort, solver, cast(str, objective), as_constraints(constraints)
    )
    if design is not None and not isinstance(design, Design):
        design = read_design(as_path("The design", design, "a Design or its file"), variations.frame)
    with algorithm_faults("algorithm"):
        choice = as_choice(algorithm, parameters)
    with_motions = motions_of_each(*motion_options(records, step_s, units, pushover_only))
    tasks = sweep_tasks(variations, _as_cases(vary), with_motions, choice, limits, _seeds(seed, runs), design)
    with open_session(sweep_report.SWEEP, tasks, options) as session:
        result = Sweep(variations.frame, session.run(tasks))
        session.write(lambda folder: sweep_report.write(folder, result))
    return result


def dataset(
    frame: Frame | str | Path,
    samples: int = PAPER_SAMPLES,
    *,
    sampling: str = "limits",
    model: str | None = None,
    solver: str | None = None,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: str | Path | None = None,
    force: bool = False,
) -> TrainingSet:
    """Sample designs that pass the code checks and push each, as `rcopt dataset` does.

    The set is kept only if `out` names a file. One that exists is resumed or extended, or with `force` replaced.
    """
    path, given = optional(as_path, "out", out), as_frame(frame, model)
    samples, seed, anew = as_whole("samples", samples, 1), as_whole("The seed", seed, 0), as_flag("force", force)
    solver = choose_solver(given, solver, OPENSEES)
    require_sampling(sampling)
    with contextlib.ExitStack() as stack:
        path = path or Path(stack.enter_context(tempfile.TemporaryDirectory()), "set.h5")
        protect_inputs([path], [] if isinstance(frame, Frame) else [frame])
        workers = stack.enter_context(open_workers(jobs, scheduler))
        fill_training_set(path, given, samples, workers, sampling, seed, anew, solver=solver)
        training_set = TrainingSet(path)
    if len(training_set) < samples:
        notices.warning(f"Only {len(training_set):,} designs that pass the code checks were found.")
    return training_set


def train(
    training_set: TrainingSet | str | Path,
    estimator: Estimator | None = None,
    *,
    inputs: str = "physical",
    neurons: int | Sequence[int] | None = None,
    seed: int = 0,
    out: str | Path | None = None,
    force: bool = False,
) -> Training:
    """Train a network on a training set, and test it on a fifth of the designs, as `rcopt train` does.

    An `estimator`, which is any object with scikit-learn's `fit` and `predict`, takes the network's place, with the
    same features and split. A list of `neurons` chooses the best of them. `out` saves a network and its report.
    """
    from surrogate.one_shot.training import NEURONS, train_network  # loads torch

    path = optional(as_path, "out", out)
    if estimator is not None and (path or neurons is not None):
        raise InputError("`out` and `neurons` are for a network, and an estimator is given. Drop them.")
    sizes = [as_whole("neurons", size, 1) for size in _listed(neurons)] or [NEURONS]
    data = training_set if isinstance(training_set, TrainingSet) else TrainingSet(training_set)
    if data.outdated_notice:
        notices.warning(f"{data.outdated_notice} The model learns them as they are.")
    report = path.with_name(f"{path.stem}.report.html") if path else None
    with hold_files([path, report], as_flag("force", force), [data.path]):
        training = train_network(
            data.frame,
            data.evaluations,
            inputs,
            sizes if len(sizes) > 1 else sizes[0],
            as_whole("The seed", seed, 0),
            estimator=None if estimator is None else as_estimator("The estimator", estimator),
        )
        if path and report:
            save_model(path, training.model)
            write_text(report, training_page(training))
    return training


def _listed(given: Any) -> list[Any]:
    """Return an iterable, or a single value, as a list. None gives an empty list."""
    if isinstance(given, Iterable) and not isinstance(given, str | Mapping):
        return list(given)
    return [] if given is None else [given]


def _seeds(seed: int, runs: int) -> range:
    first = as_whole("The seed", seed, 0)
    return range(first, first + as_whole("runs", runs, 1))


def _as_entries(algorithms: Any) -> dict[str, AlgorithmChoice]:
    """Return the algorithms by label."""
    with algorithm_faults("algorithms"):
        if isinstance(algorithms, Mapping):
            pairs = {label: each if isinstance(each, tuple) else (each, None) for label, each in algorithms.items()}
            entries = {str(label): as_choice(*pair) for label, pair in pairs.items()}
        else:
            listed = algorithms.split(",") if isinstance(algorithms, str) else _listed(algorithms)
            entries = labeled_choices(ALGORITHMS if algorithms is None else listed)
            for choice in entries.values():
                choice.check()
    if not entries:
        raise InputError(f"algorithms names none. List some of {', '.join(ALGORITHMS)}.")
    return entries


def _as_cases(vary: Any) -> list[dict[str, Any]]:
    if isinstance(vary, pd.DataFrame):
        if vary.columns.has_duplicates or vary.isna().any(axis=None):
            raise InputError(
                "The table of cases has a repeated column or an empty cell. Give each key a value in each."
            )
        return [{str(key): json_value(value) for key, value in row.items()} for row in vary.to_dict("records")]
    if not isinstance(vary, Mapping):
        raise wrong_argument("vary", vary, "a dictionary of keys and their values, or a pandas table of cases")
    by_key = [(str(key), json_value(_listed(values))) for key, values in vary.items()]
    for key, values in by_key:
        if None in values:
            raise InputError(f"{key} has a value that is None, NaN or infinite. Give it real ones.")
    return every_combination(by_key)
