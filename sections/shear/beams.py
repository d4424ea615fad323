"""Slender high-strength beams without stirrups: Ahmadi and Ebadi Jamkhaneh (2021), DOI 10.22060/ceej.2020.17435.6560.

Strengths are v = V / (b d) in MPa, with no safety factors. The steel ratio is in percent.
"""

import functools
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sections.shear.fuzzy import RuleBase
from sections.shear.ranges import Ranges, Values

RANGES: Ranges = {
    "d_mm": (133, 465),
    "a_d": (2.5, 5.6),
    "ag_mm": (9.5, 25.4),
    "fc_MPa": (42.5, 98.9),
    "rho_percent": (0.57, 4.02),
}
_LOWER, _UPPER = np.transpose(list(RANGES.values()))
_INPUT_SCALES = np.array([0.00241, 0.25825, 0.05031, 0.01418, 0.23188])  # they map each range to 0.1 to 0.9


@functools.cache
def _rules() -> RuleBase:
    rows = np.loadtxt(Path(__file__).with_name("published") / "beam-rules.csv", delimiter=",", skiprows=2)
    return RuleBase(centers=rows[:, 1:10:2], sigmas=rows[:, 0:10:2], consequents=rows[:, 10:])


@dataclass(frozen=True, eq=False)
class AnfisStrength:
    """The strengths by the published fuzzy rules, with one value for each beam."""

    raw_mpa: np.ndarray
    """The output of the rules. It is unrealistic, or even negative, on a tenth of their range of inputs."""
    guarded_mpa: np.ndarray
    """The output of the rules where it is trusted, and the strength by Eurocode 2 elsewhere."""
    trusted: np.ndarray
    """Whether the beam is in range, and the rules give from half to twice the strength by Eurocode 2."""


def anfis(d_mm: Values, a_d: Values, ag_mm: Values, fc_mpa: Values, rho_percent: Values) -> AnfisStrength:
    """Return the strength by the paper's five fuzzy rules. `ag_mm` is the size of the aggregate."""
    points = np.column_stack(np.broadcast_arrays(d_mm, a_d, ag_mm, fc_mpa, rho_percent))
    scaled_strength = _rules().output(_INPUT_SCALES * (points - _LOWER) + 0.1)
    raw_mpa = 4.1 * (scaled_strength - 0.1) + 0.57
    code_mpa = eurocode_2(d_mm, fc_mpa, rho_percent)
    in_range = ((points >= _LOWER * (1 - 1e-9)) & (points <= _UPPER * (1 + 1e-9))).all(axis=1)
    trusted = in_range & (raw_mpa >= code_mpa / 2) & (raw_mpa <= 2 * code_mpa)
    return AnfisStrength(raw_mpa, np.where(trusted, raw_mpa, code_mpa), trusted)


def aci_318(a_d: Values, fc_mpa: Values, rho_percent: Values) -> Values:
    """Return the strength by ACI 318-14, with V d / M taken as d / a."""
    root_fc = np.minimum(np.sqrt(fc_mpa), 8.3)
    return np.minimum(0.16 * root_fc + 0.17 * rho_percent * np.minimum(1, 1 / a_d), 0.29 * root_fc)


def eurocode_2(d_mm: Values, fc_mpa: Values, rho_percent: Values) -> Values:
    """Return the strength by EN 1992-1-1:2004 equation 6.2."""
    size_effect, fc_mpa = np.minimum(2, 1 + np.sqrt(200 / d_mm)), np.minimum(fc_mpa, 90)
    least_mpa = 0.035 * size_effect**1.5 * np.sqrt(fc_mpa)
    return np.maximum(0.18 * size_effect * np.cbrt(np.minimum(rho_percent, 2) * fc_mpa), least_mpa)


def ceb_fip(d_mm: Values, a_d: Values, fc_mpa: Values, rho_percent: Values) -> Values:
    """Return the strength by the CEB-FIP Model Code 1990."""
    return 0.15 * (1 + np.sqrt(200 / d_mm)) * np.cbrt(3 / a_d * rho_percent * fc_mpa)


def as_3600(d_mm: Values, a_d: Values, fc_mpa: Values, rho_percent: Values) -> Values:
    """Return the strength by AS 3600-2009."""
    size_effect = np.maximum(1.1 * (1.6 - d_mm / 1000), 0.8)
    return size_effect * np.clip(2 / a_d, 1, 2) * np.cbrt(rho_percent / 100) * np.minimum(np.cbrt(fc_mpa), 4)


def jsce(d_mm: Values, fc_mpa: Values, rho_percent: Values) -> Values:
    """Return the strength by the formula of the Japan Society of Civil Engineers."""
    size_effect = np.minimum((1000 / d_mm) ** 0.25, 1.5)
    return size_effect * np.minimum(np.cbrt(rho_percent), 1.5) * np.minimum(0.2 * np.cbrt(fc_mpa), 0.72)
