"""What the compiled checks of every code need to know of each section, worked out once."""

from collections.abc import Mapping, Sequence

import numpy as np

from frames.analysis.model import Fields, fields
from sections.bars import nominal_diameter_mm
from sections.cage import Cage, closest_spacing_mm
from sections.flexure import CURVE_POINTS
from sections.limits import Limit
from sections.materials import Materials, bar_area_mm2
from sections.members import Beam, Column, Flange, Section

FOOTPRINT_MEASURES, FOOTPRINT_SIDES = 3, 2
"""How many measures `footprint` returns, and how many of them, from the first, are sides."""
LIMITS = 5
"""A record has room for this many limits that concern the section alone, such as its least steel."""

_SECTION: Fields = [
    *fields("b_mm h_mm bar_mm area_m2 axial_stiffness_kn gross_stiffness_knm2 fc_mpa fy_mpa hoop_fy_mpa", "limits"),
    ("footprint", float, (FOOTPRINT_MEASURES,)),
    ("limit_rules", np.int64, (LIMITS,)),
    ("limit_demands", float, (LIMITS,)),
    ("limit_capacities", float, (LIMITS,)),
]
BEAM_SECTION = _SECTION + fields("factored_sagging_knm factored_hogging_knm")
CAGE = fields(
    """d_mm legs_mm2 hoop_set_kg hoop_spacing_mm spacing_step_mm min_spacing_mm
    given_end_mm given_middle_mm given_length_mm"""
)
CURVE = (CURVE_POINTS, 2)


def column_section(design_points: int) -> Fields:
    """Return the fields of a column section under any code. P-M diagrams are rows of P in kN and M in kN m."""
    return [*_SECTION, *fields("axial_cap_kn"), ("factored", float, (design_points, 2)), ("expected", float, CURVE)]


def footprint(section: Section) -> tuple[float, float, float]:
    """Return the measures that the check `fit` compares with those of the column below. A measure of 0 is skipped.

    A column has its width, its depth, and the area of its main bars. A beam has only its width.
    """
    if isinstance(section, Column):
        return section.b_mm, section.h_mm, section.main_steel_mm2
    if isinstance(section, Beam):
        return section.b_mm, 0.0, 0.0
    raise TypeError(f"The check fit is not defined for a {type(section).__name__}.")


def shared_row(section: Section, materials: Materials, flange: Flange | None = None) -> dict[str, object]:
    """Return the fields that all sections have. `section` is as the design gives it, without added bars."""
    modulus_mpa = materials.concrete_modulus_mpa
    return {
        "b_mm": section.b_mm,
        "h_mm": section.h_mm,
        "bar_mm": nominal_diameter_mm(max(layer.bar_mm for layer in section.bar_layers())),
        "area_m2": section.area_mm2 / 1e6,
        "axial_stiffness_kn": modulus_mpa * section.area_mm2 / 1e3,
        "gross_stiffness_knm2": modulus_mpa * section.flanged_inertia_mm4(flange) / 1e9,
        "fc_mpa": materials.fc_mpa,
        "fy_mpa": materials.fy_mpa,
        "hoop_fy_mpa": materials.fyt_mpa,
        "footprint": footprint(section),
    }


def limits_row(limits: list[Limit], rule_names: Sequence[str]) -> dict[str, object]:
    """Return the fields of a section's limits. The limits are repeated to fill the record's fixed length."""
    names, demands, capacities = zip(*(limits * LIMITS)[:LIMITS], strict=True)
    rules = list(map(rule_names.index, names))
    return {"limits": len(limits), "limit_rules": rules, "limit_demands": demands, "limit_capacities": capacities}


def cage_row(section: Section, cage: Cage, d_mm: float, step_mm: float) -> dict[str, object]:
    """Return the fields of a section's hoops. A spacing or a length that the design does not give is 0."""
    return {
        "d_mm": d_mm,
        "legs_mm2": cage.shear_legs * bar_area_mm2(section.hoop_mm),
        "hoop_set_kg": cage.mass_kg,
        "hoop_spacing_mm": cage.end_spacing_mm,
        "spacing_step_mm": step_mm,
        "min_spacing_mm": closest_spacing_mm(step_mm),
        "given_end_mm": section.hoops.spacing_mm or 0.0,
        "given_middle_mm": section.hoops.middle_spacing_mm or 0.0,
        "given_length_mm": section.hoops.end_length_mm or 0.0,
    }


def packed(row: Mapping[str, object], layout: np.dtype) -> bytes:
    """Return the bytes of one record with these fields. Fields that are not in `row` are 0."""
    record = np.zeros((), layout)
    for name, value in row.items():
        record[name] = value
    return record.tobytes()
