"""Turning the arguments of rcopt's functions into checked values."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

from experiments.commands.inputs import with_model
from experiments.run_folder import RunOptions
from frames.io.frame_file import read_frame
from frames.model.frame import Frame
from frames.records.record import Suite
from optimize.algorithms import AlgorithmChoice
from sections.arguments import as_flag, as_number, as_path, as_text
from sections.errors import InputError
from surrogate.estimator import Estimator, is_estimator
from surrogate.one_shot.drift_network import DriftNetwork
from surrogate.one_shot.training_result import Training

Value = TypeVar("Value")
Surrogate: TypeAlias = Training | DriftNetwork | str | Path


def optional(convert: Callable[[str, object], Value], name: str, value: object) -> Value | None:
    """Convert an argument, unless it is None."""
    return None if value is None else convert(name, value)


def as_frame_path(source: object) -> Path:
    """Return the path of a frame file, or the name of a bundled frame."""
    return as_path("The frame", source, "a frame file, or a bundled name such as '3-story'")


def as_frame(frame: Frame | str | Path, model: str | None = None) -> Frame:
    """Return the frame, read from its file if need be, with the nonlinear `model` if one is named."""
    if isinstance(frame, Mapping):
        raise InputError("The frame is a dictionary. Make a Frame of it with `frame_from_settings`.")
    if not isinstance(frame, Frame):
        frame = read_frame(as_frame_path(frame))
    return with_model(frame, optional(as_text, "model", model))


def run_options(
    jobs: int | None, scheduler: str | None, out: str | Path | None, resume: bool, force: bool, inputs: Sequence[object]
) -> RunOptions:
    """Check the arguments. Those of `inputs` that are paths are protected from being overwritten."""
    is_blank = isinstance(out, str) and not out
    folder = None if is_blank else optional(as_path, "out", out)
    resume, force = as_flag("resume", resume), as_flag("force", force)
    if resume and folder is None:
        raise InputError("resume needs the folder of the run. Give `out`.")
    input_files = [Path(given) for given in inputs if isinstance(given, str | Path)]
    return RunOptions(jobs, scheduler, folder, resume, force, input_files)


def as_network(surrogate: object) -> DriftNetwork | Path | None:
    """Return a trained model, or the path of one."""
    if isinstance(surrogate, Training):
        return surrogate.model
    if is_estimator(surrogate):
        raise InputError("The surrogate must be a trained model here. Give `rcopt.train(set, estimator=...)`.")
    return surrogate if isinstance(surrogate, DriftNetwork) else optional(as_path, "surrogate", surrogate)


def split_surrogate(surrogate: Any) -> tuple[Any, Estimator | None]:
    """Return the argument as a trained model or as an estimator that is still to be trained. The other is None."""
    if isinstance(surrogate, type):
        raise InputError(f"The surrogate is a class. Give an object of it: {surrogate.__name__}().")
    return (None, surrogate) if is_estimator(surrogate) else (surrogate, None)


def as_choice(algorithm: str | type | AlgorithmChoice, parameters: Mapping[str, Any] | None) -> AlgorithmChoice:
    """Return the algorithm with these parameters, once it has passed a short trial."""
    choice = algorithm if isinstance(algorithm, AlgorithmChoice) else AlgorithmChoice(algorithm)
    if parameters is not None:
        choice = replace(choice, parameters=parameters)
    choice.check()
    return choice


def motion_options(
    records: Suite | str | Path | None, step_s: float | None, units: str | None, pushover_only: bool
) -> tuple[Suite | Path | None, float | None, str | None, bool]:
    """Check the arguments on ground motions, and return them as `with_motions` takes them."""
    if records is not None and not isinstance(records, Suite):
        records = as_path("records", records, "the path of a record, a folder or an index")
    step_s, units = optional(as_number, "step_s", step_s), optional(as_text, "units", units)
    return records, step_s, units, as_flag("pushover_only", pushover_only)
