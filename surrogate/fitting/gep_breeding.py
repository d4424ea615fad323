"""The genetic operators of gene expression programming, on a whole population at once."""

from dataclasses import dataclass

import numpy as np

from surrogate.fitting.gep_fitness import CONSTANT, FIRST_INPUT

_TOURNAMENT_SIZE = 3
_INVERSION_RATE = 0.1
_TRANSPOSITION_RATE = 0.1
_ONE_POINT_RATE, _TWO_POINT_RATE, _UNIFORM_RATE, _WHOLE_GENE_RATE = 0.15, 0.15, 0.1, 0.1


@dataclass(frozen=True, eq=False)
class Breeder:
    """Creates and breeds populations of chromosomes.

    A population is an array by [chromosome, gene, position, 2]. Each position holds a symbol's code, and the number
    that is used if the symbol is a constant.
    """

    rng: np.random.Generator
    functions: np.ndarray
    """The codes of the functions that genes may use."""
    inputs: int
    """The number of inputs."""
    head: int
    """The length of a gene's head. Its tail is one longer, and holds only inputs and constants."""
    mutation_rate: float

    def random(self, chromosomes: int, genes: int) -> np.ndarray:
        """Return a random population."""
        length = 2 * self.head + 1
        return self._draw(np.broadcast_to(np.arange(length), (chromosomes, genes, length)))

    def breed(self, population: np.ndarray, scores: np.ndarray) -> np.ndarray:
        """Return the next generation, whose first chromosome is the best of this one. Lower scores are better."""
        rivals = self.rng.integers(len(scores), size=(len(scores), _TOURNAMENT_SIZE))
        children = population[rivals[np.arange(len(scores)), scores[rivals].argmin(axis=1)]]
        mutated = np.nonzero(self.rng.random(children.shape[:3]) < self.mutation_rate)
        children[mutated] = self._draw(mutated[2])
        self._invert(children)
        self._transpose(children)
        self._recombine(children)
        children[0] = population[scores.argmin()]
        return children

    def _draw(self, positions: np.ndarray) -> np.ndarray:
        """Return a random symbol and constant for each of these positions in a gene."""
        kind, choice, size, style = self.rng.random((4, *positions.shape))
        is_function = (positions < self.head) & (kind < 0.5)
        terminals = np.where(kind > 0.85, CONSTANT, FIRST_INPUT + (choice * self.inputs).astype(int))
        symbols = np.where(is_function, self.functions[(choice * len(self.functions)).astype(int)], terminals)
        # Physical laws often have small whole numbers. Constants are positive: subtraction and the weights give signs.
        constants = np.where(style < 0.4, np.ceil(10 * size**2), np.round(10 ** (2 * size - 1), 2))
        return np.stack([symbols, constants], axis=-1)

    def _chosen(self, chromosomes: int, rate: float) -> np.ndarray:
        return np.flatnonzero(self.rng.random(chromosomes) < rate)

    def _invert(self, children: np.ndarray) -> None:
        """In some chromosomes, reverse a part of one gene's head."""
        chromosomes = self._chosen(len(children), _INVERSION_RATE)[:, None]
        genes = self.rng.integers(children.shape[1], size=chromosomes.shape)
        first, last = np.sort(self.rng.integers(self.head, size=(2, *chromosomes.shape)), axis=0)
        head = np.arange(self.head)
        sources = np.where((first <= head) & (head <= last), first + last - head, head)
        children[chromosomes, genes, head] = children[chromosomes, genes, sources]

    def _transpose(self, children: np.ndarray) -> None:
        """In some chromosomes, move one gene to the front."""
        chromosomes = self._chosen(len(children), _TRANSPOSITION_RATE)[:, None]
        genes = np.arange(children.shape[1])
        moved = self.rng.integers(len(genes), size=chromosomes.shape)
        children[chromosomes, genes] = children[chromosomes, np.where(genes == 0, moved, genes - (genes <= moved))]

    def _recombine(self, children: np.ndarray) -> None:
        """Apply one-point, two-point, uniform and whole-gene crossover to adjacent chromosomes, a random pair."""
        pairs, (genes, length) = len(children) // 2, children.shape[1:3]
        position = np.arange(genes * length).reshape(genes, length)
        chance = self.rng.random((4, pairs, 1, 1))
        cuts = self.rng.integers(position.size, size=(4, pairs, 1, 1))
        swapped = (chance[0] < _ONE_POINT_RATE) & (position >= cuts[0])
        swapped ^= (chance[1] < _TWO_POINT_RATE) & ((position >= cuts[1]) ^ (position >= cuts[2]))
        swapped ^= (chance[2] < _UNIFORM_RATE) & (self.rng.random(swapped.shape) < 0.5)
        swapped ^= (chance[3] < _WHOLE_GENE_RATE) & (position // length == cuts[3] // length)
        mothers, fathers = children[0 : 2 * pairs : 2], children[1 : 2 * pairs : 2]
        mothers[swapped], fathers[swapped] = fathers[swapped], mothers[swapped]
