"""The code checks of real buildings, against OpenSees and by hand. The portal spans 6 m, and is 4 m high."""

from math import pi, sqrt

import numpy as np
import pytest
from numpy.lib.recfunctions import structured_to_unstructured
from pytest import approx  # noqa: PT013

from frames.codes.registry import design_code
from frames.codes.review import review_code
from optimize.frame.problem import Problem
from sections.errors import InputError
from sections.flexure import hogging, sagging
from sections.materials import Materials
from sections.members import Beam, Flange, Hoops
from tests.cases.buildings import frame_with, random_setback, uniform
from tests.support.opensees_elastic import ElasticTask, elastic_forces

BAR_22, BAR_25 = pi * 22**2 / 4, pi * 25**2 / 4
SLAB = {"thickness_mm": 150, "overhang_mm": 1000, "steel_mm2_m": 500}


def worst(review, formula):
    return max((found for found in review.findings if found.rule.formula.startswith(formula)), key=lambda f: f.value)


def of_rule(review, name):
    return next(found for found in review.findings if found.rule_name == name)


def test_the_elastic_solver_agrees_with_opensees(workers):
    static = {"analysis": "lateral-force", "nonstandard": True}
    tallest = frame_with(geometry={"bays_m": [5] * 12, "stories_m": [3] * 40}, model={"joints": "rigid"}, checks=static)
    cases = [*(random_setback(seed, checks=static) for seed in range(24)), uniform(frame_with()), uniform(tallest)]
    tasks = [
        ElasticTask(
            frame,
            design,
            review_code(frame, design).lateral_kn,
            tuple(design_code(frame).checks.flange(beam, design.beams[beam.group]) for beam in frame.topology.beams),
        )
        for frame, design in cases
    ]
    for (frame, design), theirs in zip(cases, workers.map(elastic_forces, tasks), strict=True):
        forces = design_code(frame).checked_model(design).forces[["axial_kn", "start_knm", "end_knm"]][:, :3]
        np.testing.assert_allclose(structured_to_unstructured(forces), theirs, rtol=1e-6, atol=1e-6)


def test_a_mirrored_setback_has_the_same_ratios_and_hoops():
    """Laps in beams are placed from the left, and which of them fail depends on that."""
    for seed in range(24):
        frame, design = random_setback(seed)
        front, back = review_code(frame, design), review_code(frame.mirrored(), design)
        for check, ratios in front.story_ratios.items():
            assert check == "bar_fit" or back.story_ratios[check] == approx(ratios, 1e-8), (seed, check)
            assert max([0, *(found.value for found in front.findings if found.rule.check == check)]) == approx(
                ratios.max(), 1e-14
            )
        assert (back.ratios["bar_fit"] > 1) == (front.ratios["bar_fit"] > 1), seed
        assert all(back.groups[group].hoops == detail.hoops for group, detail in front.groups.items()), seed


@pytest.mark.parametrize("seed", [0, 1, 3])
def test_a_search_sees_what_check_reports_and_bounds_its_cost(seed):
    catalog = {"beams_mm": [[300, 500], [400, 700]], "columns_mm": [[400, 400], [500, 700]]}
    frame = random_setback(seed, catalog=catalog)[0]
    problem, groups = Problem(frame), np.arange(len(frame.groups))
    choices = np.random.default_rng(0).integers([len(problem.space.catalog(g)) for g in groups], size=(20, len(groups)))
    for choice, cost, excess in zip(choices, *problem.check(choices), strict=True):
        review = review_code(frame, problem.space.design(choice))
        assert excess == approx(sum(np.maximum(ratios - 1, 0).sum() for ratios in review.story_ratios.values()))
        assert problem.checker.least_costs[groups, choice].sum() <= cost == approx(frame.prices.of(review.quantities))


def test_leaning_loads_add_weight_and_sway():
    alone = review_code(*uniform(frame_with()))
    leaning = review_code(
        *uniform(frame_with(loads={"leaning_dead_kN": 900, "leaning_live_kN": 400, "live_share": 0.5}))
    )
    assert leaning.weight_kn == approx(35 * 6 + 900 + 200)
    assert leaning.column_gravity_kn[:2] == approx([105, 105])
    # 1 - 1 / delta_s is the story's load over 0.75 Pc.
    alone_share, leaning_share = (1 - 1 / (1.4 * review.ratios["sway"]) for review in (alone, leaning))
    assert leaning_share / alone_share == approx((52 * 6 + 1.4 * 900 + 400) / (52 * 6))  # 1.4 D + L


def test_a_given_weight_replaces_the_loads():
    review = review_code(*uniform(frame_with(loads={"leaning_dead_kN": 900, "seismic_weight_kN": 1500})))
    assert (review.weight_kn, review.base_shear_kn) == approx((1500, 1.2 * 1500 / 8))  # with the default torsion


def test_lateral_forces_far_above_the_hazards_need_the_mass_that_goes_with_them():
    from_hazard_kn = 32.5 * 6 / 8
    assert frame_with(loads={"lateral_kN": [1.9 * from_hazard_kn]})
    assert frame_with(loads={"lateral_kN": [2.1 * from_hazard_kn], "seismic_weight_kN": 195})
    with pytest.raises(InputError, match=r"over twice.*leaning_dead_kN"):
        frame_with(loads={"lateral_kN": [2.1 * from_hazard_kn]})
    basic = frame_with(loads={"lateral_kN": [2.1 * from_hazard_kn]}, checks={"detailing": "basic"})
    assert "leaning_dead_kN" in review_code(*uniform(basic)).warnings[0]


def test_a_pinned_portal_by_statics_with_moments_at_the_faces():
    tables = {"hazard": {"torsion": 1}, "geometry": {"base": "pinned"}, "model": {"joints": "rigid"}}
    frame, design = uniform(frame_with(loads={"lateral_kN": [100], "seismic_weight_kN": 800}, **tables))
    column, _, beam = design_code(frame).checked_model(design).forces[:, 2]
    assert (column["start_knm"], column["end_knm"], column["axial_kn"]) == approx((0, 50 * 3.7, -400 / 6))
    assert beam["start_knm"] == approx(-200 * 5.5 / 6)
    # Only the top yields: its shear is the beam's probable moment, or its own, over the clear height.
    shear = worst(review_code(frame, design), "Ve / phi (Vc + Vs)")
    assert (shear.member.split()[0], shear.combination) == ("beam", "capacity design")
    probable_knm = hogging(Beam(350, 600, 4, 3), Materials(28, 525)).nominal_knm
    assert design_code(frame).checked_model(design).columns["shear_kn"] == approx(probable_knm / 3.7)


def test_a_flanged_section_by_hand():
    # Web 350 x 600 with its centroid 300 down, and a flange of 1000 x 150 with its own 75 down.
    centroid = (210_000 * 300 + 150_000 * 75) / 360_000
    inertia = 350 * 600**3 / 12 + 210_000 * (300 - centroid) ** 2 + 1000 * 150**3 / 12 + 150_000 * (centroid - 75) ** 2
    beam, flange, materials = Beam(350, 600, 2, 4), Flange(150, 1000, 500), Materials(28, 420)
    assert beam.flanged_inertia_mm4(flange) == approx(inertia)
    # The block is so shallow that the top bars are pulled too, short of yield.
    block, pulled = 0.85 * 28 * 1350 * 0.85, 4 * BAR_22 * 420 - 2 * BAR_22 * 600
    c = (pulled + sqrt(pulled**2 + 4 * block * 2 * BAR_22 * 600 * 61)) / (2 * block)
    top_mpa = min(420, 600 * (61 / c - 1))
    c = (4 * BAR_22 * 420 + 2 * BAR_22 * top_mpa) / block
    moment = 4 * BAR_22 * 420 * (539 - 0.425 * c) + 2 * BAR_22 * top_mpa * (61 - 0.425 * c)
    assert sagging(beam, materials, flange).nominal_knm == approx(moment / 1e6, 1e-4)


def test_slab_bars_count_only_where_more_strength_is_unsafe():
    two = {"geometry": {"stories_m": [4, 4]}}
    bare = review_code(*uniform(frame_with(**two, slab=SLAB | {"steel_mm2_m": 0})))
    slab = review_code(*uniform(frame_with(**two, slab=SLAB)))
    assert slab.ratios["beam_negative"] == bare.ratios["beam_negative"]
    assert slab.quantities.concrete_m3 == review_code(*uniform(frame_with(**two))).quantities.concrete_m3
    added_knm = worst(slab, "1.2 sum").demand / 1.2 - worst(bare, "1.2 sum").demand / 1.2
    assert added_knm == approx(500 * 420 * (525 - 70) / 1e6, 0.03)  # about the compression, some 70 mm up
    assert slab.story_ratios["joint_shear"][1] == approx((4 * BAR_22 + 500) * 525 / (0.85 * sqrt(28) * 500 * 500))
    assert slab.ratios["beam_shear"] > bare.ratios["beam_shear"]


def test_a_joint_has_the_concrete_of_the_column_under_it():
    frame = frame_with(geometry={"stories_m": [4, 4]}, materials={"column_fc_MPa": [49, 36]})
    joints = [
        f
        for f in review_code(*uniform(frame)).findings
        if f.rule.check == "joint_shear" and f.member.endswith("line A")
    ]
    assert [found.capacity for found in joints] == approx([0.85 * 7 * 250, 0.85 * 6 * 250])


def test_fit_compares_steel_areas():
    frame, design = uniform(frame_with(geometry={"stories_m": [4, 4]}))
    upper = uniform(frame, {"bars": 6, "bar_mm": 32})[1].columns["C2"]
    design = type(design)({**design.columns, "C2": upper}, design.beams)
    assert review_code(frame, design).ratios["fit"] == approx(6 * 32**2 / (8 * 25**2))


def test_given_side_bars_are_kept_priced_and_checked():
    given = review_code(*uniform(frame_with(), {"side_bars": 6}))
    assert given.groups["C1"].section.steel_mm2 == approx(14 * BAR_25)
    detail = given.groups["C1"]
    assert detail.quantities.steel_kg - detail.hoops_kg - detail.added_bars_kg == approx(14 * BAR_25 * 8 * 7850e-6)
    none = review_code(*uniform(frame_with(), {"side_bars": 0, "hoops": {"bar_mm": 16}}))
    assert none.ratios["column_confinement"] == approx((500 - 80 - 16) / 350)


def test_given_hoops_are_kept_and_checked():
    hoops = {"bar_mm": 12, "legs": 3, "spacing_mm": 100, "middle_spacing_mm": 200}
    review = review_code(*uniform(frame_with(), beam={"hoops": hoops}))
    assert review.groups["B1"].hoops == Hoops(12, 3, 2, 100, 200, review.groups["B1"].hoops.end_length_mm)
    d_mm, steel_kn = 600 - 40 - 12 - 11, 3 * pi * 36 * 420 * 0.537
    assert of_rule(review, "beam_end_spacing").value == approx(100 / (d_mm / 4))
    concrete_kn = 0.17 * sqrt(28) * 350 * d_mm / 1e3
    assert worst(review, "Ve beyond").capacity == approx(0.75 * (concrete_kn + steel_kn / 200))
    assert max(review.ratios.values()) <= 1


@pytest.mark.parametrize(
    ("kind", "hoops", "check"),
    [
        ("beam", {"spacing_mm": 140}, "beam_geometry"),
        ("beam", {"middle_spacing_mm": 280}, "beam_geometry"),
        ("beam", {"legs": 2}, "beam_geometry"),
        ("beam", {"bar_mm": 8}, "beam_geometry"),
        ("beam", {"bar_mm": 6, "spacing_mm": 130}, "beam_shear"),
        ("column", {"bar_mm": 10, "spacing_mm": 100}, "column_confinement"),
        ("column", {"middle_spacing_mm": 160}, "column_confinement"),
        ("column", {"legs": 2}, "column_confinement"),
        ("column", {"bar_mm": 6, "spacing_mm": 200}, "column_shear"),
    ],
)
def test_poor_hoops_fail(kind, hoops, check):
    assert review_code(*uniform(frame_with())).ratios[check] <= 1
    assert review_code(*uniform(frame_with(), **{kind: {"hoops": hoops}})).ratios[check] > 1


def test_weaker_hoop_steel_needs_more_of_it():
    given = {"hoops": {"bar_mm": 12, "legs": 3, "spacing_mm": 60}}
    strong, weak = (review_code(*uniform(frame_with(materials={"hoop_fy_MPa": fy}), given)) for fy in (420, 280))
    needed = 0.3 * (500**2 / 420**2 - 1) * 28 / 420
    assert of_rule(strong, "column_end_spacing").capacity == approx(3 * pi * 36 / 420 / needed)
    assert of_rule(weak, "column_end_spacing").capacity == approx(3 * pi * 36 / 420 / needed / 1.5)


def test_a_beam_may_have_two_sizes_of_bar():
    review = review_code(*uniform(frame_with(), beam={"top_bar_mm": 25, "bottom_bar_mm": 16}))
    assert review.groups["B1"].section.steel_mm2 == approx(4 * BAR_25 + 3 * pi * 64)
    assert review.groups["B1"].hoops.end_spacing_mm <= 8 * 16
    assert worst(review, "ldh").demand == approx(420 * 25 / (5.4 * sqrt(28)))
