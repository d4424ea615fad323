"""The bilinear fit, the target and the trust warnings, on curves and modes worked by hand."""

import math

import numpy as np
import pytest

from frames.hazard import AsceSpectrum, Hazard, TabulatedSpectrum
from frames.nonlinear.modes import Modes
from frames.nonlinear.pushover.applicability import applicability_warnings, higher_mode_ratios, max_strength_ratio
from frames.nonlinear.pushover.target import Capacity, Target
from sections.errors import InputError

HAZARD = Hazard(AsceSpectrum(sds_g=1.0, sd1_g=0.6, long_period_s=8.0, site_class="D"))


def capacity(*corners, period_s=0.5, weight_kn=1000.0, stories=2, **more):
    roof_m = np.linspace(0, corners[-1][0], round(corners[-1][0] / 0.001) + 1)
    return Capacity(
        roof_m, np.interp(roof_m, *np.array([(0, 0), *corners]).T), period_s, 1.2, weight_kn, stories, **more
    )


def fit(curve, roof_m):
    return tuple(float(values[0]) for values in curve.bilinear(np.array([roof_m])))


def test_a_bilinear_curve_is_its_own_fit():
    assert fit(capacity((0.02, 200), (0.2, 290)), 0.1) == pytest.approx((200, 10_000), rel=1e-3)


def test_an_elastic_curve_yields_at_its_end():
    assert fit(capacity((0.2, 400)), 0.1) == pytest.approx((200, 2000))


def test_a_cracked_curve_takes_the_secant_at_six_tenths_of_yield():
    """The area is 20.125, so Vy (0.1 - 250 / Ke) = 40.25 - 25. On the second leg, Vy / Ke = Vy / 5000 - 0.025.

    So 0.05 Vy + 6.25 = 15.25: Vy = 180, and Ke = 180 / 0.011.
    """
    assert fit(capacity((0.005, 100), (0.025, 200), (0.1, 250)), 0.1) == pytest.approx((180, 180 / 0.011), rel=1e-3)


def test_the_fit_stops_at_the_peak():
    assert fit(capacity((0.02, 200), (0.08, 230), (0.2, 100)), 0.15) == pytest.approx((200, 10_000), rel=1e-3)


@pytest.mark.parametrize(
    ("period_s", "stories", "sa_g", "strength_ratio", "c1", "c2"),
    [
        (0.5, 2, 1.0, 5.0, 1 + 4 / (60 * 0.25), 1 + 8**2 / 800),
        (0.5, 3, 1.0, 4.5, 1 + 3.5 / (60 * 0.25), 1 + 7**2 / 800),
        (0.15, 2, 1.0, 5.0, 1 + 4 / (60 * 0.04), 1 + (4 / 0.15) ** 2 / 800),
        (0.8, 2, 0.75, 3.75, 1 + 2.75 / (60 * 0.64), 1.0),
        (1.2, 3, 0.5, 2.5, 1.0, 1.0),
    ],
)
def test_the_target_by_hand(period_s, stories, sa_g, strength_ratio, c1, c2):
    _, target, _ = capacity((0.02, 200), (0.5, 248), period_s=period_s, stories=stories).targets(HAZARD)
    roof_m = 1.2 * c1 * c2 * sa_g * 9.81 * (period_s / (2 * math.pi)) ** 2
    assert target == pytest.approx((roof_m, period_s, sa_g, strength_ratio, 200, 0.02), rel=2e-3)


def test_the_period_grows_with_the_root_of_the_stiffness_lost():
    _, target, _ = capacity((0.02, 200), (0.5, 248), period_s=0.6, initial_kn_m=40_000.0).targets(HAZARD)
    assert target.effective_period_s == pytest.approx(1.2, rel=1e-3)


def test_a_curve_that_ends_short_of_a_level_has_no_target_there():
    """The targets are 0.215 m times 0.44, 1 and 1.5."""
    targets = capacity((0.02, 200), (0.25, 223), period_s=1.2).targets(HAZARD)
    assert [target and round(target.roof_m, 3) for target in targets] == [0.094, 0.215, None]


def test_a_table_that_misses_the_effective_period_is_refused():
    with pytest.raises(InputError, match="Extend the table"):
        capacity((0.02, 200), (0.5, 248), period_s=1.2).targets(Hazard(TabulatedSpectrum((0.0, 1.0), (0.5, 0.5), "D")))


def two_masses(second_period_s):
    """Modes (1/4, 1) and (-4, 1) give base shears of 25/17 and 9/17, and top shears of 20/17 and -3/17."""
    return Modes(np.array([6.0, second_period_s]), np.array([[0.25, 1.0], [-4.0, 1.0]]), np.ones(2), np.arange(2))


def test_higher_mode_shear_by_hand():
    """Sa is 0.1 g at 6 s, and 0.3 g at 2 s."""
    assert higher_mode_ratios(two_masses(2.0), HAZARD) == pytest.approx([math.hypot(1, 27 / 25), math.hypot(1, 9 / 20)])


@pytest.mark.parametrize(("second_period_s", "warned"), [(2.0, True), (3.0, False)])
def test_higher_modes_warn_above_130_percent(second_period_s, warned):
    """147% at 2 s, and 123% at 3 s."""
    warnings = applicability_warnings(capacity((0.2, 400)), [None] * 3, two_masses(second_period_s), HAZARD, (3.0, 3.0))
    assert ["story 1 to 147%" in warning for warning in warnings] == [True] * warned


FALLING = capacity((0.02, 200), (0.06, 200.001), (0.16, 100))


def test_the_most_strength_ratio_by_hand():
    """alpha2 = 0.1 and alpha P-Delta = 0.02, so alpha e = 0.084 near a fault and 0.036 far from one; h = 1 at 1 s."""
    target = Target(0.1, 1.0, 0.6, 3.0, 200.0, 0.02)
    assert max_strength_ratio(FALLING, target, 200.0, True) == pytest.approx(3 + 0.25 / 0.084, rel=1e-3)
    assert max_strength_ratio(FALLING, target, 200.0, False) == pytest.approx(3 + 0.25 / 0.036, rel=1e-3)
    assert max_strength_ratio(capacity((0.02, 200), (0.2, 290)), target, 200.0, True) == math.inf


def test_only_a_level_above_the_most_strength_ratio_warns():
    """One mass of 600 kN at 3 m loses 200 kN/m to P-Delta, so the most is 5.98 as above."""
    modes = Modes(np.array([1.0]), np.ones((1, 1)), np.array([600.0]), np.arange(1))
    targets = [None, Target(0.1, 1.0, 0.6, 5.9, 200.0, 0.02), Target(0.15, 1.0, 0.9, 6.1, 200.0, 0.02)]
    (warning,) = applicability_warnings(FALLING, targets, modes, HAZARD, (3.0,))
    assert "at CP is 6.10, above its maximum of 5.98" in warning
