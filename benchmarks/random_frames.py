"""Seeded frames such as an office would design under ACI 318-19 or the Eurocodes, with the default catalogs."""

import numpy as np

from frames.io.frame_file import frame_from_settings, frame_settings
from frames.model.frame import Frame


def ordinary_frame(seed: int, stories: int, leaning: bool, special: bool = True, setback: bool = False) -> Frame:
    """A frame that is not special is intermediate, on a site of design category C."""
    rng = np.random.default_rng(seed)

    def draw(least: float, most: float, step: float) -> float:
        return round(step * round(rng.uniform(least, most) / step), 3)

    bays = int(rng.integers(2, 5))
    span_m, story_m, dead_kn_m, live_kn_m = draw(5, 7.5, 0.5), draw(3, 3.8, 0.1), draw(20, 36, 1), draw(6, 14, 1)
    bays_m = [span_m] * bays if rng.random() < 0.6 else [draw(4.5, 7.5, 0.5) for _ in range(bays)]
    sds_g, braced = draw(0.55, 1.3, 0.05) if special else draw(0.25, 0.45, 0.05), draw(0.5, 1.5, 0.1) * leaning
    podium = int(rng.integers(1, stories)) if setback and stories > 1 else stories
    per_group = 1 if stories <= 2 else 2 if stories <= 6 else 3
    beams = [
        [f"B{story // per_group + 1}" if story < podium or bay < bays - 1 else "-" for bay in range(bays)]
        for story in range(stories)
    ]
    fc_mpa = float(rng.choice([28, 30, 35]))
    settings = {
        "name": f"frame-{seed}",
        "geometry": {"bays_m": bays_m, "stories_m": [story_m + draw(0, 0.8, 0.2)] + [story_m] * (stories - 1)},
        "loads": {
            "dead_kN_m": [dead_kn_m] * (stories - 1) + [0.85 * dead_kn_m],
            "live_kN_m": [live_kn_m] * (stories - 1) + [0.4 * live_kn_m],
            "leaning_dead_kN": round(braced * dead_kn_m * sum(bays_m)),
            "leaning_live_kN": round(braced * live_kn_m * sum(bays_m)),
        },
        "materials": {"fc_MPa": fc_mpa, "column_fc_MPa": fc_mpa + 5 * (stories > 6), "fy_MPa": 420},
        "groups": {"stories_per_group": per_group, "beams": beams},
        "hazard": {
            "spectrum": "asce",
            "SDS": sds_g,
            "SD1": round(sds_g * (draw(0.4, 0.6, 0.05) if special else 0.4), 3),
            "TL_s": 8,
            "site_class": str(rng.choice(["C", "CD", "D"])),
        },
        "checks": {"code": "aci318-19", "detailing": "special" if special else "intermediate"},
    }
    slab = {"slab": {"thickness_mm": 150, "spacing_m": 5, "steel_mm2_m": 350}} if rng.random() < 0.5 else {}
    return frame_from_settings(settings | slab)


def european_frame(seed: int, stories: int, leaning: bool, setback: bool = False) -> Frame:
    """Give the ordinary frame of this seed European materials and a European site."""
    rng, american = (
        np.random.default_rng([seed, 1]),
        frame_settings(ordinary_frame(seed, stories, leaning, True, setback)),
    )
    shared = {name: american[name] for name in ("name", "geometry", "groups", "slab") if name in american}
    loads = {key: value for key, value in american["loads"].items() if "dead" in key or "live_kN" in key}
    hazard = {
        "spectrum": "eurocode",
        "agR": float(rng.choice([0.1, 0.15, 0.2, 0.25, 0.3])),
        "ground": str(rng.choice(["A", "B", "C"])),
        "torsion": float(rng.choice([1.0, 1.15, 1.3])),
    }
    materials = {"fc_MPa": float(rng.choice([25, 30, 35])) + 5 * (stories > 6), "fy_MPa": 500, "cover_mm": 30}
    checks = {"code": "eurocode", "damage_limit": float(rng.choice([0.005, 0.0075]))}
    return frame_from_settings(shared | {"loads": loads, "hazard": hazard, "materials": materials, "checks": checks})


def far_field_frame(seed: int, stories: int, european: bool = False) -> Frame:
    """The frame of this seed, at a site whose spectrum has the shape of FEMA P695's far-field records.

    Even seeds brace a leaning load, and every third has a setback. The plateau ends at 0.5 to 0.6 s.
    """
    rng, leaning, setback = np.random.default_rng([seed, 2]), seed % 2 == 0, seed % 3 == 0
    if european:
        settings = frame_settings(european_frame(seed, stories, leaning, setback))
        settings["hazard"]["ground"] = str(rng.choice(["B", "C"]))
    else:
        settings = frame_settings(ordinary_frame(seed, stories, leaning, True, setback))
        settings["hazard"]["SD1"] = round(settings["hazard"]["SDS"] * float(rng.choice([0.5, 0.55, 0.6])), 3)
    return frame_from_settings(settings)
