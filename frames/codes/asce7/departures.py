"""The values of a frame file that ACI 318 with ASCE 7 or Standard 2800, or ASCE 41, does not allow."""

from collections.abc import Iterator

import numpy as np

from frames.codes.asce7 import basis
from frames.codes.asce7.basis import Asce7Edition
from frames.codes.departures import Departure, at_least, at_most, thin_cover
from frames.hazard import DESIGN_LEVEL, TOP_LEVEL, AsceSpectrum, Standard2800, importance_factors
from frames.model.frame import Frame
from sections.materials import Materials

_MIN_COVER_MM = 38.0  # 1.5 in, ACI 318-19 Table 20.5.1.3.1
_MIN_LIVE_SHARE = 0.2  # ASCE 7-22 16.3.2, and Standard 2800
_MIN_LONG_PERIOD_S = 4.0  # the shortest on the maps of ASCE 7 chapter 22
_MAX_BEAM_STIFFNESS, _MAX_COLUMN_STIFFNESS = 0.5, 0.7  # of Ec Ig: ACI 318-19 6.6.3.1.2, and ASCE 41 Table 10-5
_MAX_2800_HEIGHTS_M = {"special": 200.0, "intermediate": 35.0}
_SUSPECT_FORCE_RATIO = 2.0
_SELF_WEIGHT_ALLOWANCE = 1.5  # the most that the members are expected to multiply a frame's weight by


def why_forbidden(frame: Frame) -> str | None:
    """Say why the frame's seismic forces cannot be found, or return None."""
    if frame.analysis == "modal" and frame.lateral_kn:
        return 'checks.analysis is "modal", which finds its own forces. Remove it, or loads.lateral_kN.'
    return None


def departures(frame: Frame, edition: Asce7Edition) -> Iterator[Departure]:
    """Yield the values of the frame file that this edition of ASCE 7, or Standard 2800, does not allow."""
    yield from _lenient_factors(frame)
    yield from _lenient_model(frame)
    yield from _forbidden_system(frame)
    first_s, last_s = frame.hazard.period_range_s
    if first_s > 0.2 or last_s < 1:
        yield Departure(
            f"hazard.file covers periods from {first_s:g} to {last_s:g} s, where the standard finds SDS and SD1 "
            "from 0.2 s to 1 s and beyond",
            "Extend the table",
        )
    if basis.insists_on_lateral_forces(frame) and (why := basis.why_modal_is_required(frame, edition)):
        key = "loads.lateral_kN" if frame.lateral_kn else 'checks.analysis = "lateral-force"'
        yield Departure(f"{key} rules out the modal analysis that this frame needs, since {why}", "Remove it")
    if frame.lateral_kn:
        yield from _given_forces(frame)


def _lenient_factors(frame: Frame) -> Iterator[Departure]:
    hazard, spectrum = frame.hazard, frame.hazard.spectrum
    yield from at_most("hazard.R", hazard.response_factor, basis.response_factor(frame.detailing, spectrum))
    yield from at_least("hazard.Cd", hazard.deflection_factor, basis.deflection_factor(frame.detailing))
    yield from at_least("hazard.importance", hazard.importance, importance_factors(spectrum)[hazard.risk_category])
    yield from at_least("hazard.scale.LS", hazard.scales[DESIGN_LEVEL], 1.0)
    yield from at_least("hazard.scale.CP", hazard.scales[TOP_LEVEL], 1.5)
    if isinstance(spectrum, AsceSpectrum):
        yield from at_least("hazard.TL_s", spectrum.long_period_s, _MIN_LONG_PERIOD_S)
    yield from at_most(
        "checks.code_drift", frame.code_drift, basis.standard_drift_limit(frame, tolerant_partitions=True)
    )


def _lenient_model(frame: Frame) -> Iterator[Departure]:
    if frame.floor_live_kn.any():
        yield from at_least("loads.live_share", frame.live_share, _MIN_LIVE_SHARE)
    yield from thin_cover(frame, _MIN_COVER_MM)
    for name, given, most in zip(
        ("fc", "fy"), frame.materials.expected_factors, Materials.expected_factors, strict=True
    ):
        yield from at_most(f"materials.expected.{name}", given, most)
    yield from at_most("model.beam_stiffness", frame.beam_stiffness, _MAX_BEAM_STIFFNESS)
    yield from at_most("model.column_stiffness", frame.column_stiffness, _MAX_COLUMN_STIFFNESS)


def _forbidden_system(frame: Frame) -> Iterator[Departure]:
    """Yield a departure if ASCE 7 Table 12.2-1, or Standard 2800, forbids the frame's detailing at its site."""
    hazard, spectrum, where = frame.hazard, frame.hazard.spectrum, None
    if isinstance(spectrum, Standard2800):
        if frame.height_m > (most_m := _MAX_2800_HEIGHTS_M[frame.detailing]):
            where = f"above {most_m:g} m"
        elif not frame.special and spectrum.acceleration_g >= 0.35 and hazard.risk_category == "IV":
            where = "for a building of the highest importance where A is 0.35"
    elif not frame.special and hazard.high_seismic:
        where = f"in seismic design category {hazard.design_category}"
    if where:
        cure = "Lower the frame" if frame.special else 'Give "special"'
        yield Departure(f'checks.detailing is "{frame.detailing}", which the standard forbids {where}', cure)


def _standard_story_shears_kn(frame: Frame, period_s: float) -> np.ndarray:
    """Return the story shears of the equivalent lateral forces at this period, without the members' own weight."""
    hazard, rules, weights_kn = frame.hazard, basis.force_rules(frame), frame.floor_weights_kn
    sa_g = hazard.sa_g(DESIGN_LEVEL, float(np.clip(max(period_s, rules.peak_s), *hazard.period_range_s)))
    coefficient = max(sa_g * hazard.importance / hazard.response_factor, rules.min_coefficient)
    shares = weights_kn * np.cumsum(frame.stories_m) ** np.clip(0.5 * period_s + 0.75, 1, 2)
    return _story_shears_kn(coefficient * weights_kn.sum() * shares / max(shares.sum(), 1e-9))


def _story_shears_kn(floor_forces_kn: np.ndarray | tuple[float, ...] | None) -> np.ndarray:
    return np.cumsum(np.array(floor_forces_kn)[::-1])[::-1]


def _given_forces(frame: Frame) -> Iterator[Departure]:
    """Compare given lateral forces with the range that the standard asks of any design of the frame.

    Forces within that range are compared with each design's own, by the check `given_loads`.
    """
    rules, force, given_kn = basis.force_rules(frame), frame.shown.force, _story_shears_kn(frame.lateral_kn)
    periods_s = np.linspace(rules.min_period_s, rules.max_period_s, 20).tolist()
    standard_kn = np.array([_standard_story_shears_kn(frame, period_s) for period_s in periods_s])
    least_kn, most_kn = standard_kn.min(axis=0), standard_kn[:, 0].max()
    states_mass = frame.seismic_weight_kn or frame.leaning_dead_kn
    suspect_kn = _SUSPECT_FORCE_RATIO * (_SELF_WEIGHT_ALLOWANCE if frame.self_weight else 1.0) * most_kn
    if (short := np.flatnonzero(given_kn < 0.999 * least_kn)).size:
        yield Departure(
            f"loads.lateral_kN gives story {short[0] + 1} a shear of {force.text(given_kn[short[0]])}, where the "
            f"standard asks for at least {force.text(least_kn[short[0]])}",
            "Raise the forces, or remove the key to have them found from the hazard",
        )
    elif not states_mass and given_kn[0] > suspect_kn:
        yield Departure(
            f"loads.lateral_kN sums to {force.text(given_kn[0])}, over twice what the hazard gives for the weight "
            "that the frame carries, so the pushover lacks mass that the frame braces",
            f"Give loads.leaning_dead_{force.key} or loads.seismic_weight_{force.key}",
        )
    elif frame.nonstandard:
        yield Departure("loads.lateral_kN is not checked against the standard's forces", "Remove it")
