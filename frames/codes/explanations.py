"""The fourth part of a design code: the figures, sentences and calculations by which reports explain a result."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar

from frames.analysis.model import CodeModel
from frames.codes.calculation import CalculationTable
from frames.codes.steps import CalculationStep
from frames.model.frame import FLUSH, Frame


class Explanations(ABC):
    """The explanations for one frame. In its methods, `model` has checked the design to be explained."""

    calculations: ClassVar[CalculationTable]
    """The steps behind each rule that has any."""
    not_covered: ClassVar[str]
    """Sentences on what the checks leave out."""

    @property
    @abstractmethod
    def pushover_basis(self) -> str:
        """Sentences on the pushover's strengths, forces and targets."""

    @abstractmethod
    def seismic_figures(self, model: CodeModel) -> dict[str, Any]:
        """Return the figures behind the seismic forces, as they appear under "seismic" in result.json."""

    def seismic_summary(self, model: CodeModel) -> str:
        """Return the most important seismic figures as text for the terminal, or an empty string."""
        return ""

    @abstractmethod
    def base_shear_steps(self, model: CodeModel) -> list[CalculationStep]:
        """Return the calculation of the design base shear."""

    @abstractmethod
    def assumptions(self, model: CodeModel) -> list[str]:
        """Return sentences on the loads and the elastic analysis."""

    def warnings(self, model: CodeModel) -> list[str]:
        """Return warnings for the user about the design or its frame."""
        return []


def torsion_sentence(frame: Frame, factor: float) -> str:
    """State the factor for accidental torsion that the design forces include, and where it comes from."""
    source = "as given" if frame.hazard.torsion else "as for an edge frame of a building that is regular in plan"
    return f"Accidental torsion: a factor of {factor:g}, {source} (hazard.torsion)."


def beam_offset_sentence(frame: Frame) -> str:
    """State where the beams lie across their columns."""
    offset_mm = frame.beam_eccentricity_mm
    if offset_mm == FLUSH:
        return "Beams are flush with the columns' outer face."
    if offset_mm:
        return f"Beams lie {frame.shown.size.text(offset_mm, '.3g')} off the columns' axis, or flush if that is less."
    return "Beams are centered on the columns."
