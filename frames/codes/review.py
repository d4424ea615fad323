"""The code checks of one design, with its hoops and quantities, as plain values."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.recfunctions import structured_to_unstructured

from frames.analysis.envelopes import Envelopes, envelopes
from frames.analysis.findings import CAPACITY_DESIGN, NO_COMBINATION
from frames.analysis.hoops import end_zones_meet
from frames.analysis.model import DEAD, LIVE, CodeModel, by_member, stories_by_plane
from frames.check_result import ANY_COMBINATION, CheckResult, Rule
from frames.codes.bar_schedule import BarSchedule
from frames.codes.base import DesignCode, with_placed_bars
from frames.codes.registry import design_code
from frames.codes.rulebook import Check
from frames.codes.steps import CalculationStep
from frames.model.frame import Design, Frame
from frames.model.structural_model import Member
from sections.anchorage import BarDetails
from sections.members import Hoops, Quantities, Section

_MIN_MOMENT_KNM = 1e-3


class FloorLoads(NamedTuple):
    """The loads on each floor in kN, from the lowest."""

    dead_kn: np.ndarray
    """With the beams' self-weight."""
    live_kn: np.ndarray
    seismic_weight_kn: np.ndarray


@dataclass(frozen=True)
class GroupDetail:
    """A group of members as it is built, with its quantities."""

    section: Section
    """The section, with any side bars that the code's detailing adds."""
    hoops: Hoops | None
    """The layout of the hoops. Basic detailing has none."""
    length_m: float
    """The total length of the group's members."""
    quantities: Quantities
    """The materials of the whole group, hoops included."""
    hoops_kg: float
    """The mass of the group's hoops."""
    one_zone: tuple[Member, ...] = ()
    """The members that are so short that their end zones meet, if the group also has members where they do not."""
    added_bars_kg: float = 0.0
    """The mass of the group's laps, hooks and skin bars."""
    lap_spacing_mm: float | None = None
    """The spacing of the hoops along its laps, if it has any at which they are closer than the middle spacing."""
    bar_details: BarDetails | None = None
    """The lengths of its laps and hooks, and its skin bars. Basic detailing has none."""


@dataclass(frozen=True, eq=False)
class CodeReview:
    """The code checks of one design, with the hoops and the quantities that they imply.

    Arrays by [member] are in the order of `frame.topology.members`, and those by [column] in that of its columns.
    """

    frame: Frame
    """The frame that was checked."""
    story_ratios: Mapping[str, np.ndarray]
    """For each check by name, its largest ratio of demand to capacity in each story."""
    groups: Mapping[str, GroupDetail]
    """Each group's section, hoops and quantities, by the group's name."""
    weight_kn: float
    """The seismic weight of the whole frame."""
    lateral_kn: tuple[float, ...]
    """The design seismic force on each floor, from the lowest. A building has those of the larger base shear."""
    checks: Mapping[str, Check]
    """The checks that apply to the frame, by name."""
    findings: tuple[CheckResult, ...]
    """The result of every rule at every member, joint or story to which it applies."""
    warnings: tuple[str, ...]
    """What the user should know about the design, although it does not fail a check."""
    assumptions: tuple[str, ...]
    """Sentences on the loads and the elastic analysis."""
    seismic: Mapping[str, Any]
    """The figures behind the seismic forces, as they appear under "seismic" in result.json."""
    model: CodeModel
    """The kernel's records, as the checks left them. They are internal: use the properties of this class instead."""

    @property
    def ratios(self) -> dict[str, float]:
        """For each check by name, its largest ratio of demand to capacity. A check passes at 1 or less."""
        return {name: float(ratios.max()) for name, ratios in self.story_ratios.items()}

    @property
    def quantities(self) -> Quantities:
        """The materials of the whole frame, hoops included."""
        return sum((group.quantities for group in self.groups.values()), Quantities())

    @cached_property
    def bar_schedule(self) -> BarSchedule:
        """Every bar and hoop, by its mark."""
        sections = {name: group.section for name, group in self.groups.items()}
        return BarSchedule(design_code(self.frame), self.model, sections)

    @property
    def base_shear_kn(self) -> float:
        """The design base shear: the sum of `lateral_kn`."""
        return sum(self.lateral_kn)

    @property
    def seismic_summary(self) -> str:
        """The main figures behind the seismic forces, as text. It is empty under basic detailing."""
        return design_code(self.frame).explanations.seismic_summary(self.model)

    @property
    def clear_m(self) -> list[float]:
        """[member]: the clear length, between the faces of the joints."""
        return by_member(self.model, "clear_m").tolist()

    @property
    def end_forces(self) -> np.ndarray:
        """[member, load case, component]: the elastic forces, with no load factors.

        The first three load cases are the dead load, the live load and the earthquake. Any others depend on the code.
        The components are the axial compression in kN, and the counterclockwise moments in kN m on the member's start
        and end.
        """
        return structured_to_unstructured(self.model.forces[["axial_kn", "start_knm", "end_knm"]], copy=True)

    @property
    def design_shears_kn(self) -> np.ndarray:
        """[member]: the design shear, from the load combinations or from capacity design."""
        return by_member(self.model, "shear_kn")

    @property
    def column_demands(self) -> np.ndarray:
        """[column, combination, 2]: the axial compression in kN, and the design moment in kN m."""
        return structured_to_unstructured(self.model.demands)

    @property
    def column_gravity_kn(self) -> np.ndarray:
        """[column]: the axial compression under the gravity load that acts during an earthquake."""
        return self.model.columns["gravity_kn"]

    @property
    def floor_loads_kn(self) -> FloorLoads:
        """The dead load, the live load and the seismic weight of each floor."""
        columns, beams = self.model.columns, self.model.beams

        def floor_totals_kn(case: int, joint_field: str) -> np.ndarray:
            on_beams_kn = self.model.forces["load_kn_m"][beams["number"], case] * beams["length_m"]
            return np.bincount(beams["story"], on_beams_kn) + np.bincount(columns["story"], columns[joint_field])

        dead_kn, live_kn = floor_totals_kn(DEAD, "joint_dead_kn"), floor_totals_kn(LIVE, "joint_live_kn")
        return FloorLoads(dead_kn, live_kn, stories_by_plane(self.model)[0]["weight_kn"])

    def envelopes(self, stations: int) -> Envelopes:
        """Return the least and the greatest forces at so many points along each member."""
        return envelopes(self.model, stations)

    def base_shear_steps(self) -> list[CalculationStep]:
        """Return the steps by which the design base shear is calculated."""
        return design_code(self.frame).explanations.base_shear_steps(self.model)

    def working(self, result: CheckResult) -> list[CalculationStep]:
        """Return the steps to a result's demand and capacity. There are none where its formula says it all."""
        if not result.rule_name or result.member_number is None:
            return []
        code, member = design_code(self.frame), self.frame.topology.members[result.member_number]
        section = member.oriented(self.groups[member.group].section)
        return code.explanations.calculations.steps(code.checks, self.model, result, section)


def _place_name(member: Member, rule: Rule) -> str:
    if rule.on_story:
        return f"story {member.story + 1}, along {member.plane}" if member.point else f"story {member.story + 1}"
    if rule.in_both_planes:
        return member.name.partition(",")[0]
    return member.joint_name if rule.on_joint else member.name


def _along_ray(rule: Rule, ratio: float, axial_kn: float, moment_knm: float) -> tuple[Rule, float, float]:
    """Turn a P-M ratio into a rule, a demand and a capacity: moments, or axial forces if there is no moment."""
    if moment_knm >= _MIN_MOMENT_KNM:
        return rule, moment_knm, moment_knm / ratio
    return rule._replace(formula="axial force / axial strength", unit="kN"), abs(axial_kn), abs(axial_kn) / ratio


def _findings(code: DesignCode, model: CodeModel) -> tuple[CheckResult, ...]:
    """Return a result for each member and rule that the kernel has filled in."""
    topology, rules, details = code.frame.topology, list(code.checks.rules.items()), model.findings.details
    combination_names = {number: combination.name for number, combination in enumerate(code.loads.combinations)}
    combination_names |= {NO_COMBINATION: ANY_COMBINATION, CAPACITY_DESIGN: "capacity design"}
    is_filled = details["capacity"] != 0
    places = np.argwhere(is_filled).tolist()
    figures = details[is_filled][["combination", "demand", "capacity"]].tolist()
    findings = []
    for (member_number, rule_number), (combination_number, demand, capacity) in zip(places, figures, strict=True):
        member, (rule_name, rule) = topology.members[member_number], rules[rule_number]
        if rule.on_ray and demand:
            rule, demand, capacity = _along_ray(
                rule, demand, *model.demands[member_number, combination_number].tolist()
            )
        result = CheckResult(
            rule=rule,
            value=demand / capacity,
            member=_place_name(member, rule),
            story=member.story + 1,
            combination=combination_names[combination_number],
            demand=demand,
            capacity=capacity,
            member_number=member_number,
            rule_name=rule_name,
            combination_number=combination_number,
        )
        findings.append(result)
    return tuple(findings)


def _group_details(code: DesignCode, design: Design, model: CodeModel) -> dict[str, GroupDetail]:
    """Return each group as built. If the end zones meet in all of its members, its hoops are given as one zone."""
    frame, members, details = code.frame, code.frame.topology.members, {}
    clear_m, laps = by_member(model, "clear_m").tolist(), model.steel.zones[model.steel.zones["is_lap"] != 0]
    numbers: dict[str, list[int]] = {group: [] for group in frame.groups}
    for number, member in enumerate(members):
        numbers[member.group].append(number)
    for (group, built), length_m in zip(code.built_sections(design, model).items(), frame.group_lengths_m, strict=True):
        section, hoops, hoops_kg, added_bars_kg = built
        one_zone: tuple[Member, ...] = ()
        if hoops and hoops.end_spacing_mm != hoops.middle_spacing_mm:
            one_zone = tuple(members[n] for n in numbers[group] if end_zones_meet(hoops.end_length_mm, clear_m[n]))
            if len(one_zone) == len(numbers[group]):
                hoops, one_zone = replace(hoops, middle_spacing_mm=hoops.end_spacing_mm, end_length_mm=0.0), ()
        rules = code.checks.built_rules(group, model)
        quantities = frame.quantities(section, length_m, rules.materials.fc_mpa)
        quantities += Quantities(steel_kg=hoops_kg + added_bars_kg)
        detail = GroupDetail(section, hoops, length_m, quantities, hoops_kg, one_zone, added_bars_kg)
        if hoops:
            lap_mm = float(laps["spacing_mm"][np.isin(laps["member"], numbers[group])].min(initial=np.inf))
            closer_mm = lap_mm if lap_mm < hoops.middle_spacing_mm else None
            detail = replace(detail, lap_spacing_mm=closer_mm, bar_details=rules.bar_details(section))
        details[group] = detail
    return details


def review_code(frame: Frame, design: Design) -> CodeReview:
    """Run every check of the frame's code on the design."""
    code = design_code(frame)
    model = code.checked_model(design, details=True)
    stories = max(stories_by_plane(model), key=lambda along: along["lateral_kn"].sum())
    return CodeReview(
        frame=frame,
        story_ratios=dict(zip(code.checks.applicable, model.findings.ratios.T, strict=True)),
        groups=_group_details(code, design, model),
        weight_kn=float(stories["weight_kn"].sum()),
        lateral_kn=tuple(stories["lateral_kn"].tolist()),
        checks=code.checks.applicable,
        findings=_findings(code, model),
        warnings=tuple(code.explanations.warnings(model)),
        assumptions=tuple(code.explanations.assumptions(model)),
        seismic=code.explanations.seismic_figures(model),
        model=model,
    )


def as_built(frame: Frame, design: Design) -> Design:
    """Return the design with the hoops and side bars that the frame's code gives it, so that they no longer change."""
    code = design_code(frame)
    return code.built_design(design, code.checked_model(design))


def quantities_of(frame: Frame, designs: Sequence[Design]) -> list[Quantities]:
    """Return the quantities of many designs, hoops included. It is faster than a review of each."""
    if not designs:
        return []
    code, totals = design_code(frame), []
    columns = list(dict.fromkeys(column for design in designs for column in design.columns.values()))
    beams = list(dict.fromkeys(beam for design in designs for beam in design.beams.values()))
    rows = {section: row for listed in (columns, beams) for row, section in enumerate(listed)}
    model = code.model(columns, beams)
    for design in designs:
        sections = [design.sections[group] for group in frame.groups]
        _, added_kg = code.checks.kernel(model, np.array([rows[section] for section in sections]))
        total = Quantities(steel_kg=added_kg)
        for group, section, length_m in zip(frame.groups, sections, frame.group_lengths_m, strict=True):
            rules = code.group_rules[group]
            total += frame.quantities(with_placed_bars(section, rules), length_m, rules.materials.fc_mpa)
        totals.append(total)
    return totals
