"""Words that the verdicts of `rcopt history`, `collapse`, `check` and `optimize` share."""

from experiments.reports.document import Conclusion
from frames.codes.registry import departures
from frames.model.frame import Frame
from frames.nonlinear.history.acceptance import MARGINS, RecordsRule
from frames.nonlinear.history.verdict_basis import VerdictBasis

_MAX_NAMED_FAULTS = 3
PUSHOVER_ONLY_NOTICE = (
    "No time history was run, and a design that passes a pushover can fail in an earthquake. "
    "`checks.pushover_only = false` adds them to the verdict, and `rcopt history` runs them on one design."
)
SIMULATED_NOTICE = (
    "The motions are simulated, not recorded. They scatter in spectrum and duration, and some have a velocity pulse. "
    f"At a hazard level they are {MARGINS[0]:g} to {MARGINS[1]:g} times as strong as the rule asks, by the frame's "
    "period, to stand for recorded ones. For motions of your own, give --records or hazard.records."
)


def records_conclusion(text: str, passes: bool | None) -> Conclusion:
    """Return a verdict on ground motions. `passes` is None if the runs can neither pass nor fail the design."""
    return Conclusion(text, "warning" if passes is None else "pass" if passes else "fail", printed_last=True)


def rule_notice(frame: Frame, rule: RecordsRule) -> str:
    """Describe the rule for records. For a nonstandard frame, the description names no standard."""
    if departures(frame):
        return "The records are scaled and judged with the file's nonstandard values, so the result claims no standard."
    return rule.notice


def nonstandard_qualifier(frame: Frame) -> str:
    """Return the words that qualify a verdict on a nonstandard frame, or none."""
    return " with nonstandard values" if departures(frame) else ""


def why_not_judged(basis: VerdictBasis) -> str | None:
    """Return the opening of a verdict that the response did not decide, or None if it did."""
    shortcomings = "; ".join(basis.shortcomings)
    if faults := basis.design_faults:
        named = "; ".join(faults[:_MAX_NAMED_FAULTS])
        others = f"; and {len(faults) - _MAX_NAMED_FAULTS} more" if len(faults) > _MAX_NAMED_FAULTS else ""
        besides = f" Also, {shortcomings}." if shortcomings else ""
        return f"Fails checks that the model cannot simulate, whatever its response: {named}{others}.{besides}"
    return f"No verdict: {shortcomings}." if shortcomings else None
