"""The code checks of one design, with its hoops and quantities, as plain values."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.lib.recfunctions import structured_to_unstructured

from frames.analysis.findings import ANY_LOAD, CAPACITY_DESIGN
from frames.analysis.model import CodeModel
from frames.codes.base import DesignCode, Detailed
from frames.codes.registry import design_code
from frames.codes.rulebook import Check, Finding
from frames.model.frame import Design, Frame
from frames.model.structural_model import Member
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
    """Arrays of [story, line] hold NaN where there is no column."""

    story_ratios: Mapping[str, np.ndarray]
    """Each check's worst ratio in each story."""
    groups: Mapping[str, GroupDetail]
    weight_kn: float
    lateral_kn: tuple[float, ...]
    column_demands: np.ndarray
    """[story, line, combination]: P in kN and M in kN m."""
    column_gravity_kn: np.ndarray
    column_clear_m: np.ndarray
    checks: Mapping[str, Check]
    findings: tuple[Finding, ...]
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


def _findings(code: DesignCode, model: CodeModel) -> tuple[Finding, ...]:
    names = {ANY_LOAD: "any", CAPACITY_DESIGN: "capacity design"} | dict(enumerate(c.name for c in code.combinations))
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
        findings.append(Finding(members[member], rule, names[number], demand, capacity, name, member, number))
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
    demands = topology.on_grid("column", np.moveaxis(structured_to_unstructured(model.demands), 0, -1))
    return CodeReview(
        story_ratios=dict(zip(code.checks, model.findings.ratios.T, strict=True)),
        groups=groups,
        weight_kn=float(model.stories["weight_kn"].sum()),
        lateral_kn=tuple(model.stories["lateral_kn"].tolist()),
        column_demands=demands.transpose(2, 3, 0, 1),
        column_gravity_kn=topology.on_grid("column", model.columns["gravity_kn"]),
        column_clear_m=topology.on_grid("column", model.columns["clear_m"]),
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
