"""The first part of a design code: its loads and their combinations."""

from abc import ABC, abstractmethod

from frames.analysis.model import CodeModel, Combination
from frames.model.frame import Frame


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
