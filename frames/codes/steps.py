"""The lines of a calculation, as the report prints them."""

from typing import NamedTuple


class NamedValue(NamedTuple):
    """A value with its symbol, such as Mu = 250 kN m."""

    symbol: str
    value: float
    unit: str = ""
    """The SI unit. A ratio has none."""


class CalculationStep(NamedTuple):
    """One line of a calculation: a result, its formula, and the values that the formula uses."""

    result: NamedValue
    formula: str
    """Arithmetic on the symbols of `terms`, which holds in any units. A space multiplies, and the functions are min,
    max, abs and sqrt. It is empty for a value that is `taken` from elsewhere."""
    terms: tuple[NamedValue, ...] = ()
    note: str = ""


ROOT_MPA, ROOT_FACTOR = "root MPa", "root factor"
"""The units of √fc and of a factor on it. The factor takes the value that goes with the frame's unit of stress."""


def taken(value: NamedValue, source: str, *terms: NamedValue) -> CalculationStep:
    """Return the line of a value that comes from an analysis, a diagram or a table."""
    return CalculationStep(value, "", terms, source)


def area(symbol: str, value_mm2: float) -> NamedValue:
    return NamedValue(symbol, float(value_mm2), "mm2")


def stress(symbol: str, value_mpa: float) -> NamedValue:
    return NamedValue(symbol, float(value_mpa), "MPa")


def force(symbol: str, value_kn: float) -> NamedValue:
    return NamedValue(symbol, float(value_kn), "kN")


def moment(symbol: str, value_knm: float) -> NamedValue:
    return NamedValue(symbol, float(value_knm), "kN m")


def size(symbol: str, value_mm: float) -> NamedValue:
    return NamedValue(symbol, float(value_mm), "mm")
