"""Arguments and options that several commands share. A dataclass here stands for all the options in its fields."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from experiments.run_folder import RunOptions
from frames.bundled import BUNDLED_FRAMES

FrameArgument = Annotated[
    str, typer.Argument(metavar="FRAME", help=f"A frame or building file, or an example: {', '.join(BUNDLED_FRAMES)}.")
]
DesignArgument = Annotated[Path, typer.Argument(metavar="DESIGN", help="A design file, such as optimize writes.")]
Model = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        show_default="the frame's",
        help="The nonlinear model of the members: hinge (ASCE 41), fiber, or imk (deteriorating, for collapse).",
    ),
]
_SOLVER_HELP = "What runs the analyses: compiled (rcopt's fast solver) or opensees. Only OpenSees can pass a design."
Solver = Annotated[str | None, typer.Option(metavar="NAME", show_default="opensees", help=_SOLVER_HELP)]
GuidingSolver = Annotated[str | None, typer.Option(metavar="NAME", show_default="compiled", help=_SOLVER_HELP)]
Seed = Annotated[int, typer.Option(min=0, help="The random seed. The same seed gives the same result.")]

# Where the work runs, and where its results go.
Jobs = Annotated[int | None, typer.Option(min=1, show_default="all cores", help="The number of worker processes.")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run the analyses on the Dask cluster with this scheduler.")
]
_OUT_HELP = "The folder for the results and the report."
OutFolder = Annotated[Path | None, typer.Option("--out", metavar="DIR", help=_OUT_HELP)]
Force = Annotated[bool, typer.Option("--force", help="Overwrite an existing result.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON and nothing else.")]

# Searches.
Algorithm = Annotated[
    str,
    typer.Option(
        metavar="NAME",
        help="The metaheuristic: anneal, ecbo, pso, firefly, aco, bat, fa-pso, or your own file.py:Class.",
    ),
]
Parameters = Annotated[
    Path | None, typer.Option(metavar="FILE", help="The algorithm's parameters, as rcopt tune writes them.")
]
Evaluations = Annotated[
    int | None, typer.Option(min=1, help="The number of designs that an algorithm may try in a run.")
]
Effort = Annotated[
    str,
    typer.Option(
        metavar="NAME",
        help="How long to search: quick, normal or thorough. More effort misses the cheapest design less often.",
    ),
]
Budget = Annotated[
    int | None,
    typer.Option(
        metavar="PUSHOVERS",
        show_default="by frame size",
        help="The most pushovers that a search may run. Eight in the compiled solver count as one.",
    ),
]
Objective = Annotated[
    str,
    typer.Option(
        metavar="NAME",
        help="What to minimize: cost, carbon, lifetime (cost plus earthquake repairs), or your own file.py:function.",
    ),
]
Constraints = Annotated[
    list[str] | None,
    typer.Option(
        "--constraint",
        metavar="FILE.py:FUNCTION",
        help="An extra check: your Python function of (design, verdict), which passes at 1 or less. May be repeated.",
    ),
]
StartFrom = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE.h5", help="Reuse the pushovers of a training set, or of an earlier run's evaluations.h5."
    ),
]

# Earthquake records.
Records = Annotated[
    Path | None,
    typer.Option(
        metavar="PATH",
        show_default="hazard.records, or simulated motions",
        help="Your earthquake records: a file, a folder, or a table that lists files.",
    ),
]
TimeStep = Annotated[
    float | None, typer.Option("--dt", metavar="SECONDS", help="The time step of records that state none.")
]
Units = Annotated[
    str | None, typer.Option(metavar="UNIT", help="The unit of records that state none: g, m/s2 or cm/s2.")
]


@dataclass(frozen=True)
class OutputFlags:
    """The options of a command that prints one result, and can also write it to a folder."""

    as_json: Json = False
    out: OutFolder = None
    force: Force = False


@dataclass(frozen=True)
class LongRunFlags:
    """The options of a command that runs many analyses in parallel, and can be resumed."""

    jobs: Jobs = None
    scheduler: Scheduler = None
    as_json: Json = False
    out: OutFolder = None
    resume: Annotated[
        bool, typer.Option("--resume", help="Continue the interrupted run in the folder that --out names.")
    ] = False
    force: Force = False

    def options(self, *inputs: str | Path | None) -> RunOptions:
        """Return the options of a run that reads these files."""
        return RunOptions(self.jobs, self.scheduler, self.out, self.resume, self.force, inputs)


@dataclass(frozen=True)
class SearchRunFlags(LongRunFlags):
    """The options of a search, which creates a folder under runs/ if --out is not given."""

    out: Annotated[Path | None, typer.Option("--out", metavar="DIR", show_default="under runs/", help=_OUT_HELP)] = None


@dataclass(frozen=True)
class MotionFlags:
    """The options of a command whose verdict has time histories: which motions they take, if any."""

    records: Records = None
    step_s: TimeStep = None
    units: Units = None
    pushover_only: Annotated[
        bool, typer.Option("--pushover-only", help="Run no time histories. The design may then fail in an earthquake.")
    ] = False


@dataclass(frozen=True)
class TimeHistoryFlags:
    """The options of a command that runs time histories: how to read or make the motions, the model and its solver."""

    step_s: TimeStep = None
    units: Units = None
    model: Model = None
    solver: Solver = None
    seed: Annotated[int, typer.Option("--seed", min=0, help="The random seed of the simulated motions.")] = 0
