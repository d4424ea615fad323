"""Frames with the keys that real buildings need."""

import numpy as np

from frames.io.design_file import design_from_settings
from frames.io.frame_file import frame_from_settings

PORTAL = {
    "geometry": {"bays_m": [6.0], "stories_m": [4.0]},
    "loads": {"dead_kN_m": 30, "live_kN_m": 10, "self_weight": False},
    "materials": {"fc_MPa": 28, "fy_MPa": 420},
    "hazard": {"spectrum": "asce", "SDS": 1.0, "SD1": 0.6, "TL_s": 8, "site_class": "D", "R": 8},
    "checks": {"code": "aci318-08"},
}
COLUMN = {"b_mm": 500, "h_mm": 500, "bars": 8}
BEAM = {"b_mm": 350, "h_mm": 600, "top": 4, "bottom": 3}


def frame_with(base=PORTAL, **tables):
    """Keys are merged into their tables, and None removes one."""
    merged = base | {
        name: base.get(name, {}) | keys if isinstance(keys, dict) else keys for name, keys in tables.items()
    }
    return frame_from_settings(
        {
            name: {key: value for key, value in keys.items() if value is not None} if isinstance(keys, dict) else keys
            for name, keys in merged.items()
        }
    )


def uniform(frame, column=None, beam=None):
    """One column and one beam for all groups."""
    columns = dict.fromkeys(frame.column_groups, COLUMN | (column or {}))
    beams = dict.fromkeys(frame.beam_groups, BEAM | (beam or {}))
    return frame, design_from_settings({"columns": columns, "beams": beams}, frame)


def random_setback(seed, **tables):
    """A frame that steps in on either side, with every key set, and a section of its own for each member."""
    rng = np.random.default_rng(seed)
    stories, bays = int(rng.integers(1, 6)), int(rng.integers(1, 5))
    runs = [range(bays)]
    while len(runs) < stories:
        left, right = rng.random(2) < 0.3
        runs.append(runs[-1][int(left) : len(runs[-1]) - int(right)] or runs[-1])

    def draw(least, most, *shape):
        return rng.uniform(least, most, shape or None)

    slab = {"overhang_mm": draw(0, 1500, stories)} if seed % 2 else {"spacing_m": draw(3, 7), "edge": seed % 4 == 0}
    settings = {
        "geometry": {
            "bays_m": draw(4, 8, bays),
            "stories_m": draw(2.8, 4.5, stories),
            "base": "pinned" if seed % 4 == 3 else "fixed",
        },
        "groups": {
            "beams": [[f"B{s}.{bay}" if bay in run else "-" for bay in range(bays)] for s, run in enumerate(runs)],
            "columns": [
                [f"C{s}.{line}" if run.start <= line <= run.stop else "-" for line in range(bays + 1)]
                for s, run in enumerate(runs)
            ],
        },
        "loads": {
            "dead_kN_m": draw(15, 40, stories, bays),
            "live_kN_m": draw(3, 15, stories, bays),
            "leaning_dead_kN": draw(0, 400, stories),
            "leaning_live_kN": draw(0, 100),
            "live_share": draw(0, 0.5),
        }
        | ({"joint_dead_kN": 40.0 + seed, "joint_live_kN": 15.0} if seed % 2 else {})
        | ({"seismic_weight_kN": draw(500, 1200, stories)} if seed % 5 == 0 else {}),
        "materials": {
            "beam_fc_MPa": draw(25, 35, stories, bays),
            "column_fc_MPa": draw(28, 50, stories, bays + 1),
            "fy_MPa": 420,
            "cover_mm": draw(25, 45),
        },
        "slab": {"thickness_mm": draw(100, 200), "steel_mm2_m": draw(0, 600)} | slab,
        "hazard": PORTAL["hazard"],
        "checks": {"code": "aci318-08", "nonstandard": True},
        "model": {"joints": ("rigid", "semi-rigid", "center-line")[seed % 3]},
    }
    frame = frame_with(settings, **tables)
    sides = {group: (50 * rng.integers([8, 9], [13, 15])).tolist() for group in frame.groups}
    sections = {group: {"b_mm": b_mm, "h_mm": h_mm} for group, (b_mm, h_mm) in sides.items()}
    design = {
        "columns": {group: sections[group] | {"bars": int(rng.choice([6, 8]))} for group in frame.column_groups},
        "beams": {group: BEAM | sections[group] | {"top": int(rng.integers(3, 7))} for group in frame.beam_groups},
    }
    return frame, design_from_settings(design, frame)
