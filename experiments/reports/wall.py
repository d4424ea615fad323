"""The result of `rcopt wall`: its document and its JSON."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from experiments.reports import figures, to_html, to_terminal
from experiments.reports.document import (
    Block,
    Cell,
    Column,
    Conclusion,
    Document,
    Fact,
    Facts,
    Figure,
    Gauge,
    Paragraph,
    Remark,
    Row,
    Section,
    Table,
    Worded,
    code_list,
    number_columns,
)
from frames.io.wall_file import wall_settings
from frames.units import money
from optimize.algorithms import AlgorithmChoice
from optimize.wall.search import WallResult
from sections.versions import package_versions
from sections.walls.check import WallCheck
from sections.walls.rules import CONSTRAINTS, MAX_SLENDERNESS
from sections.walls.strength import SECTION_CHECKS

FORMAT = 1
_COST_PARTS = {"bars": "boundary bars", "web": "web bars"}


@dataclass(frozen=True)
class WallOutcome:
    """A checked wall, and the search that found it."""

    check: WallCheck
    search: WallResult | None = None
    """None for a design that the user gave."""
    algorithm: AlgorithmChoice | None = None
    seed: int | None = None

    @property
    def verdict(self) -> str:
        check, wall = self.check, self.check.wall
        rules = check.basis
        failures = "; ".join(f"{name} ({text})" for name, text in check.failures.items())
        if self.search is None:
            return f"This wall fails under {rules}: {failures}." if failures else f"This wall passes under {rules}."
        if failures:
            opening = "No wall within the bounds passes" if self.search.exact else "The search found no passing wall"
            return f"{opening} under {rules}. The nearest found, below, fails {failures}."
        if self.algorithm is None:
            return f"The exact optimum on the {wall.grid_mm:g} mm grid, under {rules}."
        return (
            f"The cheapest wall that {self.algorithm.name} found in {self.search.evaluations:,} evaluations "
            f"(seed {self.seed}), under {rules}. The default search gives the exact optimum."
        )

    @property
    def notes(self) -> list[str]:
        check, notes = self.check, []
        if "materials" in check.failures:
            notes.append(
                "ACI 318-11 21.1 does not allow these materials in a special wall. Change them, or set "
                "nonstandard = true under [checks] for a design that departs from the standard."
            )
        elif self.search and check.feasible:
            notes += [
                f"{name} is at its {end} bound. A cheaper wall may lie beyond it: see search.{name}."
                for name, end in check.on_bounds.items()
            ]
            if self.search.rejected:
                notes.append(f"Cheaper walls that fail only a check of the whole section: {self.search.rejected:,}.")
        elif self.search and "g4" in check.failures:
            notes.append('The paper\'s rules reject a wall too lightly loaded to need boundary elements. Use "aci".')
        elif self.search:
            notes.append("Widen the bounds under [search], lengthen the wall, or change the materials or the bar.")
        return notes + check.cautions

    def _schedule(self) -> list[tuple[str, str]]:
        """List what to build."""
        check, design = self.check, self.check.design
        along_mm, across_mm = check.wall.bar_spacings_mm(design)
        length = f"{check.wall.overall_mm(design.bf_mm):g} mm"
        if not check.wall.length_is_overall:
            length += (
                f": length_m = {check.wall.length_m:g} is between the boundary elements' centers, and half of each "
                "lies beyond. Give wall.overall_length_m to fix this instead"
            )
        return [
            ("Overall length", length),
            ("Web", f"{design.tw_mm:g} mm thick"),
            ("Boundary elements", f"{design.tf_mm:g} mm across the wall (tf), {design.bf_mm:g} mm along it (bf)"),
            (
                "Bars at each end",
                f"{design.bars} of {check.wall.bar_mm:g} mm: {design.nb} spaces of {along_mm:.0f} mm along, "
                f"{design.nt} of {across_mm:.0f} mm across",
            ),
            ("Hoops", str(check.hoops)),
            ("Horizontal web bars", f"{check.horizontal_bars} (ratio needed {check.horizontal_bars.ratio:.5f})"),
            ("Vertical web bars", f"{check.vertical_bars} (ratio needed {check.vertical_bars.ratio:.5f})"),
            ("Ends of horizontal bars", "standard hooks at the far side of each confined core"),
            ("Construction joints", "roughened to 6 mm"),
            ("Bracing by floors", f"at most {MAX_SLENDERNESS * design.tf_mm / 1e3:g} m apart"),
        ]

    def document(self) -> Document:
        """Return the document that the terminal and the report show."""
        check, design, search = self.check, self.check.design, self.search
        name = check.wall.name
        facts = [
            Fact("Cost", money(check.cost)),
            Fact("tw / tf / bf, mm", f"{design.tw_mm:g} / {design.tf_mm:g} / {design.bf_mm:g}", only="report"),
            Fact("Bars at each end", f"{design.bars} of {check.wall.bar_mm:g} mm", only="report"),
            Fact("Mu / φMn", f"{check.strength.ratios['moment']:,.2f}", only="report"),
        ]
        cost_parts = ", ".join(f"{part} {cost:,.0f}" for part, cost in check.costs.items())
        blocks = [
            Conclusion(Worded(self.verdict, f"{name}: {self.verdict}"), "pass" if check.feasible else "fail"),
            Facts([*facts, Fact("Of which:", cost_parts, only="terminal")]),
            *(Remark(note, "Note") for note in self.notes),
            Section("Section", list(self._section())),
            Section("P-M diagram", [self._interaction_diagram()]),
            Section("Constraints", list(self._constraints())),
            Section("Cost", list(self._costs()), only="report"),
        ]
        if search and search.history:
            blocks.append(Section("Search", [Figure(lambda: figures.wall.convergence(search))]))
        settings: list[list[Cell]] = [
            [table, code_list(f"{key} = {value}" for key, value in keys.items())]
            for table, keys in wall_settings(check.wall).items()
            if isinstance(keys, dict)
        ]
        blocks.append(
            Section("Input", [Table([Column(style="label"), Column()], settings, style="settings")], only="report")
        )
        return Document(f"Shear wall: {name}", blocks)

    def _section(self) -> Iterator[Block]:
        check, hoops = self.check, self.check.hoops
        yield Figure(lambda: figures.wall.plan(check))
        yield Figure(
            lambda: figures.wall.boundary_element(check),
            "Dimensions are in millimeters. Boundary bars are black, hoops and crossties orange, and web bars blue. "
            "Hooks and anchorage are not drawn.",
        )
        as_option = Row(["As --design", str(check.design)], only="terminal")
        yield Table([Column(style="label"), Column()], [*self._schedule(), as_option])
        across_mm2, along_mm2 = hoops.needed_mm2
        yield Paragraph(
            f"Hoops may be at most {hoops.most_spacing_mm:,.0f} mm apart (hx = {hoops.hx_mm:,.0f} mm). At that spacing "
            f"they would need Ash = {across_mm2:,.0f} mm² across the wall and {along_mm2:,.0f} mm² along it. "
            f"The stress at the edge is {check.edge_stress_mpa:,.2f} MPa, against 0.2 fc = "
            f"{0.2 * check.wall.materials.fc_mpa:,.2f} MPa.",
            "note",
            only="report",
        )

    def _interaction_diagram(self) -> Figure:
        check, strength = self.check, self.check.strength
        caption = (
            f"The whole section, by strain compatibility. At Pu, φMn = {strength.design_moment_knm:,.0f} kN m. "
            f"The neutral axis is {strength.neutral_axis_mm:,.0f} mm deep (g6 uses the closed form, "
            f"{check.compression_depth_mm:,.0f} mm). P0 = {strength.squash_kn:,.0f} kN."
        )
        return Figure(lambda: figures.wall.interaction_diagram(check), caption)

    def _constraints(self) -> Iterator[Block]:
        """Each constraint is g = demand / limit - 1, as in the paper."""
        check, meanings = self.check, CONSTRAINTS | SECTION_CHECKS
        constraints = check.constraints | {name: ratio - 1 for name, ratio in check.strength.ratios.items()}
        columns = [
            Column("Name"),
            Column("Check"),
            Column(Worded("g", "g (passes at 0 or less)"), "number"),
            Column("Share of the limit", "gauge", width="11rem", only="report"),
            Column(),
        ]
        rows = []
        for name, g in constraints.items():
            fails = name in check.failures
            result = Worded("fails", "FAILS") if fails else Worded("passes", "")
            value = f"{round(g, 9) + 0.0:+.4f}"  # adding zero removes the sign of -0.0
            rows.append(Row([name, meanings[name], value, Gauge(g + 1), result], "fail" if fails else "plain"))
        yield Table(columns, rows)
        note = (
            "A check passes at g ≤ 0; one that does not apply has g = -1. "
            "The verdict is on this section, under the given forces."
        )
        yield Paragraph(note, "note", only="report")

    def _costs(self) -> Iterator[Block]:
        check = self.check
        rows = [
            Row(
                [
                    _COST_PARTS.get(part, part),
                    money(cost),
                    f"{cost / check.cost:.0%}",
                    Gauge(cost / check.cost, marks_limit=False),
                ]
            )
            for part, cost in check.costs.items()
        ]
        columns = [Column("Part"), *number_columns("Cost", "Share"), Column(style="gauge", width="40%")]
        yield Table(columns, [*rows, Row(["Total", money(check.cost), "", ""], "strong")])
        note = "Web bars and hoops are priced at the amounts needed, before their spacing is rounded."
        yield Paragraph(note if check.wall.follows_aci else f"{note} The paper's rules do not price hoops.", "note")

    def show(self) -> None:
        """Print the outcome."""
        to_terminal.show(self.document().blocks)

    def content(self) -> dict[str, Any]:
        """Return the JSON."""
        check, search = self.check, self.search
        return {
            "format": FORMAT,
            "feasible": check.feasible,
            "cost": check.cost,
            **check.design._asdict(),
            "overall_length_mm": check.wall.overall_mm(check.design.bf_mm),
            "bars": check.design.bars,
            "verdict": self.verdict,
            "failures": check.failures,
            "notes": self.notes,
            "exact": bool(search and search.exact),
            "on_bounds": check.on_bounds,
            "costs": check.costs,
            "constraints": check.constraints,
            "section": check.strength._asdict(),
            "hoops": check.hoops._asdict(),
            "web": {"horizontal": check.horizontal_bars._asdict(), "vertical": check.vertical_bars._asdict()},
            "algorithm": self.algorithm.name if self.algorithm else "exact" if search else None,
            "parameters": self.algorithm.parameters if self.algorithm else {},
            "seed": self.seed,
            "evaluations": search.evaluations if search and self.algorithm else None,
            "seconds": search.seconds if search else None,
            "input": wall_settings(check.wall),
            "versions": package_versions(),
        }


def wall_page(outcome: WallOutcome) -> str:
    """Return the text of the outcome's report."""
    return to_html.page(outcome.document())
