"""The kernel of ACI 318-08 for special frames: it runs every check on one design."""

import numpy as np

from frames.analysis.demands import seismic_gravity_kn_m
from frames.analysis.findings import total_excess
from frames.analysis.hoops import reset_hoops, space_hoops
from frames.analysis.members import assign_sections
from frames.analysis.model import CodeModel
from frames.analysis.steel.placing import place_steel
from frames.codes.aci318 import capacity_design, columns, members
from frames.codes.aci318.hoops import check_hoops, mark_conforming
from sections.compiled import inlined, kernel
from sections.flexure import moment_at


@inlined
def _check_detailing(model: CodeModel) -> float:
    """Apply chapter 21 to beams, joints and columns, and return the mass in kg that `place_steel` adds."""
    reset_hoops(model.hoops)
    for beam in model.beams:
        gravity_kn_m = seismic_gravity_kn_m(model, beam)
        capacity_design.raise_to_modal_shear(model, beam)
        zone_m, with_concrete = capacity_design.set_beam_shear(model, beam, gravity_kn_m)
        capacity_design.require_beam_hoops(model, beam, gravity_kn_m, zone_m, with_concrete)
    for column in model.columns:
        section = model.column_sections[column.section]
        capacity_design.check_joint(model, column)
        capacity_design.raise_to_modal_shear(model, column)
        with_concrete = capacity_design.set_column_shear(model, column)
        concrete_kn = capacity_design.concrete_shear_kn(column, section)
        capacity_design.require_column_hoops(model, column, concrete_kn, with_concrete, section.hoop_spacing_mm)
        capacity_design.set_plastic_shear(model, column, moment_at(section.expected, column.gravity_kn), section.fc_mpa)
        capacity_design.require_ductile_hoops(model.hoops[column.group], column, section, section.hoop_fy_mpa)
    space_hoops(model)
    check_hoops(model)
    mark_conforming(model)
    for column in model.columns:
        capacity_design.check_shear_mode(model, column)
    return place_steel(model, capacity_design.BAR_RULES)


@kernel
def run_checks(model: CodeModel, choice: np.ndarray) -> tuple[float, float]:
    """Check the design in which each group has the row `choice[group]` of its catalog, and fill in the model.

    Return the sum of the ratios' excesses over 1, and the mass in kg of the hoops, laps, hooks and skin bars.
    """
    assign_sections(model, choice)
    members.analyze(model)
    members.check_strengths(model)
    columns.check_strong_columns(model)
    steel_kg = _check_detailing(model)
    return total_excess(model.findings), steel_kg
