"""The bar-bending schedule of a design, with a row for each mark."""

from typing import NamedTuple

from experiments.outputs import csv_text
from frames.codes.bar_schedule import Mark
from frames.codes.review import CodeReview
from frames.model.frame import Frame
from frames.units import Units

_MAX_LEGS = 3


class MarkRow(NamedTuple):
    """What is printed of a mark, in the frame's units."""

    mark: str
    use: str
    groups: str
    bar: str
    shape: str
    legs: str
    cut_length: str
    bars: str
    mass: str

    @staticmethod
    def headers(units: Units) -> tuple[str, ...]:
        """Return the heading of each field."""
        legs, length, mass = f"Legs, {units.size.label}", f"Cut, {units.size.label}", f"Mass, {units.mass.label}"
        return "Mark", "Use", "Groups", "Bar", "Shape", legs, length, "Count", mass


def _length(length_mm: float, units: Units) -> float:
    """Return a length to the nearest millimeter, or quarter of an inch."""
    return round(length_mm) if units.size.si == 1 else round(4 * units.size.of(length_mm)) / 4


def _groups(frame: Frame, mark: Mark) -> str:
    return ", ".join(dict.fromkeys(frame.topology.members[number].group for number in mark.members))


def _offsets(mark: Mark, units: Units) -> str:
    return " + ".join(units.dimension(offset_mm) for offset_mm in mark.offsets_mm)


def mark_rows(review: CodeReview) -> list[MarkRow]:
    """Return the schedule as text, for the report and the drawings."""
    units = review.frame.shown
    return [
        MarkRow(
            mark=mark.name,
            use=mark.use,
            groups=_groups(review.frame, mark),
            bar=units.bar(mark.bar.bar_mm),
            shape=f"{mark.bar.shape}, offset {_offsets(mark, units)}" if mark.offsets_mm else mark.bar.shape,
            legs=", ".join(f"{_length(leg_mm, units):g}" for leg_mm in mark.bar.legs_mm),
            cut_length=f"{_length(mark.bar.length_mm, units):g}",
            bars=f"{mark.count:,}",
            mass=f"{units.mass.of(mark.mass_kg):,.1f}",
        )
        for mark in review.bar_schedule.marks
    ]


def bars_csv(review: CodeReview) -> str:
    """Return bars.csv. Lengths and masses are in SI, and for a frame in US units also in those.

    It starts with a byte-order mark, which tells Excel that names are in UTF-8.
    """
    frame, units, rows = review.frame, review.frame.shown, []
    us_columns = [f"length_{units.length.key}", f"mass_{units.mass.key}"] if frame.units != "SI" else []
    for mark in review.bar_schedule.marks:
        bar, stories = mark.bar, sorted({frame.topology.members[number].story + 1 for number in mark.members})
        legs: list[object] = [_length(leg_mm, units) for leg_mm in bar.legs_mm]
        row = [mark.name, mark.use, _groups(frame, mark), "; ".join(map(str, stories)), units.bar(bar.bar_mm)]
        amounts: list[object] = [mark.count, round(bar.length_mm / 1e3, 4), round(mark.mass_kg, 3)]
        if us_columns:
            amounts += [round(units.length.of(bar.length_mm / 1e3), 3), round(units.mass.of(mark.mass_kg), 2)]
        legs += [""] * (_MAX_LEGS - len(legs))
        rows.append([*row, round(bar.bar_mm, 3), bar.shape, *legs, _offsets(mark, units), *amounts])
    sizes = [f"{name}_{units.size.key}" for name in ("a", "b", "c", "offset")]
    header = ["mark", "use", "groups", "stories", "bar", "bar_mm", "shape", *sizes, "count", "length_m", "mass_kg"]
    return "\ufeff" + csv_text(header + us_columns, rows)
