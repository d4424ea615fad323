"""The JSON of a checked design and of a search: result.json."""

import itertools
from typing import TYPE_CHECKING, Any

import numpy as np

from experiments.reports import motions
from frames import risk
from frames.analysis.model import member_record
from frames.codes.registry import departures, wording
from frames.io.design_file import design_settings
from frames.io.frame_file import frame_settings
from frames.nonlinear.pushover.response import Outcome, peak_shear
from frames.short_columns import short_columns
from frames.verdict import Verdict
from sections.versions import package_versions

if TYPE_CHECKING:
    from optimize.search_result import Alternative, SearchResult

FORMAT = 1


def verdict_content(verdict: Verdict) -> dict[str, Any]:
    """Return the JSON of a checked design."""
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
        "pushover_only": not frame.needs_motions,
        "standards": verdict.standards._asdict(),
        "departures": [departure.statement for departure in departures(frame)],
        "status": outcome.status,
        "period_s": outcome.period_s,
        "c0": verdict.pushes[0].c0,
        "weight_kN": verdict.code.weight_kn,
        "base_shear_kN": verdict.code.base_shear_kn,
        "peak_shear_kN": peak.shear_kn,
        "peak_shear_reached": peak.is_reached,
        "seismic": verdict.code.seismic,
        **{
            key: verdict.code.seismic[key]
            for key in ("periods_s", "torsional_irregularity")
            if frame.topology.is_building
        },
        "ratios": verdict.code.ratios,
        "pushover_ratios": {
            ratio.check: ratio.value for ratio in verdict.ratios if ratio.check not in verdict.code.checks
        },
        "user_ratios": {ratio.check: ratio.value for ratio in verdict.user_ratios},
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
        "quantities": {name: getattr(quantities, name) for name in ("concrete_m3", "steel_kg", "formwork_m2")},
        "steel_kg": quantities.steel_kg,
        "offcuts_kg": None if frame.basic else verdict.code.bar_schedule.offcuts_kg,
        "hoops": {name: vars(group.hoops) for name, group in verdict.code.groups.items() if group.hoops},
        "hoop_zones": _hoop_zones(verdict),
        "bars": {name: frame.shown.bars(group.section) for name, group in verdict.code.groups.items()},
        "design": design_settings(verdict.design),
        "records": verdict.confirmation and motions.content(verdict, verdict.confirmation),
        **({"compiled": compiled_content(verdict, verdict.compiled)} if verdict.compiled else {}),
        "frame": frame_settings(frame),
        "versions": package_versions(),
    }


def compiled_content(verdict: Verdict, compiled: Outcome) -> dict[str, Any]:
    """Return the results of the compiled solver's pushover, and how far they are from those of OpenSees."""
    differences = np.abs(compiled.all_ratios(verdict.frame) - verdict.outcome.all_ratios(verdict.frame))
    return {
        "status": compiled.status,
        "passes_pushover": compiled.passes(verdict.frame),
        "ratio_difference": differences.max(),
    }


def _risk_content(verdict: Verdict) -> dict[str, Any]:
    return {"annual_loss": verdict.annual_loss, "lifetime_cost": verdict.lifetime_cost, "loss_limits": risk.LIMITS}


def _alternative_content(other: "Alternative") -> dict[str, Any]:
    known = {key: value for key, value in other._asdict().items() if value is not None}
    return known | {"design": design_settings(other.design)}


def _hoop_zones(verdict: Verdict) -> dict[str, list[dict[str, float]]]:
    """Return each member's zones from face to face. Neighbors with one spacing are joined."""
    topology, by_name = verdict.frame.topology, {}
    for number, zones in verdict.code.bar_schedule.zones.items():
        start_mm, end_mm = zones[0].start_mm, member_record(verdict.code.model, topology, number)["end_face_mm"]
        joined = []
        for spacing_mm, run in itertools.groupby(zones, key=lambda zone: zone.spacing_mm):
            alike = list(run)
            from_mm, to_mm = alike[0].start_mm - start_mm, min(alike[-1].end_mm, end_mm) - start_mm
            joined.append({"start_mm": from_mm, "end_mm": to_mm, "spacing_mm": spacing_mm})
        by_name[topology.members[number].name] = joined
    return by_name


def search_content(result: "SearchResult") -> dict[str, Any]:
    """Return the JSON of a search: that of its best design, and how it was found."""
    settings, confirmation = result.settings, result.confirmation
    return verdict_content(result.verdict) | {
        "feasible": result.feasible,
        "pushovers": result.pushovers,
        "compiled_pushovers": result.compiled_pushovers,
        "objective": result.objective,
        "evaluated": result.evaluated,
        "seconds": round(result.seconds, 2),
        "seed": settings.seed,
        "settings": settings.content(result.verdict.frame),
        "alternatives": list(map(_alternative_content, result.alternatives)),
        "history": [step._asdict() for step in result.history],
        "proof": result.proof and result.proof._asdict(),
        "confidence": result.confidence.content(),
        "advice": [advice.content() for advice in result.advice],
        "notes": result.notes,
        "records": confirmation and motions.content(result.verdict, confirmation, result),
    }
