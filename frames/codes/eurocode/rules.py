"""The checks of EN 1992-1-1 (EC2) and EN 1998-1 (EC8), and their rules."""

from frames.check_result import Rule
from frames.codes.rulebook import BAR_CHECK, FIT_CHECK, FIT_RULES, GIVEN_LOADS_CHECK, Check, bar_rules

CHECKS = {
    "beam_positive": Check("Beam sagging moment / MRd"),
    "beam_negative": Check("Beam hogging moment / MRd"),
    "column_interaction": Check("Column N-M demand / resistance"),
    "fit": FIT_CHECK,
    "strong_column": Check("{ratio} beam resistances / column resistances"),
    "beam_steel": Check("Least and most beam steel", dimensional=True),
    "beam_ductility": Check("Beam tension steel / the most for its ductility", dimensional=True),
    "beam_geometry": Check("Beam offset, and hoop size, legs and spacing", dimensional=True),
    "beam_shear": Check("Beam capacity shear, with the hoops as scheduled", dimensional=True),
    "beam_axial": Check("Beam normalized axial force / 0.1"),
    "crack_control": Check("Beam steel stress in service / the most for cracks of 0.3 mm"),
    "span_depth": Check("Beam span over depth / its limit"),
    "column_steel": Check("Least and most column steel, and middle bars", dimensional=True),
    "column_geometry": Check("Column least side and shape", dimensional=True),
    "column_axial": Check("Column normalized axial force / its limit"),
    "column_confinement": Check("Column hoops, held bars, and confinement at the base", dimensional=True),
    "column_shear": Check("Column capacity shear, with the hoops as scheduled", dimensional=True),
    "joint_anchorage": Check("Beam bar / the largest that the column's depth anchors", dimensional=True),
    "bar_fit": BAR_CHECK,
    "damage_limitation": Check("Reduced design drift / its limit"),
    "stability": Check("Drift sensitivity theta / 0.2"),
}
_USE_MODES = 'give checks.analysis = "modal"'
STATIC_CHECKS = {
    "analysis_period": Check("T1 / the longest for lateral forces", advice=_USE_MODES),
    "soft_story": Check("Least story stiffness for lateral forces / its stiffness", advice=_USE_MODES),
    "weak_story": Check("Least story strength for lateral forces / its strength", advice=_USE_MODES),
}
"""The checks of a frame whose file insists on lateral forces."""
GIVEN_LOADS_CHECKS = {"given_loads": GIVEN_LOADS_CHECK._replace(advice="raise loads.seismic_weight_kN, or remove it")}


def _hoop_rules(kind: str, check: str, seismic_clause: str, general_clause: str) -> dict[str, Rule]:
    """Return the rules on the hoops of one kind of member, given the clauses of EC8 and of EC2 that cover them."""
    legs_clause = general_clause if kind == "beam" else seismic_clause
    bar_clause = seismic_clause if kind == "beam" else general_clause
    return {
        f"{kind}_hoop_room": Rule(check, "closest spacing that can be built / widest allowed", "mm", seismic_clause),
        f"{kind}_legs": Rule(check, "legs needed / legs given", "", legs_clause),
        f"{kind}_hoop_bar": Rule(check, "least hoop bar / bar given", "mm", bar_clause),
        f"{kind}_end_spacing": Rule(check, "spacing at the ends / widest allowed", "mm", seismic_clause),
        f"{kind}_end_length": Rule(check, "length of the critical regions, needed / given", "mm", seismic_clause),
        f"{kind}_middle_spacing": Rule(check, "spacing in the middle / widest allowed", "mm", general_clause),
        f"{kind}_end_shear": Rule(f"{kind}_shear", "VEd / VRd", "kN", "EC2 6.2.3"),
        f"{kind}_middle_shear": Rule(f"{kind}_shear", "VEd / VRd, beyond the critical regions", "kN", "EC2 6.2.3"),
    }


RULES = {
    **FIT_RULES,
    "sagging": Rule("beam_positive", "MEd / MRd", "kN m", "EC2 6.1"),
    "hogging": Rule("beam_negative", "MEd / MRd", "kN m", "EC2 6.1"),
    "interaction": Rule(
        "column_interaction", "MEd / MRd, on the ray through (NEd, MEd)", "kN m", "EC2 5.8, 6.1", on_ray=True
    ),
    "strong_column": Rule("strong_column", "{ratio} sum MRb / sum MRc", "kN m", "EC8 4.4.2.3", on_joint=True),
    "min_beam_steel": Rule("beam_steel", "0.5 fctm / fyk / rho", "", "EC8 5.4.3.1.2"),
    "max_beam_steel": Rule("beam_steel", "As / Ac / 0.04", "", "EC2 9.2.1.1"),
    "compression_steel": Rule("beam_steel", "half of the heavier face / the lighter", "mm2", "EC8 5.4.3.1.2"),
    "ductile_steel": Rule("beam_ductility", "rho / rho_max", "", "EC8 5.4.3.1.2"),
    "beam_leg_bars": Rule("beam_geometry", "hoop legs / bars in a row at the lighter face", "", "EC2 9.2.2"),
    **_hoop_rules("beam", "beam_geometry", "EC8 5.4.3.1.2", "EC2 9.2.2"),
    "span_depth": Rule("span_depth", "l / d / its limit", "", "EC2 7.4.2"),
    "min_column_steel": Rule("column_steel", "0.01 / rho", "", "EC8 5.4.3.2.2"),
    "max_column_steel": Rule("column_steel", "rho / 0.04", "", "EC8 5.4.3.2.2"),
    "middle_bars": Rule("column_steel", "3 / bars on the barest side", "", "EC8 5.4.3.2.2"),
    "axial_steel": Rule("column_steel", "0.1 NEd / As fyd", "kN", "EC2 9.5.2"),
    "column_shape": Rule("column_geometry", "longer side / 4 times the shorter", "mm", "EC2 9.5.1"),
    "column_side": Rule("column_geometry", "a tenth of the shear span / shorter side", "mm", "EC8 5.4.1.2.2"),
    "axial_ratio": Rule("column_axial", "nu_d / its limit", "", "EC8 5.4.3.2.1"),
    "held_bars": Rule("column_confinement", "bi / 200 mm", "mm", "EC8 5.4.3.2.2"),
    "side_bar_room": Rule("column_confinement", "room that a side bar needs / has", "mm", "EC2 8.2"),
    "base_confinement": Rule(
        "column_confinement", "spacing / the widest that confines the base", "mm", "EC8 5.4.3.2.2"
    ),
    **_hoop_rules("column", "column_confinement", "EC8 5.4.3.2.2", "EC2 9.5.3"),
    "joint_bars": Rule("joint_anchorage", "db / the largest for this hc", "mm", "EC8 5.6.2.2", on_joint=True),
    "hooked_bars": Rule("joint_anchorage", "room for the bend / depth to the far side", "mm", "EC2 8.3", on_joint=True),
    **bar_rules("EC2 8.7.2, 8.7.3", "EC2 8.8", "EC2 8.2, 8.7.2", "EC2 8.4.4"),
    "damage_limitation": Rule("damage_limitation", "nu dr / h / its limit", "", "EC8 4.4.3.2", on_story=True),
    "stability": Rule("stability", "theta / 0.2", "", "EC8 4.4.2.2", on_story=True),
    "analysis_period": Rule("analysis_period", "T1 / min(4 TC, 2 s)", "s", "EC8 4.3.3.2.1", on_story=True),
    "soft_story": Rule("soft_story", "least stiffness / (V / delta)", "kN/m", "EC8 4.2.3.3", on_story=True),
    "weak_story": Rule("weak_story", "least strength / strength", "kN", "EC8 4.2.3.3", on_story=True),
    "given_weight": Rule("given_loads", "permanent load / seismic weight given", "kN", "EC8 3.2.4", on_story=True),
    "beam_axial": Rule("beam_axial", "NEd / 0.1 Ac fcd", "kN", "EC8 5.1.2"),
    "beam_offset": Rule("beam_geometry", "offset from the column's axis / (bc / 4)", "mm", "EC8 5.4.1.2.1"),
    "crack_control": Rule("crack_control", "quasi-permanent steel stress / its limit", "MPa", "EC2 7.3.3"),
    "biaxial": Rule("column_biaxial", "(NEd, MEdx, MEdy) / the design surface", "", "EC2 6.1", in_both_planes=True),
    "secondary": Rule(
        "secondary_stiffness", "gravity lines' share of the stiffness / 0.15", "", "EC8 4.2.2", on_story=True
    ),
}
