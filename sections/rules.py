"""The interface to a design code's rules for a single section."""

from typing import Protocol

import numpy as np

from sections.anchorage import BarDetails
from sections.cage import Cage
from sections.flexure import Interaction
from sections.hoops import Hoops
from sections.limits import Limit
from sections.materials import Materials
from sections.members import AnySection, Beam, Column, Flange, Section


class Rules(Protocol):
    """A code's detailing, limits and strengths for sections of one set of materials.

    A design gives only the sides and the main bars. Pass a beam through `placed`, and a column through `detailed`,
    before giving it to the other methods.
    """

    @property
    def materials(self) -> Materials:
        """The specified strengths and the cover."""

    @property
    def beam_steel_range(self) -> tuple[float, float]:
        """The least and the greatest As / (b d) of a beam's face that catalogs offer."""

    def __hash__(self) -> int: ...

    def placed(self, section: AnySection) -> AnySection:
        """Return the section with the frame's cover and the code's hoop, which position its bars."""

    def detailed(self, column: Column) -> Column:
        """Return the column with the frame's cover, and with the side bars and hoop diameter that the code requires."""

    def cage(self, section: Section) -> Cage | None:
        """Return the section's set of hoops, or None if these rules do not design hoops."""

    def bar_details(self, section: Section) -> BarDetails:
        """Return how the section's bars are lapped and anchored. Call it only if it has a `cage`."""

    def beam_limits(self, beam: Beam, flange: Flange | None = None) -> list[Limit]:
        """Return the worst limit of each check on a beam's section."""

    def column_limits(self, column: Column) -> list[Limit]:
        """Return the worst limit of each check on a column's section."""

    def beam_strengths_knm(
        self, beam: Beam, flange: Flange | None = None, expected: bool = False
    ) -> tuple[float, float]:
        """Return the sagging and hogging strengths for capacity design, or if `expected`, for nonlinear analysis."""

    def interaction(self, column: Column) -> Interaction:
        """Return the column's P-M diagram."""

    def surface(self, column: Column) -> np.ndarray:
        """Return the column's design strength in bending about both axes, as a record of `biaxial.SURFACE`."""

    def column_shear_kn(self, column: Column, axial_kn: float, hoops: Hoops | None) -> float:
        """Return the shear strength at the column's mid-height. Compression is positive."""
