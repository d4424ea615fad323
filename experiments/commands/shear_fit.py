"""`rcopt shear fit`."""

import csv
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from experiments.commands.delivery import printed_afterwards
from experiments.commands.options import Force, Json, Seed
from experiments.commands.shear_options import TABLE_HELP
from experiments.outputs import json_text, write_text
from experiments.reports.shear import fit_json, fit_page, show_fit
from experiments.shear.estimators import make_estimator
from experiments.terminal import messages, progress
from frames.io.storage.locks import hold_files
from sections.errors import InputError
from surrogate.shear.fitting import MAX_FIT_ROWS, fit_sample, read_sample
from surrogate.shear.members import open_table


class Method(StrEnum):
    """The kind of model to fit."""

    GEP = "gep"
    ANFIS = "anfis"


def _setting(meaning: str, default: float, least: float, most: float) -> Any:
    """Return the option for one setting of a method. `default` is only shown: the estimator holds the real one."""
    return typer.Option(help=meaning, min=least, max=most, show_default=str(default), rich_help_panel="Settings")


def shear_fit(
    table_name: Annotated[str, typer.Argument(metavar="TABLE", help=TABLE_HELP)],
    target: Annotated[str, typer.Option(metavar="COLUMN", help="The column to predict.")],
    method: Annotated[Method, typer.Option(case_sensitive=False, help="A formula, or fuzzy rules.")] = Method.GEP,
    group: Annotated[str | None, typer.Option(metavar="COLUMN", help="Hold out whole test series together.")] = None,
    inputs: Annotated[
        str | None, typer.Option(metavar="A,B", show_default="every other column of numbers", help="The input columns.")
    ] = None,
    folds: Annotated[
        int | None, typer.Option(min=2, show_default="10; one a row up to 40 rows", help="Cross-validation folds.")
    ] = None,
    population: Annotated[int | None, _setting("GEP: chromosomes.", 100, 2, 10_000)] = None,
    generations: Annotated[int | None, _setting("GEP: generations in a run.", 100, 1, 100_000)] = None,
    runs: Annotated[int | None, _setting("GEP: runs, of which the best is kept.", 3, 1, 1000)] = None,
    genes: Annotated[int | None, _setting("GEP: genes in a chromosome.", 3, 1, 12)] = None,
    head: Annotated[int | None, _setting("GEP: the length of a gene's head.", 6, 1, 30)] = None,
    parsimony: Annotated[float | None, _setting("GEP: higher gives shorter formulas.", 0.75, 0, 100)] = None,
    rules: Annotated[int | None, _setting("ANFIS: rules.", 5, 1, 20)] = None,
    evaluations: Annotated[int | None, _setting("ANFIS: trials by the particle swarm.", 3000, 3, 1_000_000)] = None,
    seed: Seed = 0,
    out: Annotated[Path | None, typer.Option(metavar="MODEL", help="Save the model as JSON.")] = None,
    report: Annotated[Path | None, typer.Option(metavar="FILE.html", help="Write a page with plots.")] = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Fit and cross-validate a model, and write and print it."""
    settings = {"population": population, "generations": generations, "runs": runs, "genes": genes, "head": head}
    given = settings | {"parsimony": parsimony, "rules": rules, "evaluations": evaluations}
    seed %= 2**32  # scikit-learn takes no larger seed
    estimator = make_estimator(method, seed, **{name: value for name, value in given.items() if value is not None})
    names = next(csv.reader([inputs], skipinitialspace=True)) if inputs else None
    sample = read_sample(open_table(table_name, MAX_FIT_ROWS), target, group, names)
    if out and report and out.resolve() == report.resolve():
        raise InputError(f"--out and --report both name {out}. Give two files.")
    name = Path(table_name).name
    with hold_files([out, report], force, [table_name]):
        with progress("Cross-validating") as show:
            fitted = fit_sample(sample, estimator, folds, seed, lambda done, total: show(done, total, "folds"))
        with printed_afterwards(as_json, lambda: fit_json(sample, fitted), lambda: show_fit(sample, fitted, name)):
            if out:
                write_text(out, json_text(fitted.model.model_dump()))
            if report:
                write_text(report, fit_page(sample, fitted, name))
    messages.print(f"Wrote {out}" if out else "Add --out MODEL.json to keep the model for `predict` and `score`.")
    if report:
        messages.print(f"Wrote {report}")
