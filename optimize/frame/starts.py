"""Where the independent starts of a search begin: at the code's optimum, made stronger in different ways."""

import sys
from typing import NamedTuple

import numpy as np

from optimize.algorithms.anneal import Annealing
from optimize.frame.islands import Island
from optimize.frame.screen import NO_GUIDE, PENALTY, Candidates, Guide
from surrogate.features import Features, feature_places
from surrogate.predictor import Predictor

_EVALUATIONS_PER_GROUP = 1000
_MOST_TO_STRENGTHEN = 12_000  # evaluations; a start need only be roughly cheap


class Kind(NamedTuple):
    """The powers of a factor by which stiffness and strength are raised."""

    columns: float
    outer_columns: float
    beams: float


KINDS = (
    Kind(1, 1, 1),
    Kind(0.3, 0.3, 1.3),  # strong beams
    Kind(1.5, 3, 0.8),  # strong exterior columns
    Kind(2, 0, 0.8),  # strong interior columns
)


def _anneal(island: Island, start: np.ndarray, guide: Guide, penalty: float, most: int = sys.maxsize) -> Candidates:
    space = island.problem.space
    evaluations = min(_EVALUATIONS_PER_GROUP * len(space.frame.groups), most)
    annealing = Annealing(space.box, island.rng, evaluations=evaluations, start=space.encode(start), population=1)
    return island.search(annealing, start, guide, np.inf, penalty)


def passing_code(island: Island) -> Candidates:
    """Anneal from a random design to cheap ones that pass the code checks, or else to the one that comes closest."""
    space = island.problem.space
    start = space.decode(space.box.sample(island.rng, 1))
    for penalty in PENALTY * np.array([1.0, 3.0, 30.0, 1000.0]):
        candidates = _anneal(island, start, NO_GUIDE, penalty)
        if (candidates.code_excesses == 0).any():
            return candidates.where(candidates.code_excesses == 0)
        start = candidates.choices[:1]
    return candidates.where(slice(1))


def strengthened(island: Island, features: Features, choice: np.ndarray, kind: Kind, factor: float) -> np.ndarray:
    """The cheapest design found whose stiffnesses and strengths are raised so, as far as catalogs and code allow.

    It gives one choice, or none.
    """
    by_feature_kind = np.repeat([kind.columns, kind.outer_columns, kind.beams], (2, 2, 3))
    powers = by_feature_kind[[place.kind for place in feature_places(island.problem.frame)]]
    floors = features.of(choice[None])[0] + features.scales * powers * np.log(factor)
    shortfalls = Predictor(np.zeros((0, len(floors) + 1)), np.column_stack([-np.eye(len(floors)), floors]))
    guide = Guide(features, shortfalls, floors, np.inf, 0.0)
    candidates = _anneal(island, choice[None], guide, PENALTY / 2, _MOST_TO_STRENGTHEN)
    return candidates.choices[candidates.code_excesses == 0][:1]
