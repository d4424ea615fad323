"""The stamp of a stored analysis, which tells whether this installation would give the same result."""

import re
from typing import NamedTuple, Self

from frames.model.frame import Frame
from frames.nonlinear.revision import model_revision
from sections.versions import package_versions


class Stamp(NamedTuple):
    """What an analysis depends on besides its input. An analysis with an outdated stamp is run again."""

    model_revision: int
    openseespy: str
    """The version of OpenSeesPy."""

    @classmethod
    def current(cls, frame: Frame) -> Self:
        """Return the stamp that an analysis of this frame would get now."""
        return cls(model_revision(frame), package_versions()["openseespy"])

    @property
    def label(self) -> str:
        """The stamp as part of a file name, under which outdated work is kept."""
        return re.sub(r"[^\w.]+", "-", f"revision-{self.model_revision}-opensees-{self.openseespy}")

    def outdated_notice(self, place: object, current: "Stamp") -> str:
        """Return a sentence which says that the analyses in `place` have this stamp, and not the current one."""
        return f"The analyses in {place} were made by {self}, but this installation has {current}."

    def __str__(self) -> str:
        return f"model revision {self.model_revision} with OpenSeesPy {self.openseespy}"
