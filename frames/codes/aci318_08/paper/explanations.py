"""The explanations of a design by the paper's rules."""

from typing import Any

from frames.analysis.model import CodeModel
from frames.codes.aci318.calculation import CALCULATIONS
from frames.codes.aci318.explanations import asce7_base_shear_steps, asce41_basis, empirical_period_step
from frames.codes.aci318_08.edition import BASIC_NOTICE
from frames.codes.aci318_08.paper.loads import PaperLoads
from frames.codes.explanations import Explanations
from frames.codes.steps import CalculationStep, NamedValue

_SUSPECT_FORCE_RATIO = 2.0


class PaperExplanations(Explanations):
    calculations = CALCULATIONS
    not_covered = (
        "Shear, hoops, joints, vertical shaking, pattern live load, the non-sway moment magnifier, magnified "
        "moments and axial force in beams, the design drift, redundancy, irregularities, deflection, the design "
        "of slabs, infills, bending out of the plane, splices and foundations."
    )

    def __init__(self, loads: PaperLoads, pushover_title: str) -> None:
        self._frame, self._loads, self._pushover_title = loads.frame, loads, pushover_title

    @property
    def pushover_basis(self) -> str:
        return asce41_basis(self._frame, self._pushover_title)

    def seismic_figures(self, model: CodeModel) -> dict[str, Any]:
        coefficient = model.stories["lateral_kn"].sum() / model.stories["weight_kn"].sum() / self._loads.torsion
        return {
            "analysis": "lateral-force",
            "design_period_s": self._frame.code_period_s,
            "Cs": float(coefficient),
            "torsion": self._loads.torsion,
        }

    def base_shear_steps(self, model: CodeModel) -> list[CalculationStep]:
        frame, hazard = self._frame, self._frame.hazard
        period = NamedValue("T", frame.code_period_s, "s")
        period_step = empirical_period_step(period, frame)
        sa_g, min_coefficient = hazard.sa_g("LS", period.value), hazard.spectrum.least_base_shear * hazard.importance
        return asce7_base_shear_steps(frame, model, [period_step], sa_g, min_coefficient, self._loads.torsion)

    def assumptions(self, model: CodeModel) -> list[str]:
        frame, hazard = self._frame, self._frame.hazard
        source = (
            f"from the LS spectrum at T = 0.05 H^0.9 = {frame.code_period_s:.2f} s, "
            f"with R = {hazard.response_factor:g} and importance {hazard.importance:g}"
        )
        return [
            f"The design base shear is {frame.shown.force.text(model.stories['lateral_kn'].sum())}, "
            f"{'from the given lateral loads' if frame.lateral_kn else source}. The factor for accidental torsion is "
            f"{self._loads.torsion:g}.",
            "The code checks use a first-order elastic analysis, with 0.35 Ig for beams and 0.70 Ig for columns, under "
            f"{'; '.join(combination.name for combination in self._loads.combinations)}.",
        ]

    def warnings(self, model: CodeModel) -> list[str]:
        frame, force, coefficient, warnings = self._frame, self._frame.shown.force, self._loads.coefficient, []
        from_hazard_kn = coefficient * model.stories["weight_kn"].sum()
        if frame.lateral_kn and sum(frame.lateral_kn) > _SUSPECT_FORCE_RATIO * from_hazard_kn:
            warnings.append(
                f"loads.lateral_{force.key} sums to {force.text(sum(frame.lateral_kn))}, over twice the "
                f"{force.text(from_hazard_kn)} that the hazard gives for this frame's weight. If the frame braces more "
                f"mass than it carries, give loads.leaning_dead_{force.key} or loads.seismic_weight_{force.key}: "
                "without them the pushover's drifts are too small."
            )
        asce7_coefficient = frame.hazard.base_shear_coefficient(frame.code_period_s)
        if not frame.lateral_kn and asce7_coefficient > coefficient:
            warnings.append(
                f"Basic detailing gives a base shear of {coefficient:.4f} W, where ASCE 7 asks for "
                f"{asce7_coefficient:.4f} W."
            )
        return [*warnings, BASIC_NOTICE]
