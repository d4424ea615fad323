"""Special and intermediate frames by ACI 318-19, with ASCE 7-22 for the loads and ASCE 41-17 for the pushover."""

from frames.codes.aci318_19.checks import Aci318_19Checks
from frames.codes.aci318_19.explanations import Aci318_19Explanations
from frames.codes.aci318_19.hinges import Asce41_17Hinges
from frames.codes.aci318_19.loads import Asce7_22Loads
from frames.codes.base import DesignCode
from frames.codes.edition import Edition
from frames.model.frame import Frame


def build(frame: Frame, edition: Edition) -> DesignCode:
    """Return the code's four parts for this frame."""
    loads = Asce7_22Loads(frame)
    checks = Aci318_19Checks(loads, edition)
    explanations = Aci318_19Explanations(loads, edition.pushover_title)
    return DesignCode(frame, edition, loads, checks, Asce41_17Hinges(checks), explanations)
