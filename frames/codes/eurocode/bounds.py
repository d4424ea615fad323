"""The search's bounds under the Eurocodes."""

from typing import Any

import numpy as np

from frames.analysis.model import CodeModel
from frames.codes.bounds import SearchBounds, least_hoops_kg, shortest_clear_span_mm


class EurocodeBounds(SearchBounds):
    """Hoops are counted at the widest spacings that a section allows, with critical regions of one depth."""

    forces_follow_sizes = False  # a slender column's second-order moment depends on its bars

    def _min_column_hoops_kg(self, model: CodeModel, column: Any, sections: np.ndarray) -> np.ndarray:
        return least_hoops_kg(sections, 1e3 * column["length_m"], 2 * sections["h_mm"], sections["middle_spacing_mm"])

    def _min_beam_hoops_kg(self, model: CodeModel, beam: Any, sections: np.ndarray) -> np.ndarray:
        length_mm = shortest_clear_span_mm(model, beam)
        return least_hoops_kg(sections, length_mm, 2 * sections["h_mm"], sections["middle_spacing_mm"])
