"""The expected values were computed apart from this code, from the papers' formulas and tables."""

import math
from pathlib import Path

import numpy as np
import pytest

from frames.io.reading.tables import read_table
from sections.materials import Materials
from sections.members import Column, Hoops
from sections.shear import beams, columns, connectors
from surrogate.metrics import error_measures
from tests.paths import REFERENCE

PUBLISHED = Path(columns.__file__).with_name("published")
PRINTED_TC_MM = np.array([4, 8, 8, 8, 4, 4, 8, 4, 8, 4, 4, 8, 4, 8, 8, 4, 6])


def assert_errors(measured, predicted, printed):
    """MAPE, RMSE, R, NSE, bias and CoV, each to its printed digits."""
    found = error_measures(measured, predicted)
    values = (found.mape, found.rmse, found.r, found.nse, found.bias, found.cov)
    assert [f"{v:.{len(p.split('.')[1])}f}" for v, p in zip(values, printed.split(), strict=True)] == printed.split()


@pytest.mark.parametrize(
    ("inputs", "v"),
    [((0.3, 0.6, 0.02, 1), 0.40397), ((0.15, 0.33, 0.027, 1), 0.44861), ((0.44, 0.32, 0.047, 1.8), 0.96888)],
)
def test_column_formula(inputs, v):
    assert columns.published(*inputs) == pytest.approx(v, abs=5e-6)


def test_column_errors():
    tests, models = read_table(PUBLISHED / "column-tests.csv"), read_table(PUBLISHED / "column-fe.csv")
    p, w, rho_l, a_d, v = map(tests.numbers, ["p", "w", "rho_l", "a_d", "v"])
    printed_w = np.where([bool(ground) for ground in tests.texts("w_correction")], w / 10, w)
    assert_errors(v, columns.published(p, w, rho_l, a_d), "13.12 0.1146 0.8845 0.7647 1.064 0.226")
    assert_errors(v, columns.published(p, printed_w, rho_l, a_d), "14.07 0.1232 0.8718 0.7277 1.090 0.246")
    unsquared = columns.published(p, w, rho_l, a_d) + (rho_l - rho_l**2) * (13.24 + a_d**2 + 7.23 * p) ** 2
    assert round(np.median(unsquared / v)) == 15
    p, w, rho_l, a_d, v = map(models.numbers, ["p", "w", "rho_l", "a_d", "v"])
    assert_errors(v, columns.published(p, w, rho_l, a_d), "34.08 0.2391 0.6799 0.1558 1.410 0.370")
    assert_errors(v, columns.published(p, w, rho_l, a_d / 2), "25.02 0.1463 0.8362 0.6838 1.000 0.2825")


def test_column_codes():
    # b = d = 250, fc = 36, P / Ag = 10.8 MPa, and Av fy / (b s) = 3.6 MPa; k = 1.8944 and 72^(1/3) = 4.1602.
    assert 6 * columns.aci_318(0.3, 0.6, 36) == pytest.approx((1 + 10.8 / 14) * 6 / 6 + 3.6)
    expected_mpa = 0.12 * 1.8944 * 4.1602 + 0.15 * 10.8 + 0.9 * 3.6
    assert 6 * columns.eurocode_2(0.3, 0.6, 0.02, 36, 250) == pytest.approx(expected_mpa, rel=1e-5)


def test_short_column_from_its_section():
    column, hoops, materials = Column(400, 400, 8), Hoops(10, 2, 2, 100, 150), Materials(25, 400)
    # d = 337.5, p = 0.2, rho_l = 3927 / 160000, w = 157.08 / (400 x 150) x 400 / 5 = 0.20944 and a/d = 1.5.
    v = 0.024544**2 * (13.24 + 2.25 + 1.446) ** 2 + (0.34867 - 0.036816) * (0.023038 + 0.523)
    short = columns.short_column_shear(column, hoops, materials, 800, 506.25)
    assert short.in_range
    assert short.mean_kn == pytest.approx(v * 400 * 337.5 * math.sqrt(25) / 1e3, rel=1e-4)
    assert columns.short_column_shear(column, hoops, materials, 800, 843.75).outside == (
        "a_d 2.5 is outside 0.5 to 1.8",
    )
    assert not columns.short_column_shear(column, None, materials, 800, 500).in_range
    assert columns.short_column_shear(column, hoops, materials, 800, 850) is None


def test_connector_formula_and_errors():
    rows, pairs = (
        read_table(PUBLISHED / "connector-fe.csv"),
        read_table(REFERENCE / "connector-pairs.csv"),
    )
    bc, tc, theta, hcc, fc, pu = map(rows.numbers, ["bc_mm", "tc_mm", "theta_deg", "hcc", "fc_MPa", "Pu_kN"])
    predicted = connectors.published_kn(bc * tc, theta, hcc, fc)
    assert predicted[[0, 2, 7]] == pytest.approx([65.20, 148.80, 71.02], abs=0.005)
    assert predicted == pytest.approx(pairs.numbers("gep_kN")[:17], abs=0.005)
    assert_errors(pu, predicted, "18.11 13.58 0.9287 0.8105 1.143 0.196")
    assert_errors(
        pu, connectors.published_kn(bc * PRINTED_TC_MM, theta, hcc, fc), "27.57 22.47 0.7703 0.4817 1.185 0.342"
    )
    assert pairs.numbers("aisc_kN")[:17] == pytest.approx(1.0485 * bc * tc, abs=0.01)

    pu, gep, printed, aisc, yousefi = map(pairs.numbers, ["Pu_kN", "gep_kN", "gep_kN_printed", "aisc_kN", "yousefi_kN"])
    assert_errors(pu, gep, "18.88 11.87 0.9218 0.8419 1.051 0.2215")
    assert_errors(pu, printed, "19.02 12.04 0.9196 0.8372 1.053 0.223")
    found = error_measures(pu, gep)
    assert (round(found.rmse / math.sqrt(27), 4), round((found.cov * found.bias) ** 2, 3)) == (2.2845, 0.054)
    mapes = [error_measures(pu, other).mape for other in (aisc, 0.425 * aisc, 0.43 * aisc, yousefi)]
    assert mapes == pytest.approx([123.81, 33.38, 33.29, 27.05], abs=0.005)


def test_connector_codes():
    # Specimen N-1: the concrete gives 0.5 As sqrt(fc Ec) = 70.30 kN, and the steel fu As = 60.8 kN.
    assert connectors.aisc_360_kn(160, 30, np.array([380, 900])) == pytest.approx([45.60, 70.30], abs=0.005)
    assert connectors.aashto_kn(160, 30, np.array([380, 900])) == pytest.approx([0.85 * 60.8, 0.85 * 70.30], abs=0.005)
    expected = [0.7 * 380 / 304 * 60.8, 0.86 * 70.30]
    assert connectors.gb_50017_kn(160, 30, 30, np.array([380, 900]), 304) == pytest.approx(expected, abs=0.005)
    # 6^0.386, 42^0.162, 0.8^0.312, 0.2^-0.51 and (pi / 2)^0.287:
    expected = 35.2 * 0.160 * 1.9969 * 1.8322 * 0.93275 * 2.2723 * 1.1384
    assert connectors.yousefi_kn(160, 90, 0.8, 70, 6, 0.2) == pytest.approx(expected, rel=2e-4)


@pytest.mark.parametrize(
    ("inputs", "raw", "guarded", "codes"),
    [
        ((250, 3.6, 16, 60, 2), 1.6536, 1.654, (1.334, 1.682, 1.319, 1.578, 1.283)),
        ((270, 4, 13, 65, 1.2), 1.1335, 1.1335, (1.341, 1.431, 1.083, 1.340, 1.061)),
        ((360, 3, 12, 87, 2.24), 1.5137, 1.514, (1.455, 1.754, 1.518, 1.538, 1.216)),
        ((135, 3, 16, 85, 2.4), -3.2315, 1.994, (1.464, 1.994, 1.958, 1.859, 1.446)),
        ((200, 3, 13, 62, 2), 5.7865, 1.795, (1.373, 1.795, 1.496, 1.654, 1.356)),
    ],
)
def test_beam_models(inputs, raw, guarded, codes):
    d, a_d, _, fc, rho = inputs
    strength = beams.anfis(*inputs)
    assert strength.raw_mpa == pytest.approx([raw], abs=5e-5)
    assert strength.guarded_mpa == pytest.approx([guarded], abs=5e-4)
    found = [beams.aci_318(a_d, fc, rho), beams.eurocode_2(d, fc, rho), beams.ceb_fip(d, a_d, fc, rho)]
    assert [*found, beams.as_3600(d, a_d, fc, rho), beams.jsce(d, fc, rho)] == pytest.approx(codes, abs=5e-4)


def test_how_often_the_rules_are_absurd():
    d, a_d, ag, fc, rho = np.random.default_rng(0).uniform(*np.transpose(list(beams.RANGES.values())), (300_000, 5)).T
    strength, code = beams.anfis(d, a_d, ag, fc, rho), beams.eurocode_2(d, fc, rho)
    ratio, absurd = strength.raw_mpa / code, ~strength.trusted
    cases = [ratio < 0.5, ratio < 0, ratio > 2, absurd, absurd[d >= 200], (ratio > 1.5) & (ratio <= 2)]
    assert [100 * case.mean() for case in cases] == pytest.approx([7.4, 4.7, 3.0, 10.4, 4.5, 4.9], abs=0.2)
    assert 100 * absurd[d < 200].mean() == pytest.approx(33, abs=1)
    assert np.abs(np.log2(strength.guarded_mpa / code)).max() <= 1


def test_the_rules_are_not_used_outside_their_range():
    strength = beams.anfis(np.array([466, 5000]), 3.6, 16, 60, 2)
    assert np.isfinite(strength.raw_mpa).all()
    assert strength.guarded_mpa == pytest.approx(0.18 * (1 + np.sqrt([200 / 466, 200 / 5000])) * 120 ** (1 / 3))


def test_eurocode_2_on_the_beam_tests(shared_data):
    tests = read_table(shared_data / "beams/no_stirrups.csv")
    b, d, a_d, fc, rho, shear = map(tests.numbers, ["b_mm", "d_mm", "a_d", "fc_MPa", "rho_percent", "V_kN"])
    found = error_measures(shear[a_d >= 2.5], (beams.eurocode_2(d, fc, rho) * b * d / 1e3)[a_d >= 2.5])
    assert (found.count, round(found.bias, 2), round(found.cov, 3)) == (324, 1.09, 0.169)
