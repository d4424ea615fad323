"""`rcopt compare`."""

import re
from pathlib import Path
from typing import Annotated

import typer

from experiments.algorithm_choice import choose_algorithms
from experiments.commands.delivery import printed_afterwards
from experiments.commands.options import LongRunFlags
from experiments.commands.study import FirstSeed, Problems, Runs, StudyFlags, open_study
from experiments.exit_status import exit_with_verdict
from experiments.reports import comparison as summary
from experiments.studies.study import Study
from experiments.terminal import messages
from optimize.algorithms import ALGORITHMS
from sections.errors import InputError


def compare(
    *,
    problems: Problems,
    algorithms: Annotated[
        str | None,
        typer.Option(
            metavar="A,B",
            show_default="all",
            help="Built-in names, or your own module:Class. LABEL=NAME enters one again, with other parameters.",
        ),
    ] = None,
    runs: Runs = 10,
    study: StudyFlags,
    parameters: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Parameters, as rcopt tune writes them. May be repeated.")
    ] = None,
    seed: FirstSeed = 0,
    run: LongRunFlags,
) -> None:
    """Run every algorithm on every problem and seed, and write and print the statistics."""
    entries = (
        list(ALGORITHMS) if algorithms is None else [name for name in re.split("[,;]", algorithms) if name.strip()]
    )
    if not entries:
        raise InputError(f"--algorithms names none. List some of {','.join(ALGORITHMS)}.")
    choices = choose_algorithms(entries, parameters or [])
    contest = study.contest(problems, run.options(), "direct")
    tasks, options = contest.tasks(choices, range(seed, seed + runs)), run.options(*parameters or [])
    with open_study(summary.COMPARE, tasks, contest.protecting_inputs(options)) as session:
        result = Study(session.run(tasks))
        with printed_afterwards(run.as_json, lambda: summary.content(result), lambda: summary.show(result)):
            session.write(lambda folder: summary.write(folder, result))
        if run.out:
            messages.print(f"Report: {run.out / 'report.html'}")
    exit_with_verdict(result.feasible, sum(each.outcome.is_lost for each in result.runs))
