"""The default search on whole buildings: its time and memory, and how far its seeds differ."""

import tempfile
from pathlib import Path

import numpy as np
import tomlkit

from benchmarks.common import markdown, over
from benchmarks.search import optimize

FIVE_STORIES = Path(__file__).parent / "frames" / "five-story-building.toml"
SEEDS = {5: 3, 12: 1}  # by the number of stories


def _with_stories(stories: int, folder: Path) -> Path:
    settings = tomlkit.parse(FIVE_STORIES.read_text("utf-8")).unwrap()
    first_m, *_, upper_m = settings["geometry"]["stories_m"]
    settings["geometry"]["stories_m"] = [first_m, *[upper_m] * (stories - 1)]
    (path := folder / f"{stories}-stories.toml").write_text(tomlkit.dumps(settings), "utf-8")
    return path


def _row(stories: int, seeds: int, folder: Path) -> list[object]:
    source, runs = str(_with_stories(stories, folder)), []
    for seed in range(seeds):
        runs.append(optimize(source, seed, folder / f"{stories}-{seed}"))
        print(stories, runs[-1], flush=True)
    costs, _, _, seconds, memory_gb = np.array(runs).T
    spread = over(costs.max(), costs.min()) if seeds > 1 else ""
    return [stories, seeds, f"${costs.min():,.0f}", spread, f"{seconds.mean() / 60:.1f}", f"{memory_gb.max():.1f}"]


def run() -> str:
    with tempfile.TemporaryDirectory() as scratch:
        optimize("clinic", 0, Path(scratch, "compiling"))
        rows = [_row(stories, seeds, Path(scratch)) for stories, seeds in SEEDS.items()]
    header = "Stories", "Seeds", "Least cost", "Dearest seed over it", "Minutes", "Memory, GB"
    return f"""## Whole buildings

An office of 5 x 3 bays under ACI 318-19 (`benchmarks/frames/{FIVE_STORIES.name}`), with default settings, so under
simulated motions. Time and memory are measured as for [the search](#the-search).

{markdown(header, rows)}
"""
