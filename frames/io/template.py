"""A frame as a file to edit, with a comment on every key."""

from dataclasses import replace
from typing import Any

from frames.codes.registry import CODES, foreign_keys
from frames.io.frame_file import code_defaults, dialect, frame_settings, read_frame
from frames.io.layout_keys import default_groups
from frames.io.toml_text import in_units, toml_value
from frames.model.frame import Frame

_COMMENTS = {
    "bays_m": "spans between center lines, from the left",
    "stories_m": "heights, from the base",
    "dead_kN_m": "on beams: one number, one a floor, or a row a floor",
    "self_weight": "add the members' own weight",
    "lateral_kN": "the design force on each floor",
    "fc_MPa": "specified strengths",
    "stories_per_group": "each tier has one exterior column, one interior column and a beam for like spans",
    "columns": 'each member\'s group, a row a story; "-" leaves it out',
    "A": "design base acceleration, in g",
    "soil": "I to IV",
    "scale": "the factor on the spectrum at each level",
    "R": "response factor of the design force",
    "code": f"one of {', '.join(CODES)}; `rcopt init --code` writes the keys of each",
    "detailing": '"special"; "intermediate" under aci318-19; "basic", the paper\'s rules, under aci318-08',
    "drift": "story drift limits, as fractions",
    "model": '"hinge", "fiber", or "imk", which deteriorates and is for collapse',
    "joints": '"center-line", "semi-rigid" or "rigid"',
    "concrete_per_m3": "prices, in any one currency",
    "concrete_carbon_per_m3": "kg of CO2e",
    "beams_mm": "[b, h]",
    "beam_bar_mm": "one diameter, or a list for the search to choose from",
    "columns_mm": "[b, h], with h in the plane of the frame",
}
# Keys that a frame need not have: each with an example in SI and in US units, and a comment.
_OPTIONAL = {
    "geometry": [
        ('base = "pinned"', "", 'or "fixed", the default'),
        (
            "beam_offset_mm = 50",
            "beam_offset_in = 2",
            'from the columns\' axis, or "flush", the default at a slab edge',
        ),
    ],
    "loads": [
        (
            "joint_dead_kN = 60",
            "joint_dead_kip = 15",
            "from transverse beams: one number, one a floor, or a row a floor",
        ),
        ("joint_live_kN = 20", "joint_live_kip = 5", "likewise"),
        ("wind_kN = 20", "wind_kip = 5", "at strength level: one number, or one a floor"),
        ("leaning_dead_kN = 400", "leaning_dead_kip = 90", "gravity framing that this frame braces, a floor"),
        ("leaning_live_kN = 150", "leaning_live_kip = 35", "likewise: one number, or one a floor"),
        ("seismic_weight_kN = 1500", "seismic_weight_kip = 900", "a floor, in place of dead + live_share x live"),
        ("live_share = 0.25", "", "of the live load, in the weight and the pushover"),
    ],
    "materials": [
        ("column_fc_MPa = 35", "column_fc_ksi = 6", "one number, one a story, or a row a story"),
        ("beam_fc_MPa = 28", "beam_fc_ksi = 4", "likewise"),
        ("hoop_fy_MPa = 420", "hoop_fy_ksi = 60", "by default, that of the bars"),
        ("cover_mm = 40", "cover_in = 1.5", "clear, to the hoops"),
        ("expected = { fc = 1.5, fy = 1.25 }", "", "factors on the strengths in the pushover"),
    ],
    "slab": [
        ("thickness_mm = 150", "thickness_in = 6", "a slab stiffens and strengthens the beams"),
        ("spacing_m = 6", "spacing_ft = 20", "to the next frame; or give the flange's overhang"),
        ("edge = false", "", "true if the slab is on one side only"),
        ("steel_mm2_m = 500", "steel_in2_ft = 0.25", "parallel to the beam, both layers together"),
    ],
    "hazard": [
        ("R = 7.5", "", "response factor of the design force; by default, the code's"),
        ("importance = 1.0", "", "by default, the code's"),
        ('risk_category = "II"', "", "I to IV: it sets the importance, the drift limit and the objective"),
        ("Cd = 5.5", "", "the design drift over the elastic one; by default, the code's"),
        ("redundancy = 1.3", "", "by default, 1.3 in design categories D to F, and 1.2 under Standard 2800"),
        ("torsion = 1.1", "", "factor for accidental torsion; by default, that of an edge frame"),
    ],
    "checks": [
        ('code = "aci318-19"', "", 'the default; "aci318-08" under basic detailing'),
        ('analysis = "modal"', "", 'or "lateral-force"; by default, modal for setbacks and tall frames'),
        ("code_drift = 0.015", "", "in place of the code's limit on the design drift"),
        ("nonstandard = false", "", "true allows values more lenient than the standard's, and claims no standard"),
    ],
    "model": [
        ('joints = "semi-rigid"', "", '"center-line", "semi-rigid" or "rigid"'),
        ("beam_stiffness = 0.3", "", "shares of Ec Ig in the pushover; by default, the standard's"),
        ("column_stiffness = 0.5", "", "one number, one a story, or a row a story"),
        ("damping = 0.05", "", "under earthquake records"),
    ],
    "catalog": [("spacing_step_mm = 25", "spacing_step_in = 0.5", "of hoops; by default, the code's")],
    "costs": [('currency = "$"', "", "the sign that results print")],
    "risk": [
        ("replacement_value = 2000000", "", "of what the frame carries; it adds the lifetime cost"),
        ('occupancy = "office"', "", 'or "apartment"'),
        ("discount_rate = 0.03", "", "a year"),
        ("years = 50", "", "of use"),
        ("return_periods = { IO = 72, LS = 475, CP = 2475 }", "", "in years, of the hazard's scales"),
    ],
}
_OTHER_WAYS = {
    "loads": ["lateral_kN, with one value a floor, would replace the design force of the hazard."],
    "groups": [
        'Or name each member\'s group, a row a story: columns = [["C1", "C2", "C1"]], beams = [["B1", "B1"]].',
        'Either may be given alone, and "-" leaves a member out, for a setback.',
    ],
    "hazard": [
        'spectrum = "standard-2800" takes A and soil; "asce" takes SDS, SD1, TL_s and site_class;',
        '"table" takes file (a table of period in s and Sa in g) and site_class. The last two also take S1.',
    ],
}
_OPENING = """\
# A frame for rcopt. Units are in the key names, and any key also takes US units:
# bays_ft, dead_kip_ft, fc_ksi, cover_in, beam_bar = "#8". A line that starts with # is an option."""
_ITEMS_PER_LINE = 6


def _wrapped(value: Any) -> str:
    if not isinstance(value, list) or len(toml_value(value)) <= 72:
        return toml_value(value)
    items = list(map(toml_value, value))
    count = max(1, min(_ITEMS_PER_LINE, 80 // max(map(len, items))))
    return "[\n" + "".join(f"    {', '.join(items[at : at + count])},\n" for at in range(0, len(items), count)) + "]"


def _table_lines(table: str, keys: dict[str, Any], frame: Frame) -> list[str]:
    own, units = dialect(frame.code), frame.units
    comments, other_ways = {**_COMMENTS, **own.comments}, {**_OTHER_WAYS, **own.other_ways}
    options = {option[0].partition(" ")[0]: option for option in _OPTIONAL.get(table, []) + own.optional.get(table, [])}
    lines = [f"[{table}]" if keys else f"# [{table}]"]
    for key, (written, value) in zip(keys, in_units(keys, units).items(), strict=True):
        first, *rest = f"{written} = {_wrapped(value)}".split("\n")
        lines += [f"{first:<32} # {comments[key]}" if key in comments else first, *rest]
    for key, (in_si, in_us, comment) in options.items() if table != "slab" or not keys else ():
        if key not in keys and f"{table}.{key}" not in foreign_keys(frame.code):
            lines.append(f"# {in_us if in_us and units == 'US' else in_si:<30} # {comment}")
    return lines + [f"# {line}" for line in other_ways.get(table, ())]


def starter_frame(code: str) -> Frame:
    """Give a frame to start from. The paper's frames leave out detailing and self-weight, and a user's should not."""
    edition = CODES[code]
    frame = replace(read_frame(edition.starter), code=code, detailing=edition.detailings[0], self_weight=True)
    defaults, sizes = code_defaults(frame), edition.sizes(frame.units, len(frame.stories_m))
    return replace(frame, joints=defaults.joints, damping=defaults.damping, sizes=sizes)


def annotated_toml(frame: Frame) -> str:
    """Write the frame as a file, in its own units."""
    settings, stories = frame_settings(frame), len(frame.stories_m)
    for keys in (settings.get(table, {}) for table in ("loads", "materials", "slab", "model")):
        for key, value in keys.items():
            if key != "lateral_kN" and isinstance(value, list) and not isinstance(value[0], list):
                keys[key] = value[0] if value.count(value[0]) == stories else value
    grids, max_span_ratio = (frame.column_grid, frame.beam_grid), CODES[frame.code].max_span_ratio
    for tier in range(stories, 0, -1):
        if default_groups(stories, frame.bays_m, tier, max_span_ratio) == grids:
            settings["groups"] = {"stories_per_group": tier}
    defaults, hazard = code_defaults(frame), settings["hazard"]
    for key, value in {"R": defaults.response_factor, "importance": defaults.importance}.items():
        if not frame.basic and hazard.get(key) == value:
            del hazard[key]  # so that it follows an edit of the detailing or the risk
    checks = sorted(settings["checks"].items(), key=lambda item: item[0] != "code")
    settings["checks"] = {key: value for key, value in checks if value}
    tables = list(dialect(frame.code).schema.model_fields)
    lines = [
        _OPENING,
        f"name = {toml_value(frame.name)}",
        f'{f"units = {toml_value(frame.units)}":<32} # of the results: "SI" or "US"',
    ]
    for table in tables[tables.index("geometry") :]:
        lines += ["", *_table_lines(table, settings.get(table, {}), frame)]
    return "\n".join(lines) + "\n"
