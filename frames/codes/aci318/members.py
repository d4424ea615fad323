"""The analysis and the strength checks that special and intermediate frames share, in both editions of ACI 318."""

from frames.analysis import elastic, findings, irregularity
from frames.analysis.building.workspace import ACROSS_SHARE
from frames.analysis.demands import check_beams
from frames.analysis.findings import CAPACITY_DESIGN, NO_COMBINATION, check_rule
from frames.analysis.loads import set_gravity
from frames.analysis.members import set_stiffness
from frames.analysis.model import NONE, CodeModel
from frames.codes.aci318 import columns, slenderness
from frames.codes.aci318.rules import RULES
from frames.codes.asce7 import lateral
from frames.codes.rulebook import rule_numbers
from sections.codes.aci318_08 import general, seismic
from sections.compiled import inlined
from sections.flexure import moment_at

BEAM_DEPTH, BEAM_AXIAL, GIVEN_WEIGHT = rule_numbers(RULES, "beam_depth beam_axial given_weight")
COMPRESSION, TENSION = rule_numbers(RULES, "column_compression column_tension")


@inlined
def analyze(model: CodeModel) -> None:
    """Find the loads and every member's forces, and check the stories. The sections must have been assigned."""
    findings.clear(model.findings)
    set_stiffness(model, general.COLUMN_CRACKED_INERTIA, general.BEAM_CRACKED_INERTIA)
    set_gravity(model)
    findings.check_given_weights(model, GIVEN_WEIGHT)
    elastic.factorize_stiffness(model)
    lateral.set_seismic_forces(model)
    elastic.set_loads(model)
    elastic.solve_cases(model)
    lateral.set_member_forces(model)
    lateral.check_stories(model)
    columns.set_buckling_loads(model)
    slenderness.set_column_demands(model)


@inlined
def _check_mechanism_forces(model: CodeModel) -> None:
    """Check the columns' axial force as a force-controlled action of ASCE 41 7.5.3.2.3.

    The earthquake's part is the most that the beams can deliver: the sum of their shears when all have yielded.
    A building's column adds 30% of that from the beams across it, by 7.2.5. The strength is that of the specified
    materials, with phi = 1.
    """
    for column in model.columns:
        column.mechanism_kn = 0.0
    for beam in model.beams:
        strengths = model.beam_sections[beam.section]
        probable_knm = strengths.probable_sagging_knm + strengths.probable_hogging_knm
        shear_kn = model.basis.pushover_moment_factor * probable_knm / beam.clear_m
        model.columns[beam.start].mechanism_kn -= shear_kn
        model.columns[beam.end].mechanism_kn += shear_kn
    for number in range(len(model.columns) - 1, -1, -1):
        column = model.columns[number]
        if column.start != NONE:
            model.columns[column.start].mechanism_kn += column.mechanism_kn
        section, quake_kn = model.column_sections[column.section], abs(column.mechanism_kn)
        if column.twin != NONE:
            quake_kn += ACROSS_SHARE * abs(model.columns[column.twin].mechanism_kn)
        strength_kn = section.axial_cap_kn / general.COMPRESSION_PHI
        check_rule(model.findings, column, COMPRESSION, column.gravity_kn + quake_kn, strength_kn, CAPACITY_DESIGN)
        if quake_kn > column.gravity_kn:
            check_rule(
                model.findings, column, TENSION, quake_kn - column.gravity_kn, -section.nominal[0, 0], CAPACITY_DESIGN
            )


@inlined
def check_strengths(model: CodeModel) -> None:
    """Check the sections' limits, the members' bending and axial strength, and soft and weak stories.

    Beams are also checked for their least depth (9.5.2.1) and their axial compression (21.5.1.1).
    """
    findings.check_sections(model)
    check_beams(model)
    for beam in model.beams:
        section = model.beam_sections[beam.section]
        check_rule(model.findings, beam, BEAM_DEPTH, beam.min_depth_mm, section.h_mm, NO_COMBINATION)
        limit_kn = seismic.MAX_BEAM_AXIAL_RATIO * 1e3 * section.area_m2 * section.fc_mpa
        check_rule(model.findings, beam, BEAM_AXIAL, beam.compression_kn, limit_kn, beam.compression_combination)
    columns.check_columns(model)
    _check_mechanism_forces(model)
    for column in model.columns:
        column.gravity_strength_knm = moment_at(model.column_sections[column.section].nominal, column.gravity_kn)
    irregularity.set_story_strengths(model)
    count = len(model.findings.ratios)
    for first in range(0, len(model.stories), count):
        lateral.check_irregularities(model, model.stories[first : first + count])
