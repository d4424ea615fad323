"""The explanations of a design by ACI 318. They are the same in both editions."""

import math
from typing import Any

import numpy as np

from frames.analysis import modes
from frames.analysis.model import LIVE, CodeModel
from frames.codes.aci318.calculation import CALCULATIONS
from frames.codes.aci318.loads import Asce7Loads
from frames.codes.asce7 import basis
from frames.codes.explanations import Explanations, beam_offset_sentence, torsion_sentence
from frames.codes.steps import CalculationStep, NamedValue, force, taken
from frames.model.frame import Frame
from sections.codes.asce41_17.hinges import OBJECTIVES

_ELASTIC = "T1 is the period of the elastic frame"


def asce41_basis(frame: Frame, title: str) -> str:
    """Return sentences on a pushover by the edition of ASCE 41 that has this title."""
    fc_factor, fy_factor = frame.materials.expected_factors
    text = (
        f"Its expected strengths are {fc_factor:g} fc and {fy_factor:g} fy, its forces have the shape of the first "
        f"mode, and its targets follow {title} 7.4.3.3."
    )
    category = frame.hazard.risk_category
    if stricter := {1.0: "one level", 1.5: "half a level"}.get(OBJECTIVES[category][-1]):
        text += f" For risk category {category}, the rotation limits at the LS and CP hazards are {stricter} stricter."
    return text


def empirical_period_step(period: NamedValue, frame: Frame) -> CalculationStep:
    """Return the line of a period that follows from the height. Its factor is for the frame's unit of length."""
    unit = NamedValue("H0", frame.shown.length.si, "m")
    factor = NamedValue("Ct", period.value / (frame.height_m / unit.value) ** 0.9, "s")
    return CalculationStep(period, "Ct (H / H0)^0.9", (factor, NamedValue("H", frame.height_m, "m"), unit))


def asce7_base_shear_steps(
    frame: Frame,
    model: CodeModel,
    period_steps: list[CalculationStep],
    sa_g: float,
    min_coefficient: float,
    torsion_factor: float,
) -> list[CalculationStep]:
    """Return the calculation of the base shear, by ASCE 7 12.8.1.

    The last of `period_steps` gives the design period, and `sa_g` is the spectrum's value for it.
    """
    hazard, period = frame.hazard, period_steps[-1].result
    weight = force("W", model.stories["weight_kn"].sum())
    shear = force("V", model.stories["lateral_kn"].sum())
    torsion = NamedValue("torsion", torsion_factor)
    weight_step = taken(weight, "the sum of the floors' weights")
    if frame.lateral_kn:
        return [weight_step, taken(shear, "the sum of the given lateral loads, times torsion", torsion)]

    sa, sa_source = NamedValue("Sa", sa_g, "g"), f"from the LS spectrum, {hazard.spectrum}"
    at_period_g = hazard.sa_g("LS", float(np.clip(period.value, *hazard.period_range_s)))
    if not math.isclose(sa_g, at_period_g, rel_tol=1e-4):
        sa_source += "; at its peak"
    coefficient = NamedValue("Cs", max(sa_g * hazard.importance / hazard.response_factor, min_coefficient))
    factors = (
        NamedValue("Ie", hazard.importance),
        NamedValue("R", hazard.response_factor),
        NamedValue("Cmin", min_coefficient),
    )
    is_static = math.isclose(shear.value, torsion_factor * coefficient.value * weight.value, rel_tol=1e-6)
    terms = coefficient, weight, torsion
    modal = "from all modes by CQC, which exceeds Cs W, times torsion"
    return [
        weight_step,
        *period_steps,
        taken(sa, sa_source, period),
        CalculationStep(coefficient, "max(Sa Ie / R, Cmin)", (sa, *factors)),
        CalculationStep(shear, "Cs W torsion", terms) if is_static else taken(shear, modal, *terms),
    ]


class Aci318Explanations(Explanations):
    calculations = CALCULATIONS
    not_covered = (
        "What lies outside a plane frame: irregularity in plan, loads in two directions, bending out of the plane, "
        "slabs, infills and foundations. Bar cut-offs. Snow, unless it is in the live load. "
        "Drift under wind."
    )

    def __init__(self, loads: Asce7Loads, pushover_title: str) -> None:
        self._frame, self._loads, self._pushover_title = loads.frame, loads, pushover_title

    @property
    def pushover_basis(self) -> str:
        return asce41_basis(self._frame, self._pushover_title)

    def seismic_figures(self, model: CodeModel) -> dict[str, Any]:
        results, stories, seismic = model.basis, model.stories, self._loads.seismic
        return {
            "analysis": "modal" if results["modal"] else "lateral-force",
            "design_period_s": float(results["design_period_s"]),
            "Cs": float(stories["lateral_kn"].sum() / stories["weight_kn"].sum() / seismic.torsion),
            "torsion": seismic.torsion,
            "elastic_period_s": float(results["period_s"]),
            "design_category": self._frame.hazard.design_category,
            "redundancy": seismic.redundancy,
            "modal_scale": float(results["modal_scale"]) if results["modal"] else None,
            "design_drifts": stories["design_drift"].tolist(),
            "drift_limit": seismic.drift_limit,
            "stability": stories["stability"].tolist(),
            "soft_story": bool(results["has_soft_story"]),
        }

    def seismic_summary(self, model: CodeModel) -> str:
        figures = self.seismic_figures(model)
        return (
            f"Cs {figures['Cs']:.4f} at {figures['design_period_s']:.2f} s ({figures['analysis']})   "
            f"Redundancy {figures['redundancy']:g}   "
            f"Design drift {max(figures['design_drifts']):.2%} of {figures['drift_limit']:.2%}\n"
            f"{torsion_sentence(self._frame, figures['torsion'])}"
        )

    def _period_steps(self, model: CodeModel) -> list[CalculationStep]:
        frame = self._frame
        elastic = NamedValue("T1", float(model.basis["period_s"]), "s")
        period = NamedValue("T", float(model.basis["design_period_s"]), "s")
        if basis.is_2800(frame):
            empirical = NamedValue("Ta", frame.code_period_s, "s")
            return [
                empirical_period_step(empirical, frame),
                CalculationStep(period, "min(max(T1, Ta), 1.25 Ta)", (elastic, empirical), _ELASTIC),
            ]
        empirical = NamedValue("Ta", basis.approximate_period_s(frame.height_m), "s")
        factor = NamedValue("Cu", self._loads.force_rules.max_period_s / empirical.value)
        return [
            empirical_period_step(empirical, frame),
            CalculationStep(period, "min(T1, Cu Ta)", (elastic, factor, empirical), _ELASTIC),
        ]

    def base_shear_steps(self, model: CodeModel) -> list[CalculationStep]:
        loads, period_steps = self._loads, self._period_steps(model)
        sa_g = modes.sa_g(loads.spectrum, max(period_steps[-1].result.value, loads.force_rules.peak_s))
        min_coefficient, torsion = loads.force_rules.min_coefficient, loads.seismic.torsion
        return asce7_base_shear_steps(self._frame, model, period_steps, sa_g, min_coefficient, torsion)

    def _site(self) -> str:
        hazard = self._frame.hazard
        if not hazard.design_category:
            return f"Risk category {hazard.risk_category}"
        site = f"Seismic design category {hazard.design_category}, risk category {hazard.risk_category}"
        return site if hazard.s1_g else f"{site}, with S1 taken as {hazard.mapped_s1_g:.3g} from SD1"

    def _base_shear_source(self, model: CodeModel) -> str:
        hazard, results = self._frame.hazard, model.basis
        if self._frame.lateral_kn:
            return "from the given lateral loads"
        static = (
            f"Cs = {results['base_shear_coefficient']:.4f} at T = {results['design_period_s']:.2f} s, with R = "
            f"{hazard.response_factor:g} and importance {hazard.importance:g}"
        )
        if results["modal"]:
            return f"from all modes by CQC, times {results['modal_scale']:.2f} so as not to fall below {static}"
        return static

    def assumptions(self, model: CodeModel) -> list[str]:
        frame, loads, seismic = self._frame, self._loads, self._loads.seismic
        patterns = f", and under {len(loads.patterns)} patterns of live load" if loads.patterns else ""
        main_combinations = (
            combination.name
            for combination in loads.combinations
            if combination.live_case == LIVE and combination.lateral_case != loads.reversed_case
        )
        return [
            f"{self._site()}. The elastic frame has a period of {model.basis['period_s']:.2f} s.",
            f"The design base shear is {frame.shown.force.text(model.stories['lateral_kn'].sum())}, "
            f"{self._base_shear_source(model)}. The combinations multiply it by "
            f"a redundancy factor of {seismic.redundancy:g}.",
            torsion_sentence(frame, seismic.torsion),
            beam_offset_sentence(frame),
            f"The design drift is {loads.force_rules.drift_factor:.3g} times the elastic one. It reaches "
            f"{model.stories['design_drift'].max():.2%}, and its limit is {seismic.drift_limit:.2%}.",
            "The code checks use an elastic analysis with 0.35 Ig for beams and 0.70 Ig for columns, and both moment "
            f"magnifiers, under {'; '.join(main_combinations)}{patterns}.",
        ]
