import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.utils.estimator_checks import check_estimator

from surrogate import GEPRegressor
from surrogate.fitting import gep_fitness
from surrogate.fitting.gep_breeding import Breeder
from surrogate.fitting.guard import DataRange
from surrogate.fitting.karva import FUNCTIONS, Formula, Term, evaluate, expressed
from surrogate.fitting.printing import print_formula


def run_python(printed, *columns):
    names = {}
    exec(printed.python, names)
    return names[printed.text.partition(" ")[0]](*columns)


def test_karva_is_read_level_by_level():
    gene = ("*", "+", "sqrt", "x0", "x1", "x2", "x0", "x1", "x2")
    assert evaluate(gene, [1, 2, 9]) == (1 + 2) * 3
    assert len(expressed(gene)) == 6
    assert evaluate(("/", "-", "square", "x0", 4.0, "x1"), [10, 2]) == (10 - 4) / 2**2


def test_breeding_keeps_the_best_and_leaves_tails_terminal():
    rng = np.random.default_rng(0)
    breeder = Breeder(rng, np.arange(len(FUNCTIONS)), inputs=3, head=4, mutation_rate=0.1)
    population = breeder.random(31, 3)
    for _ in range(30):
        scores = rng.random(31)
        best, population = population[scores.argmin()].copy(), breeder.breed(population, scores)
        assert np.array_equal(population[0], best)
        assert population[:, :, 4:, 0].min() >= gep_fitness.CONSTANT


@pytest.mark.parametrize(
    ("law", "least", "text"),
    [
        (lambda a, b, c: (a + b) * np.sqrt(c), 1, "y = sqrt(c) * (a + b)"),
        (lambda a, b, c: 0.124 * a * np.sqrt(b * c), 1, "y = 0.124 * a * sqrt(b) * sqrt(c)"),
        (lambda a, b, c: a * b + c, 1, "y = a * b + c"),
        (lambda a, b, c: a**2 * b - 2 * c + 1, -5, "y = a^2 * b - 2 * c + 1"),
    ],
)
def test_a_known_formula_is_recovered(law, least, text):
    inputs = np.random.default_rng(1).uniform(least, 5, (160, 3))
    model = GEPRegressor(random_state=0).fit(inputs[:80], law(*inputs[:80].T))
    assert model.formula("abc").text == text
    assert model.predict(inputs[80:]) == pytest.approx(law(*inputs[80:].T))


def test_noise_earns_no_genes():
    rng = np.random.default_rng(2)
    inputs = rng.uniform(1, 5, (150, 3))
    target = inputs[:, 0] ** 0.7 * rng.lognormal(0, 0.1, 150)
    terms = GEPRegressor(random_state=0).fit(inputs, target).model_.terms
    assert all(len(term.gene) == 1 for term in terms)
    assert terms[0].weight == pytest.approx(0.7, abs=0.05)


def test_no_pole_is_left_between_the_rows():
    x = np.append(np.linspace(1, 2.5, 20), np.linspace(3.5, 5, 20))[:, None]
    model = GEPRegressor(random_state=0).fit(x, 1 / (x[:, 0] - 3))  # at most 2 at the rows
    assert np.abs(model.model_.predict(np.linspace(1, 5, 4001)[:, None])).max() < 50


@given(st.integers(0, 1000))
def test_the_printed_formula_is_the_model(seed):
    rng = np.random.default_rng(seed)
    inputs = rng.uniform([100, 0.01, -2], [900, 0.04, 3], (30, 3))
    target = np.sqrt(inputs[:, 0]) * (1 + 40 * inputs[:, 1] * inputs[:, 2] ** 2) - 20 * (seed % 2)
    model = GEPRegressor(population=20, generations=5, runs=1, parsimony=0.1, random_state=seed).fit(inputs, target)
    assert run_python(model.formula(), *inputs.T) == pytest.approx(model.model_.predict(inputs), rel=1e-3, abs=0.02)


def test_names_never_become_code():
    terms = tuple(Term(weight=0.5, gene=(f"x{index}",)) for index in range(4))
    formula = Formula(linking="product", constant=2, terms=terms, scales=(1, 1, 1, 1))
    names = ["a/d", "a d", "lambda", "1):\n import os #"]
    printed = print_formula(formula, [DataRange(least=1, most=9, logarithmic=True)] * 4, names, "sqrt")
    assert "def sqrt_(a_d, a_d_, lambda_, x1_import_os):" in printed.python
    assert run_python(printed, 1, 4, 9, 16) == 2 * 24
    assert r"\sqrt{\mathrm{a\_d}}" in printed.latex


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.SkipTestWarning")
def test_estimator_checks():
    results = check_estimator(GEPRegressor(population=10, generations=3, runs=1), on_fail=None)
    assert {result["check_name"]: result["exception"] for result in results if result["status"] == "failed"} == {}
