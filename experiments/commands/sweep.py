"""`rcopt sweep`."""

from pathlib import Path
from typing import Annotated

import typer

from experiments.algorithm_choice import choose_algorithm
from experiments.commands.delivery import printed_afterwards
from experiments.commands.inputs import motions_of_each
from experiments.commands.options import (
    Algorithm,
    Budget,
    Constraints,
    Effort,
    Evaluations,
    FrameArgument,
    GuidingSolver,
    LongRunFlags,
    MotionFlags,
    Objective,
    Parameters,
)
from experiments.commands.study import FirstSeed, open_study
from experiments.exit_status import exit_with_verdict
from experiments.reports import sweep as summary
from experiments.studies.runs import RunLimits
from experiments.studies.sweep import Sweep, every_combination, sweep_tasks
from experiments.terminal import messages
from frames.io.design_file import read_design
from frames.io.variations import FrameVariations, parse_variation
from optimize.user_functions import as_constraints


def sweep(
    *,
    frame_source: FrameArgument,
    vary: Annotated[
        list[str],
        typer.Option(
            metavar="KEY=A,B,C",
            help="A key of the frame file with its values, as materials.fc_MPa=25,30. Several give every combination.",
        ),
    ],
    runs: Annotated[int, typer.Option(min=1, max=10_000, help="Searches of each case, each with its own seed.")] = 1,
    design: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Check this design in each case, and search for none.")
    ] = None,
    motions: MotionFlags,
    objective: Objective = "cost",
    constraints: Constraints = None,
    effort: Effort = "normal",
    budget: Budget = None,
    algorithm: Algorithm = "anneal",
    evaluator: Annotated[str, typer.Option(metavar="NAME", help="adaptive, or direct (no network).")] = "adaptive",
    parameters: Parameters = None,
    evaluations: Evaluations = None,
    solver: GuidingSolver = None,
    seed: FirstSeed = 0,
    run: LongRunFlags,
) -> None:
    """Run a search or a check for every case and seed, and write and print the table."""
    variations, cases = FrameVariations(frame_source), every_combination(list(map(parse_variation, vary)))
    limits = RunLimits(evaluator, budget, evaluations, effort, solver, objective, as_constraints(constraints))
    given = read_design(design, variations.frame) if design else None
    choice, seeds = choose_algorithm(algorithm, parameters), range(seed, seed + runs)
    tasks = sweep_tasks(variations, cases, motions_of_each(**vars(motions)), choice, limits, seeds, given)
    options = run.options(frame_source, design, parameters, motions.records or variations.frame.records)
    with open_study(summary.SWEEP, tasks, options) as session:
        result = Sweep(variations.frame, session.run(tasks))
        with printed_afterwards(run.as_json, lambda: summary.content(result), lambda: summary.show(result)):
            session.write(lambda folder: summary.write(folder, result))
        if run.out:
            messages.print(f"Table: {run.out / 'sweep.csv'}\nReport: {run.out / 'report.html'}")
    exit_with_verdict(result.feasible, sum(each.outcome.is_lost for each in result.runs))
