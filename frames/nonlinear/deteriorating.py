"""The members of the `imk` model: Haselton's stiffnesses and backbones, with the code's strengths and limits."""

from dataclasses import replace

from frames.model.structural_model import Member
from frames.nonlinear.mechanism import hinge_distance_m
from frames.nonlinear.structure import BeamMember, ColumnMember, Hinge, NonlinearMember
from sections.codes.haselton_2016 import hinges as haselton
from sections.confinement import conforming_hoops
from sections.members import Beam, Hoops

RESIDUAL_STRENGTH = 0.01


def _hinge(
    hinge: Hinge,
    member: NonlinearMember,
    hoops: Hoops,
    spacing_mm: float,
    axial_ratio: float,
    faces_factor: float = 1.0,
) -> Hinge:
    """Return the hinge with Haselton's rotations. `faces_factor` allows for unequal steel on a beam's two faces."""
    section, expected = member.section, member.materials.expected
    hoop_ratio = hoops.shear_area_mm2 / (section.b_mm * spacing_mm)
    thinnest_mm = min(layer.bar_mm for layer in section.bar_layers())
    buckling = haselton.buckling_coefficient(spacing_mm, thinnest_mm, expected.fy_mpa)
    steel_ratio = section.steel_mm2 / (section.b_mm * (section.h_mm - section.edge_mm))
    capping = faces_factor * haselton.capping_rotation(axial_ratio, hoop_ratio, expected.fc_mpa, buckling, steel_ratio)
    zero_strength = capping + haselton.post_capping_rotation(axial_ratio, hoop_ratio)
    return hinge._replace(row=hinge.row._replace(a=capping, b=zero_strength, c=RESIDUAL_STRENGTH))


def _stiffness_share(member: NonlinearMember, geometry: Member, axial_ratio: float) -> float:
    shear_span_m = (geometry.length_m - sum(member.offsets_m)) / 2
    return geometry.stiffness_share or haselton.stiffness_share(axial_ratio, 1e3 * shear_span_m / member.section.h_mm)


def deteriorating_column(column: ColumnMember, geometry: Member) -> ColumnMember:
    """Return the column with Haselton's parameters, at its axial load under gravity."""
    hoops = column.hoops or conforming_hoops(column.section, column.materials)
    axial_ratio = max(1e3 * column.gravity_kn / (column.section.area_mm2 * column.materials.expected.fc_mpa), 0.0)
    return replace(
        column,
        stiffness_share=_stiffness_share(column, geometry, axial_ratio),
        positive=_hinge(column.positive, column, hoops, hoops.end_spacing_mm, axial_ratio),
        negative=_hinge(column.negative, column, hoops, hoops.end_spacing_mm, axial_ratio),
        energy_factor=haselton.energy_factor(axial_ratio),
    )


def deteriorating_beam(beam: BeamMember, geometry: Member, has_rigid_ends: bool) -> BeamMember:
    """Return the beam with Haselton's parameters. A sagging hinge beyond the end zone has the hoops of the middle."""
    section, expected, span_m = beam.section, beam.materials.expected, geometry.length_m - sum(beam.offsets_m)
    assert isinstance(section, Beam)
    hoops = beam.hoops or conforming_hoops(section, beam.materials)
    strengths_knm = beam.positive.yield_knm + beam.negative.yield_knm
    sagging_from_end_mm = 1e3 * (span_m - hinge_distance_m(strengths_knm, beam.gravity_kn_m, span_m))
    sagging_spacing_mm = hoops.middle_spacing_mm if sagging_from_end_mm > hoops.end_length_mm else hoops.end_spacing_mm
    index_per_mm2 = expected.fy_mpa / (expected.fc_mpa * section.b_mm * section.least_effective_depth_mm)
    top_mm2 = section.faces[0].area_mm2 + (beam.flange.steel_mm2 if beam.flange else 0.0)
    factor = haselton.unequal_faces_factor(index_per_mm2 * top_mm2, index_per_mm2 * section.faces[1].area_mm2)
    clear_span_factor = 1.0 if has_rigid_ends else (span_m / geometry.length_m) ** 3
    return replace(
        beam,
        stiffness_share=_stiffness_share(beam, geometry, 0.0) * clear_span_factor,
        positive=_hinge(beam.positive, beam, hoops, sagging_spacing_mm, 0.0, factor),
        negative=_hinge(beam.negative, beam, hoops, hoops.end_spacing_mm, 0.0, 1 / factor),
        energy_factor=haselton.energy_factor(0.0),
    )
