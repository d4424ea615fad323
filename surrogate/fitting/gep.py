"""Gene expression programming as a scikit-learn estimator."""

import copy
import math
from collections.abc import Sequence

import numpy as np
from sklearn.utils.validation import check_is_fitted

from surrogate.fitting.estimator import CLEARLY_BETTER, MAX_INDEPENDENT_ROWS, GuardedRegressor
from surrogate.fitting.gep_breeding import Breeder
from surrogate.fitting.gep_fitness import CONSTANT, EXACT, FIRST_INPUT, loss, score_population
from surrogate.fitting.guard import DataRange
from surrogate.fitting.karva import FUNCTIONS, Formula, Gene, Linking, Term, evaluate, expressed
from surrogate.fitting.printing import PrintedFormula, print_formula

_MAX_SEARCH_ROWS = 2000
_POLE_FREE_MARGIN = 0.5  # a gene must be finite this far beyond the data, as a share of each input's range
_MIN_POWER_RANGE = 1.05  # an input whose largest value is less than this times its smallest needs too large an exponent
_MIN_INDEPENDENT_SHARE = 0.02  # an input is redundant if the others explain all but this share of its spread


class GEPRegressor(GuardedRegressor):
    """Fits a formula by gene expression programming, as a scikit-learn estimator.

    The formula combines the inputs themselves and up to `genes` evolved expressions, with weights from least squares.
    `linking` is "product" (of powers; the target must be positive), "sum" (weighted), or "auto" to try both.

    Each of `runs` evolves a `population` for so many `generations`, and the best result is kept. `head` is the length
    of a gene's head, `functions` are those that it may use, and `mutation_rate` is the probability that a symbol
    changes in one generation. `parsimony` is the cost of one symbol, relative to the cost of one parameter in the
    Bayesian information criterion: raise it for shorter formulas.
    """

    def __init__(
        self,
        *,
        population: int = 100,
        generations: int = 100,
        runs: int = 3,
        genes: int = 3,
        head: int = 6,
        functions: Sequence[str] = tuple(FUNCTIONS),
        linking: str = "auto",
        mutation_rate: float = 0.08,
        parsimony: float = 0.75,
        random_state: int | np.random.RandomState | None = None,
    ) -> None:
        self.population = population
        self.generations = generations
        self.runs = runs
        self.genes = genes
        self.head = head
        self.functions = functions
        self.linking = linking
        self.mutation_rate = mutation_rate
        self.parsimony = parsimony
        self.random_state = random_state

    def formula(self, inputs: Sequence[str] | None = None, target: str = "y") -> PrintedFormula:
        """Return the fitted formula, simplified, as text, LaTeX and Python, with these names for the variables."""
        check_is_fitted(self)
        assert isinstance(self.model_, Formula)
        if inputs is None:
            inputs = getattr(self, "feature_names_in_", [f"x{index}" for index in range(self.n_features_in_)])
        return print_formula(self.model_, self.guard_.inputs, list(inputs), target)

    def _fit(self, inputs: np.ndarray, target: np.ndarray, rng: np.random.Generator) -> Formula:
        self._require_counts(population=2, generations=1, runs=1, genes=1, head=1)
        if not self.functions or not set(self.functions) <= set(FUNCTIONS):
            raise ValueError(f"functions is {self.functions!r}. Choose among {', '.join(FUNCTIONS)}.")
        possible: list[Linking] = ["product", "sum"] if target.min() > 0 else ["sum"]
        linkings = [linking for linking in possible if self.linking in (linking, "auto")]
        if not linkings:
            raise ValueError(f"linking is {self.linking!r}. For this target, use auto or {' or '.join(possible)}.")
        codes = np.array([list(FUNCTIONS).index(name) for name in self.functions])
        breeder = Breeder(rng, codes, inputs.shape[1], self.head, self.mutation_rate)
        rows = np.sort(rng.permutation(len(target))[:_MAX_SEARCH_ROWS])
        results = []
        for linking in linkings:
            regression = _Regression(inputs, target, linking, self.parsimony)
            sample = regression.on_rows(rows)
            penalty = -2 * math.log(CLEARLY_BETTER) if linking == "sum" else 0.0
            for _ in range(self.runs):
                score, genes = regression.prune(self._evolve(sample, breeder))
                results.append((score + penalty, regression.formula(genes)))
        return min(results, key=lambda result: result[0])[1]

    def _evolve(self, regression: "_Regression", breeder: Breeder) -> list[Gene]:
        """Run the evolution once, and return the genes that the best chromosome uses."""
        population = breeder.random(self.population, self.genes)
        scores, used = regression.score(population)
        for _ in range(self.generations):
            population = breeder.breed(population, scores)
            scores, used = regression.score(population)
        best = scores.argmin()
        return [_decode_gene(gene) for gene in population[best, used[best]]]


def _decode_gene(pairs: np.ndarray) -> Gene:
    """Convert a gene from the breeder's (code, constant) pairs to symbols."""
    names = dict(enumerate(FUNCTIONS))
    return expressed(
        tuple(
            constant if code == CONSTANT else names.get(code, f"x{code - FIRST_INPUT:.0f}")
            for code, constant in pairs.tolist()
        )
    )


def _scale(column: np.ndarray) -> float:
    """Return a power of ten that brings an input near the size of the constants, or 1 if it is near already."""
    typical = np.abs(column).mean()
    return 1.0 if typical == 0 or 0.2 <= typical <= 20 else 10.0 ** round(math.log10(typical))


class _Regression:
    """The least-squares problem that gives the genes their weights. Errors are relative if the target is positive.

    A product is fitted as a sum of logarithms.
    """

    def __init__(self, inputs: np.ndarray, target: np.ndarray, linking: Linking, parsimony: float) -> None:
        self.linking = linking
        self.product = linking == "product"
        self.scales = np.array([_scale(column) for column in inputs.T])
        self.columns = np.ascontiguousarray((inputs / self.scales).T)
        self.input_ranges = np.array([DataRange.of(column).widened(_POLE_FREE_MARGIN) for column in self.columns])
        sizes = target if target.min() > 0 else np.full(len(target), target.std() or 1.0)
        self.row_weights = np.ones(len(target)) if self.product else 1 / sizes
        self.y = np.log(target) if self.product else target * self.row_weights
        self._find_trend()
        # Symbols cost more in a short table, where some gene would fit the few remaining degrees of freedom by chance.
        spare_rows = min(max(len(target) - 2 * len(self.basis), 1), MAX_INDEPENDENT_ROWS)
        self.symbol_cost = parsimony * math.log(min(len(target), MAX_INDEPENDENT_ROWS)) / spare_rows

    def on_rows(self, rows: np.ndarray) -> "_Regression":
        """Return the same problem on some of the rows. It keeps the scales and the ranges of all rows."""
        sample = copy.copy(self)
        sample.columns = np.ascontiguousarray(self.columns[:, rows])
        sample.y, sample.row_weights = self.y[rows], self.row_weights[rows]
        sample._find_trend()
        return sample

    def _find_trend(self) -> None:
        """Make each useful input a term from the start, so that the genes need only find what this trend misses."""
        self.trend: list[Gene] = []
        for index, column in enumerate(self.columns):
            if self.product:
                is_usable = column.min() >= 0 and column.max() > _MIN_POWER_RANGE * column.min()
            else:
                is_usable = np.ptp(column) > 0
            if not is_usable or len(self.trend) >= len(column) // 2:
                continue
            gene: Gene = (f"x{index}",)
            if self.product and column.min() == 0:  # shift it, so that it has a logarithm
                gene = ("+", f"x{index}", float(f"{column.mean():.1g}"))
            if self._spread_beyond(gene, self.trend) > _MIN_INDEPENDENT_SHARE * self._spread_beyond(gene, []):
                self.trend.append(gene)
        self.basis, self.residuals = self._project(self.trend)

    def _spread_beyond(self, gene: Gene, others: list[Gene]) -> float:
        """Return the norm of the part of a gene's values that a constant and the other genes do not explain."""
        return abs(np.linalg.qr(self._design_matrix([*others, gene])).R[-1, -1])

    def _design_matrix(self, genes: list[Gene]) -> np.ndarray:
        values = [evaluate(gene, list(self.columns)) for gene in genes]
        features = [np.log(np.abs(value)) if self.product else value * self.row_weights for value in values]
        return np.column_stack([self.row_weights, *features])

    def _project(self, genes: list[Gene]) -> tuple[np.ndarray, np.ndarray]:
        """Fit these genes, and return an orthonormal basis of the fit and its residuals."""
        basis = np.ascontiguousarray(np.linalg.qr(self._design_matrix(genes))[0].T)
        return basis, self.y - (basis @ self.y) @ basis

    def score(self, population: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return each chromosome's score, and which of its genes are used."""
        symbols, constants = population[..., 0].astype(np.int64), population[..., 1].copy()
        problem = (self.columns, self.input_ranges, self.product, self.row_weights, self.basis, self.residuals)
        return score_population(symbols, constants, *problem, self.symbol_cost)

    def prune(self, evolved: list[Gene]) -> tuple[float, list[Gene]]:
        """Drop terms one by one, while that lowers the score. Return the score and the terms that remain."""

        def scored(genes: list[Gene]) -> tuple[float, list[Gene]]:
            basis, residuals = self._project(genes)
            # An input alone costs almost nothing: a small effect in one table is a poor reason to drop it.
            cost = sum(self.symbol_cost * len(gene) if gene in evolved else 1e-6 for gene in genes)
            return loss(residuals, (basis**2).sum(axis=0)) + cost, genes

        best = scored(self.trend + evolved)
        while genes := best[1]:
            shorter = min((scored(genes[:i] + genes[i + 1 :]) for i in range(len(genes))), key=lambda pair: pair[0])
            if shorter[0] > best[0]:
                break
            best = shorter
        return best

    def formula(self, genes: list[Gene]) -> Formula:
        """Return the formula with these genes. Its numbers have as few digits as keep the error within 0.1%."""
        design = self._design_matrix(genes)
        norms = np.linalg.norm(design, axis=0)
        exact_weights = np.linalg.lstsq(design / norms, self.y)[0] / norms
        allowed_error = 1.001 * np.mean((design @ exact_weights - self.y) ** 2) + EXACT
        for digits in range(3, 17):
            weights = [float(f"{weight:.{digits}g}") for weight in exact_weights[1:]]
            remainder = self.y - design[:, 1:] @ weights
            intercept = remainder @ design[:, 0] / norms[0] ** 2  # refitted, to make up for the rounded weights
            constant = float(f"{math.exp(intercept) if self.product else intercept:.{digits}g}")
            if not self.product and (constant * norms[0]) ** 2 < EXACT * len(remainder):
                constant = 0.0
            rounded_intercept = math.log(constant) if self.product else constant
            if np.mean((remainder - design[:, 0] * rounded_intercept) ** 2) <= allowed_error:
                break
        terms = tuple(Term(weight=weight, gene=gene) for weight, gene in zip(weights, genes, strict=True))
        return Formula(linking=self.linking, constant=constant, terms=terms, scales=tuple(self.scales))
