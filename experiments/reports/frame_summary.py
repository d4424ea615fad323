"""What `rcopt check` and `rcopt optimize` say, in words and as JSON."""

import shlex
import textwrap
from typing import TYPE_CHECKING, Any

import numpy as np
from rich.table import Table
from rich.text import Text

from experiments.schedule import hoops_text, one_zone_text
from experiments.terminal import results, table
from frames import risk
from frames.codes.registry import checks_title, departures, standards, wording
from frames.io.design_file import design_settings
from frames.io.frame_file import frame_settings
from frames.model.frame import Frame
from frames.nonlinear.pushover.response import peak_shear, performance_checks
from frames.short_columns import short_columns
from frames.verdict import Verdict
from optimize.objectives import OBJECTIVES
from sections.versions import package_versions

if TYPE_CHECKING:
    from experiments.reports.confirmation_summary import RecordsOutcome
    from optimize.proof.proof import Proof
    from optimize.search import Alternative, SearchResult

FORMAT = 1


def verdict_content(verdict: Verdict) -> dict[str, Any]:
    frame, outcome, quantities = verdict.frame, verdict.outcome, verdict.code.quantities
    peak = peak_shear(verdict.pushes)
    return {
        "format": FORMAT,
        "feasible": verdict.feasible,
        "cost": round(verdict.cost, 2),
        "carbon_kg": round(verdict.carbon_kg, 1),
        **(_risk_content(verdict) if frame.risk else {}),
        "governing": verdict.governing.content(),
        "reasons": verdict.reasons,
        "warnings": verdict.warnings,
        "standards": standards(frame)._asdict(),
        "departures": [departure.statement for departure in departures(frame)],
        "status": outcome.status,
        "period_s": outcome.period_s,
        "c0": verdict.pushes[0].c0,
        "weight_kN": verdict.code.weight_kn,
        "base_shear_kN": verdict.code.base_shear_kn,
        "peak_shear_kN": peak.shear_kn,
        "peak_shear_reached": peak.is_reached,
        "seismic": verdict.code.seismic,
        "ratios": verdict.code.ratios,
        "pushover_ratios": {own.check: own.value for own in verdict.ratios if own.check not in verdict.code.checks},
        wording(frame).strength_check: None if frame.basic else outcome.strength_ratio,
        "levels": {
            level: {
                "target_m": outcome.targets_m[row],
                "drifts": outcome.drifts[row],
                "drift_limit": frame.drift_limit(level),
                "column_rotation": outcome.column_rotations[row].max(),
                "beam_rotation": outcome.beam_rotations[row].max(),
            }
            for row, level in enumerate(frame.levels)
        },
        "short_columns": [
            {"group": short.group, "story": short.story, "a_d": short.estimate.a_d, "code_kN": short.code_kn}
            | {"mean_kN": short.estimate.mean_kn, "in_range": short.estimate.in_range, "demand_kN": short.demand_kn}
            for short in short_columns(frame, verdict.code)
        ],
        "quantities": vars(quantities),
        "hoops": {name: vars(group.hoops) for name, group in verdict.code.groups.items() if group.hoops},
        "hoop_zones": _hoop_zones(verdict),
        "bars": {name: frame.shown.bars(group.section) for name, group in verdict.code.groups.items()},
        "design": design_settings(verdict.design),
        "records": None,
        "frame": frame_settings(frame),
        "versions": package_versions(),
    }


def _risk_content(verdict: Verdict) -> dict[str, Any]:
    return {"annual_loss": verdict.annual_loss, "lifetime_cost": verdict.lifetime_cost, "loss_limits": risk.LIMITS}


def _alternative_content(other: "Alternative") -> dict[str, Any]:
    known = {key: value for key, value in other._asdict().items() if value is not None}
    return known | {"design": design_settings(other.design)}


def _hoop_zones(verdict: Verdict) -> dict[str, list[dict[str, float]]]:
    return {
        member.name: [zone._asdict() for zone in hoops.zones(1e3 * clear_m)]
        for member, clear_m in zip(verdict.frame.topology.members, verdict.code.clear_m, strict=True)
        if (hoops := verdict.code.groups[member.group].hoops)
    }


def search_content(result: "SearchResult", records: "RecordsOutcome | None" = None) -> dict[str, Any]:
    settings = result.settings
    return verdict_content(result.verdict) | {
        "feasible": result.feasible,
        "pushovers": result.pushovers,
        "seconds": round(result.seconds, 2),
        "seed": settings.seed,
        "settings": settings.content(result.verdict.frame),
        "alternatives": list(map(_alternative_content, result.alternatives)),
        "history": [step._asdict() for step in result.history],
        "proof": result.proof and result.proof._asdict(),
        "confidence": result.confidence.content(),
        "advice": [advice.content() for advice in result.advice],
        "notes": result.notes,
        "records": records and records.content(),
    }


def _headline(text: str, passes: bool) -> None:
    results.print(text, style="bold green" if passes else "bold red", soft_wrap=True)


def _ratio(value: float, text: str) -> Text:
    return Text("-" if np.isnan(value) else text, style="" if value <= 1 else "bold red")


def _show_design(verdict: Verdict) -> None:
    frame, units, outcome = verdict.frame, verdict.frame.shown, verdict.outcome
    results.print(str(standards(frame)), soft_wrap=True)
    results.print(
        f"Cost {frame.money(verdict.cost)}   Carbon {verdict.carbon_kg:,.0f} kg CO2e   Governs: {verdict.governing}",
        soft_wrap=True,
    )
    if frame.risk and verdict.lifetime_cost is not None:
        results.print(
            f"Annual loss {verdict.annual_loss:.4%} of {frame.money(frame.risk.replacement_value, 0)}   "
            f"Lifetime cost {frame.money(verdict.lifetime_cost)} over {frame.risk.years:g} years",
            soft_wrap=True,
        )
    peak = peak_shear(verdict.pushes)
    rising = "" if peak.is_reached else " or more (the curve still rises)"
    pushed = f"Period {outcome.period_s:.3f} s   Peak shear {units.force.text(peak.shear_kn)}{rising}   "
    results.print(
        f"{pushed * bool(np.isfinite(outcome.period_s))}Design shear {units.force.text(verdict.code.base_shear_kn)}   "
        f"Weight {units.force.text(verdict.code.weight_kn)}",
        soft_wrap=True,
    )
    if seismic := verdict.code.seismic_summary:
        results.print(seismic, soft_wrap=True)
    groups = table(
        "Group", "Stories", f"b x h, {units.size.label}", "Bars", *["Hoops, ends/middle"] * (not frame.basic)
    )
    for name, group in verdict.code.groups.items():
        stories = sorted({member.story + 1 for member in frame.topology.members if member.group == name})
        is_run = 1 < len(stories) == stories[-1] - stories[0] + 1
        where = f"{stories[0]}-{stories[-1]}" if is_run else ", ".join(map(str, stories))
        ties = ["; ".join(filter(None, (hoops_text(group, units), one_zone_text(group, units))))] * bool(group.hoops)
        groups.add_row(name, where, units.sides(group.section), units.bars(group.section), *ties)
    roof = units.size if frame.units == "US" else units.length
    levels = table(
        "Level", f"Target, {roof.label}", "Drift", "Limit", "Column hinges", "Beam hinges", numeric=(1, 2, 3, 4, 5)
    )
    for row, (level, limit) in enumerate(zip(frame.levels, frame.drift_limits, strict=True)):
        target_m, drift = outcome.targets_m[row], outcome.drifts[row].max()
        hinges = outcome.column_rotations[row].max(), outcome.beam_rotations[row].max()
        reach = f"{roof.of(1e3 * target_m):.2f}" if roof is units.size else f"{target_m:.4f}"
        target = "not reached" if np.isnan(target_m) else reach
        drifts = _ratio(drift / limit, f"{drift:.3%}"), f"{limit:.2%}" if frame.drift_limit(level) else "none"
        levels.add_row(level, target, *drifts, *(_ratio(ratio, f"{ratio:.2f}") for ratio in hinges))
    results.print("", groups, "", levels, "", sep="\n")


def _show_remarks(verdict: Verdict, notes: tuple[str, ...] = ()) -> None:
    notes += (risk.LIMITS,) * (verdict.annual_loss is not None)
    for warning in verdict.warnings:
        results.print(f"Warning: {warning}", style="yellow", soft_wrap=True)
    for note in notes:
        results.print(f"Note: {note}", soft_wrap=True)


def _failures(verdict: Verdict) -> str:
    return "; ".join(reason.rstrip(".") for reason in verdict.reasons)


def show_verdict(verdict: Verdict) -> None:
    passes = f"passes {checks_title(verdict.frame)} and the pushover"
    opening = passes if verdict.feasible else f"FAILS: {_failures(verdict)}"
    _headline(f"{verdict.frame.name}: the design {opening}.", verdict.feasible)
    _show_design(verdict)
    checks = table("Check", "Ratio", "Where", "Combination", numeric=(1,))
    for ratio in (ratio for ratio in verdict.ratios if ratio.check not in performance_checks(verdict.frame)):
        checks.add_row(
            ratio.check.replace("_", " "), _ratio(ratio.value, f"{ratio.value:.3f}"), ratio.member, ratio.combination
        )
    results.print(checks, "", sep="\n")
    _show_remarks(verdict)


def proof_sentence(proof: "Proof", objective: str, frame: Frame) -> str:
    if proof.exact:
        claim = "This is the exact optimum" if np.isfinite(proof.lower_bound) else "No design can pass"
        return f"{claim} of the catalogs: {proof.basis}."
    gap = f" The gap is {proof.gap:.1%}." if np.isfinite(proof.gap) else ""
    bound = OBJECTIVES[objective].text(frame, proof.lower_bound)
    return f"Not proved optimal. A lower bound is {bound}: {proof.basis}.{gap}"


def _alternatives_table(result: "SearchResult") -> Table:
    frame, best, rows = result.verdict.frame, result.design.sections, []
    for rank, other in enumerate(result.alternatives, 1):
        changed = " ".join(name for name, section in other.design.sections.items() if section != best[name])
        lifetime = [f"{other.lifetime_cost:,.2f}"] if frame.risk else []
        figures = f"{other.cost:,.2f}", f"{other.carbon_kg:,.0f}", *lifetime, f"{other.worst_ratio:.3f}"
        rows.append((str(rank), *figures, changed))
    costs = f"Cost, {frame.currency}", "Carbon, kg", *["Lifetime cost"] * bool(frame.risk)
    return table("Rank", *costs, "Worst pushover ratio", "Differs in", numeric=range(len(costs) + 2), rows=rows)


def show_search(result: "SearchResult", against_records: bool = False) -> None:
    verdict, settings = result.verdict, result.settings
    if result.feasible:
        _headline(f"{verdict.frame.name}: the best design found, verified in OpenSees.", True)
    else:
        unverified = "is not confirmed by the records" if against_records else "was not verified within the budget"
        closest = f"fails: {_failures(verdict)}" if verdict.reasons else unverified
        _headline(f"{verdict.frame.name}: no design was found that passes. The closest, below, {closest}.", False)
    _show_design(verdict)
    if len(result.alternatives) > 1:
        results.print(_alternatives_table(result), "", sep="\n")
    results.print(
        f"{result.pushovers:,} OpenSees runs in {result.seconds:.1f} s "
        f"({settings.algorithm.name}, {settings.evaluator} evaluator, seed {settings.seed})."
    )
    if result.feasible:
        results.print(str(result.confidence), soft_wrap=True)
    if result.proof is not None:
        results.print(proof_sentence(result.proof, settings.objective, verdict.frame), soft_wrap=True)
    _show_remarks(verdict, result.notes)
    for advice in result.advice:
        results.print(f"Advice: {advice.sentence}\n{textwrap.indent(advice.lines, '    ')}", soft_wrap=True)


def show_unconfirmed(frame_source: str, design_file: object) -> None:
    command = shlex.join(["rcopt", "history", frame_source, str(design_file), "--records", "PATH"])
    results.print(f"Note: Not run against earthquake records. To do so: {command}", soft_wrap=True)
