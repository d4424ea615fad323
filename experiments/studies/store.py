"""The folder of a study or a collapse analysis: a description of the work in study.json, and its finished runs."""

import json
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any

from experiments.finished_work import FINISHED, FinishedWork, WorkKind, discard_finished_work
from experiments.history_files import TIME_HISTORIES
from experiments.outputs import json_text, write_text
from experiments.run_folder import RunFolder, RunOptions, hold_folder
from experiments.studies.runs import RunResult, Task, still_passes
from frames.codes.registry import PAPER_CODE
from frames.io.storage.locks import protect_inputs, require_writable
from frames.io.storage.stamp import Stamp
from frames.model.frame import Frame
from sections.errors import InputError, StorageError
from sections.versions import package_versions
from surrogate.sets.provenance import differences

FORMAT = 1
STUDY_RUNS = WorkKind[RunResult]("outcome", asdict, lambda fields: RunResult(**fields))
_DESCRIPTION = "study.json"
_EXTENSIBLE = ("problems", "algorithms")
"""The tables of the description to which a resumed study may add."""


class RunStore:
    """The finished runs of a study. With no folder, nothing is kept."""

    def __init__(self, folder: RunFolder | None) -> None:
        self.folder = folder
        self._stores_by_problem: dict[str, FinishedWork[RunResult]] = {}

    def load(self, task: Task) -> RunResult | None:
        """Return the stored result of a task, or None if it must be run."""
        stored = self._store(self.folder, task).find(task.key) if self.folder else None
        return stored if stored and still_passes(task, stored) else None

    def save(self, task: Task, outcome: RunResult) -> None:
        """Store the result of a task."""
        if self.folder:
            details = {"problem": task.problem.name, "algorithm": task.label, "seed": task.seed}
            self._store(self.folder, task).add(task.key, outcome, details | {"versions": package_versions()})

    def _store(self, folder: RunFolder, task: Task) -> FinishedWork[RunResult]:
        problem = task.problem
        if problem.name not in self._stores_by_problem:
            stamp = Stamp.current(problem) if isinstance(problem, Frame) else None
            self._stores_by_problem[problem.name] = FinishedWork(folder.path, STUDY_RUNS, stamp, resume=True)
        return self._stores_by_problem[problem.name]


@contextmanager
def open_study_folder(
    study: Mapping[str, Any], results: Sequence[str], options: RunOptions
) -> Iterator[RunFolder | None]:
    """Lock `options.out`, and start or resume the study in it. Yield None if there is no folder.

    `study` has the command and every setting that the work depends on. `results` names the files that it will write.
    """
    if options.resume and options.force:
        raise InputError("--resume keeps the runs in --out and --force discards them. Give one or the other.")
    if options.out is None:
        if options.resume:
            raise InputError("--resume needs the folder of the study. Add --out DIR.")
        yield None
        return
    path = options.out / _DESCRIPTION
    description = json.loads(json_text({"format": FORMAT, **study}))
    description |= {table: description.get(table, {}) for table in _EXTENSIBLE}
    require_writable([path])
    protect_inputs([path], options.inputs)
    with hold_folder(options.out, study["command"], results, options.inputs) as folder:
        if options.resume and path.exists():
            description = _merge_with_stored(path, description)
            folder.require_unedited()
        elif path.exists() and not options.force:
            raise StorageError(
                f"{options.out} holds a study. Add --resume to go on with it, or --force to start again."
            )
        else:
            _start_anew(folder, study["command"], options.force)
        write_text(path, json_text(description))
        yield folder


def evaluator_to_use(given: str | None, options: RunOptions, default: str) -> str:
    """Return the evaluator that is given, or else that of the study which is being resumed, or else the default."""
    stored = _read_description(options.out / _DESCRIPTION) if options.out and options.resume else None
    return (stored or {}).get("evaluator", default) if given is None else given


def _start_anew(folder: RunFolder, command: str, force: bool) -> None:
    """Delete an earlier study by the same command. Another command's files, or the user's, are only renamed."""
    folder.start(force)
    stored = _read_description(folder.path / _DESCRIPTION)
    if stored and stored["command"] == command:
        discard_finished_work(folder.path, STUDY_RUNS)
        discard_finished_work(folder.path, TIME_HISTORIES)
    else:
        folder.set_aside(_DESCRIPTION)
        if force:
            folder.set_aside(FINISHED)


def _read_description(path: Path) -> dict[str, Any] | None:
    """Return None if the file is absent, is damaged, or was not written by rcopt."""
    try:
        stored = json.loads(path.read_bytes())
        is_valid = stored["format"] != FORMAT or all(isinstance(stored[table], dict) for table in _EXTENSIBLE)
        return stored if is_valid and "command" in stored else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _with_design_codes(settings: Any) -> Any:
    """Add the code to each stored special frame that names none. Such a frame was designed to ACI 318-08."""
    if not isinstance(settings, dict):
        return settings
    if settings.get("detailing") == "special":
        return {"code": PAPER_CODE} | settings
    return {key: _with_design_codes(value) for key, value in settings.items()}


def _merge_with_stored(path: Path, given: dict[str, Any]) -> dict[str, Any]:
    """Return the stored description with any new problems and algorithms. Every shared setting must be equal."""
    stored = _read_description(path)
    if stored is None:
        raise StorageError(f"{path} is damaged. Use --force to start again, or another folder.")
    if stored["format"] != FORMAT:
        raise StorageError(f"{path} has format {stored['format']}, and this rcopt reads {FORMAT}.")
    stored = _with_design_codes(stored)
    stored_extended = stored | {table: given[table] | stored[table] for table in _EXTENSIBLE}
    given_extended = given | {table: stored[table] | given[table] for table in _EXTENSIBLE}
    if changed := differences(stored_extended, given_extended):
        first = changed[0]
        raise InputError(
            f"{path.parent} holds another study: {first.place} was {_value_text(first.stored)}, and is now "
            f"{_value_text(first.given)}. Give the same settings, or choose another folder."
        )
    return given_extended


def _value_text(value: object) -> str:
    return "not set" if value is None else textwrap.shorten(str(value), 70)
