import numpy as np

from optimize.frame.code_only import anneal_until_code_passes
from optimize.frame.inner_search import PENALTY, Candidates


def scripted_annealing(*excesses_by_run):
    """An annealing whose runs give two designs with these excesses, and a list of its starts and penalties."""
    calls = []

    def anneal(previous_choices, penalty):
        run = len(calls)
        calls.append((None if previous_choices is None else previous_choices.tolist(), penalty))
        zeros = np.zeros(2)
        return Candidates(np.array([[run, 0], [run, 1]]), zeros, np.array(excesses_by_run[run]), zeros, zeros)

    return anneal, calls


def test_the_penalty_rises_only_until_a_design_passes():
    anneal, calls = scripted_annealing((0.1, 0.2), (0.1, 0.0))
    assert anneal_until_code_passes(anneal, (1, 10, 100)).choices.tolist() == [[1, 1]]
    assert calls == [(None, PENALTY), ([[0, 0], [0, 1]], 10 * PENALTY)]


def test_the_closest_design_is_returned_if_none_passes():
    anneal, _ = scripted_annealing((0.3, 0.4), (0.1, 0.2))
    assert anneal_until_code_passes(anneal, (1, 10)).choices.tolist() == [[1, 0]]
