"""Short columns, which tend to fail in shear: the code's strength beside a published mean estimate."""

from typing import TYPE_CHECKING, NamedTuple

from frames.codes.registry import design_code
from frames.model.frame import Frame
from sections.members import Column
from sections.shear.columns import ShortColumnShear, short_column_shear

if TYPE_CHECKING:
    from frames.codes.review import CodeReview


class ShortColumn(NamedTuple):
    group: str
    story: int
    estimate: ShortColumnShear
    code_kn: float
    """The strength by the frame's code, with the same hoops and axial load."""
    demand_kn: float


def short_columns(frame: Frame, review: "CodeReview") -> tuple[ShortColumn, ...]:
    """The shortest member of each group whose a/d is 2.5 or less, under gravity and in double curvature."""
    shortest: dict[str, ShortColumn] = {}
    code = design_code(frame)
    columns = frame.topology.columns, review.column_gravity_kn, review.column_shears_kn.tolist(), review.clear_m
    for member, axial_kn, demand_kn, clear_m in zip(*columns, strict=False):
        group, materials = member.group, member.materials
        column, hoops = review.groups[group].section, review.groups[group].hoops
        assert isinstance(column, Column)
        pinned = frame.base == "pinned" and member.story == 0
        span_mm = 1e3 * clear_m / (1 if pinned else 2)
        estimate = short_column_shear(column, hoops, materials, float(axial_kn), float(span_mm))
        if estimate is None or (group in shortest and shortest[group].estimate.a_d <= estimate.a_d):
            continue
        code_kn = code.group_rules[group].column_shear_kn(column, float(axial_kn), hoops)
        shortest[group] = ShortColumn(group, member.story + 1, estimate, code_kn, demand_kn)
    return tuple(shortest.values())
