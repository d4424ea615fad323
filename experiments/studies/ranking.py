"""The standing of algorithms across several problems."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import stats

from experiments.studies.comparison import SUCCESS_GAP, Comparison, Entry, first_place
from experiments.studies.rank_tests import SIGNIFICANCE, critical_difference, friedman

TARGET_GAPS = np.logspace(0, -4, 21)
"""The targets of a run, as gaps to the best known cost: five for each power of ten, from 100% to 0.01%."""


class Ranking:
    """The algorithms are ranked on each problem by the mean rank of their runs, and then over the problems."""

    def __init__(self, comparisons: Sequence[Comparison]) -> None:
        self._comparisons = comparisons
        labels = [entry.label for entry in comparisons[0].entries]
        mean_ranks = [[entry.mean_rank for entry in self._entries(label)] for label in labels]
        ranks = stats.rankdata(mean_ranks, axis=0).T
        order = np.argsort(ranks.mean(axis=0), kind="stable")
        self.labels = [labels[index] for index in order]
        """The algorithms, the best first."""
        self.ranks = ranks[:, order]
        """[problem, algorithm]: 1 is the best, and ties share their places."""
        self.mean_ranks = dict(zip(self.labels, self.ranks.mean(axis=0).tolist(), strict=True))

    def _entries(self, label: str) -> list[Entry]:
        return [entry for comparison in self._comparisons for entry in comparison.entries if entry.label == label]

    @property
    def is_tested(self) -> bool:
        """Whether there are several problems and several algorithms, as Friedman's test needs."""
        return min(self.ranks.shape) > 1

    @cached_property
    def p(self) -> float | None:
        """The p-value of Friedman's test that all the algorithms are alike."""
        return friedman(self.ranks) if self.is_tested else None

    @cached_property
    def critical_difference(self) -> float | None:
        """The least difference of two mean ranks that is significant, by Nemenyi's test."""
        return critical_difference(len(self.labels), len(self._comparisons)) if self.is_tested else None

    @property
    def cliques(self) -> list[list[str]]:
        """The largest sets of algorithms whose mean ranks do not differ significantly."""
        if self.p is None or self.critical_difference is None or self.p >= SIGNIFICANCE:
            return [self.labels]
        ranks, cliques = list(self.mean_ranks.values()), list[list[str]]()
        for first, rank in enumerate(ranks):
            clique = self.labels[first : np.searchsorted(ranks, rank + self.critical_difference)]
            if not cliques or clique[-1] != cliques[-1][-1]:
                cliques.append(clique)
        return cliques

    @property
    def verdict(self) -> str:
        """The conclusion, in a few sentences."""
        if self.p is None:
            return f"Only {self.labels[0]} was run, so there is nothing to test."
        best_rank = self.mean_ranks[self.labels[0]]
        first = first_place([label for label, rank in self.mean_ranks.items() if rank == best_rank])
        if self.p >= SIGNIFICANCE:
            return f"{first} Friedman's test finds no significant difference (p = {self.p:.2g})."
        beaten = ", ".join(label for label in self.labels if label not in self.cliques[0]) or "none of the others"
        return (
            f"{first} The algorithms differ, by Friedman's test (p = {self.p:.2g}). By Nemenyi's, {self.labels[0]} is "
            f"significantly better than {beaten}."
        )

    def summary(self, label: str) -> dict[str, float | None]:
        """Return an algorithm's statistics over all the problems. The gaps are those of the runs that pass."""
        pairs = zip(self._entries(label), self._comparisons, strict=True)
        gaps = np.concatenate([entry.gaps(comparison.reference) for entry, comparison in pairs])
        passing = gaps[np.isfinite(gaps)]
        return {
            "mean_rank": self.mean_ranks[label],
            "pass_rate": len(passing) / len(gaps),
            "success_rate": float((gaps <= SUCCESS_GAP).mean()),
            "mean_gap": float(passing.mean()) if len(passing) else None,
            "median_gap": float(np.median(passing)) if len(passing) else None,
        }

    def efforts_to_targets(self, label: str) -> np.ndarray:
        """Return the effort at which each run reached each target, in order. It is infinite where it never did."""
        efforts = []
        for entry, comparison in zip(self._entries(label), self._comparisons, strict=True):
            for run in entry.runs:
                spent, costs = np.array([*run.outcome.history, (np.inf, -np.inf)]).T
                efforts.append(spent[(costs[:, None] <= comparison.reference * (1 + TARGET_GAPS)).argmax(axis=0)])
        return np.sort(np.concatenate(efforts))
