"""The structural model, as the records that the compiled checks read and fill in.

One `CodeModel` serves any number of designs, one at a time. For speed, the kernels rely on these conventions.
Code outside the kernels should use `records_of`, `member_record` and `by_member` instead.

- There are columns and beams, each in an array of their own, sorted by story from the base.
- A record's `number` is the member's number in the structural model. Columns come first, so a column's number is
  also its position in `columns`.
- Every joint is the top of one column and has that column's number, so the column's record holds the joint too.
  `start` and `end` are numbers of joints, and `start` is `NONE` at the base.
- A joint has at most one column `above` it, and one beam to the `left` and one to the `right`. These three fields
  are positions in `columns` and `beams`, or `NONE`.
- A member bends in one plane. A building has each column twice, and each record names its `twin`.
- `stories` has a record for each story and plane: all those along x, and then any along y. A member's `floor` is the
  position of its own.
"""

from typing import Any, NamedTuple

import numpy as np

from frames.model.frame import JOINTS, Frame
from frames.model.structural_model import DIRECTIONS, Member, StructuralModel
from sections.materials import CONCRETE_WEIGHT_KN_M3

NONE = -1
"""In a record, stands for the number of a member that is not there, or for the base."""
DEAD, LIVE, QUAKE, WIND = range(4)
"""Every code has the first three load cases, and the fourth if the frame has wind. A code may add more after them."""
CENTER_LINE, SEMI_RIGID = JOINTS.index("center-line"), JOINTS.index("semi-rigid")

Fields = list[tuple]


def fields(numbers: str = "", indices: str = "") -> Fields:
    """Declare the fields of a record: floats in `numbers` and integers in `indices`, separated by spaces."""
    return [*((name, np.int64) for name in indices.split()), *((name, float) for name in numbers.split())]


class RecordFields(NamedTuple):
    """The fields of each type of record under one design code: those below, and those that the code adds."""

    basis: Fields
    story: Fields
    column: Fields
    beam: Fields
    hoops: Fields


# The basis holds the values that apply to the whole frame.
# The load cases from `first_pattern_case` to before `end_pattern_case` are patterns of live load.
BASIS = fields(
    "unit_weight_kn_m3 live_share base_shear_coefficient beam_offset_mm strong_column stock_mm",
    "joints pinned checks_given_loads first_pattern_case end_pattern_case column_laps_every",
)
# A story's record also holds the floor at its top. The leaning dead and live loads are summed over all floors above.
# `load_kn` is the floor's gravity load, `weight_kn` its seismic weight, and `lateral_kn` its seismic force.
# A story's columns run from `first_column` to before `end_column`.
STORY = fields(
    """height_m leaning_dead_kn leaning_live_kn leaning_weight_kn given_weight_kn height_factor given_lateral_kn
    floor_live_kn wind_kn load_kn weight_kn lateral_kn deepest_beam_mm""",
    "story first_column end_column",
)
# `section` is a row of the table of sections: `table`, plus the choice of the member's group.
# The offsets are the rigid ends, `axial_kn_m` is EA / l, `bending_knm` is EI / l, and `shear_kn` is the design shear.
_MEMBER = fields(
    "length_m start_offset_m end_offset_m flexible_m clear_m axial_kn_m bending_knm shear_kn",
    "number story group table section start end shear_combination floor is_seismic",
)
# `joint_load_kn` is the gravity load at the column's top, and `joint_weight_kn` the seismic weight there.
# `gravity_kn` is the column's axial force from tributary loads. `quake_case` is the earthquake along its plane.
COLUMN = _MEMBER + fields(
    "joint_dead_kn joint_live_kn joint_load_kn joint_weight_kn gravity_kn joint_depth_m",
    "above left right twin is_turned quake_case",
)
# `peak_factor` multiplies the mean line load, to give the sagging moment of a load that peaks in the span.
BEAM = _MEMBER + fields("dead_kn_m peak_factor sagging_knm hogging_knm compression_kn", "compression_combination")
# Moments act on the ends of the flexible length, counterclockwise. Axial force is positive in compression.
FORCES = np.dtype(fields("axial_kn start_knm end_knm load_kn_m"))
DEMAND = np.dtype(fields("axial_kn moment_knm"))
COMBINATION = np.dtype(fields("dead live lateral", "live_case lateral_case seismic partner"))


class Combination(NamedTuple):
    """A load combination: the factors on the dead load, on one case of live load, and on one lateral case."""

    name: str
    dead: float
    live: float = 0.0
    lateral: float = 0.0
    live_case: int = LIVE
    lateral_case: int = QUAKE
    seismic: bool = False
    partner: int = NONE
    """In a building, the combination that differs only in the sign of the lateral moments."""


def lateral_combinations(load: str, factor: float, vertical: float, case: int, seismic: bool) -> list[Combination]:
    """Return (1.2 + vertical) D + L and (0.9 - vertical) D, each with a lateral load in both directions.

    `load` is the lateral load's symbol, `factor` its load factor, and `case` the number of its load case.
    """
    lateral_name = f"{factor:g}{load}" if factor != 1 else load
    most, least = 1.2 + vertical, 0.9 - vertical
    return [
        Combination(f"{gravity_name} {sign} {lateral_name}", dead, live, direction * factor, LIVE, case, seismic)
        for gravity_name, dead, live in ((f"{most:.4g}D + L", most, 1), (f"{least:.4g}D", least, 0))
        for sign, direction in (("+", 1), ("-", -1))
    ]


class FindingTables(NamedTuple):
    """Where the kernels store what the checks find."""

    ratios: np.ndarray
    """[story, check]: the largest ratio of demand to capacity."""
    checks: np.ndarray
    """[rule]: the number of the check that the rule belongs to."""
    details: np.ndarray
    """[member, rule]: the largest ratio, with its demand, capacity and combination. It has no rows in a search."""


class SteelTables(NamedTuple):
    """Where the kernels list the bars and the hoops that they place. In a search, they only count them."""

    pieces: np.ndarray
    zones: np.ndarray
    cutting: np.ndarray
    """One record, with the piece that is being cut, and the counts of pieces and zones so far."""


class CodeModel(NamedTuple):
    """All that a code's kernel reads and writes. `RecordFields` gives the fields of the records."""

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
    findings: FindingTables
    magnifiers: np.ndarray  # [story, combination]: on the lateral moments of the story's beams
    steel: SteelTables
    workspace: Any = ()  # any further arrays that the code needs


class KindRecords(NamedTuple):
    """The records of one kind of member, and the table of the sections that they choose from."""

    members: np.ndarray
    sections: np.ndarray


def records_of(model: CodeModel, kind: str) -> KindRecords:
    """Return the records of the members of one kind, and of their sections."""
    return {
        "column": KindRecords(model.columns, model.column_sections),
        "beam": KindRecords(model.beams, model.beam_sections),
    }[kind]


def member_record(model: CodeModel, topology: StructuralModel, number: int) -> Any:
    """Return the record of the member that has this number in the structural model."""
    kind = topology.members[number].kind
    return records_of(model, kind).members[topology.numbers(kind).index(number)]


def by_member(model: CodeModel, field: str) -> np.ndarray:
    """Return a field that all members have, as an array in the order of the structural model's members."""
    values = np.empty(len(model.forces))
    for records in (model.columns, model.beams):
        values[records["number"]] = records[field]
    return values


def require_columns_and_beams(topology: StructuralModel) -> None:
    """Raise a ValueError if the structure does not follow the conventions at the top of this module."""
    if topology.kinds != ("column", "beam"):
        raise ValueError(f"The analysis takes columns and then beams, and not {', '.join(topology.kinds)}.")
    if any(beam.axis != beam.plane for beam in topology.beams):
        raise ValueError("The analysis takes beams in the plane of their frame only.")
    if [column.end for column in topology.columns] != [joint.node for joint in topology.joints]:
        raise ValueError("The analysis needs one column under each joint, with the joint's number.")


def checks_given_loads(frame: Frame) -> bool:
    """Return whether the frame file gives weights or lateral forces that each design must be checked against."""
    gives_loads = frame.lateral_kn or (frame.seismic_weight_kn and frame.self_weight)
    return bool(gives_loads) and not frame.basic and not frame.nonstandard


def basis_record(frame: Frame, layout: Fields) -> np.ndarray:
    """Return an array of one record, with the values that apply to the whole frame under any code."""
    basis = np.zeros(1, layout)
    basis["unit_weight_kn_m3"] = CONCRETE_WEIGHT_KN_M3 if frame.self_weight else 0.0
    basis["live_share"], basis["joints"] = frame.live_share, JOINTS.index(frame.joints)
    basis["pinned"], basis["beam_offset_mm"] = frame.base == "pinned", frame.beam_eccentricity_mm
    basis["checks_given_loads"] = checks_given_loads(frame)
    basis["stock_mm"], basis["column_laps_every"] = 1e3 * frame.stock_length_m, frame.column_laps_every
    return basis


def story_records(frame: Frame, layout: Fields) -> np.ndarray:
    """Return a record for each story and plane, with its height, its columns and the loads that the file gives."""
    topology = frame.topology
    stories = np.zeros((len(topology.planes), topology.stories), layout)
    stories["story"], stories["height_m"] = range(topology.stories), frame.stories_m
    for story, run in enumerate(topology.by_story("column")):
        ends = np.linspace(run.start, run.stop, len(stories) + 1).round()
        stories["first_column"][:, story], stories["end_column"][:, story] = ends[:-1], ends[1:]
    for name, floors_kn in (("leaning_dead_kn", frame.leaning_dead_kn), ("leaning_live_kn", frame.leaning_live_kn)):
        stories[name] = np.cumsum(floors_kn[::-1])[::-1] if floors_kn else 0.0
    stories["leaning_weight_kn"], stories["wind_kn"] = frame.leaning_gravity_kn, frame.wind_kn or 0.0
    stories["given_weight_kn"], stories["given_lateral_kn"] = frame.seismic_weight_kn or 0.0, frame.lateral_kn or 0.0
    stories["floor_live_kn"] = frame.floor_live_kn
    return stories.ravel()


def floor_of(topology: StructuralModel, member: Member) -> int:
    """Return the position in `CodeModel.stories` of a member's story and plane."""
    return topology.planes.index(member.plane) * topology.stories + member.story


def stories_by_plane(model: CodeModel) -> np.ndarray:
    """Return the records of the stories by [plane, story]."""
    return model.stories.reshape(-1, len(model.findings.ratios))


def _member_records(frame: Frame, kind: str, layout: Fields) -> np.ndarray:
    members = frame.topology.of_kind(kind)
    group_numbers = {group: number for number, group in enumerate(frame.groups)}
    records = np.zeros(len(members), layout)
    records["number"] = frame.topology.numbers(kind)
    records["group"] = [group_numbers[member.group] for member in members]
    records["floor"] = [floor_of(frame.topology, member) for member in members]
    for name in ("story", "start", "end", "length_m", "is_seismic"):
        records[name] = [getattr(member, name) for member in members]
    records["start"][np.isin(records["start"], frame.topology.supports)] = NONE
    return records


def column_records(frame: Frame, layout: Fields) -> np.ndarray:
    """Return a record for each column, with the neighbors and the point loads of the joint at its top."""
    columns = _member_records(frame, "column", layout)
    topology, first_beam = frame.topology, frame.topology.numbers("beam").start
    for record, column, joint in zip(columns, topology.columns, topology.joints, strict=True):
        record["above"], record["is_turned"] = joint.members.get("+z", NONE), column.is_turned
        for name, direction in zip(("left", "right"), DIRECTIONS[column.plane], strict=True):
            record[name] = joint.members[direction] - first_beam if direction in joint.members else NONE
    columns["twin"], columns["quake_case"] = topology.twins if topology.is_building else NONE, QUAKE
    for name in ("dead_kn", "live_kn"):
        columns[f"joint_{name}"] = [getattr(joint, name) for joint in frame.topology.joints]
    return columns


def beam_records(frame: Frame, layout: Fields) -> np.ndarray:
    """Return a record for each beam, with its dead load."""
    beams = _member_records(frame, "beam", layout)
    beams["dead_kn_m"], beams["peak_factor"] = [beam.dead_kn_m for beam in frame.topology.beams], 1.0
    return beams


def combination_records(combinations: tuple[Combination, ...]) -> np.ndarray:
    """Return the combinations as the kernels read them, without their names."""
    names = COMBINATION.names or ()
    return np.array([tuple(getattr(combination, name) for name in names) for combination in combinations], COMBINATION)
