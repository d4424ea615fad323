"""The hinges of ASCE 41-17."""

from dataclasses import replace
from typing import Any

from frames.codes.aci318.hinges import Asce41Hinges
from frames.nonlinear.pushover.procedure import Procedure
from frames.nonlinear.structure import HingeLaw
from sections.codes.asce41_17.hinges import ColumnEquations
from sections.materials import Materials
from sections.members import Column, Hoops


class Asce41_17Hinges(Asce41Hinges):
    @property
    def procedure(self) -> Procedure:
        return replace(super().procedure, mass_factor_by_first_period=True)

    def column_law(
        self, column: Column, hoops: Hoops | None, expected: Materials, record: Any, most_axial_kn: float
    ) -> HingeLaw:
        """Return the equations of Table 10-8."""
        assert hoops is not None
        return ColumnEquations(
            hoop_ratio=hoops.shear_area_mm2 / (column.b_mm * hoops.end_spacing_mm),
            shear_ratio=record["shear_mode_ratio"],
            strength_ratio=expected.fc_mpa / expected.fyt_mpa,
            min_axial_ratio=1e3 * most_axial_kn / (column.area_mm2 * expected.fc_mpa),
        )
