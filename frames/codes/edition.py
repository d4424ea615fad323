"""What a frame file needs to know of a design code. None of it is compiled, so that bad input is refused at once."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from frames.codes.departures import Departure
from frames.codes.wording import Wording
from frames.hazard import LEVELS, Hazard, Spectrum
from frames.model.frame import Frame
from frames.nonlinear.history.acceptance import RecordsRule, median_rule
from sections.sizes import CatalogSizes, first_sizes

US_KEYS = (
    *(
        f"hazard.{key}"
        for key in ("A", "soil", "SDS", "SD1", "TL_s", "site_class", "file", "periods_s", "Sa_g", "R", "S1")
    ),
    *(f"hazard.{key}" for key in ("Cd", "risk_category", "redundancy")),
    "checks.code_drift",
    "loads.lateral_kN",
    "materials.expected",
)


class Defaults(NamedTuple):
    """The values that a code gives to keys that a frame file leaves out."""

    response_factor: float = Hazard.response_factor
    importance: float = Hazard.importance
    joints: str = Frame.joints
    damping: float = Frame.damping
    live_share: float = Frame.live_share


class Edition(NamedTuple):
    """A design code, as far as reading a frame file and naming the code in outputs need it."""

    title: str
    """The name of the standard for the design."""
    pushover_title: str
    """The name of the standard for the pushover."""
    loads_title: Callable[[Spectrum], str]
    """Returns the name of the standard for the seismic loads, which can depend on the kind of spectrum."""
    implementations: Mapping[str, str]
    """For each kind of detailing, the function that builds its `DesignCode`, as "module:function". The first kind is
    the default. It is given by name so that only the code in use is imported and compiled."""
    departures: Callable[[Frame], Iterable[Departure]]
    """Finds the values of a frame that this code does not allow. Those that no code allows are found separately."""
    max_fy_mpa: float
    """The limit for the main bars of a frame that is detailed for earthquakes."""
    keys: tuple[str, ...] = US_KEYS
    """The keys of a frame file that not every code takes, and whole tables."""
    dialect: str = "frames.io.dialect:Dialect"
    """The class that reads and writes those keys, as "module:class"."""
    levels: tuple[str, ...] = LEVELS
    """The names of the three hazard levels, from the mildest."""
    wording: Wording = Wording()
    starter: str = "3-story"
    """The bundled frame from which `rcopt init` starts."""
    defaults: Callable[[str, Spectrum, str], Defaults] = lambda detailing, spectrum, risk_category: Defaults()
    """Returns the defaults, from the detailing, the spectrum and the risk category."""
    why_forbidden: Callable[[Frame], str | None] = lambda frame: None
    """Says why the checks cannot be run on a frame at all, even a nonstandard one."""
    sizes: Callable[[str, int], CatalogSizes] = first_sizes
    """The default catalog, from the units and the number of stories."""
    max_span_ratio: float = math.inf
    """The largest ratio of the longest beam to the shortest in one default group."""
    records_rule: Callable[[Frame, str], RecordsRule] = median_rule
    """Returns the rule for time histories, from the frame and the level."""
    strong_column: float = 1.2
    """The ratio of the columns' to the beams' strength at a joint. The default is that of ACI 318-19 18.7.3.2."""
    usual_level: str = "LS"
    """The default level of time histories."""
    building: str | None = None
    """The function that builds the `DesignCode` of a building, like those of `implementations`, if there is one."""

    def strong_column_of(self, frame: Frame) -> float | None:
        """Return `strong_column`, or None if the code does not ask for it under the frame's detailing."""
        return None if frame.detailing == "intermediate" else self.strong_column

    @property
    def detailings(self) -> tuple[str, ...]:
        """The kinds of detailing that the code offers, with the default first."""
        return tuple(self.implementations)
