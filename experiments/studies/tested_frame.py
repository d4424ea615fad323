"""rcopt's models against the two-story frame tested by Vecchio and Emara (ACI Structural Journal 89(1), 1992)."""

import math
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from frames.codes.aci318 import hinges
from frames.io.frame_file import frame_from_settings
from frames.io.reading.tables import read_table
from frames.model.frame import Design
from frames.nonlinear.idealize import idealize
from frames.nonlinear.structure import ColumnMember, Hinge, Structure
from opensees_models.roof_push import push_at_roof
from opensees_models.workers import Workers
from opensees_models.workers.supervisor import Failure
from sections.codes.asce41_13 import hinges as asce41
from sections.codes.asce41_13 import shear as asce41_shear
from sections.errors import InputError, InstallationError
from sections.materials import Materials
from sections.members import Beam, Column, Hoops

SPAN_M, STORY_M, COLUMN_LOAD_KN = 3.5, 2.0, 700.0
MEASURED = Materials(fc_mpa=30.0, fy_mpa=418.0, expected_factors=(1.0, 1.0))
MODELS = [(model, joints) for joints in ("center-line", "rigid") for model in ("hinge", "fiber")]
_BAR_MM, _TIE_MM = math.sqrt(4 * 300 / math.pi), math.sqrt(4 * 100 / math.pi)
_HOOPS = Hoops(_TIE_MM, 2, 2, 125.0, 125.0)
# The centers of the bars lie 50 mm from the faces of the beams, and 40 mm from those of the columns.
_BEAM = Beam(300.0, 400.0, 4, 4, _BAR_MM, hoop_mm=_TIE_MM, cover_mm=50 - _TIE_MM - _BAR_MM / 2)
_COLUMN = Column(300.0, 400.0, 8, _BAR_MM, hoop_mm=_TIE_MM, cover_mm=40 - _TIE_MM - _BAR_MM / 2)
_TIME_LIMIT_S = 300


class LoadCurve(NamedTuple):
    """Base shear against roof displacement."""

    roof_mm: np.ndarray
    shear_kn: np.ndarray

    @property
    def peak_kn(self) -> float:
        """The largest base shear."""
        return float(self.shear_kn.max())

    def shear_at_kn(self, roof_mm: float) -> float:
        """Return the base shear at this displacement, or NaN beyond the end of the curve."""
        return float(np.interp(roof_mm, self.roof_mm, self.shear_kn, right=np.nan))


def read_measured_curve(path: Path) -> LoadCurve:
    """Read the loading branch of the test."""
    table = read_table(path)
    curve = LoadCurve(table.numbers("top_displacement_mm"), table.numbers("base_shear_kN"))
    if (np.diff(curve.roof_mm) <= 0).any() or not 1 < curve.roof_mm[-1] < 600 or curve.peak_kn <= 0:
        raise InputError(f"{path}: this is not a loading branch in mm and kN. Give rising displacements, from 0.")
    return curve


def specimen(model: str, joints: str = "center-line") -> Structure:
    """Return rcopt's model of the specimen, with its measured strengths, bars and hoops, and its column loads."""
    frame = frame_from_settings(
        {
            "geometry": {"bays_m": [SPAN_M], "stories_m": [STORY_M, STORY_M]},
            "loads": {"dead_kN_m": 0, "live_kN_m": 0},
            "materials": {"fc_MPa": MEASURED.fc_mpa, "fy_MPa": MEASURED.fy_mpa, "expected": {"fc": 1, "fy": 1}},
            "groups": {"stories_per_group": 2},
            "hazard": {"spectrum": "standard-2800", "A": 0.35, "soil": "III"},  # required, but not used by this push
            "checks": {"detailing": "basic", "model": model},
            "model": {"joints": joints},
        }
    )
    bare = idealize(frame, Design({"C1": _COLUMN}, {"B1": _BEAM}))
    beam, span_m = bare.beams[0], bare.flexible_lengths_m[-1]
    conforming = _HOOPS.end_spacing_mm <= _BEAM.least_effective_depth_mm / 3  # ASCE 41-13 Table 10-7
    sagging, hogging = hinges.beam_hinges(_BEAM, None, MEASURED, span_m, beam.gravity_kn_m, conforming)
    beam = replace(beam, section=_BEAM, hoops=_HOOPS, positive=sagging, negative=hogging)
    columns = []
    for column, top_joint in zip(bare.columns, frame.topology.joints, strict=True):
        is_at_roof = "+z" not in top_joint.members
        columns.append(_loaded_column(column, COLUMN_LOAD_KN if is_at_roof else 0.0))
    return replace(bare, columns=tuple(columns), beams=(beam, beam))


def _loaded_column(column: ColumnMember, top_load_kn: float) -> ColumnMember:
    """Return the column with hinges for the test's axial load, of which `top_load_kn` is applied at its own top."""
    axial_kn, clear_m = column.gravity_kn + COLUMN_LOAD_KN, STORY_M - _BEAM.h_mm / 1e3
    d_mm = _COLUMN.h_mm - _COLUMN.edge_mm
    yield_knm = hinges.column_yield_knm(_COLUMN, MEASURED, axial_kn)
    shear_span_ratio = 1e3 * clear_m / (2 * d_mm)
    concrete_kn = asce41_shear.concrete_share_kn(MEASURED.fc_mpa, _COLUMN.area_mm2, shear_span_ratio, axial_kn)
    hoops_kn = asce41_shear.hoop_share_kn(_HOOPS.shear_area_mm2, MEASURED.fy_mpa, d_mm, _HOOPS.end_spacing_mm)
    strength_kn = concrete_kn + hoops_kn
    plastic_kn = 2 * yield_knm / clear_m
    axial_ratio = 1e3 * axial_kn / (_COLUMN.area_mm2 * MEASURED.fc_mpa)
    law = hinges.column_rows(_COLUMN, _HOOPS, MEASURED, plastic_kn, plastic_kn / strength_kn)
    return replace(
        column,
        section=_COLUMN,
        hoops=_HOOPS,
        stiffness_share=asce41.column_stiffness(axial_ratio),
        positive=Hinge(yield_knm, law.at(axial_ratio)),
        negative=Hinge(yield_knm, law.at(axial_ratio)),
        law=law,
        own_weight_kn=column.own_weight_kn + top_load_kn,
        joint_weight_kn=column.joint_weight_kn + top_load_kn,
        gravity_kn=axial_kn,
    )


def calculated_curves(end_mm: float, workers: Workers) -> dict[str, LoadCurve]:
    """Push each of MODELS to `end_mm`. A curve ends early if its frame collapses or its solver stalls."""
    curves = {}
    pushes = workers.map(push_at_roof, [(specimen(*model), end_mm / 1e3) for model in MODELS], _TIME_LIMIT_S)
    for (model, joints), push in zip(MODELS, pushes, strict=True):
        if isinstance(push, Failure):
            raise InstallationError(f"OpenSees failed on the {model} model ({push.status}). Run `rcopt doctor`.")
        label = f"{model}, rigid joints" if joints == "rigid" else model
        curves[label] = LoadCurve(1e3 * push.roof_m, push.shear_kn)
    return curves
