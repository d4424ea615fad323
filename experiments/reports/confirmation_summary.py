"""What `rcopt optimize --records` adds to a search's result, in words and as JSON."""

from dataclasses import dataclass
from typing import Any

from experiments.reports.history_summary import CRITERION_HEADERS, criterion_cells, response_content
from experiments.reports.records_verdict import nonstandard_qualifier, rule_notice
from experiments.terminal import results, table
from frames.codes.registry import records_rule
from frames.io.design_file import design_settings
from frames.model.frame import Frame
from optimize.confirmation.record_check import Attempt
from optimize.confirmation.search import Confirmation
from optimize.objectives import OBJECTIVES


def _attempt_row(number: int, attempt: Attempt) -> tuple[str, ...]:
    ratios = [
        f"{'about ' * (level not in attempt.responses)}{attempt.demands[level].max():.2f}"
        if level in attempt.demands
        else "not run"
        for level in attempt.levels
    ]
    verdict = (
        "confirmed" if attempt.confirmed else f"fails {', '.join(attempt.failed)}" if attempt.failed else "set aside"
    )
    return str(number), f"{attempt.result.cost:,.2f}", *ratios, verdict


@dataclass(frozen=True)
class RecordsOutcome:
    found: Confirmation
    level_headers = ("Level", *CRITERION_HEADERS)

    @property
    def _frame(self) -> Frame:
        return self.found.result.verdict.frame

    @property
    def assumption(self) -> str:
        return rule_notice(self._frame, records_rule(self._frame, self._frame.levels[-1]))

    @property
    def attempt_headers(self) -> tuple[str, ...]:
        demands = (f"{level} demand" for level in self._frame.levels)
        return "Design", f"Cost, {self._frame.currency}", *demands, "Records"

    @property
    def verdict(self) -> str:
        found = self.found
        if not found.attempts:
            return "NOT confirmed: no design passed the pushover, so the records were not run."
        if not found.confirmed:
            failed = ", ".join(level for level, response in found.responses.items() if not response.passes)
            return f"NOT confirmed by {found.suite}: the design fails at {failed}."
        plain, objective = found.attempts[0], found.result.settings.objective
        added = min(attempt.objective for attempt in found.attempts if attempt.confirmed) / plain.objective - 1
        price = (
            f"That adds {added:.1%} to the {OBJECTIVES[objective].title.lower()} of the best design by pushover alone."
        )
        levels = "{}, {} and {}".format(*self._frame.levels)
        return f"Confirmed at {levels} by {found.suite}{nonstandard_qualifier(self._frame)}. " + (
            "The best design by pushover needed no change." if plain.confirmed else price
        )

    @property
    def effort(self) -> str:
        return (
            f"{self.found.time_histories:,} of the runs were time histories, with {self.found.suite_runs} full suites. "
            'A demand fails above 1; "about" is an estimate from a few records.'
        )

    @property
    def level_rows(self) -> list[tuple[str, ...]]:
        responses = self.found.responses.items()
        return [(level, *criterion_cells(criterion)) for level, own in responses for criterion in own.criteria]

    @property
    def attempt_rows(self) -> list[tuple[str, ...]]:
        return [_attempt_row(number, attempt) for number, attempt in enumerate(self.found.attempts, 1)]

    def show(self) -> None:
        if self.found.attempts:
            for headers, rows in ((self.attempt_headers, self.attempt_rows), (self.level_headers, self.level_rows)):
                grid = table(*headers, numeric=range(2, len(headers) - 1), rows=rows)
                results.print("", grid, sep="\n")
            results.print(f"\n{self.effort}")
            results.print(f"Note: {self.assumption}", soft_wrap=True)
        for note in self.found.suite.notes:
            results.print(f"Warning: {note}", style="yellow", soft_wrap=True)
        results.print(self.verdict, style="bold green" if self.found.confirmed else "bold red", soft_wrap=True)

    def content(self) -> dict[str, Any]:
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
                    "median_peak_drifts": {level: each.median_peak_drift for level, each in attempt.responses.items()},
                    "demands": {level: demands.max() for level, demands in attempt.demands.items()},
                    "failed": attempt.failed,
                    "design": design_settings(attempt.result.design),
                }
                for attempt in found.attempts
            ],
            "warnings": found.suite.notes,
            "assumption": self.assumption,
        }
