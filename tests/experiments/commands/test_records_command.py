import csv
import json
import shutil

import pytest

from tests.paths import TESTS

CASES = TESTS / "frames/io/records/cases"


def test_the_listing_says_what_was_read_and_what_was_not(rcopt):
    run = rcopt("records", CASES / "r1_esm")
    rows = [line.split() for line in run.stdout.splitlines()]
    assert run.returncode == 0
    assert ["XX.AAA1..HNE.D.20030102.030405.C.ACC.ASC", "ESM", "cm/s2", "(header)", "40", "0.025", "0.3"] in rows
    assert "Left out, as a vertical component: XX.AAA1..HNZ.D.20030102.030405.C.ACC.ASC." in run.stdout


@pytest.mark.parametrize(("options", "units"), [((), "g (assumed)"), (("--units", "m/s2"), "m/s2 (--units)")])
def test_the_listing_says_where_the_units_came_from(rcopt, options, units):
    assert units in rcopt("records", CASES / "s3_unstated_m_s2.txt", "--dt", 0.025, *options).stdout


def test_a_refusal_has_status_2(rcopt):
    run = rcopt("records", CASES / "s8_esm_cut.asc")
    assert (run.returncode, run.stdout) == (2, "")
    assert "truncated" in run.stderr


def test_out_writes_the_tables_and_the_plots(rcopt, browser, tmp_path):
    folder, out = shutil.copytree(CASES / "r5_peer_download", tmp_path / "in"), tmp_path / "out"
    shutil.copy(CASES / "r2d_one_a_line.dat", folder / "=<b>$a$.dat")
    run = rcopt("records", folder, "--json", "--out", out)
    result = json.loads(run.stdout)
    assert run.stdout == (out / "result.json").read_text()
    assert [record["scale_factor"] for record in result["records"]] == [None, 1.45, 1.45, 0.83, 0.83]
    assert len(result["left_out"]) == 2
    assert "'=<b>$a$.dat" in (out / "records.csv").read_text()
    names, stiffest, *_ = csv.reader((out / "spectra.csv").read_text().splitlines())
    assert names[1] == "'=<b>$a$.dat"
    assert list(map(float, stiffest[1:])) == pytest.approx([0.3, 0.3, 0.22, 0.25, 0.17], rel=0.08)  # Sa tends to PGA
    page = browser.open((out / "report.html").read_text("utf-8"))
    assert page.problems == []
    assert "=<b>$a$.dat" in page.text
    assert "RSN9010_MADE_S0-UP.AT2" in page.text
    assert rcopt("records", folder, "--out", out).returncode == 2
    assert rcopt("records", folder, "--out", out, "--force").returncode == 0


def test_a_guessed_code_page_is_told_once(rcopt, portal, tmp_path):
    (tmp_path / "frame.toml").write_bytes(f'name = "教学楼"\n{portal[0].read_text()}'.encode("gbk"))
    run = rcopt("sections", "beams", tmp_path / "frame.toml")
    assert run.stderr.count("frame.toml is not UTF-8") == 1
