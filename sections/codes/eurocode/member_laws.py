"""A member's rotation and shear capacities by EN 1998-3, as functions of its axial force.

The pushover's workers import this module, so it does not load numba.
"""

import functools
from dataclasses import dataclass

from sections.codes.asce41_13.hinges import HingeRow
from sections.codes.eurocode import assessment
from sections.codes.eurocode.materials import EurocodeMaterials
from sections.first_yield import first_yield
from sections.hoops import Hoops
from sections.members import Column, Section

RESIDUAL_STRENGTH = 0.2
_MIN_ROTATION = 1e-4
_SHORT_SPAN_DEPTHS = 2.0


@dataclass(frozen=True)
class ChordRotations:
    """A member's chord rotations at yield and at failure, in radians."""

    at_yield: float
    """theta_y."""
    ultimate: float
    """theta_um with no axial force."""

    def at(self, axial_ratio: float) -> HingeRow:
        """Return the hinge at this N / (b h fc), in plastic rotations: chord rotations less theta_y.

        Its strength peaks at the Near Collapse limit, and has fallen to the residual at the mean ultimate rotation of
        the tests. The limits of Damage Limitation, Significant Damage and Near Collapse stand in for IO, LS and CP.
        """
        ultimate = self.ultimate * assessment.axial_factor(axial_ratio)
        shares = assessment.SIGNIFICANT_DAMAGE_SHARE, 1.0, assessment.ROTATION_SAFETY
        damage, collapse, test_mean = (max(share * ultimate - self.at_yield, _MIN_ROTATION) for share in shares)
        return HingeRow(a=collapse, b=test_mean, c=RESIDUAL_STRENGTH, io=0.0, ls=damage, cp=collapse)


def effective_depth_mm(section: Section) -> float:
    """Return d: to a column's outer bars, or the smaller of a beam's two values."""
    return section.h_mm - section.edge_mm if isinstance(section, Column) else section.least_effective_depth_mm


def cyclic_shear_parts(section: Section, legs_mm2: float, materials: EurocodeMaterials) -> tuple[float, float]:
    """Return two terms of equation A.12: the concrete's in kN, and Asw z fyw in kN mm, where Asw is `legs_mm2`.

    They use the mean strengths divided by the partial factors.
    """
    mean, d_mm = materials.expected, effective_depth_mm(section)
    web_kn = assessment.web_shear_kn(section.b_mm * d_mm, section.steel_mm2, mean.fc_mpa / materials.gamma_c)
    return web_kn, legs_mm2 * (d_mm - section.edge_mm) * mean.fyt_mpa / materials.gamma_s / 1e3


@dataclass(frozen=True)
class CyclicShear:
    """The shear strength of a member's hinge regions under cyclic load."""

    section: Section
    hoops: Hoops
    materials: EurocodeMaterials
    span_mm: float
    """The shear span Lv."""

    @functools.cached_property
    def _constants(self) -> tuple[float, float, float]:
        """The effective depth, and the parts of `cyclic_shear_parts`."""
        parts = cyclic_shear_parts(self.section, self.hoops.shear_area_mm2, self.materials)
        return effective_depth_mm(self.section), *parts

    def strength_kn(self, axial_kn: float, plastic_ductility: float) -> float:
        """Return VR by equation A.12, which equation A.16 limits in a short column. Compression is positive."""
        section, mean, (d_mm, web_kn, pull_kn_mm) = self.section, self.materials.expected, self._constants
        fc_mpa = mean.fc_mpa / mean.gamma_c
        web_mm2 = section.b_mm * d_mm
        span_depths = self.span_mm / section.h_mm
        crushing_kn = web_mm2 * fc_mpa / 1e3
        axial_kn = max(axial_kn, 0.0)
        lever_mm = max(section.h_mm - first_yield(section, mean, axial_kn).compressed_mm, 0.0) if axial_kn else 0.0
        arch_kn = lever_mm / (2 * self.span_mm) * min(axial_kn, 0.55 * crushing_kn)
        hoops_kn = pull_kn_mm / self.hoops.end_spacing_mm
        strength_kn = assessment.cyclic_shear_kn(arch_kn, web_kn, span_depths, hoops_kn, plastic_ductility)
        if not isinstance(section, Column) or span_depths > _SHORT_SPAN_DEPTHS:
            return strength_kn
        axial_ratio, steel_ratio = axial_kn / crushing_kn, section.steel_mm2 / web_mm2
        max_stress_mpa = assessment.web_crushing_mpa(fc_mpa, axial_ratio, steel_ratio, span_depths, plastic_ductility)
        return min(strength_kn, max_stress_mpa * section.b_mm * (d_mm - section.edge_mm) / 1e3)
