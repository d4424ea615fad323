"""The result of `rcopt compare`: its document, its JSON and its files."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from experiments.outputs import json_text, write_text
from experiments.reports import figures, to_html, to_terminal
from experiments.reports.document import (
    Block,
    Cell,
    Column,
    Conclusion,
    Deferred,
    Document,
    Figure,
    Medium,
    Paragraph,
    Section,
    Span,
    Table,
    Worded,
    code_list,
    named_pictures,
    number_columns,
)
from experiments.reports.publication import file_stem, write_for_paper
from experiments.reports.ranking import ranking_content, ranking_section, ranking_tables
from experiments.reports.study_tables import (
    crash_warnings,
    number_or_dash,
    percent_or_dash,
    standards_footnotes,
)
from experiments.studies.comparison import SUCCESS_GAP, Comparison
from experiments.studies.run_tables import convergence_table, runs_csv
from experiments.studies.runs import Run, problem_settings, problem_standards
from experiments.studies.session import StudyKind
from experiments.studies.store import FORMAT
from experiments.studies.study import Study
from frames.codes.registry import standards
from frames.model.frame import Frame
from frames.shown_costs import prices_note
from frames.units import money
from sections.versions import package_versions

_MOST_PRINTED = 4  # with more problems than this, the terminal shows only the overall ranking
COMPARE = StudyKind("compare", ("runs.csv", "convergence.csv", "result.json", "report.html"), runs_csv)


def comparison_document(study: Study) -> Document:
    """Return the document that the terminal and the report show. It has a section for each problem."""
    comparisons, runs = study.comparisons, study.runs
    labels = list(dict.fromkeys(run.task.label for run in runs))
    blocks: list[Block] = [Paragraph(_conditions(runs), only="report"), *crash_warnings(runs)]
    if len(comparisons) > 1:
        blocks.append(ranking_section(study, labels))
    only: Medium | None = "report" if len(comparisons) > _MOST_PRINTED else None
    for number, comparison in enumerate(comparisons, 1):
        problem_blocks = _problem_blocks(comparison, labels, _file_stem(number, comparison))
        blocks.append(Section(Span(comparison.problem.name, "name"), list(problem_blocks), only=only))
    rows: list[list[Cell]] = [
        [
            label if label == choice.name else f"{label} ({choice.name})",
            code_list(f"{key}={value}" for key, value in choice.plain_parameters.items()),
        ]
        for label, choice in {run.task.label: run.task.algorithm for run in runs}.items()
    ]
    blocks.append(
        Section("Parameters", [Table([Column(style="label"), Column()], rows, style="settings")], only="report")
    )
    return Document("Comparison of algorithms", blocks, standards_footnotes(runs))


def _file_stem(number: int, comparison: Comparison, *parts: str) -> str:
    return file_stem(number, comparison.problem.name[:40], *parts)


def _value_text(comparison: Comparison, value: float) -> str:
    problem = comparison.problem
    return comparison.objective.text(problem, value, exact=True) if isinstance(problem, Frame) else money(value, "$")


def _conditions(runs: Sequence[Run]) -> str:
    limits, seeds = runs[0].task.limits, [run.task.seed for run in runs]
    sentences = [f"Each algorithm ran once for each seed from {min(seeds)} to {max(seeds)}, under the same limits."]
    if any(isinstance(run.task.problem, Frame) for run in runs):
        sentences.append(
            f"Frames used the {limits.evaluator} evaluator, and every cost is that of a design verified in OpenSees."
        )
        if limits.budget:
            sentences.append(f"A run could make {limits.budget:,} pushovers.")
        if limits.objective != "cost":
            sentences.append(f"They minimized {limits.objective}, which stands for the cost throughout.")
        if limits.constraints:
            sentences.append(f"A design also had to pass {', '.join(map(str, limits.constraints))}.")
    if limits.evaluations:
        sentences.append(f"An algorithm could try {limits.evaluations:,} designs.")
    return " ".join(sentences)


def _problem_blocks(comparison: Comparison, labels: Sequence[str], stem: str) -> Iterator[Block]:
    """`labels` are those of all the study's algorithms, so that each has one color throughout."""
    problem = comparison.problem
    yield Conclusion(
        Worded(comparison.verdict, f"{problem.name}: {comparison.verdict}"),
        "neutral" if comparison.any_passed else "fail",
    )
    if isinstance(problem, Frame):
        yield Paragraph(
            f"{standards(problem)} The designs are judged by pushover only.{prices_note(problem)}", only="terminal"
        )
    if comparison.known_best:
        yield Paragraph(f"The {comparison.reference_name} is {_value_text(comparison, comparison.known_best)}.")
    yield _summary_table(comparison)
    note = (
        f"In order of mean rank. Costs and gaps are of the runs that pass; {comparison.effort_name} and seconds are "
        f"medians. A gap is a cost over the {comparison.reference_name}, and a run succeeds within {SUCCESS_GAP:.0%}."
    )
    yield Paragraph(note, "note", only="report")
    if not comparison.any_passed:
        return
    yield Figure(
        lambda: figures.comparison.convergence(comparison, labels),
        "The cheapest passing design so far: the median of the runs, with a band between the quartiles. "
        "A line starts once most runs have a design.",
        f"{stem}-convergence",
    )
    yield Figure(
        lambda: figures.comparison.final_costs(comparison, labels),
        "Final costs of the runs that pass: each run, the quartiles and the range.",
        f"{stem}-costs",
    )
    if comparison.tests:
        note = (
            "Two-sided Mann-Whitney tests on final cost, at the 5% level, with Holm's correction over all the tests on "
            "this page. A run with no design ranks last; ties count half."
        )
        yield Section("Rank tests", [_tests_table(comparison), Paragraph(note, "note")], level=3, only="report")
    yield Deferred(lambda: [_best_designs_table(comparison)])


def _summary_table(comparison: Comparison) -> Table:
    objective, problem = comparison.objective, comparison.problem
    unit = (problem.currency if isinstance(problem, Frame) else "$") if objective.unit == "money" else objective.unit
    columns = [
        Column("Algorithm"),
        Column(Worded("Runs that pass", "Pass"), "number"),
        Column(f"At the {comparison.reference_name}", "number", only="report"),
        *number_columns(*(Worded(f"{name}, {unit}".rstrip(", "), name) for name in ("Best", "Median"))),
        Column(f"Mean, {unit}".rstrip(", "), "number", only="report"),
        *number_columns(*(Worded(f"{name}, {unit}".rstrip(", "), name) for name in ("Worst", "SD"))),
        Column(Worded("Mean gap", "Gap"), "number"),
        Column("Success", "number", only="report"),
        Column(Worded(comparison.effort_name.capitalize(), "Effort"), "number"),
        Column("Of which, to its best", "number", only="report"),
        Column(Worded("Seconds", "s"), "number"),
    ]
    rows: list[list[Cell]] = []
    for label, summary in comparison.summaries.items():
        passed, total = summary["passed"], summary["runs"]
        share, values = (
            f"{passed} of {total}",
            (summary[key] for key in ("best", "median", "mean", "worst", "deviation")),
        )
        rows.append(
            [
                label,
                Worded(share if passed == total else Span(share, "fail"), f"{passed}/{total}"),
                number_or_dash(summary["reached"]),
                *("-" if value is None else objective.number(value) for value in values),
                percent_or_dash(summary["mean_gap"], 2),
                percent_or_dash(summary["success_rate"]),
                *(number_or_dash(summary[key]) for key in ("effort", "effort_to_best")),
                number_or_dash(summary["seconds"], 2),
            ]
        )
    return Table(columns, rows, style="wide")


def _tests_table(comparison: Comparison) -> Table:
    columns = [Column("Algorithm"), Column("Against"), *number_columns("Chance of the cheaper run", "p", "Corrected p")]
    rows: list[list[Cell]] = [
        [
            test.better,
            test.worse,
            f"{test.wins:.0%}",
            f"{test.p:.2g}",
            f"{test.adjusted_p:.2g}",
            Span("significant", "pass") if test.significant else "not significant",
        ]
        for test in comparison.tests
    ]
    return Table([*columns, Column("Difference", only="report")], rows)


def _best_designs_table(comparison: Comparison) -> Table:
    """Return the table of the best designs, with a column for each algorithm that found one."""
    best_runs = {entry.label: entry.best_run for entry in comparison.entries if entry.best_run.outcome.design}
    outcomes = [run.outcome for run in best_runs.values()]
    rows: list[list[Cell]] = [
        [Span(part, "name"), *(str(outcome.design[part]) for outcome in outcomes)] for part in outcomes[0].design
    ]
    costs = ("-" if outcome.value is None else _value_text(comparison, outcome.value) for outcome in outcomes)
    rows += [[comparison.objective.title, *costs], ["Seed", *(str(run.task.seed) for run in best_runs.values())]]
    return Table([Column(style="label"), *map(Column, best_runs)], rows, "Best designs", "wide")


def show(study: Study) -> None:
    """Print each problem's verdict and table."""
    to_terminal.show(comparison_document(study).blocks)


def content(study: Study) -> dict[str, Any]:
    """Return the JSON."""
    comparisons, runs = study.comparisons, study.runs
    return {
        "format": FORMAT,
        **runs[0].task.limits.plain(),
        "seeds": sorted({run.task.seed for run in runs}),
        "parameters": {run.task.label: run.task.algorithm.plain_parameters for run in runs},
        "labels": {run.task.label: run.task.algorithm.name for run in runs},
        "overall": ranking_content(study),
        "problems": [
            {
                "name": comparison.problem.name,
                "verdict": comparison.verdict,
                "optimum": None if isinstance(comparison.problem, Frame) else comparison.known_best,
                "best_known": comparison.reference,
                "effort_unit": comparison.effort_name,
                "algorithms": comparison.summaries,
                "tests": [test._asdict() | {"significant": test.significant} for test in comparison.tests],
                "best_designs": {entry.label: entry.best_run.outcome.design for entry in comparison.entries},
                "standards": problem_standards(comparison.problem),
                "input": problem_settings(comparison.problem),
            }
            for comparison in comparisons
        ],
        "versions": package_versions(),
    }


def write(folder: Path, study: Study) -> None:
    """Write the files of `COMPARE`, each algorithm's best design, and figures and tables for a paper."""
    write_text(folder / "runs.csv", runs_csv(study.runs))
    write_text(folder / "convergence.csv", convergence_table(study.runs).csv())
    write_text(folder / "result.json", json_text(content(study)))
    document = comparison_document(study)
    write_text(folder / "report.html", to_html.page(document))
    tables = ranking_tables(study) if len(study.comparisons) > 1 else {}
    for number, comparison in enumerate(study.comparisons, 1):
        for entry in comparison.entries:
            if text := entry.best_run.outcome.design_file:
                name = _file_stem(number, comparison, entry.label[-40:])
                write_text(folder / "designs" / f"{name}.design.toml", text)
        stem = _file_stem(number, comparison)
        tables[f"{stem}-summary"] = _summary_table(comparison)
        if comparison.tests:
            tables[f"{stem}-tests"] = _tests_table(comparison)
    write_for_paper(folder, named_pictures(document), tables)
