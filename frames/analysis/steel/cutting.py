"""Cutting the longitudinal bars into pieces.

A *run* is a number of bars of one set that start in one member and go through the same members in line. It is hooked
where it ends, and lapped wherever its stock runs out or a column's laps are due. A group's `bars_kg` collects what
this adds to bars of the members' center-line lengths.
"""

import math
from typing import Any

import numpy as np

from frames.analysis.findings import NO_COMBINATION, check_rule
from frames.analysis.hoops import ROUNDING
from frames.analysis.model import NONE, CodeModel
from frames.analysis.steel.tables import BOTTOM, SETS, SKIN, BarRules
from sections.compiled import inlined

_SKIN_EMBEDMENT_MM = 100.0  # too little to develop the bars, so that they add no strength to a hinge


@inlined
def _lap_room_needed_mm(member: Any, lap_mm: float) -> float:
    return lap_mm + 2 * member.lap_clearance_mm


@inlined
def _has_room_for_lap(member: Any, lap_mm: float) -> bool:
    return bool(_lap_room_needed_mm(member, lap_mm) <= member.end_face_mm - member.start_face_mm)


@inlined
def _check_room_for_lap(model: CodeModel, rules: BarRules, member: Any, lap_mm: float) -> None:
    needed_mm, clear_mm = _lap_room_needed_mm(member, lap_mm), member.end_face_mm - member.start_face_mm
    check_rule(model.findings, member, rules.lap_place, needed_mm, clear_mm, NO_COMBINATION)


@inlined
def _mark_lap(model: CodeModel, rules: BarRules, member: Any, section: Any, bar_set: int, place: int) -> None:
    """Note that bars of this section are lapped at one of a member's places."""
    _check_room_for_lap(model, rules, member, section.lap_mm[bar_set])
    if section.db_mm[bar_set] > section.max_lapped_mm:
        sizes_mm = section.db_mm[bar_set], section.max_lapped_mm
        check_rule(model.findings, member, rules.lapped_bar_size, *sizes_mm, NO_COMBINATION)
    member.used_places |= 1 << place
    member.lap_mm = max(member.lap_mm, section.lap_mm[bar_set])


@inlined
def _add_length(model: CodeModel, member: Any, section: Any, length_mm: float) -> None:
    piece = model.steel.cutting[0]
    model.hoops[member.group].bars_kg += piece.count * section.bar_kg_mm[piece.bar_set] * length_mm


@inlined
def _hook(
    model: CodeModel, rules: BarRules, member: Any, section: Any, joint: Any, is_inner: bool
) -> tuple[float, float]:
    """Check a hook at the far side of a joint. Return its distance from the joint's face, and its leg."""
    bar_set, column = model.steel.cutting[0].bar_set, model.column_sections[joint.section]
    db_mm, setback_mm = section.db_mm[bar_set], section.layer_mm[bar_set] if is_inner else 0.0
    is_column = member.number == joint.number
    reach_mm = max((1e3 * joint.joint_depth_m if is_column else column.h_mm) - column.inset_mm - setback_mm, 1.0)
    needed_mm = max(column.hook_diameters * db_mm, column.min_hook_mm)
    check_rule(model.findings, joint, rules.hooked_bars, needed_mm, reach_mm, NO_COMBINATION)
    bond_mm = max(column.bond_diameters, section.bond_diameters) * section.bond_factor[bar_set] * db_mm
    leg_mm = member.anchorage_factor * bond_mm - (reach_mm - column.inset_mm) + section.saving_mm[bar_set]
    leg_mm = max(section.length_step_mm * math.ceil(leg_mm / section.length_step_mm - 1e-9), section.hook_mm[bar_set])
    if not is_column and bar_set == BOTTOM and joint.above == NONE:  # elsewhere, a tail can go on into the column
        room_mm = max(section.h_mm - section.outside_mm[BOTTOM] - setback_mm - section.cover_mm, 1.0)
        check_rule(model.findings, joint, rules.hook_tail, leg_mm, room_mm, NO_COMBINATION)
    return reach_mm, leg_mm


@inlined
def _length_to(piece: Any, end_mm: float, end_leg_mm: float, saving_mm: float) -> float:
    """Return the cut length that the piece would have if it ended here."""
    bends = (piece.start_leg_mm > 0) + (end_leg_mm > 0)
    return end_mm - piece.start_mm + piece.start_leg_mm + end_leg_mm - bends * saving_mm


@inlined
def _list_piece(model: CodeModel) -> None:
    piece = model.steel.cutting[0]
    if piece.pieces < len(model.steel.pieces):
        row = model.steel.pieces[piece.pieces]
        row.first, row.last, row.bar_set, row.count = piece.first, piece.last, piece.bar_set, piece.count
        row.start_mm, row.end_mm, row.length_mm = piece.start_mm, piece.end_mm, piece.length_mm
        row.start_leg_mm, row.end_leg_mm = piece.start_leg_mm, piece.end_leg_mm
        row.is_inner, row.is_dowel = piece.is_inner, piece.is_dowel
    piece.pieces += 1


@inlined
def _finish_piece(
    model: CodeModel, rules: BarRules, members: np.ndarray, sections: np.ndarray, at: int, end_mm: float, leg_mm: float
) -> None:
    """End the piece in the member at this position. If it is too long, fail the members with no place for a lap."""
    piece, member = model.steel.cutting[0], members[at]
    piece.last, piece.end_mm, piece.end_leg_mm = member.number, end_mm, leg_mm
    piece.length_mm = _length_to(piece, end_mm, leg_mm, sections[member.section].saving_mm[piece.bar_set])
    stock_mm = ROUNDING * model.basis.stock_mm
    check_rule(model.findings, member, rules.bar_length, piece.length_mm, stock_mm, NO_COMBINATION)
    _list_piece(model)
    passed = piece.at if piece.length_mm > stock_mm else NONE
    while passed != NONE:
        _check_room_for_lap(model, rules, members[passed], sections[members[passed].section].lap_mm[piece.bar_set])
        passed = NONE if passed == at else members[passed].next


@inlined
def _lap_at_kept_place(model: CodeModel, rules: BarRules, members: np.ndarray, sections: np.ndarray) -> float:
    """End the piece at the last lap place that it passed, and start the next there. Return the origin's shift."""
    piece = model.steel.cutting[0]
    member = members[piece.kept]
    section = sections[member.section]
    lap_mm, center_mm = section.lap_mm[piece.bar_set], member.first_place_mm + piece.kept_place * member.place_step_mm
    _finish_piece(model, rules, members, sections, piece.kept, piece.kept_origin_mm + center_mm + lap_mm / 2, 0.0)
    _mark_lap(model, rules, member, section, piece.bar_set, piece.kept_place)
    _add_length(model, member, section, lap_mm)
    piece.at, piece.first, piece.kept = piece.kept, member.number, NONE
    piece.start_mm, piece.start_leg_mm, piece.is_dowel = center_mm - lap_mm / 2, 0.0, False
    return float(piece.kept_origin_mm)


@inlined
def _start_run(model: CodeModel, rules: BarRules, member: Any, section: Any, at: int) -> float:
    """Start the first piece of a run. Return the distance from that piece's origin to the member's start.

    A beam's bars start with a hook. A column's start with a foot in the foundation, or as dowels at the lap of the
    column below.
    """
    piece, origin_mm = model.steel.cutting[0], 0.0
    piece.at, piece.first, piece.kept, bar_set = at, member.number, NONE, piece.bar_set
    piece.is_dowel = member.number < len(model.columns) and member.start != NONE
    if member.number >= len(model.columns):
        reach_mm, piece.start_leg_mm = _hook(model, rules, member, section, model.columns[member.start], piece.is_inner)
        piece.start_mm = member.start_face_mm - reach_mm
    elif member.start == NONE:
        piece.start_mm = -member.anchorage_factor * section.straight_mm[bar_set]
        piece.start_leg_mm = section.hook_mm[bar_set]
    else:
        below = model.columns[member.start]
        _mark_lap(model, rules, below, section, bar_set, 0)
        piece.at, piece.first, origin_mm = member.start, below.number, 1e3 * below.length_m
        piece.start_mm, piece.start_leg_mm = below.first_place_mm - section.lap_mm[bar_set] / 2, 0.0
    _add_length(model, member, section, _length_to(piece, origin_mm, 0.0, section.saving_mm[bar_set]))
    return origin_mm


@inlined
def _cut_run(
    model: CodeModel, rules: BarRules, members: np.ndarray, sections: np.ndarray, at: int, last: int, bar: int
) -> None:
    """Cut a run from the member at `at` to that at `last`. `bar` is the number of its first bar within the set."""
    piece, stock_mm = model.steel.cutting[0], model.basis.stock_mm
    bar_set, member = piece.bar_set, members[at]
    piece.is_inner = bar >= sections[member.section].outer_bars[bar_set]
    origin_mm = _start_run(model, rules, member, sections[member.section], at)
    while True:
        section = sections[member.section]
        lap_mm, saving_mm = section.lap_mm[bar_set], section.saving_mm[bar_set]
        is_due = member.number < len(model.columns) and member.story % model.basis.column_laps_every == 0
        for place in range(member.lap_places if _has_room_for_lap(member, lap_mm) else 0):
            end_mm = origin_mm + member.first_place_mm + place * member.place_step_mm + lap_mm / 2
            if piece.kept != NONE and _length_to(piece, end_mm, 0.0, saving_mm) > stock_mm:
                origin_mm -= _lap_at_kept_place(model, rules, members, sections)
            piece.kept, piece.kept_place, piece.kept_origin_mm = at, place, origin_mm
            if is_due:
                origin_mm -= _lap_at_kept_place(model, rules, members, sections)
        if at == last:
            break
        origin_mm, at = origin_mm + 1e3 * member.length_m, member.next
        member = members[at]
    is_inner = bar >= section.outer_bars[bar_set]
    reach_mm, leg_mm = _hook(model, rules, member, section, model.columns[member.end], is_inner)
    end_mm = member.end_face_mm + reach_mm
    if piece.kept != NONE and _length_to(piece, origin_mm + end_mm, leg_mm, saving_mm) > stock_mm:
        origin_mm -= _lap_at_kept_place(model, rules, members, sections)
    _finish_piece(model, rules, members, sections, at, origin_mm + end_mm, leg_mm)
    _add_length(model, member, section, end_mm - 1e3 * member.length_m + leg_mm - saving_mm)


@inlined
def _extent_of_run(members: np.ndarray, sections: np.ndarray, at: int, bar_set: int, bar: int) -> tuple[int, int]:
    """Return the last member that this bar of the set reaches, and how many bars from it on go the same way."""
    end = sections[members[at].section].bars[bar_set]
    while True:
        outer_bars = sections[members[at].section].outer_bars[bar_set]
        if outer_bars > bar:
            end = min(end, outer_bars)
        following = members[at].next
        if following == NONE or members[following].passing[bar_set] <= bar:
            return at, end - bar
        at, end = following, min(end, members[following].passing[bar_set])


@inlined
def cut_bars(model: CodeModel, rules: BarRules, members: np.ndarray, sections: np.ndarray, at: int) -> None:
    """Cut every run that starts in the member at this position among the columns, or among the beams."""
    piece, member = model.steel.cutting[0], members[at]
    for bar_set in range(SETS):
        bar = member.passing[bar_set]
        while bar < sections[member.section].bars[bar_set]:
            last, count = _extent_of_run(members, sections, at, bar_set, bar)
            piece.bar_set, piece.count = bar_set, count
            _cut_run(model, rules, members, sections, at, last, bar)
            bar += count


@inlined
def cut_skin_bars(model: CodeModel, beam: Any, section: Any) -> None:
    """Cut a beam's skin bars, which end just inside its columns, into the fewest equal pieces."""
    piece, lap_mm = model.steel.cutting[0], section.skin_lap_mm
    whole_mm = beam.end_face_mm - beam.start_face_mm + 2 * _SKIN_EMBEDMENT_MM
    pieces = max(math.ceil((whole_mm - lap_mm) / (model.basis.stock_mm - lap_mm)), 1)
    piece.first, piece.last, piece.bar_set, piece.count = beam.number, beam.number, SKIN, section.skin_bars
    piece.start_leg_mm, piece.end_leg_mm, piece.is_inner, piece.is_dowel = 0.0, 0.0, False, False
    piece.length_mm = (whole_mm - lap_mm) / pieces + lap_mm
    for number in range(pieces):
        piece.start_mm = beam.start_face_mm - _SKIN_EMBEDMENT_MM + number * (piece.length_mm - lap_mm)
        piece.end_mm = piece.start_mm + piece.length_mm
        _list_piece(model)
    model.hoops[beam.group].bars_kg += pieces * section.skin_bars * section.skin_kg_mm * piece.length_mm
