import json
from dataclasses import replace

import numpy as np
import pytest
from sklearn.metrics import mean_absolute_percentage_error, r2_score

from frames.io.design_file import read_design
from frames.nonlinear.pushover.response import Outcome
from opensees_models.workers import open_workers
from optimize.search import SearchSettings, find_design
from optimize.training.training_set import train_from_seed
from sections.errors import InputError
from surrogate.one_shot import drift_fit, training
from surrogate.one_shot.drift_network import load_model, save_model
from surrogate.one_shot.training import train_network
from surrogate.sets.store import EvaluationStore, read_evaluations
from surrogate.sets.training_table import read_training_set
from tests.paths import STORED

SET, MODEL = STORED / "training-set-1.h5", STORED / "drift-network-1.h5"


@pytest.fixture(scope="module")
def trained(frame, unbroken):
    return train_network(frame, unbroken)


@pytest.fixture
def hasty(monkeypatch):
    monkeypatch.setattr(drift_fit, "ITERATIONS", 30)


def test_errors_agree_with_scikit_learn_and_beat_the_baselines(trained):
    near = trained.near_limits
    assert 0 < near.sum() < len(near) == round(0.2 * (200 - trained.left_out))
    found, predicted = trained.measured[near, 1], trained.predicted["network"][near, 1]
    errors = trained.errors(near_limits=True)["LS"]
    assert errors.mape == pytest.approx(100 * mean_absolute_percentage_error(found, predicted))
    assert errors.nse == pytest.approx(r2_score(found, predicted))
    assert trained.mape(near_limits=True) < 2
    assert trained.mape() < min(trained.mape("ridge"), trained.mape("gradient boosting"))


def test_the_test_designs_touch_neither_the_sweep_nor_the_weights(frame, unbroken, hasty):
    first = train_network(frame, unbroken, "sections", range(1, 4), baselines=False)
    held_out = {row.tobytes() for row in first.measured}
    spoiled = [
        own._replace(outcome=replace(own.outcome, drifts=3 * own.outcome.drifts))
        if own.outcome.drifts.max(axis=1).tobytes() in held_out
        else own
        for own in unbroken
    ]
    second = train_network(frame, spoiled, "sections", range(1, 4), baselines=False)
    assert second.measured == pytest.approx(3 * first.measured)
    assert second.sweep == first.sweep
    assert first.sweep[first.model.neurons] == min(first.sweep.values())
    assert np.array_equal(second.predicted["network"], first.predicted["network"])


def test_failures_repeats_and_softened_smooth_runs_are_not_learned(frame, unbroken, hasty):
    good = [own for own in unbroken if own.outcome.status == "ok"]
    repeats = [own._replace(kind="fine") for own in good[:30]]
    failed = good[30]._replace(outcome=Outcome.failed("stalled", 2))
    softened = good[31]._replace(kind="smooth", outcome=replace(good[31].outcome, softening=np.array([1.5, 0.0])))
    result = train_network(frame, [*good[:30], *repeats, failed, softened], baselines=False)
    assert (result.trained_on, len(result.measured), result.left_out) == (24, 6, 2)
    with pytest.raises(InputError, match="19 designs reached their last target, and training needs 20"):
        train_network(frame, [*good[:19], failed])


def test_a_saved_model_predicts_the_same_and_knows_its_frame(trained, frame, unbroken, tmp_path):
    path, designs = tmp_path / "model", [evaluation.design for evaluation in unbroken]
    save_model(path, trained.model)
    fewer = replace(frame, name="annex", sizes=replace(frame.sizes, beams_mm=frame.sizes.beams_mm[:2]))
    assert np.array_equal(load_model(path, fewer).predict_drifts(designs), trained.model.predict_drifts(designs))
    with pytest.raises(InputError, match=r"geometry.stories_m\[0\] is 3.2 there and 4.0 here"):
        load_model(path, replace(frame, stories_m=(4.0, 3.2)))
    with pytest.raises(InputError, match="another catalog, without 300 x 475 mm beams"):
        load_model(path, replace(frame, sizes=replace(frame.sizes, beams_mm=((300.0, 475.0),))))
    with pytest.raises(InputError, match="holds rcopt pushovers, not an rcopt drift network"):
        load_model(SET, frame)


def test_the_stored_set_and_model_of_format_1_open():
    frame, evaluations = read_evaluations(SET)
    table = read_training_set(SET)
    assert (frame.name, len(evaluations), table.attrs["origin"]["seed"]) == ("2-story", 100, 0)
    predicted = load_model(MODEL, frame).predict_drifts([evaluation.design for evaluation in evaluations])
    assert np.nanmedian(np.abs(predicted / table[["IO_drift", "LS_drift", "CP_drift"]].to_numpy() - 1)) < 0.02


def test_the_command_writes_a_model_a_report_and_json(rcopt, frame, unbroken, tmp_path, hasty, monkeypatch):
    monkeypatch.setattr(training, "SWEEP", range(1, 3))
    data, out = tmp_path / "set.h5", tmp_path / "model.h5"
    with EvaluationStore.open(data, replace(frame, name="<b>$x$"), {}) as store:
        for evaluation in unbroken[:40]:
            store.add(evaluation)
    result = json.loads(rcopt("train", data, "--out", out, "--sweep", "--inputs", "sections", "--json").stdout)
    assert list(result["errors"]) == ["network", "ridge", "gradient boosting"]
    assert list(result["errors"]["ridge"]["all"]["CP"]) == ["mape", "r2"]
    assert [step["neurons"] for step in result["sweep"]] == [1, 2]
    assert load_model(out, frame).neurons == result["neurons"]
    page = (tmp_path / "model.report.html").read_text()
    assert page.count("<svg") == 4
    assert "&lt;b&gt;$x$" in page
    for options, message in [
        (("--out", out), "model.h5 exists"),
        (("--out", data, "--force"), "the training set itself"),
        (("--out", out, "--sweep", "--neurons", 3), "Give one or the other"),
    ]:
        run = rcopt("train", data, *options)
        assert run.returncode == 2
        assert message in run.stderr


class Blind:
    """A network that passes every design."""

    def predict_drifts(self, designs):
        return np.full((len(designs), 3), 1e-3)


def test_opensees_has_the_last_word_on_a_network(frame):
    settings = SearchSettings(evaluator="surrogate", evaluations=4000)
    optimum = read_design(STORED.parent / "reference" / "2-story.design.toml", frame)
    with open_workers(1) as workers:
        model, pushovers = train_from_seed(frame, workers, samples=30)
        blind = find_design(replace(frame, drift_limits=(0.003, 0.006, 0.01)), settings, workers, surrogate=Blind())
    assert (pushovers, model.encoding.inputs, model.predict_drifts([optimum]).shape) == (30, "sections", (1, 3))
    assert not blind.feasible
    assert "The network's best design FAILS in OpenSees" in " ".join(blind.notes)
