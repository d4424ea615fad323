"""How outputs speak of a code's loads and its pushover. The defaults are the words of the US standards."""

from typing import NamedTuple


class Wording(NamedTuple):
    """The terms, symbols and clause numbers that differ between codes."""

    levels: str = "immediate occupancy (IO), life safety (LS) and collapse prevention (CP)"
    gravity: str = "D + {live_share:g} L"
    """The gravity load during an earthquake, to be formatted with `live_share`."""
    lateral_forces: str = "V is shared out by weight times level to the power 0.5 T + 0.75, from 1 to 2."
    unfactored: str = "nominal"
    """How strengths without safety factors are described."""
    beam_strength: str = "Mn"
    column_strengths: tuple[str, str] = ("phi_Pn_max", "phi_Mn")
    """The symbols of a column's axial and bending design strengths."""
    rotation: str = "plastic rotation"
    """The deformation of a member that the pushover limits."""
    column_rotation_clause: str = "Table 10-8"
    beam_rotation_clause: str = "Table 10-7"
    target_headers: tuple[str, str, str, str] = ("Te", "Sa", "Vy", "Strength ratio")
    """The headers for a target's period, spectral acceleration, yield strength and strength ratio."""
    strength_check: str = "strength_ratio"
    """The name of the pushover's one check of strength, which an Outcome holds as `strength_ratio`."""
    strength_meaning: str = "Strength ratio / its maximum"
    strength_clause: str = "7.3.2.1"
    strength_advice: str = "the frame may be dynamically unstable, so ASCE 41 7.3.2.1 does not accept a pushover of it"

    def rotation_clause(self, kind: str) -> str:
        """Return the clause that limits the rotations of this kind of member."""
        return {"column": self.column_rotation_clause, "beam": self.beam_rotation_clause}[kind]
