from dataclasses import replace
from typing import ClassVar

import numpy as np
import pytest
from sklearn.linear_model import Ridge
from sklearn.svm import SVR

import rcopt
from sections.errors import InputError
from surrogate import save_model


class LeastSquares:
    """It has nothing of scikit-learn but the two methods, and takes one output."""

    samples: ClassVar[list[int]] = []

    def fit(self, inputs, outputs):
        assert outputs.ndim == 1
        self.samples.append(len(inputs))
        self.center = inputs.mean(axis=0)
        self.weights = np.linalg.lstsq(inputs - self.center, outputs, rcond=1e-6)[0]

    def predict(self, inputs):
        return (inputs - self.center) @ self.weights


class Optimist(LeastSquares):
    def predict(self, inputs):
        return np.full(len(inputs), -5.0)


@pytest.fixture(scope="module")
def data():
    return rcopt.dataset("2-story", 120, solver="compiled", jobs=1)


def test_an_estimator_has_the_features_and_the_split_of_the_network(data):
    network, ridge = rcopt.train(data, seed=3), rcopt.train(data, Ridge(1e-3), seed=3)
    assert (ridge.train_rows.tolist(), ridge.test_rows.tolist()) == (
        network.train_rows.tolist(),
        network.test_rows.tolist(),
    )
    features, drifts = data.features(), np.log(data.table()[["LS_drift_1", "LS_drift_2"]])
    by_hand = Ridge(1e-3).fit(features.iloc[ridge.train_rows], drifts.iloc[ridge.train_rows])
    expected = np.exp(by_hand.predict(features.iloc[ridge.test_rows])).max(axis=1)
    assert ridge.model.predict_drifts([data.design(row) for row in ridge.test_rows])[:, 1] == pytest.approx(expected)
    errors = ridge.table().set_index(["method", "designs", "level"])
    measured = data.table().LS_drift.iloc[ridge.test_rows]
    assert errors.mape["Ridge", "all", "LS"] == pytest.approx(100 * np.abs(expected / measured - 1).mean())
    assert "Ridge" in rcopt.report(ridge)


def test_a_row_gives_its_design_however_the_table_was_rearranged(data):
    table = data.table()
    cheapest = table[table.passes].sort_values("cost").reset_index().iloc[0]
    assert data.design(cheapest) == data.design(cheapest["index"])
    assert rcopt.check("2-story", data.design(cheapest), jobs=1).cost == pytest.approx(cheapest.cost)
    with pytest.raises(InputError, match="has 120 rows"):
        data.design(120)


def test_a_trained_estimator_guides_a_search_but_is_not_saved(data, tmp_path):
    trained = rcopt.train(data, SVR(epsilon=0.01))
    result = rcopt.optimize("2-story", surrogate=trained, evaluations=2000, jobs=1)
    assert result.settings.evaluator == "surrogate"
    assert result.parity[0, :, 0] == pytest.approx(trained.model.predict_drifts([result.evaluations[0].design])[0])
    with pytest.raises(InputError, match="Only a network can be saved"):
        save_model(tmp_path / "model.h5", trained.model)


def test_the_adaptive_search_refits_an_estimator_as_it_goes():
    LeastSquares.samples.clear()
    result = rcopt.optimize("2-story", surrogate=LeastSquares(), effort="quick", jobs=1)
    assert (result.feasible, result.settings.evaluator) == (True, "adaptive")
    assert LeastSquares.samples[0] < LeastSquares.samples[-1]
    assert result.cost == pytest.approx(rcopt.optimize("2-story", effort="quick", jobs=1).cost, rel=0.02)


def test_a_model_that_misleads_is_blamed_and_not_the_catalog():
    frame = replace(rcopt.read_frame("2-story"), drift_limits=(0.01, 0.012, 0.04))
    trained = rcopt.train(rcopt.dataset(frame, 40, solver="compiled", jobs=1), Optimist())
    result = rcopt.optimize(frame, surrogate=trained, evaluations=4000, jobs=1)
    assert (result.feasible, result.advice) == (False, ())
    assert "not at fault" in result.notes[-1]
    assert "The surrogate misled" in result.notes[-1]


def test_a_class_or_an_untrained_estimator_in_the_wrong_place_is_refused():
    with pytest.raises(InputError, match=r"Give an object of it: Ridge\(\)"):
        rcopt.optimize("2-story", surrogate=Ridge)
    with pytest.raises(InputError, match="must be a trained model"):
        rcopt.problem("2-story", surrogate=Ridge())
