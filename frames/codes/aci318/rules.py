"""The checks of ACI 318 and ASCE 7, and their rules. The clause numbers are those of ACI 318-08 and ASCE 7-10."""

from frames.check_result import Rule
from frames.codes.rulebook import BAR_CHECK, FIT_CHECK, FIT_RULES, GIVEN_LOADS_CHECK, Check, bar_rules

BASIC_CHECKS = {
    "beam_positive": Check("Beam sagging moment / phi Mn+"),
    "beam_negative": Check("Beam hogging moment / phi Mn-"),
    "column_interaction": Check("Column P-M demand / capacity"),
    "sway": Check("Sway magnifier / 1.4"),
    "fit": FIT_CHECK,
    "strong_column": Check("{ratio} beam strengths / column strengths"),
    "beam_steel": Check("Least and most beam steel", dimensional=True),
    "column_steel": Check("Least and most column steel", dimensional=True),
}
CHECKS = BASIC_CHECKS | {
    "sway": Check("Both moment magnifiers / 1.4"),
    "beam_steel": Check("Least and most beam steel, and the spacing of its bars", dimensional=True),
    "beam_geometry": Check("Beam clear span, width, and hoop size and spacing", dimensional=True),
    "beam_moment_balance": Check("Least share of Mn- that Mn+ must be", dimensional=True),
    "beam_shear": Check("Beam capacity shear, with the hoops as scheduled", dimensional=True),
    "column_geometry": Check("Column least side and shape", dimensional=True),
    "column_confinement": Check("Hoop and leg spacing", dimensional=True),
    "column_shear": Check("Column capacity shear, with the hoops as scheduled", dimensional=True),
    "column_shear_mode": Check("Column Vp / V0"),
    "joint_shear": Check("Joint shear"),
    "joint_anchorage": Check("Joint depth for the bars that pass or end in it", dimensional=True),
    "bar_fit": BAR_CHECK,
    "materials": Check("Least concrete strength, and most steel strength", dimensional=True),
    "beam_depth": Check("Least beam depth / h", dimensional=True),
    "beam_axial": Check("Beam compression / 0.1 Ag fc"),
    "column_axial": Check("Column axial force when the beams yield / its strength"),
    "code_drift": Check("Design story drift / its limit"),
    "stability": Check("Stability coefficient / its limit"),
    "soft_story": Check(
        "Least story stiffness / its stiffness", advice="the standard forbids a story this much softer than those above"
    ),
    "weak_story": Check(
        "Least story strength / its strength", advice="the standard forbids a story this much weaker than the one above"
    ),
    "given_loads": GIVEN_LOADS_CHECK,
}

RULES = FIT_RULES | {
    "sagging": Rule("beam_positive", "Mu / phi Mn+", "kN m", "10.2"),
    "hogging": Rule("beam_negative", "Mu / phi Mn-", "kN m", "10.2"),
    "interaction": Rule("column_interaction", "Mu / phi Mn, on the ray through (Pu, Mu)", "kN m", "10.3", on_ray=True),
    "sway": Rule("sway", "moment magnifier / 1.4", "", "10.10.2.1"),
    "strong_column": Rule("strong_column", "{ratio} sum Mnb / sum Mnc", "kN m", "21.6.2.2", on_joint=True),
    "min_beam_steel": Rule("beam_steel", "rho_min / rho", "", "10.5.1"),
    "beam_strain": Rule("beam_steel", "least strain / strain of the bars at Mn", "", "10.3.5"),
    "max_beam_steel": Rule("beam_steel", "rho / rho_max", "", "21.5.2.1"),
    "min_fc": Rule("materials", "least fc / fc", "MPa", "21.1.4.2"),
    "max_fy": Rule("materials", "fy / most fy", "MPa", "21.1.5.2"),
    "min_column_steel": Rule("column_steel", "0.01 / rho", "", "10.9.1"),
    "max_column_steel": Rule("column_steel", "rho / rho_max", "", "21.6.3.1"),
    "clear_span": Rule("beam_geometry", "4 d / ln", "mm", "21.5.1.2"),
    "beam_width": Rule("beam_geometry", "min(0.3 h, 250 mm) / b", "mm", "21.5.1.3"),
    "beam_hoop_room": Rule("beam_geometry", "50 mm / widest spacing allowed", "mm", "21.5.3.2"),
    "beam_legs": Rule("beam_geometry", "legs needed / legs given", "", "21.5.3.3"),
    "beam_leg_bars": Rule("beam_geometry", "hoop legs / bars in a row at the lighter face", "", "21.5.3.3"),
    "beam_hoop_bar": Rule("beam_geometry", "least hoop bar / bar given", "mm", "7.10.5.1"),
    "beam_end_spacing": Rule("beam_geometry", "spacing at the ends / widest allowed", "mm", "21.5.3.2"),
    "beam_end_length": Rule("beam_geometry", "length of the end zones, needed / given", "mm", "21.5.3.1"),
    "beam_middle_spacing": Rule("beam_geometry", "spacing in the middle / widest allowed", "mm", "21.5.3.4"),
    "sagging_share": Rule("beam_moment_balance", "least share of Mn- / Mn+", "kN m", "21.5.2.2"),
    "hogging_share": Rule("beam_moment_balance", "least share of Mn+ / Mn-", "kN m", "21.5.2.2"),
    "beam_end_shear": Rule("beam_shear", "Ve / phi (Vc + Vs)", "kN", "21.5.4"),
    "beam_middle_shear": Rule("beam_shear", "Ve beyond the end zones / phi (Vc + Vs)", "kN", "21.5.4"),
    "column_side": Rule("column_geometry", "max(300 mm, 0.4 longer side) / shorter side", "mm", "21.6.1"),
    "column_hoop_room": Rule("column_confinement", "50 mm / widest spacing allowed", "mm", "21.6.4.4"),
    "leg_spacing": Rule("column_confinement", "hx / hx_max", "mm", "21.6.4.2"),
    "column_bar_room": Rule("column_confinement", "bars of a face / bars that fit inside the hoop", "", "7.6.3"),
    "column_legs": Rule("column_confinement", "legs needed / legs given", "", "21.6.4.2"),
    "column_hoop_bar": Rule("column_confinement", "least hoop bar / bar given", "mm", "7.10.5.1"),
    "column_end_spacing": Rule("column_confinement", "spacing at the ends / widest allowed", "mm", "21.6.4.3"),
    "column_end_length": Rule("column_confinement", "length of the end zones, needed / given", "mm", "21.6.4.1"),
    "column_middle_spacing": Rule("column_confinement", "spacing in the middle / widest allowed", "mm", "21.6.4.5"),
    "column_end_shear": Rule("column_shear", "Ve / phi (Vc + Vs)", "kN", "21.6.5"),
    "column_middle_shear": Rule("column_shear", "Ve / phi (Vc + Vs), beyond the end zones", "kN", "21.6.5"),
    "shear_mode": Rule("column_shear_mode", "Vp / V0", "kN", "ASCE 41-13 10.4.2.2"),
    "joint_shear": Rule("joint_shear", "Vj / phi gamma sqrt(fc) Aj", "kN", "21.7.4", on_joint=True),
    "through_bars": Rule(
        "joint_anchorage", "depth for the bars that pass through / h", "mm", "21.7.2.3", on_joint=True
    ),
    "hooked_bars": Rule("joint_anchorage", "ldh / depth to the far side", "mm", "21.7.5.1", on_joint=True),
    "hooked_bar_size": Rule(
        "joint_anchorage", "db / the largest bar that may be hooked", "mm", "21.7.5.1", on_joint=True
    ),
    **bar_rules("21.5.2.3, 21.6.3.2", "12.14.2.1", "7.6", "7.1.2"),
    "bar_spacing": Rule("beam_steel", "spacing of the outer bars / widest for crack control", "mm", "10.6.4"),
    "beam_depth": Rule("beam_depth", "least depth for the span / h", "mm", "9.5.2.1"),
    "beam_axial": Rule("beam_axial", "Pu / 0.1 Ag fc", "kN", "21.5.1.1"),
    "column_compression": Rule("column_axial", "(PG + PE) / 0.8 P0", "kN", "ASCE 41-13 7.5.3.2.3"),
    "column_tension": Rule("column_axial", "(PE - PG) / fy Ast", "kN", "ASCE 41-13 7.5.3.2.3"),
    "code_drift": Rule("code_drift", "design drift / its limit", "", "ASCE 7-10 12.12.1", on_story=True),
    "stability": Rule("stability", "theta / theta_max", "", "ASCE 7-10 12.8.7", on_story=True),
    "soft_story": Rule("soft_story", "least stiffness / (V / delta)", "kN/m", "ASCE 7-10 12.3.3.1", on_story=True),
    "even_drifts": Rule(
        "soft_story", "largest drift over that of the story above / 1.3", "", "ASCE 7-10 12.3.2.2", on_story=True
    ),
    "weak_story": Rule("weak_story", "least strength / strength", "kN", "ASCE 7-10 12.3.3", on_story=True),
    "given_shear": Rule(
        "given_loads", "story shear of the standard / that given", "kN", "ASCE 7-10 12.8", on_story=True
    ),
    "given_weight": Rule("given_loads", "dead load / seismic weight given", "kN", "ASCE 7-10 12.7.2", on_story=True),
}
