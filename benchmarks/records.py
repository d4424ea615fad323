"""The 3-story frame under the 44 far-field records: reference values, and the collapse margin."""

import numpy as np

from benchmarks.common import DATA, REFERENCE, markdown
from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from frames.io.records.files import read_records
from frames.model.frame import Design, Frame
from frames.nonlinear.history.ida import collapse_intensities_g
from frames.nonlinear.idealize import idealize
from frames.records.record import Suite
from opensees_models.analyses import verify_pushover
from opensees_models.collapse import assess_collapse
from opensees_models.suites import run_suite
from opensees_models.workers import Workers, open_workers

TITLE = "## Earthquake records"

Row = tuple[str, str, str]


def _percents(drifts: np.ndarray | float) -> str:
    return ", ".join(f"{100 * drift:.2f}" for drift in np.atleast_1d(drifts)) + "%"


def _share(unresolved: int, analyses: int) -> str:
    return f"{unresolved} of {analyses} ({unresolved / analyses:.1%})"


def _histories(frame: Frame, design: Design, suite: Suite, workers: Workers) -> list[Row]:
    structure, period_s = idealize(frame, design), verify_pushover(frame, design, workers).outcome.period_s
    ls, cp = (run_suite(structure, period_s, suite, level, workers) for level in ("LS", "CP"))
    short = run_suite(structure, period_s, suite, "LS", workers, peaks_only=True)
    pairs = list(zip(short.histories, ls.histories, strict=True))
    moved = max(np.abs(part.peak_drifts / whole.peak_drifts - 1).max() for part, whole in pairs)
    steps = sum(part.ended_s for part, _ in pairs) / sum(whole.ended_s for _, whole in pairs)
    unresolved = ls.count("unresolved") + cp.count("unresolved")
    return [
        ("LS: mean peak story drifts", "1.66, 1.89, 2.61%", _percents(ls.mean_drifts)),
        ("LS: median of the largest", "2.48%", _percents(ls.median_peak_drift)),
        ("CP: median of the largest", "4.07%", _percents(cp.median_peak_drift)),
        ("CP: collapses", "7", str(cp.count("collapsed"))),
        ("`history`: unresolved, LS and CP", "", _share(unresolved, 2 * len(suite))),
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
        ("Records collapsed by 2.5, 2.75 and 3.0 g", "16, 19, 25 (and 1, 2, 2 unresolved)", counts),
        (
            "CMR, unresolved as collapses; as survivals",
            "2.0",
            f"{margin.cmr:.2f}; {found.hopeful_margin.cmr:.2f}",
        ),
        ("ACMR; acceptable for a building", "", f"{margin.acmr:.2f}; {margin.acceptable:.2f}"),
        ("`collapse`: analyses a record, mean; most", "", f"{found.analyses / len(suite):.1f}; {most}"),
        ("`collapse`: unresolved", "", _share(found.unresolved, found.analyses)),
    ]


def run() -> str:
    folder = DATA / "records" / "far_field"
    if not folder.is_dir():
        return f"{TITLE}\n\nSkipped: set `RCOPT_DATA` to a folder that holds `records/far_field/index.csv`.\n"
    frame, suite = read_frame("3-story"), read_records(folder)
    design = read_design(REFERENCE / "3-story.design.toml", frame)
    with open_workers(2) as workers:
        rows = _histories(frame, design, suite, workers)
        rows += _collapse(frame, design, suite, workers)
    return f"""{TITLE}

The 3-story frame and its best design by pushover, with the `hinge` model, under the 44 far-field records of FEMA P695
(PEER NGA database), on two workers. Reference values are those of an independent implementation, which counted
collapses by running every record at the three intensities; here they come from each record's bracket. Its gravity
was D + 0.25 L, where `collapse` takes 1.05 D + 0.25 L.

{markdown(("Figure", "Reference", "Measured"), rows)}
"""
