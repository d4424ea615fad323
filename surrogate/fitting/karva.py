"""Genes in Karva notation (Ferreira, 2001), and the formula that they make together."""

import operator
import re
from collections.abc import Callable, Sequence
from typing import Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from surrogate.fitting.stored import Positive, Stored

FUNCTIONS: dict[str, tuple[int, Callable[..., Any]]] = {
    "+": (2, operator.add),
    "-": (2, operator.sub),
    "*": (2, operator.mul),
    "/": (2, operator.truediv),
    "sqrt": (1, lambda value: value**0.5),
    "square": (1, lambda value: value**2),
}
"""Each function's number of arguments, and its implementation, which works on numpy arrays and on sympy symbols."""

Gene = tuple[str | float, ...]
"""An expression tree, listed level by level. Its symbols are functions, inputs ("x0", "x1", ...) and constants."""

Linking = Literal["product", "sum"]
"""How the genes of a formula are combined."""


def _arity(symbol: str | float) -> int:
    return FUNCTIONS[symbol][0] if isinstance(symbol, str) and symbol in FUNCTIONS else 0


def expressed(gene: Gene) -> Gene:
    """Return the part of a gene that its tree uses. The rest has no effect."""
    length = 1
    for position, symbol in enumerate(gene, 1):
        length += _arity(symbol)
        if position == length:
            return gene[:length]
    raise ValueError("a gene ends before its tree does")


def evaluate(gene: Gene, inputs: Sequence[Any], constant: Callable[[float], Any] = np.float64) -> Any:
    """Return the value of a gene. `inputs` has the value of each input, and `constant` converts the gene's numbers."""
    waiting: list[Any] = []  # read backward, a function's arguments are the oldest values not yet used
    for symbol in reversed(expressed(gene)):
        if not isinstance(symbol, str):
            waiting.append(constant(symbol))
        elif symbol in FUNCTIONS:
            arity, function = FUNCTIONS[symbol]
            waiting = [*waiting[arity:], function(*reversed(waiting[:arity]))]
        else:
            waiting.append(inputs[int(symbol[1:])])
    return waiting[0]


class Term(Stored):
    """A gene with its weight, which is an exponent in a product and a factor in a sum."""

    weight: float
    gene: Gene = Field(max_length=201)


class Formula(Stored):
    """A fitted GEP formula: constant x the product of |gene| ^ weight, or constant + the sum of weight x gene."""

    method: Literal["gep"] = "gep"
    linking: Linking
    constant: float
    terms: tuple[Term, ...]
    scales: tuple[Positive, ...]
    """Each input is divided by its scale before the genes use it."""

    @model_validator(mode="after")
    def _check_genes(self) -> Self:
        for term in self.terms:
            for symbol in expressed(term.gene):
                if isinstance(symbol, str) and symbol not in FUNCTIONS and not self._is_input(symbol):
                    raise ValueError(f"{symbol[:20]!r} is neither a function nor an input")
        return self

    def _is_input(self, symbol: str) -> bool:
        match = re.fullmatch(r"x(\d{1,6})", symbol)
        return match is not None and int(match[1]) < self.input_count

    @property
    def input_count(self) -> int:
        return len(self.scales)

    @property
    def used(self) -> np.ndarray:
        """Which inputs appear in the formula."""
        return np.array([any(f"x{index}" in term.gene for term in self.terms) for index in range(self.input_count)])

    def predict(self, inputs: np.ndarray) -> np.ndarray:
        """Return the unguarded prediction for each row of inputs."""
        columns = list((inputs / self.scales).T)
        values = np.full(len(inputs), self.constant)
        for term in self.terms:
            gene = evaluate(term.gene, columns)
            values = values * np.abs(gene) ** term.weight if self.linking == "product" else values + term.weight * gene
        return values
