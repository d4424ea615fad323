"""Telling whether a stored analysis is what this version would give."""

from frames.model.frame import Frame

FIRST_REVISION = 1
"""The revision of stored work that names none."""


def model_revision(frame: Frame) -> int:
    """Return a number that rises whenever a change to rcopt can change the nonlinear analyses of this frame.

    Stored analyses of another revision are run again. A change that affects only some frames may raise it for those.
    """
    return 5 if frame.basic else 7
