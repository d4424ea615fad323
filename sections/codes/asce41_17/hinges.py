"""Column hinges of ASCE 41-17 Table 10-8, by equation. Rotations are plastic, in radians."""

from typing import NamedTuple

from sections.codes.asce41_13.hinges import HingeRow

OBJECTIVES = {"I": (0.0, 1.0, 2.0), "II": (0.0, 1.0, 2.0), "III": (0.0, 0.5, 1.5), "IV": (0.0, 0.0, 1.0)}
"""For each risk category, the performance level at each hazard level: 0 is IO, 1 is LS and 2 is CP (Table 2-3)."""
_MAX_HOOP_RATIO, _MIN_SHEAR_RATIO = 0.0175, 0.2


def rotation_a(axial_ratio: float, hoop_ratio: float, shear_ratio: float) -> float:
    """Return a, the plastic rotation at which the strength drops, from P / (Ag fc), Av / (b s) and Vy / V0."""
    hoop_ratio, shear_ratio = min(hoop_ratio, _MAX_HOOP_RATIO), max(shear_ratio, _MIN_SHEAR_RATIO)
    return max(0.042 - 0.043 * axial_ratio + 0.63 * hoop_ratio - 0.023 * shear_ratio, 0.0)


def rotation_b(axial_ratio: float, hoop_ratio: float, shear_ratio: float, strength_ratio: float) -> float:
    """Return b, the plastic rotation at which the column loses its axial strength. `strength_ratio` is fc / fyt.

    The equation holds up to P / (Ag fc) = 0.5. From there b falls linearly to zero at 0.7, but is never less than a.
    """
    by_equation = 0.5 / (5 + min(axial_ratio, 0.5) * strength_ratio / (0.8 * min(hoop_ratio, _MAX_HOOP_RATIO))) - 0.01
    reduction = min(max((0.7 - axial_ratio) / 0.2, 0.0), 1.0)
    return max(by_equation * reduction, rotation_a(axial_ratio, hoop_ratio, shear_ratio))


class ColumnEquations(NamedTuple):
    """A column's hinge as a function of its axial load."""

    hoop_ratio: float
    """Av / (b s)."""
    shear_ratio: float
    """Vy / V0, the shear at flexural yield over the shear strength."""
    strength_ratio: float
    """fc / fyt, both at their expected values."""
    min_axial_ratio: float = 0.0
    """P / (Ag fc) under the largest compression that the earthquake is known to cause. No lower value is used."""

    def at(self, axial_ratio: float) -> HingeRow:
        """Return the hinge at this P / (Ag fc)."""
        axial_ratio = max(axial_ratio, self.min_axial_ratio)
        a = rotation_a(axial_ratio, self.hoop_ratio, self.shear_ratio)
        b = rotation_b(axial_ratio, self.hoop_ratio, self.shear_ratio, self.strength_ratio)
        c = max(0.24 - 0.4 * axial_ratio, 0.0)
        acceptance_b = rotation_b(max(axial_ratio, 0.1), self.hoop_ratio, self.shear_ratio, self.strength_ratio)
        return HingeRow(a, b, c, io=min(0.15 * a, 0.005), ls=0.5 * acceptance_b, cp=0.7 * acceptance_b)
