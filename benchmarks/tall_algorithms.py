"""Every algorithm on the 12-story frame, with a budget that binds."""

from benchmarks.algorithms import comparison_text
from experiments.studies.runs import RunLimits

SEEDS = 6  # the fewest with which the rank test can tell seven algorithms apart
BUDGET = 40


def run() -> str:
    return f"""## The algorithms on 12 stories

As `rcopt compare 12-story --effort quick --budget {BUDGET} --runs {SEEDS}`. That is far less than a
default search takes, so these figures show how fast each algorithm gains, and not where it would end.
Costs are over the best known, best mean rank first.

{comparison_text(["12-story"], SEEDS, RunLimits(budget=BUDGET, effort="quick"))}
"""
