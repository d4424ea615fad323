"""The code checks of one design, with its hoops and quantities, as plain values."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.lib.recfunctions import structured_to_unstructured

from frames.analysis.envelopes import Envelopes, envelopes
from frames.analysis.findings import ANY_LOAD, CAPACITY_DESIGN
from frames.analysis.model import DEAD, LIVE, CodeModel
from frames.check_result import ANY_COMBINATION, CheckResult, Rule
from frames.codes.base import DesignCode, Detailed
from frames.codes.registry import design_code
from frames.codes.rulebook import Check, Step
from frames.model.frame import Design, Frame
from frames.model.structural_model import Member, StructuralModel
from sections.members import Column, Hoops, Quantities, Section

_MIN_MOMENT_KNM = 1e-3


@dataclass(frozen=True)
class GroupDetail:
    section: Section
    """With the side bars that special detailing adds."""
    hoops: Hoops | None
    length_m: float
    quantities: Quantities
    """Hoops included."""
    hoops_kg: float
    one_zone: tuple[Member, ...] = ()
    """The members whose end zones meet, where the others' do not."""


@dataclass(frozen=True, eq=False)
class CodeReview:
    """The code checks of one design, with the hoops and the quantities that they imply."""

    frame: Frame
    story_ratios: Mapping[str, np.ndarray]
    """Each check's worst ratio in each story."""
    groups: Mapping[str, GroupDetail]
    weight_kn: float
    lateral_kn: tuple[float, ...]
    column_demands: np.ndarray
    """[column, combination]: P in kN and M in kN m."""
    column_gravity_kn: np.ndarray
    """[column]: the axial load under gravity alone."""
    column_shears_kn: np.ndarray
    """[column]: the design shear."""
    checks: Mapping[str, Check]
    findings: tuple[CheckResult, ...]
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]
    seismic: Mapping[str, Any]
    """The figures behind the seismic forces."""
    model: CodeModel
    """As the checks left it."""

    @property
    def clear_m(self) -> list[float]:
        """[member]: between the faces."""
        return _clear_m(self.model)

    @property
    def ratios(self) -> dict[str, float]:
        return {name: float(ratios.max()) for name, ratios in self.story_ratios.items()}

    @property
    def quantities(self) -> Quantities:
        return sum((group.quantities for group in self.groups.values()), Quantities())

    @property
    def base_shear_kn(self) -> float:
        return sum(self.lateral_kn)

    @property
    def seismic_summary(self) -> str:
        """The main figures behind the seismic forces, in one line."""
        return design_code(self.frame).seismic_summary(self.model)

    @property
    def floor_loads_kn(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """[floor]: the dead load with the beams' own weight, the live load, and the seismic weight."""
        model = self.model
        line_loads = model.forces["load_kn_m"][len(model.columns) :]
        dead_kn, live_kn = (
            np.bincount(model.beams["story"], line_loads[:, case] * model.beams["length_m"])
            + np.bincount(model.columns["story"], model.columns[on_joints])
            for case, on_joints in ((DEAD, "joint_dead_kn"), (LIVE, "joint_live_kn"))
        )
        return dead_kn, live_kn, model.stories["weight_kn"]

    def envelopes(self, stations: int) -> Envelopes:
        """Return the least and the greatest forces at so many points along each member."""
        return envelopes(self.model, stations)

    def base_shear_steps(self) -> list[Step]:
        """Return the steps by which the design base shear is calculated."""
        return design_code(self.frame).base_shear_steps(self.model)

    def working(self, result: CheckResult) -> list[Step]:
        """Return the steps to a result's demand and capacity. There are none where its formula says it all."""
        if not result.rule_name or result.member_number is None:
            return []
        member = self.frame.topology.members[result.member_number]
        group = self.groups[member.group]
        built = Detailed(group.section, group.hoops, group.hoops_kg)
        return design_code(self.frame).working(self.model, result, member, built)


def _place_name(topology: StructuralModel, member: Member, rule: Rule) -> str:
    if rule.on_story:
        return f"story {member.story + 1}"
    return topology.joints[member.end].name if rule.on_joint else member.name


def _findings(code: DesignCode, model: CodeModel) -> tuple[CheckResult, ...]:
    names = {ANY_LOAD: ANY_COMBINATION, CAPACITY_DESIGN: "capacity design"} | dict(
        enumerate(c.name for c in code.combinations)
    )
    members, rules, details = code.frame.topology.members, list(code.rules.items()), model.findings.details
    places, findings = np.nonzero(details["capacity"]), []
    found = details[places][["combination", "demand", "capacity"]].tolist()
    for member, (name, rule), (number, demand, capacity) in zip(
        places[0].tolist(), (rules[own] for own in places[1]), found, strict=True
    ):
        if rule.on_ray and demand:
            axial_kn, moment_knm = model.demands[member, number].tolist()
            if moment_knm < _MIN_MOMENT_KNM:
                rule = rule._replace(formula="axial force / axial strength", unit="kN")
            size = moment_knm if moment_knm >= _MIN_MOMENT_KNM else abs(axial_kn)
            demand, capacity = size, size / demand
        story, place = members[member].story + 1, _place_name(code.frame.topology, members[member], rule)
        figures = names[number], demand, capacity
        findings.append(CheckResult(rule, demand / capacity, place, story, *figures, member, name, number))
    return tuple(findings)


def _clear_m(model: CodeModel) -> list[float]:
    return model.columns["clear_m"].tolist() + model.beams["clear_m"].tolist()


def _group_detail(built: Detailed, length_m: float, spans: Sequence[tuple[Member, float]]) -> GroupDetail:
    """`spans` are its members, each with its clear length."""
    section, hoops, hoops_kg = built
    one_zone: tuple[Member, ...] = ()
    if hoops and hoops.end_spacing_mm != hoops.middle_spacing_mm:
        one_zone = tuple(member for member, clear_m in spans if len(hoops.zones(1e3 * clear_m)) == 1)
        if len(one_zone) == len(spans):
            hoops, one_zone = replace(hoops, middle_spacing_mm=hoops.end_spacing_mm, end_length_mm=0.0), ()
    quantities = section.quantities(length_m) + Quantities(steel_kg=hoops_kg)
    return GroupDetail(section, hoops, length_m, quantities, hoops_kg, one_zone)


def review_code(frame: Frame, design: Design) -> CodeReview:
    """Run every check of the frame's code on the design."""
    code, topology = design_code(frame), frame.topology
    model = code.checked_model(design, details=True)
    spans: dict[str, list[tuple[Member, float]]] = {group: [] for group in frame.groups}
    for member, clear_m in zip(topology.members, _clear_m(model), strict=True):
        spans[member.group].append((member, clear_m))
    groups = {
        group: _group_detail(built, length_m, spans[group])
        for (group, built), length_m in zip(code.detailed(design, model).items(), frame.group_lengths_m, strict=True)
    }
    return CodeReview(
        frame=frame,
        story_ratios=dict(zip(code.checks, model.findings.ratios.T, strict=True)),
        groups=groups,
        weight_kn=float(model.stories["weight_kn"].sum()),
        lateral_kn=tuple(model.stories["lateral_kn"].tolist()),
        column_demands=structured_to_unstructured(model.demands),
        column_gravity_kn=model.columns["gravity_kn"],
        column_shears_kn=model.columns["shear_kn"],
        checks=code.checks,
        findings=_findings(code, model),
        warnings=tuple(code.warnings(model)),
        assumptions=tuple(code.assumptions(model)),
        seismic=code.figures(model),
        model=model,
    )


def quantities_of(frame: Frame, designs: Sequence[Design]) -> list[Quantities]:
    """Give the quantities of many designs, hoops included, from one model of all their sections."""
    if not designs:
        return []
    code, found = design_code(frame), []
    columns = list(dict.fromkeys(column for design in designs for column in design.columns.values()))
    beams = list(dict.fromkeys(beam for design in designs for beam in design.beams.values()))
    rows = {section: row for listed in (columns, beams) for row, section in enumerate(listed)}
    model = code.model(columns, beams)
    for design in designs:
        sections = [design.sections[group] for group in frame.groups]
        _, hoops_kg = type(code).run_checks(model, np.array([rows[section] for section in sections]))
        total = Quantities(steel_kg=hoops_kg)
        for group, section, length_m in zip(frame.groups, sections, frame.group_lengths_m, strict=True):
            built = code.group_rules[group].detailed(section) if isinstance(section, Column) else section
            total += built.quantities(length_m)
        found.append(total)
    return found
