"""The kernel of ACI 318-19 for a building: it runs every check on one design."""

from typing import Any

import numpy as np

from frames.analysis import findings
from frames.analysis.building.columns import check_biaxial
from frames.analysis.building.elastic import solve_gravity
from frames.analysis.building.masses import set_gravity
from frames.analysis.findings import NO_COMBINATION, check_rule
from frames.analysis.members import assign_sections, set_stiffness
from frames.analysis.model import CodeModel, fields
from frames.codes.aci318 import columns, slenderness
from frames.codes.aci318.capacity_design import seismic_shear
from frames.codes.aci318.hoops import steel_shear_kn
from frames.codes.aci318_19.rules import RULES
from frames.codes.aci318_19.run import check_members, narrow_flanges
from frames.codes.asce7 import building
from frames.codes.asce7.lateral import check_stories
from frames.codes.rulebook import rule_numbers
from sections.codes.aci318_08 import general
from sections.compiled import inlined, kernel

BIAXIAL, BIAXIAL_SHEAR, REDUNDANCY = rule_numbers(RULES, "biaxial biaxial_shear redundancy")
BASIS = building.BASIS + fields(indices="claims_redundancy")
_NEGLIGIBLE_SHEAR_RATIO, _MAX_SHEAR_SUM = 0.5, 1.5


@inlined
def _shear_ratio(model: CodeModel, column: Any) -> float:
    """Return a column's shear from the seismic combinations, over its design strength between the end zones."""
    section = model.column_sections[column.section]
    steel_kn = min(steel_shear_kn(section, model.hoops[column.group].middle_spacing_mm), section.max_steel_shear_kn)
    return seismic_shear(model, column, 1.0)[0] / (general.SHEAR_PHI * (column.middle_concrete_kn + steel_kn))


@inlined
def _check_biaxial_shear(model: CodeModel) -> None:
    """Check the shears in both planes together, by 22.5.1.11. Each is taken at its largest."""
    for column in model.columns:
        ratio = 0.0 if column.is_turned else _shear_ratio(model, column)
        if ratio > _NEGLIGIBLE_SHEAR_RATIO:
            across = _shear_ratio(model, model.columns[column.twin])
            if across > _NEGLIGIBLE_SHEAR_RATIO:
                check_rule(model.findings, column, BIAXIAL_SHEAR, ratio + across, _MAX_SHEAR_SUM, NO_COMBINATION)


@kernel
def run_checks(model: CodeModel, choice: np.ndarray) -> tuple[float, float]:
    """Check a design as `run.run_checks` does that of a plane frame."""
    assign_sections(model, choice)
    narrow_flanges(model.beams, model.beam_sections, model.basis.spare_rows)
    findings.clear(model.findings)
    set_stiffness(model, general.COLUMN_CRACKED_INERTIA, general.BEAM_CRACKED_INERTIA)
    set_gravity(model)
    solve_gravity(model)
    building.set_seismic_forces(model)
    check_stories(model)
    columns.set_buckling_loads(model)
    slenderness.set_column_demands(model)
    steel_kg = check_members(model)
    check_biaxial(model, BIAXIAL)
    _check_biaxial_shear(model)
    for axis, direction in enumerate(model.workspace.directions):
        if model.basis.claims_redundancy:
            column = model.columns[model.stories[axis * len(model.findings.ratios)].first_column]
            check_rule(
                model.findings, column, REDUNDANCY, direction.torsion_ratio, building.EXTREME_RATIO, NO_COMBINATION
            )
    return findings.total_excess(model.findings), steel_kg
