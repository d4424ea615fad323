import re
from dataclasses import replace

import numpy as np
import pytest

import rcopt as api
from frames.codes.review import quantities_of, review_code
from tests.cases.at_risk import frame as frame
from tests.paths import REFERENCE, ROOT, STORED

EXAMPLES = re.findall(r"```python\n(.*?)```", (ROOT / "docs/problem.md").read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("example", EXAMPLES, ids=["pymoo", "scipy"])
def test_the_manuals_examples_find_a_design_that_passes(example, capsys):
    assert len(example.splitlines()) <= 10
    exec(example, {})
    assert capsys.readouterr().out.splitlines()[-1].startswith("True")


def points_of(problem, count):
    return np.random.default_rng(0).integers(problem.lower, problem.upper + 1, (count, len(problem.lower)))


@pytest.mark.parametrize("name", ["2-story", "setback"])
def test_it_agrees_with_check(name, frame):
    frame = replace(api.read_frame(name), risk=frame.risk)
    with api.problem(frame, "cost,carbon,loss,drift,lifetime", jobs=1) as problem:
        points = points_of(problem, 3000)
        is_allowed = (problem._problem.check(problem._choices(points))[1] == 0).astype(int)
        points = points[np.argsort(is_allowed)[[0, 1, -2, -1]]]
        found = problem.evaluate(points)
        for point, objectives, constraints, feasible in zip(points, *found, found.feasible, strict=True):
            verdict, named = problem.verify(point), dict(zip(problem.constraint_names, constraints, strict=True))
            assert feasible == verdict.feasible
            assert objectives[:2] == pytest.approx([verdict.cost, verdict.carbon_kg])
            is_pushed = max(verdict.code.ratios.values()) <= 1
            for check, ratio in {own.check: own.value for own in verdict.ratios}.items():
                expected = min(ratio, 1e6 + 1) - 1 if is_pushed or check in verdict.code.ratios else 1
                if check in verdict.code.checks and verdict.code.checks[check].dimensional and ratio == 1:
                    assert named[check] <= 0  # the design as built specifies just the hoops that it needs
                else:
                    assert named[check] == pytest.approx(expected)
            if is_pushed:
                drift = verdict.outcome.drifts[1].max()
                assert objectives[2:] == pytest.approx([verdict.annual_loss, drift, verdict.lifetime_cost])
        designs = list(map(problem.design, points))
    steel_kg = [review_code(frame, design).quantities.steel_kg for design in designs]
    assert [own.steel_kg for own in quantities_of(frame, designs)] == pytest.approx(steel_kg)


def test_a_design_is_pushed_once_and_everything_is_counted():
    with api.problem("2-story", jobs=1) as problem:
        design = api.read_design(REFERENCE / "2-story.design.toml", "2-story")
        point = problem.point(design)
        assert problem.design(point + 0.3) == design
        one, batch = problem.evaluate(point), problem.evaluate([point, point - 0.2, problem.lower])
        assert one.feasible
        assert one.objectives == pytest.approx([6372.17], abs=0.01)
        assert batch.feasible.tolist() == [True, True, False]
        assert (problem.evaluations, problem.designs, problem.pushovers) == (4, 2, 1)
        assert problem.evaluate(np.zeros((0, len(point)))).objectives.shape == (0, 1)
        assert len(problem.variable_names) == len(problem.bounds) == len(point)
        for wrong in ([1, 2], "abc", np.full(len(point), np.nan)):
            with pytest.raises(api.InputError, match="oint"):
                problem.evaluate(wrong)


def test_a_network_takes_the_place_of_opensees():
    from surrogate.one_shot.drift_network import load_model

    network = load_model(STORED / "drift-network-1.h5")
    with api.problem(network.frame, "cost,drift", surrogate=network) as problem:
        points = points_of(problem, 400)
        found = problem.evaluate(points)
        row = found.objectives[:, 1].argmin()
        assert found.objectives[row, 1] == pytest.approx(network.predict_drifts([problem.design(points[row])])[0, 1])
        assert problem.pushovers == 0
        assert problem.constraint_names[-3:] == ("IO_drift", "LS_drift", "CP_drift")
    with pytest.raises(api.InputError, match="another frame"):
        api.problem("office", surrogate=network)
