"""The stored form of pushovers, which training sets and searches share. docs/training-sets.md describes it."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from frames.codes.registry import standards
from frames.io.frame_file import frame_settings
from frames.io.stored_frame import stored_frame
from frames.model.frame import Design, Frame
from frames.nonlinear.pushover.response import STATUSES, Outcome
from frames.nonlinear.revision import FIRST_REVISION
from sections.members import Beam, Column, Section
from surrogate.sets.evaluation import Evaluation
from surrogate.sets.hdf5_file import Header, damage_errors, read_hdf5, write_hdf5
from surrogate.sets.provenance import Stamp

FORMAT = 1
CONTENT = "rcopt pushovers"
COLUMN_KEYS = ("b_mm", "h_mm", "bars", "bar_mm")
BEAM_KEYS = ("b_mm", "h_mm", "top", "bottom", "bar_mm")
_MEASURES = tuple(field.name for field in fields(Outcome))[1:]


class Pushovers(NamedTuple):
    frame: Frame
    origin: Mapping[str, Any]
    """The seed and the other settings that chose the designs."""
    versions: list[dict[str, str]]
    """The packages of each installation that added rows."""
    rows: np.ndarray
    model_revision: int = FIRST_REVISION

    def other_stamp(self, current: Stamp) -> Stamp | None:
        """The stamp of any installation that added rows and would not give what this one does."""
        stamps = (Stamp(self.model_revision, versions.get("openseespy", "unknown")) for versions in self.versions)
        return next((stamp for stamp in stamps if stamp != current), None)


def row_type(frame: Frame) -> np.dtype:
    by_story = (len(frame.levels), len(frame.stories_m))
    return np.dtype(
        [
            ("columns", float, (len(frame.column_groups), len(COLUMN_KEYS))),
            ("beams", float, (len(frame.beam_groups), len(BEAM_KEYS))),
            ("kind", "S16"),
            ("status", "S16"),
            ("period_s", float),
            ("peak_shear_kn", float),
            ("targets_m", float, by_story[:1]),
            ("drifts", float, by_story),
            ("column_rotations", float, by_story),
            ("beam_rotations", float, by_story),
            ("softening", float, by_story[1:]),
            ("strength_ratio", float),
        ]
    )


def section_keys(section: Section) -> list[float]:
    return [getattr(section, key) for key in (COLUMN_KEYS if isinstance(section, Column) else BEAM_KEYS)]


@functools.lru_cache(maxsize=4096)
def as_column(b_mm: float, h_mm: float, bars: float, bar_mm: float) -> Column:
    return Column(b_mm, h_mm, int(bars), bar_mm)


@functools.lru_cache(maxsize=4096)
def as_beam(b_mm: float, h_mm: float, top: float, bottom: float, bar_mm: float) -> Beam:
    return Beam(b_mm, h_mm, int(top), int(bottom), bar_mm)


def as_rows(frame: Frame, evaluations: Sequence[Evaluation]) -> np.ndarray:
    rows = [
        (
            [section_keys(design.columns[group]) for group in frame.column_groups],
            [section_keys(design.beams[group]) for group in frame.beam_groups],
            kind,
            outcome.status,
            *(getattr(outcome, measure) for measure in _MEASURES),
        )
        for design, kind, outcome in evaluations
    ]
    return np.array(rows, row_type(frame))


def as_evaluations(frame: Frame, rows: np.ndarray) -> list[Evaluation]:
    designs = (
        Design(
            {group: as_column(*keys) for group, keys in zip(frame.column_groups, columns.tolist(), strict=True)},
            {group: as_beam(*keys) for group, keys in zip(frame.beam_groups, beams.tolist(), strict=True)},
        )
        for columns, beams in zip(rows["columns"], rows["beams"], strict=True)
    )
    measures = [rows[name].tolist() if rows[name].ndim == 1 else rows[name].copy() for name in _MEASURES]
    outcomes = map(Outcome, rows["status"].astype(str).tolist(), *measures)
    return list(map(Evaluation, designs, rows["kind"].astype(str).tolist(), outcomes))


def pieces_folder(path: Path) -> Path:
    """Where a running job keeps its lock and its newest rows."""
    path = path.resolve()
    return path.with_name(f"{path.name}.pieces")


def piece_path(path: Path, first_row: int) -> Path:
    return pieces_folder(path) / f"{first_row:09}.h5"


def write_pushovers(path: Path, pushovers: Pushovers, unfinished: Path) -> None:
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
    write_hdf5(path, header, {name: rows[name] for name in rows.dtype.names or ()}, unfinished)


def read_pushovers(path: Path) -> Pushovers:
    """The file, then the pieces that follow on from it, if a run is under way or was killed."""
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
    # The first release did not measure it, and only the paper's problem passes without it.
    arrays = {"strength_ratio": np.full(len(rows), 0.0 if frame.basic else np.nan), **arrays}
    for name in rows.dtype.names or ():
        if arrays[name].shape != rows[name].shape:
            raise ValueError(f"{name} has the shape {arrays[name].shape}, not {rows[name].shape}")
        rows[name] = arrays[name]
    if not np.isin(rows["status"].astype(str), list(STATUSES)).all():
        raise ValueError("a status is unknown")
    if not all(((rows[name] > 0) & np.isfinite(rows[name])).all() for name in ("columns", "beams")):
        raise ValueError("a section's size is not a positive number")
    return rows
