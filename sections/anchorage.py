"""What a design code says of a section's longitudinal bars: their laps and hooks, and its skin bars."""

import math
from typing import NamedTuple

from sections.bars import INCH_MM, nominal_diameter_mm, us_bar_name
from sections.limits import Limit
from sections.members import Beam, Column, Face, Section

NO_SKIN_BARS = Face(0, 0.0)


class Anchorage(NamedTuple):
    """The lengths that one set of bars needs."""

    straight_mm: float
    """The length that develops a straight bar in tension: ld, or lbd in the Eurocodes."""
    lap_mm: float
    hook_mm: float
    """The outer leg of a standard 90-degree hook."""
    mandrel_mm: float
    """The inside diameter of that hook's bend."""
    bond_factor: float = 1.0
    """The factor on `BarDetails.bond_diameters` for the bars' place in the fresh concrete."""


class BarDetails(NamedTuple):
    """How a section's bars are lapped and anchored."""

    sets: tuple[Anchorage, Anchorage]
    """For each of `bar_sets`."""
    lap_spacing_mm: float
    """The widest spacing of the hoops along a lap."""
    max_lapped_mm: float
    """The thickest bar that may be lapped."""
    hook_diameters: float
    """How far a hooked bar must reach into a joint of this concrete, in bar diameters."""
    min_hook_mm: float = 0.0
    """The least distance that it must reach, whatever its diameter."""
    bond_diameters: float = 0.0
    """The length that a hooked bar needs along its axis, bend and tail included, or 0 if a standard hook will do."""
    skin: Face = NO_SKIN_BARS
    """The skin bars of a deep beam, both sides together."""
    skin_lap_mm: float = 0.0


def bar_sets(section: Section) -> tuple[Face, Face]:
    """Return a beam's top and bottom bars, or a column's main bars and side bars. Each set is cut on its own."""
    if isinstance(section, Beam):
        return section.faces
    return Face(section.bars, section.bar_mm), Face(2 * section.side_bars, section.bar_mm)


def length_step_mm(bar_mm: float) -> float:
    """Return the step to which the laps and hooks of a bar are rounded up: an inch for a US bar, or else 10 mm."""
    return INCH_MM if us_bar_name(bar_mm) else 10.0


def rounded_up_mm(length_mm: float, bar_mm: float) -> float:
    """Round a lap or a hook up to a whole `length_step_mm`."""
    step_mm = length_step_mm(bar_mm)
    return step_mm * math.ceil(length_mm / step_mm - 1e-9)


def skin_bar_count(beam: Beam, widest_mm: float) -> int:
    """Return the fewest skin bars, both sides together, that leave no gap wider than this down the beam's sides."""
    return 2 * max(math.ceil((beam.h_mm - 2 * beam.edge_mm) / widest_mm - 1e-9) - 1, 1)


def lap_room_limit(column: Column, clear_mm: float) -> Limit:
    """Return the limit that a column's bars can be lapped side by side, with this clear distance between the pairs."""
    pitch_mm = min(column.face_pitch_mm, column.side_pitch_mm)
    return Limit("lap_room", 2 * nominal_diameter_mm(column.bar_mm) + clear_mm, max(pitch_mm, 1.0))
