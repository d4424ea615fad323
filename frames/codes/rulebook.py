"""A code's checks, and the rules that make them up. Each is demand over capacity, and passes at 1 or less."""

from collections.abc import Mapping
from typing import NamedTuple

from frames.check_result import Rule


class Check(NamedTuple):
    """A line of the results, such as "beam_shear". Its ratio is the largest of all the rules that belong to it."""

    meaning: str
    dimensional: bool = False
    """Whether its ratio is near 1 in any design, as that of hoops spaced to suit is. It governs only if it fails."""
    advice: str = ""
    """What to tell the user when it fails."""


FIT_CHECK = Check("Column size, steel and beam width / column below", dimensional=True)
FIT_RULES = {
    "fit_width": Rule("fit", "b / b of the column below", "mm", ""),
    "fit_depth": Rule("fit", "h / h of the column below", "mm", ""),
    "fit_steel": Rule("fit", "Ast / Ast of the column below", "mm2", ""),
}
BIAXIAL_CHECKS = {"column_biaxial": Check("Column axial force with bending about both axes / its strength")}
GIVEN_LOADS_CHECK = Check(
    "Loads that the standard asks for / those that the frame file gives",
    dimensional=True,
    advice="raise loads.lateral_kN or loads.seismic_weight_kN, or remove the key",
)


def rule_numbers(rules: Mapping[str, Rule], names: str) -> tuple[int, ...]:
    """Return the numbers by which the kernels know these rules. `names` are separated by spaces."""
    return tuple(map(list(rules).index, names.split()))
