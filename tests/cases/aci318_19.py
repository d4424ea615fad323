"""Frames under ACI 318-19."""

from frames.codes.review import review_code
from tests.cases.buildings import PORTAL, frame_with, uniform

TODAY = PORTAL | {
    "hazard": {"spectrum": "asce", "SDS": 1.0, "SD1": 0.6, "TL_s": 8, "site_class": "D"},
    "checks": {"code": "aci318-19"},
}
MILD = {"SDS": 0.4, "SD1": 0.16}  # design category C
INTERMEDIATE = {"hazard": MILD, "checks": {"detailing": "intermediate"}}
STANDARD_2800 = dict.fromkeys(TODAY["hazard"]) | {"spectrum": "standard-2800", "A": 0.35, "soil": "III"}


def today(**tables):
    return frame_with(TODAY, **tables)


def reviewed(column=None, beam=None, **tables):
    return review_code(*uniform(today(**tables), column, beam))


def finding(review, formula_start):
    """The worst of the findings of one rule."""
    return max(
        (own for own in review.findings if own.rule.formula.startswith(formula_start)), key=lambda own: own.value
    )
