"""What the checks of special and intermediate frames have in common, in both editions of ACI 318."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import ClassVar

from frames.analysis.model import CodeModel, checks_given_loads
from frames.check_result import Rule
from frames.codes.aci318.bounds import Aci318Bounds
from frames.codes.aci318.loads import Asce7Loads
from frames.codes.asce7 import basis
from frames.codes.bounds import SearchBounds
from frames.codes.checks import Checks
from frames.codes.edition import Edition
from frames.codes.registry import CODES
from frames.codes.rulebook import Check
from frames.nonlinear.backbones import HARDENING
from sections.catalog import SectionRules
from sections.codes.aci318_08.seismic import COLUMN_LAP_CLEARANCE
from sections.codes.aci318_19.general import min_beam_depth_mm
from sections.limits import either_unit
from sections.members import Column


class Aci318Checks(Checks[SectionRules]):
    """An edition supplies all of its rules and checks. This class selects those that apply to the frame."""

    bounds_type: ClassVar[type[SearchBounds]] = Aci318Bounds

    def __init__(self, loads: Asce7Loads, edition: Edition) -> None:
        super().__init__(loads, edition)
        self._story_limits = basis.story_limits(self.frame, loads.asce7)

    @property
    @abstractmethod
    def edition_rules(self) -> Mapping[str, Rule]:
        """The edition's rules for the frame's detailing, with the clauses of ASCE 7 for its stories."""

    @property
    @abstractmethod
    def edition_checks(self) -> Mapping[str, Check]:
        """All of the edition's checks for the frame's detailing."""

    @property
    def code_rules(self) -> Mapping[str, Rule]:
        if not basis.is_2800(self.frame):
            return self.edition_rules
        return {
            name: rule._replace(clause="Standard 2800") if rule.on_story and name != "stability" else rule
            for name, rule in self.edition_rules.items()
        }

    @property
    def code_checks(self) -> Mapping[str, Check]:
        applies = {
            "soft_story": self._story_limits.min_stiffness_share > 0,
            "weak_story": self._story_limits.min_strength_share > 0,
            "strong_column": bool(self.strong_column),
            "given_loads": checks_given_loads(self.frame),
        }
        checks = {name: check for name, check in self.edition_checks.items() if applies.get(name, True)}
        return checks | {"materials": checks["materials"]._replace(advice=self._materials_advice())}

    def _materials_advice(self) -> str:
        """State the limits on the materials. If the steel is too strong, say which other codes allow more."""
        frame, stress = self.frame, self.frame.shown.stress
        rules = self.section_rules(frame.materials)
        least_fc, most_fy = stress.text(rules.min_fc_mpa, ".3g"), stress.text(rules.max_fy_mpa, ".3g")
        advice = f"{self.edition.title} asks for fc of {least_fc} or more, and fy of {most_fy} or less"
        fy_mpa = rules.materials.fy_mpa
        if fy_mpa <= either_unit(rules.max_fy_mpa, fy_mpa):
            return advice
        others = {name: code for name, code in CODES.items() if name != frame.code and code.levels == frame.levels}
        if not any(fy_mpa <= either_unit(code.max_fy_mpa, fy_mpa) for code in others.values()):
            advice += ". No code of rcopt allows this steel"
        for name, code in others.items():
            if code.max_fy_mpa > rules.max_fy_mpa:
                advice += f'. {code.title} (checks.code = "{name}") allows {stress.text(code.max_fy_mpa, ".3g")}'
        return advice

    def prepare(self, model: CodeModel, columns: Sequence[Column]) -> CodeModel:
        materials = self.frame.materials
        for name, value in self._story_limits._asdict().items():
            model.basis[name] = value
        model.basis["checks_roof_joints"] = True
        probable_fy_mpa = self.section_rules(materials).capacity_materials.fy_mpa
        model.basis["pushover_moment_factor"] = HARDENING * materials.expected.fy_mpa / probable_fy_mpa
        model.columns["lap_clearance_share"] = COLUMN_LAP_CLEARANCE if self.frame.special else 0.0
        model.columns["anchorage_factor"] = model.beams["anchorage_factor"] = 1.0
        model.beams["min_depth_mm"] = self._min_beam_depths_mm
        return model

    @cached_property
    def _min_beam_depths_mm(self) -> list[float]:
        topology, fy_mpa = self.frame.topology, self.frame.materials.fy_mpa
        return [
            min_beam_depth_mm(1e3 * beam.length_m, topology.continuous_ends(beam), fy_mpa) for beam in topology.beams
        ]
