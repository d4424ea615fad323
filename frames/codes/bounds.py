"""What a code's checks imply for a single member, whatever the rest of the design is. The search prunes by it."""

from typing import Any, ClassVar

import numpy as np

from frames.analysis.bounds import SLACK
from frames.analysis.model import CENTER_LINE, LIVE, NONE, CodeModel
from frames.analysis.steel.zones import FIRST_HOOP_MM
from frames.codes.loads import Loads


class SearchBounds:
    """Bounds that hold under any code. A subclass may tighten them, which makes the search faster.

    Each method takes a member's record and the records of the sections that it may have, and returns one value for
    each section.
    """

    forces_follow_sizes: ClassVar[bool] = True
    """Whether the bending and axial demands depend on the members' sizes alone, and not on their bars."""

    def __init__(self, loads: Loads) -> None:
        self.frame, self._loads = loads.frame, loads

    def min_added_kg(self, model: CodeModel, member: Any, sections: np.ndarray) -> np.ndarray:
        """Return a lower bound on the mass of the steel that the kernel adds to this member."""
        if self.frame.basic or self.frame.topology.members[member["number"]].is_turned:
            return np.zeros(len(sections))
        by_kind = {"column": self._min_column_steel_kg, "beam": self._min_beam_steel_kg}
        return by_kind[self._kind(member)](model, member, sections)

    def could_serve(self, model: CodeModel, member: Any, sections: np.ndarray) -> np.ndarray:
        """Return False for each section that would fail in this member in every design."""
        by_kind = {"column": self._could_serve_as_column, "beam": self._could_serve_as_beam}
        return by_kind[self._kind(member)](model, member, sections)

    def _kind(self, member: Any) -> str:
        return self.frame.topology.members[member["number"]].kind

    def _min_column_steel_kg(self, model: CodeModel, column: Any, sections: np.ndarray) -> np.ndarray:
        """Count a column's hoops, its hooks at the base or the roof, and any laps that are certain to fit in it."""
        hook_mm = sections["hook_mm"] - sections["saving_mm"]
        added_mm = (column["above"] == NONE) * hook_mm + (column["start"] == NONE) * (hook_mm + sections["straight_mm"])
        if column["story"] % model.basis["column_laps_every"] == 0:
            height_mm, deepest_mm = 1e3 * column["length_m"], model.beam_sections["h_mm"].max()
            room_mm = self._min_lap_room_mm(sections, height_mm - deepest_mm, height_mm)
            added_mm += np.where(sections["lap_mm"] <= room_mm[:, None], sections["lap_mm"], 0.0)
        return _bars_kg(sections, added_mm) + self._min_column_hoops_kg(model, column, sections)

    def _min_beam_steel_kg(self, model: CodeModel, beam: Any, sections: np.ndarray) -> np.ndarray:
        """Count a beam's hoops, its skin bars, and the hooks at its discontinuous ends."""
        topology = self.frame.topology
        free_ends = 2 - topology.continuous_ends(topology.members[beam["number"]])
        hooks_kg = _bars_kg(sections, free_ends * (sections["hook_mm"] - sections["saving_mm"] - sections["layer_mm"]))
        skin_kg = sections["skin_bars"] * sections["skin_kg_mm"] * shortest_clear_span_mm(model, beam)
        return hooks_kg + skin_kg + self._min_beam_hoops_kg(model, beam, sections)

    def _min_lap_room_mm(self, sections: np.ndarray, least_clear_mm: float, most_clear_mm: float) -> np.ndarray:
        """Return the least length in which a column's lap may lie, for any clear height in this range."""
        return np.zeros(len(sections))

    def _min_column_hoops_kg(self, model: CodeModel, column: Any, sections: np.ndarray) -> np.ndarray:
        return np.zeros(len(sections))

    def _min_beam_hoops_kg(self, model: CodeModel, beam: Any, sections: np.ndarray) -> np.ndarray:
        return np.zeros(len(sections))

    def _could_serve_as_column(self, model: CodeModel, column: Any, sections: np.ndarray) -> np.ndarray:
        return np.ones(len(sections), bool)

    def _could_serve_as_beam(self, model: CodeModel, beam: Any, sections: np.ndarray) -> np.ndarray:
        """By statics, a beam's sagging and hogging strengths must add up to w l^2 / 8."""
        live_kn_m = model.forces["load_kn_m"][beam["number"], LIVE]
        load_kn_m = max(
            combination.dead * beam["dead_kn_m"] + combination.live * live_kn_m
            for combination in self._loads.combinations
        )
        rigid_m = 0.0 if model.basis["joints"] == CENTER_LINE else model.column_sections["h_mm"].max() / 1e3
        static_knm = load_kn_m * max(beam["length_m"] - rigid_m, 0) ** 2 / 8
        return SLACK * (sections["factored_sagging_knm"] + sections["factored_hogging_knm"]) >= static_knm


def _bars_kg(sections: np.ndarray, lengths_mm: np.ndarray) -> np.ndarray:
    """Return the mass of each section's bars, at a length for each of its sets."""
    return (sections["bars"] * sections["bar_kg_mm"] * lengths_mm).sum(axis=1)


def shortest_column_mm(model: CodeModel, column: Any) -> float:
    """Return the least height from the floor below a column to the top of its joint, with any beams of the catalog."""
    depths_mm = model.beam_sections["h_mm"]
    return 1e3 * column["length_m"] + (depths_mm.min() - (0.0 if column["start"] == NONE else depths_mm.max())) / 2


def shortest_clear_span_mm(model: CodeModel, beam: Any) -> float:
    """Return a beam's clear span between the deepest columns of the catalog."""
    return max(1e3 * beam["length_m"] - model.column_sections["h_mm"].max(), 0)


def least_hoops_kg(sections: np.ndarray, length_mm: float, ends_mm: np.ndarray, middle_mm: np.ndarray) -> np.ndarray:
    """Return the mass of each section's hoops over `length_mm`, at the widest spacings that it allows.

    `ends_mm` is the length of both end zones together, and `middle_mm` is the spacing between them.
    """
    ends_mm, end_spacing_mm = np.minimum(ends_mm, length_mm), np.minimum(sections["hoop_spacing_mm"], middle_mm)
    closest_mm = sections["min_spacing_mm"]
    sets = 1 + (ends_mm - 2 * FIRST_HOOP_MM) / end_spacing_mm.clip(closest_mm)
    sets += (length_mm - ends_mm) / middle_mm.clip(closest_mm)
    return sets * sections["hoop_set_kg"]
