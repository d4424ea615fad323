"""The seismic forces of one design of a building: ASCE 7-22 12.3.2, 12.5, 12.8 and 12.9."""

from frames.analysis import irregularity
from frames.analysis.building import lateral
from frames.analysis.building.workspace import along
from frames.analysis.model import CodeModel, fields
from frames.codes.asce7.lateral import is_exempt_from_soft_stories, set_equivalent_forces
from sections.compiled import inlined

IRREGULAR_RATIO, EXTREME_RATIO = 1.2, 1.4  # of TIR
_ONE_SIDED_SHARE = 0.75  # of a story's strength
_MAX_AMPLIFICATION = 3.0
_SAME_LINE_M = 1e-3
ALWAYS, IF_IRREGULAR, IF_EXTREME = range(3)
"""When the design includes accidental torsion: under Standard 2800, in categories C to F, and in the others."""

BASIS = fields("torsion_ratio", "torsion_rule is_one_sided has_torsion")
"""The fields that a building adds. `torsion_ratio` is TIR, and `has_torsion` whether accidental torsion counts."""


@inlined
def _set_amplifications(model: CodeModel, axis: int) -> None:
    """Set each floor's Ax, by 12.8.4.3, from the workspace's `static_sways`."""
    for story, floor in enumerate(model.stories[along(model, axis)]):
        ratio = lateral.edge_over_mean(model, axis, story, -1)
        floor.torsion_factor = min(max((ratio / IRREGULAR_RATIO) ** 2, 1.0), _MAX_AMPLIFICATION)


@inlined
def _is_one_sided(model: CodeModel) -> bool:
    """Return whether over 75% of some story's strength is at or to one side of its center of mass (Table 12.3-1).

    A line's strength is taken as that of its beams, which come story by story and plane by plane.
    """
    found, total_knm, low_knm, high_knm = False, 0.0, 0.0, 0.0
    for position, beam in enumerate(model.beams):
        section, offset_m = model.beam_sections[beam.section], beam.lever_m - model.stories[beam.floor].center_m
        strength_knm = (section.sagging_knm + section.hogging_knm) * beam.is_seismic
        total_knm += strength_knm
        low_knm += strength_knm if offset_m < _SAME_LINE_M else 0.0
        high_knm += strength_knm if offset_m > -_SAME_LINE_M else 0.0
        if position + 1 == len(model.beams) or model.beams[position + 1].floor != beam.floor:
            found = found or max(low_knm, high_knm) > (_ONE_SIDED_SHARE + 1e-9) * total_knm
            total_knm = low_knm = high_knm = 0.0
    return found


@inlined
def _classify(model: CodeModel, axis: int) -> None:
    """Find a direction's equivalent lateral forces, and from those its story stiffnesses and its torsion."""
    basis, work, stories = model.basis, model.workspace, model.stories[along(model, axis)]
    direction = work.directions[axis]
    direction.design_period_s = min(max(direction.period_s, basis.min_period_s), basis.max_period_s)
    direction.coefficient = set_equivalent_forces(
        basis, stories, work.spectra[0], direction.design_period_s, basis.min_coefficient
    )
    for floor in stories:
        floor.torsion_factor = 1.0
    lateral.set_static_sways(model, work.flexibility, axis, True)
    lateral.set_static_drifts(model, axis)
    irregularity.set_story_stiffnesses(stories)
    direction.has_soft_story = irregularity.has_soft_story(stories) and not is_exempt_from_soft_stories(basis, stories)
    direction.torsion_ratio = lateral.torsion_ratio(model, axis)
    _set_amplifications(model, axis)


@inlined
def _set_modal_response(model: CodeModel, axis: int) -> None:
    """Fill in a direction's lateral cases, and scale its forces and drifts by 12.9.1.4."""
    basis, work, stories = model.basis, model.workspace, model.stories[along(model, axis)]
    direction, spectrum, weight_kn = work.directions[axis], work.spectra[0], 0.0
    for floor in stories:
        weight_kn += floor.weight_kn
        if basis.torsion_rule == IF_EXTREME or not basis.has_torsion:
            floor.torsion_factor = 1.0 if basis.has_torsion else 0.0
    lateral.set_static_sways(model, work.flexibility, axis, True)
    coefficient = lateral.set_modal_cases(model, axis, spectrum, basis.spectrum_factor) / weight_kn
    for_drifts = basis.min_drift_coefficient
    if basis.scales_modal_drifts:
        period_s = min(max(direction.period_s, basis.min_period_s), basis.max_drift_period_s)
        for_drifts = set_equivalent_forces(basis, stories, spectrum, period_s, for_drifts)
    direction.modal_scale = max(direction.coefficient / coefficient, 1.0)
    direction.drift_share = max(for_drifts / coefficient, 1.0) / direction.modal_scale


@inlined
def set_seismic_forces(model: CodeModel) -> None:
    """Fill in the seismic forces of the members, and each story's elastic drift with the shear that causes it."""
    basis, directions = model.basis, model.workspace.directions
    lateral.set_modes(model)
    for axis in range(2):
        _classify(model, axis)
    basis.modal, basis.is_one_sided = True, _is_one_sided(model)
    basis.torsion_ratio = max(directions[0].torsion_ratio, directions[1].torsion_ratio)
    is_irregular = basis.torsion_ratio > IRREGULAR_RATIO or basis.is_one_sided != 0
    basis.has_torsion = (True, is_irregular, basis.torsion_ratio > EXTREME_RATIO)[basis.torsion_rule]
    for axis in range(2):
        _set_modal_response(model, axis)
    lateral.set_story_responses(model, is_irregular and basis.torsion_rule != IF_EXTREME)
    lateral.set_member_forces(model)
