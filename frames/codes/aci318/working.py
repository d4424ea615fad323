"""The working behind a check, read from the model that made it."""

from collections.abc import Iterator

from frames.analysis.model import DEAD, NONE
from frames.codes.rulebook import Quantity, Step
from frames.codes.working import BaseWorking, force, moment, size
from sections.codes.aci318_08 import general, seismic
from sections.flexure import hogging
from sections.members import Beam


class Working(BaseWorking):
    def _strengths(self) -> tuple[Quantity, Quantity]:
        return Quantity("fc", self._section["fc_mpa"], "MPa"), Quantity("fy", self._section["fy_mpa"], "MPa")

    def _bending_strength(self, face: int, nominal_knm: float) -> Iterator[Step]:
        nominal = moment("Mn", nominal_knm)
        yield Step(nominal, "by strain compatibility", (*self._face(face), *self._strengths()))
        yield Step(
            moment("phi Mn", self._found.capacity),
            "phi Mn",
            (Quantity("phi", self._found.capacity / nominal_knm), nominal),
        )

    def sagging(self) -> Iterator[Step]:
        yield from self._span_moment("Mu", "wu")
        yield from self._bending_strength(1, self._section["sagging_knm"])

    def hogging(self) -> Iterator[Step]:
        yield from self._support_moment("Mu")
        assert isinstance(self._built.section, Beam)
        yield from self._bending_strength(0, hogging(self._built.section, self._materials).nominal_knm)

    def interaction(self) -> Iterator[Step]:
        found = self._found
        axial_kn, moment_knm = self._model.demands[self._number, self._combination_number].tolist()
        yield self._sum("axial_kn", "Pu", "kN")
        ends = self._sum("start_knm", "M1", "kN m"), self._sum("end_knm", "M2", "kN m")
        yield (end := max(ends, key=lambda step: abs(step.result.value)))
        formula = f"|{end.result.symbol}|" + ", magnified" * bool(moment_knm > (1 + 1e-9) * abs(end.result.value))
        yield Step(moment("Mu", moment_knm), formula, (end.result,))
        steel = Quantity("Ast", self._built.section.steel_mm2, "mm2"), *self._strengths()
        formula = "where the ray meets the design diagram"
        yield Step(
            moment("phi Mn", moment_knm / found.value), formula, (force("phi Pn", axial_kn / found.value), *steel)
        )

    def strong_column(self) -> Iterator[Step]:
        beams = tuple(self._beams("Mn+:sagging_knm", "Mn-:hogging_knm"))
        yield Step(moment("1.2 sum Mnb", self._found.demand), "1.2 (Mn- of one side + Mn+ of the other)", beams)
        columns = [moment("Mnc below", self._member["strength_knm"])]
        if self._member["above"] != NONE:
            columns.append(moment("Mnc above", self._model.columns[self._member["above"]]["strength_knm"]))
        yield Step(moment("sum Mnc", self._found.capacity), "each at its least favorable axial force", tuple(columns))

    def joint_shear(self) -> Iterator[Step]:
        terms = (
            *self._beams("T top:top_kn", "T bottom:bottom_kn"),
            moment("sum Mpr", self._member["beams_probable_knm"]),
        )
        formula = "T top of one side + T bottom of the other" + " - sum Mpr / story height" * bool(
            self._member["above"] != NONE
        )
        yield Step(force("Vj", self._found.demand), formula, terms)
        sides = (self._member[side] for side in ("left", "right") if self._member[side] != NONE)
        width_mm = min(self._model.beam_sections[self._model.beams[side]["section"]]["b_mm"] for side in sides)
        b_mm, h_mm = float(self._section["b_mm"]), float(self._section["h_mm"])
        offset_mm = min(float(self._model.basis["beam_offset_mm"]), max(b_mm - width_mm, 0.0) / 2)
        area_mm2 = seismic.joint_area_mm2(b_mm, h_mm, float(width_mm), offset_mm)
        sizes = size("h", h_mm), size("b", b_mm), size("bw", width_mm), size("e", offset_mm)
        yield Step(Quantity("Aj", area_mm2, "mm2"), "h x the lesser of bw + h and b - 2 e", sizes)
        factor = 1e3 * self._found.capacity / (area_mm2 * self._section["fc_mpa"] ** 0.5)
        terms = Quantity("phi gamma, in MPa", factor), self._strengths()[0], Quantity("Aj", area_mm2, "mm2")
        yield Step(force("phi Vn", self._found.capacity), "phi gamma sqrt(fc) Aj", terms)

    def _shear_strength(self, zone: str) -> Iterator[Step]:
        """Work out the strength of the hoops as scheduled, in the zone "end" or "middle"."""
        section, spacing_mm = self._section, self._model.hoops[self._member["group"]][f"{zone}_spacing_mm"]
        terms = (
            Quantity("Av", section["legs_mm2"], "mm2"),
            Quantity("fyt", section["shear_fy_mpa"], "MPa"),
            size("d", section["d_mm"]),
            size("s", spacing_mm),
        )
        steel_kn = min(general.steel_shear_kn(*(float(term.value) for term in terms)), section["max_steel_shear_kn"])
        yield (steel := Step(force("Vs", steel_kn), "Av fyt d / s, up to 0.66 sqrt(fc) b d", terms))
        parts = Quantity("phi", general.SHEAR_PHI), force("Vc", self._member[f"{zone}_concrete_kn"]), steel.result
        yield Step(force("phi Vn", self._found.capacity), "phi (Vc + Vs)", parts)

    def _design_shear(self, formula: str, terms: tuple[Quantity, ...]) -> Step:
        shear = force("Ve", self._member["shear_kn"])
        if self._combination_number >= 0:
            return Step(shear, "from the analysis, which gives more than capacity design")
        return Step(shear, formula, (*terms, Quantity("ln", self._member["clear_m"], "m")))

    def _seismic_gravity(self) -> Quantity:
        gravity, cases = self._model.combinations[0], self._model.forces[self._number]["load_kn_m"]
        return Quantity("wu", gravity["dead"] * cases[DEAD] + gravity["live"] * cases[gravity["live_case"]], "kN/m")

    def _beam_shear(self) -> Step:
        section, clear_m, load = self._section, self._member["clear_m"], self._seismic_gravity()
        terms = moment("Mpr+", section["probable_sagging_knm"]), moment("Mpr-", section["probable_hogging_knm"]), load
        full_kn = (terms[0].value + terms[1].value) / clear_m + load.value * clear_m / 2
        capped = ", cut to the shear with E amplified" if self._member["shear_kn"] < (1 - 1e-9) * full_kn else ""
        return self._design_shear(f"(Mpr+ + Mpr-) / ln + wu ln / 2{capped}", terms)

    def _column_shear(self) -> Step:
        ends = moment("M top + M bottom", self._member["shear_kn"] * self._member["clear_m"])
        return self._design_shear("(M top + M bottom) / ln, each the least of Mpr and what can be delivered", (ends,))

    def beam_end_shear(self) -> Iterator[Step]:
        yield self._beam_shear()
        yield from self._shear_strength("end")

    def beam_middle_shear(self) -> Iterator[Step]:
        yield (at_face := self._beam_shear())
        load = self._seismic_gravity()
        zone_m = (at_face.result.value - self._found.demand) / load.value if load.value else 0.0
        terms = at_face.result, load, Quantity("x", zone_m, "m")
        yield Step(force("Vu", self._found.demand), "Ve - wu x, where the end zone stops", terms)
        yield from self._shear_strength("middle")

    def column_end_shear(self) -> Iterator[Step]:
        yield self._column_shear()
        yield from self._shear_strength("end")

    def column_middle_shear(self) -> Iterator[Step]:
        yield self._column_shear()
        yield from self._shear_strength("middle")

    def _mechanism_force(self, formula: str) -> Step:
        terms = force("PG", self._member["gravity_kn"]), force("PE", abs(self._member["mechanism_kn"]))
        return Step(force("P", self._found.demand), f"{formula}, with PE from the yielding of all beams above", terms)

    def column_compression(self) -> Iterator[Step]:
        yield self._mechanism_force("PG + PE")
        areas = (
            Quantity("Ag", self._built.section.area_mm2, "mm2"),
            Quantity("Ast", self._built.section.steel_mm2, "mm2"),
        )
        yield Step(force("Pn", self._found.capacity), "0.8 (0.85 fc (Ag - Ast) + fy Ast)", (*areas, *self._strengths()))

    def column_tension(self) -> Iterator[Step]:
        yield self._mechanism_force("PE - PG")
        steel = Quantity("Ast", self._built.section.steel_mm2, "mm2")
        yield Step(force("Pn", self._found.capacity), "fy Ast", (steel, self._strengths()[1]))

    def code_drift(self) -> Iterator[Step]:
        floor = self._model.stories[self._member["story"]]
        terms = (
            Quantity("Cd / Ie", self._model.basis["drift_factor"]),
            *self._sway(floor),
            Quantity("theta", floor["stability"]),
        )
        yield Step(
            Quantity("drift", self._found.demand), "Cd / Ie x delta / h, over 1 - theta where theta passes 0.1", terms
        )

    def stability(self) -> Iterator[Step]:
        floor = self._model.stories[self._member["story"]]
        loads = (
            force("P", self._found.demand * floor["shear_kn"] * floor["height_m"] / floor["drift_m"]),
            force("V", floor["shear_kn"]),
        )
        yield Step(Quantity("theta", self._found.demand), "P delta / (V h)", (*loads, *self._sway(floor)))
