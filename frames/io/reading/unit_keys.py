"""The other units that a key may be given in. A key's name ends in its unit: `bays_m` has the twin `bays_ft`."""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

from frames.units import FOOT_M, KIP_KN, KSI_MPA, POUND_KG
from sections.bars import INCH_MM, us_bar_name

Slip = tuple[float, str]
"""A likely unit slip: the factor that undoes it, and the sentence that explains it."""


class Twin(NamedTuple):
    size: float
    """In the unit of the key that it stands in for."""
    slips: tuple[Slip, ...] = ()

    def to_si(self, value: float) -> float:
        """Twelve digits drop the round-off, so that 24 in is the very number 609.6 mm."""
        return float(f"{value * self.size:.12g}")


class Measured(NamedTuple):
    """A value as it was typed, in a twin's unit."""

    value: object
    unit: Twin


def _twin(size: float, subject: str, **others: float) -> Twin:
    """`others` are the sizes of the units that it may be mistaken for."""
    slips = ((other / size, f"{subject}, not {name.replace('_per_', '/')}") for name, other in others.items())
    return Twin(size, tuple(slips))


def _lengths(per_mm: float) -> dict[str, Twin]:
    mm, inch, foot, metre = (per_mm * size_mm for size_mm in (1.0, INCH_MM, 1e3 * FOOT_M, 1e3))
    return {
        "_ft": _twin(foot, "This length is in feet", inches=inch, metres=metre, mm=mm),
        "_in": _twin(inch, "This length is in inches", feet=foot, mm=mm, metres=metre),
        "_mm": _twin(mm, "This length is in mm", metres=metre, inches=inch),
        "_m": _twin(metre, "This length is in metres", mm=mm),
    }


# Longer endings come first.
_TWINS = {
    "_mm2_m": {"_in2_ft": _twin(INCH_MM**2 / FOOT_M, "Steel is in in2/ft", mm2_per_m=1.0)},
    "_kN_m": {"_kip_ft": _twin(KIP_KN / FOOT_M, "Loads are in kip/ft", lb_per_ft=KIP_KN / FOOT_M / 1e3, kN_per_m=1.0)},
    "_per_m3": {"_per_yd3": Twin((3 * FOOT_M) ** -3)},
    "_per_m2": {"_per_ft2": Twin(FOOT_M**-2)},
    "_per_kg": {"_per_lb": Twin(1 / POUND_KG)},
    "_kN": {"_kip": _twin(KIP_KN, "Forces are in kips", lb=KIP_KN / 1e3)},
    "_MPa": {
        "_ksi": _twin(KSI_MPA, "This strength is in ksi", psi=KSI_MPA / 1e3, MPa=1.0),
        "_psi": _twin(KSI_MPA / 1e3, "This strength is in psi", ksi=KSI_MPA, MPa=1.0),
    },
    "_mm": _lengths(1.0),
    "_m": _lengths(1e-3),
}


@functools.cache
def twins(key: str) -> dict[str, Twin | None]:
    """Give a key's other spellings. None marks the one that takes a US bar by its name."""
    ending = next((ending for ending in _TWINS if key.endswith(ending)), "")
    stem, others = key.removesuffix(ending), _TWINS.get(ending, {})
    by_name: dict[str, Twin | None] = {stem: None} if key.endswith("bar_mm") else {}
    return by_name | {stem + other: twin for other, twin in others.items() if other != ending}


def each_number(convert: Callable[[Any], Any], value: Any) -> Any:
    """Apply a function to a value, or to every item of its nested lists."""
    return [each_number(convert, item) for item in value] if type(value) in (list, tuple) else convert(value)


def as_written(key: str, value: Any, units: str) -> tuple[str, Any]:
    """Give an SI key and its value in these units, where a few digits then say exactly the same."""
    if isinstance(value, str):
        return key, value
    if key.endswith("bar_mm") and all(map(us_bar_name, value if isinstance(value, list) else [value])):
        return key.removesuffix("_mm"), each_number(us_bar_name, value)
    for other, twin in twins(key).items() if units == "US" else ():
        if twin and not other.endswith(("_m", "_mm")) and not (key.endswith("_mm") and other.endswith("_ft")):
            short = each_number(lambda number, size=twin.size: float(f"{number / size:.6g}"), value)  # type: ignore[misc]
            if each_number(twin.to_si, short) == each_number(float, value):
                return other, short
    return key, value
