"""The calculations that the report shows for the rules of ACI 318 and ASCE 7. ACI 318-19 overrides a few steps."""

import math

from frames.analysis.building.workspace import ACROSS_SHARE
from frames.analysis.model import DEAD, NONE
from frames.codes.aci318.rules import RULES
from frames.codes.calculation import FROM_ANALYSIS, CalculationTable, RuleCalculation, sum_of, total
from frames.codes.section_steps import Steps, block_bending
from frames.codes.steps import (
    ROOT_FACTOR,
    ROOT_MPA,
    CalculationStep,
    NamedValue,
    area,
    force,
    moment,
    size,
    stress,
    taken,
)
from sections.bars import nominal_diameter_mm
from sections.codes.aci318_08 import anchorage, general, seismic
from sections.codes.aci318_08.detailing import core_mm
from sections.codes.aci318_19.general import MAX_ROOT_FC_MPA
from sections.flexure import hogging_section, sagging_section
from sections.materials import STEEL_MODULUS_MPA, bar_area_mm2
from sections.members import Beam, Column, effective_legs
from sections.strength import LayeredSection


def root_factor(symbol: str, in_mpa: float) -> NamedValue:
    """Return a factor on √fc."""
    return NamedValue(symbol, in_mpa, ROOT_FACTOR)


class Aci318Calculation(RuleCalculation):
    def _strengths(self) -> tuple[NamedValue, NamedValue]:
        return stress("fc", self._section["fc_mpa"]), stress("fy", self._section["fy_mpa"])

    def _root_fc(self, max_mpa: float = math.inf) -> NamedValue:
        return NamedValue("√fc", min(math.sqrt(self._section["fc_mpa"]), max_mpa), ROOT_MPA)

    def _bending_strength(self, section: LayeredSection) -> Steps:
        *_, nominal, strain = steps = list(block_bending(section))
        controlled = self._checks.group_rules[self._member.group].controlled_strain
        phi = NamedValue("phi", general.strength_reduction_factor(strain.result.value, section.fy_mpa, controlled))
        terms = strain.result, NamedValue("εy", section.fy_mpa / STEEL_MODULUS_MPA), NamedValue("εtc", controlled)
        yield from steps
        yield CalculationStep(phi, "min(max(0.65 + 0.25 (εt - εy) / (εtc - εy), 0.65), 0.9)", terms)
        yield CalculationStep(moment("phi Mn", phi.value * nominal.result.value), "phi Mn", (phi, nominal.result))

    def sagging(self) -> Steps:
        assert isinstance(self._built, Beam)
        yield from self._span_moment("Mu", "wu")
        yield from self._bending_strength(sagging_section(self._built, self._materials, self._flange))

    def hogging(self) -> Steps:
        assert isinstance(self._built, Beam)
        yield from self._support_moment("Mu")
        yield from self._bending_strength(hogging_section(self._built, self._materials, None))

    def interaction(self) -> Steps:
        return self._interaction("Pu", "Mu", 1.0, "sway and slenderness, by the moment magnifiers")

    def strong_column(self) -> Steps:
        return self._strong_column("Mnb", "Mnc", "strength_knm")

    def _joint_demand(self, sway: int) -> CalculationStep:
        pulls = self._across_joint(("T⁻", "T⁺"), ("top_kn", "bottom_kn"), "kN", sway)
        note = "each T is the probable pull of a beam's bars, with any of the slab"
        if self._record["above"] == NONE:
            return CalculationStep(force("Vj", total(pulls)), sum_of(pulls), tuple(pulls), note)
        moments = self._across_joint(("Mpr⁻", "Mpr⁺"), ("probable_hogging_knm", "probable_sagging_knm"), "kN m", sway)
        height = NamedValue(
            "H", (self._record["length_m"] + self._model.columns[self._record["above"]]["length_m"]) / 2, "m"
        )
        shear = force("Vj", total(pulls) - total(moments) / height.value)
        formula = f"{sum_of(pulls)} - ({sum_of(moments)}) / H"
        return CalculationStep(shear, formula, (*pulls, *moments, height), f"{note}; H is the mean story height")

    def joint_shear(self) -> Steps:
        yield max(map(self._joint_demand, (0, 1)), key=lambda step: step.result.value)
        width_mm = min(section["b_mm"] for section in self._joint_beams().values())
        b_mm, h_mm = float(self._section["b_mm"]), float(self._section["h_mm"])
        offset_mm = min(float(self._model.basis["beam_offset_mm"]), max(b_mm - width_mm, 0.0) / 2)
        joint = area("Aj", seismic.joint_area_mm2(b_mm, h_mm, float(width_mm), offset_mm))
        sizes = size("h", h_mm), size("b", b_mm), size("bw", width_mm), size("e", offset_mm)
        yield CalculationStep(joint, "h min(bw + h, b - 2 e)", sizes)
        phi = NamedValue(
            "phi", general.SHEAR_PHI if self._checks.frame.detailing == "intermediate" else seismic.JOINT_PHI
        )
        factor = root_factor("gamma", 1e3 * self._result.capacity / (phi.value * joint.value * self._root_fc().value))
        terms, note = (phi, factor, self._root_fc(), joint), "gamma follows from the members that confine the joint"
        yield CalculationStep(force("phi Vn", self._result.capacity), "phi gamma √fc Aj", terms, note)

    def hooked_bars(self) -> Steps:
        sections, diameters = (self._section, *self._joint_beams().values()), self._section["hook_diameters"]
        bars_mm = (bar_mm for section in sections for bar_mm in section["db_mm"])
        bar = size("db", max(bar_mm for bar_mm in bars_mm if diameters * bar_mm <= self._result.demand + 1e-6))
        terms = self._strengths()[1], bar, root_factor("k", 5.4), self._root_fc(), size("lmin", seismic.MIN_HOOK_MM)
        yield CalculationStep(size("ldh", self._result.demand), "max(fy db / (k √fc), 8 db, lmin)", terms)

    def _lap_steps(self, bar_set: int, lap: NamedValue) -> Steps:
        section, built, (fc, fy) = self._section, self._built, self._strengths()
        cage = self._checks.built_rules(self._member.group, self._model).cage(built)
        row = anchorage.splitting(built, bar_set, cage, float(section["lap_spacing_mm"]))
        terms = size("cb", row.cb_mm), area("Atr", row.legs_mm2), size("s", row.spacing_mm), NamedValue("n", row.bars)
        confinement = size("c", row.confinement_mm)
        yield CalculationStep(confinement, "cb + 40 Atr / (s n)", terms, "cb + Ktr, with s the widest along a lap")
        bar, is_top = size("db", section["db_mm"][bar_set]), anchorage.is_top_bar(built, bar_set)
        length = size("ld", anchorage.development_length_mm(bar.value, fc.value, fy.value, confinement.value, is_top))
        factor, least = NamedValue("ψ", anchorage.bar_factor(bar.value, fy.value, is_top)), anchorage.MIN_DEVELOPMENT_MM
        given = fy, factor, bar, root_factor("k", 1.1), self._root_fc(MAX_ROOT_FC_MPA), confinement, size("lmin", least)
        yield CalculationStep(length, "max(fy ψ db / (k √fc min(c / db, 2.5)), lmin)", given, "ψ is ψt ψs ψg")
        yield CalculationStep(exact := size("lst", anchorage.CLASS_B_FACTOR * length.value), "1.3 ld", (length,))
        yield self._rounded_lap(lap, exact)

    def _web(self) -> tuple[NamedValue, NamedValue]:
        return size("b", self._section["b_mm"]), size("d", self._section["d_mm"])

    def _column_concrete_shear(
        self, result: NamedValue, axial: tuple[NamedValue, NamedValue], *terms: NamedValue
    ) -> CalculationStep:
        """Return a column's Vc. `axial` is its least axial force and its area, and `terms` are those of a beam's Vc."""
        scale = stress("f0", 14 if axial[0].value >= 0 else 1 / 0.29)
        return CalculationStep(result, "k max(1 + Nu / (f0 Ag), 0) √fc b d", (*terms, *axial, scale))

    def _concrete_shear(self, zone: str) -> CalculationStep:
        result = force("Vc", self._record[f"{zone}_concrete_kn"])
        terms = root_factor("k", 0.17), self._root_fc(MAX_ROOT_FC_MPA), *self._web()
        if not result.value and zone == "end":
            return taken(result, "the concrete does not count in this hinge zone")
        if isinstance(self._built, Beam):
            return CalculationStep(result, "k √fc b d", terms)
        return self._column_concrete_shear(
            result, (force("Nu", self._record["least_axial_kn"]), area("Ag", self._built.area_mm2)), *terms
        )

    def _shear_strength(self, zone: str) -> Steps:
        """Yield the steps to the strength with the hoops as scheduled, in the zone "end" or "middle"."""
        section, spacing, concrete = self._section, self._spacing(zone), self._concrete_shear(zone)
        legs, strength = area("Av", section["legs_mm2"]), stress("fyt", section["shear_fy_mpa"])
        steel_kn = general.steel_shear_kn(legs.value, strength.value, float(section["d_mm"]), spacing.value)
        steel = force("Vs", min(steel_kn, section["max_steel_shear_kn"]))
        terms = legs, strength, spacing, root_factor("k", 0.66), self._root_fc(), *self._web()
        yield from (concrete, CalculationStep(steel, "min(Av fyt d / s, k √fc b d)", terms))
        design = force("phi Vn", general.SHEAR_PHI * (concrete.result.value + steel.value))
        parts, note = (NamedValue("phi", general.SHEAR_PHI), concrete.result, steel), f"in the {zone} zone"
        yield CalculationStep(design, "phi (Vc + Vs)", parts, note)

    def beam_shear(self) -> Steps:
        section, shear = self._section, force("Ve", self._record["shear_kn"])
        gravity, cases = self._model.combinations[0], self._model.forces[self._number]["load_kn_m"]
        load = NamedValue("wu", gravity["dead"] * cases[DEAD] + gravity["live"] * cases[gravity["live_case"]], "kN/m")
        ends = [moment("Mpr⁺", section["probable_sagging_knm"]), moment("Mpr⁻", section["probable_hogging_knm"])]
        span = NamedValue("ln", self._record["clear_m"], "m")
        if math.isclose(shear.value, total(ends) / span.value + load.value * span.value / 2, rel_tol=1e-6):
            yield CalculationStep(shear, "(Mpr⁺ + Mpr⁻) / ln + wu ln / 2", (*ends, load, span))
        else:
            yield taken(shear, FROM_ANALYSIS if self._combination_number >= 0 else "from the analysis with E amplified")
        yield from self._shear_strength("end")
        if self._has_middle_zone:
            yield self._shear_beyond_end_zones("Vu", shear, load)
            yield from self._shear_strength("middle")

    def column_shear(self) -> Steps:
        shear, height = force("Ve", self._record["shear_kn"]), NamedValue("ln", self._record["clear_m"], "m")
        if self._combination_number >= 0:
            yield taken(shear, FROM_ANALYSIS)
        else:
            note = "each end's moment is the least of Mpr and what can be delivered to it"
            yield CalculationStep(shear, "sum M / ln", (moment("sum M", shear.value * height.value), height), note)
        for zone in ("end", "middle")[: 1 + self._has_middle_zone]:
            yield from self._shear_strength(zone)

    @property
    def _column_legs(self) -> int:
        """The number of a column's hoop legs in its plane. A diamond's two count by their slope in Av, so round up."""
        return math.ceil(self._section["legs_mm2"] / bar_area_mm2(self._built.hoop_mm) - 1e-6)

    def _confining_ratio(self, core: NamedValue, hoops: NamedValue) -> CalculationStep:
        """Return the least Ash / (s bc)."""
        gross, fc = area("Ag", self._built.area_mm2), self._strengths()[0]
        ratio = NamedValue("rho", seismic.confinement_ratio(gross.value, core.value, fc.value, hoops.value))
        return CalculationStep(
            ratio, "max(0.3 (Ag / Ach - 1), 0.09) fc / fyt", (gross, core, fc, hoops), "the least Ash / (s bc)"
        )

    def confinement(self) -> Steps:
        if self._checks.frame.detailing != "special":
            return
        column, section, rules = self._built, self._section, self._checks.group_rules[self._member.group]
        assert isinstance(column, Column)
        widths = [size(name, side_mm) for name, side_mm in zip(("bc", "hc"), core_mm(column), strict=True)]
        core = area("Ach", widths[0].value * widths[1].value)
        yield CalculationStep(core, "bc hc", tuple(widths), "to the outside of the hoop")
        yield (ratio := self._confining_ratio(core, stress("fyt", rules.detailer.confining_fy_mpa)))
        in_plane, across = effective_legs(column, self._column_legs, column.side_bars + 2)
        bar, legs = area("Ab", bar_area_mm2(column.hoop_mm)), (NamedValue("nb", in_plane), NamedValue("nh", across))
        confining_mm = bar.value * min(in_plane / widths[0].value, across / widths[1].value) / ratio.result.value
        terms, note = (bar, *legs, *widths, ratio.result), "nb and nh are the legs that cross bc and hc"
        yield CalculationStep(confining := size("s1", confining_mm), "Ab min(nb / bc, nh / hc) / rho", terms, note)
        sides = min(column.b_mm, column.h_mm), nominal_diameter_mm(column.bar_mm), float(section["leg_spacing_mm"])
        holding = size("s2", min(seismic.column_hoop_spacing_mm(*sides), section["middle_spacing_mm"]))
        note = "the least of the limits by the column's side, by its bars, and by hx"
        yield taken(holding, note, *map(size, ("b", "db", "hx"), sides))
        widest, scheduled = size("smax", self._record["end_limit_mm"]), self._spacing("end")
        yield CalculationStep(widest, "min(s1, s2)", (confining, holding, scheduled), "s is as scheduled")

    def _mechanism_force(self, formula: str) -> CalculationStep:
        quake_kn, source = abs(self._record["mechanism_kn"]), "PE is from the yielding of all beams above"
        if (twin := self._record["twin"]) != NONE:
            quake_kn += ACROSS_SHARE * abs(self._model.columns[twin]["mechanism_kn"])
            source += ", and 30% from those across"
        terms = force("PG", self._record["gravity_kn"]), force("PE", quake_kn)
        return CalculationStep(force("P", self._result.demand), formula, terms, source)

    def column_compression(self) -> Steps:
        yield self._mechanism_force("PG + PE")
        terms = area("Ag", self._built.area_mm2), area("Ast", self._built.steel_mm2), *self._strengths()
        yield CalculationStep(force("Pn", self._result.capacity), "0.8 (0.85 fc (Ag - Ast) + fy Ast)", terms)

    def column_tension(self) -> Steps:
        yield self._mechanism_force("PE - PG")
        terms = area("Ast", self._built.steel_mm2), self._strengths()[1]
        yield CalculationStep(force("Pn", self._result.capacity), "fy Ast", terms)

    def code_drift(self) -> Steps:
        yield self._drift("drift", NamedValue("Cd/Ie", self._model.basis["drift_factor"]), max_theta=0.9)

    def stability(self) -> Steps:
        story = self._story
        load = force("P", self._result.demand * story["shear_kn"] * story["height_m"] / story["drift_m"])
        terms = load, force("V", story["shear_kn"]), *self._drift_and_height()
        yield CalculationStep(NamedValue("theta", self._result.demand), "P delta / (V h)", terms)


CALCULATIONS = CalculationTable(
    RULES,
    Aci318Calculation,
    {
        "sagging": Aci318Calculation.sagging,
        "hogging": Aci318Calculation.hogging,
        "interaction": Aci318Calculation.interaction,
        "strong_column": Aci318Calculation.strong_column,
        "joint_shear": Aci318Calculation.joint_shear,
        "lap_place": Aci318Calculation.lap_place,
        "hooked_bars": Aci318Calculation.hooked_bars,
        **dict.fromkeys(("beam_end_shear", "beam_middle_shear"), Aci318Calculation.beam_shear),
        **dict.fromkeys(("column_end_shear", "column_middle_shear"), Aci318Calculation.column_shear),
        **{name: Aci318Calculation.confinement for name, rule in RULES.items() if rule.check == "column_confinement"},
        "column_compression": Aci318Calculation.column_compression,
        "column_tension": Aci318Calculation.column_tension,
        "code_drift": Aci318Calculation.code_drift,
        "stability": Aci318Calculation.stability,
    },
)
