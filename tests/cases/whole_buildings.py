"""Whole buildings, with designs that need not pass."""

import tomllib

import numpy as np

from frames.io.design_file import read_design
from frames.io.frame_file import frame_from_settings
from frames.model.frame import Design
from sections.building_members import BuildingBeam, BuildingColumn
from tests.paths import REFERENCE

EUROCODE = {
    "checks": {"code": "eurocode"},
    "hazard": {"spectrum": "eurocode", "agR": 0.2, "ground": "B"},
    "materials": {"fc_MPa": 30, "fy_MPa": 500},
}
PUBLISHED = tomllib.loads((REFERENCE / "stiff-side.results.toml").read_text())


def building_with(**tables):
    """The stiff-side building. Keys are merged into their tables, and None removes one."""
    settings = tomllib.loads((REFERENCE / "stiff-side.toml").read_text())
    for name, keys in tables.items():
        merged = keys if name == "hazard" and "spectrum" in keys else settings.get(name, {}) | keys
        settings[name] = {key: value for key, value in merged.items() if value is not None}
    return frame_from_settings(settings)


def stiff_side(**tables):
    building = building_with(**tables)
    return building, read_design(REFERENCE / "stiff-side.design.toml", building)


def notched(**tables):
    """Stiff on one side, with a corner cut from its top story, rigid joints, a slab, a facade and a gravity line."""
    return stiff_side(
        **{
            "geometry": {
                "bays_x_m": [6.0, 5.0, 4.5],
                "stories_m": [4.0, 3.2],
                "remove": [{"bays": "C2:D3", "from_story": 2}],
            },
            "loads": {"dead_kPa": 2.5, "live_kPa": 2, "facade_kN_m": 5, "self_weight": None},
            "slab": {"thickness_mm": 150},
            "frames": {"seismic": ["A", "C", "D", "1", "2", "3"]},
            "groups": {"stories_per_group": 2},
            "model": {"joints": None},
        }
        | tables
    )


def uniform(building, column, beam):
    return Design(dict.fromkeys(building.column_groups, column), dict.fromkeys(building.beam_groups, beam))


def random_building(seed):
    """Center lines and gross rectangles, with unequal bays, a removed corner and rectangular columns."""
    rng = np.random.default_rng(seed)
    stories, bays_x, bays_y = rng.integers(2, 5), rng.integers(2, 5), rng.integers(2, 4)
    building = building_with(
        geometry={
            "bays_x_m": rng.uniform(4, 8, bays_x).round(1).tolist(),
            "bays_y_m": rng.uniform(4, 8, bays_y).round(1).tolist(),
            "stories_m": rng.uniform(3, 4.5, stories).round(1).tolist(),
            "remove": [{"bays": "A1:B2", "from_story": int(rng.integers(1, stories + 1))}],
            "base": ("fixed", "pinned")[seed % 2],
        },
        loads={"dead_kPa": rng.uniform(5, 9, stories).round(1).tolist(), "wind_kPa": 1.5},
        groups={"stories_per_group": 2, "columns": None, "beams": {"spine": ["B"]}},
    )

    def sides(least, most):
        return (50.0 * rng.integers(least // 50, most // 50 + 1, 2)).tolist()

    return building, Design(
        {group: BuildingColumn.in_plan(*sides(400, 750), 3, 4, 25.0) for group in building.column_groups},
        {group: BuildingBeam(350.0, sides(450, 800)[0], 4, 3, 20.0) for group in building.beam_groups},
    )
