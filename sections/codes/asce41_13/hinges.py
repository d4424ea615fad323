"""Hinges of ASCE 41-13: Table 10-7 for beams and Table 10-8 for columns. Rotations are plastic, in radians."""

import functools
from typing import NamedTuple

import numpy as np

BEAM_STIFFNESS = 0.3  # of Ec Ig, Table 10-5
FLEXURE_SHEAR_RATIO = 0.6  # Vp/V0 up to which a column is in condition i
FULL_HOOP_RATIO = 0.006  # Av/(b s) from which a column gets the largest rotations


class HingeRow(NamedTuple):
    """A hinge's modeling parameters and acceptance criteria, as in one row of the tables."""

    a: float
    """The plastic rotation at which the strength drops."""
    b: float
    """The plastic rotation at which the residual strength is lost."""
    c: float
    """The residual strength over the yield strength."""
    io: float
    """The acceptable plastic rotation for Immediate Occupancy."""
    ls: float
    """The acceptable plastic rotation for Life Safety."""
    cp: float
    """The acceptable plastic rotation for Collapse Prevention."""

    def scaled(self, factor: float) -> "HingeRow":
        """Return the row with every rotation multiplied by a factor."""
        return HingeRow(*(factor * value for value in self))._replace(c=self.c)

    def limit(self, level: float) -> float:
        """Return the acceptable rotation at a level: 0 for IO, 1 for LS, 2 for CP, or interpolated between them."""
        low, high, share = (self.io, self.ls, level) if level <= 1 else (self.ls, self.cp, level - 1)
        return (1 - share) * low + share * high


# The tables are indexed as their comments show, with x = (rho - rho') / rho_bal, v = V / (b d sqrt(fc)) in MPa,
# n = P / (Ag fc) and rho_t = Av / (b s). Each entry is a HingeRow.
# [conforming, or not][x <= 0, x >= 0.5][v <= 0.25, v >= 0.5]
_BEAM_TABLE = np.array(
    [
        [
            [(0.025, 0.05, 0.2, 0.010, 0.025, 0.05), (0.02, 0.04, 0.2, 0.005, 0.02, 0.04)],
            [(0.02, 0.03, 0.2, 0.005, 0.02, 0.03), (0.015, 0.02, 0.2, 0.005, 0.015, 0.02)],
        ],
        [
            [(0.02, 0.03, 0.2, 0.005, 0.02, 0.03), (0.01, 0.015, 0.2, 0.0015, 0.01, 0.015)],
            [(0.01, 0.015, 0.2, 0.005, 0.01, 0.015), (0.005, 0.01, 0.2, 0.0015, 0.005, 0.01)],
        ],
    ]
)
# [rho_t = 0.002, rho_t >= 0.006][n <= 0.1, n >= 0.6]
_COLUMN_TABLE_I = np.array(
    [
        [(0.027, 0.034, 0.2, 0.005, 0.027, 0.034), (0.005, 0.005, 0.0, 0.002, 0.004, 0.005)],
        [(0.035, 0.06, 0.2, 0.005, 0.045, 0.06), (0.01, 0.01, 0.0, 0.003, 0.009, 0.01)],
    ]
)
# [rho_t <= 0.0005, rho_t >= 0.006][v <= 0.25, v >= 0.5][n <= 0.1, n >= 0.6]
_COLUMN_TABLE_II = np.array(
    [
        [
            [(0.012, 0.012, 0.2, 0.005, 0.010, 0.012), (0.004, 0.004, 0.0, 0.002, 0.003, 0.004)],
            [(0.006, 0.006, 0.2, 0.004, 0.005, 0.006), (0.0, 0.0, 0.0, 0.0, 0.0, 0.0)],
        ],
        [
            [(0.032, 0.06, 0.2, 0.005, 0.045, 0.06), (0.01, 0.01, 0.0, 0.003, 0.009, 0.01)],
            [(0.025, 0.06, 0.2, 0.005, 0.045, 0.06), (0.008, 0.008, 0.0, 0.003, 0.007, 0.008)],
        ],
    ]
)


def _fraction_of_range(value: float, low: float, high: float) -> float:
    return min(1.0, max(0.0, (value - low) / (high - low)))


def _interpolate(rows: np.ndarray, value: float, low: float, high: float) -> np.ndarray:
    return rows[0] + _fraction_of_range(value, low, high) * (rows[1] - rows[0])


def beam_hinge(steel_imbalance: float, shear_stress: float, conforming: bool = True) -> HingeRow:
    """Return the hinge of a beam that flexure controls, interpolated in Table 10-7.

    Args:
        steel_imbalance: (rho - rho') / rho_bal.
        shear_stress: V / (b d sqrt(fc)), in MPa.
        conforming: Whether its transverse steel is conforming, as the table defines that.
    """
    rows = _interpolate(_BEAM_TABLE[0 if conforming else 1], steel_imbalance, 0.0, 0.5)
    return HingeRow(*_interpolate(rows, shear_stress, 0.25, 0.5).tolist())


class ColumnRows(NamedTuple):
    """A column's hinges under a light axial load, P / (Ag fc) <= 0.1, and a heavy one, P / (Ag fc) >= 0.6."""

    light: HingeRow
    heavy: HingeRow

    def at(self, axial_ratio: float) -> HingeRow:
        """Return the hinge at this P / (Ag fc)."""
        share = _fraction_of_range(axial_ratio, 0.1, 0.6)
        return HingeRow(*[light + share * (heavy - light) for light, heavy in zip(*self, strict=True)])


@functools.lru_cache(maxsize=1024)
def column_hinges(
    shear_ratio: float = 0.0, hoop_ratio: float = FULL_HOOP_RATIO, shear_stress: float = 0.0
) -> ColumnRows:
    """Return a column's hinges, interpolated in Table 10-8. The defaults give the largest rotations.

    Args:
        shear_ratio: Vp / V0, the shear at flexural yield over the shear strength.
        hoop_ratio: Av / (b s).
        shear_stress: V / (b d sqrt(fc)), in MPa.
    """
    if shear_ratio <= FLEXURE_SHEAR_RATIO and hoop_ratio >= 0.002:
        rows = _interpolate(_COLUMN_TABLE_I, hoop_ratio, 0.002, FULL_HOOP_RATIO)
    else:
        rows = _interpolate(
            _interpolate(_COLUMN_TABLE_II, hoop_ratio, 0.0005, FULL_HOOP_RATIO), shear_stress, 0.25, 0.5
        )
    return ColumnRows(*map(HingeRow._make, rows.tolist()))


def column_stiffness(axial_ratio: float) -> float:
    """Return a column's effective stiffness over Ec Ig at this P / (Ag fc), by Table 10-5."""
    return 0.3 + 0.4 * _fraction_of_range(axial_ratio, 0.1, 0.5)
