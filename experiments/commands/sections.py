"""`rcopt sections`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from experiments.commands.record_options import one_of
from experiments.terminal import messages, results, table

if TYPE_CHECKING:
    from frames.model.frame import Frame
    from sections.members import Section
    from sections.rules import Rules

Row = dict[str, float | str]


def sections(
    kind: Annotated[str, typer.Argument(metavar="beams|columns")],
    frame_source: Annotated[
        str, typer.Argument(metavar="[FRAME]", help="Whose materials, sizes, detailing and prices to use.")
    ] = "3-story",
    as_csv: Annotated[bool, typer.Option("--csv", help="Print CSV and nothing else.")] = False,
) -> None:
    """List the catalog of beams or columns that a search chooses from."""
    from experiments.outputs import csv_text
    from frames.codes.registry import design_code
    from frames.io.frame_file import read_frame
    from sections.errors import InputError

    kind, frame = one_of("The kind of section", kind, ("beams", "columns")), read_frame(frame_source)
    code = design_code(frame)
    concretes, listing = code.concretes(kind.removesuffix("s")), _beams if kind == "beams" else _columns
    stress, rows = frame.shown.stress, []
    for rules in concretes:
        concrete: Row = {f"fc_{stress.key}": f"{stress.of(rules.materials.fc_mpa):.4g}"} if concretes[1:] else {}
        rows += [concrete | row for row in listing(frame, rules)]
    if not rows:
        raise InputError(f"{frame_source}: no size of catalog.{kind}_mm meets {code.title}. Give other sizes or bars.")
    cells = [[value if isinstance(value, str) else f"{value:g}" for value in row.values()] for row in rows]
    if as_csv:
        print(csv_text(list(rows[0]), cells).replace("\r\n", "\n"), end="")
        return
    grid = table(*(name.replace("_", "\n") for name in rows[0]), numeric=range(len(rows[0])), rows=cells)
    results.print(grid)
    strengths = ", ".join(f"{stress.of(rules.materials.fc_mpa):.4g}" for rules in concretes)
    messages.print(
        f"{len(rows)} {kind} for fc {strengths} and fy {stress.text(frame.materials.fy_mpa, '.4g')}, with "
        f"{frame.detailing} detailing under {code.title}. Costs leave out hoops."
        f"{' Strengths leave out the slab.' * bool(frame.slab)}"
    )


def _row(frame: "Frame", section: "Section", bars: dict[str, int], strengths: dict[str, float]) -> Row:
    units = frame.shown
    quantities = section.quantities(units.length.si)
    return {
        f"b_{units.size.key}": units.dimension(section.b_mm),
        f"h_{units.size.key}": units.dimension(section.h_mm),
        **bars,
        "bar_mm" if frame.units == "SI" else "bar": units.bar(section.bar_mm),
        **strengths,
        f"cost_per_{units.length.key}": round(frame.prices.of(quantities), 2),
        f"carbon_kg_per_{units.length.key}": round(frame.carbon.of(quantities), 1),
    }


def _beams(frame: "Frame", rules: "Rules") -> Iterator[Row]:
    from frames.codes.registry import wording
    from sections.catalog import beam_catalog

    moment = frame.shown.moment
    for beam in map(rules.placed, beam_catalog(rules, frame.sizes)):
        strengths = {
            f"{wording(frame).beam_strength}_{sign}_{moment.key}": round(moment.of(strength_knm), 2)
            for sign, strength_knm in zip(("positive", "negative"), rules.beam_strengths_knm(beam), strict=True)
        }
        yield _row(frame, beam, {"top": beam.top, "bottom": beam.bottom}, strengths)


def _columns(frame: "Frame", rules: "Rules") -> Iterator[Row]:
    from frames.codes.registry import wording
    from sections.catalog import column_catalog
    from sections.flexure import moment_at

    force, moment, (axial, bending) = frame.shown.force, frame.shown.moment, wording(frame).column_strengths
    for column in map(rules.detailed, column_catalog(rules, frame.sizes)):
        diagram = rules.interaction(column)
        strengths = {
            f"{axial}_{force.key}": round(force.of(diagram.axial_cap_kn), 1),
            f"{bending}_{moment.key}": round(moment.of(moment_at(diagram.factored, 0.0)), 1),
        }
        yield _row(frame, column, {"bars": column.bars, "side_bars": 2 * column.side_bars}, strengths)
