"""Short columns, which tend to fail in shear: the code's strength beside a published mean estimate."""

from typing import TYPE_CHECKING, NamedTuple

from frames.codes.registry import design_code
from frames.model.frame import Frame
from sections.members import Column
from sections.shear.columns import ShortColumnShear, short_column_shear

if TYPE_CHECKING:
    from frames.codes.review import CodeReview


class ShortColumn(NamedTuple):
    """The shortest column of a group, with its shear strength by two methods and its design shear."""

    group: str
    story: int
    """Counted from 1, at the base."""
    estimate: ShortColumnShear
    """The published estimate of the mean strength."""
    code_kn: float
    """The strength by the frame's code, with the same hoops and axial load."""
    demand_kn: float


def short_columns(frame: Frame, review: "CodeReview") -> tuple[ShortColumn, ...]:
    """Return the shortest column of each group, if its a / d is 2.5 or less.

    Its axial load is that of gravity, and it is in double curvature unless it stands on a pinned base.
    """
    shortest: dict[str, ShortColumn] = {}
    code = design_code(frame)
    clear_lengths_m, shears_kn = review.clear_m, review.design_shears_kn.tolist()
    for number, axial_kn in zip(frame.topology.numbers("column"), review.column_gravity_kn.tolist(), strict=True):
        member = frame.topology.members[number]
        group, materials = member.group, member.materials
        column, hoops = member.oriented(review.groups[group].section), member.oriented(review.groups[group].hoops)
        assert isinstance(column, Column)
        pinned = frame.base == "pinned" and member.story == 0
        span_mm = 1e3 * clear_lengths_m[number] / (1 if pinned else 2)
        estimate = short_column_shear(column, hoops, materials, axial_kn, span_mm)
        if estimate is None or (group in shortest and shortest[group].estimate.a_d <= estimate.a_d):
            continue
        code_kn = code.group_rules[group].column_shear_kn(column, axial_kn, hoops)
        shortest[group] = ShortColumn(group, member.story + 1, estimate, code_kn, shears_kn[number])
    return tuple(shortest.values())
