"""The schedule of a design: a row for each group, with its bars, hoops, quantities, cost and carbon."""

from experiments.outputs import csv_text
from frames.codes.registry import standards
from frames.codes.review import CodeReview, GroupDetail
from frames.model.frame import Frame
from frames.model.structural_model import line_name
from frames.units import Units
from sections.anchorage import NO_SKIN_BARS
from sections.members import Column, Quantities, effective_legs

_SECTION = ("b_{size}", "h_{size}", "{bar}", "bars", "side_bars", "top_bars", "bottom_bars")
_HOOPS = ("{hoop}", "hoop_legs", "hoop_cross_legs", "end_spacing_{size}", "middle_spacing_{size}", "end_length_{size}")
_AMOUNTS = (
    "length_{length}",
    "concrete_{volume}",
    "bars_{mass}",
    "hoops_{mass}",
    "formwork_{area}",
    "cost",
    "carbon_kg",
)


def size_unit_name(frame: Frame) -> str:
    """Return the unit of the frame's section sizes, spelled out."""
    return "inches" if frame.units == "US" else "millimeters"


def hoop_sets_text(detail: GroupDetail, units: Units, legs_word: str = " legs") -> str:
    """Give the legs, the bar and the spacings of a group's hoops. It is empty for a group without hoops."""
    if (hoops := detail.hoops) is None:
        return ""
    legs = f"{hoops.legs} + {hoops.cross_legs}" if isinstance(detail.section, Column) else str(hoops.legs)
    legs = "hoop and diamond" if hoops.diamond_legs else legs + legs_word
    return f"{legs} of {units.bar(hoops.bar_mm)} at {units.spacings(hoops)}"


def hoops_text(detail: GroupDetail, units: Units) -> str:
    """Describe a group's hoops in full: with the length of their end zones, and their spacing along laps."""
    if (hoops := detail.hoops) is None:
        return ""
    has_end_zones = hoops.end_spacing_mm != hoops.middle_spacing_mm
    ends = f", ends {units.dimension(hoops.end_length_mm)}" if has_end_zones else ""
    laps = f", laps at {units.dimension(detail.lap_spacing_mm)}" if detail.lap_spacing_mm else ""
    return f"{hoop_sets_text(detail, units)}{ends}{laps}"


def skin_text(detail: GroupDetail, units: Units) -> str:
    """Describe a deep beam's skin bars. It is empty for any other group."""
    skin = detail.bar_details.skin if detail.bar_details else NO_SKIN_BARS
    return f"{skin.bars} skin bars of {units.bar(skin.bar_mm)}" if skin.bars else ""


def laps_text(detail: GroupDetail, units: Units) -> str:
    """Give the length of a group's laps: one for a column, and those of the top and the bottom bars for a beam."""
    if detail.bar_details is None:
        return ""
    return f"laps of {'/'.join(dict.fromkeys(units.dimension(each.lap_mm) for each in detail.bar_details.sets))}"


def one_zone_text(detail: GroupDetail, units: Units) -> str:
    """Name the members of a group that have close hoops throughout, unlike the rest. It is empty if there are none."""
    if not (detail.hoops and detail.one_zone):
        return ""
    if detail.one_zone[0].kind == "beam" and detail.one_zone[0].point:
        where = f"in beams {', '.join(dict.fromkeys(member.name.split()[1] for member in detail.one_zone))}"
    elif detail.one_zone[0].kind == "beam":
        places = (f"{line_name(member.position)}-{line_name(member.position + 1)}" for member in detail.one_zone)
        where = f"between lines {', '.join(dict.fromkeys(places))}"
    else:
        where = f"in story {', '.join(dict.fromkeys(str(member.story + 1) for member in detail.one_zone))}"
    return f"at {units.dimension(detail.hoops.end_spacing_mm)} throughout {where}, where the end zones meet"


def schedule_csv(review: CodeReview) -> str:
    """Return the schedule as CSV, in the frame's units, with the totals in its last row.

    It starts with a byte-order mark, which tells Excel that names are in UTF-8.
    """
    frame, rows = review.frame, []
    member_groups = [member.group for member in frame.topology.members if not member.is_turned]
    for name, group in review.groups.items():
        kind = "column" if name in frame.column_groups else "beam"
        amounts = _amounts(frame, group.length_m, group.quantities, group.hoops_kg)
        steel, note = _steel(group, frame.shown), one_zone_text(group, frame.shown)
        if group.hoops and group.hoops.diamond_legs:
            note = "; ".join(filter(None, ("a hoop and a diamond, whose legs count by their slope", note)))
        rows.append([frame.name, name, kind, member_groups.count(name), *steel, *amounts, "", note])
    groups = review.groups.values()
    totals = _amounts(frame, sum(frame.group_lengths_m), review.quantities, sum(group.hoops_kg for group in groups))
    rows.append(
        [
            frame.name,
            "",
            "total",
            len(member_groups),
            *[""] * len(_SECTION + _HOOPS),
            *totals,
            str(standards(frame)),
            "",
        ]
    )
    unit_suffixes = {name: unit.key for name, unit in vars(frame.shown).items()}
    unit_suffixes |= {name: f"{name}_mm" if frame.units == "SI" else name for name in ("bar", "hoop")}
    header = [name.format(**unit_suffixes) for name in _SECTION + _HOOPS + _AMOUNTS]
    return "\ufeff" + csv_text(("frame", "group", "kind", "members", *header, "standards", "hoop_note"), rows)


def _steel(group: GroupDetail, units: Units) -> list[object]:
    """Return the cells of `_SECTION` and `_HOOPS`."""
    section, hoops = group.section, group.hoops
    row: list[object] = [units.dimension(section.b_mm), units.dimension(section.h_mm)]
    if isinstance(section, Column):
        row += [units.bar(section.bar_mm), section.bars, 2 * section.side_bars, "", ""]
    else:
        sizes = dict.fromkeys(units.bar(face.bar_mm) for face in section.faces)
        bar = "{} top, {} bottom".format(*sizes) if len(sizes) > 1 else next(iter(sizes))
        row += [bar, "", "", section.top, section.bottom]
    if hoops is None:
        return row + [""] * len(_HOOPS)
    lengths_mm = hoops.end_spacing_mm, hoops.middle_spacing_mm, hoops.end_length_mm
    legs = (round(count, 2) for count in effective_legs(section, hoops.legs, hoops.cross_legs))
    return [*row, units.bar(hoops.bar_mm), *legs, *map(units.dimension, lengths_mm)]


def _amounts(frame: Frame, length_m: float, quantities: Quantities, hoops_kg: float) -> list[float]:
    """Return the cells of `_AMOUNTS`."""
    units = frame.shown
    return [
        round(units.length.of(length_m), 3),
        round(units.volume.of(quantities.concrete_m3), 3),
        round(units.mass.of(quantities.steel_kg - hoops_kg), 1),
        round(units.mass.of(hoops_kg), 1),
        round(units.area.of(quantities.formwork_m2), 2),
        round(frame.prices.of(quantities), 2),
        round(frame.carbon.of(quantities), 1),
    ]
