"""What a search or a front can minimize, and how each objective is named and printed."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from frames.hazard import DESIGN_LEVEL
from frames.io.reading.text import fold
from frames.model.frame import Frame
from frames.shown_costs import rounded_cost
from optimize.user_functions import UserFunction
from sections.arguments import as_text, wrong_argument
from sections.errors import InputError


class Objective(NamedTuple):
    title: str
    field: str
    """Its name in results and tables. In this and the title, {level} stands for the design level."""
    unit: str
    """The printed unit. "money" stands for the frame's currency, and a user's objective has none."""
    needs_risk: bool = False
    of_drifts: Callable[[Frame, np.ndarray], np.ndarray] | None = None
    """For an objective that depends on drifts alone: takes them by [..., level, story], and returns values by
    [..., term]. The objective is the largest term."""

    def label(self, frame: Frame) -> str:
        """Return its title and its unit, for an axis or a column."""
        if not self.unit:
            return self.title
        title = self.title.format(level=frame.levels[DESIGN_LEVEL])
        return f"{title}, {frame.currency if self.unit == 'money' else self.unit}"

    @property
    def scale(self) -> float:
        """The factor from a value to the unit of its label."""
        return 100.0 if self.unit == "%" else 1.0

    def number(self, value: float) -> str:
        """Format a value in the unit of its label, without that unit."""
        if not self.unit:
            return f"{value:,.6g}"
        return f"{self.scale * value:#.3g}" if self.unit == "%" else f"{value:,.0f}"

    def text(self, frame: Frame, value: float, exact: bool = False) -> str:
        """Format a value with its unit. Money is rounded, unless it must be `exact` to compare algorithms."""
        if self.unit == "money":
            return frame.money(value) if exact else rounded_cost(frame, value)
        return f"{self.number(value)}%" if self.unit == "%" else f"{self.number(value)} {self.unit}".strip()


def _annual_loss(frame: Frame, drifts: np.ndarray) -> np.ndarray:
    return frame.annual_loss(drifts)[..., None]


def _design_level_drifts(_: Frame, drifts: np.ndarray) -> np.ndarray:
    return drifts[..., DESIGN_LEVEL, :]


OBJECTIVES = {
    "cost": Objective("Cost", "cost", "money"),
    "carbon": Objective("Carbon", "carbon_kg", "kg CO2e"),
    "loss": Objective("Annual loss", "annual_loss", "%", needs_risk=True, of_drifts=_annual_loss),
    "drift": Objective("{level} drift", "{level}_drift", "%", of_drifts=_design_level_drifts),
    "lifetime": Objective("Lifetime cost", "lifetime_cost", "money", needs_risk=True),
}


def describe_objective(objective: str | UserFunction) -> Objective:
    """Return how an objective is named and printed, be it one of rcopt's or the user's."""
    return OBJECTIVES[objective] if isinstance(objective, str) else Objective(objective.name, "objective", "")


def as_objectives(frame: Frame, given: str | Iterable[str], allowed: Iterable[str] = OBJECTIVES) -> tuple[str, ...]:
    """Return the names of objectives from a list, or from text such as "cost,loss".

    Raise `InputError` for one that is not `allowed`, is named twice, or needs a `[risk]` table that the frame lacks.
    """
    if not isinstance(given, Iterable):
        raise wrong_argument("objectives", given, 'names, such as "cost,loss"')
    words = given.replace(";", " ").replace(",", " ").split() if isinstance(given, str) else given
    names = tuple(fold(as_text("An objective", word)) for word in words)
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
    """Return the objective "loss" or "drift" of designs, from their drifts by [..., level, story]."""
    of_drifts = OBJECTIVES[name].of_drifts
    assert of_drifts is not None
    return of_drifts(frame, drifts).max(axis=-1)
