"""The calculation behind one result, step by step, read from the model that checked the design."""

import math
from collections.abc import Callable, Mapping
from typing import Any, Generic, TypeVar

from frames.analysis.hoops import end_zones_meet
from frames.analysis.model import DEAD, NONE, CodeModel, member_record, records_of
from frames.check_result import CheckResult, Rule
from frames.codes.checks import Checks
from frames.codes.section_steps import Steps, ray_to_diagram
from frames.codes.steps import CalculationStep, NamedValue, force, moment, size, taken
from sections.members import Flange, Section

FROM_ANALYSIS = "from the analysis, which gives more than capacity design"


class RuleCalculation:
    """One result with its member, and the steps that all codes share.

    A code's subclass has a method for each rule that it explains, which yields the steps to the demand and the
    capacity. Its `CalculationTable` says which method belongs to which rule.
    """

    load_symbols = "D", "L", "E", "W"
    """The symbols of the dead, live, seismic and other lateral loads."""

    def __init__(self, checks: Checks, model: CodeModel, result: CheckResult, built: Section) -> None:
        """`built` is the member's section with its bars as placed."""
        assert result.member_number is not None
        assert result.combination_number is not None
        topology = checks.frame.topology
        self._checks, self._member = checks, (member := topology.members[result.member_number])
        self._model, self._result, self._built, self._materials = model, result, built, member.materials
        self._number, self._combination_number = result.member_number, result.combination_number
        self._record = member_record(model, topology, result.member_number)
        self._section: Any = records_of(model, member.kind).sections[self._record["section"]]
        self._story: Any = model.stories[self._record["floor"]]
        self._combination: Any = model.combinations[max(self._combination_number, 0)]

    def _combined(
        self, field: str, symbol: str, unit: str, sign: float = 1.0, magnifier: float = 1.0
    ) -> CalculationStep:
        """Return one of the member's forces as the factored sum of its load cases. `field` is one of `FORCES`."""
        combination, cases = self._combination, self._model.forces[self._number]
        dead, live, quake, wind = self.load_symbols
        lateral = quake if combination["seismic"] else wind
        parts = [
            (combination["dead"], dead, DEAD),
            (combination["live"], live, combination["live_case"]),
            (combination["lateral"], lateral, combination["lateral_case"]),
        ]
        terms = [
            (factor, NamedValue(f"{symbol[0]}{load}", sign * cases[case][field], unit))
            for factor, load, case in parts
            if factor
        ]
        products = [f"{factor:.6g} {term.symbol}" for factor, term in terms]
        values, note = [term for _, term in terms], ""
        total = sum(factor * term.value for factor, term in terms)
        if combination["lateral"] and magnifier != 1:
            total += (magnifier - 1) * terms[-1][0] * terms[-1][1].value
            products[-1], note = products[-1].replace(" ", " δs "), "δs allows for the story's second-order effects"
            values.append(NamedValue("δs", float(magnifier)))
        formula = " + ".join(products).replace("+ -", "- ")
        return CalculationStep(NamedValue(symbol, total, unit), formula, tuple(values), note)

    def _larger_column_moment(self, magnifier: float = 1.0) -> CalculationStep:
        """Return whichever of a column's end moments is larger in size."""
        bottom = self._combined("start_knm", "M1", "kN m", magnifier=magnifier)
        top = self._combined("end_knm", "M2", "kN m", magnifier=magnifier)
        return max(bottom, top, key=lambda step: abs(step.result.value))

    def _beam_end_moments(self) -> tuple[CalculationStep, CalculationStep]:
        """Return a beam's left and right end moments, positive in sagging."""
        magnifier = self._model.magnifiers[self._record["floor"], self._combination_number]
        left = self._combined("start_knm", "M1", "kN m", -1, magnifier)
        return left, self._combined("end_knm", "M2", "kN m", 1, magnifier)

    def _span_moment(self, symbol: str, load_symbol: str) -> Steps:
        """Yield the steps to a beam's largest sagging moment."""
        left, right = self._beam_end_moments()
        load = self._combined("load_kn_m", load_symbol, "kN/m")
        span = NamedValue("l", self._record["flexible_m"], "m")
        factor, line = NamedValue("k", float(self._record["peak_factor"])), (load.result,)
        peak_kn_m, w = factor.value * load.result.value, load_symbol
        if factor.value != 1:
            line, w = (*line, factor), f"k {w}"  # type: ignore[assignment]
        ends = left.result, right.result
        at_m = span.value / 2 + (right.result.value - left.result.value) / max(peak_kn_m * span.value, 1e-9)
        yield from (left, right, load)
        if not 0 < at_m < span.value:
            yield CalculationStep(
                moment(symbol, self._result.demand), "max(M1, M2)", ends, "the moment peaks at an end"
            )
            return
        note = "where the moment peaks" if factor.value == 1 else "where it peaks; k allows for the slab's load"
        yield CalculationStep(
            at := NamedValue("xm", at_m, "m"), f"l / 2 + (M2 - M1) / ({w} l)", (*ends, *line, span), note
        )
        formula = f"M1 + (M2 - M1) xm / l + {w} xm (l - xm) / 2"
        yield CalculationStep(moment(symbol, self._result.demand), formula, (*ends, *line, span, at))

    def _support_moment(self, symbol: str) -> Steps:
        """Yield the steps to a beam's largest hogging moment."""
        end = min(self._beam_end_moments(), key=lambda step: step.result.value)
        yield end
        yield CalculationStep(moment(symbol, self._result.demand), f"-{end.result.symbol}", (end.result,))

    @property
    def _flange(self) -> Flange | None:
        """The slab that works with a beam."""
        return self._checks.flange(self._member, self._built)  # type: ignore[arg-type]

    def _interaction(self, axial: str, bending: str, magnifier: float, added_moment_cause: str) -> Steps:
        """Yield the steps to a column's demands and to its ratio.

        `axial` and `bending` are the demands' symbols. `added_moment_cause` explains any moment beyond that at the end.
        """
        moment_knm = self._model.demands[self._number, self._combination_number]["moment_knm"]
        load = self._combined("axial_kn", axial, "kN")
        end, demand = self._larger_column_moment(magnifier), moment(bending, moment_knm)
        formula, terms, note = f"abs({end.result.symbol})", [end.result], ""
        if (added_knm := moment_knm - abs(end.result.value)) > 1e-6:
            formula, terms, note = (
                f"{formula} + ΔM",
                [*terms, moment("ΔM", added_knm)],
                f"ΔM is for {added_moment_cause}",
            )
        yield from (load, end, CalculationStep(demand, formula, tuple(terms), note))
        diagrams = self._checks.group_rules[self._member.group].interaction(self._built)
        yield from ray_to_diagram(diagrams.factored, diagrams.axial_cap_kn, load.result, demand, self._result.value)

    def _joint_beams(self) -> dict[str, Any]:
        """Return the section records of the beams at the top of a column, by their side: "left" or "right"."""
        return {
            side: self._model.beam_sections[self._model.beams[self._record[side]]["section"]]
            for side in ("left", "right")
            if self._record[side] != NONE
        }

    def _across_joint(
        self, symbols: tuple[str, str], fields: tuple[str, str], unit: str, sway: int
    ) -> list[NamedValue]:
        """Return a value of each beam at the top of a column, as the frame sways to the right (0) or the left (1).

        `symbols` and `fields` are those of a beam's section in hogging and in sagging.
        """
        return [
            NamedValue(f"{symbols[sense]} {side}", float(section[fields[sense]]), unit)
            for side, section in self._joint_beams().items()
            for sense in [(side == "right") ^ sway]
        ]

    def _strong_column(self, beam: str, column: str, field: str) -> Steps:
        """Yield the steps of the strong-column check at a joint.

        `beam` and `column` are the symbols of the strengths, and `field` names the strength in a column's record.
        """
        ratio, symbols = f"{self._model.basis['strong_column']:g}", (f"{beam}⁻", f"{beam}⁺")
        by_sway = (self._across_joint(symbols, ("hogging_knm", "sagging_knm"), "kN m", sway) for sway in (0, 1))
        beams = max(by_sway, key=total)
        demand = moment(f"{ratio} sum {beam}", self._result.demand)
        note = "in the worse sway, with any bars of the slab"
        yield CalculationStep(demand, f"{ratio} ({sum_of(beams)})", tuple(beams), note)
        columns = [moment(f"{column} below", self._record[field])]
        if self._record["above"] != NONE:
            columns.append(moment(f"{column} above", self._model.columns[self._record["above"]][field]))
        note = "each from its P-M diagram, at its least favorable axial force"
        yield CalculationStep(moment(f"sum {column}", total(columns)), sum_of(columns), tuple(columns), note)

    def _shear_beyond_end_zones(self, symbol: str, at_face: NamedValue, load: NamedValue) -> CalculationStep:
        middle = force(symbol, self._record["middle_shear_kn"])
        zone = NamedValue("x", (at_face.value - middle.value) / load.value if load.value else 0.0, "m")
        return CalculationStep(
            middle, f"{at_face.symbol} - {load.symbol} x", (at_face, load, zone), "where the end zone stops"
        )

    @property
    def _has_middle_zone(self) -> bool:
        return not end_zones_meet(self._model.hoops[self._record["group"]]["end_length_mm"], self._record["clear_m"])

    def _spacing(self, zone: str) -> NamedValue:
        """Return the hoops' spacing as scheduled, in the zone "end" or "middle"."""
        return size("s", self._model.hoops[self._record["group"]][f"{zone}_spacing_mm"])

    def _drift(self, symbol: str, *factors: NamedValue, max_theta: float) -> CalculationStep:
        """Return a story's design drift: the elastic drift times these factors, amplified for P-Delta."""
        formula = f"{' '.join(factor.symbol for factor in factors)} delta / h"
        terms = *factors, *self._drift_and_height(at_edge=True)
        if (theta := float(self._story["stability"])) > 0.1:
            formula += " / (1 - theta)" if theta < max_theta else f" / (1 - min(theta, {max_theta}))"
            terms = *terms, NamedValue("theta", theta)
        return CalculationStep(NamedValue(symbol, self._result.demand), formula, terms, "delta is the elastic drift")

    def _drift_and_height(self, at_edge: bool = False) -> tuple[NamedValue, NamedValue]:
        """Return the story's elastic drift and its height. `at_edge` takes a building's edge, where that counts."""
        story = self._story
        drift_m = max(story["drift_m"], story["edge_drift_m"]) if at_edge else story["drift_m"]
        return size("delta", 1e3 * drift_m), size("h", 1e3 * story["height_m"])

    def _lap_steps(self, bar_set: int, lap: NamedValue) -> Steps:
        """Yield the steps to the lap of one of the section's sets of bars."""
        raise NotImplementedError

    def lap_place(self) -> Steps:
        """Yield the steps to the length that a lap needs, with the zones that it must avoid."""
        zone = size("x", self._record["lap_clearance_mm"])
        lap = size("lap", self._result.demand - 2 * zone.value)
        if sets := [bar_set for bar_set, mm in enumerate(self._section["lap_mm"]) if math.isclose(mm, lap.value)]:
            yield from self._lap_steps(sets[0], lap)
        else:
            yield taken(lap, "of the bars of the column above, which start here")
        note = "x is the length from each face in which no lap may lie"
        yield CalculationStep(size("needed", self._result.demand), "lap + 2 x", (lap, zone), note)

    def _rounded_lap(self, lap: NamedValue, exact: NamedValue) -> CalculationStep:
        return taken(lap, f"{exact.symbol}, rounded up", exact)

    def biaxial(self) -> Steps:
        """Yield the steps of a building's column in bending about both axes."""
        record, ratio = self._record, self._result.value
        demands = (
            force("P", record["biaxial_kn"]),
            moment("Mx", record["over_h_knm"]),
            moment("My", record["over_b_knm"]),
        )
        for demand, source in zip(demands, ("axial force", "moment about x", "moment about y"), strict=True):
            yield taken(demand, f"the design {source}, with the worse sign of the lateral load")
        strengths = [demand._replace(symbol=f"{demand.symbol}R", value=demand.value / ratio) for demand in demands]
        demand, strength = max(zip(demands, strengths, strict=True), key=lambda pair: abs(pair[0].value))
        note = "(PR, MxR, MyR) is where the ray through the demand meets the design surface, by strain compatibility"
        yield CalculationStep(
            NamedValue("ratio", ratio), f"{demand.symbol} / {strength.symbol}", (demand, *strengths), note
        )


def total(values: list[NamedValue]) -> float:
    """Return the sum of these values."""
    return sum(value.value for value in values)


def sum_of(values: list[NamedValue]) -> str:
    """Return the formula of the sum of these values."""
    return " + ".join(value.symbol for value in values)


CalculationT = TypeVar("CalculationT", bound=RuleCalculation)


class CalculationTable(Generic[CalculationT]):
    """The method that explains each rule of a code. A rule that is left out is explained by its formula alone."""

    def __init__(
        self,
        rules: Mapping[str, Rule],
        calculation_type: type[CalculationT],
        methods: Mapping[str, Callable[[CalculationT], Steps]],
    ) -> None:
        """Raise a ValueError if a key of `methods` is not the name of one of the `rules`."""
        if unknown := [name for name in methods if name not in rules]:
            raise ValueError(f"{calculation_type.__name__} explains rules that do not exist: {', '.join(unknown)}.")
        self._calculation_type, self._methods = calculation_type, methods

    def with_methods(
        self, rules: Mapping[str, Rule], subclass: Any = None, **methods: Callable[[CalculationT], Steps]
    ) -> "CalculationTable[CalculationT]":
        """Return the table with methods for more of the `rules`, or for a subclass of its calculation."""
        return CalculationTable(rules, subclass or self._calculation_type, {**self._methods, **methods})

    def steps(self, checks: Checks, model: CodeModel, result: CheckResult, built: Section) -> list[CalculationStep]:
        """Return the steps to a result's demand and capacity. `built` is its member's section, with bars as placed."""
        if (method := self._methods.get(result.rule_name)) is None:
            return []
        return list(method(self._calculation_type(checks, model, result, built)))
