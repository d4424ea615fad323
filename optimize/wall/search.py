"""The cheapest wall: exactly, or by a metaheuristic under the paper's penalty."""

import time
from dataclasses import dataclass
from typing import Any

import numpy as np

from optimize.algorithms import AlgorithmChoice, Space, minimize
from optimize.algorithms.fa_pso import PUBLISHED_EVALUATIONS
from optimize.wall.exact import cheapest_designs
from sections.compiled import compiled
from sections.walls.check import WallCheck, check_wall
from sections.walls.rules import CONSTRAINTS, TOLERANCE, WallTerms, constraints, cost, wall_terms
from sections.walls.strength import section_strength
from sections.walls.wall import Wall, WallDesign

PENALTY = 5e5
"""The paper's, for a unit of violation, at its prices."""
_PAPERS_PRICES: dict[str, Any] = {
    "concrete_price": 60.0 * 1e-9,
    "formwork_price": 18.0 * 1e-6,
    "steel_price": 0.9 * 7850e-9,
}
MAX_SECTION_CHECKS = 50_000
"""How many walls the exact search tries with the checks of the whole section before it gives up."""
_DETAILING = ("g7", "g8", "g8min", "g10")


@dataclass(frozen=True)
class WallResult:
    check: WallCheck
    """The cheapest wall found that passes; if there is none, the one that comes nearest."""
    seconds: float
    exact: bool
    """The result is proved: no wall on the grid is cheaper, or none passes."""
    evaluations: int = 0
    history: tuple[tuple[int, float], ...] = ()
    """(evaluations, cost) of each new incumbent."""
    rejected: int = 0
    """Walls that met the constraints, and would have won, but failed a check of the whole section."""


@compiled
def _evaluate(wall: WallTerms, designs: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    costs, violations = np.empty(len(designs)), np.zeros(len(designs))
    for row in range(len(designs)):
        tw, tf, bf, nb, nt = designs[row]
        costs[row] = cost(wall, tw, tf, bf, 2 * (nb + nt))
        for index, excess in enumerate(constraints(wall, tw, tf, bf, nb, nt)):
            if excess > TOLERANCE:
                violations[row] += weights[index] * excess
    return costs, violations


class WallProblem:
    """Five whole numbers: the steps of tw, tf and bf above their lower bounds, and nb and nt."""

    def __init__(self, wall: Wall) -> None:
        self.terms, sizes_mm = wall_terms(wall), wall.sizes_mm()
        upper = [len(grid_mm) - 1 for grid_mm in sizes_mm] + list(wall.most_spaces())
        self.space = Space(np.array([0.0, 0, 0, 1, 1]), np.array(upper, dtype=float), integer=True)
        self._origin = np.array([grid_mm[0] for grid_mm in sizes_mm] + [0, 0])
        self._steps = np.array([wall.grid_mm] * 3 + [1.0, 1.0])
        # The penalty follows the prices, so that another currency gives the same search.
        middle = *(float(grid_mm.mean()) for grid_mm in sizes_mm), float(sum(upper[3:]))
        at_papers_prices = self.terms._replace(**_PAPERS_PRICES)
        self.penalty = PENALTY * cost(self.terms, *middle) / cost(at_papers_prices, *middle)

    def evaluate(self, points: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each point's cost, and the weighted sum of the constraints that it exceeds."""
        return _evaluate(self.terms, self._origin + self._steps * np.rint(points), weights)

    def design(self, point: np.ndarray) -> WallDesign:
        tw, tf, bf, nb, nt = np.round(self._origin + self._steps * np.rint(point), 6).tolist()
        return WallDesign(tw, tf, bf, int(nb), int(nt))


def _passes_section_checks(wall: Wall, design: WallDesign) -> bool:
    return max(section_strength(wall, design).ratios.values()) <= 1 + TOLERANCE


def exact_wall(wall: Wall) -> WallResult:
    """Find the cheapest wall on the grid that meets the constraints and the checks of the whole section."""
    started_s, tried = time.perf_counter(), 0
    for count in (1, 500, MAX_SECTION_CHECKS):
        designs = cheapest_designs(wall, count)
        for rank in range(tried, len(designs)):
            if _passes_section_checks(wall, designs[rank]):
                return WallResult(check_wall(wall, designs[rank]), time.perf_counter() - started_s, True, rejected=rank)
        tried = len(designs)
        if tried < count:
            break
    nearest = check_wall(wall, designs[0] if designs else _least_violating(wall))
    return WallResult(nearest, time.perf_counter() - started_s, tried < MAX_SECTION_CHECKS, rejected=tried)


def _least_violating(wall: Wall) -> WallDesign:
    """Detailing rules weigh most, so that this wall can be built, and its failures are those that the loads cause."""
    problem = WallProblem(wall)
    weights = np.array([1e9 if name in _DETAILING else 1.0 for name in CONSTRAINTS])
    search = AlgorithmChoice("fa-pso").create(problem.space, np.random.default_rng(0), 30_000)
    return problem.design(minimize(search, lambda points: problem.evaluate(points, weights)[1])[0])


def search_wall(
    wall: Wall, algorithm: AlgorithmChoice, seed: int = 0, evaluations: int = PUBLISHED_EVALUATIONS
) -> WallResult:
    """Give the cheapest passing wall that the algorithm sees, which need not be its lowest penalized value."""
    started_s, problem, weights = time.perf_counter(), WallProblem(wall), np.ones(len(CONSTRAINTS))
    search = algorithm.create(problem.space, np.random.default_rng(seed), evaluations)
    incumbent, incumbent_cost, history = None, np.inf, []
    nearest, least_violation = problem.space.lower, np.inf
    rejected: set[WallDesign] = set()
    while search.told < evaluations:
        points = search.ask()
        costs, violations = problem.evaluate(points, weights)
        allowed = evaluations - search.told  # a last batch must not outspend other algorithms
        for row in np.flatnonzero((violations == 0) & (costs < incumbent_cost)).tolist():
            design = problem.design(points[row])
            if row >= allowed or costs[row] >= incumbent_cost or design in rejected:
                continue
            if _passes_section_checks(wall, design):
                incumbent, incumbent_cost = design, float(costs[row])
                history.append((search.told + row + 1, incumbent_cost))
            else:
                rejected.add(design)
        if incumbent is None and violations[:allowed].min() < least_violation:
            nearest, least_violation = points[violations[:allowed].argmin()].copy(), violations[:allowed].min()
        search.tell(points, costs + problem.penalty * violations)
    check = check_wall(wall, incumbent or problem.design(nearest))
    return WallResult(check, time.perf_counter() - started_s, False, evaluations, tuple(history), len(rejected))
