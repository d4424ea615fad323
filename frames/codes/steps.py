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
    terms: tuple[NamedValue, ...] = ()


def force(symbol: str, value_kn: float) -> NamedValue:
    return NamedValue(symbol, float(value_kn), "kN")


def moment(symbol: str, value_knm: float) -> NamedValue:
    return NamedValue(symbol, float(value_knm), "kN m")


def size(symbol: str, value_mm: float) -> NamedValue:
    return NamedValue(symbol, float(value_mm), "mm")
