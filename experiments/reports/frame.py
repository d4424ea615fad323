"""The report on a frame's design, and on the search that found it."""

from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from experiments.outputs import write_text
from experiments.reports import calculations
from experiments.reports.frame_figures import FrameFigures
from experiments.reports.page import render_page
from experiments.reports.publication import write_figures
from experiments.schedule import hoops_text, one_zone_text
from frames.codes.registry import checks_title, departures, design_code, standards, wording
from frames.codes.review import GroupDetail, review_code
from frames.io.frame_file import frame_settings
from frames.io.toml_text import in_units, toml_value
from frames.model.frame import Frame
from frames.nonlinear.pushover.response import STATUSES
from frames.verdict import Verdict
from optimize.search import SearchResult
from sections.members import Quantities

if TYPE_CHECKING:
    from experiments.reports.confirmation_summary import RecordsOutcome


class ScheduleRow(NamedTuple):
    """The groups that share a section and its hoops."""

    groups: list[str]
    detail: GroupDetail
    length_m: float
    cost: float


def write_report(
    out: Path, verdict: Verdict, search: SearchResult | None = None, records: "RecordsOutcome | None" = None
) -> None:
    """The page, with its tables and figures as files of their own."""
    write_text(out / "members.csv", calculations.members_csv(verdict))
    write_text(out / "pushover.csv", calculations.pushover_csv(verdict))
    figures = FrameFigures(verdict, search)
    write_text(out / "report.html", _page(verdict, search, records, figures))
    write_figures(out, figures.files())


def frame_report(verdict: Verdict, search: SearchResult | None = None, records: "RecordsOutcome | None" = None) -> str:
    """Give the report of a verdict, as the text of one HTML file that needs nothing else."""
    return _page(verdict, search, records, FrameFigures(verdict, search))


def _page(
    verdict: Verdict, search: SearchResult | None, records: "RecordsOutcome | None", figures: FrameFigures
) -> str:
    frame = verdict.frame
    ratios = {ratio.check: ratio for ratio in verdict.ratios}
    return render_page(
        "frame.html",
        f"Moment frame: {frame.name}",
        verdict=verdict,
        frame=frame,
        units=frame.shown,
        code=design_code(frame),
        standards=standards(frame),
        checks_title=checks_title(frame),
        nonstandard=bool(departures(frame)),
        search=search,
        records=records,
        levels=frame.levels,
        words=wording(frame),
        statuses=STATUSES,
        code_checks=[(name, _meaning(verdict, name), ratios[name]) for name in verdict.code.story_ratios],
        performance_checks=[
            (name, _pushover_meaning(frame, name), ratios.get(name)) for name in verdict.pushover_checks
        ],
        schedules={"Columns": _schedule(verdict, frame.column_groups), "Beams": _schedule(verdict, frame.beam_groups)},
        bill=_bill(verdict),
        figures=figures,
        floors=calculations.floor_loads(verdict),
        base_shear=calculations.base_shear_lines(verdict),
        calculations=calculations.calculations(verdict),
        amount=lambda value, unit: calculations.amount(value, unit, frame.shown),
        built=lambda design: {name: own.section for name, own in review_code(frame, design).groups.items()},
        hoops_text=hoops_text,
        one_zone_text=one_zone_text,
        settings=_settings(frame),
    )


def _settings(frame: Frame) -> dict[str, list[str]]:
    """The frame file's lines by table, but for the groups, which the elevation shows."""
    return {
        table: [f"{key} = {toml_value(value)}" for key, value in in_units(keys, frame.units).items()]
        for table, keys in frame_settings(frame).items()
        if isinstance(keys, dict) and table != "groups"
    }


def _meaning(verdict: Verdict, check: str) -> str:
    clauses = dict.fromkeys(found.rule.clause for found in verdict.code.findings if found.rule.check == check)
    listed = ", ".join(filter(None, clauses))
    return verdict.code.checks[check].meaning + f" ({listed})" * bool(listed)


def _pushover_meaning(frame: Frame, check: str) -> str:
    words, kind = wording(frame), check.split("_")[1]
    if check == words.strength_check:
        return f"{words.strength_meaning} ({words.strength_clause})"
    if kind == "drift":
        return "Story drift / its limit"
    return f"{kind.capitalize()} {words.rotation} / its limit ({words.rotation_clause(kind)})"


def _schedule(verdict: Verdict, groups: tuple[str, ...]) -> list[ScheduleRow]:
    details = verdict.code.groups
    alike: dict[tuple, list[str]] = {}
    for group in groups:
        alike.setdefault((details[group].section, details[group].hoops, details[group].one_zone), []).append(group)
    return [
        ScheduleRow(
            names,
            details[names[0]],
            sum(details[name].length_m for name in names),
            sum(verdict.frame.prices.of(details[name].quantities) for name in names),
        )
        for names in alike.values()
    ]


def _bill(verdict: Verdict) -> list[tuple[str, str, float, float]]:
    """Each item's quantity, cost and carbon."""
    total, frame, units = verdict.code.quantities, verdict.frame, verdict.frame.shown
    hoops_kg = sum(group.hoops_kg for group in verdict.code.groups.values())
    items = [
        ("Concrete", units.volume.text(total.concrete_m3, ",.1f"), Quantities(concrete_m3=total.concrete_m3)),
        (
            "Longitudinal bars",
            units.mass.text(total.steel_kg - hoops_kg),
            Quantities(steel_kg=total.steel_kg - hoops_kg),
        ),
        *[("Hoops and crossties", units.mass.text(hoops_kg), Quantities(steel_kg=hoops_kg))] * (not frame.basic),
        ("Formwork", units.area.text(total.formwork_m2, ",.1f"), Quantities(formwork_m2=total.formwork_m2)),
    ]
    return [(name, amount, frame.prices.of(alone), frame.carbon.of(alone)) for name, amount, alone in items]
