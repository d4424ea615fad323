"""Dividing each member into zones of hoops, at its ends, at its laps and between them, and weighing the hoops."""

import math
from typing import Any

from frames.analysis.hoops import buildable_mm, has_middle_zone
from frames.analysis.model import CodeModel
from sections.compiled import inlined

FIRST_HOOP_MM = 50.0
"""The distance of a member's first and last hoops from its ends."""


@inlined
def _add_zone(
    model: CodeModel, member: Any, section: Any, start_mm: float, end_mm: float, spacing_mm: float, is_lap: bool
) -> None:
    """Add hoops at equal spaces of at most `spacing_mm`. One lies at the zone's end, and none at its start."""
    if end_mm - start_mm < 1e-6:
        return
    length_mm = min(end_mm, member.hoops_end_mm - FIRST_HOOP_MM) - max(start_mm, member.start_face_mm + FIRST_HOOP_MM)
    sets, counts = max(math.ceil(length_mm / spacing_mm - 1e-9), 0), model.steel.cutting[0]
    model.hoops[member.group].mass_kg += sets * section.hoop_set_kg
    if counts.zones < len(model.steel.zones):
        zone = model.steel.zones[counts.zones]
        zone.member, zone.sets, zone.is_lap = member.number, sets, is_lap
        zone.start_mm, zone.end_mm, zone.spacing_mm = start_mm, end_mm, spacing_mm
    counts.zones += 1


@inlined
def _middle_zone_mm(hoops: Any, member: Any) -> tuple[float, float]:
    """Return where the wider spacing starts and ends. If the member has none, both are where its hoops end."""
    start_mm, end_mm = member.start_face_mm + hoops.end_length_mm, member.end_face_mm - hoops.end_length_mm
    if has_middle_zone(hoops, member) and start_mm < end_mm and hoops.middle_spacing_mm != hoops.end_spacing_mm:
        return start_mm, end_mm
    return member.hoops_end_mm, member.hoops_end_mm


@inlined
def _add_unlapped(model: CodeModel, member: Any, section: Any, start_mm: float, end_mm: float) -> None:
    hoops = model.hoops[member.group]
    from_mm, to_mm = _middle_zone_mm(hoops, member)
    _add_zone(model, member, section, start_mm, min(end_mm, from_mm), hoops.end_spacing_mm, False)
    _add_zone(model, member, section, max(start_mm, from_mm), min(end_mm, to_mm), hoops.middle_spacing_mm, False)
    _add_zone(model, member, section, max(start_mm, to_mm), end_mm, hoops.end_spacing_mm, False)


@inlined
def count_hoops(model: CodeModel, member: Any, section: Any) -> None:
    """Add the mass of one member's hoops to its group. Its bars must have been cut."""
    hoops, reached_mm = model.hoops[member.group], member.start_face_mm
    hoops.mass_kg += section.hoop_set_kg
    from_mm, to_mm = _middle_zone_mm(hoops, member)
    for place in range(member.lap_places):
        if member.used_places >> place & 1:
            center_mm = member.first_place_mm + place * member.place_step_mm
            start_mm = max(center_mm - member.lap_mm / 2, reached_mm)
            end_mm = min(center_mm + member.lap_mm / 2, member.end_face_mm)
            spacing_mm = min(buildable_mm(section.lap_spacing_mm, hoops), hoops.middle_spacing_mm)
            if start_mm < from_mm - 1e-6 or end_mm > to_mm + 1e-6:
                spacing_mm = min(spacing_mm, hoops.end_spacing_mm)
            _add_unlapped(model, member, section, reached_mm, start_mm)
            _add_zone(model, member, section, start_mm, end_mm, spacing_mm, True)
            reached_mm = end_mm
    _add_unlapped(model, member, section, reached_mm, member.hoops_end_mm)
