"""The kernel of ACI 318-19: it runs every check on one design."""

import numpy as np

from frames.analysis.findings import total_excess
from frames.analysis.members import assign_sections
from frames.analysis.model import CodeModel
from frames.codes.aci318 import columns, members
from frames.codes.aci318_19 import detailing
from sections.compiled import inlined, kernel


@inlined
def narrow_flanges(beams: np.ndarray, sections: np.ndarray, spare_rows: int) -> None:
    """Reduce the strength and stiffness of each beam whose clear span limits its flange, by 6.3.2.1.

    The table has the widest flange. Such a beam gets a copy of its row, at `spare_rows` plus its position, in which the
    values are interpolated to the narrower flange.
    """
    for number in range(len(beams)):
        beam = beams[number]
        change_mm = 1e3 * beam.flange_span_share * beam.clear_m - sections[beam.section].overhang_mm
        if change_mm < 0:
            sections[spare_rows + number] = sections[beam.section]
            beam.section = spare_rows + number
            section, slopes = sections[beam.section], sections[beam.section].slopes
            section.gross_stiffness_knm2 += change_mm * slopes.gross_stiffness_knm2
            section.factored_sagging_knm += change_mm * slopes.factored_sagging_knm
            section.sagging_knm += change_mm * slopes.sagging_knm
            section.hogging_knm += change_mm * slopes.hogging_knm
            section.probable_sagging_knm += change_mm * slopes.probable_sagging_knm
            section.probable_hogging_knm += change_mm * slopes.probable_hogging_knm
            section.top_kn += change_mm * slopes.top_kn


@inlined
def check_members(model: CodeModel) -> float:
    """Check the members of an analyzed design, and return the mass in kg of the steel that they need besides."""
    bars_kg = detailing.choose_heavy_columns(model)
    detailing.share_hoop_sizes(model)
    members.check_strengths(model)
    if model.basis.strong_column:
        columns.check_strong_columns(model)
    return bars_kg + detailing.check_detailing(model)


@kernel
def run_checks(model: CodeModel, choice: np.ndarray) -> tuple[float, float]:
    """Check the design in which each group has the row `choice[group]` of its catalog, and fill in the model.

    Return the sum of the ratios' excesses over 1, and the mass in kg of the steel that is added: hoops, laps, hooks,
    skin bars, and the bars of heavily loaded columns.
    """
    assign_sections(model, choice)
    narrow_flanges(model.beams, model.beam_sections, model.basis.spare_rows)
    members.analyze(model)
    steel_kg = check_members(model)
    return total_excess(model.findings), steel_kg
