"""The arrays that the compiled checks read and fill. One model serves any number of designs, one at a time."""

from typing import Any, NamedTuple

import numpy as np

from frames.model.frame import JOINTS, Frame
from frames.model.structural_model import Direction, Member
from sections.materials import CONCRETE_WEIGHT_KN_M3

NONE = -1
"""In a record, stands for the number of a member that is not there, or for the base."""
DEAD, LIVE, QUAKE, WIND = range(4)
"""Every code has the first three load cases, and the fourth where the frame has wind. Its own follow."""
CENTER_LINE, SEMI_RIGID = JOINTS.index("center-line"), JOINTS.index("semi-rigid")

Fields = list[tuple]


def fields(numbers: str = "", indices: str = "") -> Fields:
    """Declare fields of a record, by names with spaces between them."""
    return [*((name, np.int64) for name in indices.split()), *((name, float) for name in numbers.split())]


# The load cases from `first_pattern_case` to before `end_pattern_case` are patterns of live load.
BASIS = fields(
    "unit_weight_kn_m3 live_share base_shear_coefficient beam_offset_mm",
    "joints pinned checks_given_loads first_pattern_case end_pattern_case",
)
# Leaning loads are those of all the floors above, and `floor_live_kn` is the floor's own.
# A story's columns run from `first_column` to before `end_column`.
STORY = fields(
    """height_m leaning_dead_kn leaning_live_kn leaning_weight_kn given_weight_kn height_factor given_lateral_kn
    floor_live_kn wind_kn load_kn weight_kn lateral_kn""",
    "first_column end_column",
)
# `number` counts columns, then beams. The section's row is `table` + the choice of the member's group.
_MEMBER = fields(
    "length_m start_offset_m end_offset_m flexible_m clear_m axial_kn_m bending_knm shear_kn",
    "number story group table section start end shear_combination",
)
# A column also holds the joint at its top. The joint's load is its own gravity; its weight is seismic.
COLUMN = _MEMBER + fields(
    "joint_dead_kn joint_live_kn joint_load_kn joint_weight_kn gravity_kn joint_depth_m", "above left right"
)
BEAM = _MEMBER + fields("dead_kn_m sagging_knm hogging_knm compression_kn", "compression_combination")
# Moments act on the ends of the flexible length, counterclockwise. Axial force is positive in compression.
FORCES = np.dtype(fields("axial_kn start_knm end_knm load_kn_m"))
DEMAND = np.dtype(fields("axial_kn moment_knm"))
COMBINATION = np.dtype(fields("dead live lateral", "live_case lateral_case seismic"))


class Combination(NamedTuple):
    name: str
    dead: float
    live: float = 0.0
    lateral: float = 0.0
    live_case: int = LIVE
    lateral_case: int = QUAKE
    seismic: bool = False


def lateral_combinations(load: str, factor: float, vertical: float, case: int, seismic: bool) -> list[Combination]:
    """Give (1.2 + vertical) D + L and (0.9 - vertical) D, each with this lateral load in both directions."""
    on_load = f"{factor:g}{load}" if factor != 1 else load
    return [
        Combination(f"{dead:.4g}D{' + L' * live} {sign} {on_load}", dead, live, way * factor, LIVE, case, seismic)
        for dead, live in ((1.2 + vertical, 1), (0.9 - vertical, 0))
        for sign, way in (("+", 1), ("-", -1))
    ]


class Findings(NamedTuple):
    ratios: np.ndarray
    """[story, check]: the worst."""
    checks: np.ndarray
    """[rule]: the check that it belongs to."""
    details: np.ndarray
    """[member, rule]: the worst. It has no rows in a search."""


class CodeModel(NamedTuple):
    """A design code adds fields of its own to the records."""

    basis: Any  # one record
    stories: np.ndarray
    columns: np.ndarray
    beams: np.ndarray
    hoops: np.ndarray  # [group]
    column_sections: np.ndarray
    beam_sections: np.ndarray
    combinations: np.ndarray
    forces: np.ndarray  # [member, load case]
    demands: np.ndarray  # [column, combination]
    stiffness: np.ndarray  # [joint, distance to a later joint]
    displacements: np.ndarray  # [three load cases, joint]: u, v and rotation. It holds the loads until the solve
    findings: Findings
    magnifiers: np.ndarray  # [story, combination]: on the lateral moments of the story's beams
    workspace: Any = ()  # arrays of the code's own


def checks_given_loads(frame: Frame) -> bool:
    """Return whether the frame file gives weights or lateral forces that each design must be checked against."""
    gives_loads = frame.lateral_kn or (frame.seismic_weight_kn and frame.self_weight)
    return bool(gives_loads) and not frame.basic and not frame.nonstandard


def basis_record(frame: Frame, layout: Fields) -> np.ndarray:
    basis = np.zeros(1, layout)
    basis["unit_weight_kn_m3"] = CONCRETE_WEIGHT_KN_M3 * frame.self_weight
    basis["live_share"], basis["joints"] = frame.live_share, JOINTS.index(frame.joints)
    basis["pinned"], basis["beam_offset_mm"] = frame.base == "pinned", frame.beam_eccentricity_mm
    basis["checks_given_loads"] = checks_given_loads(frame)
    return basis


def story_records(frame: Frame, layout: Fields) -> np.ndarray:
    stories, runs = np.zeros(len(frame.stories_m), layout), frame.topology.by_story("column")
    stories["height_m"] = frame.stories_m
    stories["first_column"], stories["end_column"] = [run.start for run in runs], [run.stop for run in runs]
    for name, floors_kn in (("leaning_dead_kn", frame.leaning_dead_kn), ("leaning_live_kn", frame.leaning_live_kn)):
        stories[name] = np.cumsum(floors_kn[::-1])[::-1] if floors_kn else 0.0
    stories["leaning_weight_kn"], stories["wind_kn"] = frame.leaning_gravity_kn, frame.wind_kn or 0.0
    stories["given_weight_kn"], stories["given_lateral_kn"] = frame.seismic_weight_kn or 0.0, frame.lateral_kn or 0.0
    stories["floor_live_kn"] = frame.floor_live_kn
    return stories


def _member_records(frame: Frame, members: tuple[Member, ...], layout: Fields, first_number: int) -> np.ndarray:
    records, numbers = np.zeros(len(members), layout), {group: number for number, group in enumerate(frame.groups)}
    records["number"] = first_number + np.arange(len(members))
    records["group"] = [numbers[member.group] for member in members]
    for name in ("story", "start", "end", "length_m"):
        records[name] = [getattr(member, name) for member in members]
    records["start"][np.isin(records["start"], frame.topology.supports)] = NONE
    return records


def column_records(frame: Frame, layout: Fields) -> np.ndarray:
    columns = _member_records(frame, frame.topology.columns, layout, 0)
    joints, first_beam = frame.topology.joints, frame.topology.numbers("beam").start
    neighbors: tuple[tuple[str, Direction, int], ...] = (
        ("above", "+z", 0),
        ("left", "-x", first_beam),
        ("right", "+x", first_beam),
    )
    for name, direction, first in neighbors:
        columns[name] = [joint.members[direction] - first if direction in joint.members else NONE for joint in joints]
    for name in ("dead_kn", "live_kn"):
        columns[f"joint_{name}"] = [getattr(joint, name) for joint in frame.topology.joints]
    return columns


def beam_records(frame: Frame, layout: Fields) -> np.ndarray:
    beams = _member_records(frame, frame.topology.beams, layout, len(frame.topology.columns))
    beams["dead_kn_m"] = [beam.dead_kn_m for beam in frame.topology.beams]
    return beams


def combination_records(combinations: tuple[Combination, ...]) -> np.ndarray:
    names = COMBINATION.names or ()
    return np.array([tuple(getattr(combination, name) for name in names) for combination in combinations], COMBINATION)
