"""The default search on a whole building, and how the time of each of its analyses grows with the stories."""

import tempfile
import time
import tomllib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.common import markdown, over
from benchmarks.search import Measured, optimize
from frames.io.frame_file import frame_from_settings
from frames.model.frame import Design
from frames.nonlinear.compiled.solver import CompiledSolver
from frames.nonlinear.history.driver import HistoryTask, time_histories
from frames.nonlinear.idealize import idealize
from frames.nonlinear.pushover.driver import PushTask, pushover_outcomes
from frames.records.pairs import suite_for
from frames.records.synthetic import synthetic_suite
from opensees_models.solver import OpenSeesSolver
from optimize.frame.problem import Problem
from sections.building_members import BuildingBeam, BuildingColumn

FIVE_STORIES = Path(__file__).parent / "frames" / "five-story-building.toml"
SEEDS, STORIES, SHAKING_S = 2, (5, 12), 4.0
COLUMN, BEAM = BuildingColumn.in_plan(800.0, 800.0, 6, 6, 25.0), BuildingBeam(400.0, 700.0, 5, 4, 22.0)


def _seconds(work: Callable[[], object]) -> float:
    started_s = time.process_time()
    work()
    return time.process_time() - started_s


def analysis_seconds(stories: int) -> dict[str, float]:
    settings = tomllib.loads(FIVE_STORIES.read_text("utf-8"))
    first_m, *_, upper_m = settings["geometry"]["stories_m"]
    settings["geometry"]["stories_m"] = [first_m, *[upper_m] * (stories - 1)]
    building = frame_from_settings(settings)
    problem = Problem(building)
    choices = problem.space.decode(problem.space.box.sample(np.random.default_rng(0), 500))
    design = Design(dict.fromkeys(building.column_groups, COLUMN), dict.fromkeys(building.beam_groups, BEAM))
    structure, suite = idealize(building, design), synthetic_suite(building.hazard)
    cut = (
        replace(each, accelerations_g=each.accelerations_g[: round(SHAKING_S / each.step_s)]) for each in suite.records
    )
    pairs = suite_for(building, replace(suite, records=tuple(cut))).records
    runs = [HistoryTask(structure, pair, 1.5, "CP") for pair in pairs]
    return {
        "The code checks of 500 designs": _seconds(lambda: problem.check(choices)),
        "Pushovers of 8 designs, compiled": _seconds(
            lambda: pushover_outcomes(CompiledSolver, [PushTask(structure)] * 8)
        ),
        "24 time histories, compiled": _seconds(lambda: time_histories(CompiledSolver, runs)),
        "One time history, in OpenSees": _seconds(lambda: time_histories(OpenSeesSolver, runs[:1])),
    }


def page(searches: list[Measured]) -> str:
    analysis_seconds(2)  # loads the compiled code
    low, tall = map(analysis_seconds, STORIES)
    costs, _, _, seconds, memory_gb = np.array(searches).T
    minutes = ", ".join(f"{each / 60:.0f}" for each in seconds)
    figures = [
        [len(searches), f"${costs.min():,.0f}", over(costs.max(), costs.min()), minutes, f"{memory_gb.max():.1f}"]
    ]
    growth = ([name, f"{low[name]:.2g}", f"{tall[name]:.2g}", f"{tall[name] / low[name]:.1f}"] for name in low)
    return f"""## Whole buildings

A five-story office of 5 x 3 bays under ACI 318-19 (`benchmarks/frames/{FIVE_STORIES.name}`), with default settings,
so under simulated motions. Time and memory are measured as for [the search](#the-search).

{markdown(("Seeds", "Least cost", "Dearest seed over it", "Minutes", "Memory, GB"), figures)}

With more stories, the search has as many groups, and each analysis takes longer. These are seconds on one core, for one
design at both heights, with the first {SHAKING_S:g} s of each motion.

{markdown(("Analysis", *(f"{stories} stories" for stories in STORIES), "Ratio"), growth)}
"""


def run() -> str:
    with tempfile.TemporaryDirectory() as scratch:
        optimize("clinic", 0, Path(scratch, "compiling"))
        return page([optimize(str(FIVE_STORIES), seed, Path(scratch, str(seed))) for seed in range(SEEDS)])
