import numpy as np
import pytest

from surrogate import ANFISRegressor, GEPRegressor, error_measures
from surrogate.fitting.guard import Guard
from surrogate.fitting.validation import PowerLaw, held_out, make_splits
from surrogate.shear.members import open_table


def leave_one_out_mape(inputs, target):
    law = PowerLaw(np.ones(inputs.shape[1], bool))
    predicted = held_out({"law": law}, inputs, target, make_splits(len(target), None, None, 0))["law"]
    return round(error_measures(target, predicted).mape, 2)


def assert_power_law(inputs, target, factor, exponents, mapes):
    """The MAPEs are on all rows, by leave-one-out, and by leave-one-out of a constant alone."""
    law = PowerLaw(np.ones(4, bool)).fit(inputs, target)
    assert np.exp(law.line_.intercept_) == pytest.approx(factor, rel=2e-4)
    assert law.line_.coef_ == pytest.approx(exponents, abs=5e-5)
    on_all_rows = round(error_measures(target, law.predict(inputs)).mape, 2)
    assert (on_all_rows, leave_one_out_mape(inputs, target), leave_one_out_mape(inputs**0, target)) == mapes


def test_power_law_of_the_column_tests():
    table = open_table("column-tests")
    inputs, v = np.column_stack([table.numbers(name) for name in ("p", "w", "rho_l", "a_d")]), table.numbers("v")
    assert_power_law(inputs, v, 27.864, [0.1660, 0.1927, 0.9482, -0.4515], (16.73, 19.89, 38.73))
    inputs[[bool(ground) for ground in table.texts("w_correction")], 1] /= 10
    assert leave_one_out_mape(inputs, v) == 22.46


def test_power_law_of_the_connectors():
    hcc, theta, bc, tc, fc, pu = map(
        open_table("connector-fe").numbers, ["hcc", "theta_deg", "bc_mm", "tc_mm", "fc_MPa", "Pu_kN"]
    )
    inputs = np.column_stack([hcc, theta, bc * tc, fc])
    assert_power_law(inputs, pu, 0.3033, [0.8277, 0.4500, 0.4071, 0.4590], (14.59, 22.13, 34.42))
    inputs[:, 2] = bc * [4, 8, 8, 8, 4, 4, 8, 4, 8, 4, 4, 8, 4, 8, 8, 4, 6]  # the thicknesses as printed
    assert leave_one_out_mape(inputs, pu) == 35.32


@pytest.mark.parametrize("rows", [3, 12])
def test_inputs_that_barely_vary_get_no_steep_powers(rows):
    rng = np.random.default_rng(0)
    inputs, target = 1e9 + rng.random((rows, 12)), 1 + rng.random(rows)
    model = GEPRegressor(generations=5, runs=1, linking="product", random_state=0).fit(inputs, target)
    assert model.predict(2 * inputs) == pytest.approx(np.full(rows, 1.5), abs=0.5)


def test_a_group_is_never_split_and_every_row_is_held_out_once():
    groups = np.random.default_rng(0).choice(list("abcdefghijklm"), 90)
    splits = make_splits(90, groups.tolist(), None, 0)
    assert len(splits) == 10
    assert all(set(groups[fitted]).isdisjoint(groups[unseen]) for fitted, unseen in splits)
    assert sorted(np.concatenate([unseen for _, unseen in splits])) == list(range(90))


def test_the_guard_holds_a_wild_model_to_the_trend():
    x = np.repeat([1.0, 2, 4], 2)[:, None]
    target = 3 * x[:, 0] * np.tile([1.1, 1 / 1.1], 3)
    values, guarded = Guard.around(x, target, 3 * x[:, 0], np.array([True])).predict(
        lambda _: np.array([-5, 6, 1e9, np.nan]), x[[2] * 4]
    )
    # The band is the data's factor of 1.1 either way, widened by a twentieth of its span.
    assert values == pytest.approx([6 / 1.1**1.1, 6, 6 * 1.1**1.1, 6], rel=0.015)
    assert guarded.tolist() == [True, False, True, True]


@pytest.mark.parametrize("estimator", [GEPRegressor(runs=1), ANFISRegressor(evaluations=600)])
def test_far_from_the_data_a_model_follows_the_law(estimator):
    def law(inputs):
        return 0.02 * inputs[:, 0] * inputs[:, 1] ** 0.7 * inputs[:, 2] ** 0.3

    rng = np.random.default_rng(0)
    least, most = np.array([100, 150, 20]), np.array([400, 600, 90])
    inputs, far = rng.uniform(least, most, (80, 3)), np.exp(rng.uniform(np.log(least / 5), np.log(most * 5), (500, 3)))
    estimator.set_params(random_state=0).fit(inputs, law(inputs) * rng.lognormal(0, 0.12, 80))
    assert np.abs(np.log(estimator.predict(far) / law(far))).max() < np.log(1.6)
    assert np.all(estimator.predict([[0, -1, 1e30]]) > 0)
