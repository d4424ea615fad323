"""Placing all the steel of a design, once the design code has spaced its hoops and marked its hinge zones.

The tops of a floor's beams are level, at half the depth of its deepest beam above the nodes.
"""

import math
from typing import Any

from frames.analysis.findings import NO_COMBINATION, check_rule
from frames.analysis.joints import beam_offset_mm
from frames.analysis.model import NONE, CodeModel
from frames.analysis.steel.cutting import cut_bars, cut_skin_bars
from frames.analysis.steel.tables import BOTTOM, SETS, TOP, BarRules
from frames.analysis.steel.zones import count_hoops
from sections.compiled import clause, inlined

_MAX_OFFSET_MM, _OFFSET_SLOPE = 75.0, 1 / 6  # of a column bar that is bent within a joint: ACI 318-19 10.7.4
_MIN_CLEAR_MM = 25.0  # between beam bars, or one diameter
_RIBS_MM = 3.0  # between a beam bar and a column bar
_MIN_LENGTH_MM = 50.0
_MAX_LAP_PLACES = 8


@inlined
def _set_lap_places(member: Any, section: Any, stock_mm: float) -> None:
    """Put one place for laps in the middle. If the stock is shorter than the member, spread several over its room."""
    member.end_face_mm = max(member.end_face_mm, member.start_face_mm + _MIN_LENGTH_MM)
    clear_mm, lap_mm = member.end_face_mm - member.start_face_mm, max(section.lap_mm[TOP], section.lap_mm[BOTTOM])
    if member.lap_clearance_share:
        member.lap_clearance_mm = member.lap_clearance_share * clear_mm
    member.lap_places, member.used_places, member.lap_mm = 1, 0, 0.0
    member.first_place_mm, member.place_step_mm = member.start_face_mm + clear_mm / 2, 0.0
    spread_mm = clear_mm - 2 * member.lap_clearance_mm - lap_mm - 1e-6
    if 1e3 * member.length_m + lap_mm > stock_mm and spread_mm >= lap_mm:
        steps = min(math.ceil(spread_mm / max(stock_mm - lap_mm, lap_mm)), _MAX_LAP_PLACES - 1)
        member.lap_places, member.place_step_mm = steps + 1, spread_mm / steps
        member.first_place_mm -= spread_mm / 2


@inlined
def _set_passing(member: Any, section: Any, before: Any, bar_set: int, is_in_line: bool) -> None:
    """Let as many bars pass from the member before as both sections have, if they are of one size and in line."""
    can_pass = is_in_line and section.db_mm[bar_set] == before.db_mm[bar_set]
    member.passing[bar_set] = min(section.bars[bar_set], before.bars[bar_set]) if can_pass else 0


@inlined
def _lay_out_beam(model: CodeModel, beam: Any) -> None:
    section, left, right = model.beam_sections[beam.section], model.columns[beam.start], model.columns[beam.end]
    beam.next, beam.start_face_mm = right.right, model.column_sections[left.section].h_mm / 2
    beam.end_face_mm = 1e3 * beam.length_m - model.column_sections[right.section].h_mm / 2
    _set_lap_places(beam, section, model.basis.stock_mm)
    beam.hoops_end_mm = beam.end_face_mm
    before = section if left.left == NONE else model.beam_sections[model.beams[left.left].section]
    _set_passing(beam, section, before, TOP, left.left != NONE)
    _set_passing(beam, section, before, BOTTOM, left.left != NONE and before.h_mm == section.h_mm)


@inlined
def _lay_out_column(model: CodeModel, column: Any) -> None:
    section = below = model.column_sections[column.section]
    column.next, column.start_face_mm, is_in_line = column.above, 0.0, False
    if column.start != NONE:
        joint = model.columns[column.start]
        below, column.start_face_mm = (
            model.column_sections[joint.section],
            model.stories[joint.story].deepest_beam_mm / 2,
        )
        offset_mm = max(abs(below.b_mm - section.b_mm), abs(below.h_mm - section.h_mm)) / 2
        is_in_line = offset_mm < _MAX_OFFSET_MM and offset_mm <= _OFFSET_SLOPE * 1e3 * joint.joint_depth_m + 1e-6
    top_mm = 1e3 * column.length_m + model.stories[column.story].deepest_beam_mm / 2
    column.end_face_mm = top_mm - 1e3 * column.joint_depth_m
    _set_lap_places(column, section, math.inf)
    column.hoops_end_mm = max(top_mm, column.end_face_mm)
    for bar_set in range(SETS):
        _set_passing(column, section, below, bar_set, is_in_line)


@clause
def bars_that_pass(
    first_mm: float, last_mm: float, bar_mm: float, pitch_mm: float, column_bars: int, column_bar_mm: float
) -> int:
    """Return how many beam bars can lie in one layer between a row of column bars.

    Args:
        first_mm: Where the center of the first beam bar may lie, from that of the first column bar.
        last_mm: Likewise for the last beam bar.
        pitch_mm: The distance between the centers of the column bars.
    """
    apart_mm, step_mm = (bar_mm + column_bar_mm) / 2 + _RIBS_MM, bar_mm + max(_MIN_CLEAR_MM, bar_mm)
    at_mm, count = first_mm, 0
    for gap in range(column_bars - 1):
        at_mm = max(at_mm, gap * pitch_mm + apart_mm)
        room_mm = min(last_mm, (gap + 1) * pitch_mm - apart_mm) - at_mm
        if room_mm > -1e-6:
            bars = math.floor(max(room_mm, 0.0) / step_mm + 1e-9) + 1
            at_mm, count = at_mm + bars * step_mm, count + bars
    return count


@inlined
def _check_passing(model: CodeModel, rules: BarRules, joint: Any, beam: Any, column: Any) -> None:
    """Check that each layer of a beam's bars can pass between a column's, within the beam's hoops."""
    half_mm, column_bars = column.b_mm / 2 - column.inset_mm - column.bar_mm / 2, column.bars[0] // 2
    center_mm, pitch_mm = half_mm + beam_offset_mm(model, column.b_mm, beam.b_mm), 2 * half_mm / (column_bars - 1)
    for bar_set in range(SETS):
        bars, bar_mm = beam.outer_bars[bar_set], beam.db_mm[bar_set]
        if bar_set == TOP or bars > beam.outer_bars[TOP] or bar_mm != beam.db_mm[TOP]:
            side_mm = beam.b_mm / 2 - beam.inset_mm - bar_mm / 2
            room = bars_that_pass(
                center_mm - side_mm, center_mm + side_mm, bar_mm, pitch_mm, column_bars, column.bar_mm
            )
            check_rule(model.findings, joint, rules.passing_bars, bars, max(room, 0.5), NO_COMBINATION)


@inlined
def _check_joint(model: CodeModel, rules: BarRules, joint: Any) -> None:
    """Check the beams on both sides of a joint against the columns below and above it."""
    left = NONE if joint.left == NONE else model.beams[joint.left].section
    right = NONE if joint.right == NONE else model.beams[joint.right].section
    above = joint.section if joint.above == NONE else model.columns[joint.above].section
    for row in (left, NONE if right == left else right):
        if row != NONE:
            _check_passing(model, rules, joint, model.beam_sections[row], model.column_sections[joint.section])
            if above != joint.section:
                _check_passing(model, rules, joint, model.beam_sections[row], model.column_sections[above])


@inlined
def place_steel(model: CodeModel, rules: BarRules) -> float:
    """Cut and check the bars, and count the hoops.

    Return the mass in kg of the hoops, and of what laps, hooks and skin bars add to bars of center-line lengths.
    """
    model.steel.cutting[0].pieces = model.steel.cutting[0].zones = 0
    for floor in model.stories:
        floor.deepest_beam_mm = 0.0
    for beam in model.beams:
        floor = model.stories[beam.story]
        floor.deepest_beam_mm = max(floor.deepest_beam_mm, model.beam_sections[beam.section].h_mm)
        _lay_out_beam(model, beam)
    for column in model.columns:
        _lay_out_column(model, column)
        _check_joint(model, rules, column)
    for at in range(len(model.columns)):
        if not model.columns[at].is_turned:
            cut_bars(model, rules, model.columns, model.column_sections, at)
    for at in range(len(model.beams)):
        cut_bars(model, rules, model.beams, model.beam_sections, at)
    for column in model.columns:
        if not column.is_turned:
            count_hoops(model, column, model.column_sections[column.section])
    for beam in model.beams:
        section = model.beam_sections[beam.section]
        count_hoops(model, beam, section)
        if section.skin_bars:
            cut_skin_bars(model, beam, section)
    mass_kg = 0.0
    for hoops in model.hoops:
        mass_kg += hoops.mass_kg + hoops.bars_kg
    return mass_kg
