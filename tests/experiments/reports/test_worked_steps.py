"""A checker can reproduce each line of a calculation from what is printed on it."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest

from experiments.reports.calculations import amount
from frames.codes.review import review_code
from frames.io.frame_file import read_frame
from optimize.frame.problem import Problem
from tests.cases.random_verdicts import random_frame
from tests.cases.whole_buildings import EUROCODE, notched

pytestmark = pytest.mark.timeout(900)  # the first test of a building compiles its kernels

POUND, INCH = 4.4482216, 25.4
IN_N_AND_MM = {
    **{"": 1, "s": 1, "g": 1, "mm": 1, "mm2": 1, "m": 1e3, "kN": 1e3, "kN m": 1e6, "kN/m": 1, "MPa": 1},
    **{"in": INCH, "in2": INCH**2, "ft": 12 * INCH, "psi": POUND / INCH**2, "ksi": 1e3 * POUND / INCH**2},
    **{"kip": 1e3 * POUND, "kip ft": 12e3 * POUND * INCH, "kip/ft": 1e3 * POUND / (12 * INCH)},
}


def read(value, units):
    """Return a printed value in N and mm, and the most by which its printing can have rounded it."""
    digits, _, label = amount(value.value, value.unit, units).partition(" ")
    number = float(digits.replace(",", ""))
    rounding = min(0.5 * 10 ** (math.floor(math.log10(abs(number))) - 3), 0.5) if number else 0.0
    return number * IN_N_AND_MM[label], rounding * IN_N_AND_MM[label]


def as_function(formula, symbols):
    names = "|".join(map(re.escape, sorted(symbols, key=len, reverse=True)))
    tokens = re.findall(rf"(?:min|max|abs|sqrt)\(|(?:{names})(?![\w'])|[\d.]+|\S", formula)
    code, follows_value = "", False
    for token in tokens:
        starts_value = token in symbols or token[0].isalnum() or token == "("
        code += "*" * (follows_value and starts_value) + (f"v[{symbols.index(token)}]" if token in symbols else token)
        follows_value = token in symbols or token[0].isdigit() or token == ")"
    return lambda values: eval(code.replace("^", "**"), {"v": values, "sqrt": math.sqrt})


def assert_reproduced(step, units):
    evaluate = as_function(step.formula, [term.symbol for term in step.terms])
    values, roundings = np.array([read(term, units) for term in step.terms]).T
    found, (printed, tolerance) = evaluate(values), read(step.result, units)
    for change in np.diag(roundings):
        tolerance += max(abs(evaluate(values + sign * change) - found) for sign in (-1, 1))
    assert abs(found - printed) <= 1.01 * tolerance + 1e-6 * abs(printed) + 1e-9, step


def random_reviews(frame, seed):
    problem = Problem(frame)
    for choice in problem.space.decode(problem.space.box.sample(np.random.default_rng(seed), 4)):
        yield review_code(frame, problem.space.design(choice))


@pytest.fixture(
    scope="module", params=[*range(4), "office", "setback", "apartments", "building", "building, Eurocodes"]
)
def reviews(request):
    """Of random designs, most of which fail."""
    if str(request.param).startswith("building"):
        return [review_code(*notched(**EUROCODE if "," in request.param else {}))]
    return list(
        random_reviews(read_frame(request.param) if isinstance(request.param, str) else random_frame(request.param), 0)
    )


@pytest.mark.parametrize("system", ["SI", "US"])
def test_every_printed_formula_gives_its_printed_result(reviews, system):
    formulas = set()
    for review in reviews:
        units = replace(review.frame, units=system).shown
        steps = review.base_shear_steps() + [step for result in review.findings for step in review.working(result)]
        assert all(step.formula or step.note for step in steps)
        for step in {step for step in steps if step.formula}:
            assert_reproduced(step, units)
            formulas.add(step.formula)
    assert len(formulas) > 15


def test_the_working_arrives_at_the_figures_of_the_check(reviews):
    for review in reviews:
        for result in review.findings:
            if result.rule_name in ("sagging", "hogging") or result.rule_name.endswith(("_shear", "strong_column")):
                values = [step.result.value for step in review.working(result)]
                for figure in (result.demand, result.capacity) if values and result.capacity > 1 else ():
                    assert pytest.approx(figure, rel=3e-3) in values, result


def test_confinement_arrives_at_the_spacing_that_the_check_allows(reviews):
    for review in reviews:
        for result in review.findings:
            if result.check == "column_confinement" and review.frame.detailing == "special":
                widest = review.working(result)[-1]
                assert min(term.value for term in widest.terms[:2]) == pytest.approx(widest.result.value)
