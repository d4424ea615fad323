"""What a search can minimize, and how each is named and printed."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from frames.hazard import DESIGN_LEVEL
from frames.io.reading.text import fold
from frames.model.frame import Frame
from sections.arguments import as_text, wrong_argument
from sections.errors import InputError


class Objective(NamedTuple):
    title: str
    field: str
    """Its name in results and tables. In this and the title, {level} stands for the design level."""
    unit: str
    """The printed unit. `money` stands for the frame's currency."""
    needs_risk: bool = False
    of_drifts: Callable[[Frame, np.ndarray], np.ndarray] | None = None
    """It takes drifts by [..., level, story], and gives parts by [..., part]. The objective is the largest."""

    def label(self, frame: Frame) -> str:
        title = self.title.format(level=frame.levels[DESIGN_LEVEL])
        return f"{title}, {frame.currency if self.unit == 'money' else self.unit}"

    @property
    def scale(self) -> float:
        """The factor from a value to the unit of its label."""
        return 100.0 if self.unit == "%" else 1.0

    def number(self, value: float) -> str:
        """Give the value as it stands under its label."""
        return f"{self.scale * value:#.3g}" if self.unit == "%" else f"{value:,.0f}"

    def text(self, frame: Frame, value: float, decimals: int = 2) -> str:
        if self.unit == "money":
            return frame.money(value, decimals)
        return f"{self.number(value)}{' ' * (self.unit != '%')}{self.unit}"


OBJECTIVES = {
    "cost": Objective("Cost", "cost", "money"),
    "carbon": Objective("Carbon", "carbon_kg", "kg CO2e"),
    "loss": Objective("Annual loss", "annual_loss", "%", True, lambda frame, own: frame.annual_loss(own)[..., None]),
    "drift": Objective("{level} drift", "{level}_drift", "%", False, lambda _, drifts: drifts[..., DESIGN_LEVEL, :]),
    "lifetime": Objective("Lifetime cost", "lifetime_cost", "money", True),
}


def as_objectives(frame: Frame, given: str | Iterable[str], allowed: Iterable[str] = OBJECTIVES) -> tuple[str, ...]:
    """Read a list of names, or names between commas. Those that the frame cannot serve are refused."""
    if not isinstance(given, Iterable):
        raise wrong_argument("objectives", given, 'names, such as "cost,loss"')
    typed = given.replace(";", " ").replace(",", " ").split() if isinstance(given, str) else given
    names = tuple(fold(as_text("An objective", name)) for name in typed)
    if not names:
        raise InputError(f"No objective is named. Use some of: {', '.join(allowed)}.")
    for name in names:
        if name not in allowed:
            raise InputError(f"The objective is {name!r}. Use some of: {', '.join(allowed)}.")
        if names.count(name) > 1:
            raise InputError(f"The objective {name} is named twice. Name each once.")
        if OBJECTIVES[name].needs_risk:
            frame.require_risk(f"The objective {name}")
    return names


def from_drifts(frame: Frame, name: str, drifts: np.ndarray) -> np.ndarray:
    """Give the loss or the drift of designs, from their drifts by [..., level, story]."""
    parts = OBJECTIVES[name].of_drifts
    assert parts is not None
    return parts(frame, drifts).max(axis=-1)
