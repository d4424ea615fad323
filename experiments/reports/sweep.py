"""The result of `rcopt sweep`: its document, its JSON and its files."""

from pathlib import Path
from typing import Any, cast

from experiments.outputs import json_text, write_text
from experiments.reports import figures, to_html, to_terminal
from experiments.reports.document import (
    Block,
    Cell,
    Column,
    Conclusion,
    Document,
    Figure,
    Paragraph,
    Remark,
    Span,
    Table,
    named_pictures,
    number_columns,
)
from experiments.reports.publication import write_for_paper
from experiments.reports.study_tables import crash_warnings, number_or_dash
from experiments.studies.comparison import median, ranked_cost
from experiments.studies.session import StudyKind
from experiments.studies.store import FORMAT
from experiments.studies.sweep import Sweep, design_path, passes, sweep_table, values_of
from frames.codes.registry import standards
from frames.io.design_file import design_settings
from frames.io.frame_file import frame_settings
from frames.io.variations import value_text
from frames.model.frame import Frame
from frames.shown_costs import prices_note
from optimize.objectives import describe_objective
from sections.versions import package_versions

SWEEP = StudyKind("sweep", ("sweep.csv", "result.json", "report.html"), lambda runs: sweep_table(runs).csv())


def sweep_document(sweep: Sweep) -> Document:
    """Return the document that the terminal and the report show."""
    frames = [cast(Frame, runs[0].task.problem) for runs in sweep.cases.values()]
    blocks: list[Block] = [
        Conclusion(sweep.verdict, "neutral" if sweep.feasible else "fail"),
        *crash_warnings(sweep.runs),
    ]
    concretes = {frozenset(member.materials.fc_mpa for member in frame.topology.members) for frame in frames}
    if len(concretes) > 1 and not any(frame.price_follows_strength for frame in frames):
        blocks.append(Remark("Every concrete has the same price here. Give costs.strength_premium to change that."))
    if sweep.is_of_one_design:
        caption = "The design's governing ratio in each case. It passes at 1 or less."
    else:
        caption = "Each run that found a design. Lines join the best of each case, and a cross marks a case with none."
    blocks += [Figure(lambda: figures.sweep.by_key(sweep), caption, "sweep"), _cases_table(sweep)]
    if not sweep.is_of_one_design:
        note = "What governs is that of the best design, or of the closest if none passes. sweep.csv has every run."
        blocks.append(Paragraph(note, "note", only="report"))
    footnotes = list(dict.fromkeys(f"{standards(frame)}{prices_note(frame)}" for frame in frames))
    return Document(f"Sweep: {sweep.frame.name}", blocks, footnotes)


def _cases_table(sweep: Sweep) -> Table:
    objective, has_seeds = describe_objective(sweep.runs[0].task.limits.objective), len(sweep.runs) > len(sweep.cases)
    headers = [objective.label(sweep.frame), *(["Median"] if has_seeds else [])]
    rows: list[list[Cell]] = []
    for runs in sweep.cases.values():
        best, passing = min(runs, key=lambda run: ranked_cost(run.outcome)), sum(map(passes, runs))
        values = [best.outcome.value, median(run.outcome.value for run in runs)][: len(headers)]
        count = f"{passing} of {len(runs)}" if has_seeds else ("no", "yes")[passing]
        rows.append(
            [
                *(Span(_short_text(value), "name") for value in values_of(best).values()),
                count if passing == len(runs) else Span(count, "fail"),
                *("-" if value is None else objective.number(value) for value in values),
                best.outcome.figures.get("governing", best.outcome.status).replace("_", " "),
                number_or_dash(best.outcome.figures.get("ratio"), 3),
            ]
        )
    columns = [*map(Column, sweep.keys), Column("Passes"), *number_columns(*headers), Column("Governs")]
    return Table([*columns, Column("Ratio", "number")], rows, style="wide")


def _short_text(value: Any) -> str:
    return f"{value:.5g}" if isinstance(value, float) else value_text(value)


def show(sweep: Sweep) -> None:
    """Print the table of the cases."""
    to_terminal.show(sweep_document(sweep).blocks)


def content(sweep: Sweep) -> dict[str, Any]:
    """Return the JSON."""
    task: Any = sweep.runs[0].task
    header, rows = sweep_table(sweep.runs)
    return {
        "format": FORMAT,
        "verdict": sweep.verdict,
        **task.limits.plain(),
        "algorithm": task.algorithm.name,
        "parameters": task.algorithm.plain_parameters,
        "keys": sweep.keys,
        "runs": [dict(zip(header, row, strict=True)) for row in rows],
        "frame": frame_settings(sweep.frame),
        "design": task.design and design_settings(task.design),
        "versions": package_versions(),
    }


def write(folder: Path, sweep: Sweep) -> None:
    """Write the files of `SWEEP`, each design that was found, and the plot and the table for a paper."""
    write_text(folder / "sweep.csv", SWEEP.runs_csv(sweep.runs))
    write_text(folder / "result.json", json_text(content(sweep)))
    for number, run in enumerate(sweep.runs):
        if run.outcome.design_file:
            write_text(folder / design_path(number), run.outcome.design_file)
    document = sweep_document(sweep)
    write_text(folder / "report.html", to_html.page(document))
    write_for_paper(folder, named_pictures(document), {"sweep": _cases_table(sweep)})
