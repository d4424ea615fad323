"""The calculation behind one result, step by step, read from the model that checked the design."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, Generic, TypeVar

from frames.analysis.model import DEAD, NONE, CodeModel, member_record, records_of
from frames.check_result import CheckResult, Rule
from frames.codes.steps import CalculationStep, NamedValue, force, moment, size
from frames.model.structural_model import StructuralModel
from sections.members import Beam, Section

Steps = Iterator[CalculationStep]
TOP, BOTTOM = 0, 1
"""The positions of a beam's bars in `Beam.faces`."""


class RuleCalculation:
    """One result with its member, and the steps that all codes share.

    A code's subclass has a method for each rule that it explains, which yields the steps to the demand and the
    capacity. Its `CalculationTable` says which method belongs to which rule.
    """

    load_symbols = "D", "L", "E", "W"
    """The symbols of the dead, live, seismic and other lateral loads."""

    def __init__(self, topology: StructuralModel, model: CodeModel, result: CheckResult, built: Section) -> None:
        """`built` is the member's section with its bars as placed."""
        assert result.member_number is not None
        assert result.combination_number is not None
        member = topology.members[result.member_number]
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
            (magnifier * combination["lateral"], lateral, combination["lateral_case"]),
        ]
        terms = [
            (factor, NamedValue(f"{symbol[0]}{load}", sign * cases[case][field], unit))
            for factor, load, case in parts
            if factor
        ]
        formula = " + ".join(f"{factor:.4g} {term.symbol}" for factor, term in terms).replace("+ -", "- ")
        total = sum(factor * term.value for factor, term in terms)
        return CalculationStep(NamedValue(symbol, total, unit), formula, tuple(term for _, term in terms))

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
        terms: tuple[NamedValue, ...] = left.result, right.result, load.result, span
        if (peak_factor := float(self._record["peak_factor"])) != 1:  # the panels' load peaks in the span
            terms, load_symbol = (*terms, NamedValue("k", peak_factor)), f"k {load_symbol}"
        formula = f"the most of M1 + (M2 - M1) x / l + {load_symbol} x (l - x) / 2"
        yield from (left, right, load, CalculationStep(moment(symbol, self._result.demand), formula, terms))

    def _support_moment(self, symbol: str) -> Steps:
        """Yield the steps to a beam's largest hogging moment."""
        end = min(self._beam_end_moments(), key=lambda step: step.result.value)
        yield end
        yield CalculationStep(moment(symbol, self._result.demand), f"-{end.result.symbol}", (end.result,))

    def _tension_bars(self, face: int) -> tuple[NamedValue, ...]:
        """Return As and d of the bars at a beam's `TOP` or `BOTTOM`, and its width."""
        beam = self._built
        assert isinstance(beam, Beam)
        bars = beam.faces[face]
        return NamedValue("As", bars.area_mm2, "mm2"), size("d", beam.effective_depth_mm(*bars)), size("b", beam.b_mm)

    def _joint_beams(self) -> dict[str, Any]:
        """Return the section records of the beams at the top of a column, by their side: "left" or "right"."""
        return {
            side: self._model.beam_sections[self._model.beams[self._record[side]]["section"]]
            for side in ("left", "right")
            if self._record[side] != NONE
        }

    def _joint_beam_values(self, unit: str, fields: Mapping[str, str]) -> tuple[NamedValue, ...]:
        """Return values of each beam at the top of a column. `fields` has the field of its section for each symbol."""
        return tuple(
            NamedValue(f"{symbol} {side}", float(section[field]), unit)
            for side, section in self._joint_beams().items()
            for symbol, field in fields.items()
        )

    def _drift_and_height(self, at_edge: bool = False) -> tuple[NamedValue, NamedValue]:
        """Return the story's elastic drift and its height. `at_edge` takes a building's edge, where that counts."""
        story = self._story
        drift_m = max(story["drift_m"], story["edge_drift_m"]) if at_edge else story["drift_m"]
        return size("delta", 1e3 * drift_m), size("h", 1e3 * story["height_m"])

    def biaxial(self) -> Steps:
        """Yield the steps of a building's column in bending about both axes."""
        record, ratio = self._record, self._result.value
        demands = (
            force("P", record["biaxial_kn"]),
            moment("Mx", record["over_h_knm"]),
            moment("My", record["over_b_knm"]),
        )
        for demand, source in zip(demands, ("axial force", "moment about x", "moment about y"), strict=True):
            yield CalculationStep(demand, f"the design {source}, with the worse sign of the lateral load")
        strengths = tuple(
            demand._replace(symbol=f"{demand.symbol},R", value=demand.value / ratio) for demand in demands
        )
        formula = "P / P,R, where the ray through (P, Mx, My) meets the design surface"
        yield CalculationStep(NamedValue("ratio", ratio), formula, strengths)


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
        self, rules: Mapping[str, Rule], **methods: Callable[[CalculationT], Steps]
    ) -> "CalculationTable[CalculationT]":
        """Return the table with methods for more of the `rules`."""
        return CalculationTable(rules, self._calculation_type, {**self._methods, **methods})

    def steps(
        self, topology: StructuralModel, model: CodeModel, result: CheckResult, built: Section
    ) -> list[CalculationStep]:
        """Return the steps to a result's demand and capacity. `built` is its member's section, with bars as placed."""
        if (method := self._methods.get(result.rule_name)) is None:
            return []
        return list(method(self._calculation_type(topology, model, result, built)))
