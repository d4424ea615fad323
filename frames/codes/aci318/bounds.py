"""The search's bounds for a special or intermediate frame."""

from typing import Any

import numpy as np

from frames.analysis.model import NONE, CodeModel
from frames.codes.bounds import SearchBounds, least_hoops_kg, shortest_clear_span_mm, shortest_column_mm
from sections.codes.aci318_08 import seismic


class Aci318Bounds(SearchBounds):
    """Hoops are counted at the widest spacings that a section allows, with the shortest possible end zones."""

    def _min_column_hoops_kg(self, model: CodeModel, column: Any, sections: np.ndarray) -> np.ndarray:
        zones_mm = np.array([seismic.confined_length_mm(h_mm, 0.0) for h_mm in sections["h_mm"].tolist()])
        ends_mm = 2 * zones_mm + model.beam_sections["h_mm"].min()  # the joints have close hoops too
        return least_hoops_kg(sections, shortest_column_mm(model, column), ends_mm, sections["middle_spacing_mm"])

    def _min_lap_room_mm(self, sections: np.ndarray, least_clear_mm: float, most_clear_mm: float) -> np.ndarray:
        return np.full(len(sections), (1 - 2 * seismic.COLUMN_LAP_CLEARANCE) * least_clear_mm)

    def _min_beam_hoops_kg(self, model: CodeModel, beam: Any, sections: np.ndarray) -> np.ndarray:
        return least_hoops_kg(sections, shortest_clear_span_mm(model, beam), 4 * sections["h_mm"], sections["d_mm"] / 2)

    def _could_serve_as_column(self, model: CodeModel, column: Any, sections: np.ndarray) -> np.ndarray:
        """An interior column of a special frame must be deep enough for the thinnest beam bars to pass through."""
        if self.frame.special and NONE not in (column["left"], column["right"]):
            return sections["h_mm"] >= seismic.JOINT_DEPTH_DIAMETERS * model.beam_sections["bar_mm"].min()
        return super()._could_serve_as_column(model, column, sections)

    def _could_serve_as_beam(self, model: CodeModel, beam: Any, sections: np.ndarray) -> np.ndarray:
        """A beam must also be deep enough for its span."""
        return super()._could_serve_as_beam(model, beam, sections) & (sections["h_mm"] >= beam["min_depth_mm"])
