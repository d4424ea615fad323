"""The explanations of a design by the Eurocodes."""

from typing import Any, cast

from frames.analysis.model import LIVE, CodeModel
from frames.codes.eurocode import seismic_basis
from frames.codes.eurocode.calculation import CALCULATIONS
from frames.codes.eurocode.lateral import mass_correction
from frames.codes.eurocode.loads import EurocodeLoads
from frames.codes.explanations import Explanations, beam_offset_sentence, torsion_sentence
from frames.codes.steps import CalculationStep, NamedValue, force, taken
from sections.codes.eurocode.materials import EurocodeMaterials


class EurocodeExplanations(Explanations):
    calculations = CALCULATIONS
    not_covered = (
        "What lies outside a plane frame: irregularity in plan, loads in two directions, biaxial bending, slabs, "
        "infills and foundations. Bar cut-offs. Snow, unless it is in the imposed load. The cover "
        "that fire and exposure need."
    )

    def __init__(self, loads: EurocodeLoads) -> None:
        self._frame, self._loads = loads.frame, loads

    @property
    def pushover_basis(self) -> str:
        return (
            "Its mean strengths are fck + 8 MPa and 1.15 fyk, with a confidence factor of 1. Forces are modal and "
            "uniform, the worse result counts, and the targets follow EN 1998-1 Annex B. A chord rotation is theta_y "
            "M / My plus the plastic rotation."
        )

    def _irregularity(self, model: CodeModel) -> str | None:
        """Say why the design is not regular in elevation, or return None if it is."""
        of_design = "it has a soft or a weak story" if model.basis["uneven"] else None
        return seismic_basis.irregularity(self._frame) or of_design

    def seismic_figures(self, model: CodeModel) -> dict[str, Any]:
        basis, stories = model.basis, model.stories
        return {
            "analysis": "modal" if basis["modal"] else "lateral-force",
            "regular_in_elevation": not self._irregularity(model),
            "behavior_factor": float(basis["behavior_factor"]),
            "torsion": self._loads.torsion,
            "design_period_s": float(basis["period_s"]),
            "Sd_g": self._loads.design_g(float(basis["behavior_factor"]), float(basis["period_s"])),
            "Cs": float(stories["lateral_kn"].sum() / stories["weight_kn"].sum()),
            "floor_forces_kN": stories["lateral_kn"].tolist(),
            "curvature_ductility": float(basis["ductility"]),
            "design_drifts": stories["design_drift"].tolist(),
            "drift_limit": float(basis["damage_limit"] / basis["damage_reduction"]),
            "stability": stories["stability"].tolist(),
        }

    def seismic_summary(self, model: CodeModel) -> str:
        figures = self.seismic_figures(model)
        return (
            f"q {figures['behavior_factor']:g}   "
            f"Sd {figures['Sd_g']:.4f} g at {figures['design_period_s']:.2f} s ({figures['analysis']})   "
            f"Design drift {max(figures['design_drifts']):.2%} of {figures['drift_limit']:.2%}   "
            f"Theta {max(figures['stability']):.3f}\n"
            f"{torsion_sentence(self._frame, figures['torsion'])}"
        )

    def base_shear_steps(self, model: CodeModel) -> list[CalculationStep]:
        basis, loads = model.basis, self._loads
        shear, weight = force("Fb", model.stories["lateral_kn"].sum()), force("W", model.stories["weight_kn"].sum())
        period = NamedValue("T1", float(basis["period_s"]), "s")
        behavior, torsion = NamedValue("q", float(basis["behavior_factor"])), NamedValue("delta", loads.torsion)
        design = NamedValue("Sd", loads.design_g(behavior.value, period.value), "g")
        if basis["modal"]:
            shear_step = taken(shear, "from all modes by CQC, times delta", torsion)
        else:
            correction = NamedValue(
                "lambda", mass_correction(period.value, loads.spectrum.shape.TC, len(model.stories))
            )
            shear_step = CalculationStep(shear, "delta lambda Sd W", (torsion, correction, design, weight))
        return [
            taken(weight, "the sum of the floors' weights"),
            taken(period, "of the elastic frame"),
            taken(design, f"from {loads.spectrum}", period, behavior),
            shear_step,
        ]

    def _materials_sentence(self, model: CodeModel) -> str:
        materials, ductility = cast(EurocodeMaterials, self._frame.materials), model.basis["ductility"]
        return (
            f"alpha_cc is {materials.alpha_cc:g}, gamma_c {materials.gamma_c:g} and gamma_s {materials.gamma_s:g}. "
            f"Bars must be of class {materials.steel_class}. The curvature ductility is {ductility:.3g}."
        )

    def assumptions(self, model: CodeModel) -> list[str]:
        frame, loads, basis = self._frame, self._loads, model.basis
        irregularity = self._irregularity(model)
        regularity = f"not regular in elevation, since {irregularity}" if irregularity else "regular in elevation"
        method = "all modes count, by CQC" if basis["modal"] else "the lateral force method applies"
        main_combinations = (
            combination.name
            for combination in loads.combinations
            if combination.live_case == LIVE and combination.lateral_case != loads.reversed_case
        )
        patterns = f", and under {len(loads.patterns)} patterns of imposed load" if loads.patterns else ""
        with_wind = ", and acts with the wind too" if frame.wind_kn else ""
        return [
            f"The frame is {regularity}. q is {basis['behavior_factor']:g}, and {method}. "
            "The building is taken to be regular in plan.",
            torsion_sentence(frame, loads.torsion),
            beam_offset_sentence(frame),
            self._materials_sentence(model),
            f"The code checks use an elastic analysis with 0.5 Ecm Ig, under {'; '.join(main_combinations)}{patterns}. "
            f"The tilt is 1/{1 / basis['tilt']:.0f}{with_wind}.",
            "EC2 is EN 1992-1-1:2004, and EC8 is EN 1998-1:2004.",
        ]
