"""Buildings by the Eurocodes: what differs from plane frames in their checks and their explanations."""

from collections.abc import Mapping, Sequence
from typing import Any, cast

from frames.analysis.building.workspace import building_fields
from frames.analysis.model import CodeModel, stories_by_plane
from frames.codes import building_explanations as shared
from frames.codes.base import DesignCode
from frames.codes.calculation import RuleCalculation
from frames.codes.edition import Edition
from frames.codes.eurocode import run_building, seismic_basis, tables
from frames.codes.eurocode.checks import EurocodeChecks
from frames.codes.eurocode.explanations import EurocodeExplanations
from frames.codes.eurocode.hinges import EurocodeHinges
from frames.codes.eurocode.loads import EurocodeLoads
from frames.codes.eurocode.rules import RULES
from frames.codes.rulebook import BIAXIAL_CHECKS, Check
from frames.codes.steps import CalculationStep, NamedValue, force, taken
from frames.model.building import Building
from frames.model.floor_plan import PLANES, FloorPlan
from frames.model.frame import Frame
from sections.members import Column

_MAX_SLENDERNESS, _MAX_NOTCH_SHARE = 4.0, 0.05  # EC8 4.2.3.2(5) and (3)
_PLAN_NAMES = "regular in plan", "not regular in plan", "torsionally flexible"
_SECONDARY_CHECKS = {
    "secondary_stiffness": Check(
        "Stiffness of the gravity lines over that of the seismic ones / 0.15", advice="add lines to frames.seismic"
    )
}


def _is_compact(plan: FloorPlan) -> bool:
    """Return whether a floor's outline is regular. A notch is taken whole, and not only up to the convex outline."""
    shorter_m, longer_m = sorted(map(plan.width_across_m, PLANES))
    notches_are_small = all(area_m2 <= _MAX_NOTCH_SHARE * plan.area_m2 for area_m2, _, _ in plan.notches_m())
    return longer_m <= _MAX_SLENDERNESS * shorter_m and notches_are_small


class _Checks(EurocodeChecks):
    record_fields = building_fields(tables.FIELDS, run_building.BASIS)
    kernel = staticmethod(run_building.run_checks)

    @property
    def code_checks(self) -> Mapping[str, Check]:
        has_gravity_lines = not all(member.is_seismic for member in self.frame.topology.members)
        return {**super().code_checks, **BIAXIAL_CHECKS, **(_SECONDARY_CHECKS if has_gravity_lines else {})}

    def prepare(self, model: CodeModel, columns: Sequence[Column]) -> CodeModel:
        model.basis["is_compact"] = all(map(_is_compact, set(cast(Building, self.frame).plans)))
        return super().prepare(model, columns)


class _Explanations(EurocodeExplanations):
    calculations = EurocodeExplanations.calculations.with_methods(RULES, biaxial=RuleCalculation.biaxial)
    not_covered = (
        "Slabs, diaphragms, infills and foundations. Torsion in members. Bar cut-offs. Snow, unless it "
        "is in the imposed load. Torsion under wind. The cover that fire and exposure need."
    )

    def seismic_figures(self, model: CodeModel) -> dict[str, Any]:
        basis = model.basis
        return shared.building_figures(model, float(basis["damage_limit"] / basis["damage_reduction"])) | {
            "regular_in_elevation": not self._irregularity(model),
            "regular_in_plan": bool(basis["plan"] == seismic_basis.REGULAR),
            "torsionally_flexible": bool(basis["plan"] == seismic_basis.FLEXIBLE),
            "eccentricity_ratio": float(basis["eccentricity_ratio"]),
            "radius_ratio": float(basis["radius_ratio"]),
            "behavior_factor": float(basis["behavior_factor"]),
            "curvature_ductility": float(basis["ductility"]),
        }

    def _plan_sentence(self, model: CodeModel) -> str:
        basis = model.basis
        outline = "" if basis["is_compact"] else ", and its outline is notched or slender"
        return (
            f"The building is {_PLAN_NAMES[basis['plan']]}: e0 / r reaches {basis['eccentricity_ratio']:.2f}, r / ls "
            f"falls to {basis['radius_ratio']:.2f}{outline}. q is {basis['behavior_factor']:g}."
        )

    def seismic_summary(self, model: CodeModel) -> str:
        return shared.building_summary(self.seismic_figures(model), self._plan_sentence(model))

    def base_shear_steps(self, model: CodeModel) -> list[CalculationStep]:
        loads, stories = self._loads, stories_by_plane(model)
        behavior = NamedValue("q", float(model.basis["behavior_factor"]))
        steps = [taken(force("W", stories[0]["weight_kn"].sum()), "the sum of the floors' weights")]
        for plane, direction, along in zip(PLANES, model.workspace.directions, stories, strict=True):
            period = NamedValue(f"T1{plane}", float(direction["period_s"]), "s")
            design = NamedValue(f"Sd{plane}", loads.design_g(behavior.value, period.value), "g")
            steps += [
                taken(period, f"of the mode with the most mass along {plane}"),
                taken(design, f"from {loads.spectrum}", period, behavior),
                taken(force(f"Fb{plane}", along["lateral_kn"].sum()), "from all modes by CQC"),
            ]
        return steps

    def assumptions(self, model: CodeModel) -> list[str]:
        why = self._irregularity(model)
        return [
            self._plan_sentence(model),
            f"It is not regular in elevation, since {why}." if why else "It is regular in elevation.",
            "Accidental torsion is that of 5% of each floor's width. Drifts are taken at the floors' edges.",
            self._materials_sentence(model),
            *shared.building_assumptions(cast(Building, self._frame), self._loads, "0.5 Ecm Ig"),
            f"The tilt is 1/{1 / model.basis['tilt']:.0f}. EC2 is EN 1992-1-1:2004, and EC8 is EN 1998-1:2004.",
        ]

    def warnings(self, model: CodeModel) -> list[str]:
        return shared.flexible_floor_warnings(cast(Building, self._frame))


def build(frame: Frame, edition: Edition) -> DesignCode:
    """Return the code's four parts for this building."""
    loads = EurocodeLoads(frame)
    checks = _Checks(loads, edition)
    return DesignCode(frame, edition, loads, checks, EurocodeHinges(checks), _Explanations(loads))
