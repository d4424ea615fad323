"""`rcopt records`."""

from pathlib import Path
from typing import Annotated

import typer

from experiments.commands.delivery import printed_afterwards
from experiments.commands.options import OutputFlags, TimeStep, Units
from experiments.outputs import json_text, write_text
from experiments.reports import suite as summary
from experiments.run_folder import start_folder
from experiments.terminal import messages
from frames.io.records.files import read_records


def records(
    *,
    path: Annotated[
        Path, typer.Argument(metavar="PATH", help="A record, a folder of them, an index or a PEER search report.")
    ],
    step_s: TimeStep = None,
    units: Units = None,
    output: OutputFlags,
) -> None:
    """Read the records, and write and print a summary of them."""
    suite = read_records(path, step_s, units)
    content = summary.content(suite)
    with (
        start_folder(output.out, "records", summary.FILES, output.force, [path]) as folder,
        printed_afterwards(output.as_json, lambda: content, lambda: summary.show(suite)),
    ):
        if folder:
            from experiments.reports.suite import suite_files  # matplotlib is slow to import

            with folder.writing() as staging:
                texts = json_text(content), *suite_files(suite)
                for name, text in zip(summary.FILES, texts, strict=True):
                    write_text(staging / name, text)
    if output.out:
        messages.print(f"Report: {output.out / summary.FILES[-1]}")
