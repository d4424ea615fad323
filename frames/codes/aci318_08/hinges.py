"""The hinges of ASCE 41-13."""

from typing import Any

from frames.codes.aci318.hinges import Asce41Hinges, column_rows
from frames.nonlinear.structure import HingeLaw
from sections.codes.asce41_13 import hinges as asce41
from sections.materials import Materials
from sections.members import Column, Hoops


class Asce41_13Hinges(Asce41Hinges):
    def column_law(
        self, column: Column, hoops: Hoops | None, expected: Materials, record: Any, most_axial_kn: float
    ) -> HingeLaw:
        """Return the rows of Table 10-8. The paper's rules design no hoops, and assume the best rows."""
        if hoops is None:
            return asce41.column_hinges()
        return column_rows(column, hoops, expected, record["plastic_shear_kn"], record["shear_mode_ratio"])
