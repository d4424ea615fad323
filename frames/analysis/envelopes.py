"""The least and the most internal force along each member, over all load combinations."""

from typing import NamedTuple

import numpy as np

from frames.analysis.model import DEAD, CodeModel, by_member


class Envelopes(NamedTuple):
    """Each is [member, least or most, station], along the flexible length from the lower or left end."""

    moment_knm: np.ndarray
    """Positive in sagging; for a column, with tension on the right."""
    shear_kn: np.ndarray
    axial_kn: np.ndarray
    """Positive in compression."""


def envelopes(model: CodeModel, stations: int) -> Envelopes:
    """Return the envelopes at a number of evenly spaced `stations` along each member.

    Beams include the magnifiers that their checks use. Columns have first-order forces.
    """
    forces, combinations = model.forces, model.combinations
    magnifiers = np.ones((len(forces), len(combinations)))
    magnifiers[model.beams["number"]] = model.magnifiers[model.beams["floor"]]

    def combined(name: str, magnifier: np.ndarray | float) -> np.ndarray:
        """Combine one component of the load cases, as [member, combination, 1]."""
        cases = forces[name]
        gravity = combinations["dead"] * cases[:, [DEAD]] + combinations["live"] * cases[:, combinations["live_case"]]
        return (gravity + magnifier * combinations["lateral"] * cases[:, combinations["lateral_case"]])[..., None]

    start_knm = combined("start_knm", magnifiers)
    end_knm = combined("end_knm", magnifiers)
    load_kn_m = combined("load_kn_m", 0)
    along, peak_factors = np.linspace(0, 1, stations), np.ones((len(forces), 1, 1))
    peak_factors[model.beams["number"], 0, 0] = model.beams["peak_factor"]
    length_m = by_member(model, "flexible_m")[:, None, None]
    moment_knm = (along - 1) * start_knm + along * end_knm
    moment_knm += peak_factors * load_kn_m * length_m**2 * along * (1 - along) / 2
    shear_kn = (start_knm + end_knm) / length_m + load_kn_m * length_m * (0.5 - along)
    by_combination = moment_knm, shear_kn, combined("axial_kn", 1).repeat(stations, axis=2)
    return Envelopes(*(np.stack([values.min(axis=1), values.max(axis=1)], axis=1) for values in by_combination))
