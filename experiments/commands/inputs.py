"""Turning the values of shared options into names, frames and suites of records."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from frames.io.reading.settings import suggestion
from frames.io.reading.text import fold
from frames.io.records.files import read_records
from frames.model.frame import MODELS, Frame
from frames.records.pairs import suite_for
from frames.records.record import Suite
from frames.records.synthetic import synthetic_suite
from sections.errors import InputError


def one_of(option: str, given: str, names: Iterable[str]) -> str:
    """Return the name that `given` spells in any letter case, or raise an InputError about `option`."""
    known = {fold(name): name for name in names}
    if fold(given) not in known:
        raise InputError(f"{option} is {given!r}. {suggestion(given, known.values())}")
    return known[fold(given)]


def with_model(frame: Frame, model: str | None) -> Frame:
    """Return the frame with the nonlinear model that --model names, if that was given."""
    return frame if model is None else replace(frame, model=one_of("--model", model, MODELS))


def recorded_suite(records: Path | str | None, step_s: float | None, units: str | None) -> Suite | None:
    """Return the records at this path, or None if there is no path."""
    if records is not None:
        return read_records(records, step_s, units)
    if step_s is not None or units is not None:
        raise InputError("--dt and --units describe the files of --records. Add --records PATH.")
    return None


def open_suite(frame: Frame, records: Path | None, step_s: float | None, units: str | None, seed: int) -> Suite:
    """Return the records that --records or the frame names, or else simulated motions for the frame's hazard."""
    return suite_for(
        frame, recorded_suite(records or frame.records, step_s, units) or synthetic_suite(frame.hazard, seed)
    )


def with_motions(
    frame: Frame, records: Suite | Path | None, step_s: float | None, units: str | None, pushover_only: bool
) -> tuple[Frame, Suite | None]:
    """Apply --records and --pushover-only, which overrule the frame file. Return the frame, and any records."""
    if pushover_only and records is not None:
        raise InputError("--records asks for time histories, and --pushover-only for none. Give one or the other.")
    if pushover_only:
        frame = frame.by_pushover_only()
    elif records is not None and not frame.needs_motions:
        frame = replace(frame, pushover_only=False)
    if not isinstance(records, Suite):
        return frame, recorded_suite(records or (frame.records if frame.needs_motions else None), step_s, units)
    if step_s is not None or units is not None:
        raise InputError("step_s and units describe files, and these records are already read. Drop them.")
    return frame, records


def motions_of_each(
    records: Suite | Path | None, step_s: float | None, units: str | None, pushover_only: bool
) -> Callable[[Frame], tuple[Frame, Suite | None]]:
    """Return a function that applies `with_motions` to any frame, and reads each set of records only once."""
    read: dict[str | None, Suite | None] = {}

    def apply(frame: Frame) -> tuple[Frame, Suite | None]:
        if (suite := read.get(frame.records)) and (records is not None or frame.needs_motions):
            return with_motions(frame, suite, None, None, pushover_only)
        frame, read[frame.records] = with_motions(frame, records, step_s, units, pushover_only)
        return frame, read[frame.records]

    return apply
