"""FA-PSO against the exact optima of the example wall, and the time that each takes."""

import statistics
import time
from dataclasses import replace

from frames.io.wall_file import read_wall
from optimize.algorithms import AlgorithmChoice
from optimize.wall.search import exact_wall, search_wall

SEEDS = 10


def run() -> str:
    example, hybrid, rows = read_wall("wall"), AlgorithmChoice("fa-pso"), []
    exact_wall(example)  # compiles
    search_wall(example, hybrid, evaluations=100)
    for rules, grid_mm in (("paper", 50), ("paper", 5), ("aci", 50), ("aci", 5)):
        wall = replace(example, rules=rules, grid_mm=grid_mm)
        started_s = time.perf_counter()
        optimum = exact_wall(wall).check.cost
        exact_s = time.perf_counter() - started_s
        runs = [search_wall(wall, hybrid, seed) for seed in range(SEEDS)]
        hits = sum(found.check.feasible and found.check.cost < optimum + 0.005 for found in runs)
        share = exact_s / statistics.median(found.seconds for found in runs)
        rows.append(f"| {rules} | {grid_mm} mm | ${optimum:,.2f} | {hits} of {SEEDS} | {share:.4f} |")
    return "\n".join(
        [
            "## Shear walls",
            "",
            f"The bundled wall on one core, after compilation. FA-PSO runs with its published settings, on seeds 0 to "
            f"{SEEDS - 1}. Time is that of the exact search over the median of the FA-PSO runs.",
            "",
            "| Rules | Grid | Exact optimum | FA-PSO reaches it | Time |",
            "|---|---|---|---|---|",
            *rows,
            "",
        ]
    )
