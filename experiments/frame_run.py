"""One search of a frame with its folder, as both `rcopt optimize` and `rcopt.optimize` run it."""

import contextlib
import itertools
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from experiments.history_files import stored_motions
from experiments.outputs import json_text, write_text
from experiments.reports.frame_content import search_content
from experiments.run_folder import RunFolder, RunOptions, hold_folder
from frames.io.design_file import design_toml
from frames.io.storage.files import storage_errors
from frames.io.storage.locks import protect_inputs, require_absent, require_writable
from frames.io.stored_frame import stored_frame
from frames.io.template import annotated_toml
from frames.model.frame import Frame
from frames.records.record import Suite
from opensees_models.verification import motions_for
from opensees_models.workers import open_workers
from optimize.advisor import with_advice
from optimize.frame.evaluation_cache import Progress
from optimize.frame.motion_check import SuiteProgress
from optimize.frame.one_shot import DriftModel
from optimize.objectives import as_objectives
from optimize.search import SearchResult, SearchSettings, find_design
from sections.errors import InputError
from surrogate.one_shot.drift_network import DriftNetwork, load_model
from surrogate.sets.evaluation import Evaluation
from surrogate.sets.provenance import require_same_frame
from surrogate.sets.set_format import read_pushovers
from surrogate.sets.store import EvaluationStore, evaluations_for

EVALUATIONS, DESIGN, RESULT, REPORT = "evaluations.h5", "design.toml", "result.json", "report.html"
ADVISED_FRAME, ADVISED_DESIGN = "advised.toml", "advised.design.toml"
LOG = "opensees.log"


class SearchInputs(NamedTuple):
    """The optional inputs of a search, besides its frame and settings."""

    suite: Suite | None
    """The ground motions that the design must pass, or None if it is judged by pushover only."""
    surrogate: DriftModel | None
    known: Sequence[Evaluation]
    """Earlier pushovers to start from."""


class ProgressCallbacks(NamedTuple):
    """The functions to which a search reports its pushovers and its time histories."""

    progress: Progress | None = None
    suite_progress: SuiteProgress | None = None


class SearchRun(NamedTuple):
    """A finished search."""

    result: SearchResult
    lost: int
    """The number of its analyses that crashed or ran out of time."""


class _OpenRun(NamedTuple):
    folder: RunFolder | None = None
    store: EvaluationStore | None = None
    start_from: Sequence[Evaluation] = ()


def evaluator_for(evaluator: str | None, surrogate: object) -> str:
    """Return the evaluator that was asked for. The default depends on whether a trained network is given."""
    if evaluator is not None:
        return evaluator
    return "adaptive" if surrogate is None else "surrogate"


def read_search_inputs(
    frame: Frame,
    settings: SearchSettings,
    suite: Suite | None,
    surrogate: Path | DriftNetwork | None,
    start_from: Path | None,
) -> SearchInputs:
    """Read and check the optional inputs of a search, before any work starts.

    A network or training set of another frame is refused, and so is an objective or a solver that does not suit it.
    """
    if isinstance(settings.objective, str):
        as_objectives(frame, settings.objective)
    settings.solver_for(frame)
    suite = motions_for(frame, suite)
    if surrogate is not None and settings.evaluator != "surrogate":
        raise InputError("--surrogate is for the surrogate evaluator. Drop it, or --evaluator.")
    return SearchInputs(suite, read_network(frame, surrogate), evaluations_for(start_from, frame) if start_from else ())


def read_network(frame: Frame, surrogate: Path | DriftNetwork | None) -> DriftNetwork | None:
    """Return the network, loaded from its file if need be. One that was trained for another frame is refused."""
    if isinstance(surrogate, DriftNetwork):
        require_same_frame("The surrogate", surrogate.frame, frame, "Train one for this frame.")
    return load_model(surrogate, frame) if isinstance(surrogate, Path) else surrogate


def new_folder(frame: Frame, suffix: str = "") -> Path:
    """Create the folder runs/NAME, numbered if that exists. Runs that start together get different folders."""
    name = (re.sub(r"[^\w-]+", "-", frame.name).strip("-")[:60] or "frame") + suffix
    with storage_errors(Path("runs")):
        Path("runs").mkdir(exist_ok=True)
        for number in itertools.count(1):
            folder = Path("runs", name if number == 1 else f"{name}-{number}")
            with contextlib.suppress(FileExistsError):
                folder.mkdir()
                break
    return folder


def run_search(
    frame: Frame,
    settings: SearchSettings,
    inputs: SearchInputs,
    options: RunOptions,
    progress_display: contextlib.AbstractContextManager[ProgressCallbacks] | None = None,
) -> SearchRun:
    """Search for the cheapest design, and write the results if `options` has a folder.

    `progress_display` is entered for the duration of the search.
    """
    out = options.out
    with contextlib.ExitStack() as stack:
        # The workers come first, so that a wrong scheduler stops the run before --force has cleared anything.
        workers = stack.enter_context(open_workers(options.jobs, options.scheduler, out / LOG if out else None))
        folder, store, earlier = stack.enter_context(_open_run(out, frame, settings, options)) if out else _OpenRun()
        with progress_display or contextlib.nullcontext(ProgressCallbacks()) as (progress, suite_progress):
            motions = stored_motions(frame, inputs.suite, out, options.resume, suite_progress)
            result = find_design(
                frame,
                settings,
                workers,
                store=store,
                known=[*inputs.known, *earlier],
                surrogate=inputs.surrogate,
                motions=motions,
                progress=progress,
            )
            result = with_advice(result, workers, motions)
        if folder:
            with folder.writing() as staging:
                write_results(staging, result)
    return SearchRun(result, workers.lost)


@contextlib.contextmanager
def _open_run(out: Path, frame: Frame, settings: SearchSettings, options: RunOptions) -> Iterator[_OpenRun]:
    """Lock the folder and open its pushovers. A resumed run may change the budget, effort or solver, and add the proof.

    If the stored effort differs or is missing, the search takes another path and cannot be replayed. It then starts
    from the stored pushovers.
    """
    pushovers = out / EVALUATIONS
    protect_inputs([out / ADVISED_FRAME], options.inputs)
    with hold_folder(out, "optimize", (RESULT, DESIGN, REPORT), options.inputs) as folder:
        origin = {
            key: value for key, value in settings.content(frame).items() if key not in ("budget", "prove", "solver")
        }
        resuming = options.resume and pushovers.is_file()
        first_effort = _stored_origin(pushovers).get("effort") if resuming else settings.effort
        origin = {key: value for key, value in (origin | {"effort": first_effort}).items() if value is not None}
        with open_pushovers(folder, frame, origin, options) as store:
            cannot_replay = first_effort != settings.effort and settings.evaluator == "adaptive"
            yield _OpenRun(folder, store, tuple(store.evaluations) if cannot_replay else ())


@contextlib.contextmanager
def open_pushovers(
    folder: RunFolder, frame: Frame, origin: Mapping[str, Any], options: RunOptions
) -> Iterator[EvaluationStore]:
    """Yield the folder's store of pushovers: the existing one if the run is resumed, and otherwise a new one."""
    pushovers = folder.path / EVALUATIONS
    resuming = options.resume and pushovers.is_file()
    if not resuming:
        protect_inputs([pushovers], options.inputs)
        require_writable([pushovers])
        if not options.force:
            require_absent([pushovers], "Add --resume to go on with that run, or --force to start anew.")
        folder.start(options.force)
        stored = _stored_origin(pushovers)
        # Only a search records an algorithm, and only the search of a front records several objectives.
        by_same_command = "algorithm" in stored and ("objectives" in stored) == ("objectives" in origin)
        if not by_same_command:
            folder.set_aside(EVALUATIONS)
    elif not options.force:
        folder.require_unedited()
    with EvaluationStore.open(pushovers, frame, origin, replace=not resuming) as store:
        if resuming and _is_of_another_frame(folder.path / RESULT, frame):  # its drift limits or prices have changed
            folder.clear()
        yield store


def _stored_origin(pushovers: Path) -> Mapping[str, Any]:
    try:
        return read_pushovers(pushovers).origin
    except InputError:
        return {}


def _is_of_another_frame(result: Path, frame: Frame) -> bool:
    try:
        content = json.loads(result.read_bytes())
        return "pushovers" in content and stored_frame(content["frame"]) != frame
    except (OSError, ValueError, KeyError, TypeError):
        return False


def write_results(out: Path, result: SearchResult) -> None:
    """Write the design, result.json, any advised frame, and the report into the folder `out`."""
    from experiments.reports.frame import write_report  # matplotlib is slow to import

    warning = "# This design FAILS. It is the closest that the search found.\n\n"
    design = design_toml(result.design, result.verdict.frame)
    write_text(out / DESIGN, design if result.feasible else warning + design)
    write_text(out / RESULT, json_text(search_content(result)))
    for advice in result.advice:
        write_text(out / ADVISED_FRAME, annotated_toml(advice.frame))
        if advice.design:
            write_text(out / ADVISED_DESIGN, design_toml(advice.design, advice.frame))
    write_report(out, result.verdict, result)
