"""Whether default designs survive recorded earthquakes, what that costs, and how long it takes."""

import statistics
from typing import NamedTuple
from unittest import mock

from matplotlib.figure import Figure

from benchmarks.common import DATA, markdown, over, save_plot
from benchmarks.random_frames import far_field_frame
from experiments.reports.figures.style import COLORS, LIMIT_COLOR
from frames.io.records.files import read_records
from frames.model.frame import Frame
from frames.nonlinear.history.confirmation import Confirmation
from frames.nonlinear.solver import COMPILED
from frames.records.record import Suite
from opensees_models import verification
from opensees_models.workers import Workers, open_workers
from optimize import SearchResult, SearchSettings, find_design

TITLE = "## Designs under ground motions"
FIRST_SEEDS = {"ACI 318-19": 7100, "Eurocodes": 7300}  # the simulated motions were calibrated on lower seeds
STORIES = {"ACI 318-19": (2, 3, 3, 4, 5, 6, 6, 7), "Eurocodes": (2, 3, 3, 4, 5, 6)}


class Trial(NamedTuple):
    """One design, and how the records judge it."""

    search: SearchResult
    passes: bool
    ratio: float
    """The largest of demand over limit, at any level."""


def _under_records(result: SearchResult, suite: Suite, workers: Workers) -> Confirmation:
    verdict = result.verdict
    with mock.patch.object(verification, "is_all_in_opensees", return_value=False):
        return verification.confirm(verdict.frame, verdict.design, verdict.outcome.period_s, suite, workers, COMPILED)


def _trials(frame: Frame, suite: Suite, workers: Workers) -> list[Trial]:
    """Return the trials of the design by pushover only, and of the default one."""
    trials = []
    for judged in (frame.by_pushover_only(), frame):
        search = find_design(judged, SearchSettings(), workers)
        found = _under_records(search, suite, workers)
        trials.append(Trial(search, search.feasible and found.confirmed, max(ratio.value for ratio in found.ratios)))
        print(frame.name, search.feasible, f"{search.cost:.0f} in {search.seconds:.0f} s", found.reasons, flush=True)
    return trials


def _row(code: str, pairs: list[list[Trial]]) -> list[str]:
    added = [default.search.cost / static.search.cost for static, default in pairs]
    median, least, most = (over(share, 1) for share in (statistics.median(added), min(added), max(added)))
    seconds = [default.search.seconds for _, default in pairs]
    passing = (f"{sum(trial.passes for trial in trials)} of {len(pairs)}" for trials in zip(*pairs, strict=True))
    return [code, *passing, f"{median} ({least} to {most})", f"{statistics.median(seconds):.0f} ({max(seconds):.0f})"]


def _plot(by_code: dict[str, list[list[Trial]]]) -> Figure:
    figure = Figure((7.5, 3.0), layout="constrained")
    panels = figure.subplots(1, len(by_code), sharey=True)
    for axes, (code, pairs) in zip(panels, by_code.items(), strict=True):
        for trials, label, color in zip(
            zip(*pairs, strict=True), ("By pushover only", "Default"), COLORS[1::-1], strict=True
        ):
            axes.plot([trial.ratio for trial in trials], "o", color=color, label=label)
        axes.axhline(1, color=LIMIT_COLOR, linewidth=1)
        axes.set(title=code, xlabel="Stories of each frame", yscale="log", xticks=range(len(pairs)))
        axes.set_xticklabels(map(str, STORIES[code]))
    panels[0].set_ylabel("Worst demand / limit under the records")
    panels[0].yaxis.set_major_formatter("{x:g}")
    panels[0].yaxis.set_minor_formatter(lambda value, _: f"{value:g}" if f"{value:e}"[0] in "25" else "")
    panels[0].legend()
    return figure


def run() -> str:
    folder = DATA / "records" / "far_field"
    if not folder.is_dir():
        return f"{TITLE}\n\nSkipped: set `RCOPT_DATA` to a folder that holds `records/far_field/index.csv`.\n"
    suite, by_code = read_records(folder), {}
    with open_workers(2) as workers:
        for code, all_stories in STORIES.items():
            european = code == "Eurocodes"
            find_design(far_field_frame(1, 1, european), SearchSettings(effort="quick"), workers)  # compiles and loads
            seeded = enumerate(all_stories, FIRST_SEEDS[code])
            by_code[code] = [_trials(far_field_frame(*case, european), suite, workers) for case in seeded]
    header = "Code", "Pass the records: by pushover only", "By default", "Added cost: median (range)"
    return f"""{TITLE}

Seeded plane frames (`benchmarks/random_frames.py`) are optimized with `--pushover-only`, and with default settings,
which use simulated motions. Each design then meets the 44 far-field records of FEMA P695, at all three levels, by its
code's rule. The compiled solver runs the records, and OpenSees repeats [those that
decide](earthquakes.md#which-solver-runs-them). The sites' spectra have the shape of those records. None of these
frames was used to calibrate the simulated motions.

{markdown((*header, "Seconds by default: median (most)"), (_row(*case) for case in by_code.items()))}

![The worst ratio of each frame's two designs under the records]({save_plot("benchmark-earthquakes", _plot(by_code))})

A design has no point if so many runs collapse that its mean response is infinite. Under the Eurocodes no run may be
unacceptable, and each one that is adds 2 to the ratio. So the worst of 44 records decides, which another suite cannot
foretell. Give your own records there.
"""
