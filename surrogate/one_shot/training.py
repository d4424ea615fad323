"""Training the one-shot network on a set of pushovers, and testing it on designs that it has not seen."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from frames.model.frame import Frame
from sections.errors import InputError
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
_PREFERRED_KINDS = ("smooth", "coarse", "fine")


def train_network(
    frame: Frame,
    evaluations: Sequence[Evaluation],
    inputs: str = "physical",
    neurons: int | Sequence[int] = NEURONS,
    seed: int = 0,
    baselines: bool = True,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Training:
    """Give a network trained on these pushovers, with its test errors.

    Several `neurons` are a sweep, which a fifth of the training designs judges. The test designs judge nothing.

    With section numbers this is the paper's network, which gives each level's largest drift. With physical inputs it
    gives every story's drift, since the largest has kinks, and it has a linear path.
    """
    usable = _usable(evaluations)
    if len(usable) < MIN_DESIGNS:
        raise InputError(
            f"{len(usable)} designs reached their last target, and training needs {MIN_DESIGNS}. "
            "Extend the set with `rcopt dataset` and a larger --samples."
        )
    designs, physical = [evaluation.design for evaluation in usable], inputs == "physical"
    encoding = Encoding.for_designs(frame, designs, inputs)
    x, drifts = encoding.of(designs), np.array([evaluation.outcome.drifts for evaluation in usable])
    largest = drifts.max(axis=2)
    test, train = _split(np.random.default_rng(seed).permutation(len(usable)))

    def fit(rows: np.ndarray, size: int) -> Predictor:
        outputs = drifts[rows] if physical else largest[rows, :, None]
        return fit_weights(x[rows], outputs, size, physical, np.random.default_rng([seed, size]))

    sweep: dict[int, float] = {}
    if not isinstance(neurons, int):
        validation, rest = _split(train)
        for size in neurons:
            progress(len(sweep), len(neurons))
            predicted = largest_drifts(fit(rest, size), x[validation])
            sweep[size] = error_measures(largest[validation].ravel(), predicted.ravel()).mape
        neurons = min(sweep, key=sweep.__getitem__)
    model = DriftNetwork(encoding, fit(train, neurons))
    predictions = {NETWORK: largest_drifts(model.weights, x[test])}
    if baselines:
        predictions |= _baselines(x[train], largest[train], x[test], seed)
    near = np.array([is_near_limits(usable[row].outcome, frame) for row in test])
    left_out = len({evaluation.design for evaluation in evaluations}) - len(usable)
    training = Training(model, left_out, len(train), largest[test], near, predictions, sweep)
    about = {"seed": seed, "training_designs": len(train), "test_designs": len(test), "mape": training.mape()}
    about["mape_near_limits"] = training.mape(near_limits=True)
    return replace(training, model=replace(model, about=about))


def _usable(evaluations: Sequence[Evaluation]) -> list[Evaluation]:
    """Each design once, so that none is both trained and tested on. The smooth model holds until a hinge softens."""
    by_design = {own.design: own for kind in _PREFERRED_KINDS for own in evaluations if own.kind == kind}
    return [
        own
        for own in by_design.values()
        if own.outcome.status == "ok" and (own.kind != "smooth" or own.outcome.softening.max() <= 1)
    ]


def _split(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    held_out = round(HELD_OUT_SHARE * len(rows))
    return rows[:held_out], rows[held_out:]


def _baselines(x: np.ndarray, largest: np.ndarray, test_x: np.ndarray, seed: int) -> dict[str, np.ndarray]:
    """On the same inputs, and on the logarithm of the drift too."""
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
        return {name: np.exp(own.fit(x, np.log(largest)).predict(test_x)) for name, own in estimators.items()}
