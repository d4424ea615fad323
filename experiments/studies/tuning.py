"""A sensitivity study: vary one parameter at a time, join the best values, and try them on fresh seeds."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from experiments.algorithm_choice import algorithm_faults
from experiments.studies.comparison import median, ranked_cost
from experiments.studies.rank_tests import SIGNIFICANCE, mann_whitney
from experiments.studies.runs import Run
from optimize.algorithms import AlgorithmChoice
from sections.errors import InputError

START, TUNED = "start", "tuned"


class Score(NamedTuple):
    """How one variant did, over all problems and seeds."""

    ranks: np.ndarray
    """Each run's place among its problem's runs, from 0 (best) to 1: by cost, then by the effort to reach it."""
    excess: np.ndarray
    """Each passing run's cost over the lowest on its problem, in percent."""
    effort_to_best: float | None
    """The median effort at which the passing runs found their best designs."""

    @property
    def rank(self) -> float:
        """The mean of `ranks`. Lower is better."""
        return float(self.ranks.mean())

    @property
    def median_excess(self) -> float | None:
        """The median of `excess`, or None if no run passed."""
        return median(self.excess)


@dataclass(frozen=True)
class Tuning:
    """The result of tuning one algorithm."""

    start: AlgorithmChoice
    candidate: AlgorithmChoice
    """The algorithm with the best value of each parameter."""
    sensitivity: Mapping[str, Mapping[Any, Score]]
    """The score of each value of each parameter."""
    trial: Mapping[str, Score]
    """The scores of START and TUNED on fresh seeds. It is empty if no value did better than the start."""
    runs: Sequence[Run]

    @property
    def any_passed(self) -> bool:
        """Whether any run found a passing design."""
        return any(run.outcome.cost is not None for run in self.runs)

    @property
    def adopted(self) -> bool:
        """Whether the candidate did better than the start on fresh seeds."""
        return bool(self.trial) and self.trial[TUNED].rank < self.trial[START].rank

    @property
    def parameters(self) -> dict[str, Any]:
        """The parameters to recommend: the candidate's if it was adopted, and otherwise the start's."""
        return (self.candidate if self.adopted else self.start).plain_parameters

    @cached_property
    def p(self) -> float | None:
        """The p-value of the candidate against the start on fresh seeds, if they were tried."""
        return mann_whitney(self.trial[TUNED].ranks, self.trial[START].ranks).p if self.trial else None

    @property
    def verdict(self) -> str:
        """The conclusion, in a sentence or two."""
        if not self.any_passed:
            return "No run found a passing design, so the parameters stay as they were."
        if self.p is None:
            return "No other value ranks better, so the parameters stay as they were."
        if not self.adopted:
            return "On fresh seeds the best values together did no better, so the parameters stay as they were."
        finding = "significant" if self.p < SIGNIFICANCE else "not significant"
        return f"On fresh seeds the tuned parameters rank better. The difference is {finding} (p = {self.p:.2g})."


def variations(start: AlgorithmChoice) -> dict[str, dict[Any, AlgorithmChoice]]:
    """Return the algorithm with each value to try, by parameter and value. The starting value is among them."""
    table, current = start.tuning, start.plain_parameters
    if not isinstance(table, Mapping) or not table:
        raise InputError(f'{start.name} lists nothing to tune. Give its class a table: tuning = {{"size": (10, 20)}}.')
    tried: dict[str, dict[Any, AlgorithmChoice]] = {}
    for key, values in table.items():
        if not isinstance(values, list | tuple | range) or not all(isinstance(v, int | float | str) for v in values):
            raise InputError(f"{start.name}: tuning[{key!r}] is {values!r}. List the numbers or words to try.")
        choices = {value: replace(start, parameters={**start.parameters, key: value}) for value in values}
        with algorithm_faults("tuning"):
            for choice in choices.values():
                choice.check()
        if key in current:
            choices[current[key]] = start
        # Numbers come first, and then words.
        tried[key] = dict(sorted(choices.items(), key=lambda item: (isinstance(item[0], str), item[0])))
    return tried


def scores(runs: Sequence[Run]) -> dict[str, Score]:
    """Return the score of each variant, by label."""
    costs = np.array([ranked_cost(run.outcome) for run in runs])
    efforts = np.array([run.outcome.effort_to_best or 0 for run in runs])
    names, labels = np.array([(run.task.problem.name, run.task.label) for run in runs]).T
    ranks, lowest = np.empty(len(runs)), np.empty(len(runs))
    for name in set(names):
        on_problem = names == name
        cost_then_effort = stats.rankdata(costs[on_problem], "dense") * (efforts.max() + 1) + efforts[on_problem]
        ranks[on_problem] = (stats.rankdata(cost_then_effort) - 0.5) / on_problem.sum()
        lowest[on_problem] = costs[on_problem].min()
    passing = {str(label): (labels == label) & np.isfinite(costs) for label in labels}
    return {
        label: Score(ranks[labels == label], 100 * (costs[passed] / lowest[passed] - 1), median(efforts[passed]))
        for label, passed in passing.items()
    }


def tune_algorithm(
    start: AlgorithmChoice, seeds: range, run: Callable[[dict[str, AlgorithmChoice], range], list[Run]]
) -> Tuning:
    """Try each value of each parameter on `seeds`, and then the best values together on twice as many fresh seeds.

    The best of many variants is partly lucky, so only seeds that took no part in choosing it can judge it.
    `run` performs the runs of labeled variants on a range of seeds.
    """
    labels: dict[str, dict[Any, str]] = {}
    variants = {START: start}
    for key, choices in variations(start).items():
        labels[key] = {value: START if choice is start else f"{key}={value}" for value, choice in choices.items()}
        variants |= {labels[key][value]: choice for value, choice in choices.items()}
    runs = run(variants, seeds)
    by_label = scores(runs)
    sensitivity = {key: {value: by_label[label] for value, label in named.items()} for key, named in labels.items()}

    best = {key: min(values.items(), key=lambda item: item[1].rank) for key, values in sensitivity.items()}
    changes = {key: value for key, (value, score) in best.items() if score.rank < by_label[START].rank}
    candidate = replace(start, parameters={**start.parameters, **changes})
    if not changes:
        return Tuning(start, candidate, sensitivity, {}, runs)
    trial = run({START: start, TUNED: candidate}, range(seeds.stop, seeds.stop + 2 * len(seeds)))
    return Tuning(start, candidate, sensitivity, scores(trial), runs + trial)
