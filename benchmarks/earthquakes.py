"""Whether default designs survive recorded earthquakes, what that costs, and how long it takes."""

import os
import statistics
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from benchmarks.common import markdown, over
from benchmarks.random_frames import far_field_frame
from frames.codes.registry import CODES
from frames.io.frame_file import read_frame
from frames.io.records.files import read_records
from frames.model.frame import Frame
from frames.nonlinear.history.confirmation import Confirmation
from frames.nonlinear.idealize import idealize
from frames.nonlinear.solver import COMPILED
from frames.records.record import Suite
from opensees_models import verification
from opensees_models.suites import run_suite
from opensees_models.workers import Workers, open_workers
from optimize import SearchResult, SearchSettings, find_confirmed_design, find_design

TITLE = "## Designs under ground motions"
FIRST_SEEDS = {"ACI 318-19": 7100, "Eurocodes": 7300}  # the simulated motions were calibrated on lower seeds
STORIES = {"ACI 318-19": (2, 3, 3, 4, 5, 6, 6, 7, 9, 12), "Eurocodes": (2, 3, 3, 4, 5, 6, 8, 10)}
LOW_STORIES = 6


class Study(NamedTuple):
    """One frame's three searches, and how the records judge the first two."""

    frame: Frame
    by_pushover: SearchResult
    default: SearchResult
    records_cost: float | None
    """None if the search under the records found no design."""
    pushover_survives: bool
    default_survives: bool
    default_ratio: float


def _under_records(result: SearchResult, suite: Suite, workers: Workers) -> Confirmation:
    verdict = result.verdict
    return verification.confirm(verdict.frame, verdict.design, verdict.outcome.period_s, suite, workers, COMPILED)


def _searches(frame: Frame, workers: Workers) -> tuple[SearchResult, SearchResult]:
    """Return the results by pushover only, and by default."""
    results = [find_design(judged, SearchSettings(), workers) for judged in (frame.by_pushover_only(), frame)]
    print(frame.name, *(f"{found.feasible} {found.cost:.0f} in {found.seconds:.0f} s" for found in results), flush=True)
    return results[0], results[1]


def _study(by_pushover: SearchResult, default: SearchResult, suite: Suite, workers: Workers) -> Study:
    frame = default.verdict.frame
    with mock.patch.object(verification, "is_all_in_opensees", return_value=False):
        static = _under_records(by_pushover, suite, workers)
        found = static if default.design == by_pushover.design else _under_records(default, suite, workers)
        # A search under the records ends at the best design by pushover, if that passes them.
        cheapest = (
            by_pushover if static.confirmed else find_confirmed_design(frame, SearchSettings(), workers, suite)[0]
        )
    structure, period_s = idealize(frame, default.design), default.verdict.outcome.period_s
    in_full = run_suite(structure, period_s, suite, CODES[frame.code].usual_level, workers, peaks_only=True)
    study = Study(
        frame,
        by_pushover,
        default,
        cheapest.cost if cheapest.feasible else None,
        static.confirmed,
        default.feasible and found.confirmed and bool(in_full.passes),
        max(ratio.value for ratio in found.ratios),
    )
    print(frame.name, len(frame.stories_m), *study[3:], found.reasons, flush=True)
    return study


def _spread(shares: list[float]) -> str:
    median, least, most = (over(share, 1) for share in (statistics.median(shares), min(shares), max(shares)))
    return f"{median} ({least} to {most})"


def _safety(label: str, studies: list[Study]) -> list[str]:
    return [
        label,
        f"{sum(study.pushover_survives for study in studies)} of {len(studies)}",
        f"{sum(study.default_survives for study in studies)} of {len(studies)}",
        f"{max(study.default_ratio for study in studies):.2f}",
        _spread([study.default.cost / study.by_pushover.cost for study in studies]),
        _spread([study.default.cost / study.records_cost for study in studies if study.records_cost]),
    ]


def _time(label: str, studies: list[Study]) -> list[str]:
    seconds = [study.default.seconds for study in studies]
    ratios = [study.default.seconds / study.by_pushover.seconds for study in studies]
    return [
        label,
        f"{statistics.median(seconds):.0f} ({max(seconds):.0f})",
        f"{statistics.median(ratios):.1f} ({max(ratios):.1f})",
    ]


def run() -> str:
    folder = Path(os.environ.get("RCOPT_DATA", "../shared/data")) / "records" / "far_field"
    if not folder.is_dir():
        return f"{TITLE}\n\nSkipped: set `RCOPT_DATA` to a folder that holds `records/far_field/index.csv`.\n"
    suite, searches = read_records(folder), {}
    with open_workers(2) as workers:
        for code, all_stories in STORIES.items():
            european = code == "Eurocodes"
            find_design(far_field_frame(1, 1, european), SearchSettings(effort="quick"), workers)  # compiles and loads
            seeded = enumerate(all_stories, FIRST_SEEDS[code])
            frames = (far_field_frame(seed, stories, european) for seed, stories in seeded)
            searches[code] = [_searches(frame, workers) for frame in frames]
        paper, _ = find_confirmed_design(read_frame("3-story"), SearchSettings(), workers, suite)
        print(paper.cost, paper.seconds, "Nothing is timed from here on.", flush=True)
        by_code = {code: [_study(*pair, suite, workers) for pair in pairs] for code, pairs in searches.items()}
    assert paper.feasible
    assert paper.by_pushover
    studies = [study for code, group in by_code.items() for study in group if code != "Eurocodes"]
    low = [study for study in studies if len(study.frame.stories_m) <= LOW_STORIES]
    tall = [study for study in studies if len(study.frame.stories_m) > LOW_STORIES]
    safety = (
        "Frames",
        "Pass the records: by pushover only",
        "By default",
        "Worst ratio of a default design",
        "Default cost over `--pushover-only`",
        "Over `--records`",
    )
    none_found = sum(study.records_cost is None for study in studies)
    left_out = f" The last column leaves out {none_found} where that search found no design." if none_found else ""
    times = "Stories, under ACI 318-19", "Seconds of a default search: median (most)", "Times that of `--pushover-only`"
    return f"""{TITLE}

Seeded ordinary frames of 2 to 12 stories (`benchmarks/random_frames.py`), none of which was used to calibrate the
simulated motions. Their spectra have the shape of the 44 far-field records of FEMA P695. Each was optimized with
default settings, with `--pushover-only`, and under those records. Costs are medians, with their range.{left_out}

A design passes the records if it meets its code's rule at all three levels. For a default design, OpenSees ran all 44
at the default level of `rcopt history`. Everywhere else, the compiled solver ran them, and OpenSees
[those that decide](earthquakes.md#which-solver-runs-them).

{markdown(safety, (_safety(code, group) for code, group in by_code.items()))}

Under the Eurocodes no run may be unacceptable, and each one that is adds 2 to the ratio. So the worst of 44 records
decides, which another suite cannot foretell. Give your own records there.

{markdown(times, (_time(f"2 to {LOW_STORIES}", low), _time(f"{LOW_STORIES + 1} to 12", tall)))}

Times include verification, on two workers that have started. `rcopt optimize 3-story --records` took
{paper.seconds:.0f} s, with all 132 verifying runs in OpenSees. Its design costs ${paper.cost:,.2f}, which is
{over(paper.cost, paper.by_pushover.cost)} over the best by pushover.
"""
