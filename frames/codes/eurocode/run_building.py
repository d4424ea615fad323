"""The kernel of the Eurocodes for a building: its regularity in plan, its actions, and every check of one design."""

import math

import numpy as np

from frames.analysis import findings, irregularity
from frames.analysis.building import lateral
from frames.analysis.building.columns import check_biaxial
from frames.analysis.building.elastic import solve_gravity
from frames.analysis.building.lateral import FORCES, TORQUES
from frames.analysis.building.masses import set_gravity
from frames.analysis.building.workspace import TURN, along
from frames.analysis.findings import NO_COMBINATION, check_rule
from frames.analysis.loads import set_lateral_forces
from frames.analysis.members import assign_sections, set_stiffness
from frames.analysis.model import CodeModel, fields
from frames.analysis.modes import sa_g
from frames.codes.eurocode import lateral as plane
from frames.codes.eurocode.lateral import VARIABLE_FACTOR, WIND_SHARE
from frames.codes.eurocode.rules import RULES
from frames.codes.eurocode.run import check_members
from frames.codes.eurocode.seismic_basis import FLEXIBLE, IRREGULAR, REGULAR
from frames.codes.rulebook import rule_numbers
from sections.codes.eurocode import seismic
from sections.compiled import inlined, kernel

BIAXIAL, SECONDARY = rule_numbers(RULES, "biaxial secondary")
BASIS = fields("eccentricity_ratio radius_ratio", "is_compact plan")
"""What a building adds: the largest e0 / r, the least r / ls, whether its outline is regular, and `PLANS`."""
MAX_ECCENTRICITY_RATIO = 0.3  # EC8 4.2.3.2(6)
_MAX_SECONDARY_SHARE = 0.15  # EC8 4.2.2(4)


@inlined
def _check_secondary_lines(model: CodeModel, axis: int) -> None:
    """Check what the gravity lines add to each story's stiffness. The stories must hold their drifts without them."""
    lateral.set_static_sways(model, model.workspace.whole_flexibility, axis, False)
    for story, floor in enumerate(model.stories[along(model, axis)]):
        whole_m = abs(lateral.drift_m(model, model.workspace.static_sways[FORCES], axis, story, floor.center_m))
        share, column = max(floor.drift_m / whole_m - 1, 0.0), model.columns[floor.first_column]
        check_rule(model.findings, column, SECONDARY, share, _MAX_SECONDARY_SHARE, NO_COMBINATION)


@inlined
def _classify(model: CodeModel, axis: int) -> None:
    """Add one direction to the measures of regularity in plan (EC8 4.2.3.2) and in elevation (4.2.3.3).

    e0 and r are ratios of each floor's movements, under forces and under torques in the lateral pattern.
    """
    basis, work, stories = model.basis, model.workspace, model.stories[along(model, axis)]
    set_lateral_forces(stories, 1.0)
    lateral.set_static_sways(model, work.flexibility, axis, False)
    for story, floor in enumerate(stories):
        per_torque = work.static_sways[TORQUES, 3 * story + TURN]
        eccentricity_m = work.static_sways[FORCES, 3 * story + TURN] / per_torque
        radius_m = math.sqrt(max(work.static_sways[FORCES, 3 * story + axis] / per_torque - eccentricity_m**2, 1e-12))
        basis.eccentricity_ratio = max(basis.eccentricity_ratio, abs(eccentricity_m) / radius_m)
        basis.radius_ratio = min(basis.radius_ratio, radius_m / math.sqrt(floor.inertia_kn_m2 / floor.weight_kn))
    lateral.set_static_drifts(model, axis)
    irregularity.set_story_stiffnesses(stories)
    basis.uneven |= irregularity.has_soft_story(stories) or irregularity.has_weak_story(stories)
    if basis.has_gravity_lines:
        _check_secondary_lines(model, axis)


@inlined
def _set_modal_response(model: CodeModel, axis: int, spectrum: np.ndarray) -> None:
    """Fill in a direction's lateral cases. Accidental torsion takes the lateral force method's forces (4.3.3.3.3)."""
    basis, work, stories = model.basis, model.workspace, model.stories[along(model, axis)]
    direction = work.directions[axis]
    correction = plane.mass_correction(direction.period_s, basis.corner_s, len(stories))
    direction.design_period_s, direction.coefficient = (
        direction.period_s,
        correction * sa_g(spectrum, direction.period_s),
    )
    direction.modal_scale = direction.drift_share = 1.0
    set_lateral_forces(stories, direction.coefficient)
    for floor in stories:
        floor.torsion_factor = 1.0
    lateral.set_static_sways(model, work.flexibility, axis, True)
    direction.torsion_ratio = lateral.torsion_ratio(model, axis)
    lateral.set_modal_cases(model, axis, spectrum, 1.0)
    ductility = seismic.curvature_ductility(basis.behavior_factor, direction.period_s, basis.corner_s)
    basis.ductility = max(basis.ductility, basis.steel_factor * ductility)


@inlined
def _set_static_forces(model: CodeModel) -> None:
    """Fill in the floors' forces of the leading and the accompanying wind, if there is wind, and of the tilt."""
    forces_kn = model.workspace.static_kn
    plane.set_factored_loads(model)
    for number, floor in enumerate(model.stories):
        forces_kn[len(forces_kn) - 1, number] = tilt_kn = model.basis.tilt * floor.factored_kn
        if len(forces_kn) > 1:
            forces_kn[0, number] = floor.wind_kn + tilt_kn / VARIABLE_FACTOR
            forces_kn[1, number] = WIND_SHARE * floor.wind_kn + tilt_kn / VARIABLE_FACTOR


@inlined
def _set_actions(model: CodeModel) -> None:
    """Choose the behavior factor, and fill in the lateral forces of the members and the stories."""
    basis = model.basis
    lateral.set_modes(model)
    plane.set_story_strengths(model)
    basis.eccentricity_ratio, basis.radius_ratio, basis.uneven, basis.ductility = 0.0, math.inf, False, 0.0
    for axis in range(2):
        _classify(model, axis)
    is_regular = basis.is_compact and basis.eccentricity_ratio <= MAX_ECCENTRICITY_RATIO
    basis.plan = FLEXIBLE if basis.radius_ratio < 1 else REGULAR if is_regular else IRREGULAR
    basis.modal, basis.behavior_factor = True, basis.behavior_factors[2 * basis.plan + basis.uneven]
    for axis in range(2):
        _set_modal_response(model, axis, model.workspace.spectra[2 * basis.plan + basis.uneven])
    _set_static_forces(model)
    lateral.set_story_responses(model, True)
    lateral.set_member_forces(model)


@kernel
def run_checks(model: CodeModel, choice: np.ndarray) -> tuple[float, float]:
    """Check a design as `run.run_checks` does that of a plane frame."""
    assign_sections(model, choice)
    findings.clear(model.findings)
    set_stiffness(model, seismic.CRACKED_INERTIA, seismic.CRACKED_INERTIA)
    set_gravity(model)
    solve_gravity(model)
    _set_actions(model)
    for axis in range(2):
        stories = model.stories[along(model, axis)]
        plane.check_stories(model, stories)
        plane.set_beam_magnifiers(stories, model.combinations, model.magnifiers[along(model, axis)])
    steel_kg = check_members(model)
    check_biaxial(model, BIAXIAL)
    return findings.total_excess(model.findings), steel_kg
