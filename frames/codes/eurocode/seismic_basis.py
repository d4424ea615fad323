"""What EN 1998-1 asks of a frame before any section is chosen."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple, cast

from frames.codes.departures import Departure, at_least, at_most, thin_cover
from frames.codes.eurocode.spectrum import EurocodeSpectrum
from frames.irregularity import mass_irregularity
from frames.model.frame import Frame
from sections.codes.eurocode.materials import EurocodeMaterials

SCALES = {"DL": 0.78, "SD": 1.0, "NC": 1.73}
"""The factor on the spectrum at each level: the cube root of its return period over 475 years, by 2.1(4)."""
_EDGE_TORSION = 1.6  # 1 + 1.2 x / Le at x = Le / 2, for a plane model: 4.3.3.2.4(2)
_MAX_HEIGHT_STEP = 1.4
_IRREGULAR_SHARE = 0.8  # 5.2.2.2(3)
_MIN_IMPORTANCE = 0.8  # of class I, 4.2.5(5)
_MIN_LIVE_SHARE = 0.3  # the least psi_2 of a floor, EN 1990 Table A1.1
_MIN_PARTIAL_FACTORS = {"gamma_c": 1.3, "gamma_s": 1.05}  # with every reduction of EN 1992-1-1 Annex A
_MIN_COVER_MM = 20.0  # EN 1992-1-1 4.4.1, in the mildest exposure
_MAX_STIFFNESS = 0.5  # of Ec Ig, 4.3.1(7)
_LONG_SPAN_M, _MAX_VERTICAL_G = 20.0, 0.25  # from which vertical shaking counts, 4.3.3.5.2
_FLEXIBLE_FACTOR = 2.0  # q0 of a torsionally flexible system, Table 5.1
REGULAR, IRREGULAR, FLEXIBLE = PLANS = range(3)
"""The classes of regularity in plan. FLEXIBLE is torsionally flexible. A plane frame is taken to be REGULAR."""
PENDULUM_FACTOR = 1.5  # q0 of an inverted pendulum, Table 5.1


class Options(NamedTuple):
    """The values that only the Eurocodes take from a frame file. A frame holds them as its `code_options`."""

    behavior_factor: float | None = None
    damage_limit: float = 0.005


def spectrum_of(frame: Frame) -> EurocodeSpectrum:
    """Return the spectrum of a frame under the Eurocodes."""
    return cast(EurocodeSpectrum, frame.hazard.spectrum)


def torsion_factor(frame: Frame) -> float:
    """Return the factor for accidental torsion. By default, it is that of an edge frame. A building needs none."""
    return 1.0 if frame.topology.is_building else frame.hazard.torsion or _EDGE_TORSION


def irregularity(frame: Frame) -> str | None:
    """Say why no design of the frame is regular in elevation by 4.2.3.3, or return None.

    The standard puts no figure on an abrupt change. A design's own soft or weak story is found by its analysis.
    """
    if frame.topology.is_set_back:
        return "it is set back"
    for story, heights_m in enumerate(itertools.pairwise(frame.stories_m), 1):
        if max(heights_m) > _MAX_HEIGHT_STEP * min(heights_m) + 1e-9:
            return f"stories {story} and {story + 1} differ in height by over {_MAX_HEIGHT_STEP - 1:.0%}"
    return mass_irregularity(frame)


def standard_behavior_factor(frame: Frame, uneven: bool = False, plan: int = REGULAR) -> float:
    """Return q by 5.2.2.2. An `uneven` design has a soft or a weak story, and `plan` is one of `PLANS`."""
    lowest = [beam for beam in frame.topology.beams if beam.story == 0]
    bays = min(len({beam.position for beam in lowest if beam.plane == plane}) for plane in frame.topology.planes)
    overstrength = 1.2 if bays == 1 else 1.3  # alpha_u / alpha_1
    if len(frame.stories_m) == 1:
        overstrength = 1.1
    basic = 3.0 * overstrength, 3.0 * (1 + overstrength) / 2, _FLEXIBLE_FACTOR
    return round(basic[plan] * (_IRREGULAR_SHARE if uneven or irregularity(frame) else 1.0), 6)


def behavior_factor(frame: Frame, uneven: bool = False, plan: int = REGULAR) -> float:
    """Return the q of a design: the standard's, or the frame file's if that is lower or is a declared departure."""
    given, standard = frame.code_options.behavior_factor, standard_behavior_factor(frame, uneven, plan)
    if given and given > standard_behavior_factor(frame):
        return given
    return min(given or standard, standard)


def damage_reduction(frame: Frame) -> float:
    """Return the reduction factor nu on the design drift, for damage limitation, by 4.4.3.2(2)."""
    return 0.4 if spectrum_of(frame).importance >= 1.2 else 0.5


def departures(frame: Frame) -> Iterator[Departure]:
    """Yield the values of the frame file that the Eurocodes do not allow."""
    spectrum, materials, why = spectrum_of(frame), cast(EurocodeMaterials, frame.materials), irregularity(frame)
    for statement, cure in at_most("hazard.q", frame.code_options.behavior_factor, standard_behavior_factor(frame)):
        yield Departure(f"{statement}, since {why}" if why else statement, cure)
    yield from at_least("hazard.importance", spectrum.importance, _MIN_IMPORTANCE)
    for (level, least), given in zip(SCALES.items(), frame.hazard.scales, strict=True):
        yield from at_least(f"hazard.scale.{level}", given, least)
    if frame.floor_live_kn[:-1].any():  # that of a roof may be 0
        yield from at_least("loads.live_share", frame.live_share, _MIN_LIVE_SHARE)
    for name, least in _MIN_PARTIAL_FACTORS.items():
        yield from at_least(f"annex.{name}", getattr(materials, name), least)
    yield from thin_cover(frame, _MIN_COVER_MM)
    yield from at_most("model.beam_stiffness", frame.beam_stiffness, _MAX_STIFFNESS)
    yield from at_most("model.column_stiffness", frame.column_stiffness, _MAX_STIFFNESS)
    vertical_g = spectrum.ground_g * (0.9 if spectrum.kind == 1 else 0.45)  # Table 3.4
    if max(beam.length_m for beam in frame.topology.beams) >= _LONG_SPAN_M and vertical_g > _MAX_VERTICAL_G:
        statement = "geometry has a span of 20 m, for which the standard asks for vertical shaking at this site"
        yield Departure(statement, "Shorten the span")
