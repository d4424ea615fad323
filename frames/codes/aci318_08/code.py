"""Special moment frames by ACI 318-08, with ASCE 7-10 for the loads and ASCE 41-13 for the pushover."""

from frames.codes.aci318.explanations import Aci318Explanations
from frames.codes.aci318_08.checks import Aci318_08Checks
from frames.codes.aci318_08.hinges import Asce41_13Hinges
from frames.codes.aci318_08.loads import Asce7_10Loads
from frames.codes.base import DesignCode
from frames.codes.edition import Edition
from frames.model.frame import Frame


def build(frame: Frame, edition: Edition) -> DesignCode:
    """Return the code's four parts for this frame."""
    loads = Asce7_10Loads(frame)
    checks = Aci318_08Checks(loads, edition)
    explanations = Aci318Explanations(loads, edition.pushover_title)
    return DesignCode(frame, edition, loads, checks, Asce41_13Hinges(checks), explanations)
