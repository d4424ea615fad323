"""The search's bounds under the Eurocodes."""

from typing import Any

import numpy as np

from frames.analysis.model import CodeModel
from frames.codes.bounds import SearchBounds, least_hoops_kg, shortest_clear_span_mm, shortest_column_mm
from sections.codes.eurocode.seismic import column_critical_length_mm


class EurocodeBounds(SearchBounds):
    """Hoops are counted at the widest spacings that a section allows, with critical regions of one depth."""

    forces_follow_sizes = False  # a slender column's second-order moment depends on its bars

    def _min_column_hoops_kg(self, model: CodeModel, column: Any, sections: np.ndarray) -> np.ndarray:
        length_mm = shortest_column_mm(model, column)
        return least_hoops_kg(sections, length_mm, 2 * sections["h_mm"], sections["middle_spacing_mm"])

    def _min_lap_room_mm(self, sections: np.ndarray, least_clear_mm: float, most_clear_mm: float) -> np.ndarray:
        longer_sides_mm = np.maximum(sections["b_mm"], sections["h_mm"]).tolist()
        critical_mm = [
            max(column_critical_length_mm(side_mm, clear_mm) for clear_mm in (least_clear_mm, most_clear_mm))
            for side_mm in longer_sides_mm
        ]
        return least_clear_mm - 2 * np.array(critical_mm)

    def _min_beam_hoops_kg(self, model: CodeModel, beam: Any, sections: np.ndarray) -> np.ndarray:
        length_mm = shortest_clear_span_mm(model, beam)
        return least_hoops_kg(sections, length_mm, 2 * sections["h_mm"], sections["middle_spacing_mm"])
