"""The 3-story frame under the 44 far-field records: reference values, the collapse margin, and confirmation."""

import json
import os
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.common import judged, markdown, over
from benchmarks.release import RELEASE, ROOT, run_python, unpack_release
from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from frames.io.records.files import read_records
from frames.model.frame import Design, Frame
from frames.nonlinear.history.ida import collapse_intensities_g
from frames.nonlinear.idealize import idealize
from frames.records.record import Suite
from opensees_models.analyses import verify
from opensees_models.collapse import assess_collapse
from opensees_models.suites import run_suite
from opensees_models.workers import Workers, open_workers

SEEDS = 3
TITLE = "## Earthquake records"
# It must run in both versions. The first release learns the count of lost runs, so that the rule is the same.
_CONFIRM = """
import json, sys
from pathlib import Path
from frames import read_frame
from frames.io.records.files import read_records
from opensees_models.workers import open_workers
from optimize.confirmation import search as confirm
from optimize.search import SearchSettings, find_design
if not hasattr(confirm.SuiteResponse, "criteria"):
    confirm.SuiteResponse.passes = property(
        lambda own: own.median_peak_drift <= own.drift_limit and 11 * own.count("ok") >= 10 * len(own.histories)
    )
frame, suite = read_frame("3-story"), read_records(Path(sys.argv[1]))
with open_workers(2) as workers:
    find_design(frame, SearchSettings(budget=40), workers)
    found = confirm.find_confirmed_design(frame, SearchSettings(seed=int(sys.argv[2])), workers, suite)
cost = found.result.cost if found.confirmed else float("inf")
print(json.dumps([cost, found.attempts[0].result.cost, found.time_histories, found.result.seconds]))
"""

Row = tuple[str, str, str]


def _percents(drifts: np.ndarray | float) -> str:
    return ", ".join(f"{100 * drift:.2f}" for drift in np.atleast_1d(drifts)) + "%"


def _share(unresolved: int, analyses: int) -> str:
    return f"{unresolved} of {analyses} ({unresolved / analyses:.1%})"


def _histories(frame: Frame, design: Design, suite: Suite, workers: Workers) -> list[Row]:
    structure, period_s = idealize(frame, design), verify(frame, design, workers).outcome.period_s
    ls, cp = (run_suite(structure, period_s, suite, level, workers) for level in ("LS", "CP"))
    short = run_suite(structure, period_s, suite, "LS", workers, peaks_only=True)
    pairs = list(zip(short.histories, ls.histories, strict=True))
    moved = max(np.abs(part.peak_drifts / whole.peak_drifts - 1).max() for part, whole in pairs)
    steps = sum(part.ended_s for part, _ in pairs) / sum(whole.ended_s for _, whole in pairs)
    unresolved = ls.count("unresolved") + cp.count("unresolved")
    return [
        ("LS: mean peak story drifts", "1.66, 1.89, 2.61%, within 10%", _percents(ls.mean_drifts)),
        ("LS: median of the largest", "2.48%, within 5%", _percents(ls.median_peak_drift)),
        ("CP: median of the largest", "4.07%, within 5%", _percents(cp.median_peak_drift)),
        ("CP: collapses", "7, within 3", str(cp.count("collapsed"))),
        ("`history`: unresolved, LS and CP", "at most 2%", _share(unresolved, 2 * len(suite))),
        ("LS without the records' quiet ends: share of the steps", "", f"{steps:.0%}"),
        ("The same: largest change in any story's peak drift", "", f"{moved:.2%}"),
    ]


def _collapse(frame: Frame, design: Design, suite: Suite, workers: Workers) -> list[Row]:
    found = assess_collapse(frame, design, suite, workers)
    if isinstance(found, str):
        return [("`collapse`", "a margin", f"none: {found}")]
    margin, collapses_g = found.margin, collapse_intensities_g(found.curves, "collapsed")
    counts = ", ".join(str((collapses_g <= intensity_g).sum()) for intensity_g in (2.5, 2.75, 3.0))
    most = max(len(curve.points) for curve in found.curves)
    return [
        (
            "T; S_MT; intensity of the set",
            "0.4995 s; 1.444 g; 0.735 g",
            f"{margin.period_s:.4f} s; {margin.mce_g:.3f} g; {found.set_intensity_g:.3f} g",
        ),
        ("Records collapsed by 2.5, 2.75 and 3.0 g", "16, 19, 25 (and 1, 2, 2 unresolved), within 3", counts),
        (
            "CMR, unresolved as collapses; as survivals",
            "2.0, within 10%",
            f"{margin.cmr:.2f}; {found.hopeful_margin.cmr:.2f}",
        ),
        ("ACMR; acceptable for a building", "", f"{margin.acmr:.2f}; {margin.acceptable:.2f}"),
        ("`collapse`: analyses a record, mean; most", "at most 8", f"{found.analyses / len(suite):.1f}; {most}"),
        ("`collapse`: unresolved", "at most 5%", _share(found.unresolved, found.analyses)),
    ]


def _confirmation(records: Path) -> str:
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        versions = [(unpack_release(folder / "release"), folder / "old"), (ROOT, folder / "new")]
        for seed in range(SEEDS):
            old, new = (json.loads(run_python(*own, "-c", _CONFIRM, str(records), str(seed))[0]) for own in versions)
            costs = f"${new[0]:,.2f} ({over(new[0], new[1])})", judged(over(new[0], old[0]), new[0] <= old[0])
            time = judged(f"{new[3] / old[3]:.2f} ({new[3]:.0f} s)", 3 * new[3] <= old[3])
            rows.append((seed, time, *costs, f"{new[2]}; {old[2]}"))
    header = "Seed", "Time (a third)", "Cost, and over the pushover's", "Over the release's (0)", "Time histories"
    return (
        f"`rcopt optimize 3-story --records` with default settings, over commit {RELEASE} under today's acceptance "
        f"rule, side by side. Targets are in brackets. The winner's three suites alone are 132 time histories.\n\n"
        f"{markdown(header, rows)}"
    )


def run() -> str:
    folder = Path(os.environ.get("RCOPT_DATA") or ROOT.parent / "shared" / "data") / "records" / "far_field"
    if not folder.is_dir():
        return f"{TITLE}\n\nSkipped: set `RCOPT_DATA` to a folder that holds `records/far_field/index.csv`.\n"
    frame, suite = read_frame("3-story"), read_records(folder)
    design = read_design(ROOT / "tests" / "reference" / "3-story.design.toml", frame)
    with open_workers(2) as workers:
        rows = _histories(frame, design, suite, workers)
        rows += _collapse(frame, design, suite, workers)
    return f"""{TITLE}

The 3-story frame and its best design by pushover, with the `hinge` model, under the 44 far-field records of FEMA P695
(PEER NGA database), on two workers. Reference values are those of an independent implementation, which counted
collapses by running every record at the three intensities; here they come from each record's bracket. Its gravity
was D + 0.25 L, where `collapse` takes 1.05 D + 0.25 L.

{markdown(("Figure", "Target", "Measured"), rows)}

{_confirmation(folder.resolve())}
"""
