"""The stored form of pushovers, which training sets and searches share. docs/results.md describes it."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any, NamedTuple, cast

import numpy as np

from frames.codes.registry import standards
from frames.io.frame_file import frame_settings
from frames.io.storage.stamp import Stamp
from frames.io.stored_frame import stored_frame
from frames.model.frame import Design, Frame
from frames.nonlinear.pushover.response import STATUSES, Outcome
from frames.nonlinear.revision import FIRST_REVISION
from frames.nonlinear.solver import OPENSEES, SOLVERS
from sections.errors import InputError
from sections.members import Column, Section
from surrogate.sets.evaluation import Evaluation
from surrogate.sets.hdf5_file import Header, damage_errors, read_hdf5, write_hdf5

FORMAT = 2
CONTENT = "rcopt pushovers"
COLUMN_KEYS = ("b_mm", "h_mm", "bars", "bar_mm")
BEAM_KEYS = ("b_mm", "h_mm", "top", "bottom", "bar_mm")
_MEASURES = tuple(field.name for field in fields(Outcome) if field.name not in ("status", "solver"))


class Pushovers(NamedTuple):
    """The content of a training set, or of a search's evaluations.h5."""

    frame: Frame
    origin: Mapping[str, Any]
    """The seed and the other settings that chose the designs."""
    versions: list[dict[str, str]]
    """The packages of each installation that added rows."""
    rows: np.ndarray
    """One row for each pushover, of the type that `row_type` gives."""
    model_revision: int

    def outdated_stamp(self, current: Stamp) -> Stamp | None:
        """Return a stamp other than `current` under which rows were added, or None if there is none."""
        stamps = (Stamp(self.model_revision, versions.get("openseespy", "unknown")) for versions in self.versions)
        return next((stamp for stamp in stamps if stamp != current), None)


def row_type(frame: Frame) -> np.dtype:
    """Return the numpy type of one stored pushover of this frame. Each field is a dataset of the file."""
    levels, stories = len(frame.levels), len(frame.stories_m)
    return np.dtype(
        [
            ("columns", float, (len(frame.column_groups), len(COLUMN_KEYS))),
            ("beams", float, (len(frame.beam_groups), len(BEAM_KEYS))),
            ("kind", "S16"),
            ("status", "S16"),
            ("period_s", float),
            ("peak_shear_kn", float),
            ("targets_m", float, (levels,)),
            ("drifts", float, (levels, stories)),
            ("column_rotations", float, (levels, stories)),
            ("beam_rotations", float, (levels, stories)),
            ("softening", float, (stories,)),
            ("strength_ratio", float),
            ("solver", "S16"),
        ]
    )


def section_keys(section: Section) -> list[float]:
    """Return the numbers by which a section is stored: those of COLUMN_KEYS or BEAM_KEYS."""
    return [getattr(section, key) for key in (COLUMN_KEYS if isinstance(section, Column) else BEAM_KEYS)]


@functools.lru_cache(maxsize=4096)
def as_section(kind: Any, b_mm: float, h_mm: float, *bars: float) -> Any:
    """Return the section of this class, such as a frame's `column_type`, with these stored numbers."""
    if issubclass(kind, Column):
        if int(bars[0]) % 2:
            raise InputError(f"A column has {int(bars[0])} bars, and they go on two equal faces. Give an even number.")
        return kind.with_bars_per_face(b_mm, h_mm, int(bars[0]) // 2, bars[1])
    return kind(b_mm, h_mm, int(bars[0]), int(bars[1]), bars[2])


@functools.lru_cache(maxsize=4096)
def is_stored_whole(section: Section) -> bool:
    """Return whether a section is just what its stored numbers give, with no side bars or hoops of its own."""
    return bool(section == as_section(cast(Any, type(section)), *section_keys(section)))


def as_rows(frame: Frame, evaluations: Sequence[Evaluation]) -> np.ndarray:
    """Convert evaluations to stored rows."""
    rows = [
        (
            [section_keys(design.columns[group]) for group in frame.column_groups],
            [section_keys(design.beams[group]) for group in frame.beam_groups],
            kind,
            outcome.status,
            *(getattr(outcome, measure) for measure in _MEASURES),
            outcome.solver,
        )
        for design, kind, outcome in evaluations
    ]
    return np.array(rows, row_type(frame))


def as_evaluations(frame: Frame, rows: np.ndarray) -> list[Evaluation]:
    """Convert stored rows to evaluations."""
    designs = (
        Design(
            {
                group: as_section(frame.column_type, *keys)
                for group, keys in zip(frame.column_groups, columns.tolist(), strict=True)
            },
            {
                group: as_section(frame.beam_type, *keys)
                for group, keys in zip(frame.beam_groups, beams.tolist(), strict=True)
            },
        )
        for columns, beams in zip(rows["columns"], rows["beams"], strict=True)
    )
    measures = [rows[name].tolist() if rows[name].ndim == 1 else rows[name].copy() for name in _MEASURES]
    outcomes = map(Outcome, rows["status"].astype(str).tolist(), *measures, rows["solver"].astype(str).tolist())
    return list(map(Evaluation, designs, rows["kind"].astype(str).tolist(), outcomes))


def pieces_folder(path: Path) -> Path:
    """Return the folder in which a running job keeps its lock and its newest rows, in small files called pieces."""
    path = path.resolve()
    return path.with_name(f"{path.name}.pieces")


def piece_path(path: Path, first_row: int) -> Path:
    """Return the path of the piece that starts at this row number."""
    return pieces_folder(path) / f"{first_row:09}.h5"


def write_pushovers(path: Path, pushovers: Pushovers, temporary: Path | None = None) -> None:
    """Write a file or a piece atomically. `temporary` is passed on to `atomic_write`."""
    frame, origin, versions, rows, model_revision = pushovers
    header = {
        "content": CONTENT,
        "format": FORMAT,
        "frame": frame_settings(frame),
        "standards": standards(frame)._asdict(),
        "origin": dict(origin),
        "versions": versions,
        "model_revision": model_revision,
        "levels": list(frame.levels),
        "column_groups": list(frame.column_groups),
        "beam_groups": list(frame.beam_groups),
    }
    write_hdf5(path, header, {name: rows[name] for name in rows.dtype.names or ()}, temporary)


def read_pushovers(path: Path) -> Pushovers:
    """Read a file, together with the pieces that a running or killed job has left beside it."""
    header, arrays = _read(path)
    with damage_errors(path):
        frame = stored_frame(header["frame"], path)
        parts = [_checked_rows(frame, arrays)]
        origin, versions = dict(header["origin"]), list(map(dict, header["versions"]))
        model_revision = int(header.get("model_revision", FIRST_REVISION))
    while (piece := piece_path(path, sum(map(len, parts)))).is_file():
        piece_header, arrays = _read(piece)
        if piece_header != header:  # it belongs to a file that has since been replaced
            break
        with damage_errors(piece):
            parts.append(_checked_rows(frame, arrays))
        if not len(parts[-1]):
            break
    return Pushovers(frame, origin, versions, np.concatenate(parts), model_revision)


def _read(path: Path) -> tuple[Header, dict[str, np.ndarray]]:
    return read_hdf5(path, CONTENT, FORMAT, "rcopt dataset")


def _checked_rows(frame: Frame, arrays: Mapping[str, np.ndarray]) -> np.ndarray:
    rows = np.empty(len(arrays["status"]), row_type(frame))
    # A file may lack the strength ratio. It then counts as not measured, which fails all but basic detailing.
    arrays = {"strength_ratio": np.full(len(rows), 0.0 if frame.basic else np.nan), **arrays}
    arrays.setdefault("solver", np.full(len(rows), OPENSEES))  # format 1 knew no other
    for name in rows.dtype.names or ():
        if arrays[name].shape != rows[name].shape:
            raise ValueError(f"{name} has the shape {arrays[name].shape}, not {rows[name].shape}")
        rows[name] = arrays[name]
    if not np.isin(rows["status"].astype(str), list(STATUSES)).all():
        raise ValueError("a status is unknown")
    if not np.isin(rows["solver"].astype(str), SOLVERS).all():
        raise ValueError("a solver is unknown")
    if not all(((rows[name] > 0) & np.isfinite(rows[name])).all() for name in ("columns", "beams")):
        raise ValueError("a section's size is not a positive number")
    return rows
