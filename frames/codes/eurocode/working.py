"""The working behind a check of the Eurocodes."""

from collections.abc import Iterator

from frames.analysis.model import DEAD, LIVE, NONE
from frames.codes.rulebook import Quantity, Step
from frames.codes.working import BaseWorking, force, moment, size
from sections.codes.eurocode import general, seismic


class Working(BaseWorking):
    load_symbols = "G", "Q", "E", "H"

    def _strengths(self) -> tuple[Quantity, Quantity]:
        return Quantity("fcd", self._section["fcd_mpa"], "MPa"), Quantity("fyd", self._section["fyd_mpa"], "MPa")

    def _ductility(self) -> Quantity:
        return Quantity("mu_phi", self._model.basis["ductility"])

    def _resistance(self, face: int) -> Step:
        terms = *self._face(face), *self._strengths()
        return Step(moment("MRd", self._found.capacity), "by strain compatibility", terms)

    def sagging(self) -> Iterator[Step]:
        yield from self._span_moment("MEd", "wd")
        yield self._resistance(1)

    def hogging(self) -> Iterator[Step]:
        yield from self._support_moment("MEd")
        yield self._resistance(0)

    def interaction(self) -> Iterator[Step]:
        found = self._found
        axial_kn, moment_knm = self._model.demands[self._number, self._combination_number].tolist()
        magnifier = self._model.stories[self._member["story"]][
            "amplifier" if self._combination["seismic"] else "sway_amplifier"
        ]
        yield self._sum("axial_kn", "NEd", "kN")
        ends = (
            self._sum(field, symbol, "kN m", 1, magnifier) for field, symbol in (("start_knm", "M1"), ("end_knm", "M2"))
        )
        yield (end := max(ends, key=lambda step: abs(step.result.value)))
        formula, terms = f"|{end.result.symbol}|", [end.result]
        if (added_knm := moment_knm - abs(end.result.value)) > 1e-6:
            formula += " + NEd e, for slenderness or the least eccentricity"
            terms += [size("e", 1e3 * added_knm / axial_kn), Quantity("l0", self._member["buckling_length_m"], "m")]
        yield Step(moment("MEd", moment_knm), formula, tuple(terms))
        steel = Quantity("As", self._built.section.steel_mm2, "mm2"), *self._strengths()
        yield Step(
            moment("MRd", moment_knm / found.value),
            "where the ray meets the diagram",
            (force("NRd", axial_kn / found.value), *steel),
        )

    def strong_column(self) -> Iterator[Step]:
        beams = tuple(self._beams("MRb+:sagging_knm", "MRb-:hogging_knm"))
        yield Step(moment("1.3 sum MRb", self._found.demand), "1.3 (MRb- of one side + MRb+ of the other)", beams)
        above = self._model.columns[self._member["above"]]
        columns = moment("MRc below", self._member["least_knm"]), moment("MRc above", above["least_knm"])
        yield Step(moment("sum MRc", self._found.capacity), "each at its least favorable axial force", columns)

    def ductile_steel(self) -> Iterator[Step]:
        lighter = Quantity("rho'", min(self._section["top_ratio"], self._section["bottom_ratio"]))
        terms = lighter, self._ductility(), *self._strengths()
        yield Step(Quantity("rho_max", self._found.capacity), "rho' + 0.0018 fcd / (mu_phi eps_yd fyd)", terms)

    def axial_ratio(self) -> Iterator[Step]:
        terms = force("NEd", self._member["most_axial_kn"]), force("Ac fcd", self._section["concrete_kn"])
        yield Step(Quantity("nu_d", self._found.demand), "NEd / (Ac fcd), in the seismic situation", terms)

    def base_confinement(self) -> Iterator[Step]:
        section, axial = self._section, Quantity("nu_d", self._member["most_axial_kn"] / self._section["concrete_kn"])
        widths = Quantity(
            "bc / b0", max(section["b_mm"] / section["core_b_mm"], section["h_mm"] / section["core_h_mm"])
        )
        needed = seismic.needed_confinement(self._ductility().value, axial.value, section["fyd_mpa"], widths.value)
        terms = self._ductility(), axial, widths
        yield (step := Step(Quantity("alpha omega_wd", needed), "30 mu_phi nu_d eps_yd bc / b0 - 0.035", terms))
        hoops = Quantity("alpha_n", section["plan_effectiveness"]), size("omega_wd s", section["confinement_mm"])
        yield Step(size("s", self._found.capacity), "that gives it, and an omega_wd of 0.08", (step.result, *hoops))

    def joint_bars(self) -> Iterator[Step]:
        is_inner = NONE not in (self._member["left"], self._member["right"])
        formula = "7.5 hc fctm (1 + 0.8 nu_d) / fyd" + " / (1 + 0.5 rho' / rho_max)" * is_inner
        terms = (
            size("hc", self._section["h_mm"]),
            Quantity("fctm", self._section["fctm_mpa"], "MPa"),
            self._strengths()[1],
        )
        yield Step(size("db,max", self._found.capacity), formula, terms)

    def _design_shear(self, formula: str, terms: tuple[Quantity, ...]) -> Step:
        shear = force("VEd", self._member["shear_kn"])
        if self._combination_number >= 0:
            return Step(shear, "from the analysis, which gives more than capacity design")
        return Step(shear, formula, (*terms, Quantity("lcl", self._member["clear_m"], "m")))

    def _shear_resistance(self, zone: str) -> Step:
        """Work out the resistance of the hoops as scheduled, in the zone "end" or "middle"."""
        section, spacing_mm = self._section, self._model.hoops[self._member["group"]][f"{zone}_spacing_mm"]
        truss = float(section["strut_kn"]), float(section["pull_kn_mm"] / spacing_mm)
        terms = (
            Quantity("Asw", section["legs_mm2"], "mm2"),
            size("z", general.LEVER_SHARE * section["d_mm"]),
            size("s", spacing_mm),
            force("b z nu fcd", truss[0]),
            Quantity("cot", general.best_cotangent(*truss)),
        )
        formula = "the lesser of Asw z fywd cot / s and b z nu fcd / (cot + tan)"
        return Step(force("VRd", self._found.capacity), formula, terms)

    def _seismic_gravity(self) -> Quantity:
        loads = self._model.forces[self._number]["load_kn_m"]
        return Quantity("w", loads[DEAD] + self._model.basis["live_share"] * loads[LIVE], "kN/m")

    def _beam_shear(self) -> Step:
        strengths = moment("MRb+", self._section["sagging_knm"]), moment("MRb-", self._section["hogging_knm"])
        formula = "(MRb+ + MRb-) / lcl + w lcl / 2, each MRb cut to what the columns resist"
        return self._design_shear(formula, (*strengths, self._seismic_gravity()))

    def _column_shear(self) -> Step:
        ends_knm = self._member["shear_kn"] * self._member["clear_m"] / seismic.COLUMN_OVERSTRENGTH
        terms = moment("MRc", self._member["most_knm"]), moment("M top + M bottom", ends_knm)
        return self._design_shear("1.1 (M top + M bottom) / lcl, each MRc cut to what the beams deliver", terms)

    def beam_end_shear(self) -> Iterator[Step]:
        yield self._beam_shear()
        yield self._shear_resistance("end")

    def beam_middle_shear(self) -> Iterator[Step]:
        yield (at_face := self._beam_shear())
        load = self._seismic_gravity()
        zone_m = (at_face.result.value - self._found.demand) / load.value if load.value else 0.0
        terms = at_face.result, load, Quantity("x", zone_m, "m")
        yield Step(force("V", self._found.demand), "VEd - w x, where the critical region stops", terms)
        yield self._shear_resistance("middle")

    def column_end_shear(self) -> Iterator[Step]:
        yield self._column_shear()
        yield self._shear_resistance("end")

    def column_middle_shear(self) -> Iterator[Step]:
        yield self._column_shear()
        yield self._shear_resistance("middle")

    def damage_limitation(self) -> Iterator[Step]:
        floor, basis = self._model.stories[self._member["story"]], self._model.basis
        factors = Quantity("nu", basis["damage_reduction"]), Quantity("q", basis["behavior_factor"])
        terms = *factors, *self._sway(floor), Quantity("theta", floor["stability"])
        yield Step(
            Quantity("nu dr / h", self._found.demand), "nu q delta / h, over 1 - theta where theta passes 0.1", terms
        )

    def stability(self) -> Iterator[Step]:
        floor = self._model.stories[self._member["story"]]
        terms = (
            force("P", floor["gravity_kn"]),
            Quantity("q", self._model.basis["behavior_factor"]),
            force("V", floor["shear_kn"]),
        )
        yield Step(Quantity("theta", self._found.demand), "P q delta / (V h)", (*terms, *self._sway(floor)))
