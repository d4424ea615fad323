"""The failed checks of a design that a time history cannot reveal.

The nonlinear models bend and sway. They do not fail in shear or by crushing, their joints and anchorages do not fail,
and they carry no factored gravity load or wind. A small response says nothing of a design that fails such a check.
"""

from frames.check_result import CheckResult
from frames.codes.registry import design_code
from frames.nonlinear.pushover.response import performance_checks
from frames.verdict import Verdict

# Any check that is not listed here, such as one that is added later, counts as one that the model cannot show.
_SIMULATED = ("strong_column", "code_drift", "damage_limitation", "stability", "analysis_period", "strength_ratio")
_SIMULATED_IF_SEISMIC = ("beam_positive", "beam_negative", "sway")


def unsimulated_failures(verdict: Verdict) -> tuple[str, ...]:
    """Describe each failed check whose failure the nonlinear models do not simulate, worst first."""
    simulated = {*_SIMULATED, *performance_checks(verdict.frame)}
    seismic = {combination.name for combination in design_code(verdict.frame).loads.combinations if combination.seismic}

    def is_simulated(result: CheckResult) -> bool:
        return result.check in simulated or (result.check in _SIMULATED_IF_SEISMIC and result.combination in seismic)

    return tuple(str(result) for result in verdict.failed if not is_simulated(result))
