import sys

import pytest

from experiments.studies import validation
from experiments.studies.tested_columns import read_column_tests
from experiments.studies.tested_frame import calculated_curves, read_measured_curve, specimen

# StructurePoint's 16 x 16 in column with 4 + 4 #9, at its balanced point and in pure bending; and one with no cover.
COLUMNS = """b_mm;h_mm;fc_MPa;fy_MPa;axial_kN;corner_bar_mm;intermediate_bar_mm;intermediate_per_b_face;\
intermediate_per_h_face;cover_h_mm;tie_mm;failure;peak_moment_kNm;moment_basis
406,4;406,4;34,47;413,7;1854;28,66;28,66;2;0;39,17;10;flexure;523,1;exact
406,4;406,4;34,47;413,7;0;28,66;28,66;2;0;39,17;10;Flexure;322,3;exact
406,4;406,4;34,47;413,7;0;28,66;;0;0;;10;shear;100;exact
"""


@pytest.fixture
def validate(capsys, monkeypatch, tmp_path):
    def run(data):
        monkeypatch.setattr(sys, "argv", ["validation", "--data", str(data), "--out", str(tmp_path / "out")])
        with pytest.raises(SystemExit) as stop:
            validation.main()
        return stop.value.code, *capsys.readouterr()

    return run


@pytest.fixture
def made_up_data(tmp_path):
    for name, text in (
        (validation.COLUMNS_FILE, COLUMNS),
        (validation.FRAME_FILE, "top_displacement_mm,base_shear_kN\n0,0\n10,500\n20,900\n"),
    ):
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_text(text)
    return tmp_path


def test_absent_data_get_a_clear_error(validate, tmp_path):
    status, _, message = validate(tmp_path)
    assert (status, "docs/validation.md" in message, list(tmp_path.iterdir())) == (2, True, [])


def test_a_published_column_has_a_ratio_of_one_and_an_incomplete_row_is_left_out(made_up_data):
    tests = read_column_tests(made_up_data / validation.COLUMNS_FILE)
    assert (tests.samples()["Flexure, all"], tests.left_out) == (pytest.approx([1, 1], abs=0.007), 1)


def test_an_unknown_failure_is_refused(validate, made_up_data):
    (made_up_data / validation.COLUMNS_FILE).write_text(COLUMNS.replace("Flexure", "bending"))
    status, _, message = validate(made_up_data)
    assert (status, "line 3, column 'failure'" in message) == (2, True)


def test_a_result_far_from_the_test_exits_1(validate, made_up_data):
    status, tables, _ = validate(made_up_data)
    assert (status, "| Peak |" in tables) == (1, True)
    assert sorted(path.suffix for path in (made_up_data / "out").iterdir()) == [".md", ".svg", ".svg"]


def test_the_specimen_has_its_measured_strengths_and_bars():
    structure = specimen("fiber")
    expected = structure.frame.materials.expected
    assert (expected.fc_mpa, expected.fy_mpa) == pytest.approx((30, 418))
    assert structure.beams[0].section.layers() == [pytest.approx((50, 4)), pytest.approx((350, 4))]
    assert structure.columns[0].section.layers() == [pytest.approx((40, 4)), pytest.approx((360, 4))]


def test_peer_columns(shared_data):
    """As an independent calculation found them."""
    samples = read_column_tests(shared_data / validation.COLUMNS_FILE).samples()
    for name, count, mean, spread in (("Flexure, all", 97, 1.25, 0.185), ("Flexure, n up to 0.3", 66, 1.19, 0.105)):
        ratios = samples[name]
        assert (len(ratios), ratios.mean()) == pytest.approx((count, mean), abs=0.005)
        assert ratios.std(ddof=1) / ratios.mean() == pytest.approx(spread, abs=0.001)


def test_vecchio_emara_peaks(shared_data, workers):
    measured = read_measured_curve(shared_data / validation.FRAME_FILE)
    curves = calculated_curves(measured.roof_mm[-1], workers)
    assert curves["hinge"].peak_kn == pytest.approx(333, rel=0.20)
    assert curves["fiber"].peak_kn == pytest.approx(333, rel=0.15)
    # An independent implementation, which leaves out P-Delta over the rigid ends, gives -7.7% and +0.2%.
    assert curves["hinge, rigid joints"].peak_kn == pytest.approx(333 * 0.923, rel=0.04)
    assert curves["fiber, rigid joints"].peak_kn == pytest.approx(333 * 1.002, rel=0.04)
