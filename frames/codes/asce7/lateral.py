"""The seismic forces of one design, and the checks of its stories: ASCE 7 12.3, 12.8, 12.9 and 12.12."""

from typing import Any

import numpy as np

from frames.analysis import irregularity, modes
from frames.analysis.findings import NO_COMBINATION, check_rule
from frames.analysis.loads import set_lateral_forces, use_given_forces
from frames.analysis.model import DEAD, LIVE, QUAKE, CodeModel
from frames.codes.aci318.rules import RULES
from frames.codes.rulebook import rule_numbers
from frames.irregularity import MAX_DRIFT_STEP
from sections.codes.asce7_22 import seismic as asce7
from sections.compiled import inlined

CODE_DRIFT, STABILITY, GIVEN_SHEAR = rule_numbers(RULES, "code_drift stability given_shear")
SOFT_STORY, EVEN_DRIFTS, WEAK_STORY = rule_numbers(RULES, "soft_story even_drifts weak_story")


@inlined
def set_equivalent_forces(
    basis: Any, stories: np.ndarray, spectrum: np.ndarray, period_s: float, min_coefficient: float
) -> float:
    """Fill in the equivalent lateral forces at this period (12.8.1 and 12.8.3), and return Cs."""
    coefficient = max(basis.spectrum_factor * modes.sa_g(spectrum, max(period_s, basis.peak_s)), min_coefficient)
    exponent = asce7.height_exponent(period_s)
    for floor in stories:
        floor.height_factor = floor.level_m**exponent
    set_lateral_forces(stories, coefficient)
    return coefficient


@inlined
def _scale_modal_response(basis: Any, stories: np.ndarray, min_drift_coefficient: float) -> None:
    """Scale the modal response up to the static base shear, by 12.9.1.4.

    The floors' forces become the steps between the scaled story shears.
    """
    weight_kn = 0.0
    for floor in stories:
        weight_kn += floor.weight_kn
    coefficient = stories[0].shear_kn / weight_kn
    basis.modal_scale = max(basis.base_shear_coefficient / coefficient, 1.0)
    drift_scale, above_kn = max(min_drift_coefficient / coefficient, 1.0), 0.0
    for story in range(len(stories) - 1, -1, -1):
        floor = stories[story]
        floor.lateral_kn = basis.modal_scale * floor.shear_kn - above_kn
        above_kn = basis.modal_scale * floor.shear_kn
        floor.drift_m, floor.shear_kn = drift_scale * floor.drift_m, drift_scale * floor.shear_kn


@inlined
def is_exempt_from_soft_stories(basis: Any, stories: np.ndarray) -> bool:
    """Return whether the story drifts are so even that no story counts as soft, by exception 1 of 12.3.2.2."""
    return basis.has_drift_exception != 0 and irregularity.largest_drift_step(stories) <= MAX_DRIFT_STEP


@inlined
def _replace_by_given_forces(model: CodeModel) -> None:
    """Put the frame file's forces in place of the standard's, after checking that no story's shear falls."""
    standard_kn = given_kn = 0.0
    for story in range(len(model.stories) - 1, -1, -1):
        floor = model.stories[story]
        standard_kn, given_kn = standard_kn + floor.lateral_kn, given_kn + floor.given_lateral_kn
        if model.basis.checks_given_loads:
            check_rule(
                model.findings, model.columns[floor.first_column], GIVEN_SHEAR, standard_kn, given_kn, NO_COMBINATION
            )
    use_given_forces(model.stories)
    modes.set_static_drifts(model.stories, model.workspace.flexibility)


@inlined
def set_seismic_forces(model: CodeModel) -> None:
    """Fill in the floors' design forces (12.8 or 12.9), and each story's elastic drift and the shear that causes it.

    Drifts are found under a separate set of forces, since 12.8.6 relaxes the limits on the period and on the base shear
    for them. All results include the factor for accidental torsion.
    """
    basis, stories, work = model.basis, model.stories, model.workspace
    spectrum = work.spectra[0]
    modes.set_flexibility(stories, model.columns, model.stiffness, work.displacements, work.flexibility)
    basis.period_s = modes.first_period_s(stories, work.flexibility, work.scratch)
    period_s = max(basis.period_s, basis.min_period_s)
    drift_coefficient = set_equivalent_forces(
        basis, stories, spectrum, min(period_s, basis.max_drift_period_s), basis.min_drift_coefficient
    )
    modes.set_static_drifts(stories, work.flexibility)
    irregularity.set_story_stiffnesses(stories)
    basis.has_soft_story = irregularity.has_soft_story(stories) and not is_exempt_from_soft_stories(basis, stories)
    basis.modal = basis.always_modal != 0 or (basis.modal_if_soft != 0 and basis.has_soft_story != 0)
    basis.design_period_s = min(period_s, basis.max_period_s)
    basis.base_shear_coefficient = set_equivalent_forces(
        basis, stories, spectrum, basis.design_period_s, basis.min_coefficient
    )
    if basis.has_given_forces:
        _replace_by_given_forces(model)
    elif basis.modal:
        modes.set_modal_drifts(stories, work, spectrum, basis.spectrum_factor)
        min_drift_coefficient = drift_coefficient if basis.scales_modal_drifts else basis.min_drift_coefficient
        _scale_modal_response(basis, stories, min_drift_coefficient)
    for floor in stories:
        floor.lateral_kn *= basis.torsion
        floor.shear_kn *= basis.torsion
        floor.drift_m *= basis.torsion


@inlined
def _set_static_shears(members: np.ndarray, forces: np.ndarray) -> None:
    for member in members:
        quake = forces[member.number, QUAKE]
        member.quake_shear_kn = abs(quake.start_knm + quake.end_knm) / member.flexible_m


@inlined
def set_member_forces(model: CodeModel) -> None:
    """Fill in the members' seismic forces and shears, by CQC if the design is modal. Solve the static cases first."""
    basis = model.basis
    if basis.modal:
        modes.set_modal_forces(model, (QUAKE, basis.reversed_case), basis.torsion * basis.modal_scale)
    else:
        _set_static_shears(model.columns, model.forces)
        _set_static_shears(model.beams, model.forces)
        if basis.modal_if_soft:
            modes.repeat_static_forces(model.forces, basis.reversed_case)


@inlined
def check_stories(model: CodeModel) -> None:
    """Check each story's drift (12.12.1) and stability (12.8.7), and fill in the dead and live load above it."""
    basis = model.basis
    for floor in model.stories:
        floor.dead_kn, floor.live_kn = floor.leaning_dead_kn, floor.leaning_live_kn
        for number in range(floor.first_column, floor.end_column):
            floor.dead_kn += model.forces[number, DEAD].axial_kn
            floor.live_kn += model.forces[number, LIVE].axial_kn
        load_kn = floor.dead_kn + basis.stability_live_share * floor.live_kn
        floor.stability = asce7.stability_coefficient(load_kn, floor.drift_m, floor.shear_kn, floor.height_m)
        elastic = max(floor.drift_m, floor.edge_drift_m) / floor.height_m
        floor.design_drift = basis.drift_factor * asce7.p_delta_factor(floor.stability) * elastic
        column = model.columns[floor.first_column]
        check_rule(model.findings, column, CODE_DRIFT, floor.design_drift, basis.drift_limit, NO_COMBINATION)
        check_rule(model.findings, column, STABILITY, floor.stability, basis.max_stability, NO_COMBINATION)


@inlined
def check_irregularities(model: CodeModel, stories: np.ndarray) -> None:
    """Check one plane's stories for the soft and weak ones that 12.3.3 forbids. Their strengths must have been set."""
    basis, shear_kn = model.basis, stories[len(stories) - 1].lateral_kn
    for story in range(len(stories) - 2, -1, -1):
        floor, column = stories[story], model.columns[stories[story].first_column]
        shear_kn += floor.lateral_kn
        if basis.min_stiffness_share:
            shares = basis.min_stiffness_share, basis.min_mean_stiffness_share
            least_kn_m = irregularity.least_stiffness_kn_m(stories, story, shares)
            if least_kn_m > floor.stiffness_kn_m and is_exempt_from_soft_stories(basis, stories):
                step = irregularity.largest_drift_step(stories)
                check_rule(model.findings, column, EVEN_DRIFTS, step, MAX_DRIFT_STEP, NO_COMBINATION)
            else:
                check_rule(model.findings, column, SOFT_STORY, least_kn_m, floor.stiffness_kn_m, NO_COMBINATION)
        if basis.min_strength_share:
            strength_kn, above_kn = irregularity.story_strengths_kn(stories, story)
            least_kn = min(basis.min_strength_share * above_kn, basis.exempt_overstrength * max(shear_kn, 1e-9))
            check_rule(model.findings, column, WEAK_STORY, least_kn, strength_kn, NO_COMBINATION)
