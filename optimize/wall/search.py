"""The search for the cheapest wall: exact, or by a metaheuristic with the paper's penalty function."""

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
"""The paper's penalty for one unit of violation, at the paper's prices."""
_PAPERS_PRICES: dict[str, Any] = {
    "concrete_price": 60.0 * 1e-9,
    "formwork_price": 18.0 * 1e-6,
    "steel_price": 0.9 * 7850e-9,
}
MAX_SECTION_CHECKS = 50_000
"""How many walls the exact search tries with the checks of the whole section before it gives up."""
_DETAILING_CONSTRAINTS = ("g7", "g8", "g8min", "g10")


@dataclass(frozen=True)
class WallResult:
    """The result of a search for the cheapest wall."""

    check: WallCheck
    """The check of the cheapest passing wall that was found or, if there is none, of the wall that fails least."""
    seconds: float
    """The time that the search took."""
    exact: bool
    """Whether it is proved that no passing wall on the grid is cheaper, or that none passes."""
    evaluations: int = 0
    """The number of walls that a metaheuristic evaluated."""
    history: tuple[tuple[int, float], ...] = ()
    """The number of evaluations and the cost, each time that a metaheuristic found a cheaper passing wall."""
    rejected: int = 0
    """The number of cheaper walls that met the constraints, but failed a check of the whole section."""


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
    """A wall as a problem in five integers: the grid steps of tw, tf and bf above their lower bounds, nb and nt."""

    def __init__(self, wall: Wall) -> None:
        self.terms, sizes_mm = wall_terms(wall), wall.sizes_mm()
        upper = [len(grid_mm) - 1 for grid_mm in sizes_mm] + list(wall.most_spaces())
        self.space = Space(np.array([0.0, 0, 0, 1, 1]), np.array(upper, dtype=float), integer=True)
        self._origin = np.array([grid_mm[0] for grid_mm in sizes_mm] + [0, 0])
        self._steps = np.array([wall.grid_mm] * 3 + [1.0, 1.0])
        # The penalty is scaled by the cost of a mid-sized wall, so that another currency gives the same search.
        tw, tf, bf = (float(grid_mm.mean()) for grid_mm in sizes_mm)
        bars = float(sum(wall.most_spaces()))
        at_papers_prices = self.terms._replace(**_PAPERS_PRICES)
        self.penalty = PENALTY * cost(self.terms, tw, tf, bf, bars) / cost(at_papers_prices, tw, tf, bf, bars)

    def evaluate(self, points: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return each point's cost, and the sum of its violations, with a weight for each constraint."""
        return _evaluate(self.terms, self._origin + self._steps * np.rint(points), weights)

    def design(self, point: np.ndarray) -> WallDesign:
        """Return the design that a point stands for."""
        tw, tf, bf, nb, nt = np.round(self._origin + self._steps * np.rint(point), 6).tolist()
        return WallDesign(tw, tf, bf, int(nb), int(nt))


def _passes_section_checks(wall: Wall, design: WallDesign) -> bool:
    return max(section_strength(wall, design).ratios.values()) <= 1 + TOLERANCE


def exact_wall(wall: Wall) -> WallResult:
    """Find the cheapest wall on the grid that meets the constraints and the checks of the whole section."""
    started_s, tried = time.perf_counter(), 0
    for count in (1, 500, MAX_SECTION_CHECKS):  # the cheapest design usually passes, so ask for more only if needed
        designs = cheapest_designs(wall, count)
        for rank in range(tried, len(designs)):
            if _passes_section_checks(wall, designs[rank]):
                check = check_wall(wall, designs[rank])
                return WallResult(check, time.perf_counter() - started_s, exact=True, rejected=rank)
        tried = len(designs)
        if tried < count:
            break
    nearest = check_wall(wall, designs[0] if designs else _least_violating(wall))
    return WallResult(nearest, time.perf_counter() - started_s, exact=tried < MAX_SECTION_CHECKS, rejected=tried)


def _least_violating(wall: Wall) -> WallDesign:
    """Return the design that fails least, for a wall of which none passes.

    Detailing rules get a large weight, so that the design can be built, and fails only because of the loads.
    """
    problem = WallProblem(wall)
    weights = np.array([1e9 if name in _DETAILING_CONSTRAINTS else 1.0 for name in CONSTRAINTS])
    search = AlgorithmChoice("fa-pso").create(problem.space, np.random.default_rng(0), 30_000)
    point, _ = minimize(search, lambda points: problem.evaluate(points, weights)[1])
    return problem.design(point)


def search_wall(
    wall: Wall, algorithm: AlgorithmChoice, seed: int = 0, evaluations: int = PUBLISHED_EVALUATIONS
) -> WallResult:
    """Search for the cheapest wall with a metaheuristic, which evaluates so many designs.

    The result is the cheapest passing wall that was evaluated, which need not have the lowest penalized cost.
    """
    started_s, problem, weights = time.perf_counter(), WallProblem(wall), np.ones(len(CONSTRAINTS))
    search = algorithm.create(problem.space, np.random.default_rng(seed), evaluations)
    best, best_cost, history = None, np.inf, []
    nearest, least_violation = problem.space.lower, np.inf
    rejected: set[WallDesign] = set()
    while search.told < evaluations:
        points = search.ask()
        costs, violations = problem.evaluate(points, weights)
        remaining = evaluations - search.told  # any points of the last batch beyond the budget are ignored
        for row in np.flatnonzero((violations == 0) & (costs < best_cost)).tolist():
            design = problem.design(points[row])
            if row >= remaining or costs[row] >= best_cost or design in rejected:
                continue
            if _passes_section_checks(wall, design):
                best, best_cost = design, float(costs[row])
                history.append((search.told + row + 1, best_cost))
            else:
                rejected.add(design)
        if best is None and violations[:remaining].min() < least_violation:
            nearest, least_violation = points[violations[:remaining].argmin()].copy(), violations[:remaining].min()
        search.tell(points, costs + problem.penalty * violations)
    check = check_wall(wall, best or problem.design(nearest))
    seconds = time.perf_counter() - started_s
    return WallResult(
        check, seconds, exact=False, evaluations=evaluations, history=tuple(history), rejected=len(rejected)
    )
