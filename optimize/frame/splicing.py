"""New designs, spliced from the stories of designs that passed the code checks, by a beam search up the frame.

Near the limits, a better design differs in many groups at once, and every step towards it is worse. Annealing seldom
gets there, but it meets each of that design's stories in some other design.
"""

import numpy as np

from optimize.frame.problem import Checker, Problem, least_cost
from optimize.frame.screen import Candidates, Guide, forecast_excess
from optimize.frame.story_memory import story_parts
from sections.compiled import kernel
from surrogate.running import RunningNetwork, running_network

_WIDTH = 300  # designs that go on to the next part
_MOST_JOINS = 100 * _WIDTH
_CHECKED = 150
_STOCK = 1500  # for each part; the oldest give way
_FIRST_PENALTY = 0.05  # as a share of the last: the stories above may still make up for an excess


@kernel
def _rate(
    checker: Checker,
    network: RunningNetwork,
    guide: Guide,
    penalty: float,
    choices: np.ndarray,
    beam: np.ndarray,
    ratings: np.ndarray,
) -> None:
    """A rating is the value, the excess, the largest output and the cost of repairs.

    A choice is left unrated if its cost alone keeps it out of `beam`, the best values so far.
    """
    last = 0
    for row in range(len(choices)):
        cost = least_cost(checker, choices[row])
        if cost > beam[last]:
            continue
        excess, predicted, repairs = forecast_excess(network, choices[row], guide.center, guide.radius, guide.margin)
        value = (cost + repairs) * (1 + penalty * excess)
        ratings[row, 0], ratings[row, 1], ratings[row, 2], ratings[row, 3] = value, excess, predicted, repairs
        if value < beam[last]:
            beam[last] = value
            for place in range(len(beam)):
                if beam[place] > beam[last]:
                    last = place


class Splicer:
    """It keeps a stock for each part of the frame: the sections with which that part has passed."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._parts = problem, story_parts(problem.frame)[0]
        self._stocks = [np.zeros((0, len(groups)), np.int64) for groups in self._parts]

    def add(self, choices: np.ndarray) -> None:
        for part, groups in enumerate(self._parts):
            stock = np.vstack([choices[:, groups], self._stocks[part]])
            firsts = np.unique(self._problem.keys(stock, groups), return_index=True)[1]
            self._stocks[part] = stock[np.sort(firsts)[:_STOCK]]

    def _continued(self, choices: np.ndarray, part: int) -> np.ndarray:
        """Each choice with each of this part's stock that agrees with it in the groups that are already chosen."""
        groups, stock = self._parts[part], self._stocks[part]
        chosen = np.isin(groups, [group for below in self._parts[:part] for group in below])
        offered, wanted = (self._problem.keys(own[:, chosen], groups[chosen]) for own in (stock, choices[:, groups]))
        order = np.argsort(offered, kind="stable")
        ends = np.searchsorted(offered[order], wanted, "right")
        counts = ends - np.searchsorted(offered[order], wanted, "left")
        rows = np.repeat(np.arange(len(choices)), counts)[:_MOST_JOINS]
        joined = choices[rows]
        joined[:, groups] = stock[order[np.arange(len(rows)) + (ends - np.cumsum(counts))[rows]]]
        return joined

    def splice(self, base: np.ndarray, guide: Guide, ceiling: float, penalty: float) -> Candidates:
        """Good designs under `ceiling` that pass the code. `base` stands in for the parts that are not yet chosen."""
        network = running_network(guide.features, guide.predictor, len(base), guide.costs)
        guide = guide._replace(radius=float(guide.radius), margin=float(guide.margin))
        choices, penalty = base[None], penalty / len(base)
        for part in range(len(self._parts)):
            choices, left = self._continued(choices, part), 1 - (part + 1) / len(self._parts)
            beam, ratings = np.full(_WIDTH, np.inf), np.full((len(choices), 4), np.inf)
            _rate(self._problem.checker, network, guide, penalty * _FIRST_PENALTY**left, choices, beam, ratings)
            best = np.argsort(ratings[:, 0], kind="stable")[: _WIDTH if left else _CHECKED]
            choices, (_, excesses, predicted, repairs) = choices[best], ratings[best].T
        costs, code_excesses = self._problem.check(choices)
        costs += repairs
        found = Candidates(choices, costs, code_excesses, predicted, costs * (1 + penalty * excesses))
        return found.where((code_excesses == 0) & (costs < ceiling))
