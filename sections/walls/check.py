"""Everything about one wall design: constraints, the P-M check, reinforcement and cost."""

from dataclasses import dataclass

from sections.walls.detailing import WallHoops, WebBars, wall_hoops, web_bars
from sections.walls.rules import (
    CONSTRAINTS,
    COST_PARTS,
    TOLERANCE,
    compression_depth_mm,
    constraints,
    cost_parts,
    edge_stress_mpa,
    materials_ratio,
    wall_terms,
)
from sections.walls.strength import SECTION_CHECKS, SectionStrength, section_strength
from sections.walls.wall import SIZE_NAMES, Wall, WallDesign


@dataclass(frozen=True)
class WallCheck:
    wall: Wall
    design: WallDesign
    constraints: dict[str, float]
    """Each passes at 0 or less."""
    strength: SectionStrength
    costs: dict[str, float]
    horizontal_bars: WebBars
    vertical_bars: WebBars
    hoops: WallHoops
    edge_stress_mpa: float
    compression_depth_mm: float

    @property
    def cost(self) -> float:
        return sum(self.costs.values())

    @property
    def failures(self) -> dict[str, str]:
        """The name and meaning of each constraint and section check that fails."""
        excess = self.constraints | {name: ratio - 1 for name, ratio in self.strength.ratios.items()}
        return {name: text for name, text in (CONSTRAINTS | SECTION_CHECKS).items() if not excess[name] <= TOLERANCE}

    @property
    def feasible(self) -> bool:
        return not self.failures

    @property
    def basis(self) -> str:
        """The rules that the wall is checked against, with any departure from them."""
        wall = self.wall
        if not wall.follows_aci:
            return "the paper's rules"
        if wall.nonstandard and materials_ratio(wall) > 1:
            materials = f"fc = {wall.materials.fc_mpa:g} MPa, fy = {wall.materials.fy_mpa:g} MPa"
            return f"nonstandard rules (ACI 318-11 without its limits on materials: {materials})"
        return "ACI 318-11"

    @property
    def on_bounds(self) -> dict[str, str]:
        """Each size at an end of its range, as "lower" or "upper". A size with one value is not counted."""
        return {
            name: "upper" if size_mm == grid_mm[-1] else "lower"
            for name, size_mm, grid_mm in zip(SIZE_NAMES, self.design, self.wall.sizes_mm(), strict=False)
            if len(grid_mm) > 1 and size_mm in (grid_mm[0], grid_mm[-1])
        }

    @property
    def cautions(self) -> list[str]:
        """Remarks on the design that do not affect its verdict."""
        wall = self.wall
        notes = [
            f"{name} is {size_mm:g}, outside the file's bounds of {least:g} to {most:g}."
            for name, size_mm, (least, most) in zip(SIZE_NAMES, self.design, wall.bounds_mm, strict=False)
            if not least <= size_mm <= most
        ]
        if not wall.follows_aci:
            notes.append(
                "This is not a design to ACI 318-11, and must not be built: the paper's rules are less safe. "
                'For design, use rules = "aci".'
            )
        return notes


def check_wall(wall: Wall, design: WallDesign) -> WallCheck:
    """Check one design of a wall, and give its cost and the ratio of each constraint."""
    terms, bars = wall_terms(wall), float(design.bars)
    tw, tf, bf, nb, nt = map(float, design)
    return WallCheck(
        wall,
        design,
        dict(zip(CONSTRAINTS, constraints(terms, tw, tf, bf, nb, nt), strict=True)),
        section_strength(wall, design),
        dict(zip(COST_PARTS, cost_parts(terms, tw, tf, bf, bars), strict=True)),
        *web_bars(wall, design),
        wall_hoops(wall, design),
        edge_stress_mpa(terms, tw, tf, bf),
        compression_depth_mm(terms, tf, bars),
    )
