import functools
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import rcopt as api
from optimize.user_functions import as_constraints, content_hash
from sections.errors import InputError

QUICK = {"effort": "quick", "jobs": 1}
RULES = """
LIMIT_MM = 550

def deep_beams(design, verdict):
    return [LIMIT_MM / beam.h_mm for beam in design.beams.values()]

def steel(design, verdict):
    return verdict.quantities.steel_kg
"""


def deep_beams(design, verdict):
    return 550 / min(beam.h_mm for beam in design.beams.values())


def stiff(design, verdict):
    return verdict.outcome.drifts[1].max() / 0.012


@pytest.fixture(scope="module")
def free():
    return api.optimize("2-story", **QUICK)


@pytest.mark.parametrize("evaluator", ["adaptive", "direct"])
def test_a_constraint_on_the_design_matches_a_catalog_without_the_sections_that_it_forbids(evaluator, free):
    from frames.io.frame_file import frame_settings

    settings = frame_settings(api.read_frame("2-story"))
    settings["catalog"]["beams_mm"] = [size for size in settings["catalog"]["beams_mm"] if size[1] >= 550]
    expected = api.optimize(api.frame_from_settings(settings), prove=True, **QUICK)
    result = api.optimize("2-story", constraints=[deep_beams], evaluator=evaluator, **QUICK)
    assert deep_beams(free.design, None) > 1
    assert result.feasible
    assert [(ratio.check, ratio.value) for ratio in result.verdict.user_ratios] == [("deep_beams", 1.0)]
    assert result.cost == pytest.approx(expected.cost, rel=0.02)


def test_a_constraint_on_the_analysis_matches_the_same_limit_in_the_frame_file(free):
    from dataclasses import replace

    expected = api.optimize(replace(api.read_frame("2-story"), drift_limits=(0.01, 0.012, 0.04)), **QUICK)
    result = api.optimize("2-story", constraints=stiff, **QUICK)
    assert stiff(None, free.verdict) > 1 >= stiff(None, result.verdict)
    assert result.feasible
    assert result.cost == pytest.approx(expected.cost, rel=0.01)


@pytest.mark.parametrize("reads_analysis", [False, True])
def test_an_objective_that_equals_the_carbon_finds_the_design_of_least_carbon(reads_analysis):
    def tonnes(design, verdict):
        return verdict.carbon_kg / 1e3 + (0 * verdict.outcome.period_s if reads_analysis else 0)

    expected, result = (api.optimize("2-story", objective=each, **QUICK) for each in ("carbon", tonnes))
    assert result.objective == pytest.approx(result.carbon_kg / 1e3)
    assert result.carbon_kg == pytest.approx(expected.carbon_kg, rel=0.02)
    assert "The objective tonnes is" in api.report(result)


def test_a_constraint_sees_the_side_bars_that_detailing_adds():
    def light(design, verdict):
        return max(column.steel_mm2 / column.area_mm2 for column in design.columns.values()) / 0.013

    result = api.optimize("hall", constraints=[light], pushover_only=True, **QUICK)
    built = [group.section for name, group in result.verdict.code.groups.items() if name in result.design.columns]
    assert result.feasible
    assert any(column.side_bars for column in built)
    assert max(column.steel_mm2 / column.area_mm2 for column in built) <= 0.013


@pytest.mark.parametrize("ratio", [1.01, float("nan")])
def test_a_constraint_that_nothing_meets_fails_the_search_and_the_check(ratio, free):
    never = {"never": lambda design, verdict: ratio}
    result = api.optimize("2-story", constraints=never, budget=10, **QUICK)
    verdict = api.check("2-story", free.design, constraints=never, jobs=1)
    assert not result.feasible
    assert (verdict.feasible, verdict.governing.check) == (False, "never")
    assert "never" in verdict.reasons[0]


def fails_for_small_beams(design, verdict):
    return 1 / (design.beams["B1"].h_mm > 450)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"constraints": [lambda design, verdict: True]}, "returned True. Return a number"),
        ({"constraints": [lambda design, verdict: None]}, "returned None"),
        ({"constraints": [lambda design: 1]}, "must take two arguments"),
        ({"constraints": [3]}, "The constraint is 3"),
        ({"constraints": "missing.py:f"}, "missing.py: there is no such file"),
        ({"constraints": [fails_for_small_beams]}, r"test_user_functions.py, line \d+: ZeroDivisionError"),
        ({"objective": lambda design, verdict: -verdict.cost}, "above 0"),
        ({"constraints": [stiff], "prove": True}, "Drop --prove"),
    ],
)
def test_a_faulty_function_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        api.optimize("2-story", **arguments, **QUICK)


def test_a_problem_has_a_column_for_each_function(free):
    def period(design, verdict):
        return verdict.outcome.period_s

    with api.problem("2-story", ["cost", period], constraints=[deep_beams, stiff], jobs=1) as problem:
        point = problem.point(free.design)
        (best, failing), constraints = problem.evaluate([point, problem.lower])
        assert not problem.verify(point).feasible
    assert (problem.objective_names, problem.constraint_names[-2:]) == (("cost", "period"), ("deep_beams", "stiff"))
    assert best == pytest.approx([free.cost, free.verdict.outcome.period_s], rel=1e-4)
    assert constraints[0, -2:] + 1 == pytest.approx([deep_beams(free.design, None), stiff(0, free.verdict)], rel=1e-3)
    assert failing[1] > 1e19
    assert constraints[1, -1] == 1


def test_the_command_takes_functions_from_a_file(rcopt, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rules.py").write_text(RULES)
    flags = "--constraint=rules.py:deep_beams", "--objective=rules.py:steel", "--effort=quick", "--jobs=1", "--json"
    content = json.loads(rcopt("optimize", "2-story", *flags).stdout)
    assert (content["feasible"], content["user_ratios"]) == (True, {"deep_beams": 1.0})
    assert content["objective"] == pytest.approx(content["quantities"]["steel_kg"])
    wrong = rcopt("optimize", "2-story", "--constraint=rules.py:shalow")
    assert wrong.returncode == 2
    assert "It defines: deep_beams, steel" in wrong.stderr


def test_a_function_is_known_by_its_code_and_by_the_values_that_it_uses():
    def limited(limit):
        return lambda design, verdict: verdict.cost / limit

    def by_keyword(design, verdict, limit):
        return verdict.cost / limit

    functions = [
        limited(1),
        limited(2),
        limited(np.array([1, 2])),
        lambda design, verdict: 2,
        lambda design, verdict: 3,
    ]
    functions += [functools.partial(by_keyword, limit=limit) for limit in (1, 2)]
    assert len(set(map(content_hash, functions))) == len(functions)
    assert content_hash(limited(1)) == content_hash(limited(1))
    assert [each.name for each in as_constraints([*functions[:2], stiff])] == ["constraint_1", "constraint_2", "stiff"]


def limit_object(data, factor="1"):
    namespace = {"__name__": "rules"}
    source = f"""
class Base:
    def __call__(self, design, verdict):
        return verdict.cost / self.limit()
    def limit(self):
        return {factor} * self.data
class Limit(Base):
    __slots__ = ("data",)
"""
    exec(source, namespace)
    limit = namespace["Limit"]()
    limit.data = data
    return limit


def test_an_object_is_known_by_all_its_methods_and_data():
    def variants():
        tables = [pd.DataFrame({"limit": [1.0, last]}) for last in (2.0, 3.0)]
        return [limit_object(1, factor="2"), *map(limit_object, [1, 2, Path("a"), Path("b"), *tables])]

    hashes = list(map(content_hash, variants()))
    assert len(set(hashes)) == len(hashes)
    assert hashes == list(map(content_hash, variants()))
