"""What a code's checks imply for a single member, whatever the rest of the design is. The search prunes by it."""

from typing import Any, ClassVar

import numpy as np

from frames.analysis.bounds import SLACK
from frames.analysis.model import CENTER_LINE, LIVE, CodeModel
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

    def min_hoops_kg(self, model: CodeModel, member: Any, sections: np.ndarray) -> np.ndarray:
        """Return a lower bound on the mass of the steel that the kernel adds to this member."""
        if self.frame.topology.members[member["number"]].is_turned:
            return np.zeros(len(sections))
        by_kind = {"column": self._min_column_hoops_kg, "beam": self._min_beam_hoops_kg}
        return by_kind[self._kind(member)](model, member, sections)

    def could_serve(self, model: CodeModel, member: Any, sections: np.ndarray) -> np.ndarray:
        """Return False for each section that would fail in this member in every design."""
        by_kind = {"column": self._could_serve_as_column, "beam": self._could_serve_as_beam}
        return by_kind[self._kind(member)](model, member, sections)

    def _kind(self, member: Any) -> str:
        return self.frame.topology.members[member["number"]].kind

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


def shortest_clear_span_mm(model: CodeModel, beam: Any) -> float:
    """Return a beam's clear span between the deepest columns of the catalog."""
    return max(1e3 * beam["length_m"] - model.column_sections["h_mm"].max(), 0)


def least_hoops_kg(sections: np.ndarray, length_mm: float, ends_mm: np.ndarray, middle_mm: np.ndarray) -> np.ndarray:
    """Return the mass of each section's hoops over `length_mm`, at the widest spacings that it allows.

    `ends_mm` is the length of both end zones together, and `middle_mm` is the spacing between them.
    """
    ends_mm, end_spacing_mm = np.minimum(ends_mm, length_mm), np.minimum(sections["hoop_spacing_mm"], middle_mm)
    closest_mm = sections["min_spacing_mm"]
    sets = ends_mm / end_spacing_mm.clip(closest_mm) + (length_mm - ends_mm) / middle_mm.clip(closest_mm)
    return sets * sections["hoop_set_kg"]
