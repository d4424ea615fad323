"""The result of `rcopt history`: its document, its JSON and its CSV."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from experiments.outputs import csv_text, json_text
from experiments.reports import figures, to_terminal
from experiments.reports.document import (
    Block,
    Cell,
    Column,
    Conclusion,
    Document,
    Fact,
    Facts,
    Figure,
    Paragraph,
    Remark,
    Row,
    Section,
    Span,
    Table,
    Worded,
    number_columns,
)
from experiments.reports.records_verdict import (
    SIMULATED_NOTICE,
    nonstandard_qualifier,
    records_conclusion,
    rule_notice,
    why_not_judged,
)
from frames.codes.aci318_08.edition import BASIC_NOTICE
from frames.codes.registry import standards
from frames.io.design_file import design_settings
from frames.io.frame_file import frame_settings
from frames.model.frame import Frame
from frames.nonlinear.history.history_response import COLLAPSE_DRIFT, NOT_DEFINED, Criterion, History, SuiteResponse
from frames.nonlinear.pushover.response import STATUSES
from frames.records.spectra import sa_g
from frames.verdict import Verdict
from sections.versions import package_versions

FORMAT = 1
_CRITERION_COLUMNS = [Column("Criterion"), *number_columns("Demand", "Limit", "Story"), Column()]
_CRITERION_KEYS = "name", "demand", "limit", "story", "passes"
_LONGEST_UNBROKEN_NAME = 14  # letters: in a narrow terminal, the headers wrap before a name of this length does
_STORY_NOTE = (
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


def _number(value: float, format_spec: str) -> str:
    """A median is infinite if half of the runs or more collapsed or are unresolved."""
    if math.isnan(value):
        return "-"
    return NOT_DEFINED if math.isinf(value) else format(value, format_spec)


def _percent(drift: float) -> str:
    return _number(drift, ".2%")


def _largest(values: np.ndarray) -> float:
    return float(values.max()) if len(values) else math.nan


def collapse_meaning(frame: Frame) -> str:
    """Return the sentence that says what counts as a collapse of this frame's model."""
    by_drift = f"Collapse is a story drift of {COLLAPSE_DRIFT:.0%}"
    if frame.model == "fiber":
        return f"{by_drift}, or a column past its rotation b, whose failure fibers do not simulate."
    return f"{by_drift}."


def report_no_analysis(status: str, as_json: bool, **blanks: object) -> None:
    """Print that no time history could be run, and why. `blanks` are the empty values of the JSON's other keys."""
    verdict = f"No time history was run. {STATUSES[status]}"
    if as_json:
        print(json_text({"format": FORMAT, "passes": False, "verdict": verdict, **blanks}), end="")
    else:
        to_terminal.show([Conclusion(verdict, "fail")])


def _criterion_row(criterion: Criterion, is_judged: bool) -> Row:
    """Return a row of the table of criteria. Unless the response `is_judged`, it neither passes nor fails."""
    story = str(criterion.story) if criterion.story and math.isfinite(criterion.demand) else ""
    met, exceeded = ("passes", "FAILS") if is_judged else ("within", "OVER")
    demand, limit = criterion.text(criterion.demand), criterion.text(criterion.limit)
    cells = [criterion.name.capitalize(), demand, limit, story, met if criterion.passes else exceeded]
    return Row(cells, "plain" if criterion.passes else "fail")


def response_content(response: SuiteResponse) -> dict[str, Any]:
    """Return the JSON of a response. A median is null if half of the runs or more collapsed or are unresolved."""
    return {
        "level": response.level,
        "solver": "/".join(sorted({history.solver for history in response.histories})),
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
        "criteria": [{key: getattr(criterion, key) for key in _CRITERION_KEYS} for criterion in response.criteria],
        "objections": response.objections,
        **response.basis._asdict(),
    }


@dataclass(frozen=True)
class HistoryOutcome:
    """A design's response to a suite of ground motions, beside its pushover."""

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
        """Whether the records are scaled to a performance level, and not by a factor or to an Sa of the user's."""
        return not (self.scale or self.stripe_g)

    def pushed(self, name: str) -> np.ndarray:
        """Return an array of the pushover's outcome at the level, by story. It is NaN unless `belongs_to_level`."""
        values = getattr(self.pushover.outcome, name)[self.pushover.frame.levels.index(self.response.level)]
        return values if self.belongs_to_level else np.full_like(values, np.nan)

    @property
    def sa_g(self) -> float | None:
        """The Sa at T1 that all the records share, if they do."""
        response = self.response
        if self.belongs_to_level and not (self.given_scales or response.applied_rule.period_range):
            return response.scales[0] * sa_g(response.suite.records[0], response.period_s)
        return self.stripe_g

    @property
    def scaling(self) -> str:
        """The sentence that says how the records were scaled."""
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
            opening += " under simulated motions"
        findings = "; ".join(response.failures) or response.clause(response.criteria[0])
        comparison = f" The pushover drifts {_percent(pushed)}." if math.isfinite(pushed) else ""
        return f"{opening}: {findings}.{comparison}"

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
        assumptions = [notice, SIMULATED_NOTICE] if self.response.suite.synthetic else [notice]
        if self.given_scales:
            assumptions.append("The records have their given scales in place of rcopt's.")
        assumptions.append(str(standards(self.pushover.frame)))
        if self.pushover.frame.basic:
            assumptions.append(BASIC_NOTICE)
        return assumptions

    def _runs(self) -> list[tuple[str, float, History]]:
        names = (record.name for record in self.response.suite.records)
        return list(zip(names, self.response.scales, self.response.histories, strict=True))

    def _stories_table(self) -> Table:
        """Return a row for each story from the roof down, and a last row for the records' maxima over the stories."""
        response = self.response

        def medians(name: str) -> list[float]:
            return [*response.medians(name)[::-1], response.median_of_largest(name)]

        def pushed(name: str) -> list[float]:
            return [*self.pushed(name)[::-1], self.pushed(name).max()]

        def hinges(kind: str) -> list[str]:
            pairs = zip(medians(f"{kind}_ratios"), pushed(f"{kind}_rotations"), strict=True)
            return [
                _number(shaken, ".2f") + ("" if math.isnan(static) else f" ({static:.2f})") for shaken, static in pairs
            ]

        stories = [*map(str, range(len(response.mean_drifts), 0, -1)), "Largest"]
        cells_by_header: dict[str, Iterable[str]] = {
            "Median drift": map(_percent, medians("peak_drifts")),
            "Mean": map(_percent, [*response.mean_drifts[::-1], response.mean_peak_drift]),
            "Pushover": map(_percent, pushed("drifts")),
            "Residual": map(_percent, medians("residual_drifts")),
            "Column hinges": hinges("column"),
            "Beam hinges": hinges("beam"),
        }
        rows = list(zip(stories, *cells_by_header.values(), strict=True))
        return Table([Column("Story"), *number_columns(*cells_by_header)], rows)

    def _records_table(self) -> Table:
        rows = []
        for name, scale, history in self._runs():
            cells: list[Cell] = [
                Span(name, "name"),
                f"{scale:.3f}",
                f"{history.status} ({history.cause})" if history.cause else history.status,
                _percent(_largest(history.peak_drifts)),
                str(history.peak_drifts.argmax() + 1) if np.isfinite(history.peak_drifts).all() else "-",
                _percent(_largest(history.residual_drifts)),
                _number(_largest(history.column_rotations_rad), ".4f"),
                _number(_largest(history.beam_rotations_rad), ".4f"),
            ]
            rows.append(Row(cells, "plain" if history.status == "ok" else "fail"))
        names_are_short = all(len(record.name) <= _LONGEST_UNBROKEN_NAME for record in self.response.suite.records)
        columns = [Column("Record", nowrap=names_are_short), Column("Scale", "number"), Column("Status")]
        return Table([*columns, *number_columns("Peak drift", "Story", "Residual", "Column, rad", "Beam, rad")], rows)

    def document(self) -> Document:
        """Return the document that the terminal and the report show."""
        response, name = self.response, self.pushover.frame.name
        facts = [
            Fact("Median peak drift", _percent(response.median_peak_drift)),
            Fact("Mean", _percent(response.mean_peak_drift)),
            Fact(f"{response.level} limit", _percent(response.drift_limit) if response.limits_drift else "none"),
            Fact("Collapsed", f"{response.count('collapsed')} of {len(response.suite)}"),
            Fact("Unresolved", str(response.count("unresolved"))),
        ]
        is_judged = why_not_judged(response.basis) is None
        criteria: list[Block] = [
            Table(_CRITERION_COLUMNS, [_criterion_row(criterion, is_judged) for criterion in response.criteria])
        ]
        if math.isinf(response.median_peak_drift) or any(
            math.isinf(criterion.demand) for criterion in response.criteria
        ):
            criteria.append(Paragraph(f"Some values are {NOT_DEFINED}, since {response.why_not_defined}.", "note"))
        drifts = Figure(
            lambda: figures.history.drift_profiles(self),
            "Each gray line is a record. A dotted one collapsed or is unresolved.",
        )
        spectra = Figure(lambda: figures.history.spectra(self), "Spectra of the scaled motions, at 5% damping.")
        blocks = [
            records_conclusion(self.verdict, response.passes),
            Paragraph(Worded(self.scaling, f"{name}: {self.scaling}")),
            Facts(facts, only="report"),
            *map(Remark, self.warnings),
            Section("Criteria", criteria),
            Section("Stories", [drifts, self._stories_table(), Paragraph(_STORY_NOTE, "note")]),
            Section("Records", [spectra, self._records_table()]),
            Section("Assumptions", [Paragraph(assumption) for assumption in self.assumptions]),
        ]
        return Document(f"Time history: {name}", blocks)

    def show(self) -> None:
        """Print the outcome."""
        to_terminal.show(self.document().blocks)

    def csv(self) -> str:
        """Return records.csv: a row for each record and story."""
        rows = [
            [name, scale, history.status, story + 1]
            + [float(values[story]) if len(values := getattr(history, array)) else math.nan for array in _ARRAYS]
            for name, scale, history in self._runs()
            for story in range(len(history.peak_drifts))
        ]
        names = [name.replace("s_rad", "_rad").removesuffix("s") for name in _ARRAYS]
        return csv_text(["record", "scale", "status", "story", *names], rows)

    def content(self) -> dict[str, Any]:
        """Return the JSON."""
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
