"""How outputs speak of a code's loads and its pushover. The defaults are the words of the US standards."""

from typing import NamedTuple

from frames.model.frame import FLUSH, Frame


class Wording(NamedTuple):
    levels: str = "immediate occupancy (IO), life safety (LS) and collapse prevention (CP)"
    gravity: str = "D + {live_share:g} L"
    lateral_forces: str = "V is shared out by weight times level to the power 0.5 T + 0.75, from 1 to 2."
    unfactored: str = "nominal"
    """How strengths without safety factors are described."""
    beam_strength: str = "Mn"
    column_strengths: tuple[str, str] = ("phi_Pn_max", "phi_Mn")
    rotation: str = "plastic rotation"
    column_rotation_clause: str = "Table 10-8"
    beam_rotation_clause: str = "Table 10-7"
    target_headers: tuple[str, str, str, str] = ("Te", "Sa", "Vy", "Strength ratio")
    strength_check: str = "strength_ratio"
    """The name of the pushover's one check of strength, which an Outcome holds as `strength_ratio`."""
    strength_meaning: str = "Strength ratio / its maximum"
    strength_clause: str = "7.3.2.1"
    strength_advice: str = "the frame may be dynamically unstable, so ASCE 41 7.3.2.1 does not accept a pushover of it"

    def rotation_clause(self, kind: str) -> str:
        return self.column_rotation_clause if kind == "column" else self.beam_rotation_clause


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
