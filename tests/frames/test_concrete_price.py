import numpy as np
import pytest

from experiments.studies.suite import best_known_design
from frames.codes.review import quantities_of, review_code
from frames.io.frame_file import frame_from_settings, frame_settings, read_frame
from frames.io.stored_frame import stored_frame
from frames.io.variations import FrameVariations
from optimize.frame.problem import Problem


def test_each_member_is_priced_by_its_own_concrete():
    """The columns are 20 MPa above the priced 28 MPa, so 1 m3 of them costs 105 x 1.15^2, and emits 288 x 1.15^2."""
    frame = FrameVariations("hall").varied({"materials.column_fc_MPa": 48})
    design = best_known_design(read_frame("hall"))
    review = review_code(frame, design)
    total = review.quantities
    extra_m3 = (1.15**2 - 1) * sum(review.groups[group].quantities.concrete_m3 for group in design.columns)
    cost = 105 * (total.concrete_m3 + extra_m3) + 0.9 * total.steel_kg + 92 * total.formwork_m2
    assert frame.prices.of(total) == pytest.approx(cost)
    assert frame.carbon.of(total) == pytest.approx(288 * (total.concrete_m3 + extra_m3) + 1.99 * total.steel_kg)
    assert frame.prices.of(quantities_of(frame, [design])[0]) == pytest.approx(cost)


def test_the_search_sees_the_price_that_a_verdict_gives():
    frame = read_frame("setback")
    problem = Problem(frame)
    choices = problem.space.decode(problem.space.box.sample(np.random.default_rng(0), 3))
    expected = [frame.prices.of(review_code(frame, problem.space.design(choice)).quantities) for choice in choices]
    assert problem.check(choices).costs == pytest.approx(expected)


def test_a_given_price_is_that_of_the_frames_concrete_and_the_papers_is_that_of_any():
    settings = frame_settings(read_frame("tower"))
    assert frame_from_settings(settings).concrete_factor(38) == pytest.approx(1.15)
    assert frame_from_settings(settings | {"costs": {"concrete_per_m3": 140}}).concrete_factor(35) == 1
    assert read_frame("3-story").concrete_factor(50) == 1


def test_stored_work_that_names_no_priced_strength_keeps_its_one_price():
    settings = frame_settings(read_frame("tower"))
    assert stored_frame(settings) == read_frame("tower")
    del settings["costs"]["concrete_fc_MPa"]
    assert [stored_frame(settings).concrete_factor(fc_mpa) for fc_mpa in (35, 40)] == [1, 1]
