"""rcopt against the models of published buildings: D. Cook's special moment frames, designed to ASCE 7-16."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from frames.codes.registry import PAPER_CODE
from frames.codes.review import CodeReview, review_code
from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from frames.io.reading.settings import read_toml
from frames.model.frame import Frame
from frames.verdict import Verdict
from opensees_models.analyses import verify_pushover
from opensees_models.workers import Workers
from sections.errors import InputError

RESULTS_FILE = Path("archetypes/results.toml")
_PEAK_WITHIN_DRIFT = 0.02
_LISTED_ABOVE = 1.05
_MAPPED_S1_G = 0.6  # the files give none; it is that of FEMA P695's category Dmax, whose SDS and SD1 they have
_KEYS = ("derived_period_under_gravity_s", "derived_peak_shear_kN", "Cs", "CuTa_s", "drift_limit")


class PublishedFrame(NamedTuple):
    """One published building, as rcopt and as its source analyze it."""

    verdict: Verdict
    published: Mapping[str, Any]
    """The source's values, by their keys in the results file."""
    other_peaks_kn: tuple[float, ...]
    """The peak base shears with basic hinges, and with fibers."""
    aci318_19_review: CodeReview
    """The code checks under ACI 318-19, with modes, a redundancy of 1 and the source's drift limit."""


def peak_shear_kn(verdict: Verdict) -> float:
    """Return the peak base shear of the push to the right, up to a roof drift of 2%."""
    push = verdict.pushes[0]
    return float(push.shear_kn[push.roof_m <= _PEAK_WITHIN_DRIFT * verdict.frame.height_m].max())


def with_paper_hinges(frame: Frame) -> Frame:
    """Return the frame under basic detailing, whose hinges take no account of the beams' mechanism."""
    return replace(frame, code=PAPER_CODE, detailing="basic", hazard=replace(frame.hazard, risk_category="II"))


def check_published_frames(data: Path, workers: Workers) -> list[PublishedFrame]:
    """Analyze each building that the results file in the folder `data` names, and return them lowest first."""
    path = data / RESULTS_FILE
    checked = []
    for name, published in read_toml(path).items():
        for key in _KEYS:
            if not isinstance(published, dict) or key not in published:
                raise InputError(f"{path}: {name}.{key} is missing. Add it.")
        frame = replace(read_frame(path.with_name(f"{name}.toml")), code=PAPER_CODE)
        design = read_design(path.with_name(f"{name}.design.toml"), frame)
        others = with_paper_hinges(frame), replace(frame, model="fiber")
        peaks_kn = tuple(peak_shear_kn(verify_pushover(other, design, workers)) for other in others)
        hazard = replace(frame.hazard, redundancy=1.0, s1_g=_MAPPED_S1_G)
        under_aci318_19 = replace(
            frame, code="aci318-19", hazard=hazard, analysis="modal", code_drift=published["drift_limit"]
        )
        checked.append(
            PublishedFrame(
                verify_pushover(frame, design, workers), published, peaks_kn, review_code(under_aci318_19, design)
            )
        )
    return sorted(checked, key=lambda building: building.verdict.frame.height_m)


def _comparison_cells(ours: float, theirs: float, spec: str) -> str:
    return f"{ours:{spec}} | {theirs:{spec}} | {ours / theirs - 1:+.1%}"


def _failures(review: CodeReview) -> str:
    failed = sorted(((ratio, name) for name, ratio in review.ratios.items() if ratio > _LISTED_ABOVE), reverse=True)
    return "; ".join(f"{name.replace('_', ' ')} {ratio:,.2f}" for ratio, name in failed) or "none"


def published_table(frames: list[PublishedFrame]) -> str:
    """Return Markdown tables that compare the nonlinear models and the design forces with the source's."""
    models = [
        "| Frame | T1, s | Source | | Peak shear, kN | Source | | With basic hinges | With fibers | LS drift |",
        "|---|---|---|---|---|---|---|---|---|---|",
    ]
    codes = [
        "| Frame | T, s | Source | Cs | Source | | Design drift | Limit | Ratios over 1.05 |",
        "|---|---|---|---|---|---|---|---|---|",
    ]
    for verdict, published, other_peaks_kn, aci318_19_review in frames:
        period_s, peak_kn, coefficient, design_period_s, limit = (published[key] for key in _KEYS)
        drift, seismic = verdict.outcome.drifts[1].max(), aci318_19_review.seismic
        cells = [
            _comparison_cells(verdict.outcome.period_s, period_s, ".3f"),
            _comparison_cells(peak_shear_kn(verdict), peak_kn, ",.0f"),
            *(f"{other_kn:,.0f}" for other_kn in other_peaks_kn),
            "not reached" if np.isnan(drift) else f"{drift:.2%}",
        ]
        models.append(f"| {verdict.frame.name} | {' | '.join(cells)} |")
        cells = [
            f"{seismic['design_period_s']:.2f} | {design_period_s:.2f}",
            _comparison_cells(seismic["Cs"], coefficient, ".4f"),
            f"{max(seismic['design_drifts']):.2%} | {limit:.0%}",
            _failures(aci318_19_review),
        ]
        codes.append(f"| {verdict.frame.name} | {' | '.join(cells)} |")
    return "\n".join(["## Published buildings", "", *models, "", *codes, ""])
