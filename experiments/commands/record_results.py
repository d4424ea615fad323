"""Delivering the result of `rcopt history` or `rcopt collapse`."""

from experiments.commands.delivery import printed_afterwards
from experiments.outputs import json_text, write_text
from experiments.reports.collapse import CollapseOutcome
from experiments.reports.history import HistoryOutcome
from experiments.run_folder import RunFolder
from experiments.terminal import messages


def write_and_print(outcome: HistoryOutcome | CollapseOutcome, as_json: bool, folder: RunFolder | None) -> None:
    """Write the outcome's files if there is a folder, and then print it."""
    result, table, report = outcome.FILES
    with printed_afterwards(as_json, outcome.content, outcome.show):
        if folder:
            from experiments.reports.records import records_page  # matplotlib is slow to import

            with folder.writing() as staging:
                write_text(staging / result, json_text(outcome.content()))
                write_text(staging / table, outcome.csv())
                write_text(staging / report, records_page(outcome))
    if folder:
        messages.print(f"Report: {folder.path / report}")
