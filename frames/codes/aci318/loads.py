"""The loads of a special or intermediate frame: those of ASCE 7 or Standard 2800, in ACI 318's combinations."""

from functools import cached_property, partial
from typing import ClassVar

import numpy as np

from frames.analysis import modes
from frames.analysis.building.workspace import as_building
from frames.analysis.model import WIND, CodeModel, Combination, lateral_combinations, stories_by_plane
from frames.analysis.patterns import live_load_patterns, set_pattern_loads
from frames.codes.asce7 import basis
from frames.codes.loads import REVERSED, Loads, quake_cases, with_partners
from frames.model.building import Building
from frames.model.frame import Frame

SERVICE_WIND_FACTOR = 1.6  # on the service-level wind of ACI 318-08 and of Iran's loading code


class Asce7Loads(Loads):
    """Its load cases are D, L, E, W if there is wind, the patterns of live load, and E with axial forces reversed."""

    asce7: ClassVar[basis.Asce7Edition]
    has_service_wind: ClassVar[bool]
    """Whether `loads.wind_kN` is at service level. Under Standard 2800 it always is."""

    def __init__(self, frame: Frame) -> None:
        super().__init__(frame)
        self.seismic = basis.seismic_basis(frame, self.asce7)
        self.force_rules = basis.force_rules(frame)
        self.patterns = live_load_patterns(frame)
        self._first_pattern_case = WIND + 1 if frame.has_wind else WIND
        self.reversed_case = self._first_pattern_case + len(self.patterns)

    @cached_property
    def combinations(self) -> tuple[Combination, ...]:
        """Those of ACI 318-19 5.3.1 and ASCE 7-22 2.3.6, which the earlier editions have too."""
        redundancy, vertical_share = self.seismic.redundancy, self.frame.hazard.vertical_share
        combinations = []
        for load, case, reversed_case in quake_cases(self.frame, self.reversed_case):
            combinations += lateral_combinations(load, redundancy, vertical_share, case, seismic=True)
            if self.seismic.may_be_modal:
                for combination in lateral_combinations(load, redundancy, vertical_share, reversed_case, seismic=True):
                    combinations.append(combination._replace(name=combination.name + REVERSED))
        combinations += [Combination("1.2D + 1.6L", 1.2, 1.6), Combination("1.4D", 1.4)]
        if self.frame.has_wind:
            factor = SERVICE_WIND_FACTOR if self.has_service_wind or basis.is_2800(self.frame) else 1.0
            combinations += lateral_combinations("W", factor, 0.0, WIND, seismic=False)
        for case, name in enumerate(self.patterns, self._first_pattern_case):
            combinations.append(Combination(f"1.2D + 1.6L on {name}", 1.2, 1.6, live_case=case))
        return with_partners(combinations, self.frame, self.reversed_case)

    @cached_property
    def spectrum(self) -> np.ndarray:
        """The elastic spectrum of the design earthquake, as rows of the period in s and Sa in g."""
        return modes.tabulated_spectrum(self.frame.hazard, partial(self.frame.hazard.sa_g, "LS"))

    def prepare(self, model: CodeModel) -> CodeModel:
        for name, value in (self.seismic._asdict() | self.force_rules._asdict()).items():
            model.basis[name] = value
        model.basis["reversed_case"] = self.reversed_case
        stories_by_plane(model)["level_m"] = np.cumsum(self.frame.stories_m)
        set_pattern_loads(model, self.patterns, self._first_pattern_case)
        if isinstance(self.frame, Building):
            model = as_building(model, self.frame, [WIND] if self.frame.has_wind else [], self.spectrum)
            model.workspace.static_kn[:] = model.stories["wind_kn"]
            return model
        return model._replace(workspace=modes.modal_workspace(self.frame.topology, self.spectrum))
