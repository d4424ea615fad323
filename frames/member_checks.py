"""Every check of every member, with the demand and the capacity that the verdict used."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from frames.codes.registry import CODES, wording
from frames.codes.rulebook import Finding
from frames.model.frame import Frame
from frames.model.structural_model import Member
from frames.nonlinear.pushover.response import Deformation, Push

if TYPE_CHECKING:
    from frames.codes.review import CodeReview


class MemberCheck(NamedTuple):
    place: str
    """A member, a joint, a story or the frame."""
    check: str
    combination: str
    demand: float
    capacity: float
    unit: str
    """In SI."""
    clause: str
    formula: str
    member: Member | None = None
    """For a joint, the column below it."""
    finding: Finding | None = None

    @property
    def ratio(self) -> float:
        return self.demand / self.capacity


def member_checks(frame: Frame, review: "CodeReview", pushes: Sequence[Push]) -> tuple[MemberCheck, ...]:
    """Give one for each place and check: that of its worst rule, combination and direction."""
    worst: dict[tuple[str, str], MemberCheck] = {}
    for own in (*_by_code(review), *_by_pushover(frame, pushes)):
        if (key := (own.place, own.check)) not in worst or own.ratio > worst[key].ratio:
            worst[key] = own
    return tuple(worst.values())


def _by_code(review: "CodeReview") -> Iterator[MemberCheck]:
    for found in review.findings:
        rule, member = found.rule, None if found.rule.on_story else found.member
        figures = found.combination, found.demand, found.capacity
        yield MemberCheck(found.place, rule.check, *figures, rule.unit, rule.clause, rule.formula, member, found)


def _by_pushover(frame: Frame, pushes: Sequence[Push]) -> Iterator[MemberCheck]:
    for push in pushes:
        for level, deformation in zip(frame.levels, push.deformations, strict=False):
            if deformation:
                yield from _at_target(frame, level, push.heading, deformation)
                if frame.symmetric:
                    other_way = replace(push, direction="left").heading
                    yield from _at_target(frame, level, other_way, deformation.mirrored(frame.topology))
        for level, target, most in zip(frame.levels, push.targets, push.max_strength_ratios, strict=False):
            if target:
                figures = f"{level} target, {push.heading}", target.strength_ratio, most
                yield MemberCheck(
                    "frame", wording(frame).strength_check, *figures, "", _strength_clause(frame), "mu / mu_max"
                )


def _strength_clause(frame: Frame) -> str:
    return f"{CODES[frame.code].pushover_title} {wording(frame).strength_clause}"


def _at_target(frame: Frame, level: str, heading: str, deformation: Deformation) -> Iterator[MemberCheck]:
    loading, words, members = f"{level} target, {heading}", wording(frame), frame.topology.members
    if limit := frame.drift_limit(level):
        for column, drift in zip(frame.topology.columns, deformation.drifts.tolist(), strict=True):
            source = f"checks.drift.{level}", "drift / its limit"
            yield MemberCheck(column.name, f"{level}_drift", loading, drift, limit, "", *source, column)
    title, ends = CODES[frame.code].pushover_title, (deformation.rotations / deformation.limits).argmax(axis=1).tolist()
    for number, (member, end) in enumerate(zip(members, ends, strict=True)):
        figures = float(deformation.rotations[number, end]), float(deformation.limits[number, end])
        source = f"{title} {words.rotation_clause(member.kind)}", f"{words.rotation} / its limit"
        yield MemberCheck(member.name, f"{level}_{member.kind}_rotation", loading, *figures, "rad", *source, member)
    if deformation.shears_kn is not None:
        for member, (shear_kn, strength_kn) in zip(members, deformation.shears_kn.tolist(), strict=True):
            source = _strength_clause(frame), "V / VR"
            yield MemberCheck(member.name, words.strength_check, loading, shear_kn, strength_kn, "kN", *source, member)
