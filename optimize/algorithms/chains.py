"""The steps of simulated annealing, compiled. `Annealing` uses them, and so can a problem's compiled search loop."""

import math
from typing import NamedTuple

import numpy as np

from sections.compiled import strict_kernel

_MAX_BLOCKS = 5  # that one move changes
_NEIGHBOR_BLOCKS = 3  # on either side of a move's first block
_CULLS = 20  # in a run
# The probabilities that shape a move.
_ANOTHER_BLOCK = 0.55
_BLOCK_IS_NEIGHBOR = 0.7
_ANOTHER_VARIABLE = 0.4
_LONG_JUMP = 0.05
_ONE_STEP_FURTHER = 0.3


class Chains(NamedTuple):
    """The state of all chains, with the space and the parameters of `Annealing`."""

    points: np.ndarray
    """[chain, variable]: the current point."""
    values: np.ndarray
    """[chain]: the value of the current point."""
    lower: np.ndarray
    upper: np.ndarray
    blocks: np.ndarray
    """[block, position]: the numbers of its variables, padded with -1."""
    state: np.ndarray
    """The state of the random number generator, as an array of one element."""
    culls: np.ndarray
    """The number of culls so far, as an array of one element."""
    integer: bool
    hot: float
    cold: float
    crossover: float
    culling: float


@strict_kernel
def uniform(state: np.ndarray) -> float:
    """Return a random number in (0, 1), by SplitMix64.

    Passing a NumPy generator to compiled code would take longer than a whole move.
    """
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = (state[0] ^ (state[0] >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return (np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(12)) + 0.5) / 2.0**52


@strict_kernel
def below(state: np.ndarray, count: int) -> int:
    """Return a random whole number from 0 to count - 1."""
    return int(uniform(state) * count)


@strict_kernel
def _shift_block(chains: Chains, block: int, progress: float, trial: np.ndarray) -> None:
    """Move one or more variables of a block up or down, within their bounds."""
    state, variables = chains.state, chains.blocks[block]
    count = 0
    while count < len(variables) and variables[count] >= 0:
        count += 1
    always_changed = below(state, count)
    for place in range(count):
        if place != always_changed and uniform(state) > _ANOTHER_VARIABLE:
            continue
        variable = variables[place]
        lower, upper = chains.lower[variable], chains.upper[variable]
        if not chains.integer:  # log-uniform, down to 1/100 of the largest size at first and 1/100,000 in the end
            size = (upper - lower) / 2 * 10 ** (-uniform(state) * (2 + 3 * progress))
        elif uniform(state) < _LONG_JUMP:
            size = math.ceil(max(upper - lower, 1.0) ** uniform(state))
        else:
            size = 1.0
            while uniform(state) < _ONE_STEP_FURTHER:
                size += 1
        upward = trial[variable] <= lower or (trial[variable] < upper and uniform(state) < 0.5)
        trial[variable] = min(upper, max(lower, trial[variable] + (size if upward else -size)))


@strict_kernel
def propose(chains: Chains, chain: int, progress: float, trial: np.ndarray) -> float:
    """Write a chain's next move into `trial`, and return the highest value at which the chain accepts it."""
    state, blocks = chains.state, len(chains.blocks)
    for variable in range(len(trial)):
        trial[variable] = chains.points[chain, variable]
    first = below(state, blocks)
    if uniform(state) < chains.crossover:
        donor, half_length = below(state, len(chains.points)), below(state, blocks // 2 + 1)
        for block in range(max(0, first - half_length), min(blocks, first + half_length + 1)):
            for variable in chains.blocks[block]:
                if variable >= 0:
                    trial[variable] = chains.points[donor, variable]
    else:
        _shift_block(chains, first, progress, trial)
        for _ in range(_MAX_BLOCKS - 1):
            if uniform(state) > _ANOTHER_BLOCK:
                break
            neighbor = (first + below(state, 2 * _NEIGHBOR_BLOCKS + 1) - _NEIGHBOR_BLOCKS) % blocks
            block = neighbor if uniform(state) < _BLOCK_IS_NEIGHBOR else below(state, blocks)
            _shift_block(chains, block, progress, trial)
    return threshold(chains, chain, progress)


@strict_kernel
def threshold(chains: Chains, chain: int, progress: float) -> float:
    """Return the highest value at which a chain accepts its next move: the Metropolis test, drawn in advance."""
    value, temperature = chains.values[chain], chains.hot * (chains.cold / chains.hot) ** progress
    return value - math.log(uniform(chains.state)) * temperature * abs(value) / len(chains.blocks)


@strict_kernel
def take(chains: Chains, chain: int, point: np.ndarray, value: float) -> None:
    """Move a chain to a point that has this value."""
    chains.values[chain] = value
    for variable in range(len(point)):
        chains.points[chain, variable] = point[variable]


@strict_kernel
def cull(chains: Chains, progress: float) -> None:
    """Restart some chains from better ones, if the next cull is due."""
    if progress * _CULLS < chains.culls[0] + 1:
        return
    chains.culls[0] += 1
    for chain in range(len(chains.values)):
        rival = below(chains.state, len(chains.values))
        if uniform(chains.state) < chains.culling and chains.values[rival] < chains.values[chain]:
            take(chains, chain, chains.points[rival], chains.values[rival])


@strict_kernel
def propose_all(chains: Chains, progress: float, trials: np.ndarray, thresholds: np.ndarray) -> None:
    """Write every chain's next move into `trials`, and the highest value that it accepts into `thresholds`."""
    cull(chains, progress)
    for chain in range(len(trials)):
        thresholds[chain] = propose(chains, chain, progress, trials[chain])
