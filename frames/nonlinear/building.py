"""What a building adds to the nonlinear models of its plane frames."""

from dataclasses import replace

import numpy as np

from frames.analysis.model import CodeModel, stories_by_plane
from frames.codes.hinges import peak_kn_m
from frames.nonlinear.structure import FloorMass, Hinge, Structure

_EXPONENT, _ACROSS_SHARE = 4 / 3, 0.3
BIAXIAL_SHARE = (1 + _ACROSS_SHARE**_EXPONENT) ** (-1 / _EXPONENT)
"""A column's hinges yield at this share of its strength in one plane: 0.87.

Its two hinges at each end are independent, which would overstate its strength in a diagonal sway. So each yields on
the contour (Mx / Mx0)^a + (My / My0)^a = 1, where the other has 30% of its own ratio. Common sections have a >= 4 / 3.
"""


def _weakened(hinge: Hinge) -> Hinge:
    return Hinge(BIAXIAL_SHARE * hinge.yield_knm, hinge.row, BIAXIAL_SHARE * hinge.yield_rotation)


def as_building(structure: Structure, checked: CodeModel) -> Structure:
    """Return the structure with its floors' masses and its columns' biaxial strengths.

    The beams' uniform loads are more than their true totals, so the joints get the difference as an upward load.
    """
    model = structure.frame.topology
    excess_kn = np.zeros(len(model.joints))
    for number, beam in zip(model.numbers("beam"), model.beams, strict=True):
        excess_kn[list(beam.nodes)] += peak_kn_m(checked, number) * beam.length_m / 2
    columns = tuple(
        replace(
            column, positive=_weakened(column.positive), negative=_weakened(column.negative), joint_load_kn=-load_kn
        )
        for column, load_kn in zip(structure.columns, (excess_kn + excess_kn[model.twins]).tolist(), strict=True)
    )
    fields = ["weight_kn", "center_m", "inertia_kn_m2", "eccentricity_m"]
    floors = tuple(
        FloorMass(weight_kn, x_m, -lever_m, inertia_kn_m2, (along_x_m, along_y_m))
        for (weight_kn, lever_m, inertia_kn_m2, along_x_m), (_, x_m, _, along_y_m) in zip(
            *stories_by_plane(checked)[fields].tolist(), strict=True
        )
    )
    return replace(structure, columns=columns, floors=floors)
