"""The pushover's checks of each member: drift, hinge rotation and shear at each target, and the strength ratio."""

from collections.abc import Iterator
from dataclasses import replace

from frames.check_result import CheckResult, Rule
from frames.codes.registry import CODES, wording
from frames.model.frame import Frame
from frames.nonlinear.direction import OPPOSITES
from frames.nonlinear.pushover.response import Deformation, Push


def pushover_results(frame: Frame, push: Push) -> Iterator[CheckResult]:
    """Yield every check of one push. In a symmetric frame, it also stands for the push in the other direction."""
    for level, deformation in zip(frame.levels, push.deformations, strict=False):
        if deformation:
            results = list(_at_target(frame, level, push.heading, deformation))
            yield from results
            if frame.symmetric:
                heading = replace(push, direction=OPPOSITES[push.direction].name).heading
                yield from _on_symmetric_members(frame, results, _loading(level, heading))
    rule = Rule(wording(frame).strength_check, "mu / mu_max", "", _strength_clause(frame))
    for level, target, limit in zip(frame.levels, push.targets, push.max_strength_ratios, strict=False):
        if target:
            story = int(push.outcome.drifts[-1].argmax()) + 1  # the story that drifts most
            loading = _loading(level, push.heading)
            yield CheckResult(
                rule, target.strength_ratio / limit, frame.noun, story, loading, target.strength_ratio, limit
            )


def _loading(level: str, heading: str) -> str:
    return f"{level} target, {heading}"


def _on_symmetric_members(frame: Frame, results: list[CheckResult], loading: str) -> Iterator[CheckResult]:
    """In a symmetric frame, a push the other way gives each member the results of its counterpart."""
    members, counterparts = frame.topology.members, frame.counterparts or []
    for result in results:
        assert result.member_number is not None
        number = counterparts[result.member_number]
        yield replace(result, member=members[number].name, member_number=number, combination=loading)


def _strength_clause(frame: Frame) -> str:
    return f"{CODES[frame.code].pushover_title} {wording(frame).strength_clause}"


def _at_target(frame: Frame, level: str, heading: str, deformation: Deformation) -> Iterator[CheckResult]:
    words, model = wording(frame), frame.topology

    def result(rule: Rule, number: int, demand: float, capacity: float) -> CheckResult:
        member, loading = model.members[number], _loading(level, heading)
        return CheckResult(rule, demand / capacity, member.name, member.story + 1, loading, demand, capacity, number)

    if limit := frame.drift_limit(level):
        rule = Rule(f"{level}_drift", "drift / its limit", "", f"checks.drift.{level}")
        for number, drift in zip(model.numbers("column"), deformation.drifts.tolist(), strict=True):
            yield result(rule, number, drift, limit)
    worst_ends = (deformation.rotations / deformation.limits).argmax(axis=1).tolist()
    for kind in model.kinds:
        clause = f"{CODES[frame.code].pushover_title} {words.rotation_clause(kind)}"
        rule = Rule(f"{level}_{kind}_rotation", f"{words.rotation} / its limit", "rad", clause)
        for number in model.numbers(kind):
            hinge = number, worst_ends[number]
            yield result(rule, number, float(deformation.rotations[hinge]), float(deformation.limits[hinge]))
    if deformation.shears_kn is not None:
        rule = Rule(words.strength_check, "V / VR", "kN", _strength_clause(frame))
        for number, (shear_kn, strength_kn) in enumerate(deformation.shears_kn.tolist()):
            yield result(rule, number, shear_kn, strength_kn)
