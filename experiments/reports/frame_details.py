"""The sections of a frame's document that only its report shows: layout, loads, calculations and pushover."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from experiments.drawing.frame_lines import distinct_lines
from experiments.reports import calculations, figures
from experiments.reports.document import (
    Block,
    Bullets,
    Cell,
    Column,
    Details,
    Figure,
    Panels,
    Paragraph,
    Remark,
    Row,
    Section,
    Span,
    Table,
    code_list,
    number_columns,
)
from experiments.reports.frame_steel import TIMES, schedule_sections
from experiments.schedule import size_unit_name
from frames.check_result import ANY_COMBINATION
from frames.codes.registry import design_code, wording
from frames.codes.steps import CalculationStep, NamedValue
from frames.io.frame_file import frame_settings
from frames.io.toml_text import in_units, toml_value
from frames.model.frame import Frame
from frames.nonlinear.pushover.response import STATUSES, Push
from frames.units import Units
from frames.verdict import Verdict

_LONGEST_SETTING = 400  # letters


def analysis_sections(verdict: Verdict) -> list[Block]:
    """Return the sections that show what is to be built, and how it was analyzed and checked."""
    return [
        *_layout_sections(verdict),
        *schedule_sections(verdict),
        Section("Loads and forces", list(_loads(verdict)), "loads", "Loads and forces"),
        Section("Calculations", list(_calculations(verdict)), "calculations", "Calculations"),
        Section("Pushover", list(_pushover(verdict)), "pushover", "Pushover"),
    ]


def _layout_sections(verdict: Verdict) -> Iterator[Section]:
    frame = verdict.frame
    caption = (
        f"Members carry their group, and where there is room b{TIMES}h in {size_unit_name(frame)}, "
        "with h in the plane of the frame. Not to scale."
    )
    elevations = [(line, partial(figures.frame.elevation, verdict, line)) for line in distinct_lines(frame)]
    if not frame.topology.is_building:
        yield Section("Elevation", [Figure(elevations[0][1], caption, "elevation")], "elevation", "Elevation")
        return
    yield Section("The building", [figures.building.space_view(verdict)], "building", "3D view")
    note = f"Each floor has the columns below it, with sides along x{TIMES}along y. White beams are on gravity lines."
    plans = Panels(partial(figures.frame.panels, verdict, "plans"))
    yield Section("Plans", [Paragraph(note, "note"), plans], "plans", "Plans")
    drawn = [Figure(draw, name=f"elevation-{line.name.replace(', ', '-')}") for line, draw in elevations]
    yield Section("Elevations", [Paragraph(caption, "note"), *drawn], "elevation", "Elevations")


def _steps_table(steps: Sequence[CalculationStep], units: Units) -> Table:
    """Each row has a result, its formula, and the values that go into it."""

    def equation(quantity: NamedValue) -> str:
        return f"{quantity.symbol} = {calculations.amount(quantity.value, quantity.unit, units)}"

    rows: list[list[Cell]] = [
        [equation(step.result), [step.formula, Span(step.note, "small")], ", ".join(map(equation, step.terms))]
        for step in steps
    ]
    return Table([Column(width="22%"), Column(width="32%"), Column()], rows, style="steps")


def _loads(verdict: Verdict) -> Iterator[Block]:
    yield _steps_table(verdict.code.base_shear_steps(), verdict.frame.shown)
    yield Details("Loads by floor", [Paragraph(_floor_loads_note(verdict), "note"), _floor_loads_table(verdict)])
    note = (
        "Over all load combinations. Moments are on the side in tension, and the columns' are before their magnifiers. "
        "Shears are those of the analysis, and not of capacity design. Where there is room, a column shows its largest "
        "value, and a beam its largest on each side. Bays and stories are drawn equal."
    )
    if is_building := verdict.frame.topology.is_building:
        note += " Of each direction, the line with the largest moment is shown."
    envelopes = [
        Figure(partial(figures.style.picture, drawing), name=name)
        for name, drawing in figures.frame.envelopes(verdict).items()
    ]
    yield Details("Moment, shear and axial envelopes", [Paragraph(note, "note"), *envelopes])
    shapes = Panels(partial(figures.frame.panels, verdict, "modes"))
    if is_building:
        note = "Of the elastic model, from above, with the shares of the mass that take part. The roof is in dark blue."
        yield Section("Modes", [Paragraph(note, "note"), shapes], "modes", level=3)
    elif verdict.pushes[0].modes:
        yield Details("Mode shapes", [Paragraph("Of the nonlinear model, under gravity.", "note"), shapes])


def _floor_loads_note(verdict: Verdict) -> str:
    frame = verdict.frame
    sentences = [f"Forces are in {frame.shown.force.label}."]
    if not frame.seismic_weight_kn:
        columns = ", and the columns below it" if frame.self_weight else ""
        sentences.append(
            f"A floor's weight is its dead load, {frame.live_share:g} of its live load, what leans on it{columns}."
        )
    if verdict.code.seismic["analysis"] == "modal":
        sentences.append("The lateral forces are the steps between the modal story shears.")
    elif not frame.lateral_kn:
        sentences.append(wording(frame).lateral_forces)
    return " ".join(sentences)


def _floor_loads_table(verdict: Verdict) -> Table:
    """The rows go from the roof down."""
    frame, units = verdict.frame, verdict.frame.shown
    dead_kn, live_kn, weights_kn = verdict.code.floor_loads_kn
    forces_kn = {
        "Dead, on beams and joints": dead_kn,
        "Live": live_kn,
        "Leaning": frame.leaning_gravity_kn,
        "Weight": weights_kn,
    }
    by_direction = {"": verdict.code.lateral_kn}
    if frame.topology.is_building:
        del forces_kn["Leaning"]
        by_direction = {
            f", {axis}": along["floor_forces_kN"] for axis, along in verdict.code.seismic["directions"].items()
        }
    for along, lateral_kn in by_direction.items():
        forces_kn |= {
            f"Lateral force{along}": np.array(lateral_kn),
            f"Story shear{along}": np.cumsum(lateral_kn[::-1])[::-1],
        }
    rows = [
        [
            str(number + 1),
            f"{units.length.of(floor.elevation_m):,.2f}",
            *(f"{units.force.of(by_floor[number]):,.1f}" for by_floor in forces_kn.values()),
        ]
        for number, floor in enumerate(frame.topology.floors)
    ]
    columns = [Column("Floor"), *number_columns(f"Level, {units.length.label}", *forces_kn)]
    return Table(columns, rows[::-1], style="compact")


def _calculations(verdict: Verdict) -> Iterator[Block]:
    units = verdict.frame.shown
    yield Paragraph(
        "Of each group, the member that the code's checks load most, with the joint above it if it is a column; "
        "and then each check that is worse elsewhere. In a formula, a space multiplies. Convert units as usual. "
        f"Clauses are of {design_code(verdict.frame).title} unless they name another standard.",
        "note",
    )
    columns = [
        *map(Column, ("Check", "Formula", "Combination")),
        *number_columns("Demand / capacity", "Ratio"),
        Column("Clause"),
    ]
    for subject, governing, results in calculations.governing_members(verdict):
        rows: list[Row] = []
        for result in results:
            demand = calculations.amount(result.demand, result.rule.unit, units)
            capacity = calculations.amount(result.capacity, result.rule.unit, units)
            cells = [
                result.check.replace("_", " "),
                result.rule.formula,
                "" if result.combination == ANY_COMBINATION else result.combination,
                f"{demand} / {capacity}",
                f"{result.value:,.3f}",
                result.rule.clause,
            ]
            steps = verdict.code.working(result)
            working = _steps_table(steps, units) if steps else None
            governs = not rows
            rows.append(Row(cells, "fail" if result.value > 1 else "strong" if governs else "plain", working))
        finding = f": {governing.member}, {governing.check.replace('_', ' ')} {governing.value:,.3f}"
        yield Details([Span(subject, "name"), finding], [Table(columns, rows, style="compact")], governing.value > 1)


def _pushover(verdict: Verdict) -> Iterator[Block]:
    frame = verdict.frame
    for push in verdict.pushes:
        if push.outcome.status != "ok":
            which = f"Pushed {push.heading}: " if len(verdict.pushes) > 1 else ""
            yield Remark(f"{which}{STATUSES[push.outcome.status]} A pushover that does not finish is never a pass.")

    if started := [push for push in verdict.pushes if len(push.roof_m) > 1]:
        directions = "The frame is not symmetric, so it is pushed both ways, and each worse ratio counts."
        if frame.symmetric:
            directions = "The frame is symmetric, so one direction serves for both."
        if frame.topology.is_building:
            directions = "Each push acts 5% of the floor's width to the left of its center of mass."
            directions += " The building is symmetric, so two directions serve for four." if frame.symmetric else ""
        caption = f"{directions} The targets are {wording(frame).levels}."
        yield Figure(partial(figures.frame_charts.pushover_curves, started, verdict), caption, "pushover")
        yield _targets_table(verdict, started)

    drifts_by_level = zip(frame.levels, verdict.outcome.drifts, strict=True)
    if reached := [level for level, drifts in drifts_by_level if np.isfinite(drifts).all()]:
        caption = "The largest over the column lines, at each target. A dashed line is a limit."
        profiles = Figure(partial(figures.frame_charts.drift_profiles, verdict, reached), caption, "drifts")
        yield Section("Story drifts", [profiles], level=3)
        note = (
            "Sway is exaggerated, alike in all. A blue hinge uses up to half of its rotation limit, an orange one "
            "more, and a red one exceeds it. Where there is room, a member shows the ratio of its worse end."
        )
        if frame.topology.is_building:
            note += " Of each push, the line with the worst hinge is shown."
        hinges = Panels(partial(figures.frame.panels, verdict, "hinges"))
        yield Section("The deformed frame, and its hinges", [Paragraph(note, "note"), hinges], level=3)


def _targets_table(verdict: Verdict, pushes: Sequence[Push]) -> Table:
    frame, units = verdict.frame, verdict.frame.shown
    period, acceleration, strength, strength_ratio = wording(frame).target_headers
    headers = f"{period}, s", f"{acceleration}, g", f"{strength}, {units.force.label}", strength_ratio
    columns = [Column("Level"), *number_columns("Hazard scale", *headers, f"Target, {units.size.label}")]
    decimals = 2 if frame.units == "US" else 1
    rows = []
    for push in pushes:
        for level, scale, target in zip(frame.levels, frame.hazard.scales, push.targets, strict=True):
            cells: list[Cell] = [f"{level}, {push.heading}" if len(verdict.pushes) > 1 else level, f"{scale:.2f}"]
            if target is None:
                cells += [Span("not reached", "fail"), None, None, None, None]
            else:
                cells += [
                    f"{target.effective_period_s:.3f}",
                    f"{target.sa_g:.3f}",
                    f"{units.force.of(target.yield_kn):,.0f}",
                    f"{target.strength_ratio:.2f}",
                    f"{units.size.of(1e3 * target.roof_m):,.{decimals}f}",
                ]
            rows.append(cells)
    return Table(columns, rows, style="unbroken")


def interaction_section(verdict: Verdict) -> Section:
    """Return the section with the columns' P-M diagrams."""
    units = verdict.frame.shown
    note = (
        f"Axial compression in {units.force.label}, upward, against moment in {units.moment.label}. The solid line is "
        f"the design strength and the dashed one the {wording(verdict.frame).unfactored}. Each dot is one column in "
        "one load combination; a red one lies outside."
    )
    if verdict.frame.topology.is_building:
        note += " These show one direction at a time. The check of both together is under Calculations."
    diagrams = Panels(partial(figures.frame.panels, verdict, "interaction"))
    return Section("P-M diagrams", [Paragraph(note, "note"), diagrams], "columns", "P-M diagrams")


def assumptions_section(verdict: Verdict) -> Section:
    """Return the section with what was assumed, what is not covered, and the input."""
    blocks = [
        Bullets(list(_assumptions(verdict))),
        Section("Not covered", [Paragraph(design_code(verdict.frame).explanations.not_covered)], level=3),
        _input_table(verdict.frame),
    ]
    return Section("Assumptions", blocks, "assumptions", "Assumptions")


def _assumptions(verdict: Verdict) -> Iterator[str]:
    frame, force, code = verdict.frame, verdict.frame.shown.force, design_code(verdict.frame)

    joints = f"{frame.joints} joints: hinges and design moments are at the joints' faces"
    geometry = f"A {'building' if frame.topology.is_building else 'plane frame'} with {frame.base} bases and "
    geometry += "center-line dimensions." if frame.joints == "center-line" else f"{joints}."
    if frame.slab:
        geometry += (
            " A slab is the beams' flange. Its bars count where more strength is the unsafe side, and in the pushover, "
            "but not in the design strength."
        )
    yield geometry

    gravity = wording(frame).gravity.format(live_share=frame.live_share)
    source = f"from {gravity}, {'with' if frame.self_weight else 'without'} the members' own weight"
    weight = f"The seismic weight is {force.text(verdict.code.weight_kn)}, "
    weight += "as given." if frame.seismic_weight_kn else f"{source}."
    if frame.leaning_gravity_kn.any():
        weight += (
            f" Gravity framing that carries {force.text(frame.leaning_gravity_kn.sum())} leans on the frame, and "
            "counts in P-Delta and the sway checks."
        )
    yield weight

    scales = [f"{scale:g} ({level})" for scale, level in zip(frame.hazard.scales, frame.levels, strict=True)]
    yield f"The spectrum is {frame.hazard.spectrum}, scaled by {', '.join(scales[:-1])} and {scales[-1]}."
    yield from verdict.code.assumptions

    hinges = {
        "fiber": "fiber hinge regions",
        "imk": "Ibarra-Medina-Krawinkler hinges, by the equations of Haselton and others (2016),",
    }.get(frame.model, f"{code.pushover_title} hinges")
    yield f"The pushover has {hinges} at both ends of each member, and P-Delta. {code.explanations.pushover_basis}"
    if not frame.basic:
        beams = "A beam that would yield within its span has the sagging strength of its ends cut to match"
        columns = "a column has its strength at the axial force that the frame's mechanism gives it in each direction"
        yield f"{beams}." if frame.model == "fiber" else f"{beams}, and {columns}."
    yield "Code values come from public transcriptions, not from the printed standards."


def _input_table(frame: Frame) -> Table:
    """The frame file's lines by table. The groups are left out, since the elevation shows them."""
    rows: list[list[Cell]] = []
    for table, keys in frame_settings(frame).items():
        if isinstance(keys, dict) and table != "groups":
            lines = [f"{key} = {toml_value(value)}" for key, value in in_units(keys, frame.units).items()]
            cut = [line if len(line) <= _LONGEST_SETTING else f"{line[:_LONGEST_SETTING]}..." for line in lines]
            rows.append([table, code_list(cut)])
    return Table([Column(style="label"), Column()], rows, "Input", "settings")
