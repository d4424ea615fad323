"""Words that the verdicts of `rcopt history`, `collapse` and `optimize --records` share."""

from experiments.reports.document import Conclusion
from frames.codes.registry import departures
from frames.model.frame import Frame
from frames.nonlinear.history.acceptance import RecordsRule
from frames.nonlinear.history.verdict_basis import VerdictBasis

_MAX_NAMED_FAULTS = 3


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
