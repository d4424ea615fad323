"""The bundled algorithms, and the best of pymoo's and mealpy's, on the benchmark suite."""

import time

import rcopt
from benchmarks.common import markdown
from benchmarks.random_frames import ordinary_frame
from benchmarks.rivals import MEALPY, PYMOO, Mealpy, Pymoo
from experiments.studies.study import Study
from optimize.algorithms import ALGORITHMS
from optimize.search_settings import DEFAULT_ALGORITHM

RUNS, EVALUATIONS = 3, 10_000
TIMED_RUNS, TIMED_EVALUATIONS = 30, 20_000


def _best_of(library: str, kind: type, names: tuple[str, ...]) -> dict[str, tuple[type, dict]]:
    """Return the entry of a library's best algorithm on two frames that are not in the suite."""
    entries = {f"{library} {name.split('.')[1]}": (kind, {"name": name}) for name in names}
    frames = [ordinary_frame(1, 3, leaning=False), ordinary_frame(2, 6, leaning=True)]
    screened = rcopt.compare(frames, entries, runs=1, evaluations=EVALUATIONS)
    print(screened, flush=True)
    best = screened.overall.labels[0]
    return {best: entries[best]}


def _row(study: Study, label: str) -> list[str]:
    summary = study.overall.summary(label)
    return [
        f"{summary['pass_rate']:.0%}",
        f"{summary['success_rate']:.0%}",
        "" if summary["median_gap"] is None else f"{summary['median_gap']:.1%}",
        "" if summary["mean_gap"] is None else f"{summary['mean_gap']:.1%}",
    ]


def run() -> str:
    started_s = time.perf_counter()
    rcopt.compare("6-story", DEFAULT_ALGORITHM, runs=TIMED_RUNS, evaluations=TIMED_EVALUATIONS)
    timed_s = time.perf_counter() - started_s
    print(timed_s, flush=True)
    entries = {name: name for name in ALGORITHMS} | _best_of("pymoo", Pymoo, PYMOO) | _best_of("mealpy", Mealpy, MEALPY)
    study = rcopt.compare("suite", entries, runs=RUNS, evaluations=EVALUATIONS, out="runs/suite", force=True)
    default = rcopt.compare("suite", DEFAULT_ALGORITHM, runs=1, evaluator="adaptive")
    rows = [[label, f"{rank:.1f}", *_row(study, label)] for label, rank in study.overall.mean_ranks.items()]
    rows.append(["*rcopt's whole search*", "", *_row(default, DEFAULT_ALGORITHM)])
    header = "Algorithm", "Mean rank", "Runs that pass", "Within 1%", "Median gap", "Mean gap"
    return f"""## The benchmark suite

`rcopt compare suite --runs {RUNS} --evaluations {EVALUATIONS}`, by [the protocol](comparing.md#the-protocol),
with default parameters. Gaps are over the best known designs, and leave out the runs that found none.
The entries of pymoo and mealpy are the best of {len(PYMOO)} and of {len(MEALPY)} on two other frames,
with a population of 50 (`benchmarks/rivals.py`).

{markdown(header, rows)}

{study.verdict} The critical difference is {study.overall.critical_difference:.1f} ranks.
The last row is no entry. It is one seed of `optimize --pushover-only` on one core, with its starts and its network,
and no limit on evaluations. Most of the best known designs come from longer runs of that search.

{TIMED_RUNS} runs of {TIMED_EVALUATIONS:,} evaluations of `{DEFAULT_ALGORITHM}` on the 6-story frame
took {timed_s:.0f} s on two cores.
"""
