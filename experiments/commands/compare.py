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
from experiments.studies.comparison import compare_runs
from experiments.terminal import messages
from optimize.algorithms import ALGORITHMS
from sections.errors import InputError


def compare(
    *,
    problems: Problems,
    algorithms: Annotated[
        str | None, typer.Option(metavar="A,B", show_default="all", help="Built-in names, or your own module:Class.")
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

    names = list(ALGORITHMS) if algorithms is None else [name for name in re.split("[,;]", algorithms) if name.strip()]
    if not names:
        raise InputError(f"--algorithms names none. List some of {','.join(ALGORITHMS)}.")
    parameter_files = parameters or []
    choices = choose_algorithms(names, parameter_files)
    with open_study("compare", problems, choices, study, summary.RESULTS, run.options(*parameter_files)) as session:
        finished = session.run({choice.name: choice for choice in choices}, range(seed, seed + runs))
        comparisons = compare_runs(session.problems, finished)
        with printed_afterwards(
            run.as_json, lambda: summary.content(comparisons, finished), lambda: summary.show(comparisons, finished)
        ):
            if session.store.folder:
                with session.store.folder.writing() as staging:
                    summary.write(staging, comparisons, finished)
        if run.out:
            messages.print(f"Report: {run.out / 'report.html'}")
    lost = sum(each.outcome.is_lost for each in finished)
    exit_with_verdict(all(comparison.any_passed for comparison in comparisons), lost)
