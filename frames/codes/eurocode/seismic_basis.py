"""What EN 1998-1 asks of a frame before any section is chosen."""

import itertools
from typing import NamedTuple, cast

import numpy as np

from frames.codes.eurocode.spectrum import EurocodeSpectrum
from frames.frame import Frame

_MAX_HEIGHT_STEP, _MAX_WEIGHT_STEP = 1.4, 1.5
_IRREGULAR_SHARE = 0.8  # 5.2.2.2(3)
PENDULUM_FACTOR = 1.5  # q0 of an inverted pendulum, Table 5.1


class Options(NamedTuple):
    """A frame's `code_options`."""

    behavior_factor: float | None = None
    damage_limit: float = 0.005
    torsion: float = 1.0


def spectrum_of(frame: Frame) -> EurocodeSpectrum:
    return cast(EurocodeSpectrum, frame.hazard.spectrum)


def irregularity(frame: Frame) -> str | None:
    """Say why the frame is not regular in elevation, 4.2.3.3. The standard puts no figure on an abrupt change."""
    topology = frame.topology
    if topology.is_set_back:
        return "it is set back"
    loads_kn = [(beam.dead_kn_m + frame.live_share * beam.live_kn_m) * beam.length_m for beam in topology.beams]
    weights_kn = (
        frame.seismic_weight_kn
        or np.bincount([beam.story for beam in topology.beams], loads_kn) + frame.leaning_gravity_kn
    )
    for story, heights_m in enumerate(itertools.pairwise(frame.stories_m), 1):
        if max(heights_m) > _MAX_HEIGHT_STEP * min(heights_m) + 1e-9:
            return f"stories {story} and {story + 1} differ in height by over {_MAX_HEIGHT_STEP - 1:.0%}"
        below_kn, above_kn = weights_kn[story - 1 : story + 1]
        is_roof = story == len(frame.stories_m) - 1
        if above_kn > _MAX_WEIGHT_STEP * below_kn or (below_kn > _MAX_WEIGHT_STEP * above_kn and not is_roof):
            return f"floors {story} and {story + 1} differ in weight by over {_MAX_WEIGHT_STEP - 1:.0%}"
    return None


def standard_behavior_factor(frame: Frame) -> float:
    """q, 5.2.2.2, for a building that is regular in plan."""
    bays = len(frame.topology.by_story("beam")[0])
    overstrength = 1.1 if len(frame.stories_m) == 1 else 1.2 if bays == 1 else 1.3
    return round(3.0 * overstrength * (_IRREGULAR_SHARE if irregularity(frame) else 1.0), 6)


def behavior_factor(frame: Frame) -> float:
    return frame.code_options.behavior_factor or standard_behavior_factor(frame)


def damage_reduction(frame: Frame) -> float:
    """nu, 4.4.3.2(2)."""
    return 0.4 if spectrum_of(frame).importance >= 1.2 else 0.5


def departures(frame: Frame) -> list[str]:
    """List the values of the frame file that ask less than the standard does."""
    found = []
    if (given := behavior_factor(frame)) > (most := standard_behavior_factor(frame)):
        cause = f", since {why}" if (why := irregularity(frame)) else ""
        found.append(f"hazard.q is {given:g}, where the standard has {most:g} for this frame{cause}.")
    if (scale := frame.hazard.scales[1]) < 1:
        found.append(f"hazard.scale.SD is {scale:g}, where the standard has 1.")
    return [f"{sentence} The checks follow the file." for sentence in found]
