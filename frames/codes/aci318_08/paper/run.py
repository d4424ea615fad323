"""The kernel of the source paper's rules: bending, sway and strong columns, with no hoops."""

import numpy as np

from frames.analysis import elastic, findings
from frames.analysis.demands import check_beams, set_demand, story_load_kn
from frames.analysis.findings import check_rule
from frames.analysis.loads import combined, set_gravity, set_lateral_forces
from frames.analysis.members import assign_sections, set_stiffness
from frames.analysis.model import CodeModel
from frames.codes.aci318 import columns
from frames.codes.aci318.columns import SWAY
from sections.codes.aci318_08 import general
from sections.compiled import inlined, kernel


@inlined
def _set_column_demands(model: CodeModel) -> None:
    """Fill in every column's P and M, with the sway moments of slender columns magnified by 10.10.7."""
    for floor in model.stories:
        for number in range(len(model.combinations)):
            combination, story_magnifier = model.combinations[number], 1.0
            if combination.lateral:
                story_magnifier = general.sway_magnifier(story_load_kn(model, floor, combination), floor.buckling_kn)
            for column in model.columns[floor.first_column : floor.end_column]:
                magnifier = story_magnifier if column.slender else 1.0
                if column.slender and combination.lateral:
                    check_rule(model.findings, column, SWAY, magnifier, general.MAX_SWAY_MAGNIFIER, number)
                forces = combined(model.forces, column.number, combination, magnifier)
                set_demand(column, model.demands[column.number, number], forces, number)


@kernel
def run_checks(model: CodeModel, choice: np.ndarray) -> tuple[float, float]:
    """Check the design in which each group has the row `choice[group]` of its catalog, and fill in the model.

    Return the sum of the ratios' excesses over 1, and 0 for the mass of hoops.
    """
    assign_sections(model, choice)
    set_stiffness(model, general.COLUMN_CRACKED_INERTIA, general.BEAM_CRACKED_INERTIA)
    set_gravity(model)
    set_lateral_forces(model.stories, model.basis.base_shear_coefficient)
    for floor in model.stories:
        floor.lateral_kn += floor.given_lateral_kn
    elastic.factorize_stiffness(model)
    elastic.set_loads(model)
    elastic.solve_cases(model)
    findings.clear(model.findings)
    findings.check_sections(model)
    check_beams(model)
    columns.set_buckling_loads(model)
    _set_column_demands(model)
    columns.check_columns(model)
    columns.check_strong_columns(model)
    return findings.total_excess(model.findings), 0.0
