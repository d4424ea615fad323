"""The actions of EN 1998-1 and the imperfections of EN 1992-1-1, in the combinations of EN 1990."""

from functools import cached_property, partial

import numpy as np

from frames.analysis import modes
from frames.analysis.building.workspace import as_building
from frames.analysis.model import LIVE, WIND, CodeModel, Combination, stories_by_plane
from frames.analysis.patterns import live_load_patterns, set_pattern_loads
from frames.codes.eurocode import seismic_basis
from frames.codes.eurocode.lateral import DEAD_FACTOR, VARIABLE_FACTOR, WIND_SHARE
from frames.codes.loads import REVERSED, Loads, quake_cases, with_partners
from frames.hazard import DESIGN_LEVEL
from frames.model.building import Building
from frames.model.frame import Frame
from sections.codes.eurocode import general

_STORAGE_SHARE = 0.7  # a psi_2 above this is that of storage, whose psi_0 is 1


def _both_ways(gravity_name: str, lateral_name: str, combination: Combination) -> list[Combination]:
    """Return a combination with its lateral load to the right, and to the left."""
    return [
        combination._replace(name=f"{gravity_name} {sign} {lateral_name}", lateral=direction * combination.lateral)
        for sign, direction in (("+", 1), ("-", -1))
    ]


class EurocodeLoads(Loads):
    """The loads of one frame.

    The load cases are G, Q and E; a leading and an accompanying wind, if there is wind; the tilt; the patterns of
    imposed load; and E with its axial forces reversed.
    """

    def __init__(self, frame: Frame) -> None:
        super().__init__(frame)
        self.spectrum, self.torsion = seismic_basis.spectrum_of(frame), seismic_basis.torsion_factor(frame)
        plans = seismic_basis.PLANS if frame.topology.is_building else [seismic_basis.REGULAR]
        self.behavior_factors = [
            seismic_basis.behavior_factor(frame, uneven, plan) for plan in plans for uneven in (False, True)
        ]
        """For each kind of plan: q of a design without a soft or weak story, and then of a design with one."""
        self.patterns = live_load_patterns(frame)
        self._tilt_case = WIND + 2 if frame.has_wind else WIND
        self._first_pattern_case = self._tilt_case + 1
        self.reversed_case = self._first_pattern_case + len(self.patterns)

    @cached_property
    def combinations(self) -> tuple[Combination, ...]:
        """Those of EN 1990 6.10 and 6.12b. The cases of wind include the tilt."""
        psi_2 = self.frame.live_share
        quasi_permanent, full_gravity = f"G + {psi_2:g}Q", f"{DEAD_FACTOR}G + {VARIABLE_FACTOR}Q"
        tilted = Combination("", DEAD_FACTOR, VARIABLE_FACTOR, 1.0, LIVE, self._tilt_case)
        combinations = []
        for load, *cases in quake_cases(self.frame, self.reversed_case):
            for name, case in zip((load, load + REVERSED), cases, strict=True):
                combinations += _both_ways(quasi_permanent, name, Combination("", 1.0, psi_2, 1.0, LIVE, case, True))
        combinations += _both_ways(full_gravity, "tilt", tilted)
        if self.frame.has_wind:
            psi_0 = 1.0 if psi_2 > _STORAGE_SHARE else 0.7
            leading = Combination("", DEAD_FACTOR, VARIABLE_FACTOR * psi_0, VARIABLE_FACTOR, LIVE, WIND)
            accompanying = leading._replace(live=VARIABLE_FACTOR, lateral_case=WIND + 1)
            combinations += _both_ways(f"{DEAD_FACTOR}G + {leading.live:.3g}Q", "1.5W", leading)
            combinations += _both_ways("G", "1.5W", leading._replace(dead=1.0, live=0.0))
            combinations += _both_ways(full_gravity, f"1.5 x {WIND_SHARE}W", accompanying)
        for case, name in enumerate(self.patterns, self._first_pattern_case):
            combinations += _both_ways(f"{full_gravity} on {name}", "tilt", tilted._replace(live_case=case))
        return with_partners(combinations, self.frame, self.reversed_case)

    def design_g(self, behavior_factor: float, period_s: float) -> float:
        """Return Sd in g, with the frame's scale on the design level."""
        return self.frame.hazard.scales[DESIGN_LEVEL] * self.spectrum.design_g(period_s, behavior_factor)

    @cached_property
    def _design_spectra(self) -> list[np.ndarray]:
        """The table of Sd for each of the `behavior_factors`."""
        return [modes.tabulated_spectrum(self.frame.hazard, partial(self.design_g, q)) for q in self.behavior_factors]

    @cached_property
    def _basis(self) -> dict[str, float | np.ndarray]:
        frame = self.frame
        fewest_columns = min(map(len, frame.topology.by_story("column"))) // len(frame.topology.planes)
        return {
            "behavior_factors": np.resize(self.behavior_factors, 2 * len(seismic_basis.PLANS)),
            "torsion": self.torsion,
            "corner_s": self.spectrum.shape.TC,
            "max_static_period_s": self.spectrum.max_static_period_s,
            "tilt": general.tilt(frame.height_m, fewest_columns),
            "may_be_modal": frame.analysis != "lateral-force",
            "may_be_static": frame.analysis != "modal" and not seismic_basis.irregularity(frame),
            "tilt_case": self._tilt_case,
            "reversed_case": self.reversed_case,
        }

    def prepare(self, model: CodeModel) -> CodeModel:
        for name, value in self._basis.items():
            model.basis[name] = value
        stories_by_plane(model)["height_factor"] = np.cumsum(self.frame.stories_m)
        set_pattern_loads(model, self.patterns, self._first_pattern_case)
        if isinstance(self.frame, Building):
            return as_building(model, self.frame, range(WIND, self._tilt_case + 1), *self._design_spectra)
        return model._replace(workspace=modes.modal_workspace(self.frame.topology, *self._design_spectra))
