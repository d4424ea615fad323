"""`rcopt shear`: mean shear strength from published and fitted models."""

import csv
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from experiments.commands.delivery import printed_afterwards
from experiments.commands.help_pages import Command, Group
from experiments.commands.options import Force, Json, OutFolder, Seed
from experiments.outputs import hold_files, json_text, write_text
from experiments.terminal import messages, progress
from sections.errors import InputError

shear = typer.Typer(
    cls=Group, no_args_is_help=True, help="Mean shear strength from data: published models, and your own."
)

ModelArgument = Annotated[
    str, typer.Argument(metavar="MODEL", help="column, connector, beam, or a model file from `rcopt shear fit`.")
]
_TABLE_HELP = "A CSV or Excel table, or a bundled one: column-tests, column-fe, connector-fe."
TableArgument = Annotated[str | None, typer.Argument(metavar="[TABLE]", help=_TABLE_HELP, show_default=False)]
Assignments = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Any input by its column name, for all rows.")
]
Value = float | None


class Method(StrEnum):
    GEP = "gep"
    ANFIS = "anfis"


def _input(option: str, meaning: str, panel: str) -> Any:
    return typer.Option(option, help=meaning, rich_help_panel=panel, metavar="X", show_default=False)


def _setting(meaning: str, default: float, least: float, most: float) -> Any:
    return typer.Option(help=meaning, min=least, max=most, show_default=str(default), rich_help_panel="Settings")


def _values(assignments: list[str] | None, options: dict[str, Value]) -> dict[str, float]:
    from frames.io.reading.text import parse_number

    values = {name: value for name, value in options.items() if value is not None}
    for assignment in assignments or ():
        name, _, text = (part.strip() for part in assignment.rpartition("="))
        number = parse_number(text)
        if not name or number is None or name in values:
            raise InputError(f"--set {assignment}: give each name once, with a number, as in --set d_mm=250.")
        values[name] = number
    return values


@shear.command(cls=Command)
def predict(
    model_name: ModelArgument,
    table_name: TableArgument = None,
    b: Annotated[Value, _input("--b", "Width, mm.", "Member")] = None,
    d: Annotated[Value, _input("--d", "Effective depth, mm.", "Member")] = None,
    a_d: Annotated[Value, _input("--a-d", "Shear span over effective depth.", "Member")] = None,
    a: Annotated[Value, _input("--a", "Shear span, mm, in place of --a-d.", "Member")] = None,
    fc: Annotated[Value, _input("--fc", "Concrete strength, MPa.", "Member")] = None,
    fy: Annotated[Value, _input("--fy", "Yield strength of the ties or the strip, MPa.", "Member")] = None,
    h: Annotated[Value, _input("--h", "Overall depth, mm.", "Column")] = None,
    axial: Annotated[Value, _input("--axial", "Axial compression, kN.", "Column")] = None,
    rho_l: Annotated[Value, _input("--rho-l", "Longitudinal steel ratio, as a fraction.", "Column")] = None,
    rho_v: Annotated[Value, _input("--rho-v", "Tie ratio Av / (b s), as a fraction.", "Column")] = None,
    p: Annotated[Value, _input("--p", "P / (Ag fc), in place of --axial and --h.", "Column")] = None,
    w: Annotated[Value, _input("--w", "rho_v fy / sqrt(fc), in place of --rho-v and --fy.", "Column")] = None,
    theta: Annotated[Value, _input("--theta", "Angle of the strip, degrees.", "Connector")] = None,
    bc: Annotated[Value, _input("--bc", "Width of the strip, mm.", "Connector")] = None,
    tc: Annotated[Value, _input("--tc", "Thickness of the strip, mm.", "Connector")] = None,
    hcc: Annotated[Value, _input("--hcc", "Connector height over core thickness.", "Connector")] = None,
    hc: Annotated[Value, _input("--hc", "Connector height, mm, with --hcon in place of --hcc.", "Connector")] = None,
    hcon: Annotated[Value, _input("--hcon", "Core thickness, mm.", "Connector")] = None,
    fu: Annotated[Value, _input("--fu", "Tensile strength of the strip, MPa (380).", "Connector")] = None,
    fcp: Annotated[Value, _input("--fcp", "Prism strength, MPa, for GB 50017.", "Connector")] = None,
    tp: Annotated[Value, _input("--tp", "Plate thickness, mm, for Yousefi and Ghalehnovi.", "Connector")] = None,
    ag: Annotated[Value, _input("--ag", "Aggregate size, mm.", "Beam")] = None,
    rho: Annotated[Value, _input("--rho", "Tension steel ratio, in percent.", "Beam")] = None,
    assignments: Assignments = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE.csv", help="Write the members and estimates.")] = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Estimate one member from options, or many from a table, beside the code formulas.

    Example: rcopt shear predict beam --b 200 --d 250 --a-d 3.6 --ag 16 --fc 60 --rho 2
    """
    from experiments.shear.fitted import open_model
    from experiments.shear.members import Members, open_table
    from experiments.shear.printing import prediction_csv, prediction_json, print_prediction

    lengths = {"b": b, "d": d, "a": a, "h": h, "bc": bc, "tc": tc, "hc": hc, "hcon": hcon, "tp": tp, "ag": ag}
    options = {f"{name}_mm": value for name, value in lengths.items()}
    options |= {"fc_MPa": fc, "fy_MPa": fy, "fu_MPa": fu, "fcp_MPa": fcp, "axial_kN": axial, "theta_deg": theta}
    options |= {"a_d": a_d, "rho_l": rho_l, "rho_v": rho_v, "p": p, "w": w, "hcc": hcc, "rho_percent": rho}
    model = open_model(model_name)
    members = Members(open_table(table_name) if table_name else None, _values(assignments, options))
    estimates = model.estimate(members)
    members.refuse_unused_options()
    if out and out.suffix.lower() in (".xlsx", ".xls", ".json"):
        raise InputError(f"--out {out}: the estimates are written as CSV. Give a name that ends in .csv.")
    found = model, members, estimates
    with (
        hold_files([out], force, (model_name, table_name)),
        printed_afterwards(as_json, lambda: prediction_json(*found), lambda: print_prediction(*found)),
    ):
        if out:
            write_text(out, prediction_csv(members, estimates))
            messages.print(f"Wrote {out}")


@shear.command(cls=Command)
def score(
    model_name: ModelArgument,
    table_name: TableArgument = None,
    target: Annotated[str | None, typer.Option(metavar="COLUMN", help="The column of measured strengths.")] = None,
    assignments: Assignments = None,
    out: OutFolder = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Compare a model and the code formulas with tests. --out adds parity plots and sensitivity surfaces."""
    from experiments.run_folder import RunOptions, start_folder
    from experiments.shear.fitted import open_model
    from experiments.shear.members import BUNDLED_TABLES, Members, open_table
    from experiments.shear.printing import prediction_csv, print_score, score_json
    from experiments.shear.scoring import score_model

    model = open_model(model_name)
    tests = table_name or model.tests
    if tests is None:
        raise InputError(f"No tests are bundled for {model.name}. Give a table of tests after its name.")
    members = Members(open_table(tests), _values(assignments, {}))
    scored = score_model(model, members, target)
    members.refuse_unused_options()
    if tests in BUNDLED_TABLES and model.tests:
        scored.warnings.append("The model's authors had these rows, so this is not a held-out error.")
    options = RunOptions(out=out, force=force, inputs=(model_name, tests))
    with (
        start_folder("shear score", ("score.json", "predictions.csv", "report.html"), options) as folder,
        printed_afterwards(as_json, lambda: score_json(model, scored), lambda: print_score(model, scored)),
    ):
        if folder:
            from experiments.reports.shear import score_page

            with folder.writing() as unfinished:
                write_text(unfinished / "score.json", json_text(score_json(model, scored)))
                write_text(unfinished / "predictions.csv", prediction_csv(members, scored.estimates))
                write_text(unfinished / "report.html", score_page(model, scored, Path(tests).name))
    if out:
        messages.print(f"Wrote {out / 'report.html'}")
    else:
        messages.print("Add --out DIR for the parity plots and the sensitivity surfaces.")


@shear.command(cls=Command)
def fit(
    table_name: Annotated[str, typer.Argument(metavar="TABLE", help=_TABLE_HELP)],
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
    """Fit a model to any table of numbers, and give its cross-validated error beside two baselines'.

    Example: rcopt shear fit --method gep column-tests --target v --out columns.json
    """
    from experiments.shear.fitting import MAX_FIT_ROWS, fit_sample, make_estimator, read_sample
    from experiments.shear.members import open_table
    from experiments.shear.printing import fit_json, print_fit

    settings = {"population": population, "generations": generations, "runs": runs, "genes": genes, "head": head}
    given = settings | {"parsimony": parsimony, "rules": rules, "evaluations": evaluations}
    seed %= 2**32  # the most that scikit-learn takes
    estimator = make_estimator(method, seed, **{name: value for name, value in given.items() if value is not None})
    names = next(csv.reader([inputs], skipinitialspace=True)) if inputs else None
    sample = read_sample(open_table(table_name, MAX_FIT_ROWS), target, group, names)
    if out and report and out.resolve() == report.resolve():
        raise InputError(f"--out and --report both name {out}. Give two files.")
    with hold_files([out, report], force, [table_name]):
        with progress("Cross-validating") as show:
            fitted = fit_sample(sample, estimator, folds, seed, lambda done, total: show(done, total, "folds"))
        with printed_afterwards(as_json, lambda: fit_json(sample, fitted), lambda: print_fit(sample, fitted)):
            if out:
                write_text(out, json_text(fitted.model.model_dump()))
            if report:
                from experiments.reports.shear import fit_page

                write_text(report, fit_page(sample, fitted, Path(table_name).name))
    messages.print(f"Wrote {out}" if out else "Add --out MODEL.json to keep the model for `predict` and `score`.")
    if report:
        messages.print(f"Wrote {report}")
