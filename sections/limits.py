"""Limits on a section that do not depend on its loads, such as the minimum steel ratio."""

from collections.abc import Iterable
from typing import NamedTuple

_KSI_MPA = 6.894757
_INCH_POUND_LIMITS_KSI = {21.0: 3, 550.0: 80}  # by the SI limit in MPa
_ROUNDING_MPA = 1e-3


class Limit(NamedTuple):
    """One rule applied to one section. It is met if the demand is at most the capacity."""

    rule: str
    """The rule's name in its design code."""
    demand: float
    capacity: float

    @property
    def ratio(self) -> float:
        """The demand divided by the capacity."""
        return self.demand / self.capacity


def worst(limits: Iterable[Limit]) -> Limit:
    """Return the limit with the largest ratio."""
    return max(limits, key=lambda limit: limit.ratio)


def worst_of_each(checks: Iterable[Iterable[Limit]]) -> list[Limit]:
    """Return the worst limit of each check. A check with no limits is left out."""
    return [worst(limits) for limits in map(list, checks) if limits]


def either_unit(limit_mpa: float, value_mpa: float) -> float:
    """Return the limit with which to compare a material strength, allowing for both of ACI 318's systems of units.

    The SI and inch-pound editions round a limit differently: 21 MPa is 3 ksi, which is 20.7 MPa. A value between the
    two is returned as its own limit, so that it just passes. Otherwise the SI limit is returned.
    """
    inch_pound_mpa = _INCH_POUND_LIMITS_KSI.get(limit_mpa, limit_mpa / _KSI_MPA) * _KSI_MPA
    lower_mpa, upper_mpa = sorted((limit_mpa, inch_pound_mpa))
    return value_mpa if lower_mpa - _ROUNDING_MPA <= value_mpa <= upper_mpa + _ROUNDING_MPA else limit_mpa
