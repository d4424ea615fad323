"""The calculations that the report shows for the rules of the Eurocodes."""

from frames.analysis.model import DEAD, LIVE
from frames.codes.calculation import BOTTOM, TOP, CalculationTable, RuleCalculation, Steps
from frames.codes.eurocode.rules import RULES
from frames.codes.steps import CalculationStep, NamedValue, force, moment, size
from sections.codes.eurocode import general, seismic


class EurocodeCalculation(RuleCalculation):
    load_symbols = "G", "Q", "E", "H"

    def _strengths(self) -> tuple[NamedValue, NamedValue]:
        return NamedValue("fcd", self._section["fcd_mpa"], "MPa"), NamedValue("fyd", self._section["fyd_mpa"], "MPa")

    def _ductility(self) -> NamedValue:
        return NamedValue("mu_phi", self._model.basis["ductility"])

    def _resistance(self, face: int) -> CalculationStep:
        terms = *self._tension_bars(face), *self._strengths()
        return CalculationStep(moment("MRd", self._result.capacity), "by strain compatibility", terms)

    def sagging(self) -> Steps:
        yield from self._span_moment("MEd", "wd")
        yield self._resistance(BOTTOM)

    def hogging(self) -> Steps:
        yield from self._support_moment("MEd")
        yield self._resistance(TOP)

    def interaction(self) -> Steps:
        result = self._result
        axial_kn, moment_knm = self._model.demands[self._number, self._combination_number].tolist()
        yield self._combined("axial_kn", "NEd", "kN")
        end = self._larger_column_moment(self._story["amplifier" if self._combination["seismic"] else "sway_amplifier"])
        yield end
        formula, terms = f"|{end.result.symbol}|", [end.result]
        if (added_knm := moment_knm - abs(end.result.value)) > 1e-6:
            formula += " + NEd e, for slenderness or the least eccentricity"
            terms += [size("e", 1e3 * added_knm / axial_kn), NamedValue("l0", self._record["buckling_length_m"], "m")]
        yield CalculationStep(moment("MEd", moment_knm), formula, tuple(terms))
        steel = NamedValue("As", self._built.steel_mm2, "mm2"), *self._strengths()
        yield CalculationStep(
            moment("MRd", moment_knm / result.value),
            "where the ray meets the diagram",
            (force("NRd", axial_kn / result.value), *steel),
        )

    def strong_column(self) -> Steps:
        ratio = f"{self._model.basis['strong_column']:g}"
        beams = self._joint_beam_values("kN m", {"MRb+": "sagging_knm", "MRb-": "hogging_knm"})
        yield CalculationStep(
            moment(f"{ratio} sum MRb", self._result.demand), f"{ratio} (MRb- of one side + MRb+ of the other)", beams
        )
        above = self._model.columns[self._record["above"]]
        columns = moment("MRc below", self._record["least_knm"]), moment("MRc above", above["least_knm"])
        yield CalculationStep(
            moment("sum MRc", self._result.capacity), "each at its least favorable axial force", columns
        )

    def ductile_steel(self) -> Steps:
        lighter = NamedValue("rho'", min(self._section["top_ratio"], self._section["bottom_ratio"]))
        terms = lighter, self._ductility(), *self._strengths()
        yield CalculationStep(
            NamedValue("rho_max", self._result.capacity), "rho' + 0.0018 fcd / (mu_phi eps_yd fyd)", terms
        )

    def axial_ratio(self) -> Steps:
        terms = force("NEd", self._record["most_axial_kn"]), force("Ac fcd", self._section["concrete_kn"])
        yield CalculationStep(
            NamedValue("nu_d", self._result.demand), "NEd / (Ac fcd), in the seismic situation", terms
        )

    def base_confinement(self) -> Steps:
        section, axial = self._section, NamedValue("nu_d", self._record["most_axial_kn"] / self._section["concrete_kn"])
        widths = NamedValue(
            "bc / b0", max(section["b_mm"] / section["core_b_mm"], section["h_mm"] / section["core_h_mm"])
        )
        needed = seismic.needed_confinement(self._ductility().value, axial.value, section["fyd_mpa"], widths.value)
        terms = self._ductility(), axial, widths
        step = CalculationStep(NamedValue("alpha omega_wd", needed), "30 mu_phi nu_d eps_yd bc / b0 - 0.035", terms)
        yield step
        hoops = NamedValue("alpha_n", section["plan_effectiveness"]), size("omega_wd s", section["confinement_mm"])
        yield CalculationStep(
            size("s", self._result.capacity), "that gives it, and an omega_wd of 0.08", (step.result, *hoops)
        )

    def joint_bars(self) -> Steps:
        formula = "7.5 hc fctm (1 + 0.8 nu_d) / fyd"
        if len(self._joint_beams()) == 2:
            formula += " / (1 + 0.5 rho' / rho_max)"
        terms = (
            size("hc", self._section["h_mm"]),
            NamedValue("fctm", self._section["fctm_mpa"], "MPa"),
            self._strengths()[1],
        )
        yield CalculationStep(size("db,max", self._result.capacity), formula, terms)

    def _design_shear(self, formula: str, terms: tuple[NamedValue, ...]) -> CalculationStep:
        """Return VEd by the formula of capacity design, unless a combination gave more."""
        shear = force("VEd", self._record["shear_kn"])
        if self._combination_number >= 0:
            return CalculationStep(shear, "from the analysis, which gives more than capacity design")
        return CalculationStep(shear, formula, (*terms, NamedValue("lcl", self._record["clear_m"], "m")))

    def _shear_resistance(self, zone: str) -> CalculationStep:
        """Return the resistance with the hoops as scheduled, in the zone "end" or "middle"."""
        section, spacing_mm = self._section, self._model.hoops[self._record["group"]][f"{zone}_spacing_mm"]
        truss = float(section["strut_kn"]), float(section["pull_kn_mm"] / spacing_mm)
        terms = (
            NamedValue("Asw", section["legs_mm2"], "mm2"),
            size("z", general.LEVER_SHARE * section["d_mm"]),
            size("s", spacing_mm),
            force("b z nu fcd", truss[0]),
            NamedValue("cot", general.best_cotangent(*truss)),
        )
        formula = "the lesser of Asw z fywd cot / s and b z nu fcd / (cot + tan)"
        return CalculationStep(force("VRd", self._result.capacity), formula, terms)

    def _seismic_gravity(self) -> NamedValue:
        loads = self._model.forces[self._number]["load_kn_m"]
        return NamedValue("w", loads[DEAD] + self._model.basis["live_share"] * loads[LIVE], "kN/m")

    def _beam_shear(self) -> CalculationStep:
        strengths = moment("MRb+", self._section["sagging_knm"]), moment("MRb-", self._section["hogging_knm"])
        formula = "(MRb+ + MRb-) / lcl + w lcl / 2, each MRb cut to what the columns resist"
        return self._design_shear(formula, (*strengths, self._seismic_gravity()))

    def _column_shear(self) -> CalculationStep:
        ends_knm = self._record["shear_kn"] * self._record["clear_m"] / seismic.COLUMN_OVERSTRENGTH
        terms = moment("MRc", self._record["most_knm"]), moment("M top + M bottom", ends_knm)
        return self._design_shear("1.1 (M top + M bottom) / lcl, each MRc cut to what the beams deliver", terms)

    def beam_end_shear(self) -> Steps:
        yield self._beam_shear()
        yield self._shear_resistance("end")

    def beam_middle_shear(self) -> Steps:
        at_face = self._beam_shear()
        yield at_face
        load = self._seismic_gravity()
        zone_m = (at_face.result.value - self._result.demand) / load.value if load.value else 0.0
        terms = at_face.result, load, NamedValue("x", zone_m, "m")
        yield CalculationStep(force("V", self._result.demand), "VEd - w x, where the critical region stops", terms)
        yield self._shear_resistance("middle")

    def column_end_shear(self) -> Steps:
        yield self._column_shear()
        yield self._shear_resistance("end")

    def column_middle_shear(self) -> Steps:
        yield self._column_shear()
        yield self._shear_resistance("middle")

    def damage_limitation(self) -> Steps:
        story, basis = self._story, self._model.basis
        factors = NamedValue("nu", basis["damage_reduction"]), NamedValue("q", basis["behavior_factor"])
        terms = *factors, *self._drift_and_height(at_edge=True), NamedValue("theta", story["stability"])
        yield CalculationStep(
            NamedValue("nu dr / h", self._result.demand), "nu q delta / h, over 1 - theta where theta passes 0.1", terms
        )

    def stability(self) -> Steps:
        story = self._story
        terms = (
            force("P", story["gravity_kn"]),
            NamedValue("q", self._model.basis["behavior_factor"]),
            force("V", story["shear_kn"]),
        )
        yield CalculationStep(
            NamedValue("theta", self._result.demand), "P q delta / (V h)", (*terms, *self._drift_and_height())
        )


CALCULATIONS = CalculationTable(
    RULES,
    EurocodeCalculation,
    {
        "sagging": EurocodeCalculation.sagging,
        "hogging": EurocodeCalculation.hogging,
        "interaction": EurocodeCalculation.interaction,
        "strong_column": EurocodeCalculation.strong_column,
        "ductile_steel": EurocodeCalculation.ductile_steel,
        "axial_ratio": EurocodeCalculation.axial_ratio,
        "base_confinement": EurocodeCalculation.base_confinement,
        "joint_bars": EurocodeCalculation.joint_bars,
        "beam_end_shear": EurocodeCalculation.beam_end_shear,
        "beam_middle_shear": EurocodeCalculation.beam_middle_shear,
        "column_end_shear": EurocodeCalculation.column_end_shear,
        "column_middle_shear": EurocodeCalculation.column_middle_shear,
        "damage_limitation": EurocodeCalculation.damage_limitation,
        "stability": EurocodeCalculation.stability,
    },
)
