"""One search of a frame with its folder, as both `rcopt optimize` and `rcopt.optimize` run it."""

import contextlib
import itertools
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from experiments.history_files import HistoryFiles
from experiments.outputs import claim, json_text, protect_inputs, write_text
from experiments.reports.confirmation_summary import RecordsOutcome
from experiments.reports.frame_summary import search_content
from experiments.run_folder import RunFolder, RunOptions, hold_folder
from frames.codes.review import CodeReview
from frames.io.design_file import design_toml
from frames.io.stored_frame import stored_frame
from frames.io.template import annotated_toml
from frames.model.frame import Design, Frame
from frames.records.record import Suite
from optimize.advisor import with_advice
from optimize.confirmation.record_check import SuiteProgress
from optimize.confirmation.search import ShakenResult, find_confirmed_design, require_enough_records
from optimize.frame.evaluation_cache import Progress
from optimize.frame.one_shot import DriftModel
from optimize.objectives import as_objectives
from optimize.search import SearchResult, SearchSettings, find_design
from sections.errors import InputError
from surrogate.one_shot.drift_network import DriftNetwork, load_model
from surrogate.sets.evaluation import Evaluation
from surrogate.sets.provenance import require_same_frame
from surrogate.sets.safekeeping import storage_errors
from surrogate.sets.set_format import read_pushovers
from surrogate.sets.store import EvaluationStore, evaluations_for

EVALUATIONS, DESIGN, RESULT, REPORT = "evaluations.h5", "design.toml", "result.json", "report.html"
ADVISED_FRAME, ADVISED_DESIGN = "advised.toml", "advised.design.toml"
LOG = "opensees.log"


class SearchAids(NamedTuple):
    """What a search may be given beside its frame and settings."""

    suite: Suite | None = None
    surrogate: DriftModel | None = None
    known: Sequence[Evaluation] = ()


class Watchers(NamedTuple):
    progress: Progress | None = None
    suite_progress: SuiteProgress | None = None


class SearchRun(NamedTuple):
    result: SearchResult
    lost: int
    """The number of its analyses that crashed or ran out of time."""


def evaluator_for(evaluator: str | None, surrogate: object) -> str:
    """A trained network implies the evaluator that uses it."""
    return ("adaptive" if surrogate is None else "surrogate") if evaluator is None else evaluator


def read_aids(
    frame: Frame,
    settings: SearchSettings,
    suite: Suite | None,
    surrogate: Path | DriftNetwork | None,
    start_from: Path | None,
) -> SearchAids:
    """A network or a training set of another frame is refused, and so is an objective that the frame cannot serve."""
    as_objectives(frame, settings.objective)
    if suite is not None:
        require_enough_records(frame, suite)
    if surrogate is not None and settings.evaluator != "surrogate":
        raise InputError("--surrogate is for the surrogate evaluator. Drop it, or --evaluator.")
    return SearchAids(suite, read_network(frame, surrogate), evaluations_for(start_from, frame) if start_from else ())


def read_network(frame: Frame, surrogate: Path | DriftNetwork | None) -> DriftNetwork | None:
    if isinstance(surrogate, DriftNetwork):
        require_same_frame("The surrogate", surrogate.frame, frame, "Train one for this frame.")
    return load_model(surrogate, frame) if isinstance(surrogate, Path) else surrogate


def new_folder(frame: Frame, suffix: str = "") -> Path:
    """Makes runs/NAME, numbered if that is taken. Runs that start together each get their own."""
    stem = re.sub(r"[^\w-]+", "-", frame.name).strip("-")[:60] or "frame"
    with storage_errors(Path("runs")):
        Path("runs").mkdir(exist_ok=True)
        for number in itertools.count(1):
            folder = Path("runs", stem + suffix + f"-{number}" * (number > 1))
            with contextlib.suppress(FileExistsError):
                folder.mkdir()
                break
    return folder


def run_search(
    frame: Frame,
    settings: SearchSettings,
    aids: SearchAids,
    options: RunOptions,
    watching: contextlib.AbstractContextManager[Watchers] | None = None,
) -> SearchRun:
    """Searches, and writes the results if there is a folder. `watching` is entered while the search lasts."""
    from opensees_models.workers import open_workers

    out = options.out
    with contextlib.ExitStack() as stack:
        # The workers come first, so that a wrong scheduler stops the run before --force has cleared anything.
        workers = stack.enter_context(open_workers(options.jobs, options.scheduler, out / LOG if out else None))
        opened = stack.enter_context(_open_run(out, frame, settings, options)) if out else (None, None, ())
        folder, store, earlier = opened
        with watching or contextlib.nullcontext(Watchers()) as (progress, suite_progress):
            shared: dict[str, Any] = {"store": store, "known": [*aids.known, *earlier], "surrogate": aids.surrogate}
            if aids.suite is None:
                result = find_design(frame, settings, workers, progress=progress, **shared)
            else:
                shared["history_store"] = HistoryFiles(out, options.resume, frame) if out else None
                found = find_confirmed_design(
                    frame, settings, workers, aids.suite, progress=progress, suite_progress=suite_progress, **shared
                )
                result = ShakenResult(**vars(found.result), confirmation=found)
            result = with_advice(result, workers)
        if folder:
            with folder.writing() as unfinished:
                write_results(unfinished, result, records_outcome(result))
    return SearchRun(result, workers.lost)


def records_outcome(result: SearchResult) -> RecordsOutcome | None:
    return RecordsOutcome(result.confirmation) if isinstance(result, ShakenResult) else None


@contextlib.contextmanager
def _open_run(
    out: Path, frame: Frame, settings: SearchSettings, options: RunOptions
) -> Iterator[tuple[RunFolder, EvaluationStore, Sequence[Evaluation]]]:
    """A resumed run may have another budget or effort, and may add the proof.

    With another effort, or from a release that had none, the search takes another path. It must then start from the
    stored pushovers, so these are yielded too.
    """
    pushovers = out / EVALUATIONS
    protect_inputs([out / ADVISED_FRAME], options.inputs)
    with hold_folder(out, "optimize", (RESULT, DESIGN, REPORT), options.inputs) as folder:
        origin = {key: value for key, value in settings.content(frame).items() if key not in ("budget", "prove")}
        effort = _stored_origin(pushovers).get("effort") if options.resume and pushovers.is_file() else settings.effort
        origin = {key: value for key, value in (origin | {"effort": effort}).items() if value is not None}
        with open_pushovers(folder, frame, origin, options) as store:
            starts_from_them = effort != settings.effort and settings.evaluator == "adaptive"
            yield folder, store, tuple(store.evaluations) if starts_from_them else ()


@contextlib.contextmanager
def open_pushovers(
    folder: RunFolder, frame: Frame, origin: Mapping[str, Any], options: RunOptions
) -> Iterator[EvaluationStore]:
    """Go on with the folder's store if the run is resumed, and otherwise start the folder anew."""
    pushovers = folder.path / EVALUATIONS
    going_on = options.resume and pushovers.is_file()
    if not going_on:
        protect_inputs([pushovers], options.inputs)
        claim([pushovers], options.force, "Add --resume to go on with that run, or --force to start anew.")
        folder.start(options.force)
        stored = _stored_origin(pushovers)
        if "algorithm" not in stored or ("objectives" in stored) != ("objectives" in origin):  # another command's
            folder.set_aside(EVALUATIONS)
    elif not options.force:
        folder.require_unedited()
    with EvaluationStore.open(pushovers, frame, origin, replace=not going_on) as store:
        if going_on and _is_of_another_frame(folder.path / RESULT, frame):  # its drift limits or prices have changed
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


def design_text(frame: Frame, design: Design, review: CodeReview) -> str:
    """Give the text of a design file, with remarks on the side bars that detailing adds."""
    sections = {name: own.section for name, own in review.groups.items()}
    built = {name: frame.shown.bars(section) for name, section in sections.items() if getattr(section, "side_bars", 0)}
    return design_toml(design, frame, built)


def write_results(out: Path, result: SearchResult, records: RecordsOutcome | None = None) -> None:
    from experiments.reports.frame import write_report

    failing = "# This design FAILS. It is the closest that the search found.\n\n" * (not result.feasible)
    write_text(out / DESIGN, failing + design_text(result.verdict.frame, result.design, result.verdict.code))
    write_text(out / RESULT, json_text(search_content(result, records)))
    for advice in result.advice:
        write_text(out / ADVISED_FRAME, annotated_toml(advice.frame))
        if advice.design:
            write_text(out / ADVISED_DESIGN, design_toml(advice.design, advice.frame))
    write_report(out, result.verdict, result, records)
