"""The verdict on one design: its code checks, its pushover at the fine step, and its time histories."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from frames.check_result import ANY_COMBINATION, CheckResult, Rule
from frames.codes.registry import Standards, standards, wording
from frames.display import Rows, Summarized
from frames.model.frame import Design, Frame
from frames.nonlinear.history.confirmation import Confirmation
from frames.nonlinear.idealize import mechanism_warnings
from frames.nonlinear.pushover.checks import pushover_results
from frames.nonlinear.pushover.response import STATUSES, Outcome, Push, performance_checks, strength_checks, worst_of
from frames.records.record import Suite
from frames.shown_costs import rounded_cost, stated_cost
from sections.members import Quantities

if TYPE_CHECKING:
    from frames.codes.review import CodeReview


@dataclass(frozen=True, eq=False, repr=False)
class Verdict(Summarized):
    """The code checks, the pushovers and the time histories of one design. It passes if it is `feasible`."""

    frame: Frame
    """The frame that the design is for."""
    design: Design
    """The design that was checked."""
    code: "CodeReview"
    """The results of the code checks, with the hoops and the quantities of each group."""
    pushes: tuple[Push, ...]
    """The pushes, with their curves: one for each pattern of forces, and in both directions if it is unsymmetric."""
    compiled: Outcome | None = None
    """The outcome of the compiled solver's pushover, if that was asked for. It plays no part in the verdict."""
    confirmation: Confirmation | None = None
    """What ground motions showed. It is None for a verdict by pushover only, and if the design failed before them."""
    user_ratios: tuple[CheckResult, ...] = ()
    """The results of the user's own constraints, if any were given."""

    @cached_property
    def outcome(self) -> Outcome:
        """The period, targets, drifts and rotations of the pushover. Each is the worst of all the pushes."""
        return worst_of([push.outcome for push in self.pushes])

    @property
    def quantities(self) -> Quantities:
        """The frame's `concrete_m3`, `steel_kg` and `formwork_m2`."""
        return self.code.quantities

    @property
    def cost(self) -> float:
        """The cost of the concrete, steel and formwork, at the frame's prices."""
        return self.frame.prices.of(self.quantities)

    @property
    def carbon_kg(self) -> float:
        """The embodied carbon, in kg CO2e."""
        return self.frame.carbon.of(self.quantities)

    @property
    def annual_loss(self) -> float | None:
        """The expected repair cost of a year, as a fraction of the replacement value.

        It is None without a `[risk]` table, or if the pushover did not finish.
        """
        is_known = self.frame.risk and self.outcome.status == "ok"
        return float(self.frame.annual_loss(self.outcome.drifts)) if is_known else None

    @property
    def lifetime_cost(self) -> float | None:
        """The cost plus the present value of the expected repairs, or None if `annual_loss` is None."""
        risk, loss = self.frame.risk, self.annual_loss
        return None if risk is None or loss is None else self.cost + risk.loss_price * loss

    def summary(self) -> tuple[str, Rows]:
        """Return a title and rows of labelled figures, which are shown when the verdict is printed."""
        frame, drifts = self.frame, zip(self.frame.levels, self.outcome.drifts.max(axis=1), strict=True)
        rows = [("Cost", stated_cost(frame, self.cost)), ("Carbon", f"{self.carbon_kg:,.0f} kg CO2e")]
        if self.lifetime_cost is not None:
            rows += [
                ("Annual loss", f"{self.annual_loss:.3%}"),
                ("Lifetime cost", rounded_cost(frame, self.lifetime_cost)),
            ]
        reached = ", ".join(f"{level} {drift:.2%}" for level, drift in drifts if not np.isnan(drift))
        rows.append(("Drift", reached or "not reached"))
        if self.reasons:
            rows += [("Fails", reason) for reason in self.reasons[:3]]
        else:
            rows.append(("Governs", str(self.governing)))
        if self.warnings:
            rows.append(("Warnings", f"{len(self.warnings)}, in `warnings`"))
        sections = [(group, ", ".join(cells)) for group, *cells in self.design.rows(frame.shown)]
        return f"{frame.name}: the design {f'passes {self.basis}' if self.feasible else 'FAILS'}", rows + sections

    @property
    def basis(self) -> str:
        """What a pass rests on: "by pushover only", or words such as "under 48 simulated motions"."""
        return verdict_basis(self.confirmation.suite if self.confirmation else None)

    @property
    def needs_more_than_pushover(self) -> bool:
        """Whether it has no time histories, although its standard does not accept a pushover alone."""
        return bool(self._pushover_warnings)

    @property
    def standards(self) -> Standards:
        """The standards that it may claim. It claims none for a pushover that its standard does not accept alone."""
        return standards(self.frame, self.needs_more_than_pushover)

    @property
    def _pushover_warnings(self) -> list[str]:
        """The reasons why a pushover alone is not enough, unless time histories have answered them."""
        return [] if self.confirmation else list(dict.fromkeys(text for push in self.pushes for text in push.warnings))

    @property
    def pushover_checks(self) -> list[str]:
        """The names of the pushover's checks that apply to this frame, such as "LS_drift"."""
        frame = self.frame
        unlimited = {f"{level}_drift" for level in frame.levels if frame.drift_limit(level) is None}
        names = [name for name in performance_checks(frame) if name not in unlimited]
        return [*names, *strength_checks(frame)]

    @cached_property
    def ratios(self) -> tuple[CheckResult, ...]:
        """The worst result of each code check, and then of each pushover check at the levels that were reached."""
        by_story = dict(self.code.story_ratios)
        for name, row in zip(performance_checks(self.frame), self.outcome.ratios(self.frame), strict=True):
            if name in self.pushover_checks and np.isfinite(row).all():
                by_story[name] = row
        worst = _worst_by(self.member_checks, lambda result: result.check)
        ratios = [
            _with_value(worst.get(name), name, float(row.max()), int(row.argmax()) + 1)
            for name, row in by_story.items()
        ]
        if (name := wording(self.frame).strength_check) in self.pushover_checks and self.outcome.status == "ok":
            story = worst[name].story if name in worst else int(self.outcome.drifts[-1].argmax()) + 1
            ratios.append(_with_value(worst.get(name), name, self.outcome.strength_ratio, story))
        return tuple(ratios)

    @cached_property
    def member_checks(self) -> tuple[CheckResult, ...]:
        """Each check of each member, joint and story, under its worst rule, combination and direction."""
        by_pushover = (result for push in self.pushes for result in pushover_results(self.frame, push))
        results = (*self.code.findings, *by_pushover)
        return tuple(_worst_by(results, lambda result: (result.member, result.check)).values())

    @property
    def motion_ratios(self) -> tuple[CheckResult, ...]:
        """The result of each criterion of the time histories, at each level."""
        return self.confirmation.ratios if self.confirmation else ()

    @property
    def failed(self) -> tuple[CheckResult, ...]:
        """The checks that fail, the worst first."""
        failing = (result for result in (*self.ratios, *self.motion_ratios, *self.user_ratios) if not result.passes)
        return tuple(sorted(failing, key=lambda result: -result.value))

    @property
    def feasible(self) -> bool:
        """Whether the design passes: its pushover reached the last target, and no check fails."""
        is_confirmed = self.confirmation is None or self.confirmation.confirmed
        return self.outcome.passes(self.frame) and not self.failed and is_confirmed

    @property
    def governing(self) -> CheckResult:
        """The worst failed check. If none fails, the check nearest its limit, apart from those on dimensions."""
        dimensional = {name for name, check in self.code.checks.items() if check.dimensional}
        loaded = [ratio for ratio in (*self.ratios, *self.motion_ratios) if ratio.check not in dimensional]
        return self.failed[0] if self.failed else max([*loaded, *self.user_ratios], key=lambda ratio: ratio.value)

    @property
    def reasons(self) -> tuple[str, ...]:
        """Why the design fails, each reason with advice if there is any. It is empty if the design passes."""
        unfinished = () if self.outcome.status == "ok" else (STATUSES[self.outcome.status],)
        advice = {name: check.advice for name, check in self.code.checks.items()}
        advice[wording(self.frame).strength_check] = wording(self.frame).strength_advice
        failures = (
            f"{result}: {advice[result.check]}" if advice.get(result.check) else str(result)
            for result in self.failed
            if result not in self.motion_ratios
        )
        return (*unfinished, *failures, *(self.confirmation.reasons if self.confirmation else ()))

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What an engineer should know of this result, although it does not change the verdict."""
        warnings = list(self.confirmation.suite.notes) if self.confirmation else self._pushover_warnings
        if self.frame.basic and self.outcome.softening.max() > 1:
            warnings.append(
                f"A hinge of story {self.outcome.softening.argmax() + 1} passes `a`, where it can lose strength, "
                f"before the {self.frame.levels[-1]} target. Small changes in the model can then move the results "
                "a long way."
            )
        return (*warnings, *mechanism_warnings(self.frame, self.design, self.code), *self.code.warnings)


def verdict_basis(suite: Suite | None) -> str:
    """Return the words for what a verdict rests on, if these are its ground motions."""
    return f"under {suite.counted}" if suite else "by pushover only"


def _worst_by(results: Iterable[CheckResult], key: Callable[[CheckResult], Hashable]) -> dict[Hashable, CheckResult]:
    """Keep the result with the largest value under each key. Of equal results, the first is kept."""
    worst: dict[Hashable, CheckResult] = {}
    for result in results:
        if key(result) not in worst or result.value > worst[key(result)].value:
            worst[key(result)] = result
    return worst


def _with_value(worst: CheckResult | None, check: str, value: float, story: int) -> CheckResult:
    """Return a check's worst result with exactly the value that the search saw, so that the two cannot disagree."""
    if worst is None:
        return CheckResult(Rule(check, "", "", ""), value, f"story {story}", story, ANY_COMBINATION, value, 1.0)
    return replace(worst, value=value, story=story)
