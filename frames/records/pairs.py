"""Pairing a suite's motions, so that they shake a building along both axes at once."""

from dataclasses import replace

import numpy as np

from frames.model.building import Building
from frames.model.frame import Frame
from frames.records.record import Record, RecordPair, Suite
from sections.errors import InputError

_QUADRANTS = (1, 1), (-1, 1), (-1, -1), (1, -1)


def suite_for(frame: Frame, suite: Suite) -> Suite:
    """Return the suite unchanged for a plane frame, and as pairs of horizontal components for a building.

    Each pair is turned by a right angle from the one before, and the masses are moved to each quadrant in turn.
    """
    if not isinstance(frame, Building) or suite.is_paired:
        return suite
    pairs = _pairs_by_duration(suite) if suite.synthetic else _pairs_by_recording(suite)
    turns = frame.quarter_turns
    records = (_pair(*pair, number + turns, number // 2 + turns) for number, pair in enumerate(pairs))
    return replace(suite, records=tuple(records))


def _pairs_by_duration(suite: Suite) -> list[tuple[Record, Record]]:
    by_duration = sorted(suite.records, key=lambda record: record.duration_s)
    return list(zip(by_duration[::2], by_duration[1::2], strict=False))


def _pairs_by_recording(suite: Suite) -> list[tuple[Record, Record]]:
    recordings: dict[str, list[Record]] = {}
    for record in suite.records:
        recordings.setdefault(record.pair or record.name, []).append(record)
    for first, *others in recordings.values():
        if len(others) != 1:
            raise InputError(
                f"A building is shaken by both horizontal components of each recording, and that of {first.name} has "
                f"{1 + len(others)} here. Give both, and name them alike in the column `pair` of an index."
            )
        if not np.isclose(first.step_s, others[0].step_s) or first.scale_factor != others[0].scale_factor:
            raise InputError(f"{first.name} and {others[0].name} are a pair. Give them one time step and one scale.")
    return [(first, second) for first, second in recordings.values()]


def _pair(first: Record, second: Record, turns: int, quadrant: int) -> RecordPair:
    length = max(len(first.accelerations_g), len(second.accelerations_g))
    x_g, y_g = (np.pad(part.accelerations_g, (0, length - len(part.accelerations_g))) for part in (first, second))
    for _ in range(turns % 4):
        x_g, y_g = -y_g, x_g
    along_x, along_y = (replace(first, accelerations_g=values_g) for values_g in (x_g, y_g))
    return RecordPair(
        f"{first.name} + {second.name.removeprefix(first.name.rpartition('-')[0] + '-')}",
        first.step_s,
        x_g,
        scale_factor=first.scale_factor,
        reading=first.reading,
        along_x=along_x,
        along_y=along_y,
        mass_shift=_QUADRANTS[quadrant % 4],
        sources=first.source_digests | second.source_digests,
    )
