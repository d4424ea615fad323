"""The first part of a design code: its loads and their combinations."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from frames.analysis.model import QUAKE, CodeModel, Combination
from frames.model.frame import Frame

REVERSED = ", its axial forces reversed"
"""The end of the name of a seismic combination that takes the other sign of the axial forces by CQC."""


def quake_cases(frame: Frame, reversed_case: int) -> list[tuple[str, int, int]]:
    """Return each seismic load's symbol, its load case, and its load case with the axial forces reversed."""
    if not frame.topology.is_building:
        return [("E", QUAKE, reversed_case)]
    return [("(Ex + 0.3Ey)", QUAKE, reversed_case), ("(Ey + 0.3Ex)", reversed_case + 1, reversed_case + 2)]


def with_partners(combinations: Sequence[Combination], frame: Frame, reversed_case: int) -> tuple[Combination, ...]:
    """Return the combinations, each with its `partner` if they are a building's."""
    if not frame.topology.is_building:
        return tuple(combinations)
    pairs = [cases for _, *cases in quake_cases(frame, reversed_case)]
    other_case = {case: other for pair in pairs for case, other in (pair, pair[::-1])}
    unnamed = [combination._replace(name="") for combination in combinations]

    def partner(combination: Combination) -> int:
        case = other_case[combination.lateral_case] if combination.seismic else combination.lateral_case
        return unnamed.index(combination._replace(name="", lateral=-combination.lateral, lateral_case=case))

    return tuple(combination._replace(partner=partner(combination)) for combination in combinations)


class Loads(ABC):
    """The design loads of one frame."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame

    @property
    @abstractmethod
    def combinations(self) -> tuple[Combination, ...]:
        """The load combinations. The first must be the seismic one with the most gravity load."""

    @abstractmethod
    def prepare(self, model: CodeModel) -> CodeModel:
        """Return the model with all that the kernel needs to find the loads, such as factors and spectra."""
