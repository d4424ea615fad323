"""The default search against the best designs known, and against the first release, side by side."""

import json
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.common import REFERENCE, best_known, judged, markdown, over, searches
from benchmarks.release import RELEASE, ROOT, run_python, unpack_release
from frames.io.frame_file import read_frame
from optimize.search import DEFAULT_ALGORITHM
from sections.compiled import cache_folder


class Case(NamedTuple):
    source: str
    seeds: int
    most_over: str
    most_time: float


TIMED_SEEDS = 3  # the first, which the release runs too; its time follows its path, so one is too few
CASES = (
    Case(str(REFERENCE / "two-basins.toml"), 20, "0", 2),
    Case("3-story", 10, "0.1%", 1.25),
    Case("6-story", 10, "0.1%", 1.25),
    Case("12-story", 10, "0.3%", 0.5),
    Case(str(REFERENCE / "20-story.toml"), 5, "0.75%", 0.5),
)


class Found(NamedTuple):
    cost: float
    pushovers: int
    seconds: float
    design_file: str


def _optimize(tree: Path, cache: Path, source: str, seed: int) -> Found:
    with tempfile.TemporaryDirectory() as out:
        started_s = time.perf_counter()
        run_python(tree, cache, "-m", "rcopt", "optimize", source, "--seed", str(seed), "--jobs", "2", "--out", out)
        seconds, result = time.perf_counter() - started_s, json.loads(Path(out, "result.json").read_bytes())
        print(f"{tree.name} {Path(source).stem} seed {seed}: {result['cost']:,.2f} in {seconds:.1f} s", flush=True)
        return Found(result["cost"], result["pushovers"], seconds, Path(out, "design.toml").read_text("utf-8"))


def _timed(case: Case, release: Path) -> list[tuple[Found, Found]]:
    return [
        (_optimize(ROOT, cache_folder(), case.source, seed), _optimize(release, release / "cache", case.source, seed))
        for seed in range(TIMED_SEEDS)
    ]


def _row(case: Case, pairs: list[tuple[Found, Found]]) -> list[object]:
    frame, (new, old) = read_frame(case.source), map(list, zip(*pairs, strict=True))
    for run in searches([frame], [DEFAULT_ALGORITHM], range(TIMED_SEEDS, case.seeds)):
        found = run.outcome
        new.append(Found(found.cost or np.inf, found.pushovers, found.seconds, found.design_file))
    print(frame.name, [(round(found.cost), found.pushovers) for found in new], flush=True)
    costs, known = np.array([found.cost for found in new]), best_known(frame)
    if costs.min() < known - 0.01:
        Path("runs").mkdir(exist_ok=True)
        Path("runs", f"{frame.name}.found.design.toml").write_text(min(new).design_file, "utf-8")
        known = costs.min()
    new_s, old_s = (np.mean([found.seconds for found in runs[:TIMED_SEEDS]]) for runs in (new, old))
    allowed = known * (1 + float(case.most_over.rstrip("%")) / 100) + 0.01
    return [
        frame.name,
        case.seeds,
        f"${known:,.2f}",
        over(np.median(costs), known),
        judged(f"{over(costs.max(), known)} ({case.most_over})", costs.max() <= allowed),
        f"{np.median([found.pushovers for found in new]):g} / {np.median([found.pushovers for found in old]):g}",
        f"{new_s:.1f} / {old_s:.1f}",
        judged(f"{new_s / old_s:.2f} ({case.most_time:g})", new_s <= case.most_time * old_s),
    ]


def run() -> str:
    with tempfile.TemporaryDirectory() as scratch:
        release = unpack_release(Path(scratch, "release"))
        for version in ((ROOT, cache_folder()), (release, release / "cache")):
            _optimize(*version, CASES[0].source, 0)  # compiles
        timed = [_timed(case, release) for case in CASES]
    rows = list(map(_row, CASES, timed))
    header = ["Frame", "Seeds", "Best known", "Median", "Worst", "Pushovers, new / old", "Seconds, new / old", "Time"]
    return f"""## The search

`rcopt optimize --jobs 2` with default settings, from its start to its report. Costs are verified, and are given over
the best design known from any source (`tests/reference`). Pushovers are medians, and include verification. Time is over
that of commit {RELEASE} ("old"), which runs in turn with this version on the first three seeds.
Targets are in brackets. Two-basins has special detailing, which the old version checks more leniently.

{markdown(header, rows)}
"""
