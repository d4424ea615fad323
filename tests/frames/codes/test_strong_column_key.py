import numpy as np
import pytest

from frames.codes.review import review_code
from frames.io.frame_file import read_frame
from frames.io.variations import FrameVariations
from optimize.frame.code_only import code_optimum
from optimize.frame.problem import Problem
from sections.errors import InputError


def cheapest(frame):
    problem = Problem(frame)
    return problem.space.design(code_optimum(problem, np.random.default_rng(0)).choices[0])


@pytest.mark.parametrize(("name", "standard"), [("3-story", 1.2), ("hall", 1.2), ("lobby", 1.2), ("terrace", 1.3)])
def test_the_ratio_scales_the_check_and_shows_in_its_formula(name, standard):
    frame, stricter = read_frame(name), FrameVariations(name).varied({"checks.strong_column": 2.5})
    design = cheapest(frame)
    review = review_code(stricter, design)
    assert review.ratios["strong_column"] == pytest.approx(
        review_code(frame, design).ratios["strong_column"] * 2.5 / standard
    )
    result = next(result for result in review.findings if result.check == "strong_column")
    assert result.rule.formula.startswith("2.5 sum")
    assert review.working(result)[0].formula.startswith("2.5 (")
    assert review_code(stricter, cheapest(stricter)).ratios["strong_column"] <= 1 < review.ratios["strong_column"]


def test_an_intermediate_frame_has_the_check_only_if_it_is_asked_for():
    frame, asked = read_frame("workshop"), FrameVariations("workshop").varied({"checks.strong_column": 2})
    design = cheapest(frame)
    assert "strong_column" not in review_code(frame, design).ratios
    assert review_code(asked, design).ratios["strong_column"] > 1


@pytest.mark.parametrize(("name", "ratio"), [("lobby", 1.1), ("terrace", 1.2)])
def test_less_than_the_standard_needs_a_nonstandard_frame(name, ratio):
    with pytest.raises(InputError, match=r"checks\.strong_column is .* asks for at least"):
        FrameVariations(name).varied({"checks.strong_column": ratio})
    assert (
        FrameVariations(name).varied({"checks.strong_column": ratio, "checks.nonstandard": True}).strong_column == ratio
    )
