"""The search's bounds under ACI 318-19, whose kernel can give a column more bars and thicker hoops."""

from typing import Any

import numpy as np

from frames.analysis.model import CodeModel
from frames.codes.aci318.bounds import Aci318Bounds


class Aci318_19Bounds(Aci318Bounds):
    forces_follow_sizes = False  # an enumeration by sizes would miss the bars that heavily loaded columns gain

    def _min_column_steel_kg(self, model: CodeModel, column: Any, sections: np.ndarray) -> np.ndarray:
        """Take the lightest of each section's variants, counting the bars that it adds as well as its hoops."""
        rows = slice(column["table"], column["table"] + len(sections))
        variants = model.column_sections.reshape(-1, model.basis["variant_rows"])[:, rows]
        added_kg = column["length_m"] * (variants["steel_kg_m"] - sections["steel_kg_m"])
        for number, variant in enumerate(variants):
            added_kg[number] += super()._min_column_steel_kg(model, column, variant)
        return added_kg.min(axis=0)
