"""A code's checks, and the rules that make them up. Each is demand over capacity, and passes at 1 or less."""

from collections.abc import Mapping
from typing import NamedTuple

from frames.model.structural_model import Member, member_name


class Check(NamedTuple):
    meaning: str
    dimensional: bool = False
    """It sits near 1 in any design, as do the checks of hoops that are spaced to suit. It governs only if it fails."""
    advice: str = ""
    """What to tell the user when it fails."""


class Rule(NamedTuple):
    check: str
    formula: str
    """Demand / capacity."""
    unit: str
    """The SI unit of both."""
    clause: str
    on_joint: bool = False
    """It concerns the joint at the top of the column that it is noted on."""
    on_story: bool = False
    on_ray: bool = False
    """It is noted as a ratio, of the column's axial force and moment to the strength on their ray."""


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


class Finding(NamedTuple):
    """One rule in one member, under the combination that is worst for it."""

    member: Member
    rule: Rule
    combination: str
    demand: float
    capacity: float
    rule_name: str
    member_number: int
    combination_number: int

    @property
    def ratio(self) -> float:
        return self.demand / self.capacity

    @property
    def place(self) -> str:
        story, position = self.member.story, self.member.position
        kind = "joint" if self.rule.on_joint else self.member.kind
        return f"story {story + 1}" if self.rule.on_story else member_name(kind, story, position)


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
