"""The check of one wall design: its constraints, its P-M strength, its reinforcement and its cost."""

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
    """The result of checking one design of a wall."""

    wall: Wall
    """The wall that was checked."""
    design: WallDesign
    """Its sizes and bars."""
    constraints: dict[str, float]
    """The value of each constraint by its name, such as "g1". A constraint passes at 0 or less."""
    strength: SectionStrength
    """The strength of the whole section, and the ratios of the checks on it."""
    costs: dict[str, float]
    """The cost of the concrete, the formwork, the boundary bars, the web's steel and the hoops."""
    horizontal_bars: WebBars
    """The web's horizontal reinforcement."""
    vertical_bars: WebBars
    """The web's vertical reinforcement."""
    hoops: WallHoops
    """The hoops of the boundary elements."""
    edge_stress_mpa: float
    """The elastic compressive stress at the wall's end. Above 0.2 fc, boundary elements are required."""
    compression_depth_mm: float
    """The depth c of the compression zone, by the closed form that constraint g6 uses."""

    @property
    def cost(self) -> float:
        """The total cost."""
        return sum(self.costs.values())

    @property
    def failures(self) -> dict[str, str]:
        """The name and meaning of each constraint and section check that fails."""
        excess = self.constraints | {name: ratio - 1 for name, ratio in self.strength.ratios.items()}
        return {name: text for name, text in (CONSTRAINTS | SECTION_CHECKS).items() if not excess[name] <= TOLERANCE}

    @property
    def feasible(self) -> bool:
        """Whether the design passes every constraint and section check."""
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
        """The sizes that lie on a bound, each with "lower" or "upper". A size that the file fixes is left out."""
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
    """Check one design of a wall, and return its cost, its reinforcement and the value of each constraint."""
    terms, bars = wall_terms(wall), float(design.bars)
    tw, tf, bf, nb, nt = map(float, design)
    horizontal_bars, vertical_bars = web_bars(wall, design)
    return WallCheck(
        wall=wall,
        design=design,
        constraints=dict(zip(CONSTRAINTS, constraints(terms, tw, tf, bf, nb, nt), strict=True)),
        strength=section_strength(wall, design),
        costs=dict(zip(COST_PARTS, cost_parts(terms, tw, tf, bf, bars), strict=True)),
        horizontal_bars=horizontal_bars,
        vertical_bars=vertical_bars,
        hoops=wall_hoops(wall, design),
        edge_stress_mpa=edge_stress_mpa(terms, tw, tf, bf),
        compression_depth_mm=compression_depth_mm(terms, tf, bars),
    )
