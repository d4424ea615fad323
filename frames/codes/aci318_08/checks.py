"""The checks of ACI 318-08."""

from collections.abc import Mapping

from frames.check_result import Rule
from frames.codes.aci318 import tables
from frames.codes.aci318.checks import Aci318Checks
from frames.codes.aci318.rules import CHECKS, RULES
from frames.codes.aci318_08.run import run_checks
from frames.codes.aci318_08.section_tables import Aci318_08Sections
from frames.codes.rulebook import Check


class Aci318_08Checks(Aci318_08Sections, Aci318Checks):
    record_fields = tables.FIELDS
    kernel = staticmethod(run_checks)

    @property
    def edition_rules(self) -> Mapping[str, Rule]:
        return RULES

    @property
    def edition_checks(self) -> Mapping[str, Check]:
        return CHECKS
