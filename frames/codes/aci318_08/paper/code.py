"""The source paper's rules as a design code."""

from frames.codes.aci318_08.hinges import Asce41_13Hinges
from frames.codes.aci318_08.paper.checks import PaperChecks
from frames.codes.aci318_08.paper.explanations import PaperExplanations
from frames.codes.aci318_08.paper.loads import PaperLoads
from frames.codes.base import DesignCode
from frames.codes.edition import Edition
from frames.model.frame import Frame


def build(frame: Frame, edition: Edition) -> DesignCode:
    """Return the code's four parts for this frame."""
    loads = PaperLoads(frame)
    checks = PaperChecks(loads, edition)
    explanations = PaperExplanations(loads, edition.pushover_title)
    return DesignCode(frame, edition, loads, checks, Asce41_13Hinges(checks), explanations)
