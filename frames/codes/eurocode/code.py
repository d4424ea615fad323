"""The Eurocodes as a design code."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, cast

import numpy as np

from frames.analysis import modes
from frames.analysis.model import LIVE, QUAKE, WIND, CodeModel, Combination, checks_given_loads
from frames.analysis.patterns import live_load_patterns, set_pattern_loads
from frames.check_result import CheckResult, Rule
from frames.codes.base import DesignCode, Detailed, least_hoops_kg
from frames.codes.edition import Edition
from frames.codes.eurocode import hinges, seismic_basis, tables
from frames.codes.eurocode.lateral import DEAD_FACTOR, VARIABLE_FACTOR, WIND_SHARE, mass_correction
from frames.codes.eurocode.n2 import N2Procedure
from frames.codes.eurocode.rules import CHECKS, GIVEN_LOADS_CHECKS, RULES, STATIC_CHECKS
from frames.codes.eurocode.run import run_checks
from frames.codes.eurocode.working import Working
from frames.codes.members import beam_member, column_member
from frames.codes.rulebook import Check, Quantity, Step
from frames.codes.wording import beam_offset_sentence, torsion_sentence
from frames.hazard import DESIGN_LEVEL
from frames.model.frame import Frame
from frames.model.structural_model import Member, SlabStrip
from frames.nonlinear.pushover.procedure import Procedure
from frames.nonlinear.structure import BeamMember, ColumnMember
from sections.cage import SPACING_STEP_MM
from sections.codes.eurocode import general, seismic
from sections.codes.eurocode.materials import EurocodeMaterials
from sections.codes.eurocode.member_laws import CyclicShear
from sections.codes.eurocode.section_rules import DcmRules
from sections.materials import Materials
from sections.members import Beam, Column

_SYSTEM_FACTORS = 1.0, 1.3, 1.5  # K, by the number of continuous ends: EC2 Table 7.4N
_ONE_STORY_AXIAL_RATIO = 0.3  # above it, the frame is an inverted pendulum: EC8 5.1.2
_STORAGE_SHARE = 0.7  # a psi_2 above this is that of storage, whose psi_0 is 1


def _both_ways(gravity: str, load: str, combination: Combination) -> list[Combination]:
    return [
        combination._replace(name=f"{gravity} {sign} {load}", lateral=way * combination.lateral)
        for sign, way in (("+", 1), ("-", -1))
    ]


class Eurocode(DesignCode[DcmRules]):
    layout = tables.LAYOUT
    run_checks = run_checks
    forces_follow_sizes = False  # a slender column's moment follows its bars

    def __init__(self, frame: Frame, edition: Edition) -> None:
        super().__init__(frame, edition)
        self.materials = cast(EurocodeMaterials, frame.materials)
        self.spectrum, self._torsion = seismic_basis.spectrum_of(frame), seismic_basis.torsion_factor(frame)
        self._behavior_factors = [seismic_basis.behavior_factor(frame, uneven) for uneven in (False, True)]
        self._patterns, self._tilt_case = live_load_patterns(frame.topology), WIND + 2 * bool(frame.wind_kn)
        self._reversed_case = self._tilt_case + 1 + len(self._patterns)

    @property
    def rules(self) -> Mapping[str, Rule]:
        return RULES

    @property
    def checks(self) -> Mapping[str, Check]:
        static = STATIC_CHECKS if self.frame.analysis == "lateral-force" else {}
        return CHECKS | static | (GIVEN_LOADS_CHECKS if checks_given_loads(self.frame) else {})

    @cached_property
    def combinations(self) -> tuple[Combination, ...]:
        """EN 1990 6.10 and 6.12b. Those of wind include the tilt."""
        share, full = self.frame.live_share, f"{DEAD_FACTOR}G + {VARIABLE_FACTOR}Q"
        quake = Combination("", 1.0, share, 1.0, LIVE, QUAKE, seismic=True)
        tilted = Combination("", DEAD_FACTOR, VARIABLE_FACTOR, 1.0, LIVE, self._tilt_case)
        found = _both_ways(f"G + {share:g}Q", "E", quake)
        found += _both_ways(
            f"G + {share:g}Q", "E, its axial forces reversed", quake._replace(lateral_case=self._reversed_case)
        )
        found += _both_ways(full, "tilt", tilted)
        if self.frame.wind_kn:
            on_live = VARIABLE_FACTOR * (1.0 if share > _STORAGE_SHARE else 0.7)
            wind = Combination("", DEAD_FACTOR, on_live, VARIABLE_FACTOR, LIVE, WIND)
            found += _both_ways(f"{DEAD_FACTOR}G + {on_live:.3g}Q", "1.5W", wind)
            found += _both_ways("G", "1.5W", wind._replace(dead=1.0, live=0.0))
            accompanying = wind._replace(live=VARIABLE_FACTOR, lateral_case=WIND + 1)
            found += _both_ways(full, f"1.5 x {WIND_SHARE}W", accompanying)
        for case, name in enumerate(self._patterns, self._tilt_case + 1):
            found += _both_ways(f"{full} on {name}", "tilt", tilted._replace(live_case=case))
        return tuple(found)

    @property
    def procedure(self) -> Procedure:
        return N2Procedure()

    def section_rules(self, materials: Materials) -> DcmRules:
        return DcmRules(cast(EurocodeMaterials, materials), self.frame.sizes.spacing_step_mm or SPACING_STEP_MM)

    def overhang_mm(self, member: Member, slab: SlabStrip, b_mm: float, clear_m: float) -> float:
        side_mm = general.flange_overhang_mm(1e3 * (slab.spacing_m or 0.0) - b_mm, 1e3 * member.length_m)
        return (2 - slab.edge) * max(min(side_mm, seismic.SLAB_THICKNESSES * slab.thickness_mm), 0.0)

    def column_table(self, columns: Sequence[Column], member: Member) -> np.ndarray:
        rules = self.group_rules[member.group]
        return np.frombuffer(b"".join(tables.column_record(own, rules) for own in columns), tables.COLUMN_SECTION)

    def beam_table(self, beams: Sequence[Beam], member: Member) -> np.ndarray:
        records = (tables.beam_record(own, self.group_rules[member.group], self.flange(member, own)) for own in beams)
        return np.frombuffer(b"".join(records), tables.BEAM_SECTION)

    def design_g(self, behavior_factor: float, period_s: float) -> float:
        return self.frame.hazard.scales[DESIGN_LEVEL] * self.spectrum.design_g(period_s, behavior_factor)

    @cached_property
    def _design_spectra(self) -> list[np.ndarray]:
        """For a design without a soft or weak story, and for one with."""
        return [modes.tabulated_spectrum(self.frame.hazard, partial(self.design_g, q)) for q in self._behavior_factors]

    def model(self, columns: Sequence[Column], beams: Sequence[Beam], details: bool = False) -> CodeModel:
        workspace = modes.vibration(self.frame.topology, *self._design_spectra)
        return super().model(columns, beams, details)._replace(workspace=workspace)

    @cached_property
    def _basis(self) -> dict[str, float]:
        frame, options = self.frame, self.frame.code_options
        is_pendulum = len(frame.stories_m) == 1 and self._behavior_factors[0] > seismic_basis.PENDULUM_FACTOR
        return {
            "even_behavior_factor": self._behavior_factors[0],
            "uneven_behavior_factor": self._behavior_factors[1],
            "torsion": self._torsion,
            "corner_s": self.spectrum.shape.TC,
            "max_static_period_s": self.spectrum.max_static_period_s,
            "damage_reduction": seismic_basis.damage_reduction(frame),
            "damage_limit": options.damage_limit,
            "steel_factor": 1.5 if self.materials.steel_class == "B" else 1.0,  # EC8 5.2.3.4(4)
            "tilt": general.tilt(frame.height_m, min(map(len, frame.topology.by_story("column")))),
            "max_axial_ratio": _ONE_STORY_AXIAL_RATIO if is_pendulum else seismic.MAX_AXIAL_RATIO,
            "may_be_modal": frame.analysis != "lateral-force",
            "may_be_static": frame.analysis != "modal" and not seismic_basis.irregularity(frame),
            "tilt_case": self._tilt_case,
            "reversed_case": self._reversed_case,
        }

    def prepare(self, model: CodeModel) -> None:
        frame, topology = self.frame, self.frame.topology
        for name, value in self._basis.items():
            model.basis[name] = value
        model.stories["height_factor"] = np.cumsum(frame.stories_m)
        set_pattern_loads(model, self._patterns, self._tilt_case + 1)
        model.beams["system_factor"] = [_SYSTEM_FACTORS[topology.continuous_ends(beam)] for beam in topology.beams]

    def column_stiffness_share(self, axial_ratio: float) -> float:
        """A rough one, for the network's inputs. The pushover's follows the bars too."""
        return 0.15 + 0.4 * max(axial_ratio, 0.0)

    def _span(self, member: Member, detailed: Detailed, state: Any) -> hinges.Span:
        assert detailed.hoops is not None
        is_pinned = member.story == 0 and self.frame.base == "pinned"
        length_mm = 1e3 * state["clear_m"] / (1 if is_pinned else 2)
        return hinges.Span(detailed.section, detailed.hoops, self.group_rules[member.group].materials, length_mm)

    def nonlinear_column(
        self, member: Member, detailed: Detailed, model: CodeModel, state: Any, swing_kn: float
    ) -> ColumnMember:
        span = self._span(member, detailed, state)._replace(axial_kn=state["gravity_kn"])
        column = column_member(member, detailed, model, state, *hinges.column_hinges(span, swing_kn))
        return replace(column, shear=CyclicShear(*span[:4]))

    def nonlinear_beam(self, member: Member, detailed: Detailed, model: CodeModel, state: Any) -> BeamMember:
        assert isinstance(detailed.section, Beam)
        span = self._span(member, detailed, state)._replace(flange=self.flange(member, detailed.section))
        beam = beam_member(member, detailed, model, state, *hinges.beam_hinges(span), span.flange)
        return replace(beam, shear=CyclicShear(*span[:4]))

    def min_hoops_kg(self, model: CodeModel, member: Any, sections: np.ndarray) -> np.ndarray:
        is_beam = member["number"] >= len(model.columns)
        length_mm = max(1e3 * member["length_m"] - is_beam * model.column_sections["h_mm"].max(), 0)
        return least_hoops_kg(sections, length_mm, 2 * sections["h_mm"], sections["middle_spacing_mm"])

    def _irregularity(self, model: CodeModel) -> str | None:
        """Say why the design that this model has checked is not regular in elevation, or return None."""
        uneven = "it has a soft or a weak story" if model.basis["uneven"] else None
        return seismic_basis.irregularity(self.frame) or uneven

    def figures(self, model: CodeModel) -> dict[str, Any]:
        basis, stories = model.basis, model.stories
        return {
            "analysis": "modal" if basis["modal"] else "lateral-force",
            "regular_in_elevation": not self._irregularity(model),
            "behavior_factor": float(basis["behavior_factor"]),
            "torsion": self._torsion,
            "design_period_s": float(basis["period_s"]),
            "Sd_g": self.design_g(float(basis["behavior_factor"]), float(basis["period_s"])),
            "Cs": float(stories["lateral_kn"].sum() / stories["weight_kn"].sum()),
            "floor_forces_kN": stories["lateral_kn"].tolist(),
            "curvature_ductility": float(basis["ductility"]),
            "design_drifts": stories["design_drift"].tolist(),
            "drift_limit": float(basis["damage_limit"] / basis["damage_reduction"]),
            "stability": stories["stability"].tolist(),
        }

    def seismic_summary(self, model: CodeModel) -> str:
        own = self.figures(model)
        return (
            f"q {own['behavior_factor']:g}   Sd {own['Sd_g']:.4f} g at {own['design_period_s']:.2f} s "
            f"({own['analysis']})   Design drift {max(own['design_drifts']):.2%} of {own['drift_limit']:.2%}   "
            f"Theta {max(own['stability']):.3f}\n{torsion_sentence(self.frame, self._torsion)}"
        )

    def assumptions(self, model: CodeModel) -> list[str]:
        frame, basis, materials = self.frame, model.basis, self.materials
        why = self._irregularity(model)
        shown = (
            own.name for own in self.combinations if own.live_case == LIVE and own.lateral_case != self._reversed_case
        )
        method = "all modes count, by CQC" if basis["modal"] else "the lateral force method applies"
        patterns = f", and under {len(self._patterns)} patterns of imposed load" * bool(self._patterns)
        return [
            f"The frame is {f'not regular in elevation, since {why}' if why else 'regular in elevation'}. "
            f"q is {basis['behavior_factor']:g}, and {method}. The building is taken to be regular in plan.",
            torsion_sentence(frame, self._torsion),
            beam_offset_sentence(frame),
            f"alpha_cc is {materials.alpha_cc:g}, gamma_c {materials.gamma_c:g} and gamma_s {materials.gamma_s:g}. "
            f"Bars must be of class {materials.steel_class}. The curvature ductility is {basis['ductility']:.3g}.",
            f"The code checks use an elastic analysis with 0.5 Ecm Ig, under {'; '.join(shown)}{patterns}. The tilt is "
            f"1/{1 / basis['tilt']:.0f}{', and acts with the wind too' * bool(frame.wind_kn)}.",
            "EC2 is EN 1992-1-1:2004, and EC8 is EN 1998-1:2004.",
        ]

    def base_shear_steps(self, model: CodeModel) -> list[Step]:
        basis, shear = model.basis, Quantity("Fb", float(model.stories["lateral_kn"].sum()), "kN")
        weight = Quantity("W", float(model.stories["weight_kn"].sum()), "kN")
        period = Quantity("T1", float(basis["period_s"]), "s")
        behavior, torsion = Quantity("q", float(basis["behavior_factor"])), Quantity("delta", self._torsion)
        design = Quantity("Sd", self.design_g(behavior.value, period.value), "g")
        correction = Quantity("lambda", mass_correction(period.value, self.spectrum.shape.TC, len(model.stories)))
        static = Step(shear, "delta lambda Sd W", (torsion, correction, design, weight))
        return [
            Step(weight, "the sum of the floors' weights"),
            Step(period, "of the elastic frame"),
            Step(design, f"from {self.spectrum}", (period, behavior)),
            Step(shear, "from all modes by CQC, times delta", (torsion,)) if basis["modal"] else static,
        ]

    def working(self, model: CodeModel, found: CheckResult, member: Member, built: Detailed) -> list[Step]:
        return list(getattr(Working(model, found, member, built), found.rule_name, list)())

    @property
    def pushover_basis(self) -> str:
        return (
            "Its mean strengths are fck + 8 MPa and 1.15 fyk, with a confidence factor of 1. Forces are modal and "
            "uniform, the worse result counts, and the targets follow EN 1998-1 Annex B. A chord rotation is theta_y "
            "M / My plus the plastic rotation."
        )

    @property
    def not_covered(self) -> str:
        return (
            "What lies outside a plane frame: irregularity in plan, loads in two directions, biaxial bending, slabs, "
            "infills and foundations. Laps and anchorage lengths. Snow, unless it is in the imposed load. The cover "
            "that fire and exposure need."
        )
