"""`rcopt sections`."""

from collections.abc import Iterator
from typing import Annotated

import typer

from experiments.commands.inputs import one_of
from experiments.outputs import csv_text
from experiments.terminal import messages, results, table
from frames.codes.registry import design_code, wording
from frames.io.frame_file import read_frame
from frames.model.frame import Frame
from sections.catalog import beam_catalog, column_catalog
from sections.errors import InputError
from sections.flexure import moment_at
from sections.members import Section
from sections.rules import Rules

Row = dict[str, float | str]


def sections(
    kind: Annotated[str, typer.Argument(metavar="beams|columns")],
    frame_source: Annotated[
        str, typer.Argument(metavar="[FRAME]", help="The frame whose materials, sizes, detailing and prices to use.")
    ] = "3-story",
    as_csv: Annotated[bool, typer.Option("--csv", help="Print CSV and nothing else.")] = False,
) -> None:
    """Print the catalog as a table or as CSV, in the frame's units."""
    kind = one_of("The kind of section", kind, ("beams", "columns"))
    frame = read_frame(frame_source)
    code, stress = design_code(frame), frame.shown.stress
    rules_by_concrete = code.concretes(kind.removesuffix("s"))
    concrete_strengths = [f"{stress.of(rules.materials.fc_mpa):.4g}" for rules in rules_by_concrete]
    list_sections = _beam_rows if kind == "beams" else _column_rows
    rows: list[Row] = []
    for rules, strength in zip(rules_by_concrete, concrete_strengths, strict=True):
        concrete: Row = {f"fc_{stress.key}": strength} if len(rules_by_concrete) > 1 else {}
        rows += [concrete | row for row in list_sections(frame, rules)]
    if not rows:
        raise InputError(f"{frame_source}: no size of catalog.{kind}_mm meets {code.title}. Give other sizes or bars.")
    cells = [[value if isinstance(value, str) else f"{value:g}" for value in row.values()] for row in rows]
    if as_csv:
        print(csv_text(list(rows[0]), cells).replace("\r\n", "\n"), end="")
        return
    grid = table(*(name.replace("_", "\n") for name in rows[0]), numeric=range(len(rows[0])), rows=cells)
    results.print(grid)
    slab_note = " Strengths leave out the slab." if frame.slab else ""
    steel_strength = stress.text(frame.materials.fy_mpa, ".4g")
    messages.print(
        f"{len(rows)} {kind} for fc {', '.join(concrete_strengths)} and fy {steel_strength}, "
        f"with {frame.detailing} detailing under {code.title}. Costs leave out hoops.{slab_note}"
    )


def _row(frame: Frame, rules: Rules, section: Section, bars: dict[str, int], strengths: dict[str, float]) -> Row:
    units = frame.shown
    quantities = frame.quantities(section, units.length.si, rules.materials.fc_mpa)
    return {
        f"b_{units.size.key}": units.dimension(section.b_mm),
        f"h_{units.size.key}": units.dimension(section.h_mm),
        **bars,
        "bar_mm" if frame.units == "SI" else "bar": units.bar(section.bar_mm),
        **strengths,
        f"cost_per_{units.length.key}": round(frame.prices.of(quantities), 2),
        f"carbon_kg_per_{units.length.key}": round(frame.carbon.of(quantities), 1),
    }


def _beam_rows(frame: Frame, rules: Rules) -> Iterator[Row]:
    moment = frame.shown.moment
    for beam in map(rules.placed, beam_catalog(rules, frame.sizes)):
        strengths = {
            f"{wording(frame).beam_strength}_{sign}_{moment.key}": round(moment.of(strength_knm), 2)
            for sign, strength_knm in zip(("positive", "negative"), rules.beam_strengths_knm(beam), strict=True)
        }
        yield _row(frame, rules, beam, {"top": beam.top, "bottom": beam.bottom}, strengths)


def _column_rows(frame: Frame, rules: Rules) -> Iterator[Row]:
    force, moment = frame.shown.force, frame.shown.moment
    axial_name, bending_name = wording(frame).column_strengths
    for column in map(rules.detailed, column_catalog(rules, frame.sizes)):
        diagram = rules.interaction(column)
        strengths = {
            f"{axial_name}_{force.key}": round(force.of(diagram.axial_cap_kn), 1),
            f"{bending_name}_{moment.key}": round(moment.of(moment_at(diagram.factored, 0.0)), 1),
        }
        yield _row(frame, rules, column, {"bars": column.bars, "side_bars": 2 * column.side_bars}, strengths)
