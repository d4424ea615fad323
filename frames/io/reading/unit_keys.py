"""The other units that a key may be given in. A name ends in its unit: `bays_ft` is an alternate of `bays_m`."""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

from frames.units import LENGTHS_M, UNITS
from sections.bars import us_bar_name

Slip = tuple[float, str]
"""A likely unit slip: the factor that undoes it, and the sentence that explains it."""


class AlternateUnit(NamedTuple):
    size: float
    """Its size in the SI unit of the key, such as 25.4 for inches in place of mm."""
    slips: tuple[Slip, ...] = ()

    def to_si(self, value: float) -> float:
        """Convert a value. Rounding to twelve digits makes 24 in exactly the same number as 609.6 mm."""
        return float(f"{value * self.size:.12g}")

    def from_si(self, value: float) -> float:
        """Convert a value from SI, to six digits."""
        return float(f"{value / self.size:.6g}")


class Measured(NamedTuple):
    """A value as it was typed, with the alternate unit of the key that it was typed under."""

    value: object
    unit: AlternateUnit


def _unit(size: float, subject: str, **mistaken_sizes: float) -> AlternateUnit:
    """Return a unit, with a hint for each unit that it may be mistaken for. `subject` opens the hints."""
    slips = ((other / size, f"{subject}, not {name.replace('_per_', '/')}") for name, other in mistaken_sizes.items())
    return AlternateUnit(size, tuple(slips))


def _lengths(si_unit: str) -> dict[str, AlternateUnit]:
    mm, inch, foot, metre = (LENGTHS_M[name] / LENGTHS_M[si_unit] for name in ("mm", "in", "ft", "m"))
    return {
        "_ft": _unit(foot, "This length is in feet", inches=inch, metres=metre, mm=mm),
        "_in": _unit(inch, "This length is in inches", feet=foot, mm=mm, metres=metre),
        "_mm": _unit(mm, "This length is in mm", metres=metre, inches=inch),
        "_m": _unit(metre, "This length is in metres", mm=mm),
    }


_US = UNITS["US"]
# By the ending of the SI key. Longer endings come first, since the first that matches is taken.
_ALTERNATES = {
    "_mm2_m": {"_in2_ft": _unit(_US.size.si**2 / _US.length.si, "Steel is in in2/ft", mm2_per_m=1.0)},
    "_kN_m": {
        "_kip_ft": _unit(_US.line_load.si, "Loads are in kip/ft", lb_per_ft=_US.line_load.si / 1e3, kN_per_m=1.0)
    },
    "_per_m3": {"_per_yd3": AlternateUnit(1 / _US.volume.si)},
    "_per_m2": {"_per_ft2": AlternateUnit(1 / _US.area.si)},
    "_per_kg": {"_per_lb": AlternateUnit(1 / _US.mass.si)},
    "_kN": {"_kip": _unit(_US.force.si, "Forces are in kips", lb=_US.force.si / 1e3)},
    "_kPa": {"_psf": _unit(_US.pressure.si, "This load is in lb/ft2", ksf=1e3 * _US.pressure.si, kPa=1.0)},
    "_MPa": {
        "_ksi": _unit(_US.stress.si, "This strength is in ksi", psi=_US.stress.si / 1e3, MPa=1.0),
        "_psi": _unit(_US.stress.si / 1e3, "This strength is in psi", ksi=_US.stress.si, MPa=1.0),
    },
    "_mm": _lengths("mm"),
    "_m": _lengths("m"),
}


@functools.cache
def alternate_keys(key: str) -> dict[str, AlternateUnit | None]:
    """Return an SI key's spellings in other units, with each unit. None marks the one that takes a US bar by name."""
    si_ending = next((ending for ending in _ALTERNATES if key.endswith(ending)), "")
    stem = key.removesuffix(si_ending)
    alternates: dict[str, AlternateUnit | None] = {stem: None} if key.endswith("bar_mm") else {}
    for ending, unit in _ALTERNATES.get(si_ending, {}).items():
        if ending != si_ending:
            alternates[stem + ending] = unit
    return alternates


def each_number(convert: Callable[[Any], Any], value: Any) -> Any:
    """Apply a function to a value, or to every item of its nested lists."""
    return [each_number(convert, item) for item in value] if type(value) in (list, tuple) else convert(value)


def as_written(key: str, value: Any, units: str) -> tuple[str, Any]:
    """Return an SI key and its value as a user of these units, "SI" or "US", would write them.

    US bars go by their names. Any other value stays in SI unless six digits give it exactly in US units.
    """
    if isinstance(value, str):
        return key, value
    if key.endswith("bar_mm") and all(map(us_bar_name, value if isinstance(value, list) else [value])):
        return key.removesuffix("_mm"), each_number(us_bar_name, value)
    if units != "US":
        return key, value
    unwanted_endings = ("_m", "_mm", "_ft") if key.endswith("_mm") else ("_m", "_mm")  # sizes go in inches
    for spelling, unit in alternate_keys(key).items():
        if unit and not spelling.endswith(unwanted_endings):
            rounded = each_number(unit.from_si, value)
            if each_number(unit.to_si, rounded) == each_number(float, value):
                return spelling, rounded
    return key, value
