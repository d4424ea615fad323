"""A design code, applied to one frame. It is made of four parts: loads, checks, hinges and explanations."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial

import numpy as np

from frames.analysis import model as records
from frames.analysis.block_solver import BLOCK, CASES
from frames.analysis.findings import DETAIL
from frames.analysis.model import LIVE, CodeModel, FindingTables
from frames.analysis.steel.tables import steel_tables
from frames.codes.checks import BuiltSection, Checks
from frames.codes.edition import Edition
from frames.codes.explanations import Explanations
from frames.codes.hinges import Hinges
from frames.codes.loads import Loads
from frames.model.frame import Design, Frame
from sections.cage import Cage
from sections.catalog import beam_catalog, column_catalog
from sections.members import AnySection, Beam, Column, GivenHoops, Hoops, Section
from sections.rules import Rules


@dataclass(frozen=True, eq=False)
class DesignCode:
    """The four parts of one code for one frame, and the work that is the same under every code.

    No code subclasses it. The `code.py` of each code's folder builds one from that code's parts.
    """

    frame: Frame
    edition: Edition
    loads: Loads
    checks: Checks
    hinges: Hinges
    explanations: Explanations

    @property
    def title(self) -> str:
        """The name of the standard for the design, such as "ACI 318-19"."""
        return self.edition.title

    @property
    def pushover_title(self) -> str:
        """The name of the standard for the pushover, such as "ASCE 41-17"."""
        return self.edition.pushover_title

    @property
    def group_rules(self) -> dict[str, Rules]:
        """The rules for each group's sections, by the group's name."""
        return self.checks.group_rules

    def concretes(self, kind: str) -> list[Rules]:
        """Return the rules for each of the different concretes that members of this kind have."""
        materials = dict.fromkeys(member.materials for member in self.frame.topology.of_kind(kind))
        return list(map(self.checks.section_rules, materials))

    @cached_property
    def catalogs(self) -> tuple[tuple[Column, ...], tuple[Beam, ...]]:
        """The column sections and the beam sections that are valid in at least one of the frame's concretes."""
        frame, chain = self.frame, itertools.chain.from_iterable
        columns = chain(column_catalog(rules, frame.sizes, frame.column_type) for rules in self.concretes("column"))
        beams = chain(beam_catalog(rules, frame.sizes, frame.beam_type) for rules in self.concretes("beam"))
        return tuple(dict.fromkeys(columns)), tuple(dict.fromkeys(beams))

    @cached_property
    def _blank_records(self) -> tuple[np.ndarray, ...]:
        """The records of the basis, the stories, the columns and the beams, from which each model is copied."""
        frame, fields = self.frame, self.checks.record_fields
        records.require_columns_and_beams(frame.topology)
        return (
            records.basis_record(frame, fields.basis),
            records.story_records(frame, fields.story),
            records.column_records(frame, fields.column),
            records.beam_records(frame, fields.beam),
        )

    def _finding_tables(self, details: bool) -> FindingTables:
        topology, rules, names = self.frame.topology, self.checks.rules, list(self.checks.applicable)
        # The kernel never applies a rule whose check is not applicable, so any number will do for it.
        check_numbers = [names.index(rule.check) if rule.check in names else 0 for rule in rules.values()]
        return FindingTables(
            ratios=np.zeros((topology.stories, len(names))),
            checks=np.array(check_numbers),
            details=np.zeros((len(topology.members) if details else 0, len(rules)), DETAIL),
        )

    def model(self, columns: Sequence[Column], beams: Sequence[Beam], details: bool = False) -> CodeModel:
        """Return a model on which the kernel can check any design that is made of these sections.

        With `details`, it also keeps each member's result for each rule, and can then check one design only.
        """
        topology, checks, combinations = self.frame.topology, self.checks, self.loads.combinations
        basis, stories, column_records, beam_records = (blank.copy() for blank in self._blank_records)
        last_case = max(max(combination.live_case, combination.lateral_case) for combination in combinations)
        blocks = math.ceil((last_case + 1) / CASES)
        joints = 0 if topology.is_building else len(topology.joints)  # a building's workspace has its own matrices
        band = max(member.end - member.start for member in topology.members if member.start not in topology.supports)
        model = CodeModel(
            basis=basis[0],
            stories=stories,
            columns=column_records,
            beams=beam_records,
            hoops=np.zeros(len(self.frame.groups), checks.record_fields.hoops),
            column_sections=checks.joined_tables(
                topology.columns, column_records, partial(checks.column_table, columns)
            ),
            beam_sections=checks.joined_tables(topology.beams, beam_records, partial(checks.beam_table, beams)),
            combinations=records.combination_records(combinations),
            forces=np.zeros((len(topology.members), CASES * blocks), records.FORCES),
            demands=np.zeros((len(topology.columns), len(combinations)), records.DEMAND),
            stiffness=np.zeros((joints, band + 1), BLOCK),
            displacements=np.zeros((blocks, joints), BLOCK),
            findings=self._finding_tables(details),
            magnifiers=np.ones((len(stories), len(combinations))),
            steel=steel_tables(),
        )
        model.forces["load_kn_m"][beam_records["number"], LIVE] = [beam.live_kn_m for beam in topology.beams]
        model.basis["strong_column"] = checks.strong_column or 0.0
        return checks.prepare(self.loads.prepare(model), columns)

    def checked_model(self, design: Design, details: bool = False) -> CodeModel:
        """Return a model of just the design's sections, on which every check has been run.

        With `details`, it also lists the pieces of the bars and the zones of the hoops.
        """
        columns = [design.columns[group] for group in self.frame.column_groups]
        beams = [design.beams[group] for group in self.frame.beam_groups]
        model = self.model(columns, beams, details)
        choice = np.array([*range(len(columns)), *range(len(beams))])
        self.checks.kernel(model, choice)
        if details:  # the first run counted the pieces and zones, and the second stores them
            model = model._replace(steel=steel_tables(*model.steel.cutting[["pieces", "zones"]][0]))
            self.checks.kernel(model, choice)
        return model

    def built_sections(self, design: Design, model: CodeModel) -> dict[str, BuiltSection]:
        """Return each group's section with its side bars and hoops, from a model that has checked this design."""
        layouts = model.hoops[["end_spacing_mm", "middle_spacing_mm", "end_length_mm", "mass_kg", "bars_kg"]].tolist()
        built, sections = {}, design.sections
        for group, (end_mm, middle_mm, length_mm, *masses_kg) in zip(self.frame.groups, layouts, strict=True):
            section, cage = _detailed(sections[group], self.checks.built_rules(group, model))
            hoops = None
            if cage:
                diamond_legs = cage.shear_legs if isinstance(section, Column) and section.has_diamond else None
                hoops = Hoops(section.hoop_mm, cage.legs, cage.cross_legs, end_mm, middle_mm, length_mm, diamond_legs)
            built[group] = BuiltSection(section, hoops, *masses_kg)
        return built

    def built_design(self, design: Design, model: CodeModel) -> Design:
        """Return the design with its hoops and side bars specified, from a model that has checked it."""
        if self.frame.basic:
            return design
        built = self.built_sections(design, model)
        return Design(
            {group: _specified(column, *built[group][:2]) for group, column in design.columns.items()},
            {group: _specified(beam, *built[group][:2]) for group, beam in design.beams.items()},
        )


@lru_cache(maxsize=4096)
def _specified(section: AnySection, detailed: AnySection, hoops: Hoops) -> AnySection:
    """Return the section with these hoops and side bars specified, or unchanged if it could not then be built."""
    given = GivenHoops(hoops.bar_mm, hoops.legs, hoops.end_spacing_mm, hoops.middle_spacing_mm, hoops.end_length_mm)
    specified = section.with_detailing(detailed, given)
    return section if specified.under_cover(detailed.cover_mm).why_unbuildable() else specified


def with_placed_bars(section: Section, rules: Rules) -> Section:
    """Return a section with its bars where the rules place them, and with the side bars that they add to a column."""
    if isinstance(section, Column):
        return rules.detailed(section)
    if isinstance(section, Beam):
        return rules.placed(section)
    raise TypeError(f"No rules place the bars of a {type(section).__name__}.")


@lru_cache(maxsize=4096)
def _detailed(section: Section, rules: Rules) -> tuple[Section, Cage | None]:
    placed = with_placed_bars(section, rules)
    return placed, rules.cage(placed)
