"""Words and styles that the verdicts of `rcopt history` and `rcopt collapse` share."""

from frames.dynamics.verdict_basis import VerdictBasis

STYLES = {True: "bold", False: "bold red", None: "bold yellow"}
"""The terminal's style for a pass, a failure and no verdict."""
_MAX_NAMED_FAULTS = 3


def why_not_judged(basis: VerdictBasis) -> str | None:
    """Return the opening of a verdict that the response did not decide, or None if it did."""
    shortcomings = "; ".join(basis.shortcomings)
    if faults := basis.design_faults:
        named = "; ".join(faults[:_MAX_NAMED_FAULTS])
        others = f"; and {len(faults) - _MAX_NAMED_FAULTS} more" if len(faults) > _MAX_NAMED_FAULTS else ""
        besides = f" Also, {shortcomings}." if shortcomings else ""
        return f"Fails checks that the model cannot simulate, whatever its response: {named}{others}.{besides}"
    return f"No verdict: {shortcomings}." if shortcomings else None
