"""What ASCE 7, or Standard 2800, asks of a frame before any section is chosen."""

import math
from typing import NamedTuple

import numpy as np

from frames.hazard import Spectrum, Standard2800
from frames.irregularity import EXTREME_SOFT, EXTREME_WEAK, SOFT, WEAK, mass_irregularity, width_irregularity
from frames.model.frame import Frame

DRIFT_LIMITS = {"I": 0.02, "II": 0.02, "III": 0.015, "IV": 0.01}  # Table 12.12-1
OVERSTRENGTH = 3.0  # Omega_0 of special and intermediate frames, Table 12.2-1
EDGE_TORSION = 1.2
"""The most that accidental torsion adds to an edge frame of a building that is regular in plan, Table 12.3-1."""
_MAX_STATIC_HEIGHT_M = 48.8  # in design categories D to F, ASCE 7-10 Table 12.6-1
_MAX_2800_STATIC_HEIGHT_M = 50.0


class Asce7Edition(NamedTuple):
    """What differs between the editions of ASCE 7."""

    title: str
    edge_torsion: float
    """The default factor for accidental torsion. ASCE 7-22 asks for none in a building that is regular in plan."""
    min_stability_limit: float
    stability_live_share: float
    """The share of the live load in Px. That of ASCE 7-22 is for heavy floors, and so is safe for all."""
    restricts_lateral_forces: bool
    """Whether tall and irregular frames need a modal analysis."""

    def loads_title(self, spectrum: Spectrum) -> str:
        """Return the name of the standard for the loads: this edition, unless the spectrum is of Standard 2800."""
        return spectrum.title if isinstance(spectrum, Standard2800) else self.title


ASCE7_10 = Asce7Edition("ASCE 7-10", EDGE_TORSION, 0.0, 1.0, restricts_lateral_forces=True)
ASCE7_22 = Asce7Edition("ASCE 7-22", 1.0, 0.10, 0.4, restricts_lateral_forces=False)


def response_factor(detailing: str, spectrum: Spectrum) -> float:
    """Return R, by Table 12.2-1."""
    if detailing == "intermediate":
        return 5.0
    return 7.5 if isinstance(spectrum, Standard2800) else 8.0


def deflection_factor(detailing: str) -> float:
    """Return Cd, by Table 12.2-1."""
    return 4.5 if detailing == "intermediate" else 5.5


def approximate_period_s(height_m: float) -> float:
    """Return Ta of a concrete moment frame, by 12.8.2.1."""
    return 0.0466 * height_m**0.9


def period_limit_factor(sd1_g: float) -> float:
    """Return Cu, by Table 12.8-1."""
    return float(np.interp(sd1_g, (0.1, 0.15, 0.2, 0.3), (1.7, 1.6, 1.5, 1.4)))


def max_stability(deflection_factor: float, edition: Asce7Edition) -> float:
    """Return the limit on the stability coefficient, by 12.8.7 with beta = 1."""
    return min(max(0.5 / deflection_factor, edition.min_stability_limit), 0.25)


def is_2800(frame: Frame) -> bool:
    """Return whether the frame's seismic loads follow Iran's Standard 2800, and not ASCE 7."""
    return isinstance(frame.hazard.spectrum, Standard2800)


def redundancy(frame: Frame) -> float:
    """Return the redundancy factor. Unless the file gives one, the building is taken to lack redundancy."""
    if frame.hazard.redundancy:
        return frame.hazard.redundancy
    if is_2800(frame):
        return 1.2
    return 1.3 if frame.hazard.high_seismic else 1.0


def standard_drift_limit(frame: Frame, tolerant_partitions: bool = False) -> float:
    """Return the limit on the design drift, by 12.12.1 or by Standard 2800.

    ASCE 7 allows more in up to four stories, if the partitions are designed to tolerate the drift.
    """
    if is_2800(frame):
        return 0.025 if len(frame.stories_m) <= 5 else 0.02
    limit = DRIFT_LIMITS[frame.hazard.risk_category]
    if tolerant_partitions and len(frame.stories_m) <= 4:
        limit += 0.005
    return limit / redundancy(frame) if frame.hazard.high_seismic else limit


class ForceRules(NamedTuple):
    """How the lateral forces follow from the period T1 of the elastic frame."""

    min_period_s: float
    max_period_s: float
    """The design forces take T1 within these two limits."""
    max_drift_period_s: float
    """The upper limit for the forces that give the drifts."""
    peak_s: float
    """Shorter periods take the spectrum's value at this one."""
    min_coefficient: float
    """The least base shear over the weight."""
    min_drift_coefficient: float
    scales_modal_drifts: bool
    """Whether modal drifts are scaled up to the static base shear, and not only to `min_drift_coefficient`."""
    drift_factor: float
    """The design drift over the elastic one."""


def force_rules(frame: Frame) -> ForceRules:
    """Return the limits on the period and the base shear, by ASCE 7 12.8 or by Standard 2800."""
    hazard, spectrum = frame.hazard, frame.hazard.spectrum
    cd = hazard.deflection_factor or deflection_factor(frame.detailing)
    if isinstance(spectrum, Standard2800):
        longest_s = 1.25 * frame.code_period_s
        return ForceRules(
            min_period_s=frame.code_period_s,
            max_period_s=longest_s,
            max_drift_period_s=longest_s if hazard.risk_category == "IV" else math.inf,
            peak_s=0.0,
            min_coefficient=hazard.min_base_shear,
            min_drift_coefficient=hazard.min_base_shear,
            scales_modal_drifts=True,
            drift_factor=cd,
        )
    return ForceRules(
        min_period_s=0.0,
        max_period_s=period_limit_factor(spectrum.sd1_g) * approximate_period_s(frame.height_m),
        max_drift_period_s=math.inf,
        peak_s=spectrum.peak_s,
        min_coefficient=hazard.min_base_shear,
        min_drift_coefficient=hazard.near_fault_base_shear,
        scales_modal_drifts=False,
        drift_factor=cd / hazard.importance,
    )


def insists_on_lateral_forces(frame: Frame) -> bool:
    """Return whether the frame file rules out a modal analysis."""
    return frame.analysis == "lateral-force" or bool(frame.lateral_kn)


def _lateral_forces_need_regularity(frame: Frame, edition: Asce7Edition) -> bool:
    """Return whether equivalent lateral forces are allowed only if the frame is regular and not tall.

    This follows ASCE 7-10 Table 12.6-1, or Standard 2800. Both allow such forces for any low frame.
    """
    stories, hazard = len(frame.stories_m), frame.hazard
    if is_2800(frame):
        return stories > 3
    is_low = stories <= 2 and hazard.risk_category in ("I", "II")
    return edition.restricts_lateral_forces and hazard.high_seismic and not is_low


def _is_tall(frame: Frame) -> bool:
    if is_2800(frame):
        return frame.height_m > _MAX_2800_STATIC_HEIGHT_M
    return frame.hazard.high_seismic and frame.height_m > _MAX_STATIC_HEIGHT_M


def why_modal_is_required(frame: Frame, edition: Asce7Edition) -> str | None:
    """Say why the standard asks for a modal analysis of every design of the frame, or return None if it does not."""
    if not _lateral_forces_need_regularity(frame, edition):
        return None
    if _is_tall(frame):
        return f"it is {frame.shown.length.text(frame.height_m)} tall"
    return width_irregularity(frame) or mass_irregularity(frame)


class StoryLimits(NamedTuple):
    """The soft and weak stories that are forbidden, as shares of the stories above. A share of 0 forbids none."""

    min_stiffness_share: float = 0.0
    min_mean_stiffness_share: float = 0.0
    """Of the mean of the three stories above."""
    min_strength_share: float = 0.0
    exempt_overstrength: float = math.inf
    """A weak story is allowed if its strength is this many times its design shear."""


def story_limits(frame: Frame, edition: Asce7Edition) -> StoryLimits:
    """Return the limits on soft and weak stories, by ASCE 7 12.3.3 or by Standard 2800.

    If the file insists on lateral forces where only a regular frame may use them, no story may be soft at all.
    """
    spectrum, category, stories = frame.hazard.spectrum, frame.hazard.design_category, len(frame.stories_m)
    stiffness_shares, strength_share, overstrength = (0.0, 0.0), 0.0, math.inf
    if isinstance(spectrum, Standard2800):
        moderate_hazard = spectrum.acceleration_g > 0.2
        if moderate_hazard and spectrum.soil == "IV":
            stiffness_shares = EXTREME_SOFT
        if moderate_hazard or stories > 3 or frame.height_m > 10:
            strength_share = EXTREME_WEAK
    elif category in ("E", "F"):
        stiffness_shares, strength_share = EXTREME_SOFT, WEAK
    elif category == "D":
        strength_share = EXTREME_WEAK
    elif category in ("B", "C") and (stories > 2 or frame.height_m > 9):
        strength_share, overstrength = EXTREME_WEAK, OVERSTRENGTH
    if insists_on_lateral_forces(frame) and _lateral_forces_need_regularity(frame, edition):
        stiffness_shares = SOFT
    return StoryLimits(*stiffness_shares, strength_share, overstrength) if stories > 1 else StoryLimits()


class SeismicBasis(NamedTuple):
    """The factors, limits and choice of analysis for one frame. The kernels read them by these names."""

    spectrum_factor: float
    """Ie / R."""
    redundancy: float
    torsion: float
    drift_limit: float
    max_stability: float
    stability_live_share: float
    has_given_forces: bool
    always_modal: bool
    modal_if_soft: bool
    """Whether a design with a soft story gets a modal analysis."""
    has_drift_exception: bool
    """Whether even story drifts show that no story is soft, by exception 1 of 12.3.2.2."""

    @property
    def may_be_modal(self) -> bool:
        return self.always_modal or self.modal_if_soft


def seismic_basis(frame: Frame, edition: Asce7Edition) -> SeismicBasis:
    """Return the frame's factors and limits. Unless its file chooses the analysis, its regularity does."""
    hazard, is_automatic = frame.hazard, not frame.analysis and not frame.lateral_kn
    is_building = frame.topology.is_building
    prefers_modal = frame.topology.is_set_back or _is_tall(frame) or bool(why_modal_is_required(frame, edition))
    return SeismicBasis(
        spectrum_factor=hazard.importance / hazard.response_factor,
        redundancy=redundancy(frame),
        torsion=1.0 if is_building else hazard.torsion or (EDGE_TORSION if is_2800(frame) else edition.edge_torsion),
        drift_limit=frame.code_drift or standard_drift_limit(frame),
        max_stability=max_stability(hazard.deflection_factor or deflection_factor(frame.detailing), edition),
        stability_live_share=edition.stability_live_share,
        has_given_forces=bool(frame.lateral_kn),
        always_modal=is_building or frame.analysis == "modal" or (is_automatic and prefers_modal),
        modal_if_soft=is_automatic and _lateral_forces_need_regularity(frame, edition),
        has_drift_exception=not is_2800(frame) and len(frame.stories_m) > 2,
    )
