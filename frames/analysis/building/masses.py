"""The gravity loads of one design of a building, and the weight, center and inertia of each floor."""

from typing import Any

from frames.analysis.building.workspace import TURN, along
from frames.analysis.loads import column_weight_kn
from frames.analysis.model import DEAD, LIVE, NONE, CodeModel
from sections.compiled import inlined


@inlined
def _add_weight(model: CodeModel, story: int, weight_kn: float, x_m: float, y_m: float, length_m: float) -> None:
    """Add a level bar of this length and center to a floor. Its moments are about A1 until `_set_centers`."""
    along_x, along_y = model.stories[along(model, 0)][story], model.stories[along(model, 1)][story]
    along_x.weight_kn += weight_kn
    along_x.center_m -= weight_kn * y_m
    along_y.center_m += weight_kn * x_m
    along_x.inertia_kn_m2 += weight_kn * (x_m**2 + y_m**2 + length_m**2 * (1 / 12))


@inlined
def _set_centers(along_x: Any, along_y: Any) -> None:
    weight_kn = along_x.weight_kn + along_x.panels_kn
    along_x.center_m = (along_x.center_m - along_x.panels_y_knm) / weight_kn
    along_y.center_m = (along_y.center_m + along_x.panels_x_knm) / weight_kn
    along_x.inertia_kn_m2 += along_x.panels_kn_m2 - weight_kn * (along_x.center_m**2 + along_y.center_m**2)
    along_x.weight_kn, along_y.weight_kn, along_y.inertia_kn_m2 = weight_kn, weight_kn, along_x.inertia_kn_m2


@inlined
def set_gravity(model: CodeModel) -> None:
    """Set the line loads, each column's tributary load, and each floor's mass, with half of the columns beside it."""
    basis, columns = model.basis, model.columns
    for floor in model.stories:
        floor.weight_kn = floor.center_m = floor.inertia_kn_m2 = floor.load_kn = 0.0
    for column in columns:
        column.joint_load_kn = weight_kn = column_weight_kn(basis, column, model.column_sections[column.section])
        for story in range(max(column.story - 1, 0), column.story + 1):
            _add_weight(model, story, weight_kn / 4, column.x_m, column.y_m, 0.0)  # its twin adds as much
    for beam in model.beams:
        section, start, end = model.beam_sections[beam.section], columns[beam.start], columns[beam.end]
        self_weight_kn_m = basis.unit_weight_kn_m3 * section.b_mm * max(section.h_mm - beam.slab_mm, 0.0) / 1e6
        x_m, y_m = (start.x_m + end.x_m) / 2, (start.y_m + end.y_m) / 2
        _add_weight(model, beam.story, self_weight_kn_m * beam.length_m, x_m, y_m, beam.length_m)
        model.forces[beam.number, DEAD].load_kn_m = dead_kn_m = beam.dead_kn_m + self_weight_kn_m
        half_kn = (dead_kn_m + basis.live_share * model.forces[beam.number, LIVE].load_kn_m) * beam.length_m / 2
        for joint in (beam.start, beam.end, start.twin, end.twin):
            columns[joint].joint_load_kn += half_kn
    for number in range(len(columns) - 1, -1, -1):
        column = columns[number]
        column.gravity_kn = column.joint_load_kn + (0.0 if column.above == NONE else columns[column.above].gravity_kn)
        model.stories[column.floor].load_kn += column.joint_load_kn
    weights = model.workspace.weights
    for story, along_x in enumerate(model.stories[along(model, 0)]):
        _set_centers(along_x, model.stories[along(model, 1)][story])
        weights[3 * story] = weights[3 * story + 1] = along_x.weight_kn
        weights[3 * story + TURN] = along_x.inertia_kn_m2
    for column in columns:
        floor = model.stories[column.floor]
        column.joint_weight_kn = column.joint_load_kn * floor.weight_kn / floor.load_kn
