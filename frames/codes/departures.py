"""Values in a frame file that are more lenient than its standard allows."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from frames.model.frame import ByMember, Frame

_MAX_DAMPING = 0.05
_ROUNDING = 1e-6


class Departure(NamedTuple):
    """One way in which a frame departs from its standard. Only `checks.nonstandard = true` allows it."""

    statement: str
    """What is wrong, beginning with the key. It must not name a standard, since nonstandard results repeat it."""
    cure: str
    """What the user should do about it, without a full stop."""


def at_most(key: str, given: float | ByMember | None, limit: float) -> Iterator[Departure]:
    """Yield a departure if the key is given, and any of its values is above the limit."""
    if given is None:
        return
    largest = np.hstack(given).max() if isinstance(given, tuple) else given
    if largest > limit * (1 + _ROUNDING):
        statement = f"{key} is {largest:g}, where the standard allows at most {limit:.4g} for this frame"
        yield Departure(statement, "Lower it or remove it")


def at_least(key: str, given: float | None, limit: float) -> Iterator[Departure]:
    """Yield a departure if the key is given, and is below the limit."""
    if given is not None and given < limit * (1 - _ROUNDING):
        statement = f"{key} is {given:g}, where the standard asks for at least {limit:.4g} for this frame"
        yield Departure(statement, "Raise it or remove it")


def thin_cover(frame: Frame, least_mm: float) -> Iterator[Departure]:
    """Yield a departure if the cover is below the least that the code allows in any exposure."""
    if frame.materials.cover_mm < least_mm:
        given, least = (frame.shown.size.text(mm, ".3g") for mm in (frame.materials.cover_mm, least_mm))
        yield Departure(f"materials.cover_mm is {given}, where the standard asks for at least {least}", "Raise it")


def common_departures(frame: Frame) -> Iterator[Departure]:
    """Yield the departures that are the same under every code."""
    yield from at_most("model.damping", frame.damping, _MAX_DAMPING)
    if not frame.seismic_weight_kn:
        return
    shares = frame.floor_weights_kn / frame.floor_dead_kn.clip(1e-9)
    if shares.min() < 1 - _ROUNDING:
        floor, force = int(shares.argmin()), frame.shown.force
        yield Departure(
            f"loads.seismic_weight_kN is {force.text(frame.seismic_weight_kn[floor])} on floor {floor + 1}, "
            f"which is less than the floor's dead load of {force.text(frame.floor_dead_kn[floor])}",
            f"Give the weight in {force.label} and not as a mass, or remove the key",
        )
    elif frame.nonstandard and frame.self_weight:
        yield Departure("loads.seismic_weight_kN is not checked against the members' own weight", "Remove it")
