"""The pushover of EN 1998-1 4.3.3.4.2, with the target displacements of its Annex B (the N2 method).

The workers that run OpenSees load this module, so it must import nothing that needs compiling.
"""

import math
from dataclasses import dataclass
from typing import ClassVar, cast

import numpy as np

from frames.codes.eurocode.spectrum import EurocodeSpectrum
from frames.hazard import GRAVITY_M_S2, Hazard
from frames.nonlinear.pushover.applicability import Modes
from frames.nonlinear.pushover.procedure import MODAL, UNIFORM, Procedure
from frames.nonlinear.pushover.target import Capacity, Demand

_MAX_INELASTIC_RATIO = 3.0


def _plateau_end_s(hazard: Hazard) -> float:
    return cast(EurocodeSpectrum, hazard.spectrum).shape.TC


class N2Capacity(Capacity):
    """A capacity curve under the N2 method. `c0` is the transformation factor Gamma.

    The curve is idealized up to the target itself, which is the point at which the iteration of B.5 converges.
    """

    def bilinear(self, trials_m: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the strength and stiffness of the elastic-plastic curve of equal energy, for each trial target (B.3).

        Past the peak of the curve, the strength stays that of the peak.
        """
        roof_m, shear_kn = self.roof_m, self.shear_kn
        before, end_kn = np.searchsorted(roof_m, trials_m, side="right") - 1, np.interp(trials_m, roof_m, shear_kn)
        energies = self.energies_knm[before] + (trials_m - roof_m[before]) * (shear_kn[before] + end_kn) / 2
        yield_kn = np.maximum(np.maximum.accumulate(shear_kn)[before], end_kn)
        return yield_kn, yield_kn / (2 * (trials_m - energies / yield_kn))

    def demand(self, hazard: Hazard, fit: tuple[np.ndarray, np.ndarray]) -> Demand:
        """Return the target displacement of each idealized curve, by B.4 to B.6."""
        yield_kn, stiffness_kn_m = fit
        period_s = 2 * math.pi * np.sqrt(self.moving_weight_kn / GRAVITY_M_S2 / stiffness_kn_m)
        sa_g = hazard.spectra_g(period_s)
        reduction = np.maximum(sa_g * self.moving_weight_kn * self.c0 / yield_kn, 1.0)
        inelastic = (1 + (reduction - 1) * np.maximum(_plateau_end_s(hazard) / period_s, 1.0)) / reduction
        elastic_m = sa_g * GRAVITY_M_S2 * (period_s / (2 * math.pi)) ** 2
        roof_m = self.c0 * np.minimum(inelastic, _MAX_INELASTIC_RATIO) * elastic_m
        return Demand(roof_m, period_s, sa_g, reduction, yield_kn, yield_kn / stiffness_kn_m)


@dataclass(frozen=True)
class N2Procedure(Procedure):
    """The pushover of EN 1998: modal and uniform forces, and no limit on the strength ratio."""

    patterns: ClassVar[tuple[str, ...]] = (MODAL, UNIFORM)
    capacity: ClassVar[type[Capacity]] = N2Capacity
    checks_stability: ClassVar[bool] = False

    def warnings(self, modes: Modes, hazard: Hazard) -> list[str]:
        period_s, longest_s = modes.periods_s[0], cast(EurocodeSpectrum, hazard.spectrum).max_static_period_s
        if period_s > longest_s:
            return [
                f"Higher modes matter: the period at yield stiffness is {period_s:.2f} s, above {longest_s:g} s. "
                "EN 1998-3 4.4.4.5 then asks for more than a pushover."
            ]
        return []
