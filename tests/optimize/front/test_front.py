import csv
import json
import shutil
from dataclasses import replace
from pathlib import Path

import moocore
import numpy as np
import pytest

import rcopt as api
from experiments.reports.publication import latex_table
from frames.io.template import annotated_toml
from optimize.front.pareto import knee, nondominated, thinned
from tests.cases.at_risk import frame as frame
from tests.cases.at_risk import in_an_empty_folder as in_an_empty_folder
from tests.paths import STORED

QUICK = {"effort": "quick", "budget": 160, "max_cost_ratio": 1.3}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("front")


@pytest.fixture(scope="module")
def front(frame, folder):
    return api.front(replace(frame, name="<b>2 & $1_"), "cost,loss", out=folder, jobs=1, **QUICK)


def test_nondominated_points_are_moocores():
    points = np.random.default_rng(0).integers(12, size=(300, 3)).astype(float)
    points[:, 2] -= points[:, :2].sum(axis=1)
    assert sorted(map(tuple, points[nondominated(points)])) == sorted(map(tuple, moocore.filter_dominated(points)))


def test_thinning_keeps_the_ends_and_the_knee():
    points = np.array([[0, 1], [0.01, 0.99], [0.2, 0.2], [0.9, 0.19], [1, 0]])
    assert sorted(thinned(points, np.ones(5), 3)) == [0, 2, 4]
    assert knee(points * (1000, 0.01)) == 2


def test_every_design_of_the_table_passes_a_check_of_its_own(front, folder, workers):
    from opensees_models import verify

    rows = list(csv.DictReader((folder / "front.csv").read_text().splitlines()))
    assert len(rows) == len(front) >= 15
    for row in rows:
        verdict = verify(front.frame, api.read_design(folder / row["design"], front.frame), workers)
        assert verdict.feasible
        for name in ("cost", "carbon_kg", "annual_loss", "lifetime_cost"):
            assert float(row[name]) == pytest.approx(getattr(verdict, name), rel=1e-9)
        assert float(row["LS_drift"]) == pytest.approx(verdict.outcome.drifts[1].max())
    assert moocore.is_nondominated(front.values).all()
    assert front.designs[0].cost == pytest.approx(6372.17, abs=0.01)  # the proved optimum
    assert front.designs[-1].cost <= 1.3 * front.designs[0].cost
    assert front.pushovers <= QUICK["budget"]
    assert "least lifetime cost" in min(rows, key=lambda row: float(row["lifetime_cost"]))["mark"]


def test_it_has_designs_that_no_weighted_sum_reaches(front):
    shares = np.linspace(0, 1, 10_001)[:, None]
    costs, losses = (front.values / np.ptp(front.values, axis=0)).T
    assert len(front) - len(set((shares * costs + (1 - shares) * losses).argmin(axis=1))) >= 5


def test_a_resumed_front_replays_on_any_number_of_jobs(front, folder, tmp_path, monkeypatch):
    shutil.copytree(folder, tmp_path / "run")
    pushed = []
    monkeypatch.setattr("opensees_models.analyses.push_task", lambda *task: pushed.append(task))
    again = api.front(front.frame, ["cost", "loss"], out=tmp_path / "run", resume=True, jobs=2, **QUICK)
    assert not pushed
    assert again.values.tolist() == front.values.tolist()
    with pytest.raises(api.InputError, match="objectives"):
        api.front(front.frame, "cost,drift", out=tmp_path / "run", resume=True, **QUICK)


def test_pointing_at_a_design_shows_its_sections(front, folder, browser):
    page = browser.open((folder / "report.html").read_text("utf-8"))
    assert page.problems == ["scripts: 1"]
    assert all(words in page.text for words in ("<b>2 & $1_", "Cheapest", "Knee", "Least lifetime cost"))
    shown = browser.evaluate("""(() => {
      const dot = document.querySelector('g[data-design="1"]'), box = dot.getBoundingClientRect();
      const at = {clientX: box.x + box.width / 2, clientY: box.y + box.height / 2, bubbles: true};
      dot.dispatchEvent(new MouseEvent("mousemove", at));
      return [document.querySelector("aside").innerText, document.querySelectorAll("#sections-1 svg").length];
    })()""")
    assert shown[0].startswith("Design 1: cheapest")
    assert shown[1] == len(front.frame.groups)
    assert all(front.frame.shown.bars(section) in shown[0] for section in front.designs[0].design.sections.values())


def test_it_writes_material_for_a_paper(front, folder):
    assert (folder / "figures/cost-loss.pdf").read_bytes().startswith(b"%PDF")
    assert b"/Type3" not in (folder / "figures/cost-loss.pdf").read_bytes()
    assert (folder / "figures/cost-loss.svg").read_text("utf-8").startswith("<svg")
    assert (folder / "tables/front.tex").read_text("utf-8").count(r"\\") == len(front) + 1


def test_text_stays_text_in_latex():
    lines = latex_table(["Name", "Cost, $"], [[r"[a]_b \input{x} 5%", "1,200"]]).splitlines()
    assert lines[0] == r"\begin{tabular}{lr}"
    assert lines[2] == r"Name & Cost, \$ \\"
    assert lines[4] == r"{}[a]\_b \textbackslash{}input\{x\} 5\% & 1,200 \\"


def test_results_show_as_short_tables(front):
    result = api.optimize(front.frame, budget=20, effort="quick", jobs=1)
    for value in (front, result, result.verdict):
        assert len(repr(value)) < 800
        assert "&lt;b&gt;2 &amp; $1_" in value._repr_html_()
    assert "<table>" in result.design._repr_html_()
    assert list(front.table().cost) == [design.cost for design in front]


@pytest.mark.usefixtures("in_an_empty_folder")
@pytest.mark.parametrize("objectives", ["Cost, Carbon, Drift", "carbon,cost"])
@pytest.mark.slow
def test_fronts_without_a_risk_table(rcopt, objectives):
    run = rcopt("front", "2-story", "--objectives", objectives, "--effort", "quick", "--budget", 160, "--json")
    assert run.returncode == 0
    result = json.loads(run.stdout)
    fields = [{"cost": "cost", "carbon": "carbon_kg", "drift": "LS_drift"}[name] for name in result["objectives"]]
    assert moocore.is_nondominated([[design[field] for field in fields] for design in result["designs"]]).all()
    least = api.optimize("2-story", objective="carbon", jobs=1).carbon_kg
    assert min(design["carbon_kg"] for design in result["designs"]) <= 1.005 * least
    assert Path("runs/2-story-front/report.html").is_file()


@pytest.mark.usefixtures("in_an_empty_folder")
@pytest.mark.parametrize(
    ("options", "cure"),
    [
        (["--objectives", "cost,loss"], "Add `[risk]`"),
        (["--objectives", "cost"], "Add another"),
        (["--objectives", "cost,cost"], "Name each once"),
        (["--objectives", "cost,weight"], "cost, carbon, loss, drift"),
        (["--max-cost-ratio", "0.3"], "above 1"),
    ],
)
def test_wrong_objectives_exit_2_with_the_cure(rcopt, options, cure):
    run = rcopt("front", "2-story", *options)
    assert run.returncode == 2
    assert cure in run.stderr
    assert not Path("runs").exists()


@pytest.mark.usefixtures("in_an_empty_folder")
def test_a_frame_that_nothing_passes_has_no_front(rcopt, frame):
    Path("frame.toml").write_text(annotated_toml(replace(frame, drift_limits=(1e-5,) * 3)))
    run = rcopt("front", "frame.toml", "--budget", 30, "--out", "out")
    assert run.returncode == 1
    assert "No design was found" in run.stdout
    assert len(Path("out/front.csv").read_text().splitlines()) == 1


def test_the_stored_front_opens_and_resumes(tmp_path):
    stored = json.loads(((STORED / "front-1") / "result.json").read_bytes())
    frame = api.frame_from_settings(stored["frame"])
    shutil.copytree((STORED / "front-1"), tmp_path / "run")
    front = api.front(frame, stored["objectives"], budget=30, effort="quick", out=tmp_path / "run", resume=True)
    assert front.feasible
    first = stored["designs"][0]
    assert api.check(frame, (STORED / "front-1") / first["design"]).lifetime_cost == pytest.approx(
        first["lifetime_cost"], rel=1e-6
    )


def test_rounding_in_a_cost_does_not_save_a_dominated_design():
    assert nondominated(np.array([[0.3, 2], [0.1 + 0.2, 1]])).tolist() == [1]
