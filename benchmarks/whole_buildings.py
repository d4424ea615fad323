"""The default search on a whole building, and how the time of each of its analyses grows with the stories."""

import tempfile
import time
import tomllib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.common import markdown
from benchmarks.search import optimize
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
STORIES, SHAKING_S = (5, 12), 2.0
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


def run() -> str:
    analysis_seconds(2)  # compiles and loads
    low, tall = map(analysis_seconds, STORIES)
    with tempfile.TemporaryDirectory() as scratch:
        clinic = optimize("clinic", 0, Path(scratch, "clinic"))
    growth = ([name, f"{low[name]:.2g}", f"{tall[name]:.2g}", f"{tall[name] / low[name]:.1f}"] for name in low)
    return f"""## Whole buildings

`rcopt optimize clinic`, a building of two stories and 3 x 2 bays, takes {clinic.seconds:.0f} s and
{clinic.memory_gb:.1f} GB with its ground motions. A larger building has about as many groups, and each of its
analyses takes longer. These are seconds on one core for an office of 5 x 3 bays
(`benchmarks/frames/{FIVE_STORIES.name}`), with the first {SHAKING_S:g} s of each motion.

{markdown(("Analysis", *(f"{stories} stories" for stories in STORIES), "Ratio"), growth)}
"""
