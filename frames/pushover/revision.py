"""Telling whether a stored analysis is what this version would give."""

from frames.frame import Frame

FIRST_REVISION = 1
"""The revision of stored work that names none."""


def model_revision(frame: Frame) -> int:
    """A number that rises whenever a correction changes the nonlinear analyses of such a frame.

    In revision 2, hinges follow the beams' mechanism. In 3, a push ends where the solver turns it inside out.
    The paper's problem never changes.
    """
    return FIRST_REVISION if frame.basic else 3
