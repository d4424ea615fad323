"""`rcopt wall`."""

from typing import Annotated

import typer

from experiments.algorithm_choice import algorithm_faults, choose_algorithm
from experiments.commands.delivery import printed_afterwards
from experiments.commands.options import Evaluations, OutputFlags, Parameters, Seed
from experiments.exit_status import exit_with_verdict
from experiments.outputs import json_text, write_text
from experiments.reports.wall import WallOutcome
from experiments.run_folder import start_folder
from experiments.terminal import messages
from frames.io.reading.text import fold
from frames.io.wall_file import parse_wall_design, read_wall
from optimize.algorithms.fa_pso import PUBLISHED_EVALUATIONS
from optimize.wall.search import exact_wall, search_wall
from sections.errors import InputError
from sections.walls.check import check_wall


def wall(
    *,
    file: Annotated[str, typer.Argument(metavar="FILE", help="A wall file, or wall for the bundled example.")],
    algorithm: Annotated[
        str,
        typer.Option(
            metavar="NAME", help="exact; or fa-pso, pso, ecbo, firefly, aco, bat, anneal, or your own module:Class."
        ),
    ] = "exact",
    design: Annotated[
        str | None,
        typer.Option(metavar="TW,TF,BF,NB,NT", help="Check this wall: sizes in mm, then bar spaces along bf and tf."),
    ] = None,
    parameters: Parameters = None,
    evaluations: Evaluations = None,
    seed: Seed = 0,
    output: OutputFlags,
) -> None:
    """Search for the cheapest wall or check the given one, write and print the result, and exit with the verdict."""
    exact = fold(algorithm) == "exact"
    if design is not None and not exact:
        raise InputError("--design checks a wall and --algorithm searches for one. Give one or the other.")
    if exact and (parameters or evaluations):
        raise InputError("--parameters and --evaluations are for a metaheuristic. Add --algorithm, such as fa-pso.")
    problem = read_wall(file)
    given_design = None if design is None else parse_wall_design(design, problem)
    choice = None if exact else choose_algorithm(algorithm, parameters)

    with start_folder(output.out, "wall", ("result.json", "report.html"), output.force, (file, parameters)) as folder:
        if given_design:
            outcome = WallOutcome(check_wall(problem, given_design))
        else:
            with algorithm_faults():
                budget = evaluations or PUBLISHED_EVALUATIONS
                result = search_wall(problem, choice, seed, budget) if choice else exact_wall(problem)
            outcome = WallOutcome(result.check, result, choice, seed if choice else None)
        with printed_afterwards(output.as_json, outcome.content, outcome.show):
            if folder:
                from experiments.reports.wall import wall_page  # matplotlib is slow to import

                with folder.writing() as staging:
                    write_text(staging / "result.json", json_text(outcome.content()))
                    write_text(staging / "report.html", wall_page(outcome))
    if output.out:
        messages.print(f"Report: {output.out / 'report.html'}")
    exit_with_verdict(outcome.check.feasible)
