"""What `rcopt optimize --records` adds to a search's document and JSON."""

from dataclasses import dataclass
from typing import Any

from experiments.reports import to_terminal
from experiments.reports.document import (
    Block,
    Column,
    Conclusion,
    Paragraph,
    Remark,
    Row,
    Section,
    Table,
    number_columns,
    with_code,
)
from experiments.reports.history import CRITERION_COLUMNS, criterion_row, response_content
from experiments.reports.records_verdict import nonstandard_qualifier, rule_notice
from frames.codes.registry import records_rule
from frames.io.design_file import design_settings
from frames.model.frame import Frame
from optimize.confirmation.record_check import Attempt
from optimize.confirmation.search import Confirmation
from optimize.objectives import OBJECTIVES


def _demand_text(attempt: Attempt, level: str) -> str:
    if level not in attempt.demands:
        return "not run"
    demand = f"{attempt.demands[level].max():.2f}"
    return demand if level in attempt.responses else f"about {demand}"


def _attempt_row(number: int, attempt: Attempt) -> list[str]:
    if attempt.confirmed:
        outcome = "confirmed"
    elif attempt.failed:
        outcome = f"fails {', '.join(attempt.failed)}"
    else:
        outcome = "set aside"
    demands = (_demand_text(attempt, level) for level in attempt.levels)
    return [str(number), f"{attempt.result.cost:,.2f}", *demands, outcome]


@dataclass(frozen=True)
class RecordsOutcome:
    """The result of running a search's designs against earthquake records."""

    found: Confirmation

    @property
    def _frame(self) -> Frame:
        return self.found.result.verdict.frame

    @property
    def assumption(self) -> str:
        return rule_notice(self._frame, records_rule(self._frame, self._frame.levels[-1]))

    @property
    def verdict(self) -> str:
        found = self.found
        if not found.attempts:
            return "NOT confirmed: no design passed the pushover, so the records were not run."
        if not found.confirmed:
            failed = ", ".join(level for level, response in found.responses.items() if not response.passes)
            return f"NOT confirmed by {found.suite}: the design fails at {failed}."
        by_pushover, objective = found.attempts[0], found.result.settings.objective
        added = min(attempt.objective for attempt in found.attempts if attempt.confirmed) / by_pushover.objective - 1
        price = (
            f"That adds {added:.1%} to the {OBJECTIVES[objective].title.lower()} of the best design by pushover alone."
        )
        levels = "{}, {} and {}".format(*self._frame.levels)
        return f"Confirmed at {levels} by {found.suite}{nonstandard_qualifier(self._frame)}. " + (
            "The best design by pushover needed no change." if by_pushover.confirmed else price
        )

    def conclusion(self) -> Conclusion:
        """Return the verdict of the records."""
        return Conclusion(self.verdict, "pass" if self.found.confirmed else "fail", printed_last=True)

    def section(self) -> Section:
        """Return the section on the best design's response at each level, and on the designs that were tried."""
        found, frame = self.found, self._frame
        blocks: list[Block] = [Remark(note) for note in found.suite.notes]
        if found.attempts:
            criteria = [
                Row([level, *row.cells], row.style)
                for level, response in found.responses.items()
                for row in map(criterion_row, response.criteria)
            ]
            headers = f"Cost, {frame.currency}", *(f"{level} demand" for level in frame.levels)
            attempts = [_attempt_row(number, attempt) for number, attempt in enumerate(found.attempts, 1)]
            effort = (
                f"The first is the best by pushover alone. {found.time_histories:,} of the runs were time histories, "
                f"with {found.suite_runs} full suites. "
                'A demand fails above 1; "about" is an estimate, which gives no verdict.'
            )
            blocks += [
                Table([Column("Level"), *CRITERION_COLUMNS], criteria),
                Paragraph([self.assumption, *with_code(" `rcopt history` shows each record.")], "note"),
                Table(
                    [Column("Design"), *number_columns(*headers), Column("Records")],
                    attempts,
                    "Designs that were run against the records",
                ),
                Paragraph(effort, "note"),
            ]
        return Section("Earthquake records", blocks, "records", "Records")

    def show(self) -> None:
        """Print it, below the search's own result."""
        to_terminal.show([self.conclusion(), self.section()])

    def content(self) -> dict[str, Any]:
        """Return the value of `records` in the search's JSON."""
        found = self.found
        return {
            "confirmed": found.confirmed,
            "verdict": self.verdict,
            "source": found.suite.source,
            "names": [record.name for record in found.suite.records],
            "suite_runs": found.suite_runs,
            "time_histories": found.time_histories,
            "levels": {level: response_content(response) for level, response in found.responses.items()},
            "attempts": [
                {
                    "cost": round(attempt.result.cost, 2),
                    "confirmed": attempt.confirmed,
                    "median_peak_drifts": {
                        level: response.median_peak_drift for level, response in attempt.responses.items()
                    },
                    "demands": {level: demands.max() for level, demands in attempt.demands.items()},
                    "failed": attempt.failed,
                    "design": design_settings(attempt.result.design),
                }
                for attempt in found.attempts
            ],
            "warnings": found.suite.notes,
            "assumption": self.assumption,
        }
