"""What holds for every frame and design."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from frames.codes.aci318.rules import CHECKS
from frames.codes.review import review_code
from optimize.frame.problem import Problem
from sections.members import Beam, Column
from sections.sizes import CatalogSizes

FAULTS = {
    "beam_positive": {"live_kN_m": 20},
    "beam_negative": {"lateral_kN": [150]},
    "column_interaction": {"lateral_kN": [400]},
    "sway": {"stories": (10,), "dead_kN_m": 120},
    "fit": {"beam": Beam(450, 500, 3, 3)},
    "strong_column": {"stories": (4, 4), "beam": Beam(400, 800, 5, 4)},
    "beam_steel": {"beam": Beam(400, 800, 3, 2)},
    "column_steel": {"column": Column(400, 400, 4, 20)},
    "beam_geometry": {"bays": (2,)},
    "beam_moment_balance": {"beam": Beam(300, 500, 6, 2)},
    "beam_shear": {"dead_kN_m": 150},
    "column_geometry": {"column": Column(280, 400, 4)},
    "column_confinement": {"column": Column(500, 500, 4, 32)},
    "column_shear": {"stories": (1.5,)},
    "column_shear_mode": {"stories": (1.5,), "beam": Beam(300, 1200, 4, 4)},
    "joint_shear": {"beam": Beam(300, 500, 4, 3)},
    "joint_anchorage": {"beam": Beam(300, 500, 2, 2, 28)},
    "bar_fit": {"column": Column(400, 400, 10)},
    "materials": {"fc": 18},
    "beam_depth": {"beam": Beam(300, 350, 3, 2)},
    "beam_axial": {"stories": (1.5,), "bays": (12,)},
    "column_axial": {"stories": (4,) * 8, "dead_kN_m": 150},
    "code_drift": {"lateral_kN": [150]},
    "stability": {"leaning_dead_kN": 3000},
}


@pytest.mark.parametrize("check", [name for name in CHECKS if name not in ("soft_story", "weak_story", "given_loads")])
def test_each_check_can_fail(small_frame, check):
    """The checks that only some frames have are in test_irregularity.py and test_departures.py."""
    assert review_code(*small_frame()).ratios[check] <= 1 < review_code(*small_frame(**FAULTS[check])).ratios[check]


def test_a_column_may_not_outgrow_the_one_below(small_frame):
    frame, design = small_frame(stories=(4, 4))
    for upper, ratio in ((Column(500, 400, 6), 1.25), (Column(400, 600, 6), 1.5), (Column(400, 400, 8), 8 / 6)):
        assert review_code(frame, replace(design, columns={**design.columns, "C2": upper})).ratios["fit"] == approx(
            ratio
        )


@pytest.mark.parametrize("detailing", ["basic", "special"])
def test_ratios_and_quantities_are_finite_for_any_valid_input(irregular_frame, detailing):
    for seed in range(60):
        frame, design = irregular_frame(seed, detailing, wild=True)
        review = review_code(frame, design)
        ratios = np.array(list(review.story_ratios.values()))
        assert (np.isfinite(ratios) & (ratios >= 0)).all(), seed
        assert 0 < frame.prices.of(review.quantities) < np.inf, seed


@pytest.mark.parametrize("detailing", ["basic", "special"])
def test_a_mirrored_frame_has_the_same_ratios_and_hoops(irregular_frame, detailing):
    for seed in range(30):
        frame, design = irregular_frame(seed, detailing)
        mirrored = frame.mirrored()
        front, back = review_code(frame, design), review_code(mirrored, design)
        for check, ratios in front.story_ratios.items():
            assert back.story_ratios[check] == approx(ratios, 1e-8), (seed, check)
        assert all(back.groups[group].hoops == detail.hoops for group, detail in front.groups.items()), seed


def test_a_search_sees_what_check_reports_whatever_came_before(reference):
    frame = replace(reference("3-story")[0], detailing="special", self_weight=True)
    problem = Problem(frame)
    choices = _random_choices(problem.space, frame, 30)
    for choice, cost, excess in zip(choices, *problem.check(choices), strict=True):
        review = review_code(frame, problem.space.design(choice))
        assert excess == approx(sum(np.maximum(ratios - 1, 0).sum() for ratios in review.story_ratios.values()))
        assert cost == approx(frame.prices.of(review.quantities))


@pytest.mark.parametrize(
    ("bays_m", "stories_m", "sizes"),
    [
        ((5, 5), (3.2, 3.2), CatalogSizes()),
        ((1, 20), (1.5, 10), CatalogSizes()),
        ((3, 7), (2.5, 4), CatalogSizes(((300, 300), (500, 1200)), ((300, 700), (700, 350), (500, 500)), (16,), (20,))),
    ],
)
def test_the_search_bound_on_added_steel_is_a_lower_bound(small_frame, bays_m, stories_m, sizes):
    frame = replace(small_frame(bays=bays_m, stories=stories_m, dead_kN_m=1, live_kN_m=0)[0], sizes=sizes)
    problem = Problem(frame)
    checker, groups = problem.checker, np.arange(len(frame.groups))
    for choice in _random_choices(problem.space, frame, 1500):
        problem.check(choice[None])
        least_kg = (checker.least_costs[groups, choice] - checker.bare_costs[groups, choice]) / checker.steel_per_kg
        assert (least_kg > 0).all()
        assert (least_kg <= checker.model.hoops["mass_kg"] + checker.model.hoops["bars_kg"] + 1e-6).all()


def _random_choices(space, frame, count):
    sizes = [len(space.catalog(group)) for group in range(len(frame.groups))]
    return np.unique(np.random.default_rng(0).integers(sizes, size=(count, len(sizes))), axis=0)
