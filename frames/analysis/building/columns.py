"""The check of a building's columns under axial force and bending about both axes."""

from frames.analysis.findings import check_rule
from frames.analysis.model import CodeModel
from sections.biaxial import biaxial_ratio
from sections.compiled import inlined


@inlined
def check_biaxial(model: CodeModel, rule: int) -> None:
    """Check each column's demands in its two planes together. The code must have filled those in.

    The lateral moment in each plane can have either sign, so each takes the worse of a combination and its partner.
    """
    for column in model.columns:
        if column.is_turned:
            continue
        surface, worst_ratio, worst_combination = model.column_sections[column.section].surface, 0.0, 0
        in_plane, twin = model.demands[column.number], model.demands[column.twin]
        for number in range(len(model.combinations)):
            partner = model.combinations[number].partner
            if partner < number:
                continue
            over_h_knm = max(in_plane[number].moment_knm, in_plane[partner].moment_knm)
            over_b_knm = max(twin[number].moment_knm, twin[partner].moment_knm)
            forces_kn = (
                in_plane[number].axial_kn,
                in_plane[partner].axial_kn,
                twin[number].axial_kn,
                twin[partner].axial_kn,
            )
            least_kn, most_kn = min(forces_kn), max(forces_kn)
            for axial_kn in (most_kn, least_kn):
                ratio = biaxial_ratio(surface, axial_kn, over_h_knm, over_b_knm, worst_ratio)
                if ratio > worst_ratio:
                    worst_ratio, worst_combination = ratio, number
                    column.biaxial_kn, column.over_h_knm, column.over_b_knm = axial_kn, over_h_knm, over_b_knm
                if most_kn - least_kn < 1e-6:
                    break
        check_rule(model.findings, column, rule, worst_ratio, 1.0, worst_combination)
