"""`rcopt shear score`."""

from pathlib import Path
from typing import Annotated

import typer

from experiments.commands.delivery import printed_afterwards
from experiments.commands.options import OutputFlags
from experiments.commands.shear_options import Assignments, ModelArgument, TableArgument, given_inputs
from experiments.outputs import json_text, write_text
from experiments.reports.shear import score_json, score_page, show_score
from experiments.reports.shear_prediction import prediction_csv
from experiments.run_folder import start_folder
from experiments.terminal import messages
from sections.errors import InputError
from surrogate.shear.fitted import open_model
from surrogate.shear.members import BUNDLED_TABLES, Members, open_table
from surrogate.shear.scoring import score_model


def shear_score(
    *,
    model_name: ModelArgument,
    table_name: TableArgument = None,
    target: Annotated[str | None, typer.Option(metavar="COLUMN", help="The column of measured strengths.")] = None,
    assignments: Assignments = None,
    output: OutputFlags,
) -> None:
    """Compare the model's estimates with measured strengths, and write and print the errors."""
    model = open_model(model_name)
    tests = table_name or model.tests
    if tests is None:
        raise InputError(f"No tests are bundled for {model.name}. Give a table of tests after its name.")
    members = Members(open_table(tests), given_inputs(assignments, {}))
    scored = score_model(model, members, target)
    members.refuse_unused_options()
    if tests in BUNDLED_TABLES and model.tests:
        scored.warnings.append("The model's authors had these rows, so this is not a held-out error.")
    name = Path(tests).name
    results = "score.json", "predictions.csv", "report.html"
    with (
        start_folder(output.out, "shear score", results, output.force, (model_name, tests)) as folder,
        printed_afterwards(output.as_json, lambda: score_json(model, scored), lambda: show_score(model, scored, name)),
    ):
        if folder:
            with folder.writing() as staging:
                write_text(staging / "score.json", json_text(score_json(model, scored)))
                write_text(staging / "predictions.csv", prediction_csv(members, scored.estimates))
                write_text(staging / "report.html", score_page(model, scored, name))
    if output.out:
        messages.print(f"Wrote {output.out / 'report.html'}")
    else:
        messages.print("Add --out DIR for the parity plots and the sensitivity surfaces.")
