"""The parts of a pushover that differ between standards."""

from dataclasses import dataclass
from typing import ClassVar

from frames.hazard import Hazard
from frames.nonlinear.modes import Modes
from frames.nonlinear.pushover.applicability import higher_mode_warnings
from frames.nonlinear.pushover.target import Capacity

MODAL, UNIFORM = "modal", "uniform"


@dataclass(frozen=True)
class Procedure:
    """The pushover procedure of ASCE 41. Another standard subclasses it."""

    objective: tuple[float, ...] = (0.0, 1.0, 2.0)
    """The rotation limit that applies at each hazard level, from the strictest as 0 to the loosest as 2."""
    mass_factor_by_first_period: bool = False
    """Whether Cm depends on the first period T1, rather than on the effective period Te."""
    patterns: ClassVar[tuple[str, ...]] = (MODAL,)
    """The patterns of lateral force. Each is a shape, which is multiplied by the masses."""
    capacity: ClassVar[type[Capacity]] = Capacity
    """The class that finds the target displacements of a curve."""
    checks_stability: ClassVar[bool] = True
    """Whether the strength ratio has a maximum."""

    def warnings(self, modes: Modes, hazard: Hazard) -> list[str]:
        """Return the reasons why a pushover alone may not be enough for a frame with these modes."""
        return higher_mode_warnings(modes, hazard)
