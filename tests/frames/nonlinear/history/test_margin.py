import math
from dataclasses import replace

import numpy as np
import pytest

from frames.hazard import AsceSpectrum
from frames.io.frame_file import read_frame
from frames.nonlinear.history import ida, p695
from frames.nonlinear.pushover.target import Capacity


@pytest.mark.parametrize(
    ("period_s", "category", "tabulated"),
    [(0.5, "Dmax", 1.33), (1.5, "Dmax", 1.61), (0.3, "Cmax", 1.14), (2.0, "Dmin", 1.37)],
)
def test_spectral_shape_factors_of_p695(period_s, category, tabulated):
    assert p695.spectral_shape_factor(period_s, 12, category) == pytest.approx(tabulated, abs=0.006)
    assert p695.spectral_shape_factor(period_s, 0.9, category) == 1


def test_the_period_and_mce_of_the_three_story_frame():
    frame = read_frame("3-story")
    assert p695.archetype_period_s(frame) == pytest.approx(0.4995, abs=1e-4)
    assert frame.hazard.sa_g("CP", 0.4995) == pytest.approx(1.444, abs=1e-3)


def test_a_margin_by_hand():
    margin = p695.Margin(0.5, mce_g=1.5, collapse_g=3.0, mu_t=8)
    beta = math.sqrt(0.4**2 + 3 * 0.2**2)
    assert (margin.cmr, margin.acmr, margin.beta) == pytest.approx((2, 2 * 1.33, beta), rel=2e-3)
    assert margin.acceptable_for_archetype == pytest.approx(math.exp(0.8416 * beta), rel=1e-4)
    assert margin.acceptable == pytest.approx(math.exp(1.2816 * beta), rel=1e-4)
    assert margin.probability(margin.acmr * 1.5 / margin.acceptable) == pytest.approx(0.1)
    assert margin.passes
    assert not p695.Margin(0.5, mce_g=1.5, collapse_g=1.7, mu_t=8).passes


def test_check_value_10():
    margin = p695.Margin(1.0, 1.0, 1.0, mu_t=6.0)
    assert margin.ssf == pytest.approx(1.391, abs=5e-4)
    assert margin.beta == pytest.approx(0.525, abs=0.0125)  # P695 rounds it to 0.025
    assert [p695.acceptable_acmr(0.525, share) for share in (0.1, 0.2)] == pytest.approx([1.960, 1.556], abs=5e-4)


def test_a_19_percent_chance_of_collapse_passes_only_as_an_archetype():
    building = p695.Margin(0.5, mce_g=1.0, collapse_g=1.2, mu_t=8)  # ACMR = 1.596, and beta = 0.529
    assert building.probability(1.0) == pytest.approx(0.19, abs=0.005)
    assert not building.passes
    assert replace(building, archetype=True).passes


@pytest.mark.parametrize(("sds_g", "sd1_g", "category"), [(1.0, 0.6, "Dmax"), (0.5, 0.2, "Dmin"), (0.17, 0.07, "Bmin")])
def test_the_category_follows_the_hazard(sds_g, sd1_g, category):
    frame = read_frame("office")
    assert (
        p695.hazard_category(replace(frame, hazard=replace(frame.hazard, spectrum=AsceSpectrum(sds_g, sd1_g, 8, "D"))))
        == category
    )


def test_ductility_by_hand():
    roof_m, shear_kn = np.array([0, 0.05, 0.3, 0.5]), np.array([0, 400, 500, 300.0])
    yield_m = 1.3 * 500 / 2000 * 9.81 * 0.8**2 / (4 * math.pi**2)
    found = p695.ductility(Capacity(roof_m, shear_kn, 0.8, 1.3, 2000, 3), 200, 0.5)
    assert found == pytest.approx((2.5, 0.4 / yield_m, True))
    assert not p695.ductility(Capacity(roof_m[:3], shear_kn[:3], 0.8, 1.3, 2000, 3), 200, 0.5).complete


def trace(collapses_g, stalls=lambda share: False):
    curves = [ida.Curve(str(row)) for row in range(len(collapses_g))]
    while due := ida.next_intensities(curves, 1.5):
        for row, intensity_g in due.items():
            share = intensity_g / collapses_g[row]
            status = "unresolved" if stalls(share) else "ok" if share < 1 else "collapsed"
            curves[row].add(ida.Point(intensity_g, status, min(0.07 * share, 0.1)))
    return curves


@pytest.mark.parametrize("median_g", [0.6, 3.0, 20.0])
def test_bisection_finds_known_collapse_intensities(median_g):
    collapses_g = median_g * np.random.default_rng(0).lognormal(0, 0.4, 44)
    curves = trace(collapses_g)
    found_g = ida.collapse_intensities_g(curves, "collapsed")
    assert found_g == pytest.approx(collapses_g, rel=0.06)
    assert np.median(found_g) == pytest.approx(np.median(collapses_g), rel=0.015)
    assert max(len(curve.points) for curve in curves) <= 8


def test_unresolved_runs_are_counted_both_ways():
    curves = trace([3.0], stalls=lambda share: 0.7 < share < 1)
    assert ida.collapse_intensities_g(curves, "collapsed") == pytest.approx([2.1], rel=0.1)
    assert ida.collapse_intensities_g(curves, "ok") == pytest.approx([3.0], rel=0.1)


def test_a_solver_that_always_fails_earns_no_margin():
    curves = trace([3.0], stalls=lambda share: True)
    assert ida.collapse_intensities_g(curves, "collapsed") == [0]


@pytest.mark.parametrize(("share", "passes"), [(1.001, True), (0.999, False)])
def test_the_verdict_turns_at_a_ten_percent_chance(share, passes):
    """With mu_T = 1 the shape factor is 1, and beta is sqrt(4 x 0.2^2)."""
    assert p695.Margin(0.5, mce_g=1.0, collapse_g=share * math.exp(1.2816 * 0.4), mu_t=1).passes == passes
