"""Laying out and weighing the hoops that the checks ask for. A group shares one layout."""

import math
from typing import Any

import numpy as np

from frames.analysis.model import CodeModel, fields
from sections.compiled import inlined

HOOPS = fields(
    "end_spacing_mm middle_spacing_mm end_length_mm mass_kg given_end_mm given_middle_mm step_mm min_spacing_mm"
)
ROUNDING = 1 + 1e-8
"""A factor on capacities, so that hoops that were derived to meet a limit exactly do not fail it by round-off."""


@inlined
def has_middle_zone(hoops: Any, member: Any) -> bool:
    """Return whether the wider spacing is built in this member, which it is not where the end zones meet."""
    return 2 * hoops.end_length_mm < 1e3 * member.clear_m - 1e-6


@inlined
def start_hoops(groups: np.ndarray) -> None:
    for hoops in groups:
        hoops.end_spacing_mm = hoops.middle_spacing_mm = np.inf
        hoops.end_length_mm = hoops.mass_kg = 0.0


@inlined
def close_up(hoops: Any, section: Any, end_mm: float, middle_mm: float) -> None:
    """Bring a group's hoops within the spacings that one of its members needs."""
    hoops.given_end_mm, hoops.given_middle_mm = section.given_end_mm, section.given_middle_mm
    hoops.step_mm, hoops.min_spacing_mm = section.spacing_step_mm, section.min_spacing_mm
    hoops.middle_spacing_mm = min(hoops.middle_spacing_mm, middle_mm)
    hoops.end_spacing_mm = min(hoops.end_spacing_mm, min(end_mm, middle_mm))


@inlined
def _buildable_mm(spacing_mm: float, hoops: Any) -> float:
    return max(hoops.min_spacing_mm, hoops.step_mm * math.floor(spacing_mm / hoops.step_mm + 1e-9))


@inlined
def _add_sets(hoops: Any, section: Any, length_mm: float, ends_mm: float) -> None:
    ends_mm = min(ends_mm, length_mm)
    sets = math.ceil(ends_mm / hoops.end_spacing_mm - 1e-9)
    sets += math.ceil((length_mm - ends_mm) / hoops.middle_spacing_mm - 1e-9)
    hoops.mass_kg += sets * section.hoop_set_kg


@inlined
def place_hoops(model: CodeModel) -> float:
    """Round each group's layout, and return the mass of all hoops in kg."""
    for hoops in model.hoops:
        hoops.middle_spacing_mm = hoops.given_middle_mm or _buildable_mm(hoops.middle_spacing_mm, hoops)
        end_mm = min(_buildable_mm(hoops.end_spacing_mm, hoops), hoops.middle_spacing_mm)
        hoops.end_spacing_mm = hoops.given_end_mm or end_mm
        hoops.end_length_mm = hoops.min_spacing_mm * math.ceil(hoops.end_length_mm / hoops.min_spacing_mm - 1e-9)
    for beam in model.beams:
        section, hoops = model.beam_sections[beam.section], model.hoops[beam.group]
        _add_sets(hoops, section, 1e3 * beam.clear_m, 2 * hoops.end_length_mm)
    for column in model.columns:
        hoops, height_mm = model.hoops[column.group], 1e3 * column.length_m
        joint_mm = height_mm - 1e3 * column.clear_m  # the close spacing goes on through it
        _add_sets(hoops, model.column_sections[column.section], height_mm, 2 * hoops.end_length_mm + joint_mm)
    mass_kg = 0.0
    for hoops in model.hoops:
        mass_kg += hoops.mass_kg
    return mass_kg
