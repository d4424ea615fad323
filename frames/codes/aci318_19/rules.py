"""The checks of ACI 318-19 and ASCE 7-22. The shared rules come first, so that the shared kernels can number them."""

from frames.check_result import Rule
from frames.codes.aci318 import rules as shared
from frames.codes.rulebook import Check

SPECIAL_CHECKS = shared.CHECKS | {
    "column_shear_mode": Check("Column Vp / 0.7 V0", dimensional=True),
    "column_bar_length": Check("Length to develop the column bars / clear height", dimensional=True),
}
INTERMEDIATE_CHECKS = {
    name: check for name, check in SPECIAL_CHECKS.items() if name not in ("column_geometry", "column_bar_length")
} | {"beam_geometry": Check("Beam hoop size and spacing", dimensional=True)}

# The names of rules, and their clause as "special|intermediate", or just once if it is the same for both.
_CLAUSES = {
    "sagging hogging": "22.2",
    "interaction": "22.4",
    "sway": "6.2.5.3",
    "strong_column": "18.7.3.2|checks.strong_column",
    "min_beam_steel": "9.6.1.2",
    "beam_strain": "9.3.3.1",
    "max_beam_steel": "18.6.3.1",
    "min_fc": "19.2.1.1",
    "max_fy": "20.2.2.4",
    "min_column_steel": "10.6.1.1",
    "max_column_steel": "18.7.4.1|10.6.1.1",
    "clear_span beam_width": "18.6.2.1",
    "beam_hoop_room beam_end_spacing": "18.6.4.4|18.4.2.4",
    "beam_legs beam_leg_bars": "18.6.4.2|25.7.2.3",
    "beam_hoop_bar column_hoop_bar": "25.7.2.2",
    "beam_end_length": "18.6.4.1|18.4.2.4",
    "column_end_length": "18.7.5.1|18.4.3.3",
    "beam_middle_spacing": "18.6.4.6|18.4.2.5",
    "sagging_share hogging_share": "18.6.3.2|18.4.2.2",
    "beam_end_shear beam_middle_shear": "18.6.5|18.4.2.3",
    "column_side": "18.7.2.1",
    "column_hoop_room": "18.7.5.4|18.4.3.3",
    "leg_spacing column_legs": "18.7.5.2|25.7.2.3",
    "column_bar_room": "25.2.3",
    "column_end_spacing": "18.7.5.3|18.4.3.3",
    "column_middle_spacing": "18.7.5.5|18.4.3.5",
    "column_end_shear column_middle_shear": "18.7.6|18.4.3.1",
    "shear_mode": "ASCE 41-17 10.4.2.3",
    "joint_shear": "18.8.4|18.4.4.7",
    "through_bars": "18.8.2.3",
    "hooked_bars hooked_bar_size": "18.8.5.1",
    "lap_place": "18.6.3.3, 18.7.4.4|25.5.2.1",
    "lapped_bar_size": "25.5.1.1",
    "lap_room passing_bars": "25.2",
    "hook_tail": "25.3.1",
    "bar_spacing": "24.3.2",
    "beam_depth": "9.3.1.1",
    "beam_axial": "9.5.2.1",
    "column_compression column_tension": "ASCE 41-17 7.5.3.2.3",
}
_FORMULAS = {"shear_mode": "Vp / 0.7 V0"}
_NEW_RULES = {
    "column_bar_length": Rule("column_bar_length", "1.25 ld / (lu / 2)", "mm", "18.7.4.3"),
    "joint_depth": Rule("joint_anchorage", "half the beam's depth / h", "mm", "18.8.2.3", on_joint=True),
    "beam_leg_spacing": Rule(
        "beam_geometry", "spacing of the legs across the beam / widest allowed", "mm", "9.7.6.2.2"
    ),
    "biaxial": Rule("column_biaxial", "(Pu, Mux, Muy) / the design surface", "", "22.4", in_both_planes=True),
    "biaxial_shear": Rule(
        "column_shear", "(Vux / phi Vnx + Vuy / phi Vny) / 1.5", "", "22.5.1.11", in_both_planes=True
    ),
    "redundancy": Rule("redundancy", "TIR / 1.4", "", "ASCE 7-22 12.3.4.2", on_story=True),
}


def _rules(intermediate: bool) -> dict[str, Rule]:
    """Return the shared rules with this edition's clauses, and then its new ones. ASCE 7's numbers are unchanged."""
    place = -1 if intermediate else 0
    clauses = {
        name: alternatives.split("|")[place] for names, alternatives in _CLAUSES.items() for name in names.split()
    }
    return {
        name: rule._replace(
            clause=clauses.get(name, rule.clause.replace("ASCE 7-10", "ASCE 7-22")),
            formula=_FORMULAS.get(name, rule.formula),
        )
        for name, rule in shared.RULES.items()
    } | _NEW_RULES


RULES, INTERMEDIATE_RULES = _rules(intermediate=False), _rules(intermediate=True)
