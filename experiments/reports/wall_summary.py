"""What `rcopt wall` says, in words and as JSON."""

from dataclasses import dataclass
from typing import Any

from experiments.terminal import results, table
from frames.io.wall_file import wall_settings
from optimize.algorithms import AlgorithmChoice
from optimize.wall.search import WallResult
from sections.versions import package_versions
from sections.walls.check import WallCheck
from sections.walls.rules import CONSTRAINTS, MAX_SLENDERNESS
from sections.walls.strength import SECTION_CHECKS

FORMAT = 1


@dataclass(frozen=True)
class WallOutcome:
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

    @property
    def schedule(self) -> list[tuple[str, str]]:
        """What to build."""
        check, design = self.check, self.check.design
        along_mm, across_mm = check.wall.bar_spacings_mm(design)
        why = (
            f": length_m = {check.wall.length_m:g} is between the boundary elements' centres, and half of each lies "
            "beyond. Give wall.overall_length_m to fix this instead"
        )
        return [
            ("Overall length", f"{check.wall.overall_mm(design.bf_mm):g} mm{why * (not check.wall.length_is_overall)}"),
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

    @property
    def check_rows(self) -> list[tuple[str, str, float, bool]]:
        """Name, meaning, g, and whether it passes."""
        failures, meanings = self.check.failures, CONSTRAINTS | SECTION_CHECKS
        excess = self.check.constraints | {name: ratio - 1 for name, ratio in self.check.strength.ratios.items()}
        return [(name, meanings[name], round(g, 9) + 0.0, name not in failures) for name, g in excess.items()]

    def show(self) -> None:
        check = self.check
        results.print(f"{check.wall.name}: {self.verdict}\n", style="bold" if check.feasible else "bold red")
        parts = ", ".join(f"{part} {cost:,.0f}" for part, cost in check.costs.items())
        design = table(
            "Cost", f"${check.cost:,.2f}", rows=(("", parts), *self.schedule, ("As --design", str(check.design)))
        )
        checks = table("Check", "", "g (passes at 0 or less)", "", numeric=(2,))
        for name, meaning, g, passes in self.check_rows:
            checks.add_row(name, meaning, f"{g:+.4f}", "" if passes else "FAILS", style=None if passes else "red")
        results.print(design, "", checks, sep="\n")
        if self.notes:
            results.print("", *self.notes, sep="\n", style="yellow")

    def content(self) -> dict[str, Any]:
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
