"""A code's checks, and the rules that make them up. Each is demand over capacity, and passes at 1 or less."""

from collections.abc import Mapping
from typing import NamedTuple

from frames.check_result import Rule


class Check(NamedTuple):
    """A line of the results, such as "beam_shear". Its ratio is the largest of all the rules that belong to it."""

    meaning: str
    dimensional: bool = False
    """Whether its ratio is near 1 in any design, as for hoop spacing. Such a check governs only if it fails."""
    advice: str = ""
    """What to tell the user when it fails."""


FIT_CHECK = Check("Column size, steel and beam width / column below", dimensional=True)
FIT_RULES = {
    "fit_width": Rule("fit", "b / b of the column below", "mm", ""),
    "fit_depth": Rule("fit", "h / h of the column below", "mm", ""),
    "fit_steel": Rule("fit", "Ast / Ast of the column below", "mm2", ""),
}
BAR_CHECK = Check(
    "Laps, hooks, and room for the beam bars between the column's",
    dimensional=True,
    advice="thinner or fewer bars, wider members, or a longer bars.stock_m make room",
)
BIAXIAL_CHECKS = {"column_biaxial": Check("Column axial force with bending about both axes / its strength")}
GIVEN_LOADS_CHECK = Check(
    "Loads that the standard asks for / those that the frame file gives",
    dimensional=True,
    advice="raise loads.lateral_kN or loads.seismic_weight_kN, or remove the key",
)


def bar_rules(laps_clause: str, size_clause: str, spacing_clause: str, hooks_clause: str) -> dict[str, Rule]:
    """Return the rules of the check "bar_fit", with a code's clauses."""
    return {
        "bar_length": Rule("bar_fit", "longest bar / stock length", "mm", ""),
        "lap_place": Rule("bar_fit", "(lap + both zones that it must avoid) / clear length", "mm", laps_clause),
        "lapped_bar_size": Rule("bar_fit", "db / the largest bar that may be lapped", "mm", size_clause),
        "lap_room": Rule("bar_fit", "(2 db + clear distance) / spacing of the bars", "mm", spacing_clause),
        "passing_bars": Rule(
            "bar_fit", "beam bars in a layer / those that can pass the column's", "", spacing_clause, on_joint=True
        ),
        "hook_tail": Rule("bar_fit", "bottom bars' hook / room below the roof", "mm", hooks_clause, on_joint=True),
    }


def rule_numbers(rules: Mapping[str, Rule], names: str) -> tuple[int, ...]:
    """Return the numbers by which the kernels know these rules. `names` are separated by spaces."""
    return tuple(map(list(rules).index, names.split()))
