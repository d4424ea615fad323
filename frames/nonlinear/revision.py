"""Telling whether a stored analysis is what this version would give."""

from frames.model.frame import Frame

FIRST_REVISION = 1
"""The revision of stored work that names none."""


def model_revision(frame: Frame) -> int:
    """A number that rises whenever a correction changes the nonlinear analyses of such a frame.

    The paper's problem never changes.
    """
    return FIRST_REVISION if frame.basic else 4
