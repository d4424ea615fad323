"""The design codes by name. Only the checks of the one in use are imported, and so compiled."""

import functools
import pkgutil
from typing import TYPE_CHECKING, NamedTuple

from frames.codes.aci318_08.edition import ACI318_08
from frames.codes.aci318_19.edition import ACI318_19
from frames.codes.departures import Departure, at_least, common_departures
from frames.codes.eurocode.edition import EUROCODE
from frames.codes.wording import Wording
from frames.model.frame import Frame
from frames.nonlinear.history.acceptance import RecordsRule
from sections.errors import InputError

if TYPE_CHECKING:
    from frames.codes.base import DesignCode

CODES = {"aci318-08": ACI318_08, "aci318-19": ACI318_19, "eurocode": EUROCODE}
DEFAULT_CODE = "aci318-19"
"""The code of a frame file that names none."""
PAPER_CODE = "aci318-08"
"""The code of a basic frame, and of stored work that names none."""
NO_STANDARD = "no standard"


def refuse_forbidden(frame: Frame) -> None:
    """Raise an InputError for a frame that its code does not allow, whatever the design."""
    if (edition := CODES.get(frame.code)) is None:
        raise InputError(f"checks.code is {frame.code!r}. Use one of: {', '.join(CODES)}.")
    if frame.levels != edition.levels:
        raise InputError(
            f"The hazard has the levels {', '.join(frame.levels)}, which are not those of {edition.title}."
        )
    if frame.detailing not in edition.detailings:
        others = [f'checks.code = "{name}"' for name, other in CODES.items() if frame.detailing in other.detailings]
        cures = [f'"{detailing}"' for detailing in edition.detailings] + others
        raise InputError(
            f'checks.detailing is "{frame.detailing}", which is not offered under {edition.title}. '
            f"Give {' or '.join(cures)}."
        )
    if frame.topology.is_building and not edition.building:
        raise InputError(f"{edition.title} is for plane frames only.")
    if frame.topology.is_building and frame.model == "fiber":
        raise InputError('The model "fiber" is for plane frames only. Give "hinge" or "imk".')
    if fault := edition.why_forbidden(frame):
        raise InputError(fault)
    if not frame.nonstandard and (found := departures(frame)):
        faults = " ".join(f"{statement}. {cure}." for statement, cure in found)
        raise InputError(f"{faults} Or else give checks.nonstandard = true, for a result that claims no standard.")


def departures(frame: Frame) -> list[Departure]:
    """List the frame's values that are more lenient than its standard allows. A basic frame claims no standard."""
    if frame.basic:
        return []
    edition = CODES[frame.code]
    weak_columns = at_least("checks.strong_column", frame.strong_column, edition.strong_column_of(frame) or 0.0)
    return [*edition.departures(frame), *common_departures(frame), *weak_columns]


@functools.lru_cache(maxsize=32)
def design_code(frame: Frame) -> "DesignCode":
    """Return the frame's code, applied to that frame. Raise an InputError if the code does not allow the frame."""
    refuse_forbidden(frame)
    edition = CODES[frame.code]
    build = edition.building if frame.topology.is_building else edition.implementations[frame.detailing]
    return pkgutil.resolve_name(str(build))(frame, edition)


class Standards(NamedTuple):
    """The editions behind a result."""

    concrete: str
    loads: str
    pushover: str

    def __str__(self) -> str:
        if self.loads == NO_STANDARD:
            return f"This result follows {self.concrete}."
        design = f"Design by {self.concrete}; seismic loads by {self.loads}"
        if self.pushover == NO_STANDARD:
            return f"{design}. The performance check claims {NO_STANDARD}, since a pushover alone is not enough here."
        return f"{design}; pushover by {self.pushover}."


def standards(frame: Frame, needs_more_than_pushover: bool = False) -> Standards:
    """Name the standards that a result for this frame may claim. A nonstandard frame lists its departures instead.

    `needs_more_than_pushover` says that the result rests on a pushover which its standard does not accept alone.
    """
    edition = CODES[frame.code]
    pushover = NO_STANDARD if needs_more_than_pushover else edition.pushover_title
    if found := departures(frame):
        statements = "; ".join(departure.statement for departure in found)
        return Standards(f"{NO_STANDARD}, since {statements}", NO_STANDARD, NO_STANDARD)
    if frame.basic:
        return Standards(f"the basic checks, a part of {edition.title}", "the basic rule", pushover)
    loads = edition.loads_title(frame.hazard.spectrum)
    return Standards(f"{edition.title}, {frame.detailing}", loads, pushover)


def checks_title(frame: Frame) -> str:
    """Return the words for what a design has passed if no check fails, such as "the checks of ACI 318-19"."""
    if departures(frame):
        return "the nonstandard checks"
    return "the basic checks" if frame.basic else f"the checks of {CODES[frame.code].title}"


def wording(frame: Frame) -> Wording:
    """Return the terms and symbols that outputs use under the frame's code."""
    return CODES[frame.code].wording


def records_rule(frame: Frame, level: str) -> RecordsRule:
    """Return the rule by which the frame's code judges time histories at a hazard level."""
    return CODES[frame.code].records_rule(frame, level)
