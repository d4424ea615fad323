"""The common form of all shear models, published or fitted, and of their estimates."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from sections.shear.ranges import Ranges, outside
from surrogate.shear.members import Members

Columns = Mapping[str, np.ndarray]
"""Named arrays of equal length, like the columns of a table."""


@dataclass(frozen=True, eq=False)
class Estimates:
    """A model's results for a set of members. Each array has one value for each member."""

    values: Mapping[str, Columns]
    """By quantity (such as V_kN), then by formula. The first formula is the model itself."""
    outside: list[list[str]]
    """For each member, a message for each input that lies outside the model's range."""
    guarded: np.ndarray
    """Whether the guard has replaced the model's value."""
    notes: list[str]


@dataclass(frozen=True, eq=False)
class ShearModel:
    """A model, with what is needed to apply it, score it and plot it."""

    name: str
    title: str
    caution: str
    """A warning that accompanies all its results."""
    estimate: Callable[[Members], Estimates]
    ranges: Ranges
    typical: Mapping[str, float]
    """The inputs of the sensitivity surfaces, each with the value that it has while others are varied."""
    surface: Callable[[Columns], tuple[np.ndarray, np.ndarray]]
    """A function of those inputs, which returns the values to plot, and where the guard acts."""
    surface_quantity: str
    """The name of the values that `surface` returns."""
    guard_note: str = ""
    """What its guard does, for the user."""
    tests: str | None = None
    """The bundled table that it is scored against by default."""
    seen: Callable[[Members, np.ndarray], np.ndarray] | None = None
    """A function that tells which members, with their measured values, were training rows. None if it is published."""


def outside_ranges(ranges: Ranges, members: Members) -> list[list[str]]:
    """For each member, return a message for each input that has been read and lies outside its range."""
    columns = members.inputs_read.items()
    return [outside(ranges, {name: values[row] for name, values in columns}) for row in range(len(members))]
