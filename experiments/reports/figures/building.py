"""The drawings that only a building's report has: its plans, its modes, and its members in space."""

import numpy as np

from experiments.drawing.canvas import Circle, Drawing, Label, Pen
from experiments.drawing.plan import plans
from experiments.reports.document import SpaceMember, SpaceView
from experiments.reports.figures.style import COLORS, LIMIT_COLOR
from frames.check_result import CheckResult
from frames.codes.building_explanations import REPORTED_MODES, building_modes
from frames.codes.review import CodeReview
from frames.model.building import Building
from frames.verdict import Verdict

_PLAN_PX, _MAX_PLAN_PX_PER_MM, _MODE_PX, _MODE_SWAY_PX = 660, 0.028, 170, 16
_RATIO_COLORS = (
    (1.0, LIMIT_COLOR, "fails"),
    (0.9, COLORS[1], "0.9 to 1"),
    (0.7, COLORS[2], "0.7 to 0.9"),
    (0.5, COLORS[0], "0.5 to 0.7"),
    (-np.inf, "#b5b5b5", "under 0.5"),
)  # each for a ratio above its number


def floor_plans(building: Building, review: CodeReview) -> list[Drawing]:
    """Draw the plans, to fit the page."""
    longest_mm = 1e3 * max(sum(building.bays_x_m), sum(building.bays_y_m))
    return plans(building, review, min(_PLAN_PX / longest_mm, _MAX_PLAN_PX_PER_MM))


def mode_shapes(building: Building, review: CodeReview) -> list[Drawing]:
    """Draw the first modes from above: every floor's edge as it moves, with the roof's in color."""
    modes, drawings = building_modes(review.model), []
    px_per_m = _MODE_PX / max(sum(building.bays_x_m), sum(building.bays_y_m))
    nodes_m = np.array(building.topology.nodes)[:, :2]
    edges = [
        beam
        for beam in building.topology.beams
        if beam.point and len(building.plans[beam.story].bays_beside(beam.point, beam.axis)) == 1
    ]
    stories, ends_m = np.array([beam.story for beam in edges]), nodes_m[[beam.nodes for beam in edges]]
    arms_m = (ends_m - modes.centers_m[stories, None])[..., ::-1] * (-1, 1)
    for number, shape in enumerate(modes.shapes[:REPORTED_MODES]):
        drawing, moves = Drawing(f"Mode {number + 1}"), shape[stories, None, :2] + shape[stories, None, 2:] * arms_m
        moved_px = px_per_m * ends_m + _MODE_SWAY_PX * moves / np.abs(moves).max()
        drawing.line(px_per_m * ends_m, Pen("FRAME", "#777777", 0.8, dashed=True))
        drawing.line(moved_px, Pen("FRAME", "#c8d9e6", 0.8))
        drawing.line(moved_px[stories == stories.max()], Pen("FRAME", COLORS[0], 1.6))
        drawing.circles.append(Circle(tuple(px_per_m * modes.centers_m[-1]), 2, Pen("MASS", "#222222", 0.5, "#222222")))
        middle_px, (along_x, along_y, twist) = px_per_m * sum(building.bays_x_m) / 2, modes.mass_shares[number]
        drawing.labels += [
            Label((middle_px, -_MODE_SWAY_PX - 12), f"{drawing.title}: {modes.periods_s[number]:.3f} s", bold=True),
            Label((middle_px, -_MODE_SWAY_PX - 25), f"x {along_x:.0%}, y {along_y:.0%}, twist {twist:.0%}"),
        ]
        drawings.append(drawing)
    return drawings


def space_view(verdict: Verdict) -> SpaceView:
    """Return the members, colored by their worst ratio of those that depend on the loads, or by any that fails."""
    model, checks = verdict.frame.topology, verdict.code.checks
    worst: dict[int, CheckResult] = {}
    for result in verdict.member_checks:
        is_of_dimensions = result.check in checks and checks[result.check].dimensional
        if (number := result.member_number) is None or result.rule.on_story or (is_of_dimensions and result.passes):
            continue
        number = int(model.twins[number]) if model.members[number].is_turned else number
        worst[number] = max(worst.get(number, result), result, key=lambda each: each.value)
    members = []
    for number, result in sorted(worst.items()):
        member = model.members[number]
        color = next(color for least, color, _ in _RATIO_COLORS if not result.value <= least)
        note = f"{member.group}: {result.member}, {result.check.replace('_', ' ')} {result.value:.2f}"
        members.append(SpaceMember(model.nodes[member.start], model.nodes[member.end], color, note))
    return SpaceView(members, [(color, label) for _, color, label in _RATIO_COLORS])
