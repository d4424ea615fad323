"""The calculations that the report shows for the rules of the Eurocodes."""

import math
from typing import Any

from frames.analysis.model import DEAD, LIVE, NONE
from frames.codes.calculation import FROM_ANALYSIS, CalculationTable, RuleCalculation
from frames.codes.eurocode.rules import RULES
from frames.codes.section_steps import Steps, parabola_bending
from frames.codes.steps import CalculationStep, NamedValue, area, force, moment, size, stress, taken
from sections.codes.eurocode import anchorage, general, seismic
from sections.flexure import hogging_section, sagging_section
from sections.materials import STEEL_MODULUS_MPA


class EurocodeCalculation(RuleCalculation):
    load_symbols = "G", "Q", "E", "H"

    def _strengths(self) -> tuple[NamedValue, NamedValue]:
        return stress("fcd", self._section["fcd_mpa"]), stress("fyd", self._section["fyd_mpa"])

    def _ductility(self) -> tuple[NamedValue, NamedValue]:
        yield_strain = NamedValue("εyd", self._section["fyd_mpa"] / STEEL_MODULUS_MPA)
        return NamedValue("μφ", self._model.basis["ductility"]), yield_strain

    @property
    def _design_materials(self) -> Any:
        return self._checks.group_rules[self._member.group].materials.design

    def sagging(self) -> Steps:
        yield from self._span_moment("MEd", "wd")
        yield from parabola_bending(sagging_section(self._built, self._design_materials, self._flange))  # type: ignore[arg-type]

    def hogging(self) -> Steps:
        yield from self._support_moment("MEd")
        yield from parabola_bending(hogging_section(self._built, self._design_materials, None))  # type: ignore[arg-type]

    def interaction(self) -> Steps:
        magnifier = self._story["amplifier" if self._combination["seismic"] else "sway_amplifier"]
        return self._interaction("NEd", "MEd", magnifier, "slenderness or the least eccentricity")

    def strong_column(self) -> Steps:
        return self._strong_column("MRb", "MRc", "least_knm")

    def ductile_steel(self) -> Steps:
        lighter = NamedValue("rho'", min(self._section["top_ratio"], self._section["bottom_ratio"]))
        terms = lighter, *self._ductility(), *self._strengths()
        yield CalculationStep(NamedValue("rho_max", self._result.capacity), "rho' + 0.0018 fcd / (μφ εyd fyd)", terms)

    def _axial_ratio(self, axial_kn: float, note: str) -> CalculationStep:
        terms = force("NEd", axial_kn), area("Ac", self._built.area_mm2), self._strengths()[0]
        return CalculationStep(
            NamedValue("nu_d", axial_kn / self._section["concrete_kn"]), "NEd / (Ac fcd)", terms, note
        )

    def axial_ratio(self) -> Steps:
        yield self._axial_ratio(self._record["most_axial_kn"], "the largest in the seismic situation")

    def base_confinement(self) -> Steps:
        section, (axial,) = self._section, self.axial_ratio()
        cores = size("b0", section["core_b_mm"]), size("h0", section["core_h_mm"])
        sides = size("bc", section["b_mm"]), size("hc", section["h_mm"])
        widths = max(side.value / core.value for side, core in zip(sides, cores, strict=True))
        needed = seismic.needed_confinement(self._ductility()[0].value, axial.result.value, section["fyd_mpa"], widths)
        yield axial
        terms = *self._ductility(), axial.result, *sides, *cores
        yield CalculationStep(
            NamedValue("needed", needed), "30 μφ nu_d εyd max(bc / b0, hc / h0) - 0.035", terms, "of alpha omega_wd"
        )
        spacing, plan = self._spacing("end"), NamedValue("alpha_n", section["plan_effectiveness"])
        volume = NamedValue("omega_wd", section["confinement_mm"] / spacing.value)
        provided = plan.value * volume.value * math.prod(1 - spacing.value / (2 * core.value) for core in cores)
        formula = "alpha_n (1 - s / (2 b0)) (1 - s / (2 h0)) omega_wd"
        note = "by the hoops as scheduled, whose omega_wd must also reach 0.08"
        yield CalculationStep(NamedValue("provided", provided), formula, (plan, spacing, *cores, volume), note)

    def joint_bars(self) -> Steps:
        record, beams = self._record, self._joint_beams().values()
        ends = [record] if record["above"] == NONE else [record, self._model.columns[record["above"]]]
        axial = self._axial_ratio(min(end["least_axial_kn"] for end in ends), "the least, below or above the joint")
        yield axial
        fctm = stress("fctm", min(section["fctm_mpa"] for section in (self._section, *beams)))
        formula = "7.5 hc fctm max(1 + 0.8 nu_d, 0.1) / fyd"
        terms = [size("hc", self._section["h_mm"]), fctm, axial.result, self._strengths()[1]]
        if len(beams) == 2:
            at_edge_mm = terms[0].value * seismic.joint_bar_share(fctm.value, terms[3].value, axial.result.value, 0.0)
            formula += " / (1 + 0.5 rho'/rho_max)"
            terms.append(NamedValue("rho'/rho_max", 2 * (at_edge_mm / self._result.capacity - 1)))
        yield CalculationStep(size("db,max", self._result.capacity), formula, tuple(terms))

    def _shear_resistance(self, zone: str) -> Steps:
        """Yield the steps to the resistance with the hoops as scheduled, in the zone "end" or "middle"."""
        section, spacing, (fcd, _) = self._section, self._spacing(zone), self._strengths()
        lever, width = size("z", general.LEVER_SHARE * section["d_mm"]), size("b", section["b_mm"])
        truss = float(section["strut_kn"]), float(section["pull_kn_mm"] / spacing.value)
        legs, strength = area("Asw", section["legs_mm2"]), stress("fywd", self._design_materials.fyt_mpa)
        share = NamedValue("nu", 1e3 * truss[0] / (width.value * lever.value * fcd.value))
        terms = legs, lever, strength, spacing, width, share, fcd, NamedValue("cot", general.best_cotangent(*truss))
        formula = "min(Asw z fywd cot / s, b z nu fcd / (cot + 1 / cot))"
        note = f"in the {zone} zone, at the best angle"
        yield CalculationStep(force("VRd", general.shear_strength_kn(*truss)), formula, terms, note)

    def beam_shear(self) -> Steps:
        shear, span = force("VEd", self._record["shear_kn"]), NamedValue("lcl", self._record["clear_m"], "m")
        loads = self._model.forces[self._number]["load_kn_m"]
        load = NamedValue("w", loads[DEAD] + self._model.basis["live_share"] * loads[LIVE], "kN/m")
        if self._combination_number >= 0:
            yield taken(shear, FROM_ANALYSIS)
        else:
            ends = moment("sum M", (shear.value - load.value * span.value / 2) * span.value)
            strengths = moment("MRb⁺", self._section["sagging_knm"]), moment("MRb⁻", self._section["hogging_knm"])
            note = "sum M is MRb⁺ + MRb⁻, each cut to what the columns resist"
            yield CalculationStep(shear, "sum M / lcl + w lcl / 2", (ends, load, span, *strengths), note)
        yield from self._shear_resistance("end")
        if self._has_middle_zone:
            yield self._shear_beyond_end_zones("V", shear, load)
            yield from self._shear_resistance("middle")

    def column_shear(self) -> Steps:
        shear, height = force("VEd", self._record["shear_kn"]), NamedValue("lcl", self._record["clear_m"], "m")
        if self._combination_number >= 0:
            yield taken(shear, FROM_ANALYSIS)
        else:
            ends = moment("sum M", shear.value * height.value / seismic.COLUMN_OVERSTRENGTH)
            note = "each end's moment is MRc, cut to what the beams deliver"
            yield CalculationStep(
                shear, "1.1 sum M / lcl", (ends, height, moment("MRc", self._record["most_knm"])), note
            )
        for zone in ("end", "middle")[: 1 + self._has_middle_zone]:
            yield from self._shear_resistance(zone)

    def _lap_steps(self, bar_set: int, lap: NamedValue) -> Steps:
        section, materials = self._section, self._checks.group_rules[self._member.group].materials
        bar, eta = size("db", section["db_mm"][bar_set]), NamedValue("eta", 1 / section["bond_factor"][bar_set])
        bond = stress("fbd", eta.value * anchorage.bond_strength_mpa(materials))
        terms = eta, stress("fctm", section["fctm_mpa"]), NamedValue("gamma_c", materials.gamma_c)
        yield CalculationStep(bond, "2.25 eta 0.7 fctm / gamma_c", terms, "eta is 0.7 for a beam's top bars")
        steel = stress("fyd", section["fyd_mpa"])
        length = size("lb", bar.value * steel.value / (4 * bond.value))
        yield CalculationStep(length, "db fyd / (4 fbd)", (bar, steel, bond))
        exact, least = size("l0", anchorage.lap_length_mm(bar.value, length.value)), size("lmin", anchorage.MIN_LAP_MM)
        yield CalculationStep(exact, "max(1.5 lb, 15 db, lmin)", (length, bar, least))
        yield self._rounded_lap(lap, exact)

    def damage_limitation(self) -> Steps:
        basis = self._model.basis
        factors = NamedValue("nu", basis["damage_reduction"]), NamedValue("q", basis["behavior_factor"])
        yield self._drift("nu dr / h", *factors, max_theta=0.5)

    def stability(self) -> Steps:
        story, behavior = self._story, NamedValue("q", self._model.basis["behavior_factor"])
        terms = force("P", story["gravity_kn"]), behavior, force("V", story["shear_kn"]), *self._drift_and_height()
        yield CalculationStep(NamedValue("theta", self._result.demand), "P q delta / (V h)", terms)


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
        "lap_place": EurocodeCalculation.lap_place,
        "joint_bars": EurocodeCalculation.joint_bars,
        **dict.fromkeys(("beam_end_shear", "beam_middle_shear"), EurocodeCalculation.beam_shear),
        **dict.fromkeys(("column_end_shear", "column_middle_shear"), EurocodeCalculation.column_shear),
        "damage_limitation": EurocodeCalculation.damage_limitation,
        "stability": EurocodeCalculation.stability,
    },
)
