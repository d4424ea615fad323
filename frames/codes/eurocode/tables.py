"""The fields that the Eurocodes' checks add to the model, and the records of sections that their kernel reads."""

import functools
import math
from typing import Any

import numpy as np

from frames.analysis import irregularity, model, modes, section_tables
from frames.analysis.hoops import HOOPS
from frames.analysis.model import RecordFields, fields
from frames.analysis.section_tables import CAGE, cage_row, limits_row, packed, shared_row
from frames.analysis.steel import tables as steel
from frames.codes.eurocode.rules import RULES
from frames.codes.eurocode.seismic_basis import PLANS
from sections.cage import hoop_sides_mm
from sections.codes.eurocode.bending import interaction_curve
from sections.codes.eurocode.general import crack_control_stress_mpa
from sections.codes.eurocode.member_laws import cyclic_shear_parts, effective_depth_mm
from sections.codes.eurocode.section_rules import DcmRules
from sections.flexure import CURVE_POINTS
from sections.materials import bar_area_mm2
from sections.members import Beam, Column, Flange, Section

_BY_PLAN = [("behavior_factors", float, (2 * len(PLANS),))]
FIELDS = RecordFields(
    # A design is `uneven` if it has a soft or a weak story, which lowers its behavior factor.
    basis=model.BASIS
    + _BY_PLAN
    + fields(
        """behavior_factor torsion corner_s max_static_period_s
        damage_reduction damage_limit steel_factor tilt max_axial_ratio period_s ductility""",
        "may_be_modal may_be_static modal uneven tilt_case reversed_case",
    ),
    # The amplifiers stand for second-order effects, with and without an earthquake.
    story=model.STORY
    + modes.STORY
    + irregularity.STORY
    + fields("factored_kn gravity_kn stability design_drift amplifier sway_amplifier"),
    # The beams' resistances at a column's top are for sway to the right and to the left.
    column=model.COLUMN
    + modes.MEMBER
    + irregularity.COLUMN
    + steel.MEMBER
    + fields(
        """flexibility buckling_length_m least_axial_kn most_axial_kn least_knm most_knm columns_knm beams_right_knm
        beams_left_knm middle_shear_kn confining_spacing_mm"""
    ),
    beam=model.BEAM + modes.MEMBER + steel.MEMBER + fields("system_factor middle_shear_kn"),
    hoops=HOOPS,
)
# `pull_kn_mm` and `cyclic_pull_kn_mm` are the hoops' resistances times their spacing.
_MEMBER = (
    CAGE
    + steel.SECTION
    + fields("fcd_mpa fyd_mpa fctm_mpa middle_spacing_mm strut_kn pull_kn_mm cyclic_web_kn cyclic_pull_kn_mm")
)
# `hogging_knm` and `top_ratio` count the slab's bars. `mean_knm` is the sum of both signs' mean strengths.
BEAM_SECTION = np.dtype(
    section_tables.BEAM_SECTION
    + _MEMBER
    + fields("sagging_knm hogging_knm mean_knm top_ratio bottom_ratio flange_factor top_crack_mpa bottom_crack_mpa")
)
# `confinement_mm` is omega_wd times the spacing.
COLUMN_SECTION = np.dtype(
    section_tables.column_section(CURVE_POINTS)
    + _MEMBER
    + fields("concrete_kn steel_kn curvature_depth_mm core_b_mm core_h_mm confinement_mm plan_effectiveness")
)
_RULE_NAMES = list(RULES)


def _member_row(section: Section, rules: DcmRules) -> dict[str, Any]:
    """Return the fields that beams and columns share: design strengths, hoops and shear resistance."""
    cage, materials = rules.cage(section), rules.materials
    legs_mm2 = cage.shear_legs * bar_area_mm2(section.hoop_mm)
    strut_kn, pull_kn_mm = rules.truss(section, legs_mm2)
    cyclic_web_kn, cyclic_pull_kn_mm = cyclic_shear_parts(section, legs_mm2, materials)
    row = cage_row(section, cage, effective_depth_mm(section), rules.spacing_step_mm)
    return (
        row
        | steel.bars_row(section, rules.bar_details(section))
        | {
            "fcd_mpa": materials.design.fc_mpa,
            "fyd_mpa": materials.design.fy_mpa,
            "fctm_mpa": materials.tensile_strength_mpa,
            "middle_spacing_mm": rules.middle_spacing_mm(section),
            "strut_kn": strut_kn,
            "pull_kn_mm": pull_kn_mm,
            "cyclic_web_kn": cyclic_web_kn,
            "cyclic_pull_kn_mm": cyclic_pull_kn_mm,
        }
    )


def _crack_control_stress_mpa(beam: Beam, face: int) -> float:
    bars, bar_mm = beam.faces[face]
    gaps = max(min(bars, beam.bars_per_layer(bar_mm)) - 1, 1)
    return crack_control_stress_mpa(bar_mm, (beam.b_mm - 2 * beam.edge_mm) / gaps)


@functools.lru_cache(maxsize=2**16)
def beam_record(beam: Beam, rules: DcmRules, flange: Flange | None) -> bytes:
    """Return the bytes of a beam's `BEAM_SECTION` record."""
    placed = rules.placed(beam)
    sagging_knm, hogging_knm = rules.beam_strengths_knm(placed, flange)
    top, bottom = rules.steel_ratios(placed, flange)
    row = shared_row(beam, rules.materials, flange) | limits_row(rules.beam_limits(placed, flange), _RULE_NAMES)
    row |= _member_row(placed, rules) | {
        "factored_sagging_knm": sagging_knm,
        "factored_hogging_knm": rules.beam_strengths_knm(placed)[1],
        "sagging_knm": sagging_knm,
        "hogging_knm": hogging_knm,
        "mean_knm": sum(rules.beam_strengths_knm(placed, flange, expected=True)),
        "top_ratio": top,
        "bottom_ratio": bottom,
        "top_crack_mpa": _crack_control_stress_mpa(placed, 0),
        "bottom_crack_mpa": _crack_control_stress_mpa(placed, 1),
        "flange_factor": 0.8 if flange and flange.overhang_mm > 2 * beam.b_mm else 1.0,  # EC2 7.4.2(2)
    }
    return packed(row, BEAM_SECTION)


@functools.lru_cache(maxsize=2**13)
def column_record(column: Column, rules: DcmRules) -> bytes:
    """Return the bytes of a column's `COLUMN_SECTION` record."""
    built, design = rules.detailed(column), rules.materials.design
    (core_b_mm, core_h_mm), curve = hoop_sides_mm(built), interaction_curve(built, design)
    spread_mm4 = sum(layer.area_mm2 * (layer.depth_mm - built.h_mm / 2) ** 2 for layer in built.bar_layers())
    effectiveness, confinement_mm = rules.confinement(built)
    row = shared_row(column, rules.materials) | limits_row(rules.column_limits(built), _RULE_NAMES)
    row |= _member_row(built, rules) | {
        "factored": curve,
        "axial_cap_kn": curve[-1, 0],
        "expected": interaction_curve(built, rules.materials.expected),
        "concrete_kn": design.fc_mpa * built.area_mm2 / 1e3,
        "steel_kn": design.fy_mpa * built.steel_mm2 / 1e3,
        "curvature_depth_mm": built.h_mm / 2 + math.sqrt(spread_mm4 / built.steel_mm2),  # EC2 5.8.8.3(2)
        "core_b_mm": core_b_mm,
        "core_h_mm": core_h_mm,
        "confinement_mm": confinement_mm,
        "plan_effectiveness": effectiveness,
    }
    return packed(row, COLUMN_SECTION)
