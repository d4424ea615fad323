"""What differs between the standards of a pushover."""

from dataclasses import dataclass
from typing import ClassVar

from frames.hazard import Hazard
from frames.nonlinear.pushover.applicability import Modes, higher_mode_warnings
from frames.nonlinear.pushover.target import Capacity

MODAL, UNIFORM = "modal", "uniform"


@dataclass(frozen=True)
class Procedure:
    """The pushover procedure of ASCE 41. Another standard overrides it."""

    objective: tuple[float, ...] = (0.0, 1.0, 2.0)
    """The rotation limit that applies at each hazard level, from the strictest as 0 to the loosest as 2."""
    mass_factor_by_first_period: bool = False
    """Whether Cm turns on T1, in place of Te."""
    patterns: ClassVar[tuple[str, ...]] = (MODAL,)
    """The shapes that, times the masses, give the forces."""
    capacity: ClassVar[type[Capacity]] = Capacity
    """It finds the targets."""
    checks_stability: ClassVar[bool] = True
    """Whether the strength ratio has a maximum."""

    def warnings(self, modes: Modes, hazard: Hazard) -> list[str]:
        return higher_mode_warnings(modes, hazard)
