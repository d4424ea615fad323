"""What `rcopt compare` prints and writes."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from experiments.outputs import json_text, write_text
from experiments.reports.study_tables import convergence_csv, crash_warning, runs_csv, shown
from experiments.studies.comparison import Comparison
from experiments.studies.runs import Run, effort_name, problem_settings, problem_standards
from experiments.studies.store import FORMAT
from experiments.terminal import messages, results, table
from frames.codes.registry import standards
from frames.model.frame import Frame
from sections.versions import package_versions

RESULTS = ("runs.csv", "convergence.csv", "result.json", "report.html")


def _summary_table(comparison: Comparison) -> tuple[list[str], list[list[str]]]:
    rows = [
        [
            label,
            f"{row['passed']}/{row['runs']}",
            *(shown(row[key]) for key in ("best", "median", "worst", "deviation", "effort")),
            shown(row["seconds"], 1),
        ]
        for label, row in comparison.summaries.items()
    ]
    effort = effort_name(comparison.problem).capitalize()
    return ["Algorithm", "Pass", "Best", "Median", "Worst", "SD", effort, "s"], rows


def _tests_table(comparison: Comparison) -> tuple[list[str], list[list[str]]]:
    rows = [
        [own.better, own.worse, f"{own.wins:.0%}", f"{own.p:.2g}", f"{own.adjusted_p:.2g}"] for own in comparison.tests
    ]
    return ["Algorithm", "Against", "Chance of the cheaper run", "p", "Corrected p"], rows


def show(comparisons: Sequence[Comparison], runs: Sequence[Run]) -> None:
    for comparison in comparisons:
        optimum = f" (exact optimum ${comparison.optimum:,.2f})" if comparison.optimum else ""
        results.print(f"{comparison.problem.name}{optimum}", style="bold")
        if isinstance(comparison.problem, Frame):
            results.print(str(standards(comparison.problem)), soft_wrap=True)
        headings, rows = _summary_table(comparison)
        grid = table(*headings, numeric=range(1, len(headings)), rows=rows)
        results.print(grid, comparison.verdict, "", sep="\n")
    if warning := crash_warning(runs):
        messages.print(warning, style="yellow")


def content(comparisons: Sequence[Comparison], runs: Sequence[Run]) -> dict[str, Any]:
    return {
        "format": FORMAT,
        **asdict(runs[0].task.limits),
        "seeds": sorted({run.task.seed for run in runs}),
        "parameters": {run.task.label: run.task.algorithm.plain_parameters for run in runs},
        "problems": [
            {
                "name": comparison.problem.name,
                "verdict": comparison.verdict,
                "optimum": comparison.optimum,
                "effort_unit": effort_name(comparison.problem),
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


def write(folder: Path, comparisons: Sequence[Comparison], runs: Sequence[Run]) -> None:
    from experiments.reports.comparison import comparison_page, comparison_plots
    from experiments.reports.publication import file_stem, write_for_paper

    write_text(folder / "runs.csv", runs_csv(runs))
    write_text(folder / "convergence.csv", convergence_csv(runs))
    write_text(folder / "result.json", json_text(content(comparisons, runs)))
    plots = comparison_plots(comparisons, runs)
    write_text(folder / "report.html", comparison_page(comparisons, runs, plots))
    for number, comparison in enumerate(comparisons, 1):
        stem = file_stem(number, comparison.problem.name[:40])
        for entry in comparison.entries:
            if text := entry.best_run.outcome.design_file:
                name = file_stem(number, comparison.problem.name[:40], entry.label[-40:])
                write_text(folder / "designs" / f"{name}.design.toml", text)
        figures = zip((f"{stem}-convergence", f"{stem}-costs"), plots.get(comparison.problem.name, ()), strict=False)
        tests = {f"{stem}-tests": _tests_table(comparison)} if comparison.tests else {}
        write_for_paper(folder, dict(figures), {f"{stem}-summary": _summary_table(comparison), **tests})
