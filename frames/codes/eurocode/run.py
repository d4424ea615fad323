"""The kernel of the Eurocodes: it runs every check on one design."""

import numpy as np

from frames.analysis import elastic, findings
from frames.analysis.demands import check_beams
from frames.analysis.loads import set_gravity
from frames.analysis.members import assign_sections, set_stiffness
from frames.analysis.model import CodeModel
from frames.codes.eurocode import lateral
from frames.codes.eurocode.beams import check_proportions
from frames.codes.eurocode.capacity_design import check_capacity_design
from frames.codes.eurocode.columns import check_columns
from frames.codes.eurocode.rules import RULES
from frames.codes.rulebook import rule_numbers
from sections.codes.eurocode.seismic import CRACKED_INERTIA
from sections.compiled import inlined, kernel

(GIVEN_WEIGHT,) = rule_numbers(RULES, "given_weight")


@inlined
def check_members(model: CodeModel) -> float:
    """Check the members of an analyzed design, and return the mass in kg of their hoops, laps, hooks and skin bars."""
    findings.check_sections(model)
    check_beams(model)
    check_proportions(model)
    check_columns(model)
    return check_capacity_design(model)


@kernel
def run_checks(model: CodeModel, choice: np.ndarray) -> tuple[float, float]:
    """Check the design in which each group has the row `choice[group]` of its catalog, and fill in the model.

    Return the sum of the ratios' excesses over 1, and the mass in kg of the hoops, laps, hooks and skin bars.
    """
    assign_sections(model, choice)
    set_stiffness(model, CRACKED_INERTIA, CRACKED_INERTIA)
    set_gravity(model)
    elastic.factorize_stiffness(model)
    lateral.set_seismic_forces(model)
    elastic.set_loads(model)
    lateral.add_tilt(model)
    elastic.solve_cases(model)
    lateral.set_seismic_cases(model)
    findings.clear(model.findings)
    findings.check_given_weights(model, GIVEN_WEIGHT)
    lateral.check_stories(model, model.stories)
    lateral.set_beam_magnifiers(model.stories, model.combinations, model.magnifiers)
    steel_kg = check_members(model)
    return findings.total_excess(model.findings), steel_kg
