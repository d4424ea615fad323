"""A code's checks, and the rules that make them up. Each is demand over capacity, and passes at 1 or less."""

from collections.abc import Mapping
from typing import NamedTuple

from frames.check_result import Rule


class Check(NamedTuple):
    meaning: str
    dimensional: bool = False
    """It sits near 1 in any design, as do the checks of hoops that are spaced to suit. It governs only if it fails."""
    advice: str = ""
    """What to tell the user when it fails."""


class Quantity(NamedTuple):
    symbol: str
    value: float
    unit: str = ""
    """In SI."""


class Step(NamedTuple):
    """A line of a calculation."""

    result: Quantity
    formula: str
    terms: tuple[Quantity, ...] = ()


FIT_CHECK = Check("Column size, steel and beam width / column below", dimensional=True)
FIT_RULES = {
    "fit_width": Rule("fit", "b / b of the column below", "mm", ""),
    "fit_depth": Rule("fit", "h / h of the column below", "mm", ""),
    "fit_steel": Rule("fit", "Ast / Ast of the column below", "mm2", ""),
}
GIVEN_LOADS_CHECK = Check(
    "Loads that the standard asks for / those that the frame file gives",
    dimensional=True,
    advice="raise loads.lateral_kN or loads.seismic_weight_kN, or remove the key",
)


def rule_numbers(rules: Mapping[str, Rule], names: str) -> tuple[int, ...]:
    """Give the numbers by which kernels know these rules. The names have spaces between them."""
    return tuple(map(list(rules).index, names.split()))
