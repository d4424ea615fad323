"""The paper's loads: seismic forces straight from the spectrum, at an empirical period."""

from functools import cached_property

import numpy as np

from frames.analysis.model import QUAKE, WIND, CodeModel, Combination, lateral_combinations
from frames.codes.aci318.loads import SERVICE_WIND_FACTOR
from frames.codes.loads import Loads


class PaperLoads(Loads):
    @cached_property
    def combinations(self) -> tuple[Combination, ...]:
        """Those of ACI 318-08 9.2.1, without 1.4 D and vertical shaking."""
        combinations = lateral_combinations("E", 1.0, 0.0, QUAKE, seismic=True)
        combinations.append(Combination("1.2D + 1.6L", 1.2, 1.6))
        if self.frame.wind_kn:
            combinations += lateral_combinations("W", SERVICE_WIND_FACTOR, 0.0, WIND, seismic=False)
        return tuple(combinations)

    @property
    def coefficient(self) -> float:
        """The base shear over the weight, before accidental torsion."""
        return self.frame.hazard.spectral_base_shear(self.frame.code_period_s)

    @property
    def torsion(self) -> float:
        """The factor for accidental torsion."""
        return self.frame.hazard.torsion or 1.0

    def prepare(self, model: CodeModel) -> CodeModel:
        frame = self.frame
        model.basis["base_shear_coefficient"] = 0.0 if frame.lateral_kn else self.torsion * self.coefficient
        model.stories["given_lateral_kn"] *= self.torsion
        model.stories["height_factor"] = np.cumsum(frame.stories_m) ** np.clip(0.5 * frame.code_period_s + 0.75, 1, 2)
        return model
