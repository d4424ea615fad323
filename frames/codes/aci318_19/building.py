"""Buildings by ACI 318-19: what differs from plane frames in their checks and their explanations."""

from collections.abc import Mapping, Sequence
from typing import Any, cast

from frames.analysis import modes
from frames.analysis.building.workspace import building_fields
from frames.analysis.model import CodeModel, stories_by_plane
from frames.codes import building_explanations as shared
from frames.codes.aci318_19 import run_building, tables
from frames.codes.aci318_19.checks import Aci318_19Checks
from frames.codes.aci318_19.explanations import Aci318_19Explanations
from frames.codes.aci318_19.hinges import Asce41_17Hinges
from frames.codes.aci318_19.loads import Asce7_22Loads
from frames.codes.asce7 import basis, building
from frames.codes.base import DesignCode
from frames.codes.edition import Edition
from frames.codes.rulebook import BIAXIAL_CHECKS, Check
from frames.codes.steps import CalculationStep, NamedValue, force, taken
from frames.model.building import Building
from frames.model.floor_plan import PLANES
from frames.model.frame import Frame
from sections.members import Column

_FULL_REDUNDANCY = 1.3
_REDUNDANCY_CHECKS = {
    "redundancy": Check(
        "Torsional irregularity ratio / 1.4", advice="remove hazard.redundancy, or stiffen the perimeter"
    )
}


class _Checks(Aci318_19Checks):
    record_fields = building_fields(tables.FIELDS, run_building.BASIS)
    kernel = staticmethod(run_building.run_checks)

    @property
    def _claims_redundancy(self) -> bool:
        """Whether the file gives a lower redundancy factor, which an extreme torsional irregularity rules out."""
        frame = self.frame
        return not basis.is_2800(frame) and frame.hazard.high_seismic and basis.redundancy(frame) < _FULL_REDUNDANCY

    @property
    def code_checks(self) -> Mapping[str, Check]:
        return {**super().code_checks, **BIAXIAL_CHECKS, **(_REDUNDANCY_CHECKS if self._claims_redundancy else {})}

    def prepare(self, model: CodeModel, columns: Sequence[Column]) -> CodeModel:
        by_category = building.IF_EXTREME if self.frame.hazard.design_category in ("A", "B") else building.IF_IRREGULAR
        model.basis["torsion_rule"] = building.ALWAYS if basis.is_2800(self.frame) else by_category
        model.basis["claims_redundancy"] = self._claims_redundancy
        return super().prepare(model, columns)


class _Explanations(Aci318_19Explanations):
    not_covered = (
        "Slabs, diaphragms, infills and foundations. Torsion in members. Bar cut-offs. Snow, unless it is in "
        "the live load. Drift and torsion under wind."
    )

    def seismic_figures(self, model: CodeModel) -> dict[str, Any]:
        return shared.building_figures(model, self._loads.seismic.drift_limit) | {
            "design_category": self._frame.hazard.design_category,
            "redundancy": self._loads.seismic.redundancy,
            "accidental_torsion": bool(model.basis["has_torsion"]),
            "soft_story": bool(model.workspace.directions["has_soft_story"].any()),
        }

    def _torsion_sentence(self, model: CodeModel) -> str:
        results, amplification = model.basis, model.stories["torsion_factor"].max()
        sentence = f"The torsional irregularity ratio is {results['torsion_ratio']:.2f}"
        if results["is_one_sided"]:
            sentence += ", and a story has over 75% of its strength on one side"
        if not results["has_torsion"]:
            return f"{sentence}, so the design forces need no accidental torsion."
        return f"{sentence}. The design forces include accidental torsion, with Ax up to {amplification:.2f}."

    def seismic_summary(self, model: CodeModel) -> str:
        return shared.building_summary(self.seismic_figures(model), self._torsion_sentence(model))

    def base_shear_steps(self, model: CodeModel) -> list[CalculationStep]:
        loads, hazard, stories = self._loads, self._frame.hazard, stories_by_plane(model)
        weight = force("W", stories[0]["weight_kn"].sum())
        limits = (
            NamedValue("Tmin", loads.force_rules.min_period_s, "s"),
            NamedValue("Tmax", loads.force_rules.max_period_s, "s"),
        )
        factors = NamedValue("Ie", hazard.importance), NamedValue("R", hazard.response_factor)
        least, steps = NamedValue("Cmin", loads.force_rules.min_coefficient), []
        for plane, direction, along in zip(PLANES, model.workspace.directions, stories, strict=True):
            period = NamedValue(f"T{plane}", direction["design_period_s"], "s")
            elastic = NamedValue(f"T1{plane}", direction["period_s"], "s")
            sa = NamedValue(f"Sa{plane}", modes.sa_g(loads.spectrum, max(period.value, loads.force_rules.peak_s)), "g")
            coefficient, shear_kn = NamedValue(f"Cs{plane}", direction["coefficient"]), along["lateral_kn"].sum()
            modal = force(f"Vt{plane}", shear_kn / direction["modal_scale"])
            steps += [
                CalculationStep(period, f"min(max({elastic.symbol}, Tmin), Tmax)", (elastic, *limits)),
                taken(sa, f"from the LS spectrum, {hazard.spectrum}, and not below its peak's period", period),
                CalculationStep(coefficient, f"max({sa.symbol} Ie / R, Cmin)", (sa, *factors, least)),
                CalculationStep(
                    force(f"V{plane}", shear_kn),
                    f"max({modal.symbol}, {coefficient.symbol} W)",
                    (modal, coefficient, weight),
                    f"{modal.symbol} is from all modes by CQC",
                ),
            ]
        return [taken(weight, "the sum of the floors' weights"), *steps]

    def assumptions(self, model: CodeModel) -> list[str]:
        loads, where = self._loads, "edges" if model.stories["edge_drift_m"].any() else "centers of mass"
        return [
            f"{self._site()}. The combinations have a redundancy factor of {loads.seismic.redundancy:g}.",
            self._torsion_sentence(model),
            f"The design drift is {loads.force_rules.drift_factor:.3g} times the elastic one, at the floors' {where}. "
            f"It reaches {model.stories['design_drift'].max():.2%}, and its limit is {loads.seismic.drift_limit:.2%}.",
            *shared.building_assumptions(
                cast(Building, self._frame), loads, "0.35 Ig for beams and 0.70 Ig for columns"
            ),
        ]

    def warnings(self, model: CodeModel) -> list[str]:
        return shared.flexible_floor_warnings(cast(Building, self._frame))


def build(frame: Frame, edition: Edition) -> DesignCode:
    """Return the code's four parts for this building."""
    loads = Asce7_22Loads(frame)
    checks = _Checks(loads, edition)
    return DesignCode(
        frame, edition, loads, checks, Asce41_17Hinges(checks), _Explanations(loads, edition.pushover_title)
    )
