"""A suite's response as ratios by story, which vary with the design smoothly enough for a search to learn them."""

import numpy as np

from frames.nonlinear.history.history_response import SuiteResponse

KINDS = 2
"""The rows of `story_demands`."""
_MAX_RATIO = 1.5  # stands in for a demand that collapses have left undefined
_SEVERITY_POWER = 0.25  # near collapse, a little strength changes a run a great deal
_PROFILE_POWER = 0.35


def story_demands(response: SuiteResponse) -> np.ndarray:
    """Return [kind, story]: the ratios of demand to limit that a search learns.

    The first row is for the suite's mean or median, and the second for the count of unacceptable runs. The largest
    ratio is above 1 exactly if the response fails. Each is raised to a power, so that it varies like a drift ratio.
    """
    typical = np.full(len(response.mean_drifts), 1e-3)
    for criterion in response.criteria[:-1]:
        power = 1.0 if criterion.field == "peak_drifts" else 0.5  # rotations and residual drifts grow faster
        profile = response.demands(criterion.field) if np.isfinite(criterion.demand) else response.severe_profile
        profile = np.nan_to_num(profile, posinf=criterion.demand)
        ratio = min(criterion.ratio**power, _MAX_RATIO)
        typical = np.maximum(typical, ratio * (profile / max(profile.max(), 1e-12)) ** power)
    return np.array([typical, _nearness_to_too_many(response) * response.severe_profile**_PROFILE_POWER])


def _nearness_to_too_many(response: SuiteResponse) -> float:
    """Return the severity of the run that would be one too many, averaged with its neighbors in rank.

    A collapse has no severity, so an unacceptable run counts by how many others are unacceptable too.
    """
    count, allowed = response.criteria[-1], response.allowed_unacceptable
    severities = np.sort(response.severities)[::-1]
    ranks = np.arange(len(severities))
    severities = np.where(ranks < count.demand, np.minimum(severities, (count.demand + 1) / (ranks + 1)), severities)
    weights = np.exp(-0.5 * ((ranks - allowed) / (0.3 + 0.6 * allowed)) ** 2)
    ratio = float(np.exp(_SEVERITY_POWER * np.average(np.log(severities.clip(1e-9)), weights=weights)))
    return min(ratio, 0.99) if count.passes else float(np.clip(ratio, 1.01, _MAX_RATIO))
