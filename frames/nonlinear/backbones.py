"""The moment-rotation backbones of hinges, as both solvers take them.

A hinge is a spring whose rotation is its curvature times its length. That includes an elastic part, M / `stiffness`.
Each argument may be a number or an array.
"""

from typing import Any, NamedTuple

import numpy as np

from sections.codes.haselton_2016.hinges import CAPPING_STRENGTH

HARDENING = 1.1  # M / My at the rotation `a`
SMOOTH_REACH = 10.0
"""In the smooth imk model, a hinge hardens up to this many times its capping rotation."""
_MIN_A = 1e-4  # OpenSees' Hysteretic ends the process unless its points are strictly in order


class Backbone(NamedTuple):
    """Three points of a backbone, for one sign of bending, and the moment that it never falls below."""

    moments_knm: tuple[Any, Any, Any]
    """At yield, at the peak, and at a point of the falling branch."""
    rotations: tuple[Any, Any, Any]
    residual_knm: Any


def hinge_backbone(yield_knm: Any, a: Any, b: Any, c: Any, stiffness_knm: Any, smooth: bool) -> Backbone:
    """Return a backbone of the hinge model, from ASCE 41's a, b and c. A `smooth` one keeps hardening past a."""
    a, residual_knm = np.maximum(a, _MIN_A), np.maximum(c, 0.01) * yield_knm
    peak_knm = HARDENING * yield_knm
    last_knm, last_plastic = (2 * peak_knm - yield_knm, 2 * a) if smooth else (residual_knm, np.maximum(b, a + 0.005))
    at_yield = yield_knm / stiffness_knm
    at_peak = np.maximum(peak_knm / stiffness_knm + a, 1.01 * at_yield)
    at_last = np.maximum(last_knm / stiffness_knm + last_plastic, 1.01 * at_peak)
    return Backbone((yield_knm, peak_knm, last_knm), (at_yield, at_peak, at_last), residual_knm)


def imk_backbone(yield_knm: Any, a: Any, b: Any, c: Any, stiffness_knm: Any, smooth: bool) -> Backbone:
    """Return a backbone of the imk model, before any deterioration. It caps at a, and falls towards zero at b."""
    reach = SMOOTH_REACH if smooth else 1.0
    at_yield, peak_knm = yield_knm / stiffness_knm, (1 + reach * (CAPPING_STRENGTH - 1)) * yield_knm
    at_peak = at_yield + reach * a
    return Backbone((yield_knm, peak_knm, 0.0), (at_yield, at_peak, at_peak + b - a), c * yield_knm)
