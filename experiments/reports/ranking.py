"""The part of a comparison's results that spans its problems."""

from collections.abc import Sequence
from typing import Any

from experiments.reports import figures
from experiments.reports.document import (
    Block,
    Cell,
    Column,
    Conclusion,
    Figure,
    Paragraph,
    Section,
    Span,
    Table,
    Worded,
    number_columns,
)
from experiments.reports.study_tables import percent_or_dash
from experiments.studies.comparison import SUCCESS_GAP
from experiments.studies.ranking import TARGET_GAPS
from experiments.studies.study import Study


def ranking_section(study: Study, labels: Sequence[str]) -> Section:
    """Return the section on all the problems together. `labels` give the algorithms their colors, in order."""
    ranking, title = study.overall, f"All {len(study.comparisons)} problems"
    note = (
        "On each problem, the algorithms are ranked by the mean rank of their runs. A gap is a verified cost over the "
        "best known, and its mean is that of the runs that pass. Frames are judged by pushover only."
    )
    blocks: list[Block] = [
        Conclusion(Worded(ranking.verdict, f"{title}: {ranking.verdict}"), "neutral" if study.feasible else "fail"),
        *ranking_tables(study).values(),
        Paragraph(note, "note"),
    ]
    if ranking.is_tested:
        caption = (
            "Mean ranks. A bar joins algorithms that do not differ significantly: by Friedman's test, and then by "
            f"Nemenyi's, whose critical difference (CD) at the 5% level is {ranking.critical_difference:.2f}."
        )
        blocks.append(Figure(lambda: figures.ranking.critical_difference(ranking), caption, "critical-difference"))
    effort_name = " or ".join(dict.fromkeys(comparison.effort_name for comparison in study.comparisons))
    most_effort = max(run.outcome.effort or 1 for run in study.runs)
    caption = (
        f"The share of targets that the runs have reached, as in COCO. Each run has {len(TARGET_GAPS)} targets: gaps "
        f"from {TARGET_GAPS[0]:.0%} to {TARGET_GAPS[-1]:.2%}, evenly spaced on a logarithmic scale."
    )
    blocks.append(
        Figure(lambda: figures.ranking.targets(ranking, labels, effort_name, most_effort), caption, "targets")
    )
    return Section(title, blocks)


def ranking_tables(study: Study) -> dict[str, Table]:
    """Return the table of the algorithms, and that of their gaps on each problem, by the names of their files."""
    ranking, rows = study.overall, list[list[Cell]]()
    for label in ranking.labels:
        found = ranking.summary(label)
        gaps = (percent_or_dash(found[key], 2) for key in ("mean_gap", "median_gap"))
        rates = (percent_or_dash(found[key]) for key in ("pass_rate", "success_rate"))
        rows.append([label, f"{found['mean_rank']:.2f}", *gaps, *rates])
    headers = "Mean rank", "Mean gap", "Median gap", "Runs that pass", f"Within {SUCCESS_GAP:.0%}"
    by_problem: list[list[Cell]] = [
        [Span(comparison.problem.name, "name"), *(_gap_cell(summaries[label]) for label in ranking.labels)]
        for comparison in study.comparisons
        for summaries in [comparison.summaries]
    ]
    title = "Mean gap on each problem, with the runs that pass if some do not"
    return {
        "ranking": Table([Column("Algorithm"), *number_columns(*headers)], rows),
        "gaps": Table([Column("Problem"), *number_columns(*ranking.labels)], by_problem, title, "wide"),
    }


def _gap_cell(summary: dict[str, float | None]) -> str:
    passed, runs = summary["passed"], summary["runs"]
    return percent_or_dash(summary["mean_gap"], 1) + ("" if passed == runs else f" ({passed}/{runs})")


def ranking_content(study: Study) -> dict[str, Any]:
    """Return the JSON."""
    ranking = study.overall
    return {
        "verdict": study.verdict,
        "friedman_p": ranking.p,
        "critical_difference": ranking.critical_difference,
        "algorithms": {label: ranking.summary(label) for label in ranking.labels},
    }
