"""The steps of the calculations in which ACI 318-19 differs from the earlier edition."""

from frames.codes.aci318.calculation import CALCULATIONS, Aci318Calculation, root_factor
from frames.codes.aci318.explanations import Aci318Explanations
from frames.codes.aci318_19.rules import RULES
from frames.codes.steps import CalculationStep, NamedValue, force
from sections.codes.aci318_19 import seismic
from sections.members import Column, Flange


class _Calculation(Aci318Calculation):
    @property
    def _flange(self) -> Flange | None:
        return self._checks.flange(self._member, self._built, self._record["clear_m"])  # type: ignore[arg-type]

    def _column_concrete_shear(
        self, result: NamedValue, axial: tuple[NamedValue, NamedValue], *terms: NamedValue
    ) -> CalculationStep:
        formula = "min(max(k √fc + min(Nu / (6 Ag), 0.05 fc), 0), kmax √fc) b d"
        return CalculationStep(result, formula, (*terms, *axial, self._strengths()[0], root_factor("kmax", 0.42)))

    def _confining_ratio(self, core: NamedValue, hoops: NamedValue) -> CalculationStep:
        usual, column = super()._confining_ratio(core, hoops), self._built
        assert isinstance(column, Column)
        axial, fc_mpa = force("Pu", self._record["most_axial_kn"]), self._section["fc_mpa"]
        if not seismic.is_heavily_loaded(axial.value, column.area_mm2, fc_mpa):
            return usual
        held = 2 * (self._column_legs + column.side_bars)
        ratio = seismic.axial_confinement_ratio(axial.value, core.value, held, fc_mpa, hoops.value)
        factors = NamedValue("kf", max(fc_mpa / 175 + 0.6, 1.0)), NamedValue("kn", held / (held - 2))
        return usual._replace(
            result=usual.result._replace(value=max(usual.result.value, ratio)),
            formula=f"max({usual.formula}, 0.2 kf kn Pu / (fyt Ach))",
            terms=(*usual.terms, axial, *factors),
        )


class Aci318_19Explanations(Aci318Explanations):
    calculations = CALCULATIONS.with_methods(RULES, _Calculation, biaxial=_Calculation.biaxial)
