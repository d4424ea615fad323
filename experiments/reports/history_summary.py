"""What `rcopt history` says, in words, as JSON and as CSV."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from experiments.outputs import csv_text, json_text
from experiments.reports.records_verdict import STYLES, nonstandard_qualifier, rule_notice, why_not_judged
from experiments.terminal import results, table
from frames.codes.aci318_08.edition import BASIC_NOTICE
from frames.codes.registry import standards
from frames.io.design_file import design_settings
from frames.io.frame_file import frame_settings
from frames.model.frame import Frame
from frames.nonlinear.history.history_response import COLLAPSE_DRIFT, Criterion, History, SuiteResponse
from frames.nonlinear.pushover.response import STATUSES
from frames.verdict import Verdict
from sections.versions import package_versions

FORMAT = 1
STORY_HEADERS = ("Story", "Median drift", "Mean", "Pushover", "Residual", "Column hinges", "Beam hinges")
CRITERION_HEADERS = ("Criterion", "Demand", "Limit", "Story", "")
_WHOLE_NAME = 14  # letters: in a narrow terminal, the headers wrap before a name of this length does
RECORD_HEADERS = ("Record", "Scale", "Status", "Peak drift", "Story", "Residual", "Column, rad", "Beam, rad")
STORY_NOTE = (
    "Residual drifts and hinge rotations are medians. Rotations are shares of their limits, with the "
    "pushover's in brackets. The mean counts a collapse at the drifts where it was stopped."
)
_ARRAYS = (
    "peak_drifts",
    "residual_drifts",
    "column_rotations_rad",
    "beam_rotations_rad",
    "column_ratios",
    "beam_ratios",
)


def percent(drift: float) -> str:
    """An infinite median is one of runs that collapsed or are unresolved."""
    return "-" if math.isnan(drift) else "lost" if math.isinf(drift) else f"{drift:.2%}"


def _fixed(value: float, digits: int) -> str:
    return f"{value:.{digits}f}" if math.isfinite(value) else percent(value)


def _largest(values: np.ndarray) -> float:
    return float(values.max()) if len(values) else math.nan


def collapse_meaning(frame: Frame) -> str:
    by_rotation = ", or a column past its rotation b, whose failure fibers do not simulate"
    return f"Collapse is a story drift of {COLLAPSE_DRIFT:.0%}{by_rotation * (frame.model == 'fiber')}."


def report_no_analysis(status: str, as_json: bool, **blanks: object) -> None:
    verdict = f"No time history was run. {STATUSES[status]}"
    if as_json:
        print(json_text({"format": FORMAT, "passes": False, "verdict": verdict, **blanks}), end="")
    else:
        results.print(verdict, style="bold red")


def criterion_cells(criterion: Criterion, is_judged: bool = True) -> tuple[str, ...]:
    """Return a row of the table of criteria. Unless the response `is_judged`, it neither passes nor fails."""

    def shown(value: float) -> str:
        return percent(value) if "drift" in criterion.name else _fixed(value, 2 * ("ratio" in criterion.name))

    story = str(criterion.story) if criterion.story and math.isfinite(criterion.demand) else ""
    met, exceeded = ("passes", "FAILS") if is_judged else ("within", "OVER")
    verdict = met if criterion.passes else exceeded
    return criterion.name.capitalize(), shown(criterion.demand), shown(criterion.limit), story, verdict


def failures(response: SuiteResponse) -> list[str]:
    """Say why the response fails, in clauses."""
    *judged, lost = response.criteria
    clauses = [
        "the {} is {}, over {}".format(own.name, *criterion_cells(own)[1:3])
        for own in judged
        if not own.passes and (lost.passes or math.isfinite(own.demand))
    ]
    if not lost.passes:
        collapsed, unresolved = response.count("collapsed"), response.count("unresolved")
        others = "otherwise unacceptable" if collapsed or unresolved else "unacceptable"
        kinds = {"collapsed": collapsed, "unresolved": unresolved, others: lost.demand - collapsed - unresolved}
        counts = ", and ".join(
            f"{count} of {len(response.histories)} runs {'' if kind == 'collapsed' else 'are '}{kind}"
            for kind, count in kinds.items()
            if count
        )
        clauses.append(f"{counts}, where {lost.limit or 'none'} may be lost")
    return [*clauses, *response.objections]


def response_content(response: SuiteResponse) -> dict[str, Any]:
    """A median is null where half the runs or more collapsed or are unresolved."""
    return {
        "level": response.level,
        "passes": response.passes,
        "within_limits": response.within_limits,
        "drift_limit": response.drift_limit if response.limits_drift else None,
        "median_peak_drift": response.median_peak_drift,
        "mean_peak_drift": response.mean_peak_drift,
        "median_drifts": response.medians("peak_drifts"),
        "mean_drifts": response.mean_drifts,
        "collapsed": response.count("collapsed"),
        "unresolved": response.count("unresolved"),
        "unacceptable": int(response.is_unacceptable.sum()),
        "criteria": [criterion._asdict() | {"passes": criterion.passes} for criterion in response.criteria],
        "objections": response.objections,
        **response.basis._asdict(),
    }


@dataclass(frozen=True)
class HistoryOutcome:
    FILES = "result.json", "records.csv", "report.html"

    pushover: Verdict
    response: SuiteResponse
    scale: float | None
    """One factor on every record."""
    stripe_g: float | None = None
    """The Sa at T1 to which every record was scaled."""
    given_scales: bool = False

    @property
    def belongs_to_level(self) -> bool:
        return not (self.scale or self.stripe_g)

    def pushed(self, name: str) -> np.ndarray:
        """[story]. A pushover has no result to set beside records that are scaled by a factor."""
        values = getattr(self.pushover.outcome, name)[self.pushover.frame.levels.index(self.response.level)]
        return values if self.belongs_to_level else np.full_like(values, np.nan)

    @property
    def sa_g(self) -> float | None:
        """Give the Sa at T1 that all the records share, if they do."""
        response = self.response
        if self.belongs_to_level and not (self.given_scales or response.applied_rule.period_range):
            return self.pushover.frame.hazard.sa_g(response.level, response.period_s)
        return self.stripe_g

    @property
    def scaling(self) -> str:
        response, how = self.response, f"scaled to the {self.response.level} spectrum;"
        if self.sa_g:
            how = f"scaled to {self.sa_g:.3f} g at"
        elif self.scale or self.given_scales:
            how = f"times {self.scale:g};" if self.scale else "with their given scales;"
        return f"{response.suite}, {how} T1 = {response.period_s:.3f} s; {self.pushover.frame.model} model."

    @property
    def verdict(self) -> str:
        response, pushed = self.response, float(self.pushed("drifts").max())
        opening = f"{'Passes' if response.passes else 'Fails'} at {response.level}"
        opening += nonstandard_qualifier(self.pushover.frame)
        if reason := why_not_judged(response.basis):
            opening = f"{reason} Against the limits of {response.level}"
        if response.suite.synthetic:
            opening += " under synthetic motions"
        within = "the {} is {}, within {}".format(
            response.criteria[0].name, *criterion_cells(response.criteria[0])[1:3]
        )
        found = "; ".join(failures(response)) or within
        return f"{opening}: {found}." + (f" The pushover drifts {percent(pushed)}." if math.isfinite(pushed) else "")

    @property
    def warnings(self) -> list[str]:
        response = self.response
        warnings = list(response.suite.notes)
        if collapsed := response.count("collapsed"):
            warnings.append(f"Collapsed: {collapsed} of {len(response.suite)}. {collapse_meaning(self.pushover.frame)}")
        if unresolved := response.count("unresolved"):
            warnings.append(
                f"Unresolved: {unresolved} of {len(response.suite)}. The solver failed, so they are neither collapses "
                "nor survivals. They count against the design."
            )
        if not self.pushover.feasible and not response.basis.design_faults:
            warnings.append(f"The design fails rcopt check: {'; '.join(self.pushover.reasons[:3]).rstrip('.')}.")
        return warnings

    @property
    def assumptions(self) -> list[str]:
        notice = rule_notice(self.pushover.frame, self.response.applied_rule)
        if not self.belongs_to_level:
            notice = f"These scales belong to no level. The limits of {self.response.level} are shown for comparison."
        given = ["The records have their given scales in place of rcopt's."] * self.given_scales
        return [notice, *given, str(standards(self.pushover.frame))] + [BASIC_NOTICE] * self.pushover.frame.basic

    @property
    def criterion_rows(self) -> list[tuple[str, ...]]:
        is_judged = why_not_judged(self.response.basis) is None
        return [criterion_cells(criterion, is_judged) for criterion in self.response.criteria]

    @property
    def story_rows(self) -> list[tuple[str, ...]]:
        """Give a row for each story from the roof down, and then one for each record's largest story."""
        response = self.response

        def medians(name: str) -> list[float]:
            return [*response.medians(name)[::-1], response.median_of_largest(name)]

        def pushed(name: str) -> list[float]:
            return [*self.pushed(name)[::-1], self.pushed(name).max()]

        def hinges(member: str) -> list[str]:
            pairs = zip(medians(f"{member}_ratios"), pushed(f"{member}_rotations"), strict=True)
            return [f"{_fixed(shaken, 2)} ({_fixed(static, 2)})" for shaken, static in pairs]

        means = [*response.mean_drifts[::-1], response.mean_peak_drift]
        drifts = medians("peak_drifts"), means, pushed("drifts"), medians("residual_drifts")
        names = [*map(str, range(len(response.mean_drifts), 0, -1)), "Largest"]
        columns = names, *([percent(drift) for drift in column] for column in drifts), hinges("column"), hinges("beam")
        return list(zip(*columns, strict=True))

    def _runs(self) -> list[tuple[str, float, History]]:
        names = (record.name for record in self.response.suite.records)
        return list(zip(names, self.response.scales, self.response.histories, strict=True))

    @property
    def record_rows(self) -> list[tuple[str, ...]]:
        return [
            (
                name,
                f"{scale:.3f}",
                f"{history.status} ({history.cause})" if history.cause else history.status,
                percent(_largest(history.peak_drifts)),
                str(history.peak_drifts.argmax() + 1) if np.isfinite(history.peak_drifts).all() else "-",
                percent(_largest(history.residual_drifts)),
                _fixed(_largest(history.column_rotations_rad), 4),
                _fixed(_largest(history.beam_rotations_rad), 4),
            )
            for name, scale, history in self._runs()
        ]

    def show(self) -> None:
        records = table(*RECORD_HEADERS, numeric=(1, 3, 4, 5, 6, 7))
        records.columns[0].no_wrap = all(len(row[0]) <= _WHOLE_NAME for row in self.record_rows)
        stories = table(*STORY_HEADERS, numeric=range(1, 7), rows=self.story_rows)
        for row in self.record_rows:
            records.add_row(*row, style=None if row[2] == "ok" else "red")
        criteria = table(*CRITERION_HEADERS, numeric=(1, 2, 3))
        for row, criterion in zip(self.criterion_rows, self.response.criteria, strict=True):
            criteria.add_row(*row, style=None if criterion.passes else "red")
        results.print(
            f"{self.pushover.frame.name}: {self.scaling}", "", records, "", stories, "", criteria, "", sep="\n"
        )
        results.print(STORY_NOTE, *self.assumptions, sep="\n", style="dim")
        if self.warnings:
            results.print("", *self.warnings, sep="\n", style="yellow")
        results.print(f"\n{self.verdict}", style=STYLES[self.response.passes])

    def csv(self) -> str:
        rows = [
            [name, scale, history.status, story + 1]
            + [float(values[story]) if len(values := getattr(history, array)) else math.nan for array in _ARRAYS]
            for name, scale, history in self._runs()
            for story in range(len(history.peak_drifts))
        ]
        names = [name.replace("s_rad", "_rad").removesuffix("s") for name in _ARRAYS]
        return csv_text(["record", "scale", "status", "story", *names], rows)

    def content(self) -> dict[str, Any]:
        response, frame = self.response, self.pushover.frame
        return {
            "format": FORMAT,
            "verdict": self.verdict,
            **response_content(response),
            **{f"median_{name}": response.medians(name) for name in _ARRAYS[1:]},
            "source": response.suite.source,
            "synthetic": response.suite.synthetic,
            "scale": self.scale,
            "sa_g": self.sa_g,
            "period_s": response.period_s,
            "model": frame.model,
            "pushover": {
                "drifts": self.pushed("drifts"),
                "column_ratios": self.pushed("column_rotations"),
                "beam_ratios": self.pushed("beam_rotations"),
            },
            "records": [{"name": name, "scale": scale, **history.content()} for name, scale, history in self._runs()],
            "warnings": self.warnings,
            "assumptions": self.assumptions,
            "standards": standards(self.pushover.frame)._asdict(),
            "input": {"frame": frame_settings(frame), "design": design_settings(self.pushover.design)},
            "versions": package_versions(),
        }
