"""A fitted formula, simplified, as text, LaTeX and Python."""

import keyword
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from surrogate.fitting.guard import DataRange
from surrogate.fitting.karva import Formula, evaluate

_DIGITS = 6


@dataclass(frozen=True)
class PrintedFormula:
    """A formula in three notations."""

    text: str
    latex: str
    python: str
    """The source of a function that takes numbers or numpy arrays."""


def _identifiers(names: Sequence[str]) -> list[str]:
    """Convert column names to distinct Python identifiers, so that a name can never be read as code."""
    taken = ["sqrt"]
    for name in names:
        letters = (c if f"_{c}".isidentifier() else " " for c in unicodedata.normalize("NFKC", name))
        word = "_".join("".join(letters).split()).strip("_")
        word = word if word.isidentifier() else f"x{word}"
        while word in taken or keyword.iskeyword(word):
            word += "_"
        taken.append(word)
    return taken[1:]


def _latex_name(identifier: str) -> str:
    return identifier if len(identifier) == 1 else r"\mathrm{" + identifier.replace("_", r"\_") + "}"


def print_formula(formula: Formula, ranges: Sequence[DataRange], inputs: Sequence[str], target: str) -> PrintedFormula:
    """Simplify a formula and write it out. `inputs` and `target` are names, and `ranges` are those of the inputs."""
    import sympy

    *names, result = _identifiers([*inputs, target])
    symbols = [
        sympy.Symbol(name, positive=True if data_range.least > 0 else None)
        for name, data_range in zip(names, ranges, strict=True)
    ]
    midpoint = [(data_range.least + data_range.most) / 2 for data_range in ranges]
    expression = _expression(formula, symbols, midpoint)
    code = sympy.sstr(expression, full_prec=False)
    latex_names = {symbol: _latex_name(symbol.name) for symbol in symbols}
    latex = sympy.latex(expression, symbol_names=latex_names, mul_symbol=r"\,")
    imports = "from numpy import sqrt\n\n\n" if re.search(r"\bsqrt\(", code) else ""
    return PrintedFormula(
        text=f"{result} = {code.replace('**', '^').replace('*', ' * ')}",
        latex=f"{_latex_name(result)} = {latex}",
        python=f"{imports}def {result}({', '.join(names)}):\n    return {code}\n",
    )


def _expression(formula: Formula, symbols: list[Any], midpoint: list[float]) -> Any:
    """Return the formula as a simplified sympy expression. `midpoint` is a point within the range of the data."""
    import sympy

    def exact(value: float) -> Any:
        return sympy.Rational(str(value))

    def rounded(value: Any) -> Any:
        digits = f"{float(value):.{_DIGITS}g}"
        return sympy.Integer(digits) if digits.lstrip("-").isdigit() else sympy.Float(digits)

    def decimals(part: Any) -> Any:
        """Convert all numbers to rounded decimals, except the exponents that stand for square roots."""
        if part.is_number:
            return rounded(part)
        if part.is_Pow and (2 * part.exp).is_Integer:
            return decimals(part.base) ** part.exp
        return part.func(*map(decimals, part.args)) if part.args else part

    scaled = [symbol / exact(scale) for symbol, scale in zip(symbols, formula.scales, strict=True)]
    expression = exact(formula.constant)
    for term in formula.terms:
        gene = sympy.nsimplify(evaluate(term.gene, scaled, exact), rational=True)
        gene = min((gene, sympy.expand(gene), sympy.factor_terms(sympy.expand(gene))), key=sympy.count_ops)
        if formula.linking == "sum":
            expression += exact(term.weight) * gene
            continue
        # A product uses |gene|. The gene has one sign over the whole range, so its sign at one point is enough.
        gene *= int(np.sign(evaluate(term.gene, list(np.divide(midpoint, formula.scales)))))
        factor, rest = gene.as_independent(*symbols, as_Add=False)
        factor, rest = (factor, rest) if factor > 0 else (-factor, -rest)
        weight = exact(term.weight) if (2 * term.weight).is_integer() else sympy.Float(str(term.weight))
        expression *= sympy.Float(float(factor)) ** term.weight * rest**weight
    if formula.linking == "sum":
        expression = min((expression, sympy.expand(expression)), key=sympy.count_ops)
    return decimals(expression)
