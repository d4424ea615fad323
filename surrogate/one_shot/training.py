"""Training the one-shot network on a set of pushovers, and testing it on designs that it has not seen."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from frames.model.frame import Design, Frame
from sections.errors import InputError
from surrogate.estimator import Estimator, FittedEstimator
from surrogate.metrics import error_measures
from surrogate.nearness import is_near_limits
from surrogate.one_shot.drift_fit import fit_weights
from surrogate.one_shot.drift_network import DriftNetwork, Encoding, largest_drifts
from surrogate.one_shot.training_result import NETWORK, Training
from surrogate.predictor import Predictor
from surrogate.sets.evaluation import Evaluation

NEURONS = 13
SWEEP = range(1, 21)
HELD_OUT_SHARE = 0.2
MIN_DESIGNS = 20
_KINDS_BY_ACCURACY = ("smooth", "coarse", "fine")  # of pushover, the most accurate last


def train_network(
    frame: Frame,
    evaluations: Sequence[Evaluation],
    inputs: str = "physical",
    neurons: int | Sequence[int] = NEURONS,
    seed: int = 0,
    baselines: bool = True,
    progress: Callable[[int, int], None] = lambda done, total: None,
    estimator: Estimator | None = None,
) -> Training:
    """Train a network on these pushovers, and return it with its errors on the fifth of them that is held out.

    With `inputs="sections"`, this is the paper's network: it takes section numbers, and predicts each level's largest
    drift. With "physical" inputs it has a linear path, and predicts every story's drift, which varies more smoothly.

    If `neurons` lists several sizes of the hidden layer, the best is chosen on a fifth of the training designs, and
    `progress` is called with the number of sizes tried and their total. The test designs affect no choice.
    `baselines` adds the errors of ridge regression and gradient boosting, for comparison.
    An `estimator` is fitted in place of the network, to the same inputs, outputs and designs.
    """
    usable = _usable_evaluations(evaluations)
    if len(usable) < MIN_DESIGNS:
        raise InputError(
            f"{len(usable)} designs reached their last target, and training needs {MIN_DESIGNS}. "
            "Extend the set with `rcopt dataset` and a larger --samples."
        )
    designs, physical = [evaluation.design for evaluation in usable], inputs == "physical"
    encoding = Encoding.for_designs(frame, designs, inputs)
    x, drifts = encoding.of(designs), np.array([evaluation.outcome.drifts for evaluation in usable])
    largest = drifts.max(axis=2)
    test, train = _hold_out(np.random.default_rng(seed).permutation(len(usable)))

    def fit(rows: np.ndarray, size: int) -> Predictor | FittedEstimator:
        outputs = drifts[rows] if physical else largest[rows, :, None]
        if estimator is not None:
            return FittedEstimator(estimator, x[rows], np.log(outputs.clip(1e-6)).reshape(len(rows), -1))
        return fit_weights(x[rows], outputs, size, physical, np.random.default_rng([seed, size]))

    sweep: dict[int, float] = {}
    if not isinstance(neurons, int):
        validation, rest = _hold_out(train)
        for size in neurons:
            progress(len(sweep), len(neurons))
            predicted = largest_drifts(fit(rest, size), x[validation])
            sweep[size] = error_measures(largest[validation].ravel(), predicted.ravel()).mape
        neurons = min(sweep, key=sweep.__getitem__)
    model = DriftNetwork(encoding, fit(train, neurons))
    method = NETWORK if isinstance(model.weights, Predictor) else model.weights.name
    predictions = {method: largest_drifts(model.weights, x[test])}
    if baselines:
        predictions |= _baseline_predictions(x[train], largest[train], x[test], seed)
    near = np.array([is_near_limits(usable[row].outcome, frame) for row in test])
    left_out = len({evaluation.design for evaluation in evaluations}) - len(usable)
    row_of = {id(evaluation): row for row, evaluation in enumerate(evaluations)}
    train_rows, test_rows = (np.array([row_of[id(usable[place])] for place in places]) for places in (train, test))
    training = Training(model, left_out, train_rows, test_rows, largest[test], near, predictions, sweep)
    about = {"seed": seed, "training_designs": len(train), "test_designs": len(test), "mape": training.mape()}
    about["mape_near_limits"] = training.mape(near_limits=True)
    return replace(training, model=replace(model, about=about))


def _usable_evaluations(evaluations: Sequence[Evaluation]) -> list[Evaluation]:
    """Return each design's most accurate pushover, if its drifts are valid.

    A design appears only once, so that none is used both for training and for testing.
    """
    by_design: dict[Design, Evaluation] = {}
    for kind in _KINDS_BY_ACCURACY:
        by_design |= {evaluation.design: evaluation for evaluation in evaluations if evaluation.kind == kind}
    return [evaluation for evaluation in by_design.values() if _has_valid_drifts(evaluation)]


def _has_valid_drifts(evaluation: Evaluation) -> bool:
    if evaluation.outcome.status != "ok":
        return False
    # The smooth model is valid only until a hinge softens.
    return evaluation.kind != "smooth" or bool(evaluation.outcome.softening.max() <= 1)


def _hold_out(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Split shuffled rows into those that are held out, and the rest."""
    held_out = round(HELD_OUT_SHARE * len(rows))
    return rows[:held_out], rows[held_out:]


def _baseline_predictions(x: np.ndarray, largest: np.ndarray, test_x: np.ndarray, seed: int) -> dict[str, np.ndarray]:
    """Predict the test designs with two standard models, fitted to the same inputs and the logarithm of the drift."""
    from sklearn.ensemble import HistGradientBoostingRegressor
    from sklearn.linear_model import RidgeCV
    from sklearn.multioutput import MultiOutputRegressor
    from sklearn.pipeline import make_pipeline
    from sklearn.preprocessing import StandardScaler
    from threadpoolctl import threadpool_limits

    trees = HistGradientBoostingRegressor(
        max_iter=300, max_depth=4, min_samples_leaf=5, early_stopping=False, random_state=seed % 2**32
    )
    estimators = {
        "ridge": make_pipeline(StandardScaler(), RidgeCV(np.logspace(-4, 3, 15))),
        "gradient boosting": MultiOutputRegressor(trees),
    }
    with threadpool_limits(1):
        return {
            name: np.exp(estimator.fit(x, np.log(largest)).predict(test_x)) for name, estimator in estimators.items()
        }
