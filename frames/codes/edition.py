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
    response_factor: float = Hazard.response_factor
    importance: float = Hazard.importance
    joints: str = Frame.joints
    damping: float = Frame.damping
    live_share: float = Frame.live_share


class Edition(NamedTuple):
    title: str
    pushover_title: str
    loads_title: Callable[[Spectrum], str]
    implementations: Mapping[str, str]
    """The `DesignCode` of each kind of detailing, as module:Class. The first kind is the default."""
    departures: Callable[[Frame], Iterable[Departure]]
    """Finds the values of a frame that this code does not allow, beside those that no code allows."""
    max_fy_mpa: float
    """The limit for the main bars of a frame that is detailed for earthquakes."""
    keys: tuple[str, ...] = US_KEYS
    """The keys of a frame file that not every code takes, and whole tables."""
    dialect: str = "frames.io.dialect:Dialect"
    """What reads and writes them."""
    levels: tuple[str, ...] = LEVELS
    wording: Wording = Wording()
    starter: str = "3-story"
    """The bundled frame from which `rcopt init` starts."""
    defaults: Callable[[str, Spectrum, str], Defaults] = lambda detailing, spectrum, risk_category: Defaults()
    why_forbidden: Callable[[Frame], str | None] = lambda frame: None
    """Says why the checks cannot be run on a frame at all, even a nonstandard one."""
    sizes: Callable[[str, int], CatalogSizes] = first_sizes
    """The default catalog, from the units and the number of stories."""
    max_span_ratio: float = math.inf
    """The largest ratio of the longest beam to the shortest in one default group."""
    records_rule: Callable[[Frame, str, bool], RecordsRule] = median_rule
    """It takes the frame, the level, and whether the motions were matched to the spectrum."""
    usual_level: str = "LS"
    """The default level of time histories."""

    @property
    def detailings(self) -> tuple[str, ...]:
        return tuple(self.implementations)
