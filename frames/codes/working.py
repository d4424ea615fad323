"""The working behind a check, read from the model that made it: what every code's has in common."""

from collections.abc import Iterator
from typing import Any

from frames.analysis.model import DEAD, NONE, CodeModel
from frames.check_result import CheckResult
from frames.codes.base import Detailed
from frames.codes.rulebook import Quantity, Step
from frames.model.structural_model import Member
from sections.members import Beam


def force(symbol: str, value_kn: float) -> Quantity:
    return Quantity(symbol, float(value_kn), "kN")


def moment(symbol: str, value_knm: float) -> Quantity:
    return Quantity(symbol, float(value_knm), "kN m")


def size(symbol: str, value_mm: float) -> Quantity:
    return Quantity(symbol, float(value_mm), "mm")


class BaseWorking:
    """Each public method of a code's own is named for a rule, and gives the steps to its demand and its capacity."""

    load_symbols = "D", "L", "E", "W"

    def __init__(self, model: CodeModel, found: CheckResult, member: Member, built: Detailed) -> None:
        self._model, self._found, self._built = model, found, built
        assert found.member_number is not None
        assert found.combination_number is not None
        self._number, self._combination_number = found.member_number, found.combination_number
        self._materials = member.materials
        number, is_column = self._number, member.kind == "column"
        self._member: Any = model.columns[number] if is_column else model.beams[number - len(model.columns)]
        self._section: Any = (model.column_sections if is_column else model.beam_sections)[self._member["section"]]
        self._combination: Any = model.combinations[max(self._combination_number, 0)]

    def _sum(self, field: str, symbol: str, unit: str, sign: float = 1.0, magnifier: float = 1.0) -> Step:
        """One of the member's end forces, from its load cases."""
        combination, cases = self._combination, self._model.forces[self._number]
        dead, live, quake, wind = self.load_symbols
        parts = [
            (combination["dead"], dead, DEAD),
            (combination["live"], live, combination["live_case"]),
            (
                magnifier * combination["lateral"],
                quake if combination["seismic"] else wind,
                combination["lateral_case"],
            ),
        ]
        terms = [
            (factor, Quantity(f"{symbol[0]}{load}", sign * cases[case][field], unit))
            for factor, load, case in parts
            if factor
        ]
        formula = " + ".join(f"{factor:.4g} {term.symbol}" for factor, term in terms).replace("+ -", "- ")
        total = sum(factor * term.value for factor, term in terms)
        return Step(Quantity(symbol, total, unit), formula, tuple(term for _, term in terms))

    def _end_moments(self) -> tuple[Step, Step]:
        """A beam's, positive in sagging."""
        magnifier = self._model.magnifiers[self._member["story"], self._combination_number]
        return self._sum("start_knm", "M1", "kN m", -1, magnifier), self._sum("end_knm", "M2", "kN m", 1, magnifier)

    def _span_moment(self, symbol: str, load_symbol: str) -> Iterator[Step]:
        yield from (ends := self._end_moments())
        yield (load := self._sum("load_kn_m", load_symbol, "kN/m"))
        terms = ends[0].result, ends[1].result, load.result, Quantity("l", self._member["flexible_m"], "m")
        yield Step(
            moment(symbol, self._found.demand), f"the most of M1 + (M2 - M1) x / l + {load_symbol} x (l - x) / 2", terms
        )

    def _support_moment(self, symbol: str) -> Iterator[Step]:
        yield (end := min(self._end_moments(), key=lambda step: step.result.value))
        yield Step(moment(symbol, self._found.demand), f"-{end.result.symbol}", (end.result,))

    def _face(self, face: int) -> tuple[Quantity, ...]:
        """A beam's bars in tension, with their depth and its width."""
        beam = self._built.section
        assert isinstance(beam, Beam)
        bars = beam.faces[face]
        return Quantity("As", bars.area_mm2, "mm2"), size("d", beam.effective_depth_mm(*bars)), size("b", beam.b_mm)

    def _beams(self, *fields: str) -> Iterator[Quantity]:
        """List the quantities of the beams at the joint. Each field is given as symbol:name."""
        for side in ("left", "right"):
            if self._member[side] != NONE:
                section = self._model.beam_sections[self._model.beams[self._member[side]]["section"]]
                for symbol, name in (field.split(":") for field in fields):
                    yield (moment if name.endswith("knm") else force)(f"{symbol} {side}", section[name])

    def _sway(self, floor: Any) -> tuple[Quantity, Quantity]:
        return size("delta", 1e3 * floor["drift_m"]), size("h", 1e3 * floor["height_m"])
