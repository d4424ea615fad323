"""What ground motions showed of one design: its response at every level, and any margin against collapse."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from frames.check_result import CheckResult, Rule
from frames.nonlinear.history.history_response import SuiteResponse
from frames.nonlinear.history.p695 import Margin
from frames.records.record import Suite

COLLAPSE = "collapse"
"""The name of the check on the probability of collapse, where it stands beside the names of the levels."""


@dataclass(frozen=True, eq=False)
class Confirmation:
    """The time histories of one design. They are part of its verdict, which needs them `confirmed`."""

    suite: Suite
    """The simulated or recorded motions."""
    responses: Mapping[str, SuiteResponse]
    """The response to the whole suite, by the name of the level."""
    runs: Mapping[str, int]
    """How many time histories each solver ran."""
    margin: Margin | None = None
    """The margin against collapse, if the frame has a `collapse_probability`."""

    @property
    def confirmed(self) -> bool:
        """Whether the design passes at every level, and has any margin against collapse that it needs."""
        responses_pass = all(response.passes for response in self.responses.values())
        return responses_pass and (self.margin is None or self.margin.is_sufficient)

    @cached_property
    def ratios(self) -> tuple[CheckResult, ...]:
        """The result of each criterion at each level, and then that of the margin against collapse."""
        results = []
        for level, response in self.responses.items():
            for criterion in response.criteria:
                rule = Rule(
                    f"{level}_{criterion.name.replace(' ', '_')}", f"{criterion.name.capitalize()} / its limit", "", ""
                )
                story, motions = response.worst_story(criterion), self.suite.counted
                figures = criterion.demand, criterion.limit
                results.append(CheckResult(rule, criterion.ratio, f"story {story}", story, motions, *figures))
        if margin := self.margin:
            rule = Rule("collapse_margin", "Acceptable ACMR / ACMR", "", "FEMA P695")
            figures, value = (margin.acceptable, margin.acmr), margin.acceptable / max(margin.acmr, 1e-9)
            story = int(np.argmax([*self.responses.values()][-1].mean_drifts)) + 1
            results.append(CheckResult(rule, value, "frame", story, self.suite.counted, *figures))
        return tuple(results)

    @property
    def reasons(self) -> tuple[str, ...]:
        """Why the design fails: each level and criterion, with the story and the amount."""
        under = f"under {self.suite.counted}"
        reasons = [
            f"at {level} {under}, {clause}"
            for level, response in self.responses.items()
            for clause in response.failures
        ]
        if (margin := self.margin) and not margin.is_sufficient:
            reasons.append(
                f"{under}, the chance of collapse at the MCE is {margin.probability(margin.mce_g):.1%}, "
                f"over {margin.acceptable_probability:.1%}"
            )
        return tuple(reasons)
