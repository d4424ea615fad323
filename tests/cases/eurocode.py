"""Frames under the Eurocodes, and section strengths from structuralcodes."""

from structuralcodes.geometry import RectangularGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic, ParabolaRectangle
from structuralcodes.sections import BeamSection

from frames.codes.review import review_code
from tests.cases.buildings import frame_with, uniform

PORTAL = {
    "geometry": {"bays_m": [6.0], "stories_m": [4.0]},
    "loads": {"dead_kN_m": 30, "live_kN_m": 10, "self_weight": False},
    "materials": {"concrete": "C30/37", "fy_MPa": 500, "cover_mm": 30},
    "hazard": {"spectrum": "eurocode", "agR": 0.25, "ground": "C", "torsion": 1},
    "checks": {"code": "eurocode", "detailing": "DCM"},
}
COLUMN = {"b_mm": 400, "h_mm": 400, "bars": 6, "bar_mm": 20}
BEAM = {"b_mm": 300, "h_mm": 550, "top": 4, "bottom": 3, "bar_mm": 20}


def european(**tables):
    return frame_with(PORTAL, **tables)


def designed(column=None, beam=None, **tables):
    return uniform(european(**tables), COLUMN | (column or {}), BEAM | (beam or {}))


def reviewed(**changes):
    return review_code(*designed(**changes))


def finding(review, rule):
    return max((own for own in review.findings if own.rule_name == rule), key=lambda own: own.value)


def library_knm(b_mm, h_mm, layers, axial_kn=0.0, fc_mpa=30 / 1.5, fy_mpa=500 / 1.15):
    """`layers` are of depth from the pressed face, bars, and their diameter."""
    concrete = GenericMaterial(2400, ParabolaRectangle(fc_mpa))
    steel = GenericMaterial(7850, ElasticPlastic(200_000, fy_mpa, eps_su=1))
    geometry = RectangularGeometry(b_mm, h_mm, concrete, concrete=True)
    for depth_mm, bars, bar_mm in layers:
        geometry = add_reinforcement(geometry, (0, h_mm / 2 - depth_mm), bar_mm * bars**0.5, steel)
    return abs(BeamSection(geometry).section_calculator.calculate_bending_strength(n=-1e3 * axial_kn).m_y) / 1e6
