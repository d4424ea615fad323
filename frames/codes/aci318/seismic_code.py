"""A frame designed for earthquakes by ACI 318, with the loads of ASCE 7 or Standard 2800."""

from collections.abc import Mapping, Sequence
from functools import cached_property, partial
from typing import Any, ClassVar

import numpy as np

from frames.analysis import modes
from frames.analysis.model import (
    CENTER_LINE,
    LIVE,
    NONE,
    QUAKE,
    WIND,
    CodeModel,
    Combination,
    checks_given_loads,
    lateral_combinations,
)
from frames.analysis.patterns import live_load_patterns, set_pattern_loads
from frames.check_result import Rule
from frames.codes.aci318.code import Aci318
from frames.codes.asce7 import basis
from frames.codes.base import least_hoops_kg
from frames.codes.edition import Edition
from frames.codes.registry import CODES
from frames.codes.rulebook import Check, Quantity, Step
from frames.codes.wording import beam_offset_sentence, torsion_sentence
from frames.model.frame import Frame
from frames.nonlinear.pushover.procedure import Procedure
from frames.nonlinear.structure import HARDENING
from sections.codes.aci318_08 import seismic
from sections.codes.aci318_19.general import min_beam_depth_mm
from sections.codes.asce41_17.hinges import OBJECTIVES
from sections.limits import either_unit
from sections.members import Beam, Column

_STRENGTH_WIND_FACTOR = 1.6  # on the service-level wind of ACI 318-08 and of Iran's loading code


class SeismicAci318(Aci318):
    asce7: ClassVar[basis.Asce7Edition]
    has_service_wind: ClassVar[bool]
    """Whether `loads.wind_kN` is at service level. It is so under Standard 2800 in any edition."""
    edition_rules: Mapping[str, Rule]
    edition_checks: Mapping[str, Check]
    """All that the edition has for the frame's detailing, of which `checks` are those that apply."""

    def __init__(self, frame: Frame, edition: Edition) -> None:
        super().__init__(frame, edition)
        self.seismic, self._forces = basis.seismic_basis(frame, self.asce7), basis.force_rules(frame)
        self._story_limits, self._patterns = basis.story_limits(frame, self.asce7), live_load_patterns(frame.topology)
        self._first_pattern = WIND + bool(frame.wind_kn)
        self._reversed_case = self._first_pattern + len(self._patterns)

    @cached_property
    def rules(self) -> Mapping[str, Rule]:
        if not basis.is_2800(self.frame):
            return self.edition_rules
        return {
            name: rule._replace(clause="Standard 2800") if rule.on_story and name != "stability" else rule
            for name, rule in self.edition_rules.items()
        }

    @cached_property
    def checks(self) -> Mapping[str, Check]:
        applies = {
            "soft_story": self._story_limits.min_stiffness_share,
            "weak_story": self._story_limits.min_strength_share,
            "given_loads": checks_given_loads(self.frame),
        }
        checks = {name: check for name, check in self.edition_checks.items() if applies.get(name, True)}
        return checks | {"materials": checks["materials"]._replace(advice=self._materials_advice)}

    @property
    def _materials_advice(self) -> str:
        rules, stress = self.section_rules(self.frame.materials), self.frame.shown.stress
        fy_mpa = rules.materials.fy_mpa
        limits = (stress.text(mpa, ".3g") for mpa in (rules.min_fc_mpa, rules.max_fy_mpa))
        advice = "{} asks for fc of {} or more, and fy of {} or less".format(self.title, *limits)
        if fy_mpa > either_unit(rules.max_fy_mpa, fy_mpa):
            others = {
                name: code
                for name, code in CODES.items()
                if name != self.frame.code and code.levels == self.frame.levels
            }
            if not any(fy_mpa <= either_unit(code.max_fy_mpa, fy_mpa) for code in others.values()):
                advice += ". No code of rcopt allows this steel"
            for name, code in others.items():
                if code.max_fy_mpa > rules.max_fy_mpa:
                    advice += f'. {code.title} (checks.code = "{name}") allows {stress.text(code.max_fy_mpa, ".3g")}'
        return advice

    @cached_property
    def combinations(self) -> tuple[Combination, ...]:
        """Those of ACI 318-19 5.3.1 and ASCE 7-22 2.3.6, which the earlier editions have too."""
        factors = self.seismic.redundancy, self.frame.hazard.vertical_share
        found = lateral_combinations("E", *factors, QUAKE, seismic=True)
        if self.seismic.may_be_modal:
            for combination in lateral_combinations("E", *factors, self._reversed_case, seismic=True):
                found.append(combination._replace(name=f"{combination.name}, its axial forces reversed"))
        found += [Combination("1.2D + 1.6L", 1.2, 1.6), Combination("1.4D", 1.4)]
        if self.frame.wind_kn:
            factor = _STRENGTH_WIND_FACTOR if self.has_service_wind or basis.is_2800(self.frame) else 1.0
            found += lateral_combinations("W", factor, 0.0, WIND, seismic=False)
        for case, name in enumerate(self._patterns, self._first_pattern):
            found.append(Combination(f"1.2D + 1.6L on {name}", 1.2, 1.6, live_case=case))
        return tuple(found)

    @property
    def procedure(self) -> Procedure:
        return Procedure(OBJECTIVES[self.frame.hazard.risk_category])

    @cached_property
    def _spectrum(self) -> np.ndarray:
        return modes.tabulated_spectrum(self.frame.hazard, partial(self.frame.hazard.sa_g, "LS"))

    def model(self, columns: Sequence[Column], beams: Sequence[Beam], details: bool = False) -> CodeModel:
        workspace = modes.vibration(self.frame.topology, self._spectrum)
        return super().model(columns, beams, details)._replace(workspace=workspace)

    def prepare(self, model: CodeModel) -> None:
        materials = self.frame.materials
        probable_fy_mpa = self.section_rules(materials).capacity_materials.fy_mpa
        for name, value in {
            **self.seismic._asdict(),
            **self._forces._asdict(),
            **self._story_limits._asdict(),
            "checks_roof_joints": True,
            "on_probable": HARDENING * materials.expected.fy_mpa / probable_fy_mpa,
            "reversed_case": self._reversed_case,
        }.items():
            model.basis[name] = value
        model.stories["level_m"] = np.cumsum(self.frame.stories_m)
        model.beams["min_depth_mm"] = self._min_depths_mm
        set_pattern_loads(model, self._patterns, self._first_pattern)

    @cached_property
    def _min_depths_mm(self) -> list[float]:
        topology, fy_mpa = self.frame.topology, self.frame.materials.fy_mpa
        return [
            min_beam_depth_mm(1e3 * beam.length_m, topology.continuous_ends(beam), fy_mpa) for beam in topology.beams
        ]

    def min_hoops_kg(self, model: CodeModel, member: Any, sections: np.ndarray) -> np.ndarray:
        """At the widest spacings that a section allows, over the shortest lengths that its neighbors can leave it."""
        length_mm = 1e3 * member["length_m"]
        if member["number"] < len(model.columns):
            joints = 0.5 if member["start"] == NONE and model.basis["joints"] != CENTER_LINE else 1.0
            zones_mm = np.array([seismic.confined_length_mm(h_mm, 0.0) for h_mm in sections["h_mm"].tolist()])
            ends_mm = 2 * zones_mm + joints * model.beam_sections["h_mm"].min()
            middle_mm = sections["middle_spacing_mm"]
        else:
            length_mm = max(length_mm - model.column_sections["h_mm"].max(), 0)
            ends_mm, middle_mm = 4 * sections["h_mm"], sections["d_mm"] / 2
        return least_hoops_kg(sections, length_mm, ends_mm, middle_mm)

    def could_serve(self, model: CodeModel, member: Any, sections: np.ndarray) -> np.ndarray:
        """An interior column must anchor the beam bars, and a beam must be deep enough for its span."""
        if member["number"] < len(model.columns):
            anchors = self.frame.special and NONE not in (member["left"], member["right"])
            return sections["h_mm"] >= anchors * seismic.JOINT_DEPTH_DIAMETERS * model.beam_sections["bar_mm"].min()
        return super().could_serve(model, member, sections) & (sections["h_mm"] >= member["min_depth_mm"])

    def figures(self, model: CodeModel) -> dict[str, Any]:
        found, stories = model.basis, model.stories
        return {
            "analysis": "modal" if found["modal"] else "lateral-force",
            "design_period_s": float(found["design_period_s"]),
            "Cs": float(stories["lateral_kn"].sum() / stories["weight_kn"].sum() / self.seismic.torsion),
            "torsion": self.seismic.torsion,
            "elastic_period_s": float(found["period_s"]),
            "design_category": self.frame.hazard.design_category,
            "redundancy": self.seismic.redundancy,
            "modal_scale": float(found["modal_scale"]) if found["modal"] else None,
            "design_drifts": stories["design_drift"].tolist(),
            "drift_limit": self.seismic.drift_limit,
            "stability": stories["stability"].tolist(),
            "soft_story": bool(found["has_soft_story"]),
        }

    def seismic_summary(self, model: CodeModel) -> str:
        figures = self.figures(model)
        return (
            f"Cs {figures['Cs']:.4f} at {figures['design_period_s']:.2f} s ({figures['analysis']})   "
            f"Redundancy {figures['redundancy']:g}   "
            f"Design drift {max(figures['design_drifts']):.2%} of {figures['drift_limit']:.2%}\n"
            f"{torsion_sentence(self.frame, self.seismic.torsion)}"
        )

    def base_shear_steps(self, model: CodeModel) -> list[Step]:
        frame, forces = self.frame, self._forces
        height, elastic = Quantity("H", frame.height_m, "m"), Quantity("T1", float(model.basis["period_s"]), "s")
        period = Quantity("T", float(model.basis["design_period_s"]), "s")
        if basis.is_2800(frame):
            empirical = Quantity("Ta", frame.code_period_s, "s")
            steps = [
                Step(empirical, "0.05 H^0.9, with H in m", (height,)),
                Step(period, "T1 of the elastic frame, kept from Ta to 1.25 Ta", (elastic, empirical)),
            ]
        else:
            empirical = Quantity("Ta", basis.approximate_period_s(frame.height_m), "s")
            factor = Quantity("Cu", forces.max_period_s / empirical.value)
            steps = [
                Step(empirical, "0.0466 H^0.9, with H in m", (height,)),
                Step(period, "T1 of the elastic frame, and at most Cu Ta", (elastic, factor, empirical)),
            ]
        sa_g = modes.sa_g(self._spectrum, max(period.value, forces.peak_s))
        return self._base_shear_steps(model, steps, sa_g, forces.min_coefficient, self.seismic.torsion)

    def assumptions(self, model: CodeModel) -> list[str]:
        frame, hazard, found = self.frame, self.frame.hazard, model.basis
        site = f"Risk category {hazard.risk_category}"
        if hazard.design_category:
            site = f"Seismic design category {hazard.design_category}, risk category {hazard.risk_category}"
            site += "" if hazard.s1_g else f", with S1 taken as {hazard.mapped_s1_g:.3g} from SD1"
        source = (
            f"Cs = {found['base_shear_coefficient']:.4f} at T = {found['design_period_s']:.2f} s, with R = "
            f"{hazard.response_factor:g} and importance {hazard.importance:g}"
        )
        if found["modal"]:
            source = f"from all modes by CQC, times {found['modal_scale']:.2f} so as not to fall below {source}"
        patterns = f", and under {len(self._patterns)} patterns of live load" if self._patterns else ""
        shown = (
            combination.name
            for combination in self.combinations
            if combination.live_case == LIVE and combination.lateral_case != self._reversed_case
        )
        return [
            f"{site}. The elastic frame has a period of {found['period_s']:.2f} s.",
            f"The design base shear is {frame.shown.force.text(model.stories['lateral_kn'].sum())}, "
            f"{'from the given lateral loads' if frame.lateral_kn else source}. The combinations multiply it by "
            f"a redundancy factor of {self.seismic.redundancy:g}.",
            torsion_sentence(frame, self.seismic.torsion),
            beam_offset_sentence(frame),
            f"The design drift is {self._forces.drift_factor:.3g} times the elastic one. It reaches "
            f"{model.stories['design_drift'].max():.2%}, and its limit is {self.seismic.drift_limit:.2%}.",
            "The code checks use an elastic analysis with 0.35 Ig for beams and 0.70 Ig for columns, and both moment "
            f"magnifiers, under {'; '.join(shown)}{patterns}.",
        ]

    @property
    def not_covered(self) -> str:
        return (
            "What lies outside a plane frame: irregularity in plan, loads in two directions, bending out of the plane, "
            "slabs, infills and foundations. Splices and skin bars. Snow, unless it is in the live load. "
            "Drift under wind."
        )
