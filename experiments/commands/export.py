"""`rcopt export`."""

from pathlib import Path
from typing import Annotated

import typer

from experiments.bending_schedule import bars_csv
from experiments.commands.options import DesignArgument, Force, FrameArgument
from experiments.outputs import write_text
from experiments.schedule import schedule_csv
from experiments.terminal import messages
from frames.codes.review import CodeReview, review_code
from frames.io.design_file import read_design
from frames.io.frame_file import locate_frame, read_frame
from frames.io.storage.locks import hold_files
from opensees_models.analyses import verify_pushover
from opensees_models.export import export_script
from opensees_models.workers import open_workers
from sections.errors import InputError

FORMATS = ("py", "tcl", "csv", "bars", "dxf")


def export(
    frame_file: FrameArgument,
    design_file: DesignArgument,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The file to write.")],
    file_format: Annotated[
        str | None,
        typer.Option(
            "--format",
            metavar="py|tcl|csv|bars|dxf",
            show_default="the ending of FILE",
            help="An OpenSeesPy script, an OpenSees Tcl script, the section schedule, the bar schedule, or drawings.",
        ),
    ] = None,
    force: Force = False,
) -> None:
    """Write the design in the chosen format, and warn if it fails."""
    chosen = (file_format or out.suffix).strip().lstrip(".").lower()
    if chosen not in FORMATS:
        fault = f"--format is {file_format!r}" if file_format else f"The name {out.name!r} does not tell the format"
        raise InputError(f"{fault}. Give --format py, tcl, csv, bars or dxf.")
    frame = read_frame(frame_file)
    design = read_design(design_file, frame)
    with hold_files([out], force, (locate_frame(frame_file), design_file)):
        if chosen in ("py", "tcl"):
            with open_workers(1) as workers:
                verdict = verify_pushover(frame, design, workers)
                write_text(out, export_script(verdict, chosen, workers))
            if not verdict.feasible:
                messages.print(f"The design fails: {'; '.join(verdict.reasons)}", style="yellow")
        else:
            review = review_code(frame, design)
            write_text(out, {"csv": schedule_csv, "bars": bars_csv, "dxf": _drawings}[chosen](review))
            _warn_of_failed_checks(review)
    messages.print(f"Written: {out}")


def _warn_of_failed_checks(review: CodeReview) -> None:
    failed = [f"{name.replace('_', ' ')} {ratio:.3f}" for name, ratio in review.ratios.items() if not ratio <= 1]
    if failed:
        messages.print(f"The design fails: {'; '.join(failed)}. Run `rcopt check`.", style="yellow")


def _drawings(review: CodeReview) -> str:
    from experiments.drawing.dxf import as_dxf  # ezdxf is slow to import
    from experiments.drawing.steel import building_sheet

    return as_dxf(building_sheet(review.frame, review), review.frame.shown.size)
