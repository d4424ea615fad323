"""What beams need beside strength: EN 1998-1 5.4.1.2 and 5.4.3.1.2, and EN 1992-1-1 7.3.3 and 7.4.2."""

from typing import Any

from frames.analysis.demands import span_demands
from frames.analysis.findings import NO_COMBINATION, check_rule
from frames.analysis.joints import beam_offset_mm
from frames.analysis.loads import combined
from frames.analysis.model import CodeModel
from frames.codes.eurocode.rules import RULES
from frames.codes.rulebook import rule_numbers
from sections.codes.eurocode import general, seismic
from sections.compiled import inlined

DUCTILE_STEEL, SPAN_DEPTH = rule_numbers(RULES, "ductile_steel span_depth")
AXIAL, OFFSET, CRACKS = rule_numbers(RULES, "beam_axial beam_offset crack_control")
_MAX_STRESS_FACTOR = 1.5  # the standard has no cap, and several national annexes have this one
_LONG_SPAN_M = 7.0


@inlined
def steel_limit(model: CodeModel, section: Any) -> float:
    """Return rho_max, the most steel at the heavier face for the frame's curvature ductility: EC8 5.4.3.1.2(4)."""
    lighter = min(section.top_ratio, section.bottom_ratio)
    return seismic.max_beam_steel_ratio(lighter, model.basis.ductility, section.fcd_mpa, section.fyd_mpa)


@inlined
def _check_span(model: CodeModel, beam: Any, section: Any) -> None:
    """Check a beam's ratio of span to depth, by EC2 7.4.2.

    The steel that is required is taken in proportion to the moment, which overstates it.
    """
    worst_knm, worst_combination = 1e-6, 0
    for number in range(len(model.combinations)):
        if not model.combinations[number].seismic:
            forces = combined(model.forces, beam.number, model.combinations[number], 0.0)
            moment_knm = span_demands(forces, beam)[0]
            if moment_knm > worst_knm:
                worst_knm, worst_combination = moment_knm, number
    utilization = worst_knm / section.factored_sagging_knm
    limit = general.span_depth_limit(beam.system_factor, section.fc_mpa, max(utilization * section.bottom_ratio, 1e-4))
    limit *= min(500 / (section.fy_mpa * utilization), _MAX_STRESS_FACTOR) * min(_LONG_SPAN_M / beam.length_m, 1.0)
    check_rule(
        model.findings,
        beam,
        SPAN_DEPTH,
        1e3 * beam.length_m / section.d_mm,
        section.flange_factor * limit,
        worst_combination,
    )


@inlined
def _check_cracks(model: CodeModel, beam: Any, section: Any) -> None:
    """Check the steel stress at both faces under the quasi-permanent load, by EC2 7.3.3.

    That load is the gravity load of the seismic combination, which is the first.
    """
    forces = combined(model.forces, beam.number, model.combinations[0], 0.0)
    sagging_knm, hogging_knm, _ = span_demands(forces, beam)
    bottom_mpa = section.fyd_mpa * max(sagging_knm, 0.0) / section.factored_sagging_knm
    top_mpa = section.fyd_mpa * max(hogging_knm, 0.0) / section.factored_hogging_knm
    check_rule(model.findings, beam, CRACKS, bottom_mpa, section.bottom_crack_mpa, NO_COMBINATION)
    check_rule(model.findings, beam, CRACKS, top_mpa, section.top_crack_mpa, NO_COMBINATION)


@inlined
def _check_offset(model: CodeModel, beam: Any, section: Any) -> None:
    """Check the distance from a beam's axis to those of its columns, by EC8 5.4.1.2.1."""
    for joint in (beam.start, beam.end):
        column_b_mm = model.column_sections[model.columns[joint].section].b_mm
        offset_mm = beam_offset_mm(model, column_b_mm, section.b_mm)
        check_rule(model.findings, beam, OFFSET, offset_mm, seismic.MAX_BEAM_OFFSET_SHARE * column_b_mm, NO_COMBINATION)


@inlined
def check_proportions(model: CodeModel) -> None:
    """Check each beam's steel for ductility, its axial force (EC8 5.1.2), span, cracks and offset."""
    for beam in model.beams:
        section = model.beam_sections[beam.section]
        heavier = max(section.top_ratio, section.bottom_ratio)
        check_rule(model.findings, beam, DUCTILE_STEEL, heavier, steel_limit(model, section), NO_COMBINATION)
        limit_kn = seismic.MAX_BEAM_AXIAL_RATIO * 1e3 * section.area_m2 * section.fcd_mpa
        check_rule(model.findings, beam, AXIAL, beam.compression_kn, limit_kn, beam.compression_combination)
        _check_span(model, beam, section)
        _check_cracks(model, beam, section)
        _check_offset(model, beam, section)
