"""A building in each command."""

import json
import re

import ezdxf
import pytest

import rcopt as api
from tests.paths import STORED

pytestmark = pytest.mark.timeout(900)  # the first test of a building compiles its kernels

BUILDING, DESIGN = STORED / "building-1.toml", STORED / "building-design-1.toml"


@pytest.fixture(scope="module")
def kiosk(tmp_path_factory):
    """One story of two bays, with three groups of columns and beams to choose."""
    path = tmp_path_factory.mktemp("building") / "kiosk.toml"
    path.write_text(
        """
        geometry = { bays_x_m = [5, 4], bays_y_m = [5], stories_m = [3.2] }
        loads = { dead_kPa = 5, live_kPa = 1 }
        materials = { fc_MPa = 28, fy_MPa = 420 }
        groups = { columns = { all = ["A1:C2"] } }
        hazard = { spectrum = "asce", SDS = 0.8, SD1 = 0.4, S1 = 0.4, TL_s = 8, site_class = "D" }
        risk = { replacement_value = 100000 }
        """
    )
    return path


def test_the_report_has_the_plans_the_lines_and_every_member_in_space(rcopt, tmp_path):
    assert rcopt("check", BUILDING, DESIGN, "--pushover-only", "--out", tmp_path).returncode in (0, 1)
    page, result = (tmp_path / "report.html").read_text("utf-8"), json.loads((tmp_path / "result.json").read_text())
    for text in ("Floor 1", "Floor 2", "Line A", "Line 3", "Mode 3"):
        assert text in page
    assert len(re.findall("<line [^>]*data-ends", page)) == (12 + 17) + (11 + 15)  # columns and beams, by story
    assert len(result["periods_s"]) == 3
    assert result["torsional_irregularity"] > 1.2


def test_the_drawing_has_plans_and_the_schedule_counts_each_column_once(rcopt, tmp_path):
    for name in ("building.dxf", "schedule.csv"):
        assert rcopt("export", BUILDING, DESIGN, "--out", tmp_path / name).returncode == 0
    assert len(ezdxf.readfile(tmp_path / "building.dxf").modelspace().query('*[layer=="COLUMNS"]')) == 12 + 11
    assert ",total,55," in (tmp_path / "schedule.csv").read_text("utf-8")


def test_init_writes_the_same_building(rcopt, tmp_path):
    assert rcopt("init", tmp_path / "mine.toml", "--like", BUILDING).returncode == 0
    assert api.read_frame(tmp_path / "mine.toml").topology.members == api.read_frame(BUILDING).topology.members


@pytest.mark.parametrize("command", [("collapse", BUILDING, DESIGN), ("optimize", BUILDING, "--prove")])
def test_what_cannot_take_a_building_says_so(rcopt, tmp_path, command):
    run = rcopt(*command, "--out", tmp_path / "out")
    assert run.returncode == 2
    assert "is for plane frames only" in " ".join(run.stderr.split())


def test_the_design_that_a_search_saves_passes_its_check(rcopt, kiosk, tmp_path):
    assert rcopt("optimize", kiosk, "--effort", "quick", "--out", tmp_path).returncode == 0
    found = json.loads((tmp_path / "result.json").read_text())
    verdict = api.check(kiosk, tmp_path / "design.toml")
    assert verdict.feasible
    assert verdict.confirmation
    assert verdict.cost == pytest.approx(found["cost"], abs=0.01)


def test_a_training_set_gives_its_designs_back(rcopt, kiosk, tmp_path):
    rows = api.dataset(kiosk, samples=12, solver="compiled", out=tmp_path / "set.h5", jobs=1)
    assert isinstance(rows.design(0).columns["all"], api.BuildingColumn)
    assert rows.features().columns.is_unique
    assert api.check(kiosk, rows.design(3), pushover_only=True).cost == pytest.approx(rows.table()["cost"][3])


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "front --objectives cost,loss --effort quick --pushover-only",
        "compare --algorithms anneal,pso --runs 1 --evaluations 1000",
        "sweep --vary loads.live_kPa=1,3 --effort quick --pushover-only",
    ],
)
def test_studies_take_a_building(rcopt, kiosk, tmp_path, command):
    name, *options = command.split()
    run = rcopt(name, kiosk, *options, "--out", tmp_path)
    assert run.returncode == 0, run.stderr
    assert "kiosk" in (tmp_path / "report.html").read_text("utf-8")
