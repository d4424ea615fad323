"""The verdict on one design: its code checks, and its pushover on the true model at the fine step."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from frames.codes.registry import wording
from frames.display import Rows, Summarized
from frames.member_checks import MemberCheck, member_checks
from frames.model.frame import Design, Frame
from frames.nonlinear.idealize import mechanism_warnings
from frames.nonlinear.pushover.response import STATUSES, Outcome, Push, performance_checks, strength_checks, worst_of

if TYPE_CHECKING:
    from frames.codes.review import CodeReview


class _Ratio(NamedTuple):
    check: str
    value: float
    story: int
    """Stories count from 1, at the base."""


class Ratio(_Ratio):
    """A check where it is worst. Demand over capacity passes at 1 or less. It unpacks as check, value and story."""

    at: MemberCheck | None = None

    @property
    def member(self) -> str:
        return self.at.place if self.at else f"story {self.story}"

    @property
    def combination(self) -> str:
        return self.at.combination if self.at else "any"

    def content(self) -> dict[str, object]:
        return self._asdict() | {"member": self.member, "combination": self.combination}

    def __str__(self) -> str:
        where = self.member + f"; {self.combination}" * (self.combination != "any")
        return f"{self.check.replace('_', ' ')} {self.value:.{4 if 1 < self.value < 1.001 else 3}f} ({where})"


@dataclass(frozen=True, eq=False, repr=False)
class Verdict(Summarized):
    """The code checks and the verifying pushovers of one design. It passes if it is `feasible`."""

    frame: Frame
    design: Design
    code: "CodeReview"
    pushes: tuple[Push, ...]
    """One for each pattern of forces, and each way for an unsymmetric frame."""

    @cached_property
    def outcome(self) -> Outcome:
        return worst_of([push.outcome for push in self.pushes])

    @property
    def cost(self) -> float:
        return self.frame.prices.of(self.code.quantities)

    @property
    def carbon_kg(self) -> float:
        return self.frame.carbon.of(self.code.quantities)

    @property
    def annual_loss(self) -> float | None:
        """A fraction of the replacement value. It needs a `[risk]` table, and a pushover that finished."""
        known = self.frame.risk and self.outcome.status == "ok"
        return float(self.frame.annual_loss(self.outcome.drifts)) if known else None

    @property
    def lifetime_cost(self) -> float | None:
        """The cost, and the present value of the repairs."""
        risk, loss = self.frame.risk, self.annual_loss
        return None if risk is None or loss is None else self.cost + risk.loss_price * loss

    def summary(self) -> tuple[str, Rows]:
        frame, drifts = self.frame, zip(self.frame.levels, self.outcome.drifts.max(axis=1), strict=True)
        rows = [("Cost", frame.money(self.cost)), ("Carbon", f"{self.carbon_kg:,.0f} kg CO2e")]
        if self.lifetime_cost is not None:
            rows += [("Annual loss", f"{self.annual_loss:.3%}"), ("Lifetime cost", frame.money(self.lifetime_cost))]
        rows += [("Drift", ", ".join(f"{level} {drift:.2%}" for level, drift in drifts if drift >= 0) or "not reached")]
        rows += [("Fails", reason) for reason in self.reasons[:3]] or [("Governs", str(self.governing))]
        rows += [("Warnings", f"{len(self.warnings)}, in `warnings`")] * bool(self.warnings)
        sections = [(group, ", ".join(cells)) for group, *cells in self.design.rows(frame.shown)]
        return f"{frame.name}: the design {'passes' if self.feasible else 'FAILS'}", rows + sections

    @property
    def pushover_checks(self) -> list[str]:
        """Name those that apply to the frame."""
        frame = self.frame
        unlimited = {f"{level}_drift" for level in frame.levels if frame.drift_limit(level) is None}
        names = [name for name in performance_checks(frame) if name not in unlimited]
        return [*names, *strength_checks(frame)]

    @cached_property
    def ratios(self) -> tuple[Ratio, ...]:
        """Every code check, then every performance check at the levels that the pushover reached."""
        rows = dict(zip(performance_checks(self.frame), self.outcome.ratios(self.frame), strict=True))
        performance = {name: rows[name] for name in self.pushover_checks if name in rows}
        by_story = {
            **self.code.story_ratios,
            **{name: row for name, row in performance.items() if np.isfinite(row).all()},
        }
        ratios = [Ratio(name, float(row.max()), int(row.argmax()) + 1) for name, row in by_story.items()]
        worst = {own.check: own for own in sorted(self.member_checks, key=lambda own: -own.ratio)[::-1]}
        if (name := wording(self.frame).strength_check) in self.pushover_checks and self.outcome.status == "ok":
            member = worst[name].member if name in worst else None  # without one, the story that drifts most
            story = member.story if member else int(self.outcome.drifts[-1].argmax())
            ratios.append(Ratio(name, self.outcome.strength_ratio, story + 1))
        for ratio in ratios:
            ratio.at = worst.get(ratio.check)
        return tuple(ratios)

    @cached_property
    def member_checks(self) -> tuple[MemberCheck, ...]:
        return member_checks(self.frame, self.code, self.pushes)

    @property
    def failed(self) -> tuple[Ratio, ...]:
        """Worst first."""
        return tuple(sorted((ratio for ratio in self.ratios if not ratio.value <= 1), key=lambda ratio: -ratio.value))

    @property
    def feasible(self) -> bool:
        return self.outcome.passes(self.frame) and not self.failed

    @property
    def governing(self) -> Ratio:
        dimensional = {name for name, check in self.code.checks.items() if check.dimensional}
        loaded = (ratio for ratio in self.ratios if ratio.check not in dimensional)
        return self.failed[0] if self.failed else max(loaded, key=lambda ratio: ratio.value)

    @property
    def reasons(self) -> tuple[str, ...]:
        """Why it fails; empty if it passes."""
        unfinished = () if self.outcome.status == "ok" else (STATUSES[self.outcome.status],)
        advice = {name: check.advice for name, check in self.code.checks.items()}
        advice[wording(self.frame).strength_check] = wording(self.frame).strength_advice
        return (*unfinished, *(": ".join(filter(None, (str(own), advice.get(own.check)))) for own in self.failed))

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        warnings = list(dict.fromkeys(warning for push in self.pushes for warning in push.warnings))
        if self.frame.basic and self.outcome.softening.max() > 1:
            warnings.append(
                f"A hinge of story {self.outcome.softening.argmax() + 1} passes `a`, where it can lose strength, "
                f"before the {self.frame.levels[-1]} target. Small changes in the model can then move the results "
                "a long way."
            )
        return (*warnings, *mechanism_warnings(self.frame, self.design), *self.code.warnings)
