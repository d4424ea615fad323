"""Changes that could be made to a frame file: cures for a failing check, and additions to a catalog that binds.

This module only proposes changes, and words them. It runs no search: `with_advice` tries the cures.
"""

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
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
from optimize.frame.member_kinds import MEMBER_KINDS
from sections.bars import INCH_MM, US_BARS_MM, us_bar_name
from sections.errors import InputError
from sections.members import Section

_METRIC_BARS_MM = 12.0, 16.0, 20.0, 25.0, 28.0, 32.0, 36.0
_US_BARS_MM = tuple(US_BARS_MM[f"#{number}"] for number in (4, 5, 7, 8, 9, 11))
_MIN_WIDTH_MM = {"beam": 250.0, "column": 300.0}  # in a special frame
_MIN_DEPTH_MM = 300.0
_LONGER_STOCK = 1.5
_NAMED_GROUPS = 4  # at most, in one sentence
_NO_MEMBER = "-"  # in a grid of groups


class Advice(NamedTuple):
    """A change to the frame that is offered to the user."""

    sentence: str
    """What to change, and why."""
    lines: str
    """Lines for the frame file, which replace those with the same keys."""
    frame: Frame
    """The frame with the change made."""
    design: Design | None = None
    """A design that OpenSees passed in that frame, if the change was tried."""

    def content(self) -> dict[str, Any]:
        """Return its fields as they appear in result.json."""
        return {"sentence": self.sentence, "lines": self.lines, "tried": self.design is not None}


class Change(NamedTuple):
    action: str
    """The change in words, such as "add beam bars of 16"."""
    frame: Frame
    """The frame with the change made."""


_ChangeMaker = Callable[[Frame], Change | None]
"""It returns None if it would change nothing."""


def changed_lines(before: Frame, after: Frame) -> str:
    """Return the TOML lines that turn one frame's file into the other's."""
    old_settings, lines = frame_settings(before), []
    for table, keys in frame_settings(after).items():
        if not isinstance(keys, dict) or keys == old_settings.get(table):
            continue
        if table == "groups":  # both grids are written, since one alone would leave the other at its default
            lines.append("[groups]  # with no stories_per_group")
        else:
            lines.append(f"[{table}]")
            keys = {key: value for key, value in keys.items() if value != old_settings.get(table, {}).get(key)}
        lines += [f"{key} = {toml_value(value)}" for key, value in in_units(keys, after.units).items()]
    return "\n".join(lines)


def is_valid_frame(frame: Frame) -> bool:
    """Return whether a frame file could describe this frame."""
    try:
        return frame_from_settings(frame_settings(frame)) == frame
    except InputError:
        return False


def _size_step_mm(frame: Frame) -> float:
    return 2 * INCH_MM if frame.units == "US" else 50.0


def _catalog_sides_mm(frame: Frame, kind: str) -> Sequence[tuple[float, float]]:
    return getattr(frame.sizes, f"{kind}s_mm")


def _add_sizes(frame: Frame, kind: str, sides_mm: Iterable[tuple[float, float]]) -> Change | None:
    rounded_mm = {(round(b_mm, 1), round(h_mm, 1)) for b_mm, h_mm in sides_mm}
    new_mm = sorted(rounded_mm - set(_catalog_sides_mm(frame, kind)))
    if not new_mm:
        return None
    shown = frame.shown.dimension
    listed = ", ".join(f"{shown(b_mm)} x {shown(h_mm)}" for b_mm, h_mm in new_mm)
    return Change(f"add {kind}s of {listed} to the catalog", replace(frame, sizes=frame.sizes.with_sides(kind, new_mm)))


def _add_larger_sizes(frame: Frame, kind: str, steps: int) -> Change | None:
    step_mm = _size_step_mm(frame)
    widest_mm, deepest_mm = np.max(_catalog_sides_mm(frame, kind), axis=0).tolist()
    sides_mm = [(widest_mm + step * step_mm, deepest_mm + step * step_mm) for step in range(1, steps + 1)]
    if kind == "beam":  # wider beams too, of the same depth
        sides_mm += [(b_mm, deepest_mm) for b_mm, _ in sides_mm]
    return _add_sizes(frame, kind, sides_mm)


def _add_smaller_sizes(frame: Frame, kind: str) -> Change | None:
    step_mm, min_width_mm = _size_step_mm(frame), _MIN_WIDTH_MM[kind]
    shallowest_mm, its_width_mm = min((h_mm, b_mm) for b_mm, h_mm in _catalog_sides_mm(frame, kind))
    if its_width_mm < min_width_mm:
        return None
    width_mm = max(its_width_mm - step_mm, min_width_mm)
    depths_mm = shallowest_mm - step_mm, shallowest_mm - 2 * step_mm
    return _add_sizes(frame, kind, [(width_mm, depth_mm) for depth_mm in depths_mm if depth_mm >= _MIN_DEPTH_MM])


def _add_bars(frame: Frame, kind: str, thinner: bool) -> Change | None:
    """Add the next two thinner bar diameters, or the next thicker one."""
    present_mm = getattr(frame.sizes, f"{kind}_bars_mm")
    usual_mm = _US_BARS_MM if us_bar_name(present_mm[0]) else _METRIC_BARS_MM
    if thinner:
        new_mm = [bar_mm for bar_mm in reversed(usual_mm) if bar_mm < 0.95 * min(present_mm)][:2]
    else:
        new_mm = [bar_mm for bar_mm in usual_mm if bar_mm > 1.05 * max(present_mm)][:1]
    if not new_mm:
        return None
    sizes = frame.sizes.with_bars(kind, [*present_mm, *new_mm])
    return Change(f"add {kind} bars of {' and '.join(map(frame.shown.bar, new_mm))}", replace(frame, sizes=sizes))


def _separate_groups(frame: Frame, kind: str, where: str, is_chosen: Callable[[int, int], bool]) -> Change | None:
    """Move the members for which `is_chosen(story, position)` holds into new groups, such as B1b from B1."""
    taken = set(map(name_key, frame.groups))

    def new_name(group: str) -> str:
        names = (f"{group}{letter}" for letter in "bcdefg")
        return next((name for name in names if name_key(name) not in taken), group)

    grid = tuple(
        tuple(
            new_name(group) if group != _NO_MEMBER and is_chosen(story, position) else group
            for position, group in enumerate(row)
        )
        for story, row in enumerate(getattr(frame, f"{kind}_grid"))
    )
    fields: dict[str, Any] = {f"{kind}_grid": grid}
    changed = replace(frame, **fields)
    if len(changed.groups) <= len(frame.groups):
        return None
    return Change(f"give the {kind}s of {where} groups of their own", changed)


def _separate_by_position(frame: Frame, member: Member) -> Change | None:
    """Separate the vertical members on this one's line and its mirror image, or the horizontal ones of its span."""
    if member.axis == "z":
        mirrored = len(frame.bays_m) - member.position
        positions = sorted({member.position, mirrored}) if frame.symmetric else [member.position]
        where = f"{'lines' if len(positions) > 1 else 'line'} {', '.join(map(line_name, positions))}"
    else:
        positions = [bay for bay, span_m in enumerate(frame.bays_m) if span_m == member.length_m]
        where = "lines " + ", ".join(f"{line_name(bay)}-{line_name(bay + 1)}" for bay in positions)
    return _separate_groups(frame, member.kind, where, lambda _, position: position in positions)


def _separate_by_story(frame: Frame, member: Member) -> Change | None:
    return _separate_groups(frame, member.kind, f"story {member.story + 1}", lambda story, _: story == member.story)


def _stronger_concrete(frame: Frame, steps: int) -> Change:
    """Raise every concrete strength by so many steps of 5 MPa or 1 ksi, to a whole number of steps."""
    step_mpa = KSI_MPA if frame.units == "US" else 5.0

    def raised(fc_mpa: Any) -> Any:
        return float(f"{step_mpa * (int(fc_mpa / step_mpa + 1e-6) + steps):.12g}")

    by_member = {
        name: each_number(raised, strengths_mpa)
        for name in ("beam_fc_mpa", "column_fc_mpa")
        if (strengths_mpa := getattr(frame, name))
    }
    materials = replace(frame.materials, fc_mpa=raised(frame.materials.fc_mpa))
    strength = frame.shown.stress.text(materials.fc_mpa, ".3g")
    action = "use stronger concretes" if by_member else f"use a concrete of {strength}"
    return Change(action, replace(frame, materials=materials, **by_member))


def _longer_stock(frame: Frame) -> Change:
    stock_m = round(_LONGER_STOCK * frame.stock_length_m, 4)
    return Change(f"use bars of up to {frame.shown.length.text(stock_m, '.3g')}", replace(frame, stock_m=stock_m))


def _perimeter_bars(frame: Frame) -> Change | None:
    if frame.basic or frame.topology.is_building or frame.column_bars == "perimeter":
        return None
    return Change("put bars around the whole perimeter of the columns", replace(frame, column_bars="perimeter"))


def _combined(frame: Frame, makers: Iterable[_ChangeMaker]) -> Change | None:
    """Make several changes, one on top of the other."""
    actions = []
    for make_change in makers:
        if change := make_change(frame):
            actions.append(change.action)
            frame = change.frame
    return Change("; ".join(actions), frame) if actions else None


def _cure_makers(frame: Frame, failure: CheckResult | None) -> Iterator[_ChangeMaker]:
    fails_design_code = bool(failure and failure.rule_name)  # the pushover's rules have no name
    member = None
    if failure and not failure.rule.on_story and failure.member_number is not None:
        member = frame.topology.members[failure.member_number]
    kinds = list(frame.topology.kinds)
    if member:  # its own kind comes first
        kinds.sort(key=lambda kind: kind != member.kind)

    if failure is None or failure.check != "materials":
        if member and fails_design_code and not frame.topology.is_building:
            yield partial(_separate_by_position, member=member)
            yield partial(_separate_by_story, member=member)
        if failure and failure.rule_name in ("bar_length", "lap_place"):
            yield _longer_stock
        if member and member.kind == "column" and fails_design_code:
            yield _perimeter_bars
        for kind in kinds:
            yield partial(_add_larger_sizes, kind=kind, steps=2)
        if fails_design_code:
            for kind, thinner in itertools.product(kinds, (True, False)):
                yield partial(_add_bars, kind=kind, thinner=thinner)
    for steps in (1, 2):
        yield partial(_stronger_concrete, steps=steps)
    for steps in (4, 8):
        larger = [partial(_add_larger_sizes, kind=kind, steps=steps) for kind in kinds]
        yield partial(_combined, makers=[*larger, partial(_stronger_concrete, steps=steps // 2)])


def cures(frame: Frame, failure: CheckResult | None) -> Iterator[Change]:
    """Yield changes that might cure a failing check, smallest first. Give None if the pushover did not finish."""
    for make_change in _cure_makers(frame, failure):
        if change := make_change(frame):
            yield change


class _CatalogLimit(NamedTuple):
    """An edge of the catalog, the groups of a design that sit on it, and the change that would move it."""

    groups: list[str]
    description: str
    widen: _ChangeMaker

    def __str__(self) -> str:
        names = ", ".join(self.groups[:_NAMED_GROUPS])
        if len(self.groups) > _NAMED_GROUPS:
            names += " and more"
        return f"{names} {'has' if len(self.groups) == 1 else 'have'} {self.description}"


def _has_least_steel(section: Section, catalog: Sequence[Section]) -> bool:
    return section.steel_mm2 <= min((other.steel_mm2 for other in catalog if other.size == section.size), default=0.0)


def _catalog_limits(frame: Frame, design: Design) -> Iterator[_CatalogLimit]:
    code = design_code(frame)
    for member_kind in MEMBER_KINDS:
        kind, catalog = member_kind.name, member_kind.catalog(code)
        sections = getattr(design, member_kind.design_field)
        depths_mm = [h_mm for _, h_mm in _catalog_sides_mm(frame, kind)]
        shallowest = [group for group, section in sections.items() if section.h_mm == min(depths_mm)]
        deepest = [group for group, section in sections.items() if section.h_mm == max(depths_mm)]
        lightest = [group for group, section in sections.items() if _has_least_steel(section, catalog)]
        yield _CatalogLimit(shallowest, f"the shallowest {kind}", partial(_add_smaller_sizes, kind=kind))
        yield _CatalogLimit(deepest, f"the deepest {kind}", partial(_add_larger_sizes, kind=kind, steps=2))
        yield _CatalogLimit(
            lightest, f"the least steel that such a {kind} can", partial(_add_bars, kind=kind, thinner=True)
        )


def catalog_advice(verdict: Verdict) -> Advice | None:
    """Advise a wider catalog, if a passing design has its shallowest or deepest size or the least steel for a size."""
    frame, design = verdict.frame, verdict.design.without_detailing()
    limits = [limit for limit in _catalog_limits(frame, design) if limit.groups and limit.widen(frame)]
    change = _combined(frame, [limit.widen for limit in limits])
    if change is None or not is_valid_frame(change.frame):
        return None
    reasons = "; ".join(map(str, limits))
    sentence = f"In this catalog, {reasons}. More choice may cost less (not tried): {change.action}."
    return Advice(sentence, changed_lines(frame, change.frame), change.frame)
