"""The fields that ACI's checks add to the model, and the records of sections that their kernels read."""

import functools
from typing import Any

import numpy as np

from frames.analysis import irregularity, model, modes, section_tables
from frames.analysis.hoops import HOOPS
from frames.analysis.model import RecordFields, fields
from frames.analysis.section_tables import CURVE, limits_row, packed, shared_row
from frames.analysis.steel import tables as steel
from frames.codes.aci318.rules import RULES
from frames.codes.asce7.basis import ForceRules, SeismicBasis, StoryLimits
from sections.cage import Cage
from sections.catalog import SectionRules
from sections.codes.aci318_08 import general
from sections.flexure import POLYGON_POINTS, hogging, interaction_curve, sagging
from sections.members import Beam, Column, Flange, Section

BASIC_FIELDS = RecordFields(
    basis=model.BASIS + fields(indices="checks_roof_joints"),
    story=model.STORY + fields("buckling_kn"),
    column=model.COLUMN + fields("restraint least_axial_kn most_axial_kn strength_knm", "slender"),
    beam=model.BEAM,
    hoops=HOOPS,
)
# What a member's hoops must carry and meet, at its ends and in its middle.
_ZONES = fields("end_concrete_kn end_limit_mm middle_shear_kn middle_concrete_kn middle_limit_mm") + steel.MEMBER
FIELDS = RecordFields(
    # `pushover_moment_factor` turns the beams' probable moments into the most that they reach in the pushover.
    basis=BASIC_FIELDS.basis
    + fields(" ".join(ForceRules._fields + SeismicBasis._fields + StoryLimits._fields))
    + fields("period_s design_period_s modal_scale pushover_moment_factor", "modal has_soft_story reversed_case"),
    # `level_m` is the floor's height above the base. The dead and live loads are all that the story carries.
    story=BASIC_FIELDS.story
    + modes.STORY
    + irregularity.STORY
    + fields("level_m dead_kn live_kn stability design_drift"),
    # `mechanism_kn` is the axial force that the beams above deliver when all of them yield.
    column=BASIC_FIELDS.column
    + modes.MEMBER
    + irregularity.COLUMN
    + _ZONES
    + fields("beams_probable_knm plastic_shear_kn concrete_shear_kn shear_mode_ratio mechanism_kn"),
    beam=BASIC_FIELDS.beam + modes.MEMBER + _ZONES + fields("min_depth_mm", "conforming"),
    hoops=HOOPS,
)
_CAGE = section_tables.CAGE + steel.SECTION + fields("shear_fy_mpa max_steel_shear_kn leg_spacing_mm")
# `hogging_knm`, the probable moments and the pull of the top bars count the slab's bars.
BEAM_SECTION = np.dtype(
    section_tables.BEAM_SECTION
    + _CAGE
    + fields("sagging_knm hogging_knm probable_sagging_knm probable_hogging_knm top_kn bottom_kn concrete_shear_kn")
)
COLUMN_SECTION = np.dtype(
    [
        *section_tables.column_section(POLYGON_POINTS),
        *_CAGE,
        *fields("middle_spacing_mm"),
        ("nominal", float, (POLYGON_POINTS, 2)),
        ("probable", float, CURVE),
    ]
)
_RULE_NAMES = list(RULES)


def _cage_row(section: Section, cage: Cage, d_mm: float, rules: SectionRules) -> dict[str, object]:
    row = section_tables.cage_row(section, cage, d_mm, rules.detailer.spacing_step_mm(section))
    return (
        row
        | steel.bars_row(section, rules.bar_details(section))
        | {
            "shear_fy_mpa": rules.shear_fy_mpa,
            "leg_spacing_mm": cage.leg_spacing_mm,
            "max_steel_shear_kn": general.max_steel_shear_kn(float(rules.materials.fc_mpa), section.b_mm * d_mm),
        }
    )


def beam_row(beam: Beam, rules: SectionRules, flange: Flange | None) -> dict[str, Any]:
    """Return the values of a beam's `BEAM_SECTION` record, by field. A basic frame has none for hoops."""
    materials, placed = rules.materials, rules.placed(beam)
    positive = sagging(placed, materials, flange)
    limits = rules.beam_limits(placed, flange) + rules.material_limits
    row = shared_row(beam, materials, flange) | limits_row(limits, _RULE_NAMES)
    row |= {
        "sagging_knm": positive.nominal_knm,
        "hogging_knm": hogging(placed, materials, flange).nominal_knm,
        "factored_sagging_knm": rules.design_moment_knm(positive),
        "factored_hogging_knm": rules.design_moment_knm(hogging(placed, materials)),
    }
    if rules.special:
        probable, d_mm, (top, bottom) = rules.capacity_materials, placed.least_effective_depth_mm, placed.faces
        row |= _cage_row(placed, rules.detailer.beam_cage(placed), d_mm, rules) | {
            "top_kn": probable.fy_mpa * (top.area_mm2 + (flange.steel_mm2 if flange else 0.0)) / 1e3,
            "bottom_kn": probable.fy_mpa * bottom.area_mm2 / 1e3,
            "probable_sagging_knm": sagging(placed, probable, flange).nominal_knm,
            "probable_hogging_knm": hogging(placed, probable, flange).nominal_knm,
            "concrete_shear_kn": general.concrete_shear_kn(float(materials.fc_mpa), placed.b_mm * d_mm, 0.0),
        }
    return row


def column_row(column: Column, rules: SectionRules) -> dict[str, Any]:
    """Return the values of a column's `COLUMN_SECTION` record, by field. A basic frame has none for hoops."""
    materials, detailed = rules.materials, rules.detailed(column)
    row = shared_row(column, materials) | limits_row(rules.column_limits(detailed) + rules.material_limits, _RULE_NAMES)
    row |= rules.interaction(detailed)._asdict() | {"expected": interaction_curve(detailed, materials.expected)}
    if rules.special:
        row |= _cage_row(detailed, rules.detailer.column_cage(detailed), detailed.h_mm - detailed.edge_mm, rules) | {
            "middle_spacing_mm": rules.detailer.column_middle_spacing_mm(detailed),
            "probable": interaction_curve(detailed, rules.capacity_materials),
        }
    return row


@functools.lru_cache(maxsize=2**16)
def beam_record(beam: Beam, rules: SectionRules, flange: Flange | None) -> bytes:
    """Return the bytes of a beam's `BEAM_SECTION` record."""
    return packed(beam_row(beam, rules, flange), BEAM_SECTION)


@functools.lru_cache(maxsize=2**13)
def column_record(column: Column, rules: SectionRules) -> bytes:
    """Return the bytes of a column's `COLUMN_SECTION` record."""
    return packed(column_row(column, rules), COLUMN_SECTION)
