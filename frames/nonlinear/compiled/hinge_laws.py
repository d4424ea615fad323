"""The cyclic laws of the hinges, without branches: OpenSees' `Hysteretic` with no pinching, and `IMKPeakOriented`.

Under both laws, a hinge unloads elastically. Once its moment has changed sign, it reloads towards its largest earlier
rotation on that side, and then follows the backbone. So its moment is the lesser of the elastic line from its last
state and of that reloading path. Each function mirrors negative bending to positive.
"""

from typing import NamedTuple

from sections.compiled import inlined
from sections.lanes import LaneRecord, Mask, Vector, broadcast, where

_FLAT_SLOPE = 1e-7  # of the elastic stiffness. With none, a joint whose hinges have all failed could spin freely


class Spring(NamedTuple):
    """The records of one hinge."""

    member: LaneRecord
    hinge: LaneRecord
    positive: LaneRecord
    negative: LaneRecord


@inlined
def _backbone(spring: Spring, is_positive: Mask, intact: Vector, rotation: Vector) -> tuple[Vector, Vector]:
    """Return the moment and the slope of the backbone beyond yield, with the share `intact` of its strength."""
    member, _, positive, negative = spring
    yield_moment = intact * where(is_positive, positive.yield_moment, negative.yield_moment)
    hardening = intact * where(is_positive, positive.hardening, negative.hardening)
    falling_slope = where(is_positive, positive.falling_slope, negative.falling_slope)
    residual = where(is_positive, positive.residual, negative.residual)
    rising = yield_moment + hardening * (rotation - yield_moment * member.hinge_flexibility)
    falling = intact * where(is_positive, positive.falling_intercept, negative.falling_intercept)
    falling += falling_slope * rotation
    moment, slope = min(rising, falling), where(rising < falling, hardening, falling_slope)
    return max(moment, residual), where(moment > residual, slope, _FLAT_SLOPE * member.hinge_stiffness)


@inlined
def _elastic_trial(spring: Spring, rotation: Vector) -> tuple[Vector, Mask, Vector]:
    """Return the moment if the hinge stayed elastic from its last state, whether that is positive, and its sign."""
    hinge = spring.hinge
    moment = hinge.last_moment + spring.member.hinge_stiffness * (rotation - hinge.last_rotation)
    return moment, moment >= 0.0, where(moment >= 0.0, 1.0, -1.0)


@inlined
def _unloaded_rotation(spring: Spring) -> Vector:
    """Return the rotation at which the hinge, unloading from its last state, has no moment."""
    return spring.hinge.last_rotation - spring.hinge.last_moment * spring.member.hinge_flexibility


@inlined
def hysteretic_moment(spring: Spring, rotation: Vector) -> tuple[Vector, Vector]:
    """Return the moment and the tangent of a hinge of the hinge model, at a trial rotation."""
    member, hinge, positive, negative = spring
    elastic, is_positive, sign = _elastic_trial(spring, rotation)
    crossing = sign * where(sign * hinge.last_moment <= 0.0, _unloaded_rotation(spring), hinge.crossing)
    mirrored, peak = sign * rotation, where(is_positive, positive.peak, negative.peak)
    bound, slope = _backbone(spring, is_positive, broadcast(1.0), max(mirrored, peak))
    reloading = bound / (peak - crossing)
    bound = where(mirrored < peak, reloading * (mirrored - crossing), bound)
    slope = where(mirrored < peak, reloading, slope)
    is_elastic = sign * elastic < bound
    return where(is_elastic, elastic, sign * bound), where(is_elastic, member.hinge_stiffness, slope)


@inlined
def commit_hinge(spring: Spring, commits: Mask) -> None:
    """In these lanes, make a hinge's trial state its last one."""
    _, hinge, positive, negative = spring
    crosses = commits & (hinge.moment * hinge.last_moment <= 0.0)
    hinge.crossing = where(crosses, _unloaded_rotation(spring), hinge.crossing)
    positive.peak = where(commits, max(positive.peak, hinge.rotation), positive.peak)
    negative.peak = where(commits, max(negative.peak, -hinge.rotation), negative.peak)
    hinge.last_rotation = where(commits, hinge.rotation, hinge.last_rotation)
    hinge.last_moment = where(commits, hinge.moment, hinge.last_moment)
    hinge.slope = where(commits, hinge.tangent, hinge.slope)


class _Excursion(NamedTuple):
    """An imk hinge's reloading path, from one change of its moment's sign to the next."""

    is_new: Mask
    intact: Vector
    unbroken: Vector
    peak: Vector
    peak_moment: Vector
    knee: Vector
    knee_moment: Vector
    knee_slope: Vector


@inlined
def _excursion(spring: Spring, damage: LaneRecord, is_positive: Mask, sign: Vector) -> _Excursion:
    """Return the path on one side. A new one starts with a loss of strength, by the energy that the last one took.

    It leads through the point at which the hinge last unloaded on that side, if that lies above the straight path.
    """
    is_new = (damage.has_yielded > 0.0) & (sign * spring.hinge.last_moment <= 0.0)
    loss = max(damage.energy - damage.energy_at_crossing, 0.0) / (damage.capacity - damage.energy)
    loss = where(is_new, max(loss, 0.0), 0.0)
    intact = where(is_positive, damage.positive_intact, damage.negative_intact) * (1.0 - min(loss, 1.0))
    peak = where(is_positive, spring.positive.peak, spring.negative.peak)
    peak_moment, _ = _backbone(spring, is_positive, intact, peak)

    crossing = sign * _unloaded_rotation(spring)
    turn = where(is_positive, damage.positive_turn, damage.negative_turn)
    turn_moment = where(is_positive, damage.positive_turn_moment, damage.negative_turn_moment)
    is_steeper = turn_moment * (peak - crossing) > peak_moment * (turn - crossing)
    by_turn = (crossing < turn) & (turn_moment < peak_moment) & is_steeper
    return _Excursion(
        is_new,
        intact,
        where(loss > 1.0, 0.0, damage.unbroken),
        peak,
        peak_moment,
        where(is_new, where(by_turn, turn, crossing), damage.knee),
        where(is_new, where(by_turn, turn_moment, 0.0), damage.knee_moment),
        where(is_new, where(by_turn, turn_moment / (turn - crossing), 0.0), damage.knee_slope),
    )


@inlined
def imk_moment(spring: Spring, damage: LaneRecord, rotation: Vector) -> tuple[Vector, Vector]:
    """Return the moment and the tangent of a hinge of the imk model, at a trial rotation."""
    elastic, is_positive, sign = _elastic_trial(spring, rotation)
    path, mirrored = _excursion(spring, damage, is_positive, sign), sign * rotation
    bound, slope = _backbone(spring, is_positive, path.intact, mirrored)
    reloading = where(
        mirrored < path.knee, path.knee_slope, (path.peak_moment - path.knee_moment) / (path.peak - path.knee)
    )
    bound = where(mirrored < path.peak, path.knee_moment + reloading * (mirrored - path.knee), bound)
    slope = where(mirrored < path.peak, reloading, slope)
    is_elastic, stiffness = sign * elastic < bound, spring.member.hinge_stiffness
    tangent = where(path.unbroken > 0.0, where(is_elastic, stiffness, slope), _FLAT_SLOPE * stiffness)
    return path.unbroken * where(is_elastic, elastic, sign * bound), tangent


@inlined
def commit_damage(spring: Spring, damage: LaneRecord, commits: Mask) -> None:
    """In these lanes, update what an imk hinge remembers. Call it before `commit_hinge`."""
    hinge = spring.hinge
    _, is_positive, sign = _elastic_trial(spring, hinge.rotation)
    path, change = _excursion(spring, damage, is_positive, sign), hinge.rotation - hinge.last_rotation
    crosses = commits & path.is_new
    turns = commits & (damage.is_loading > 0.0) & (hinge.last_moment * change < 0.0)

    turns_down, turns_up = turns & (hinge.last_moment > 0.0), turns & (hinge.last_moment < 0.0)
    damage.positive_turn = where(turns_down, hinge.last_rotation, damage.positive_turn)
    damage.positive_turn_moment = where(turns_down, hinge.last_moment, damage.positive_turn_moment)
    damage.negative_turn = where(turns_up, -hinge.last_rotation, damage.negative_turn)
    damage.negative_turn_moment = where(turns_up, -hinge.last_moment, damage.negative_turn_moment)
    damage.knee = where(crosses, path.knee, where(turns, sign * hinge.last_rotation, damage.knee))
    damage.knee_moment = where(crosses, path.knee_moment, where(turns, sign * hinge.last_moment, damage.knee_moment))
    damage.knee_slope = where(crosses, path.knee_slope, where(turns, 0.0, damage.knee_slope))

    loads = commits & (sign * hinge.rotation > where(damage.has_yielded > 0.0, damage.knee, path.peak))
    damage.is_loading = where(crosses | loads, 1.0, where(turns, 0.0, damage.is_loading))
    damage.has_yielded = where(loads, 1.0, damage.has_yielded)
    damage.positive_intact = where(crosses & is_positive, path.intact, damage.positive_intact)
    damage.negative_intact = where(crosses & ~is_positive, path.intact, damage.negative_intact)
    damage.unbroken = where(crosses, path.unbroken, damage.unbroken)
    damage.energy_at_crossing = where(crosses, damage.energy, damage.energy_at_crossing)
    damage.energy += where(commits, 0.5 * (hinge.moment + hinge.last_moment) * change, 0.0)
