"""`rcopt records`."""

from pathlib import Path
from typing import Annotated

import typer

from experiments.commands.delivery import printed_afterwards
from experiments.commands.options import Force, Json, OutFolder
from experiments.commands.record_options import TimeStep, Units
from experiments.terminal import messages


def records(
    path: Annotated[
        Path, typer.Argument(metavar="PATH", help="A record, a folder of them, an index or a PEER search report.")
    ],
    step_s: TimeStep = None,
    units: Units = None,
    as_json: Json = False,
    out: OutFolder = None,
    force: Force = False,
) -> None:
    """List the records that --records PATH would run, and what it leaves out. --out plots them and their spectra."""
    from experiments.outputs import json_text, write_text
    from experiments.reports import suite_summary
    from experiments.run_folder import RunOptions, start_folder
    from frames.io.records.files import read_records

    suite = read_records(path, step_s, units)
    content = suite_summary.content(suite)
    with (
        start_folder("records", suite_summary.FILES, RunOptions(out=out, force=force, inputs=[path])) as folder,
        printed_afterwards(as_json, lambda: content, lambda: suite_summary.show(suite)),
    ):
        if folder:
            from experiments.reports.suite import suite_files  # matplotlib is slow to import

            with folder.writing() as unfinished:
                for name, text in zip(suite_summary.FILES, (json_text(content), *suite_files(suite)), strict=True):
                    write_text(unfinished / name, text)
    if out:
        messages.print(f"Report: {out / suite_summary.FILES[-1]}")
