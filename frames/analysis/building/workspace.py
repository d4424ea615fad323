"""What a building adds to the records of the checks, and the arrays of its analysis.

A floor has three freedoms at its center of mass: it moves along x and y, and turns counterclockwise. A joint has
three more: it moves up, and turns in each plane. Members have no torsional stiffness.

A *lever* is a signed coordinate across a plane: -y for the frames along x, and x for those along y. A line moves along
itself by its floor's movement, plus the floor's turn times the line's lever less that of the center of mass.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from frames.analysis.model import DEAD, LIVE, CodeModel, RecordFields, fields, stories_by_plane
from frames.analysis.patterns import panel_loads_kn_m, panel_patterns
from frames.model.building import ACCIDENTAL_ECCENTRICITY, Building
from frames.model.floor_plan import PLANES
from sections.compiled import inlined

TURN = 2
"""The position of a floor's turn among its freedoms, after its movements along the two axes."""
ACROSS_SHARE = 0.3
"""The share of the earthquake across a direction that acts together with the whole of it."""
_MOST_LIVE_OVER_DEAD_FACTOR = 1.6 / 1.2

# `point` numbers the joints of the building, where twins are one. The last three fields of a column are the demand that
# governs its bending about both axes. `slab_mm` is the part of a beam's depth whose weight is the slab's.
_MEMBER = fields("lever_m", "axis")
# `center_m` and the two edges are levers. `panels_kn` and the next three are the weight of a floor's panels and facade,
# its first moments and its polar moment, about A1. `inertia_kn_m2` is that of the whole floor, about its center.
_STORY = fields(
    """center_m low_edge_m high_edge_m eccentricity_m torsion_factor panels_kn panels_x_knm panels_y_knm panels_kn_m2
    inertia_kn_m2"""
)
# `mass_share` is that of the mode with the most mass in the direction, whose period is `period_s`. `modal_scale` is the
# factor on the modal forces, and `drift_share` a further one on the drifts.
DIRECTION = np.dtype(
    fields("period_s mass_share design_period_s coefficient modal_scale drift_share torsion_ratio", "has_soft_story")
)


def building_fields(plane: RecordFields, basis: Sequence[tuple] = ()) -> RecordFields:
    """Return a code's fields for plane frames, with those that a building adds, and the code's own for its `basis`."""
    return plane._replace(
        basis=[*plane.basis, *fields(indices="has_gravity_lines"), *basis],
        story=plane.story + _STORY,
        column=plane.column + _MEMBER + fields("x_m y_m biaxial_kn over_h_knm over_b_knm", "point"),
        beam=plane.beam + _MEMBER + fields("slab_mm"),
    )


class BuildingWorkspace(NamedTuple):
    """The arrays of a building's analysis. They belong to one model, as its `workspace`.

    The *lateral cases* are: for each axis, as many as there are modes, whose squares sum to those by CQC; the
    accidental torsion of each axis; and each of `static_cases` along each axis.
    """

    spectra: np.ndarray  # [design spectrum, point]: the period in s, and Sa in g
    directions: np.ndarray  # [axis]
    gravity_cases: np.ndarray  # the numbers of those load cases
    peak_kn_m: np.ndarray  # [beam, gravity case]: the line load that would add the fixed-end moments of its peak
    static_cases: np.ndarray  # the numbers of the load cases of wind or tilt, which act along each member's own plane
    static_kn: np.ndarray  # [static case, axis and story]
    joint_band: np.ndarray  # the stiffness of the joints' freedoms, and then its factor
    floor_band: np.ndarray  # likewise that of the floors' freedoms, with the joints free
    held: np.ndarray  # [joint freedom, floor freedom or gravity case]: forces, and then movements with the floors held
    flexibility: np.ndarray  # [floor freedom, floor freedom or gravity case]
    whole_flexibility: np.ndarray  # the same with the gravity lines
    gravity_sways: np.ndarray  # [floor freedom, gravity case]
    gravity_moves: np.ndarray  # [joint freedom, gravity case]
    sways: np.ndarray  # [floor freedom, lateral case]
    moves: np.ndarray  # [joint freedom, lateral case]
    floor_forces_kn: np.ndarray  # [story, lateral case]: along the axis of the case
    weights: np.ndarray  # [floor freedom]: the weight, or its polar moment
    matrix: np.ndarray  # [mode, mode]: its diagonal holds the eigenvalues
    shapes: np.ndarray  # [mode, floor freedom]: the mode shapes times the roots of the weights, orthonormal
    periods_s: np.ndarray  # [mode], in no order
    participations: np.ndarray  # [axis, mode]: the roots of the effective weights, with their signs
    correlation: np.ndarray  # [mode, mode]
    correlation_root: np.ndarray  # [mode, mode]: its lower triangular factor
    static_sways: np.ndarray  # [forces or torques, floor freedom]
    end_forces: np.ndarray  # [axial force, start moment or end moment; case]: those of one member


@inlined
def along(model: CodeModel, axis: int) -> slice:
    """Return where `model.stories` has the records along one axis."""
    count = len(model.stories) // 2
    return slice(axis * count, (axis + 1) * count)


def _lever_m(axis: int, x_m: float, y_m: float) -> float:
    return x_m if axis else -y_m


def _fill_members(model: CodeModel, building: Building, second_quake_case: int) -> None:
    topology, points = building.topology, dict[tuple, int]()
    for records, members in ((model.columns, topology.columns), (model.beams, topology.beams)):
        records["axis"] = axes = [PLANES.index(member.plane) for member in members]
        starts = (topology.nodes[member.start] for member in members)
        records["lever_m"] = [_lever_m(axis, node.x_m, node.y_m) for axis, node in zip(axes, starts, strict=True)]
    model.columns["x_m"], model.columns["y_m"], _ = np.array(topology.nodes[: len(topology.joints)]).T
    model.columns["point"] = [
        points.setdefault((column.story, column.point), len(points)) for column in topology.columns
    ]
    model.columns["quake_case"][model.columns["axis"] == 1] = second_quake_case
    model.beams["slab_mm"] = [beam.slab.thickness_mm if beam.slab else 0.0 for beam in topology.beams]
    model.basis["has_gravity_lines"] = not all(member.is_seismic for member in topology.members)


def _panel_moments(building: Building, story: int) -> np.ndarray:
    """Return the seismic weight of a floor's panels and facade, with its first and polar moments about A1."""
    plan, pieces = building.plans[story], []
    pressure_kpa = building.panel_dead_kpa(story) + building.live_share * building.live_kpa[story]
    for bay in plan.bays:
        sides_m = plan.span_m(bay, "x"), plan.span_m(bay, "y")
        pieces.append((pressure_kpa * sides_m[0] * sides_m[1], *plan.position_m(bay), *sides_m))
    for axis in PLANES:
        for point in plan.beams(axis):
            span_m = plan.span_m(point, axis)
            sides_m = (span_m, 0.0) if axis == "x" else (0.0, span_m)
            pieces.append((building.facade_on_kn_m(story, point, axis) * span_m, *plan.position_m(point), *sides_m))
    weights_kn, x_m, y_m, along_x_m, along_y_m = np.array(pieces).T
    x_m, y_m = x_m + along_x_m / 2, y_m + along_y_m / 2
    return np.array([np.ones_like(x_m), x_m, y_m, x_m**2 + y_m**2 + (along_x_m**2 + along_y_m**2) / 12]) @ weights_kn


def _fill_stories(model: CodeModel, building: Building) -> None:
    stories = stories_by_plane(model)
    moments = np.array([_panel_moments(building, story) for story in range(len(building.plans))]).T
    stories["panels_kn"], stories["panels_x_knm"], stories["panels_y_knm"], stories["panels_kn_m2"] = moments
    for axis, (plane, records) in enumerate(zip(PLANES, stories, strict=True)):
        edges_m = [[_lever_m(axis, *corner) for corner in plan.edges_m.T] for plan in building.plans]
        records["low_edge_m"], records["high_edge_m"] = np.transpose(edges_m)
        records["eccentricity_m"] = [ACCIDENTAL_ECCENTRICITY * plan.width_across_m(plane) for plan in building.plans]
        records["wind_kn"] = building.wind_forces_kn(plane)


def _fill_peaks(model: CodeModel, building: Building, patterns: int) -> np.ndarray:
    """Fill in each beam's `peak_factor`, the largest of any pattern, and return the workspace's `peak_kn_m`."""
    beams = building.topology.beams
    everywhere = frozenset((beam.story, part.bay) for beam in beams for part in beam.tributaries)
    loaded = [everywhere, *panel_patterns(building).values()][: 1 + patterns]

    def loads_kn_m(factor: str) -> np.ndarray:
        """Return by [gravity case, beam] what the peaks add to the mean loads, by a property of `Tributary`."""
        dead = [
            building.panel_dead_kpa(beam.story)
            * sum((getattr(part, factor) - 1) * part.width_m for part in beam.tributaries)
            for beam in beams
        ]
        live = (panel_loads_kn_m(building, pattern, lambda part: getattr(part, factor) - 1) for pattern in loaded)
        return np.array([dead, *live])

    means_kn_m = [model.beams["dead_kn_m"], *(panel_loads_kn_m(building, each, lambda _: 1.0) for each in loaded)]
    combined = np.eye(len(means_kn_m)) * _MOST_LIVE_OVER_DEAD_FACTOR
    combined[:, 0] = 1.0
    shares = combined @ loads_kn_m("span_factor") / (combined @ np.array(means_kn_m)).clip(1e-12)
    model.beams["peak_factor"] = 1 + shares.max(axis=0)
    return loads_kn_m("end_factor").T.copy()


def as_building(model: CodeModel, building: Building, static_cases: Sequence[int], *spectra: np.ndarray) -> CodeModel:
    """Return a model with what a building adds. It must have its patterns of live load, and its `reversed_case`."""
    patterns = range(model.basis["first_pattern_case"], model.basis["end_pattern_case"])
    _fill_members(model, building, model.basis["reversed_case"] + 1)
    _fill_stories(model, building)
    points, modes = model.columns["point"], 3 * len(building.plans)
    above = model.columns["above"]
    farthest = max(
        (points[above] - points)[above >= 0].max(initial=0),
        (points[model.beams["end"]] - points[model.beams["start"]]).max(),
    )
    freedoms, gravity, lateral = 3 * (points.max() + 1), 2 + len(patterns), 2 * (modes + 1 + len(static_cases))
    workspace = BuildingWorkspace(
        spectra=np.array(spectra),
        directions=np.zeros(2, DIRECTION),
        gravity_cases=np.array([DEAD, LIVE, *patterns]),
        peak_kn_m=_fill_peaks(model, building, len(patterns)),
        static_cases=np.array(static_cases, np.int64),
        static_kn=np.zeros((len(static_cases), len(model.stories))),
        joint_band=np.zeros((freedoms, 3 * (farthest + 1))),
        floor_band=np.zeros((modes, modes)),
        held=np.zeros((freedoms, modes + gravity)),
        flexibility=np.zeros((modes, modes + gravity)),
        whole_flexibility=np.zeros((modes, modes + gravity)),
        gravity_sways=np.zeros((modes, gravity)),
        gravity_moves=np.zeros((freedoms, gravity)),
        sways=np.zeros((modes, lateral)),
        moves=np.zeros((freedoms, lateral)),
        floor_forces_kn=np.zeros((len(building.plans), lateral)),
        weights=np.zeros(modes),
        matrix=np.zeros((modes, modes)),
        shapes=np.zeros((modes, modes)),
        periods_s=np.zeros(modes),
        participations=np.zeros((2, modes)),
        correlation=np.zeros((modes, modes)),
        correlation_root=np.zeros((modes, modes)),
        static_sways=np.zeros((2, modes)),
        end_forces=np.zeros((3, max(gravity, lateral))),
    )
    return model._replace(workspace=workspace)
