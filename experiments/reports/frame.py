"""A checked design, or the search that found it: its document and its files."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from experiments.bending_schedule import bars_csv
from experiments.outputs import write_text
from experiments.reports import (
    calculations,
    figures,
    frame_cost,
    frame_details,
    frame_search,
    frame_steel,
    motions,
    to_html,
    to_terminal,
)
from experiments.reports.document import (
    Block,
    Cell,
    Column,
    Conclusion,
    Deferred,
    Document,
    Fact,
    Facts,
    Gauge,
    Link,
    Medium,
    Menu,
    Paragraph,
    Remark,
    Row,
    Section,
    Span,
    Table,
    Text,
    Worded,
    named_pictures,
    number_columns,
    with_code,
)
from experiments.reports.frame_content import compiled_content
from experiments.reports.publication import write_figures
from experiments.reports.records_verdict import PUSHOVER_ONLY_NOTICE
from experiments.schedule import hoop_sets_text, one_zone_text, skin_text
from frames import risk
from frames.check_result import ANY_COMBINATION, CheckResult
from frames.codes.registry import NO_STANDARD, checks_title, departures, design_code, standards, wording
from frames.io.storage.files import atomic_write
from frames.model.building import Building
from frames.nonlinear.pushover.response import Outcome, peak_shear, performance_checks
from frames.shown_costs import has_default_prices, rounded_cost, stated_cost
from frames.verdict import Verdict

if TYPE_CHECKING:
    from optimize.search_result import SearchResult

_PRINTED_CHECK_NAMES = {"fit": "size / column below"}
"""For the terminal, which has no room for a check's meaning."""


def show_verdict(verdict: Verdict, search: "SearchResult | None" = None) -> None:
    """Print a checked design, with the search that found it."""
    to_terminal.show(frame_document(verdict, search).blocks)


def frame_report(verdict: Verdict, search: "SearchResult | None" = None) -> str:
    """Return the report of a design, as the text of one HTML file that needs nothing else."""
    return to_html.page(frame_document(verdict, search))


def write_report(out: Path, verdict: Verdict, search: "SearchResult | None" = None) -> None:
    """Write report.html and calculations.pdf into a folder, with the tables and figures as files of their own."""

    from experiments.reports import to_pdf  # its libraries are slow to load

    write_text(out / "members.csv", calculations.members_csv(verdict))
    write_text(out / "bars.csv", bars_csv(verdict.code))
    write_text(out / "pushover.csv", calculations.pushover_csv(verdict))
    document = frame_document(verdict, search)
    write_text(out / "report.html", to_html.page(document))
    atomic_write(out / "calculations.pdf", to_pdf.pages(document))
    write_figures(out, named_pictures(document) | figures.frame.sheets(verdict))


def frame_document(verdict: Verdict, search: "SearchResult | None" = None) -> Document:
    """Return the document of a design, with the search that found it."""
    frame, confirmation = verdict.frame, verdict.confirmation
    blocks: list[Block] = [
        _conclusion(verdict, search),
        *_headline_figures(verdict),
        *([Paragraph(motions.summary(confirmation, search))] if confirmation else []),
        Paragraph(str(verdict.standards), "warning" if NO_STANDARD in verdict.standards else "note"),
        *([] if search else _analysis_figures(verdict)),
    ]
    blocks += _remarks(verdict, search)
    if verdict.compiled:
        blocks.append(_compiled_note(verdict, verdict.compiled))
    blocks += [
        Menu(),
        _groups_table(verdict),
        *([] if search and confirmation else [_levels_table(verdict)]),
        Section("Checks", _checks(verdict), "checks", "Checks", only="report" if search else None),
        Deferred(lambda: frame_details.analysis_sections(verdict)),
    ]
    if confirmation:
        blocks.append(motions.section(verdict, confirmation))
    blocks.append(Deferred(lambda: [frame_details.interaction_section(verdict), frame_cost.cost_section(verdict)]))
    if search:
        blocks.append(frame_search.search_section(search))
    blocks.append(Deferred(lambda: [frame_details.assumptions_section(verdict)]))
    return Document(f"{'Building' if frame.topology.is_building else 'Moment frame'}: {frame.name}", blocks)


def _conclusion(verdict: Verdict, search: "SearchResult | None") -> Conclusion:
    """The terminal has no title, so its wording starts with the frame's name."""
    name, checks = verdict.frame.name, checks_title(verdict.frame)
    none_found = f"{name}: no design was found that passes. The closest, below,"
    if not verdict.feasible:
        text = Worded("The design fails:", f"{name}: the design FAILS:")
        if search:
            text = Worded(
                "No design was found that passes. The closest one, shown here, fails:", f"{none_found} fails:"
            )
        return Conclusion(text, "fail", verdict.reasons)
    if search and not search.feasible:
        in_full = f"The search accepted no design. The closest one, shown here, passes {checks} and these analyses."
        return Conclusion(Worded(in_full, f"{none_found} was not verified within the budget."), "fail")
    passes = f"passes {checks} and the OpenSees pushover. This verdict is {verdict.basis}"
    if verdict.confirmation:
        passes = f"passes {checks}, the pushover, and time histories {verdict.basis}"
    short = f"the design {passes}"
    if search:
        short = f"the best design found passes, verified in OpenSees {verdict.basis}"
    return Conclusion(Worded(f"The design {passes}. Governing: {verdict.governing}.", f"{name}: {short}."), "pass")


def _compiled_note(verdict: Verdict, compiled: Outcome) -> Paragraph:
    content = compiled_content(verdict, compiled)
    found = f"Its ratios are within {content['ratio_difference']:.4f} of those of OpenSees"
    if np.isnan(content["ratio_difference"]):
        found = f'Its pushover ended as "{compiled.status}", and that of OpenSees as "{verdict.outcome.status}"'
    return Paragraph(f"The compiled solver pushed the design too. {found}, which alone gives the verdict.", "note")


def _headline_figures(verdict: Verdict) -> Iterator[Block]:
    frame, period_s = verdict.frame, verdict.outcome.period_s
    carbon = Worded(f"{verdict.carbon_kg / 1e3:,.1f} t CO₂e", f"{verdict.carbon_kg:,.0f} kg CO2e")
    facts = [
        Fact(
            Worded("Cost, at default prices" if has_default_prices(frame) else "Cost", "Cost"),
            Worded(rounded_cost(frame, verdict.cost), stated_cost(frame, verdict.cost)),
        ),
        Fact("Carbon", carbon),
    ]
    if verdict.lifetime_cost:
        facts.append(Fact(Link("Lifetime cost", "#risk"), rounded_cost(frame, verdict.lifetime_cost), only="report"))
    bays_m = (frame.bays_x_m, frame.bays_y_m) if isinstance(frame, Building) else (frame.bays_m,)
    size = frame_steel.TIMES.join(str(len(lengths_m)) for lengths_m in (frame.stories_m, *bays_m))
    facts.append(Fact(f"Stories{frame_steel.TIMES}bays", size, only="report"))
    if np.isfinite(period_s):
        facts.append(Fact("Period", f"{period_s:.2f} s", only="report"))
    yield Facts([*facts, Fact("Detailing", frame.detailing, only="report"), Fact("Model", frame.model, only="report")])

    yield Facts([Fact("Governs:", str(verdict.governing))], only="terminal")
    if frame.risk and verdict.lifetime_cost is not None:
        loss = f"{verdict.annual_loss:.4%} of {frame.money(frame.risk.replacement_value, 0)}"
        lifetime = f"{rounded_cost(frame, verdict.lifetime_cost)} over {frame.risk.years:g} years"
        yield Facts([Fact("Annual loss", loss), Fact("Lifetime cost", lifetime)], only="terminal")


def _analysis_figures(verdict: Verdict) -> Iterator[Block]:
    """The terminal's short form of the report's loads and forces, for a design that is being checked."""
    force, period_s, forces = verdict.frame.shown.force, verdict.outcome.period_s, []
    if np.isfinite(period_s):
        peak = peak_shear(verdict.pushes)
        rising = "" if peak.is_reached else " or more (the curve still rises)"
        forces += [Fact("Period", f"{period_s:.3f} s"), Fact("Peak shear", force.text(peak.shear_kn) + rising)]
    forces.append(Fact("Design shear", force.text(verdict.code.base_shear_kn)))
    yield Facts([*forces, Fact("Weight", force.text(verdict.code.weight_kn))], only="terminal")
    if seismic := verdict.code.seismic_summary:
        yield Paragraph(seismic, only="terminal")


def _remarks(verdict: Verdict, search: "SearchResult | None") -> Iterator[Remark]:
    yield from map(Remark, verdict.warnings)
    if verdict.feasible and not verdict.confirmation:
        yield Remark(with_code(PUSHOVER_ONLY_NOTICE), "Note")
    elif verdict.frame.needs_motions and not verdict.confirmation:
        yield Remark("The time histories were not run, since the design fails before them.", "Note")
    if verdict.annual_loss is not None:
        yield Remark(risk.LIMITS, "Note", only="terminal")
    if search:
        yield from (Remark(note, "Note") for note in search.notes)
        for advice in search.advice:
            # Advice that only might save a little stays out of the terminal, whose last lines name its file.
            only: Medium | None = "report" if search.feasible else None
            yield Remark(Span(advice.sentence, "name"), "Advice", advice.lines, only=only)


def _groups_table(verdict: Verdict) -> Table:
    """The terminal's short form of the report's elevation and schedule."""
    frame, units = verdict.frame, verdict.frame.shown
    columns = [Column(header) for header in ("Group", "Stories", f"b x h, {units.size.label}", "Bars")]
    columns.append(Column("Hoop legs at ends/middle", only="report" if frame.basic else None))
    rows = []
    for name, group in verdict.code.groups.items():
        stories = sorted({member.story + 1 for member in frame.topology.members if member.group == name})
        are_consecutive = 1 < len(stories) == stories[-1] - stories[0] + 1
        where = f"{stories[0]}-{stories[-1]}" if are_consecutive else ", ".join(map(str, stories))
        hoops = "; ".join(filter(None, (hoop_sets_text(group, units, legs_word=""), one_zone_text(group, units))))
        bars = ", ".join(filter(None, (units.bars(group.section), skin_text(group, units))))
        rows.append([name, where, units.sides(group.section), bars, hoops])
    return Table(columns, rows, only="terminal")


def _marked_if_failing(ratio: float, text: str) -> Text:
    if ratio <= 1:
        return text
    return Span("-" if np.isnan(ratio) else text, "fail")


def _levels_table(verdict: Verdict) -> Table:
    """The terminal's short form of the report's pushover."""
    frame, units, outcome = verdict.frame, verdict.frame.shown, verdict.outcome
    in_inches = frame.units == "US"
    target_header = f"Target, {units.size.label if in_inches else units.length.label}"
    columns = [Column("Level"), *number_columns(target_header, "Drift", "Limit", "Column hinges", "Beam hinges")]
    rows = []
    for number, (level, limit) in enumerate(zip(frame.levels, frame.drift_limits, strict=True)):
        target_m, drift = outcome.targets_m[number], outcome.drifts[number].max()
        target = f"{units.size.of(1e3 * target_m):.2f}" if in_inches else f"{target_m:.4f}"
        hinge_ratios = outcome.column_rotations[number].max(), outcome.beam_rotations[number].max()
        rows.append(
            [
                level,
                "not reached" if np.isnan(target_m) else target,
                _marked_if_failing(drift / limit, f"{drift:.3%}"),
                f"{limit:.2%}" if frame.drift_limit(level) else "none",
                *(_marked_if_failing(ratio, f"{ratio:.2f}") for ratio in hinge_ratios),
            ]
        )
    return Table(columns, rows, "Pushover" if verdict.confirmation else "", only="terminal")


def _checks(verdict: Verdict) -> list[Block]:
    frame, code = verdict.frame, design_code(verdict.frame)
    columns = [
        Column(Worded("", "Check"), nowrap=True),
        Column(only="report"),
        Column(Worded("", "Where"), "where"),
        Column("Combination", only="terminal"),
        Column(Worded("", "Ratio"), "number"),
        Column(style="gauge", only="report"),
        Column(only="report"),
    ]
    code_heading = f"{code.title} and {standards(frame).loads}"
    if frame.basic:
        code_heading = "The basic checks"
    elif departures(frame):
        code_heading = "Nonstandard checks"

    worst = {result.check: result for result in verdict.ratios}
    rows = []
    for heading, names in ((code_heading, verdict.code.story_ratios), (code.pushover_title, verdict.pushover_checks)):
        rows.append(Row([heading, None, "Where, and under what", "", "Ratio", "", None], "heading", only="report"))
        rows += [_check_row(verdict, name, worst.get(name)) for name in names]
    if verdict.confirmation:
        rows.append(
            Row(["Time histories", None, "Where, and under what", "", "Ratio", "", None], "heading", only="report")
        )
        rows += [replace(_check_row(verdict, result.check, result), only="report") for result in verdict.motion_ratios]
    if verdict.user_ratios:
        rows.append(Row(["Your own constraints", None, "", "", "Ratio", "", None], "heading", only="report"))
        rows += [_check_row(verdict, result.check, result) for result in verdict.user_ratios]
    note = "Each is demand / capacity where it is worst, and passes at 1 or less. `members.csv` has every member."
    return [Paragraph(with_code(note), "note", only="report"), Table(columns, rows, style="checks")]


def _check_row(verdict: Verdict, check: str, result: CheckResult | None) -> Row:
    name, meaning = check.replace("_", " "), _meaning(verdict, check)
    if result is None:
        return Row([name, meaning, "", "", "not reached", None, None], "fail", only="report")
    where: list[Text] = []
    if result.value >= calculations.SMALLEST_SHOWN_RATIO:
        where = [result.member, Span("" if result.combination == ANY_COMBINATION else result.combination, "small")]
    decimals = 4 if 1 < result.value < 1.001 else 3  # a failure must not print as 1.000
    ratio = f"{result.value:,.{decimals}f}"
    # Equal sizes, or hoops that are spaced to suit, give exactly 1.000. Without its meaning, that looks alarming.
    is_of_dimensions = check in verdict.code.checks and verdict.code.checks[check].dimensional
    cells: list[Cell] = [
        Worded(name, _PRINTED_CHECK_NAMES.get(check, name)),
        meaning,
        Worded(where, result.member),
        result.combination,
        Worded(ratio, "OK") if is_of_dimensions and ratio == "1.000" else ratio,
        Gauge(result.value),
        "passes" if result.passes else "fails",
    ]
    is_in_levels_table = check in performance_checks(verdict.frame)
    return Row(
        cells,
        "fail" if not result.passes else "strong" if result == verdict.governing else "plain",
        only="report" if is_in_levels_table else None,
    )


def _meaning(verdict: Verdict, check: str) -> str:
    """Say what a check compares, and by which clauses."""
    if result := next(
        (result for result in (*verdict.motion_ratios, *verdict.user_ratios) if result.check == check), None
    ):
        return result.rule.formula
    if check in verdict.code.checks:
        clauses = dict.fromkeys(result.rule.clause for result in verdict.code.findings if result.check == check)
        meaning, listed = verdict.code.checks[check].meaning, ", ".join(filter(None, clauses))
        return f"{meaning} ({listed})" if listed else meaning
    words = wording(verdict.frame)
    if check == words.strength_check:
        return f"{words.strength_meaning} ({words.strength_clause})"
    kind = check.split("_")[1]  # as in "LS_drift" or "CP_beam_rotation"
    if kind == "drift":
        return "Story drift / its limit"
    return f"{kind.capitalize()} {words.rotation} / its limit ({words.rotation_clause(kind)})"
