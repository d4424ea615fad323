from dataclasses import replace

import numpy as np
import pytest

from frames.codes.review import as_built, review_code
from frames.io.design_file import design_toml, read_design
from frames.io.frame_file import read_frame
from frames.nonlinear.idealize import idealize
from optimize.frame.code_only import code_optimum, random_walk
from optimize.frame.problem import Problem
from sections.members import Column
from tests.cases.buildings import frame_with, uniform


def strengths(structure):
    return [(member.positive, member.negative) for member in structure.members]


@pytest.mark.parametrize("name", ["corridor", "workshop", "office", "tower", "apartments"])
def test_a_design_that_is_saved_as_built_has_the_same_checks_cost_and_model(name, tmp_path):
    frame, rng = read_frame(name), np.random.default_rng(0)
    problem = Problem(frame)
    starts = np.repeat(code_optimum(problem, rng).choices[:1], 12, axis=0)
    for choice in random_walk(problem, starts, np.full(12, np.inf), 150, rng):
        bare = problem.space.design(choice)
        (tmp_path / "design.toml").write_text(design_toml(as_built(frame, bare), frame))
        saved = read_design(tmp_path / "design.toml", frame)
        assert saved == problem.built_design(choice)
        assert saved.without_detailing() == bare
        assert all(all(section.hoops) for section in saved.sections.values())
        before, after = review_code(frame, bare), review_code(frame, saved)
        assert max(after.ratios.values()) <= 1
        assert after.quantities == before.quantities
        assert [group.hoops for group in after.groups.values()] == [group.hoops for group in before.groups.values()]
        assert strengths(idealize(frame, saved)) == strengths(idealize(frame, bare))
        loaded = [check for check in before.ratios if not before.checks[check].dimensional]
        assert [after.ratios[check] for check in loaded] == pytest.approx([before.ratios[check] for check in loaded])


def test_weaker_hoops_fail_a_design_as_built_and_are_not_replaced():
    frame = read_frame("hall")
    problem = Problem(frame)
    built = problem.built_design(code_optimum(problem, np.random.default_rng(0)).choices[0])
    weaker = replace(frame, materials=replace(frame.materials, hoop_fy_mpa=280))
    assert review_code(weaker, built).quantities == review_code(frame, built).quantities
    assert max(review_code(weaker, built).ratios.values()) > 1.2
    assert (
        review_code(weaker, built.without_detailing()).quantities.steel_kg
        > review_code(frame, built).quantities.steel_kg
    )


@pytest.mark.parametrize("name", ["hall", "workshop", "terrace"])
def test_end_zones_that_are_too_short_fail(name):
    """A beam's end zone is at least its depth under every code, so one of half that has a ratio of 2 or more."""
    frame = read_frame(name)
    problem = Problem(frame)
    built = problem.built_design(code_optimum(problem, np.random.default_rng(0)).choices[0])
    beam = built.beams["B1"]
    hoops = beam.hoops._replace(spacing_mm=50, end_length_mm=beam.h_mm / 2)
    review = review_code(frame, replace(built, beams=built.beams | {"B1": replace(beam, hoops=hoops)}))
    assert review.groups["B1"].hoops.end_length_mm == beam.h_mm / 2
    assert review.ratios["beam_geometry"] > 1.999


def test_side_bars_that_detailing_added_do_not_count_against_the_column_below():
    """Both columns have eight main bars. The upper one is given more side bars than the lower."""
    frame = frame_with(geometry={"stories_m": [4.0, 3.5]}, checks={"code": "aci318-19", "detailing": "special"})
    _, design = uniform(frame, {"b_mm": 600, "h_mm": 600, "bars": 8, "side_bars": 2})
    top = frame.topology.columns[-1].group
    design = replace(design, columns={**design.columns, top: Column(600, 600, 8, side_bars=3)})
    assert review_code(frame, design).ratios["fit"] == 1
