"""The result of `rcopt tune`: its document, its JSON and its files."""

from pathlib import Path
from typing import Any

import tomlkit

from experiments.algorithm_choice import PARAMETERS_FORMAT
from experiments.outputs import json_text, write_text
from experiments.reports import figures, to_html, to_terminal
from experiments.reports.document import (
    Column,
    Conclusion,
    Document,
    Figure,
    Listing,
    Paragraph,
    Section,
    Span,
    Table,
    Worded,
    code_list,
    joined,
    named_pictures,
    number_columns,
    with_code,
)
from experiments.reports.publication import write_for_paper
from experiments.reports.study_tables import crash_warnings, number_or_dash, standards_footnotes
from experiments.studies.run_tables import runs_csv
from experiments.studies.runs import problem_settings, problem_standards
from experiments.studies.session import StudyKind
from experiments.studies.store import FORMAT
from experiments.studies.tuning import Score, Tuning
from sections.versions import package_versions

TUNE = StudyKind("tune", ("runs.csv", "parameters.toml", "result.json", "report.html"), runs_csv)
_COLUMNS = [
    Column("Parameter"),
    Column("Value"),
    *number_columns("Pass", "Above best, %", "Effort to best", "Mean rank"),
]


def _parameters_text(tuning: Tuning) -> str:
    return tomlkit.dumps({"format": PARAMETERS_FORMAT, tuning.start.name: tuning.parameters})


def _score_cells(score: Score) -> list[str]:
    passed = f"{len(score.excess)}/{len(score.ranks)}"
    return [
        passed,
        number_or_dash(score.median_excess, 2),
        number_or_dash(score.effort_to_best),
        number_or_dash(score.rank, 2),
    ]


def _sensitivity_table(tuning: Tuning) -> Table:
    start, rows = tuning.start.plain_parameters, []
    for parameter, scores in tuning.sensitivity.items():
        for number, (value, score) in enumerate(scores.items()):
            label = f"{value} (start)" if value == start.get(parameter) else str(value)
            rows.append([parameter if number == 0 else "", label, *_score_cells(score)])
    return Table(_COLUMNS, rows)


def _trial_table(tuning: Tuning) -> Table:
    return Table(_COLUMNS, [["on fresh seeds", label, *_score_cells(score)] for label, score in tuning.trial.items()])


def tuning_document(tuning: Tuning) -> Document:
    """Return the document that the terminal and the report show."""
    problems = dict.fromkeys(run.task.problem.name for run in tuning.runs)
    caution = ". Results on these will flatter the parameters, so report on others. "
    introduction = ["Tuned on ", *joined(", ", (Span(name, "name") for name in problems)), caution]
    caption = "Each passing run, and the median. The other parameters keep their starting values."
    ranking = (
        "Runs on one problem are ranked from 0 (best) to 1 by cost, then by the effort to reach that cost: pushovers "
        "for a frame, evaluations for a wall. A run with no design ranks last. Cost and effort are medians of the runs "
        "that pass."
    )
    sensitivity = [
        Figure(lambda: figures.tuning.sensitivity(tuning), caption, "sensitivity"),
        _sensitivity_table(tuning),
        Paragraph(ranking, "note", only="report"),
    ]
    blocks = [
        Conclusion(tuning.verdict, "neutral", printed_last=True),
        *crash_warnings(tuning.runs),
        Paragraph([Worded(introduction, ""), *with_code("This is `parameters.toml`, for `--parameters`:")]),
        Listing(_parameters_text(tuning)),
        Section("One parameter at a time", sensitivity),
    ]
    if tuning.trial:
        start, candidate = tuning.start.plain_parameters, tuning.candidate.plain_parameters
        changes = code_list(f"{key} = {value}" for key, value in candidate.items() if value != start.get(key))
        note = (
            "These seeds took no part in choosing the values. The test is a two-sided Mann-Whitney test on the ranks."
        )
        trial = [Paragraph(changes, only="report"), _trial_table(tuning), Paragraph(note, "note", only="report")]
        blocks.append(Section("The best values together", trial))
    return Document(f"Tuning {tuning.start.name}", blocks, standards_footnotes(tuning.runs))


def show(tuning: Tuning) -> None:
    """Print the chosen parameters, the scores and the verdict."""
    to_terminal.show(tuning_document(tuning).blocks)


def _score_content(score: Score) -> dict[str, float | None]:
    return {
        "runs": len(score.ranks),
        "passed": len(score.excess),
        "median_excess_percent": score.median_excess,
        "effort_to_best": score.effort_to_best,
        "mean_rank": score.rank,
    }


def content(tuning: Tuning) -> dict[str, Any]:
    """Return the JSON."""
    return {
        "format": FORMAT,
        "algorithm": tuning.start.name,
        **tuning.runs[0].task.limits.plain(),
        "verdict": tuning.verdict,
        "adopted": tuning.adopted,
        "p": tuning.p,
        "parameters": tuning.parameters,
        "start": tuning.start.plain_parameters,
        "candidate": tuning.candidate.plain_parameters,
        "sensitivity": [
            {"parameter": key, "value": value, **_score_content(score)}
            for key, values in tuning.sensitivity.items()
            for value, score in values.items()
        ],
        "trial": {label: _score_content(score) for label, score in tuning.trial.items()},
        "problems": {run.task.problem.name: problem_settings(run.task.problem) for run in tuning.runs},
        "standards": {run.task.problem.name: problem_standards(run.task.problem) for run in tuning.runs},
        "versions": package_versions(),
    }


def write(folder: Path, tuning: Tuning) -> None:
    """Write the files of `TUNE`, and a figure and tables for a paper."""
    write_text(folder / "runs.csv", runs_csv(tuning.runs))
    write_text(folder / "parameters.toml", _parameters_text(tuning))
    write_text(folder / "result.json", json_text(content(tuning)))
    document = tuning_document(tuning)
    write_text(folder / "report.html", to_html.page(document))
    tables = {"sensitivity": _sensitivity_table(tuning), "trial": _trial_table(tuning)}
    write_for_paper(folder, named_pictures(document), {name: table for name, table in tables.items() if table.rows})
