"""Recording the results of checks in compiled code, and the checks that every code shares."""

from typing import Any

import numpy as np

from frames.analysis.loads import column_weight_kn
from frames.analysis.model import NONE, CodeModel, FindingTables, fields
from frames.analysis.section_tables import FOOTPRINT_MEASURES
from sections.compiled import inlined, kernel

DETAIL = np.dtype(fields("ratio demand capacity", "combination"))
NO_COMBINATION, CAPACITY_DESIGN = -1, -2
"""These stand for a combination's number where a rule depends on no load, or on the strengths of other members."""
FIRST_FIT_RULE, SAGGING, HOGGING = 0, FOOTPRINT_MEASURES, FOOTPRINT_MEASURES + 1
"""Every code's first rules are those of `fit`, one for each measure of a footprint, and then the beams' bending."""


@inlined
def check_rule(
    findings: FindingTables, member: Any, rule: int, demand: float, capacity: float, combination: int
) -> None:
    """Compare one rule's demand on a member with its capacity, and keep the ratio if it is the story's worst.

    If the model keeps details, the member's worst demand, capacity and combination are stored too. A rule on a joint is
    filed under the column below it, and a rule on a story under the story's first column.
    """
    ratio, check = demand / capacity, findings.checks[rule]
    findings.ratios[member.story, check] = max(findings.ratios[member.story, check], ratio)
    if len(findings.details):
        _keep_detail(findings.details[member.number, rule], ratio, demand, capacity, combination)


@kernel
def _keep_detail(detail: Any, ratio: float, demand: float, capacity: float, combination: int) -> None:
    if ratio > detail.ratio or not detail.capacity:
        detail.ratio, detail.demand, detail.capacity, detail.combination = ratio, demand, capacity, combination


@inlined
def _check_section_limits(findings: FindingTables, member: Any, section: Any) -> None:
    for limit in range(section.limits):
        demand, capacity = section.limit_demands[limit], section.limit_capacities[limit]
        check_rule(findings, member, section.limit_rules[limit], demand, capacity, NO_COMBINATION)


@inlined
def _check_fit(findings: FindingTables, member: Any, section: Any, below: Any) -> None:
    for measure in range(FOOTPRINT_MEASURES):
        if section.footprint[measure]:
            size, size_below = section.footprint[measure], below.footprint[measure]
            check_rule(findings, member, FIRST_FIT_RULE + measure, size, size_below, NO_COMBINATION)


@inlined
def check_sections(model: CodeModel) -> None:
    """Check what needs no analysis: each section's limits, and that it fits on the column below."""
    sections = model.column_sections
    for column in model.columns:
        _check_section_limits(model.findings, column, sections[column.section])
        if column.start != NONE:
            _check_fit(model.findings, column, sections[column.section], sections[model.columns[column.start].section])
    for beam in model.beams:
        _check_section_limits(model.findings, beam, model.beam_sections[beam.section])
        for joint in (beam.start, beam.end):
            _check_fit(model.findings, beam, model.beam_sections[beam.section], sections[model.columns[joint].section])


@inlined
def check_given_weights(model: CodeModel, rule: int) -> None:
    """Check that each seismic weight that the frame file gives is at least the floor's dead load.

    Only half of the weight of the columns below a floor need be counted in it.
    """
    for floor in model.stories:
        if model.basis.checks_given_loads and floor.given_weight_kn:
            dead_kn = floor.load_kn + floor.leaning_weight_kn - model.basis.live_share * floor.floor_live_kn
            for column in model.columns[floor.first_column : floor.end_column]:
                dead_kn -= column_weight_kn(model.basis, column, model.column_sections[column.section]) / 2
            column = model.columns[floor.first_column]
            check_rule(model.findings, column, rule, dead_kn * (1 - 1e-9), floor.given_weight_kn, NO_COMBINATION)


@inlined
def clear(findings: FindingTables) -> None:
    """Reset the stories' ratios, before the next design is checked."""
    for story in range(findings.ratios.shape[0]):
        for check in range(findings.ratios.shape[1]):
            findings.ratios[story, check] = 0.0


@inlined
def total_excess(findings: FindingTables) -> float:
    """Return the sum of the amounts by which the ratios exceed 1. It is 0 if the design passes."""
    excess = 0.0
    for story in range(findings.ratios.shape[0]):
        for check in range(findings.ratios.shape[1]):
            excess += max(0.0, findings.ratios[story, check] - 1)
    return excess
