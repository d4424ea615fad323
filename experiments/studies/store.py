"""A study's folder: what the study is, and one small file for each finished run."""

import json
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any

from experiments import history_files
from experiments.finished_files import FINISHED, FinishedFiles
from experiments.outputs import Inputs, claim, json_text, protect_inputs, write_text
from experiments.run_folder import RunFolder, hold_folder
from experiments.studies.runs import RunResult, Task, still_passes
from frames.codes.registry import PAPER_CODE
from frames.model.frame import Frame
from sections.errors import InputError, StorageError
from sections.versions import package_versions
from surrogate.sets.provenance import Stamp, differences

FORMAT = 1
_DESCRIPTION, _KIND = "study.json", "outcome"
_EXTENSIBLE = ("problems", "algorithms")


class RunStore:
    """With no folder, nothing is kept."""

    def __init__(self, folder: RunFolder | None) -> None:
        self.folder = folder
        self._files = FinishedFiles(folder.path, _KIND) if folder else None
        self._stamps: dict[str, Stamp] = {}

    def load(self, task: Task) -> RunResult | None:
        """None if the run must be done again."""
        found = self._files.find(task.key, self._stamp(task), lambda run: RunResult(**run)) if self._files else None
        return found if found and still_passes(task, found) else None

    def save(self, task: Task, outcome: RunResult) -> None:
        if self._files:
            about = {"problem": task.problem.name, "algorithm": task.label, "seed": task.seed}
            self._files.add(task.key, self._stamp(task), asdict(outcome), **about, versions=package_versions())

    def _stamp(self, task: Task) -> Stamp | None:
        if isinstance(task.problem, Frame) and task.problem.name not in self._stamps:
            self._stamps[task.problem.name] = Stamp.current(task.problem)
        return self._stamps.get(task.problem.name)


@contextmanager
def open_store(
    folder: Path | None,
    study: Mapping[str, Any],
    results: Sequence[str],
    resume: bool,
    force: bool,
    inputs: Inputs = (),
) -> Iterator[RunStore]:
    """Holds the folder against other processes. `results` are the files that the study will write there."""
    if resume and force:
        raise InputError("--resume keeps the runs in --out and --force discards them. Give one or the other.")
    if folder is None:
        if resume:
            raise InputError("--resume needs the folder of the study. Add --out DIR.")
        yield RunStore(None)
        return
    description, study = folder / _DESCRIPTION, json.loads(json_text({"format": FORMAT, **study}))
    claim([description], force=True)
    protect_inputs([description], inputs)
    with hold_folder(folder, study["command"], results, inputs) as held:
        if resume and description.exists():
            study = _extended(description, study)
            held.require_unedited()
        elif description.exists() and not force:
            raise StorageError(f"{folder} holds a study. Add --resume to go on with it, or --force to start again.")
        else:
            held.start(force)
            if (_read(description) or {}).get("command") == study["command"]:
                for kind in (_KIND, history_files.KIND):
                    FinishedFiles(folder, kind).discard()
            else:
                held.set_aside(_DESCRIPTION)
                if force:
                    held.set_aside(FINISHED)
        write_text(description, json_text(study))
        yield RunStore(held)


def _read(description: Path) -> dict[str, Any] | None:
    """None if it is absent, is damaged, or is not rcopt's."""
    try:
        stored = json.loads(description.read_bytes())
        is_sound = stored["format"] != FORMAT or all(isinstance(stored[key], dict) for key in _EXTENSIBLE)
        return stored if is_sound and "command" in stored else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _with_codes(settings: Any) -> Any:
    """Name the code of each stored frame that has none, as `frame_settings` would: it is ACI 318-08."""
    if not isinstance(settings, dict):
        return settings
    if settings.get("detailing") == "special":
        return {"code": PAPER_CODE} | settings
    return {key: _with_codes(value) for key, value in settings.items()}


def _extended(description: Path, study: dict[str, Any]) -> dict[str, Any]:
    """The stored study with any new problems and algorithms. All that the two share must be equal."""
    stored = _read(description)
    if stored is None:
        raise StorageError(f"{description} is damaged. Use --force to start again, or another folder.")
    if stored["format"] != FORMAT:
        raise StorageError(f"{description} has format {stored['format']}, and this rcopt reads {FORMAT}.")
    stored = _with_codes(stored)
    merged = study | {key: stored[key] | study[key] for key in _EXTENSIBLE}
    for place, *values in differences(stored | {key: study[key] | stored[key] for key in _EXTENSIBLE}, merged):
        before, now = ("not set" if value is None else textwrap.shorten(str(value), 70) for value in values)
        raise InputError(
            f"{description.parent} holds another study: {place} was {before}, and is now {now}. "
            "Give the same settings, or choose another folder."
        )
    return merged
