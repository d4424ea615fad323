"""`python -m benchmarks.best_known [SEEDS [FRAME ...]]` searches the suite's frames, and keeps any better design.

Run it after a change to a check, a model or a price. A stored design that no longer passes is replaced.
"""

import math
import sys

from experiments.studies.suite import best_design_file, suite_frames
from frames.io.design_file import design_toml, read_design
from opensees_models.analyses import verify_pushover
from opensees_models.workers import open_workers
from optimize import SearchSettings, find_design


def main(seeds: int, names: list[str]) -> None:
    with open_workers() as workers:
        for frame in (frame.by_pushover_only() for frame in suite_frames() if frame.name in names or not names):
            file, best_cost = best_design_file(frame), math.inf
            if file.exists() and (stored := verify_pushover(frame, read_design(file, frame), workers)).feasible:
                best_cost = stored.cost
            for seed in range(seeds):
                found = find_design(frame, SearchSettings(effort="thorough", seed=seed), workers, listed=1)
                print(f"{frame.name}: {found.cost:.2f} against {best_cost:.2f}; {found.verdict.governing}", flush=True)
                if found.feasible and found.cost < best_cost - 0.005:
                    best_cost = found.cost
                    file.write_text(design_toml(found.design, frame), "utf-8")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 3, sys.argv[2:])
