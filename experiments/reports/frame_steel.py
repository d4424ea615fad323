"""The sections of a frame's report on its steel: the groups' sections, the elevations and the bar schedule."""

from collections.abc import Iterator, Sequence
from functools import partial

from experiments.bending_schedule import MarkRow, mark_rows
from experiments.drawing.frame_lines import distinct_lines, distinct_stories
from experiments.reports import figures
from experiments.reports.document import (
    Block,
    Cell,
    Column,
    Details,
    Figure,
    Paragraph,
    Row,
    Section,
    Span,
    Table,
    joined,
    number_columns,
    with_code,
)
from experiments.schedule import hoops_text, laps_text, one_zone_text, size_unit_name, skin_text
from frames.shown_costs import rounded_cost
from frames.verdict import Verdict

TIMES = " \u00d7 "


def schedule_sections(verdict: Verdict) -> list[Section]:
    """Return the schedules of the sections and of the bars."""
    return [
        Section("Section schedule", list(_schedule(verdict)), "schedule", "Schedule"),
        Section("Bar schedule", list(_bar_schedule(verdict)), "bars", "Bars"),
    ]


def _bar_schedule(verdict: Verdict) -> Iterator[Block]:
    frame, units, rows = verdict.frame, verdict.frame.shown, mark_rows(verdict.code)
    note = "Under basic detailing, bars are as long as their members' center lines, with no laps or hooks."
    if not frame.basic:
        note = (
            f"Bars are cut from stock of {units.length.text(frame.stock_length_m, '.4g')}, which leaves "
            f"{units.mass.text(verdict.code.bar_schedule.offcuts_kg)} of offcuts. Those are not priced. Legs are "
            "measured to the outside of the bends, and the last leg of a hoop or crosstie is the tail of its "
            "135-degree hooks. An offset is bent within a joint. The foundation must hold the starter bars' feet."
        )
    yield Paragraph(with_code(f"{note} `bars.csv` has the same marks."), "note")
    headers = MarkRow.headers(units)
    columns = [*map(Column, headers[:-3]), *number_columns(*headers[-3:])]
    cells: list[Row | Sequence[Cell]] = [[*row[:2], Span(row.groups, "name"), *row[3:]] for row in rows]
    total = f"{units.mass.of(verdict.quantities.steel_kg):,.1f}"
    cells.append(Row(["Total", *[""] * (len(headers) - 2), total], "strong"))
    yield Details(f"{len(rows)} marks", [Table(columns, cells, style="compact")])


def _schedule(verdict: Verdict) -> Iterator[Block]:
    frame = verdict.frame
    hoops = "Hoops are not designed or priced."
    if not frame.basic:
        hoops = (
            'Hoops are spaced as "ends/middle", and the ends are measured from each joint\'s face. The first hoop lies '
            f"within {'2 in' if frame.units == 'US' else '50 mm'} of it, and a column's close hoops go on through the "
            "joint. A beam's laps are given for its top and then its bottom bars. "
        )
        if frame.topology.is_building:
            hoops += (
                "A column's sides and bars are given along x and then along y, and its legs along y and then along x."
            )
        else:
            hoops += "Legs are counted in the plane of the frame, then across it."
    yield Paragraph(f"Dimensions are in {size_unit_name(frame)}. {hoops}", "note")
    yield _schedule_table(verdict, "Columns", frame.column_groups)
    yield _schedule_table(verdict, "Beams", frame.beam_groups)
    note = (
        "Each story that differs from the one below, to scale. Where there is room, a member shows its bar marks, and "
        "a hoop zone its bar and spacing. `figures/reinforcement.pdf` has the whole frame at 1:50, and "
        "`rcopt export --format dxf` writes it for CAD."
    )
    strips = [
        Figure(partial(figures.frame.story_reinforcement, verdict, line, story))
        for line in distinct_lines(frame)
        for story in distinct_stories(frame, line.members)
    ]
    yield Details("Reinforcement elevation", [Paragraph(with_code(note), "note"), *strips])


def _schedule_table(verdict: Verdict, heading: str, groups: Sequence[str]) -> Table:
    """Groups that have the same section and hoops share a row."""
    frame, units, details = verdict.frame, verdict.frame.shown, verdict.code.groups
    columns = [
        Column(heading, width="11%"),
        Column(style="sketch", width="140px"),
        Column(f"b{TIMES}h", nowrap=True, width="12%"),
        Column("Bars"),
        Column("Hoops", width="21%", only="terminal" if frame.basic else None),
        Column(f"Length, {units.length.label}", "number", width="11%"),
        Column("Cost", "number", width="12%"),
    ]
    alike: dict[tuple, list[str]] = {}
    for group in groups:
        detail = details[group]
        steel = detail.section, detail.hoops, detail.one_zone, detail.lap_spacing_mm, detail.bar_details
        alike.setdefault(steel, []).append(group)
    rows: list[list[Cell]] = []
    for names in alike.values():
        detail = details[names[0]]
        section = detail.section
        share = f"{section.steel_mm2 / section.area_mm2:.2%} of the section"
        about_bars = share, skin_text(detail, units), laps_text(detail, units)
        rows.append(
            [
                joined(", ", (Span(name, "name") for name in names)),
                Figure(partial(figures.frame.sketch, verdict, names[0])),
                units.sides(section, TIMES),
                [units.bars(section), Span("; ".join(filter(None, about_bars)), "small")],
                [hoops_text(detail, units), Span(one_zone_text(detail, units), "small")],
                f"{units.length.of(sum(details[name].length_m for name in names)):,.1f}",
                rounded_cost(frame, sum(frame.prices.of(details[name].quantities) for name in names)),
            ]
        )
    return Table(columns, rows, style="schedule")
