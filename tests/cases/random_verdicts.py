import numpy as np
import pytest

from frames.io.frame_file import frame_from_settings
from opensees_models.analyses import verify_pushover
from optimize.frame.code_only import code_optimum, random_walk
from optimize.frame.problem import Problem

RULES = [("aci318-08", "basic"), ("aci318-08", "special"), ("aci318-19", "special"), ("aci318-19", "intermediate")]


def random_frame(seed):
    rng, (code, detailing) = np.random.default_rng(seed), RULES[seed % len(RULES)]
    stories, bays, sds_g = int(rng.integers(1, 4)), int(rng.integers(1, 4)), 0.4 if detailing == "intermediate" else 0.8
    bays_m = [6.0] * bays if seed % 3 == 0 else rng.choice([4.0, 5.5, 7.5], bays).tolist()
    beams = [
        [f"B{story}" if story == 0 or bay == 0 or seed % 5 else "-" for bay in range(bays)] for story in range(stories)
    ]
    return frame_from_settings(
        {
            "units": "US" if seed % 7 == 6 else "SI",
            "geometry": {"bays_m": bays_m, "stories_m": [3.5] * stories},
            "loads": {"dead_kN_m": rng.uniform(15, 32), "live_kN_m": 9, "wind_kN": 30 * (seed % 2)},
            "materials": {"fc_MPa": 30, "fy_MPa": 420},
            "groups": {"beams": beams},
            "hazard": {"spectrum": "asce", "SDS": sds_g, "SD1": 0.4 * sds_g, "TL_s": 8, "site_class": "D"},
            "checks": {"code": code, "detailing": detailing},
        }
    )


@pytest.fixture(
    scope="module", params=[pytest.param(seed, marks=[pytest.mark.slow] * (seed >= 4)) for seed in range(12)]
)
def verdict(request, workers):
    """Of a random design near the code's optimum, in a random frame."""
    problem, rng = Problem(random_frame(request.param)), np.random.default_rng(request.param)
    best = code_optimum(problem, rng)
    (choice,) = random_walk(problem, best.choices[:1], 1.15 * best.costs[:1], 60, rng)
    return verify_pushover(problem.frame, problem.space.design(choice), workers)
