"""The lateral modes of a structure that carries its gravity load."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from frames.hazard import GRAVITY_M_S2


@dataclass(frozen=True, eq=False)
class Modes:
    """Periods and mode shapes, with the longest period first.

    A building's are along one axis: its masses move only along that, though its floors are free to turn. They are at
    the floors' centers, which stand for joints here.
    """

    periods_s: np.ndarray
    shapes: np.ndarray
    """[mode, joint]: the horizontal movement, to any scale."""
    weights_kn: np.ndarray
    """[joint]: the seismic weight."""
    joint_stories: np.ndarray
    """[joint]: the story below each joint. Joints are numbered floor by floor."""
    across: "Modes | None" = None
    """A building's modes along its other axis, where both are needed. Their first period is the shorter."""

    def normalized_at(self, joint: int) -> Self:
        """Return the same modes, with the first shape scaled to 1 at this joint."""
        shapes = self.shapes.copy()
        shapes[0] /= shapes[0, joint]
        return replace(self, shapes=shapes)

    def first(self, count: int) -> Self:
        """Return the `count` modes with the longest periods."""
        return replace(self, periods_s=self.periods_s[:count], shapes=self.shapes[:count])

    @property
    def participation(self) -> np.ndarray:
        """[mode]: the participation factor, sum(m phi) / sum(m phi^2)."""
        return (self.shapes * self.weights_kn).sum(axis=1) / (self.shapes**2 * self.weights_kn).sum(axis=1)

    @property
    def floor_forces_kn(self) -> np.ndarray:
        """[mode, floor]: the weight times the shape, summed over each floor's joints."""
        _, first_joints = np.unique(self.joint_stories, return_index=True)
        return np.add.reduceat(self.shapes * self.weights_kn, first_joints, axis=1)

    @property
    def story_shears_kn(self) -> np.ndarray:
        """[mode, story]: the story shears at a spectral acceleration of 1 g."""
        forces_kn = self.participation[:, None] * self.floor_forces_kn
        return np.cumsum(forces_kn[:, ::-1], axis=1)[:, ::-1]

    def count_holding(self, mass_share: float) -> int:
        """Return how many of the first modes it takes for their effective masses to reach this share of the mass."""
        effective_weights_kn = self.story_shears_kn[:, 0]
        return int(np.searchsorted(np.cumsum(effective_weights_kn), mass_share * self.weights_kn.sum())) + 1


def modes_from_flexibility(
    flexibility_m_kn: np.ndarray, weights_kn: np.ndarray, joint_stories: np.ndarray
) -> Modes | None:
    """Return the modes of masses on a flexibility matrix by [joint, joint], or None if the structure is unstable.

    The dense symmetric solve repeats to the last digit. That matters, because a softening pushover magnifies round-off.
    """
    root_mass = np.sqrt(weights_kn / GRAVITY_M_S2)
    symmetric = (flexibility_m_kn + flexibility_m_kn.T) / 2
    eigenvalues, eigenvectors = np.linalg.eigh(symmetric * np.outer(root_mass, root_mass))
    if not eigenvalues[0] > 0:
        return None
    periods_s = 2 * math.pi * np.sqrt(eigenvalues[::-1])
    return Modes(periods_s, eigenvectors[:, ::-1].T / root_mass, weights_kn, joint_stories)
