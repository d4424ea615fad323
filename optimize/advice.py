"""What to change in a frame file: cures for when nothing passes, and what to widen where the catalog binds."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from frames.check_result import CheckResult
from frames.codes.registry import design_code
from frames.io.frame_file import frame_from_settings, frame_settings
from frames.io.reading.settings import name_key
from frames.io.reading.unit_keys import each_number
from frames.io.toml_text import in_units, toml_value
from frames.model.frame import Design, Frame
from frames.model.structural_model import Member, line_name
from frames.units import KSI_MPA
from frames.verdict import Verdict
from sections.bars import INCH_MM, US_BARS_MM, us_bar_name
from sections.errors import InputError
from sections.members import Section

_METRIC_BARS_MM = 12.0, 16.0, 20.0, 25.0, 28.0, 32.0, 36.0
_US_BARS_MM = tuple(US_BARS_MM[f"#{number}"] for number in (4, 5, 7, 8, 9, 11))
_MIN_SIDE_MM = {"beam": 250.0, "column": 300.0}  # of a special frame


class Advice(NamedTuple):
    sentence: str
    lines: str
    """Lines for the frame file, to stand in place of those with the same keys."""
    frame: Frame
    """With the change made."""
    design: Design | None = None
    """One that OpenSees passed in that frame, if it was tried."""

    def content(self) -> dict[str, Any]:
        return {"sentence": self.sentence, "lines": self.lines, "tried": self.design is not None}


class Change(NamedTuple):
    action: str
    frame: Frame


def changed_lines(before: Frame, after: Frame) -> str:
    old, lines = frame_settings(before), []
    for table, keys in frame_settings(after).items():
        if isinstance(keys, dict) and keys != old.get(table):
            # One grid alone would leave the other to its default.
            new = {key: value for key, value in keys.items() if table == "groups" or value != old[table].get(key)}
            lines += [f"[{table}]" + "  # with no stories_per_group" * (table == "groups")]
            lines += [f"{key} = {toml_value(value)}" for key, value in in_units(new, after.units).items()]
    return "\n".join(lines)


def is_allowed(frame: Frame) -> bool:
    """Tell whether a file could describe it."""
    try:
        return frame_from_settings(frame_settings(frame)) == frame
    except InputError:
        return False


def _step_mm(frame: Frame) -> float:
    return 2 * INCH_MM if frame.units == "US" else 50.0


def _with_sides(frame: Frame, kind: str, sides_mm: list[tuple[float, float]]) -> Iterator[Change]:
    known, show = getattr(frame.sizes, f"{kind}s_mm"), frame.shown.dimension
    if new := sorted({(round(b_mm, 1), round(h_mm, 1)) for b_mm, h_mm in sides_mm} - set(known)):
        listed = ", ".join(f"{show(b_mm)} x {show(h_mm)}" for b_mm, h_mm in new)
        yield Change(f"add {kind}s of {listed} to the catalog", replace(frame, sizes=frame.sizes.with_sides(kind, new)))


def _with_bars(frame: Frame, kind: str, thinner: bool) -> Iterator[Change]:
    """Add the next two thinner sizes, or the next thicker."""
    own_mm = getattr(frame.sizes, f"{kind}_bars_mm")
    usual_mm = _US_BARS_MM if us_bar_name(own_mm[0]) else _METRIC_BARS_MM
    below = [mm for mm in usual_mm if mm < 0.95 * min(own_mm)]
    above = [mm for mm in usual_mm if mm > 1.05 * max(own_mm)]
    if new_mm := below[::-1][:2] if thinner else above[:1]:
        sizes = frame.sizes.with_bars(kind, [*own_mm, *new_mm])
        yield Change(f"add {kind} bars of {' and '.join(map(frame.shown.bar, new_mm))}", replace(frame, sizes=sizes))


def _larger(frame: Frame, kind: str, steps: int) -> Iterator[Change]:
    step_mm, (b_mm, h_mm) = _step_mm(frame), np.max(getattr(frame.sizes, f"{kind}s_mm"), axis=0).tolist()
    grown = [(b_mm + more * step_mm, h_mm + more * step_mm) for more in range(1, steps + 1)]
    yield from _with_sides(frame, kind, grown + [(wider_mm, h_mm) for wider_mm, _ in grown] * (kind == "beam"))


def _own_group(frame: Frame, member: Member) -> Iterator[Change]:
    """Part the member, with those of its span or its line, from the rest of their group."""
    rows, taken = getattr(frame, f"{member.kind}_grid"), set(map(name_key, frame.groups))
    alike = {member.position, *[len(rows[0]) - 1 - member.position] * frame.symmetric}
    if member.kind == "beam":
        alike = {bay for bay, span_m in enumerate(frame.bays_m) if span_m == member.length_m}
    for where, chosen in (
        (_places(member.kind, sorted(alike)), lambda story, at: at in alike),
        (f"story {member.story + 1}", lambda story, at: story == member.story),
    ):
        names = {
            own: f"{own}{ending}"
            for own in frame.groups
            for ending in "gfedcb"
            if name_key(f"{own}{ending}") not in taken
        }
        grid = tuple(
            tuple(names.get(own, own) if own != "-" and chosen(story, at) else own for at, own in enumerate(row))
            for story, row in enumerate(rows)
        )
        keys: dict[str, Any] = {f"{member.kind}_grid": grid}
        if len((changed := replace(frame, **keys)).groups) > len(frame.groups):
            yield Change(f"give the {member.kind}s of {where} groups of their own", changed)


def _places(kind: str, positions: list[int]) -> str:
    names = (line_name(at) + f"-{line_name(at + 1)}" * (kind == "beam") for at in positions)
    return f"line{'s' * (kind == 'beam' or len(positions) > 1)} {', '.join(names)}"


def _stronger(frame: Frame, steps: int) -> Iterator[Change]:
    unit = frame.shown.stress
    step_mpa = KSI_MPA if frame.units == "US" else 5.0

    def raised(fc_mpa: Any) -> Any:
        return float(f"{step_mpa * (int(fc_mpa / step_mpa + 1e-6) + steps):.12g}")

    keys = {
        name: each_number(raised, rows) for name in ("beam_fc_mpa", "column_fc_mpa") if (rows := getattr(frame, name))
    }
    materials = replace(frame.materials, fc_mpa=raised(frame.materials.fc_mpa))
    action = "use stronger concretes" if keys else f"use a concrete of {unit.text(materials.fc_mpa, '.3g')}"
    yield Change(action, replace(frame, materials=materials, **keys))


def _together(frame: Frame, *makers: Any) -> Iterator[Change]:
    """Each maker takes a frame, and may give a change."""
    actions = []
    for maker in makers:
        if change := next(maker(frame), None):
            actions.append(change.action)
            frame = change.frame
    if actions:
        yield Change("; ".join(actions), frame)


def cures(frame: Frame, failure: CheckResult | None) -> Iterator[Change]:
    """Changes that might cure a failure, the smallest first. Without a failing member, the pushover did not finish."""
    rule = failure.rule if failure and failure.rule_name else None  # of the design code, and not of the pushover
    on_member = failure and not failure.rule.on_story
    member = (
        frame.topology.members[failure.member_number]
        if failure and on_member and failure.member_number is not None
        else None
    )
    kinds = ["beam", "column"] if member and member.kind == "beam" else ["column", "beam"]
    if failure is None or failure.check != "materials":
        if member and rule:
            yield from _own_group(frame, member)
        for kind in kinds:
            yield from _larger(frame, kind, 2)
        for kind, thinner in itertools.product(kinds, (True, False)) if rule else ():
            yield from _with_bars(frame, kind, thinner)
    for steps in (1, 2):
        yield from _stronger(frame, steps)
    for steps in (4, 8):
        larger = (partial(_larger, kind=kind, steps=steps) for kind in kinds)
        yield from _together(frame, *larger, partial(_stronger, steps=steps // 2))


def _has_least_steel(section: Section, catalog: tuple[Any, ...]) -> bool:
    alike = (own.steel_mm2 for own in catalog if own.size == section.size)
    return section.steel_mm2 <= min(alike, default=0.0)


def widening(verdict: Verdict) -> Advice | None:
    """Where a passing design sits on an edge of its catalog, or on the least steel that the catalog offers."""
    frame, step_mm, reasons, makers = verdict.frame, _step_mm(verdict.frame), [], []

    def offer(groups: list[str], reason: str, maker: Any) -> None:
        if groups and any(maker(frame)):
            reasons.append(
                f"{', '.join(groups[:4])}{' and more' * (len(groups) > 4)} {'have' if groups[1:] else 'has'} {reason}"
            )
            makers.append(maker)

    for kind, catalog in zip(("column", "beam"), design_code(frame).catalogs, strict=True):
        sections, sides_mm = getattr(verdict.design, f"{kind}s"), getattr(frame.sizes, f"{kind}s_mm")
        (b_mm, h_mm), deepest_mm = min(sides_mm, key=lambda own: own[::-1]), max(own[1] for own in sides_mm)
        smaller = [(max(b_mm - step_mm, min(b_mm, _MIN_SIDE_MM[kind])), h_mm - fewer * step_mm) for fewer in (1, 2)]
        smaller = [own for own in smaller if min(own) >= _MIN_SIDE_MM[kind] and own[1] >= _MIN_SIDE_MM["column"]]
        on_edge = [[name for name, own in sections.items() if own.h_mm == edge_mm] for edge_mm in (h_mm, deepest_mm)]
        offer(on_edge[0], f"the shallowest {kind}", partial(_with_sides, kind=kind, sides_mm=smaller))
        offer(on_edge[1], f"the deepest {kind}", partial(_larger, kind=kind, steps=2))
        least = [name for name, own in sections.items() if _has_least_steel(own, catalog)]
        offer(least, f"the least steel that such a {kind} can", partial(_with_bars, kind=kind, thinner=True))
    for action, widened in _together(frame, *makers):
        if is_allowed(widened):
            sentence = f"In this catalog, {'; '.join(reasons)}. More choice may cost less (not tried): {action}."
            return Advice(sentence, changed_lines(frame, widened), widened)
    return None
