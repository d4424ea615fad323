"""The source paper's rules: a part of ACI 318-08, with forces straight from the spectrum."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from frames.analysis.model import QUAKE, WIND, CodeModel, Combination, lateral_combinations
from frames.codes.aci318 import tables
from frames.codes.aci318.code import Aci318
from frames.codes.aci318.rules import BASIC_CHECKS
from frames.codes.aci318_08.basic_run import run_checks
from frames.codes.aci318_08.edition import BASIC_NOTICE
from frames.codes.rulebook import Check, Quantity, Step

_SUSPECT_FORCE_RATIO = 2.0


class PaperRules(Aci318):
    layout = tables.BASIC_LAYOUT
    run_checks = run_checks
    forces_follow_sizes = True

    @property
    def checks(self) -> Mapping[str, Check]:
        return BASIC_CHECKS

    @cached_property
    def combinations(self) -> tuple[Combination, ...]:
        """Those of 9.2.1, without 1.4 D and vertical shaking."""
        wind = lateral_combinations("W", 1.6, 0.0, WIND, seismic=False) if self.frame.wind_kn else []
        return (*lateral_combinations("E", 1.0, 0.0, QUAKE, seismic=True), Combination("1.2D + 1.6L", 1.2, 1.6), *wind)

    @property
    def _coefficient(self) -> float:
        """The base shear over the weight."""
        return self.frame.hazard.spectral_base_shear(self.frame.code_period_s)

    @property
    def _torsion(self) -> float:
        return self.frame.hazard.torsion or 1.0

    def prepare(self, model: CodeModel) -> None:
        frame = self.frame
        model.basis["base_shear_coefficient"] = 0.0 if frame.lateral_kn else self._torsion * self._coefficient
        model.stories["given_lateral_kn"] *= self._torsion
        model.stories["height_factor"] = np.cumsum(frame.stories_m) ** np.clip(0.5 * frame.code_period_s + 0.75, 1, 2)

    def min_hoops_kg(self, model: CodeModel, member: Any, sections: np.ndarray) -> np.ndarray:
        return np.zeros(len(sections))

    def figures(self, model: CodeModel) -> dict[str, Any]:
        coefficient = model.stories["lateral_kn"].sum() / model.stories["weight_kn"].sum() / self._torsion
        return {
            "analysis": "lateral-force",
            "design_period_s": self.frame.code_period_s,
            "Cs": float(coefficient),
            "torsion": self._torsion,
        }

    def warnings(self, model: CodeModel) -> list[str]:
        frame, force, warnings = self.frame, self.frame.shown.force, []
        from_hazard_kn = self._coefficient * model.stories["weight_kn"].sum()
        if frame.lateral_kn and sum(frame.lateral_kn) > _SUSPECT_FORCE_RATIO * from_hazard_kn:
            warnings.append(
                f"loads.lateral_{force.key} sums to {force.text(sum(frame.lateral_kn))}, over twice the "
                f"{force.text(from_hazard_kn)} that the hazard gives for this frame's weight. If the frame braces more "
                f"mass than it carries, give loads.leaning_dead_{force.key} or loads.seismic_weight_{force.key}: "
                "without them the pushover's drifts are too small."
            )
        by_code = frame.hazard.base_shear_coefficient(frame.code_period_s)
        if not frame.lateral_kn and by_code > self._coefficient:
            warnings.append(
                f"The paper's rules give a base shear of {self._coefficient:.4f} W, where ASCE 7 asks for "
                f"{by_code:.4f} W."
            )
        return [*warnings, BASIC_NOTICE]

    def assumptions(self, model: CodeModel) -> list[str]:
        frame, hazard = self.frame, self.frame.hazard
        source = (
            f"from the LS spectrum at T = 0.05 H^0.9 = {frame.code_period_s:.2f} s, "
            f"with R = {hazard.response_factor:g} and importance {hazard.importance:g}"
        )
        return [
            f"The design base shear is {frame.shown.force.text(model.stories['lateral_kn'].sum())}, "
            f"{'from the given lateral loads' if frame.lateral_kn else source}. The factor for accidental torsion is "
            f"{self._torsion:g}.",
            "The code checks use a first-order elastic analysis, with 0.35 Ig for beams and 0.70 Ig for columns, under "
            f"{'; '.join(combination.name for combination in self.combinations)}.",
        ]

    def base_shear_steps(self, model: CodeModel) -> list[Step]:
        frame, hazard = self.frame, self.frame.hazard
        period = Quantity("T", frame.code_period_s, "s")
        period_step = Step(period, "0.05 H^0.9, with H in m", (Quantity("H", frame.height_m, "m"),))
        least = hazard.spectrum.least_base_shear * hazard.importance
        return self._base_shear_steps(model, [period_step], hazard.sa_g("LS", period.value), least, self._torsion)

    @property
    def not_covered(self) -> str:
        return (
            "Shear, hoops, joints, vertical shaking, pattern live load, the non-sway moment magnifier, magnified "
            "moments and axial force in beams, the design drift, redundancy, irregularities, deflection, the design "
            "of slabs, infills, bending out of the plane, splices and foundations."
        )
