"""The records with which the steel is placed. Distances along a member are from its start node, in mm."""

from typing import Any, NamedTuple

import numpy as np

from frames.analysis.model import Fields, SteelTables, fields
from sections.anchorage import BarDetails, bar_sets, length_step_mm
from sections.bars import nominal_diameter_mm
from sections.bent_bars import bar_kg_mm, bend_saving_mm
from sections.members import Beam, Section

SETS = 2
TOP, BOTTOM, SKIN = range(3)
"""The sets of a beam's bars. A column's first set is its main bars, and its second its side bars."""


def _by_set(numbers: str = "", indices: str = "") -> Fields:
    return [(*field, (SETS,)) for field in fields(numbers, indices)]


# `inset_mm` is the distance from a face to the inside of the hoop, `layer_mm` that between a beam's two layers, and
# `outside_mm` that from its face to the outer layer.
SECTION = fields(
    """cover_mm inset_mm length_step_mm lap_spacing_mm max_lapped_mm hook_diameters min_hook_mm bond_diameters
    skin_kg_mm skin_lap_mm""",
    "skin_bars",
) + _by_set("db_mm bar_kg_mm straight_mm lap_mm hook_mm saving_mm bond_factor layer_mm outside_mm", "bars outer_bars")

# A design code sets `lap_clearance_mm`, which laps keep from each face, or `lap_clearance_share` of the clear length,
# and `anchorage_factor`. `next` is the member in line after this one, and `passing` counts the bars that come from the
# one before. Hoops stop at `hoops_end_mm`, which in a column is the top of the joint. Laps can lie at `lap_places`
# places that are `place_step_mm` apart. `used_places` has a bit for each that is used, and `lap_mm` is the longest lap.
MEMBER = fields(
    """lap_clearance_mm lap_clearance_share anchorage_factor start_face_mm end_face_mm hoops_end_mm first_place_mm
    place_step_mm lap_mm""",
    "next lap_places used_places",
) + _by_set(indices="passing")

# A piece is `count` equal bars of one set. They start in the member `first` and end in `last`, both by number. A leg
# of 0 means that the end has no hook.
_PIECE = fields("start_mm end_mm start_leg_mm end_leg_mm length_mm", "first last bar_set is_inner is_dowel count")
PIECE = np.dtype(_PIECE)
ZONE = np.dtype(fields("start_mm end_mm spacing_mm", "member sets is_lap"))
# The piece starts in the member at position `at`. `kept` is the last place at which it could still be lapped.
_CUTTING = np.dtype(_PIECE + fields("kept_origin_mm", "at kept kept_place pieces zones"))


class BarRules(NamedTuple):
    """The numbers of the rules on the bars."""

    bar_length: int
    lap_place: int
    lapped_bar_size: int
    passing_bars: int
    hook_tail: int
    hooked_bars: int


def steel_tables(pieces: int = 0, zones: int = 0) -> SteelTables:
    """Return empty tables with room for these numbers of pieces and hoop zones."""
    return SteelTables(np.zeros(pieces, PIECE), np.zeros(zones, ZONE), np.zeros(1, _CUTTING))


def bars_row(section: Section, details: BarDetails) -> dict[str, Any]:
    """Return the values of `SECTION`, for a section whose bars have been placed."""
    sets = bar_sets(section)
    diameters_mm = [nominal_diameter_mm(bar_mm) for _, bar_mm in sets]
    row: dict[str, Any] = {
        "cover_mm": section.cover_mm,
        "inset_mm": section.cover_mm + nominal_diameter_mm(section.hoop_mm),
        "length_step_mm": length_step_mm(section.bar_mm),
        "skin_bars": details.skin.bars,
        "skin_kg_mm": bar_kg_mm(details.skin.bar_mm),
        "db_mm": diameters_mm,
        "bar_kg_mm": [bar_kg_mm(bar_mm) for _, bar_mm in sets],
        "saving_mm": [bend_saving_mm(mm, each.mandrel_mm) for mm, each in zip(diameters_mm, details.sets, strict=True)],
        "bars": [bars for bars, _ in sets],
        "outer_bars": [bars for bars, _ in sets],
    }
    for name in ("lap_spacing_mm", "max_lapped_mm", "hook_diameters", "min_hook_mm", "bond_diameters", "skin_lap_mm"):
        row[name] = getattr(details, name)
    for name in ("straight_mm", "lap_mm", "hook_mm", "bond_factor"):
        row[name] = [getattr(anchorage, name) for anchorage in details.sets]
    if isinstance(section, Beam):
        layers = [section.face_layers(*face) for face in sets]
        row["outer_bars"] = [face[0][1] for face in layers]
        row["layer_mm"] = [face[-1][0] - face[0][0] for face in layers]
        row["outside_mm"] = [face[0][0] - bar_mm / 2 for face, (_, bar_mm) in zip(layers, sets, strict=True)]
    return row
