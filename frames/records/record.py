"""A ground motion, and a suite of them."""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from frames.hazard import GRAVITY_M_S2
from sections.errors import InputError

ASSUMED = "assumed"


class Reading(NamedTuple):
    """How a record was read from its file."""

    format: str
    component: str
    step_from: str
    """What gave the time step, in words, such as "its header"."""
    units: str
    units_from: str
    """What stated the units, in words, or `ASSUMED` if nothing did."""


class LeftOut(NamedTuple):
    """A file or a component that is not in the suite."""

    name: str
    reason: str


@dataclass(frozen=True, eq=False)
class Record:
    """One horizontal component of a ground motion, at an even time step.

    The ground is at rest one step before the first value and one step after the last. Between values, the acceleration
    is linear.
    """

    name: str
    step_s: float
    accelerations_g: np.ndarray
    normalization: float | None = None
    """The normalization factor of FEMA P695, if an index gives one."""
    scale_factor: float | None = None
    """The factor of an index or a PEER search report. The accelerations are not multiplied by it."""
    pair: str | None = None
    """A name that the horizontal components of one recording share, if it is known."""
    reading: Reading | None = None

    @property
    def components(self) -> tuple["Record", ...]:
        """The motion along each axis on which it acts."""
        return (self,)

    @property
    def duration_s(self) -> float:
        """The time from rest to rest."""
        return self.step_s * (len(self.accelerations_g) + 1)

    @property
    def pga_g(self) -> float:
        """The peak ground acceleration."""
        return float(np.abs(self.accelerations_g).max())

    @property
    def pgv_m_s(self) -> float:
        """The peak ground velocity."""
        steps_g = np.cumsum(self.accelerations_g) - self.accelerations_g / 2  # the trapezoidal rule
        return float(np.abs(steps_g).max()) * self.step_s * GRAVITY_M_S2

    @cached_property
    def digest(self) -> str:
        """A hash of the values and the time step, by which copies of a motion are recognized."""
        return hashlib.sha256(np.append(self.accelerations_g, self.step_s).tobytes()).hexdigest()[:20]

    @property
    def source_digests(self) -> frozenset[str]:
        """The digests of the motions that it was made from, however they are applied."""
        return frozenset({self.digest})


@dataclass(frozen=True, eq=False, kw_only=True)
class RecordPair(Record):
    """Two horizontal components that shake a building together. Its spectrum and its peak are the means of theirs."""

    along_x: Record
    along_y: Record
    mass_shift: tuple[int, int]
    """The signs of the accidental eccentricity of the floors' masses in this run, along x and along y."""
    sources: frozenset[str]
    """The digests of its components before they were padded and turned."""

    @property
    def components(self) -> tuple[Record, ...]:
        return self.along_x, self.along_y

    @property
    def pga_g(self) -> float:
        return (self.along_x.pga_g + self.along_y.pga_g) / 2

    @cached_property
    def digest(self) -> str:
        return f"{self.along_x.digest}{self.along_y.digest}{self.mass_shift}"

    @property
    def source_digests(self) -> frozenset[str]:
        return self.sources


@dataclass(frozen=True)
class Suite:
    """The ground motions under which a design is analyzed."""

    records: tuple[Record, ...]
    source: str
    """Where they came from, in words."""
    synthetic: bool = False
    notes: tuple[str, ...] = ()
    """What was left out or is in doubt, in sentences that every command shows."""
    left_out: tuple[LeftOut, ...] = ()

    def __len__(self) -> int:
        return len(self.records)

    @property
    def is_paired(self) -> bool:
        """Whether each of its records is a `RecordPair`, as a building needs."""
        return any(isinstance(record, RecordPair) for record in self.records)

    @property
    def different_motions(self) -> int:
        """The number of records, with copies of one motion counted once."""
        return len({record.source_digests for record in self.records})

    @property
    def recordings(self) -> int:
        """The number of different motions, with the known components of one recording counted once."""
        recording_of_motion = {record.source_digests: record.pair or record.source_digests for record in self.records}
        return len(set(recording_of_motion.values()))

    @property
    def without_units(self) -> list[Record]:
        """The records whose units nobody stated. Their shape is known, but not their amplitude."""
        return [record for record in self.records if record.reading and record.reading.units_from == ASSUMED]

    def require_units(self, purpose: str) -> None:
        """Raise an InputError if a record has no stated units. `purpose` names what needs the true amplitudes."""
        if unknown := self.without_units:
            others = f" and {len(unknown) - 1} more" if len(unknown) > 1 else ""
            raise InputError(
                f"{unknown[0].name}{others}: the units are missing, and {purpose} depends on them. "
                "Give them with --units g, --units m/s2 or --units cm/s2, or in an index with a column units."
            )

    @property
    def counted(self) -> str:
        """Its size and kind, such as "48 simulated motions"."""
        kind = "simulated motion" if self.synthetic else "record"
        if self.is_paired:
            return f"{len(self)} pair{'' if len(self) == 1 else 's'} of {kind}s"
        return f"{len(self)} {kind}{'' if len(self) == 1 else 's'}"

    def __str__(self) -> str:
        assumed = len(self.without_units)
        guess = f"; {assumed} with no stated units, taken as g" if assumed else ""
        return f"{self.counted} ({self.source}{guess})"
