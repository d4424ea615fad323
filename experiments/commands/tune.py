"""`rcopt tune`."""

from pathlib import Path
from typing import Annotated

import typer

from experiments.algorithm_choice import choose_algorithm
from experiments.commands.delivery import printed_afterwards
from experiments.commands.options import LongRunFlags
from experiments.commands.study import FirstSeed, Problems, Runs, StudyFlags, open_study
from experiments.exit_status import exit_with_verdict
from experiments.reports import tuning as summary
from experiments.studies.tuning import tune_algorithm, variations
from experiments.terminal import messages


def tune(
    *,
    problems: Problems,
    algorithm: Annotated[str, typer.Option(metavar="NAME", help="A built-in name, or your own module:Class.")],
    runs: Runs = 5,
    study: StudyFlags,
    parameters: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Start from these parameters, and not from the defaults.")
    ] = None,
    seed: FirstSeed = 0,
    run: LongRunFlags,
) -> None:
    """Vary the algorithm's parameters, and write and print their effects and the best values."""
    start = choose_algorithm(algorithm, parameters)
    variations(start)  # refuses a faulty table before --force discards anything
    contest = study.contest(problems, run.options(), "adaptive")
    tasks = contest.tasks({start.name: start}, range(1))
    with open_study(summary.TUNE, tasks, contest.protecting_inputs(run.options(parameters))) as session:
        tuning = tune_algorithm(start, range(seed, seed + runs), lambda *what: session.run(contest.tasks(*what)))
        with printed_afterwards(run.as_json, lambda: summary.content(tuning), lambda: summary.show(tuning)):
            session.write(lambda folder: summary.write(folder, tuning))
        if run.out:
            messages.print(f"Report: {run.out / 'report.html'}")
            messages.print(f"Use the result with --parameters {run.out / 'parameters.toml'}")
    exit_with_verdict(tuning.any_passed, sum(each.outcome.is_lost for each in tuning.runs))
