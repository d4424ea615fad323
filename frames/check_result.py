"""The result of one check. The code checks and the pushover both give this type."""

from dataclasses import dataclass
from typing import NamedTuple

ANY_COMBINATION = "any"
"""The combination of a check that does not depend on the loads."""


class Rule(NamedTuple):
    """One requirement of a standard. Several rules can belong to one check."""

    check: str
    formula: str
    """The demand and the capacity in symbols, as "demand / capacity"."""
    unit: str
    """The SI unit of the demand and the capacity."""
    clause: str
    on_joint: bool = False
    """Whether it concerns the joint at the top of a column, rather than the column."""
    on_story: bool = False
    """Whether it concerns a whole story."""
    on_ray: bool = False
    """Whether the kernel records only a ratio: that of a column's P and M to its strength at the same eccentricity."""
    in_both_planes: bool = False
    """Whether it concerns a building's column as a whole, and not its bending in one plane."""


@dataclass(frozen=True)
class CheckResult:
    """One rule at one place, under the load that is worst for it. It passes if `value` is at most 1."""

    rule: Rule
    value: float
    """The demand divided by the capacity."""
    member: str
    """The name of the place: a member, a joint, a story or the whole frame."""
    story: int
    """Counted from 1, at the base."""
    combination: str
    """The load combination, or the pushover's target and direction."""
    demand: float
    """In the SI unit of the rule, `rule.unit`."""
    capacity: float
    """In the same unit as the demand."""
    member_number: int | None = None
    """The member's number in the structural model. For a joint or a story, that of a column below it or in it."""
    rule_name: str = ""
    """The rule's name in its design code. The pushover's rules have none."""
    combination_number: int | None = None

    @property
    def check(self) -> str:
        """The name of the check, such as "beam_shear"."""
        return self.rule.check

    @property
    def passes(self) -> bool:
        """Whether the value is at most 1. A value that is not a number fails."""
        return self.value <= 1

    def content(self) -> dict[str, object]:
        """Return its fields as they appear in result.json."""
        return {name: getattr(self, name) for name in ("check", "value", "story", "member", "combination")}

    def __str__(self) -> str:
        where = self.member if self.combination == ANY_COMBINATION else f"{self.member}; {self.combination}"
        decimals = 4 if 1 < self.value < 1.001 else 3  # a failure must not print as 1.000
        return f"{self.check.replace('_', ' ')} {self.value:.{decimals}f} ({where})"
