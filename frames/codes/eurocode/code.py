"""The Eurocodes as a design code."""

from frames.codes.base import DesignCode
from frames.codes.edition import Edition
from frames.codes.eurocode.checks import EurocodeChecks
from frames.codes.eurocode.explanations import EurocodeExplanations
from frames.codes.eurocode.hinges import EurocodeHinges
from frames.codes.eurocode.loads import EurocodeLoads
from frames.model.frame import Frame


def build(frame: Frame, edition: Edition) -> DesignCode:
    """Return the code's four parts for this frame."""
    loads = EurocodeLoads(frame)
    checks = EurocodeChecks(loads, edition)
    return DesignCode(frame, edition, loads, checks, EurocodeHinges(checks), EurocodeExplanations(loads))
