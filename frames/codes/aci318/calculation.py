"""The calculations that the report shows for the rules of ACI 318 and ASCE 7, in any edition."""

from frames.analysis.building.workspace import ACROSS_SHARE
from frames.analysis.model import DEAD, NONE
from frames.codes.aci318.rules import RULES
from frames.codes.calculation import BOTTOM, TOP, CalculationTable, RuleCalculation, Steps
from frames.codes.steps import CalculationStep, NamedValue, force, moment, size
from sections.codes.aci318_08 import general, seismic
from sections.flexure import hogging
from sections.members import Beam


class Aci318Calculation(RuleCalculation):
    def _strengths(self) -> tuple[NamedValue, NamedValue]:
        return NamedValue("fc", self._section["fc_mpa"], "MPa"), NamedValue("fy", self._section["fy_mpa"], "MPa")

    def _bending_strength(self, face: int, nominal_knm: float) -> Steps:
        nominal = moment("Mn", nominal_knm)
        yield CalculationStep(nominal, "by strain compatibility", (*self._tension_bars(face), *self._strengths()))
        phi = NamedValue("phi", self._result.capacity / nominal_knm)
        yield CalculationStep(moment("phi Mn", self._result.capacity), "phi Mn", (phi, nominal))

    def sagging(self) -> Steps:
        yield from self._span_moment("Mu", "wu")
        yield from self._bending_strength(BOTTOM, self._section["sagging_knm"])

    def hogging(self) -> Steps:
        yield from self._support_moment("Mu")
        assert isinstance(self._built, Beam)
        yield from self._bending_strength(TOP, hogging(self._built, self._materials).nominal_knm)

    def interaction(self) -> Steps:
        result = self._result
        axial_kn, moment_knm = self._model.demands[self._number, self._combination_number].tolist()
        yield self._combined("axial_kn", "Pu", "kN")
        end = self._larger_column_moment()
        yield end
        formula = f"|{end.result.symbol}|"
        if moment_knm > (1 + 1e-9) * abs(end.result.value):
            formula += ", magnified"
        yield CalculationStep(moment("Mu", moment_knm), formula, (end.result,))
        steel = NamedValue("Ast", self._built.steel_mm2, "mm2"), *self._strengths()
        formula = "where the ray meets the design diagram"
        yield CalculationStep(
            moment("phi Mn", moment_knm / result.value), formula, (force("phi Pn", axial_kn / result.value), *steel)
        )

    def strong_column(self) -> Steps:
        ratio = f"{self._model.basis['strong_column']:g}"
        beams = self._joint_beam_values("kN m", {"Mn+": "sagging_knm", "Mn-": "hogging_knm"})
        yield CalculationStep(
            moment(f"{ratio} sum Mnb", self._result.demand), f"{ratio} (Mn- of one side + Mn+ of the other)", beams
        )
        columns = [moment("Mnc below", self._record["strength_knm"])]
        if self._record["above"] != NONE:
            columns.append(moment("Mnc above", self._model.columns[self._record["above"]]["strength_knm"]))
        yield CalculationStep(
            moment("sum Mnc", self._result.capacity), "each at its least favorable axial force", tuple(columns)
        )

    def joint_shear(self) -> Steps:
        pulls = self._joint_beam_values("kN", {"T top": "top_kn", "T bottom": "bottom_kn"})
        probable = moment("sum Mpr", self._record["beams_probable_knm"])
        formula = "T top of one side + T bottom of the other"
        if self._record["above"] != NONE:
            formula += " - sum Mpr / story height"
        yield CalculationStep(force("Vj", self._result.demand), formula, (*pulls, probable))
        width_mm = min(section["b_mm"] for section in self._joint_beams().values())
        b_mm, h_mm = float(self._section["b_mm"]), float(self._section["h_mm"])
        offset_mm = min(float(self._model.basis["beam_offset_mm"]), max(b_mm - width_mm, 0.0) / 2)
        area_mm2 = seismic.joint_area_mm2(b_mm, h_mm, float(width_mm), offset_mm)
        sizes = size("h", h_mm), size("b", b_mm), size("bw", width_mm), size("e", offset_mm)
        yield CalculationStep(NamedValue("Aj", area_mm2, "mm2"), "h x the lesser of bw + h and b - 2 e", sizes)
        factor = 1e3 * self._result.capacity / (area_mm2 * self._section["fc_mpa"] ** 0.5)
        terms = NamedValue("phi gamma, in MPa", factor), self._strengths()[0], NamedValue("Aj", area_mm2, "mm2")
        yield CalculationStep(force("phi Vn", self._result.capacity), "phi gamma sqrt(fc) Aj", terms)

    def _shear_strength(self, zone: str) -> Steps:
        """Yield the steps to the strength with the hoops as scheduled, in the zone "end" or "middle"."""
        section, spacing_mm = self._section, self._model.hoops[self._record["group"]][f"{zone}_spacing_mm"]
        terms = (
            NamedValue("Av", section["legs_mm2"], "mm2"),
            NamedValue("fyt", section["shear_fy_mpa"], "MPa"),
            size("d", section["d_mm"]),
            size("s", spacing_mm),
        )
        steel_kn = min(general.steel_shear_kn(*(float(term.value) for term in terms)), section["max_steel_shear_kn"])
        steel = CalculationStep(force("Vs", steel_kn), "Av fyt d / s, up to 0.66 sqrt(fc) b d", terms)
        yield steel
        parts = NamedValue("phi", general.SHEAR_PHI), force("Vc", self._record[f"{zone}_concrete_kn"]), steel.result
        yield CalculationStep(force("phi Vn", self._result.capacity), "phi (Vc + Vs)", parts)

    def _design_shear(self, formula: str, terms: tuple[NamedValue, ...]) -> CalculationStep:
        """Return Ve by the formula of capacity design, unless a combination gave more."""
        shear = force("Ve", self._record["shear_kn"])
        if self._combination_number >= 0:
            return CalculationStep(shear, "from the analysis, which gives more than capacity design")
        return CalculationStep(shear, formula, (*terms, NamedValue("ln", self._record["clear_m"], "m")))

    def _seismic_gravity(self) -> NamedValue:
        gravity, cases = self._model.combinations[0], self._model.forces[self._number]["load_kn_m"]
        return NamedValue("wu", gravity["dead"] * cases[DEAD] + gravity["live"] * cases[gravity["live_case"]], "kN/m")

    def _beam_shear(self) -> CalculationStep:
        section, clear_m, load = self._section, self._record["clear_m"], self._seismic_gravity()
        terms = moment("Mpr+", section["probable_sagging_knm"]), moment("Mpr-", section["probable_hogging_knm"]), load
        full_kn = (terms[0].value + terms[1].value) / clear_m + load.value * clear_m / 2
        capped = ", cut to the shear with E amplified" if self._record["shear_kn"] < (1 - 1e-9) * full_kn else ""
        return self._design_shear(f"(Mpr+ + Mpr-) / ln + wu ln / 2{capped}", terms)

    def _column_shear(self) -> CalculationStep:
        ends = moment("M top + M bottom", self._record["shear_kn"] * self._record["clear_m"])
        return self._design_shear("(M top + M bottom) / ln, each the least of Mpr and what can be delivered", (ends,))

    def beam_end_shear(self) -> Steps:
        yield self._beam_shear()
        yield from self._shear_strength("end")

    def beam_middle_shear(self) -> Steps:
        at_face = self._beam_shear()
        yield at_face
        load = self._seismic_gravity()
        zone_m = (at_face.result.value - self._result.demand) / load.value if load.value else 0.0
        terms = at_face.result, load, NamedValue("x", zone_m, "m")
        yield CalculationStep(force("Vu", self._result.demand), "Ve - wu x, where the end zone stops", terms)
        yield from self._shear_strength("middle")

    def column_end_shear(self) -> Steps:
        yield self._column_shear()
        yield from self._shear_strength("end")

    def column_middle_shear(self) -> Steps:
        yield self._column_shear()
        yield from self._shear_strength("middle")

    def _mechanism_force(self, formula: str) -> CalculationStep:
        quake_kn, source = abs(self._record["mechanism_kn"]), "the yielding of all beams above"
        if (twin := self._record["twin"]) != NONE:
            quake_kn += ACROSS_SHARE * abs(self._model.columns[twin]["mechanism_kn"])
            source += ", and 30% from those across"
        terms = force("PG", self._record["gravity_kn"]), force("PE", quake_kn)
        return CalculationStep(force("P", self._result.demand), f"{formula}, with PE from {source}", terms)

    def column_compression(self) -> Steps:
        yield self._mechanism_force("PG + PE")
        areas = (
            NamedValue("Ag", self._built.area_mm2, "mm2"),
            NamedValue("Ast", self._built.steel_mm2, "mm2"),
        )
        yield CalculationStep(
            force("Pn", self._result.capacity), "0.8 (0.85 fc (Ag - Ast) + fy Ast)", (*areas, *self._strengths())
        )

    def column_tension(self) -> Steps:
        yield self._mechanism_force("PE - PG")
        steel = NamedValue("Ast", self._built.steel_mm2, "mm2")
        yield CalculationStep(force("Pn", self._result.capacity), "fy Ast", (steel, self._strengths()[1]))

    def code_drift(self) -> Steps:
        story = self._story
        terms = (
            NamedValue("Cd / Ie", self._model.basis["drift_factor"]),
            *self._drift_and_height(at_edge=True),
            NamedValue("theta", story["stability"]),
        )
        yield CalculationStep(
            NamedValue("drift", self._result.demand),
            "Cd / Ie x delta / h, over 1 - theta where theta passes 0.1",
            terms,
        )

    def stability(self) -> Steps:
        story = self._story
        loads = (
            force("P", self._result.demand * story["shear_kn"] * story["height_m"] / story["drift_m"]),
            force("V", story["shear_kn"]),
        )
        yield CalculationStep(
            NamedValue("theta", self._result.demand), "P delta / (V h)", (*loads, *self._drift_and_height())
        )


CALCULATIONS = CalculationTable(
    RULES,
    Aci318Calculation,
    {
        "sagging": Aci318Calculation.sagging,
        "hogging": Aci318Calculation.hogging,
        "interaction": Aci318Calculation.interaction,
        "strong_column": Aci318Calculation.strong_column,
        "joint_shear": Aci318Calculation.joint_shear,
        "beam_end_shear": Aci318Calculation.beam_end_shear,
        "beam_middle_shear": Aci318Calculation.beam_middle_shear,
        "column_end_shear": Aci318Calculation.column_end_shear,
        "column_middle_shear": Aci318Calculation.column_middle_shear,
        "column_compression": Aci318Calculation.column_compression,
        "column_tension": Aci318Calculation.column_tension,
        "code_drift": Aci318Calculation.code_drift,
        "stability": Aci318Calculation.stability,
    },
)
