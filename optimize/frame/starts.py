"""The first designs of the adaptive search's starts.

Each start begins at a cheap design that passes the code checks, which is usually too weak for the pushover. It is then
strengthened, each start in different patterns, so that the starts explore different families of designs.
"""

import sys
from typing import NamedTuple

import numpy as np

from optimize.algorithms.anneal import Annealing
from optimize.frame.code_only import anneal_until_code_passes
from optimize.frame.inner_search import NO_SURROGATE, PENALTY, Candidates, Surrogate
from optimize.frame.islands import Island
from surrogate.features import Features, feature_places
from surrogate.predictor import Predictor

_EVALUATIONS_PER_GROUP = 1000
_MAX_STRENGTHENING_EVALUATIONS = 4000  # a start need only be roughly cheap
_PENALTY_FACTORS = 1.0, 3.0, 30.0, 1000.0


class StrengthPattern(NamedTuple):
    """Where a design is strengthened. Stiffness and strength are multiplied by a factor raised to these powers."""

    columns: float
    exterior_columns: float
    beams: float

    def by_feature_kind(self) -> np.ndarray:
        """Return the power for each `FeaturePlace.kind`."""
        stiffness_and_strength, beam_stiffness_and_strengths = 2, 3
        return np.repeat(self, (stiffness_and_strength, stiffness_and_strength, beam_stiffness_and_strengths))


STRENGTH_PATTERNS = (
    StrengthPattern(1, 1, 1),
    StrengthPattern(0.3, 0.3, 1.3),  # strong beams
    StrengthPattern(1.5, 3, 0.8),  # strong exterior columns
    StrengthPattern(2, 0, 0.8),  # strong interior columns
)


def _anneal(
    island: Island, start: np.ndarray, surrogate: Surrogate, penalty: float, max_evaluations: int = sys.maxsize
) -> Candidates:
    space = island.problem.space
    evaluations = min(_EVALUATIONS_PER_GROUP * len(space.frame.groups), max_evaluations)
    annealing = Annealing(space.box, island.rng, evaluations=evaluations, start=space.encode(start), population=1)
    return island.search(annealing, start, surrogate, np.inf, penalty)


def island_code_optimum(island: Island) -> Candidates:
    """Anneal from a random design. Return cheap designs that pass the code checks, or else the closest."""
    space = island.problem.space
    random_start = space.decode(space.box.sample(island.rng, 1))

    def anneal(previous_choices: np.ndarray | None, penalty: float) -> Candidates:
        start = random_start if previous_choices is None else previous_choices[:1]
        return _anneal(island, start, NO_SURROGATE, penalty)

    return anneal_until_code_passes(anneal, _PENALTY_FACTORS)


def strengthened(
    island: Island, features: Features, choice: np.ndarray, pattern: StrengthPattern, factor: float
) -> np.ndarray:
    """Find a cheap design that is `factor` times as stiff and strong as `choice`, as far as the catalogs allow.

    Return an array of one choice, or an empty array if none passes the code checks.
    """
    powers = pattern.by_feature_kind()[[place.kind for place in feature_places(island.problem.frame)]]
    targets = features.of(choice[None])[0] + features.scales * powers * np.log(factor)
    # A linear "network" whose outputs are each feature's shortfall from its target.
    shortfalls = Predictor(np.zeros((0, len(targets) + 1)), np.column_stack([-np.eye(len(targets)), targets]))
    surrogate = Surrogate(features, shortfalls, center=targets, radius=np.inf, margin=0.0)
    candidates = _anneal(island, choice[None], surrogate, PENALTY / 2, _MAX_STRENGTHENING_EVALUATIONS)
    return candidates.passing_code().choices[:1]
