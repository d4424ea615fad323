"""The paper's checks: bending, sway, strong columns and steel ratios, by ACI 318-08."""

from collections.abc import Mapping

from frames.check_result import Rule
from frames.codes.aci318 import tables
from frames.codes.aci318.rules import BASIC_CHECKS, RULES
from frames.codes.aci318_08.paper.run import run_checks
from frames.codes.aci318_08.section_tables import Aci318_08Sections
from frames.codes.rulebook import Check


class PaperChecks(Aci318_08Sections):
    record_fields = tables.BASIC_FIELDS
    kernel = staticmethod(run_checks)

    @property
    def code_rules(self) -> Mapping[str, Rule]:
        return RULES

    @property
    def code_checks(self) -> Mapping[str, Check]:
        return BASIC_CHECKS
