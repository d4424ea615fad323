"""The part of a frame's document that tells how the search went."""

import math
from typing import TYPE_CHECKING

from experiments.reports import figures
from experiments.reports.document import (
    Block,
    Cell,
    Column,
    Fact,
    Facts,
    Figure,
    Paragraph,
    Section,
    Span,
    Table,
    Text,
    joined,
    number_columns,
    with_code,
)
from frames.shown_costs import rounded_cost
from optimize.objectives import describe_objective

if TYPE_CHECKING:
    from optimize.search_result import Alternative, SearchResult


def search_section(search: "SearchResult") -> Section:
    """Return the section on a search: its effort, what is known of the optimum, and the other designs that pass."""
    settings = search.settings
    facts = [
        Fact("Objective", str(settings.objective)),
        Fact("Algorithm", settings.algorithm.name),
        Fact("Evaluator", settings.evaluator),
        Fact("OpenSees runs", f"{search.pushovers:,}"),
        *([Fact("Compiled runs", f"{search.compiled_pushovers:,}")] if search.compiled_pushovers else []),
        Fact("Time", f"{search.seconds:,.1f} s"),
        Fact("Seed", str(settings.seed)),
    ]
    effort = (
        f"{search.runs_text} in {search.seconds:.1f} s "
        f"({settings.algorithm.name}, {settings.evaluator} evaluator, seed {settings.seed})."
    )
    blocks: list[Block] = [Facts(facts, only="report"), Paragraph(effort, only="terminal")]
    if search.feasible and not isinstance(settings.objective, str):
        blocks.append(Paragraph(f"The objective {settings.objective} is {search.objective:,.6g}."))
    if search.feasible:
        blocks.append(Paragraph(str(search.confidence)))
    if search.proof:
        blocks.append(Paragraph(_proof_text(search)))
    elif search.feasible:
        unproved = "This is the best design that the search found; a better one may exist. `--prove` bounds the gap."
        blocks.append(Paragraph(with_code(unproved), only="report"))
    if search.history or len(search.parity):
        blocks.append(Figure(lambda: figures.frame_charts.search_progress(search), name="search"))
    if len(search.alternatives) > 1:
        blocks.append(_alternatives_table(search))
    return Section("Search", blocks, "search", "Search")


def _proof_text(search: "SearchResult") -> str:
    proof = search.proof
    assert proof is not None
    if proof.exact:
        subject = "no better design" if search.feasible else "no design"
        return f"Proved: {subject} of the catalogs passes. {proof.basis[:1].upper()}{proof.basis[1:]}."
    bound = describe_objective(search.settings.objective).text(search.verdict.frame, proof.lower_bound, exact=True)
    gap = f" At most {proof.gap:.1%} is left to gain." if search.feasible and math.isfinite(proof.gap) else ""
    return f"Not proved to be the best. No design of the catalogs passes below {bound}: {proof.basis}.{gap}"


def _alternatives_table(search: "SearchResult") -> Table:
    frame = search.verdict.frame
    columns = number_columns("Cost", "Carbon, kg CO₂e")
    if frame.risk:
        columns += number_columns("Lifetime cost")
    columns += [Column("Worst pushover ratio", "number"), Column("Where it differs")]
    rows = []
    for other in search.alternatives[1:]:
        cells: list[Cell] = [rounded_cost(frame, other.cost), f"{other.carbon_kg:,.0f}"]
        if frame.risk:
            cells.append("-" if other.lifetime_cost is None else rounded_cost(frame, other.lifetime_cost))
        rows.append([*cells, f"{other.worst_ratio:.3f}", _differences(search, other)])
    return Table(columns, rows, "Other designs that pass in OpenSees", only="report")


def _differences(search: "SearchResult", other: "Alternative") -> Text:
    """Give the groups in which another design differs from the best, with their sections."""
    units, best = search.verdict.frame.shown, search.design.without_detailing().sections
    bare = other.design.without_detailing().sections
    changed = {name: section for name, section in other.design.sections.items() if bare[name] != best[name]}
    lines: list[Text] = [
        [Span(name, "strong"), f" {units.sides(section)}, {units.bars(section)}"] for name, section in changed.items()
    ]
    return joined("\n", lines)
