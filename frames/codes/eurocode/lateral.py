"""The horizontal actions on one design, and the checks of its stories: EN 1998-1 4.3.3 and 4.4, and EN 1992-1-1 5.2."""

from typing import Any

import numpy as np

from frames.analysis import irregularity, modes
from frames.analysis.block_solver import CASES
from frames.analysis.elastic import U
from frames.analysis.findings import NO_COMBINATION, check_rule
from frames.analysis.loads import set_lateral_forces
from frames.analysis.model import QUAKE, WIND, CodeModel
from frames.codes.eurocode.rules import RULES
from frames.codes.rulebook import rule_numbers
from frames.irregularity import SOFT, WEAK
from sections.codes.eurocode import seismic
from sections.compiled import clause, inlined
from sections.flexure import moment_at

DAMAGE, STABILITY, PERIOD = rule_numbers(RULES, "damage_limitation stability analysis_period")
SOFT_STORY, WEAK_STORY = rule_numbers(RULES, "soft_story weak_story")
DEAD_FACTOR, VARIABLE_FACTOR, WIND_SHARE = 1.35, 1.5, 0.6  # EN 1990 Tables A1.2(B) and A1.1
_STIFFNESS_LOSS = seismic.CRACKED_INERTIA / (0.4 / 1.2)  # of the analysis, over the 0.4 Ecd I of EN 1992-1-1 H.1.2


@clause
def mass_correction(period_s: float, corner_s: float, stories: int) -> float:
    """Return the correction factor lambda on the base shear, by EC8 4.3.3.2.2(1). `corner_s` is TC."""
    return 0.85 if period_s <= 2 * corner_s and stories > 2 else 1.0


@inlined
def set_story_strengths(model: CodeModel) -> None:
    """Fill in each story's lateral resistance."""
    for column in model.columns:
        column.gravity_strength_knm = moment_at(model.column_sections[column.section].factored, column.gravity_kn)
    irregularity.set_story_strengths(model)


@inlined
def _is_uneven(model: CodeModel) -> bool:
    """Return whether the design has a soft or a weak story, which makes it irregular in elevation by 4.2.3.3."""
    set_lateral_forces(model.stories, 1.0)
    modes.set_static_drifts(model.stories, model.workspace.flexibility)
    irregularity.set_story_stiffnesses(model.stories)
    set_story_strengths(model)
    return irregularity.has_soft_story(model.stories) or irregularity.has_weak_story(model.stories)


@inlined
def _check_lateral_force_method(model: CodeModel) -> None:
    """Check the conditions of 4.3.3.2.1 for a frame whose file insists on lateral forces."""
    stories = model.stories
    check_rule(
        model.findings, model.columns[0], PERIOD, model.basis.period_s, model.basis.max_static_period_s, NO_COMBINATION
    )
    for story in range(len(stories) - 1):
        column = model.columns[stories[story].first_column]
        least_kn_m = irregularity.least_stiffness_kn_m(stories, story, SOFT)
        check_rule(model.findings, column, SOFT_STORY, least_kn_m, stories[story].stiffness_kn_m, NO_COMBINATION)
        strength_kn, above_kn = irregularity.story_strengths_kn(stories, story)
        check_rule(model.findings, column, WEAK_STORY, WEAK * above_kn, strength_kn, NO_COMBINATION)


@inlined
def set_seismic_forces(model: CodeModel) -> None:
    """Fill in the floors' forces, and each story's elastic drift with the shear that causes it.

    It first finds the period, the behavior factor and the curvature ductility, and chooses between lateral forces
    (4.3.3.2) and modes (4.3.3.3).
    """
    basis, stories, work = model.basis, model.stories, model.workspace
    modes.set_flexibility(stories, model.columns, model.stiffness, work.displacements, work.flexibility)
    basis.period_s = modes.first_period_s(stories, work.flexibility, work.scratch)
    basis.uneven = _is_uneven(model)
    basis.behavior_factor = basis.behavior_factors[basis.uneven]
    spectrum = work.spectra[basis.uneven]
    basis.ductility = basis.steel_factor * seismic.curvature_ductility(
        basis.behavior_factor, basis.period_s, basis.corner_s
    )
    may_be_static = basis.may_be_static and not basis.uneven and basis.period_s <= basis.max_static_period_s
    basis.modal = basis.may_be_modal and not may_be_static
    if basis.modal:
        modes.set_modal_drifts(stories, work, spectrum, basis.torsion)
        for story in range(len(stories)):
            above_kn = stories[story + 1].shear_kn if story + 1 < len(stories) else 0.0
            stories[story].lateral_kn = stories[story].shear_kn - above_kn
    else:
        correction = mass_correction(basis.period_s, basis.corner_s, len(stories))
        set_lateral_forces(stories, basis.torsion * correction * modes.sa_g(spectrum, basis.period_s))
        modes.set_static_drifts(stories, work.flexibility)


@inlined
def _push_joint(model: CodeModel, column: Any, case: int, floor_kn: float) -> None:
    """Add a joint's share, by weight, of a floor's horizontal force to a load case."""
    share = column.joint_weight_kn / model.stories[column.story].weight_kn
    model.displacements[case // CASES, column.end].at[U, case % CASES] += floor_kn * share


@inlined
def set_factored_loads(model: CodeModel) -> None:
    """Fill in each floor's full design load."""
    for floor in model.stories:
        dead_kn = floor.load_kn + floor.leaning_weight_kn - model.basis.live_share * floor.floor_live_kn
        floor.factored_kn = DEAD_FACTOR * dead_kn + VARIABLE_FACTOR * floor.floor_live_kn


@inlined
def add_tilt(model: CodeModel) -> None:
    """Load the frame with the horizontal forces of its imperfection under the full design load, by EC2 5.2.

    A combination has only one lateral case, so the two cases of wind, leading and accompanying, include these forces.
    """
    basis = model.basis
    set_factored_loads(model)
    for column in model.columns:
        floor = model.stories[column.story]
        tilt_kn = basis.tilt * floor.factored_kn
        _push_joint(model, column, basis.tilt_case, tilt_kn)
        if basis.tilt_case != WIND:
            _push_joint(model, column, WIND, tilt_kn / VARIABLE_FACTOR)
            _push_joint(model, column, WIND + 1, WIND_SHARE * floor.wind_kn + tilt_kn / VARIABLE_FACTOR)


@inlined
def set_seismic_cases(model: CodeModel) -> None:
    """Complete the two seismic load cases. The static cases must have been solved."""
    reversed_case = model.basis.reversed_case
    if model.basis.modal:
        modes.set_modal_forces(model, (QUAKE, reversed_case), 1.0)
    else:
        modes.repeat_static_forces(model.forces, reversed_case)


@inlined
def check_stories(model: CodeModel, stories: np.ndarray) -> None:
    """Check the drift (4.4.3.2) and sensitivity theta (4.4.2.2) of one plane's stories, and fill in their amplifiers.

    The columns' seismic axial forces are multiplied by the largest amplifier of their story and those above.
    """
    basis, gravity_kn, factored_kn, largest = model.basis, 0.0, 0.0, 1.0
    for story in range(len(stories) - 1, -1, -1):
        floor = stories[story]
        gravity_kn += max(floor.weight_kn, floor.load_kn + floor.leaning_weight_kn)
        factored_kn += floor.factored_kn
        drift_ratio_per_kn = floor.drift_m / (floor.shear_kn * floor.height_m)
        floor.gravity_kn, floor.stability = gravity_kn, basis.behavior_factor * gravity_kn * drift_ratio_per_kn
        floor.amplifier = seismic.second_order_factor(floor.stability)
        floor.sway_amplifier = 1 / max(1 - _STIFFNESS_LOSS * factored_kn * drift_ratio_per_kn, 0.1)
        elastic = max(floor.drift_m, floor.edge_drift_m) / floor.height_m
        floor.design_drift = basis.behavior_factor * floor.amplifier * elastic
        column, largest = model.columns[floor.first_column], max(largest, floor.amplifier)
        check_rule(
            model.findings,
            column,
            DAMAGE,
            basis.damage_reduction * floor.design_drift,
            basis.damage_limit,
            NO_COMBINATION,
        )
        check_rule(model.findings, column, STABILITY, floor.stability, seismic.MAX_SENSITIVITY, NO_COMBINATION)
        for number in range(floor.first_column, floor.end_column):
            model.forces[number, QUAKE].axial_kn *= largest
            for case in range(basis.reversed_case, model.forces.shape[1]):  # the last cases are the other seismic ones
                model.forces[number, case].axial_kn *= largest
    if not basis.may_be_modal:
        _check_lateral_force_method(model)


@inlined
def amplifier(floor: Any, combination: Any) -> float:
    """Return the factor on a story's sway moments that stands for second-order effects in this combination."""
    return floor.amplifier if combination.seismic else floor.sway_amplifier


@inlined
def set_beam_magnifiers(stories: np.ndarray, combinations: np.ndarray, magnifiers: np.ndarray) -> None:
    """Fill in the factor on each floor's beams: the larger of the amplifiers of the stories below and above."""
    for story in range(len(stories)):
        below, above = stories[story], stories[min(story + 1, len(stories) - 1)]
        for number in range(len(combinations)):
            magnifiers[story, number] = max(
                amplifier(below, combinations[number]), amplifier(above, combinations[number])
            )
