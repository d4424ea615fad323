import numpy as np
import pandas as pd
import pytest

import rcopt as api
from experiments.studies.suite import best_known_design
from frames.io.variations import FrameVariations, parse_variation
from sections.errors import InputError

PORTAL = """
[geometry]
bays_m = [6.0]
stories_m = [3.6]
[loads]
dead_kN_m = 25
live_kN_m = 8
[Materials]
fc_ksi = 4
fy_MPa = 420
[hazard]
spectrum = "asce"
SDS = 0.9
SD1 = 0.45
TL_s = 8
site_class = "D"
[costs]
concrete_per_m3 = 200
"""


@pytest.fixture
def portal(tmp_path):
    (tmp_path / "portal.toml").write_text(PORTAL)
    return tmp_path / "portal.toml"


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("a.b=25, 30.5", [25, 30.5]),
        ("a.b = C,D", ["C", "D"]),
        ("a.b=[5, 5],[[1,2],[3]]", [[5, 5], [[1, 2], [3]]]),
        ('a.b="x,]",true,{IO=0.01,LS=0.02}', ["x,]", True, {"IO": 0.01, "LS": 0.02}]),
    ],
)
def test_values_are_split_at_the_commas_outside_lists_and_quotes(text, values):
    assert parse_variation(text) == ("a.b", values)


def test_a_key_replaces_its_other_units_and_a_given_price_stays_that_of_its_concrete(portal):
    frame = FrameVariations(portal).varied({"materials.FC_MPA": 37.579, "checks.drift.LS": 0.015})
    assert (frame.materials.fc_mpa, frame.drift_limits) == (37.579, (0.01, 0.015, 0.04))
    assert frame.concrete_factor(37.579) == pytest.approx(1.15)  # 4 ksi is 27.579 MPa


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--vary=materials.fk_MPa=25"], "is not a known key. Did you mean"),
        (["--vary=fc_MPa=25"], "Did you mean materials.fc_MPa?"),
        (["--vary=materials.fc_MPa=30,3000"], "With materials.fc_MPa = 3000"),
        (["--vary=hazard.R=8,10"], "the standard allows at most 8"),
        (["--vary=materials.fc_MPa=30,"], "Give a key and its values"),
        (["--vary=materials.fc_MPa=30", "--vary=materials.fc_ksi=5"], "varied twice"),
        (["--vary=catalog.beams_mm=[[300,600]],[[150,200]]"], "no beam of catalog.beams_mm"),
        (["--vary=checks.model=hinge,fiber", "--solver=compiled"], "With checks.model = fiber"),
        (["--vary=geometry.bays_m.first=3"], "bays_m is not a table"),
    ],
)
def test_a_wrong_key_or_value_is_refused_before_anything_runs(flags, message, rcopt, portal):
    run = rcopt("sweep", portal, *flags, "--out", portal.parent / "out")
    assert run.returncode == 2
    assert message in run.stderr
    assert not (portal.parent / "out").exists()


def test_each_row_is_the_search_of_its_frame_and_a_resumed_sweep_runs_only_the_new_ones(rcopt, portal):
    out, flags = portal.parent / "out", ("--runs=2", "--pushover-only", "--effort=quick", "--vary=hazard.site_class=D")
    assert rcopt("sweep", portal, *flags, "--vary=loads.dead_kN_m=20", "--out", out).returncode == 0
    first = pd.read_csv(out / "sweep.csv")
    assert rcopt("sweep", portal, *flags, "--vary=loads.dead_kN_m=20,60", "--out", out, "--resume").returncode == 0
    table = pd.read_csv(out / "sweep.csv")
    assert table.iloc[:2].equals(first)
    assert table.iloc[:, :4].to_numpy().tolist() == [["D", load, seed, True] for load in (20, 60) for seed in (0, 1)]
    heavy = FrameVariations(portal).varied({"loads.dead_kN_m": 60})
    alone = api.optimize(heavy, pushover_only=True, effort="quick", seed=1, jobs=1)
    assert table.cost[3] == pytest.approx(alone.cost)
    assert api.read_design(out / "designs/004.design.toml", heavy) == alone.design
    assert (out / "figures/sweep.pdf").is_file()


def test_a_sweep_is_under_ground_motions_by_default(portal):
    result = api.sweep(portal, {"hazard.SD1": np.array([0.5])}, effort="quick", jobs=1)
    assert result.verdict.endswith("in 1 of 1 cases, under ground motions.")
    assert result.runs[0].outcome.compiled_pushovers > 3 * 48


def test_a_table_of_cases_checks_one_design_in_each():
    frame = api.read_frame("hall")
    design = best_known_design(frame)
    cases = pd.DataFrame({"materials.fy_MPa": [400, 300], "loads.live_kN_m": [[15, 5], [20, 5]]})
    result = api.sweep(frame, cases, design=design, pushover_only=True, jobs=1)
    table, weak = result.table(), FrameVariations(frame).varied({"materials.fy_MPa": 300, "loads.live_kN_m": [20, 5]})
    assert table.feasible.tolist() == [True, False]
    assert 0.98 * table.cost[0] < table.cost[1] < table.cost[0]  # its hoops stay, and the weaker bars' laps shorten
    assert table.ratio[1] == pytest.approx(api.check(weak, design, pushover_only=True, jobs=1).governing.value)
    assert "Governing ratio" in api.report(result)
    with pytest.raises(InputError, match="The design has the groups"):
        api.sweep(frame, {"groups.stories_per_group": [2]}, design=design)
