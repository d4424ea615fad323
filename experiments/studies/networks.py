"""The trained networks that a study with the surrogate evaluator needs."""

import hashlib
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from experiments.frame_run import read_network
from frames.model.frame import Frame
from optimize.frame.space import DesignSpace
from optimize.user_functions import content_hash
from sections.errors import InputError
from surrogate.estimator import Estimator
from surrogate.one_shot.drift_network import DriftNetwork

_PROBES = 20


class Network(NamedTuple):
    """A trained network, or an estimator in its place."""

    model: DriftNetwork
    digest: str
    """A hash of its file or its predictions, by which a resumed study tells whether it is given the same network."""


def read_networks(frames: Sequence[Frame], given: Sequence[Path | DriftNetwork], evaluator: str) -> dict[str, Network]:
    """Return the network of each frame, by the frame's name. They are `given` in the order of the frames."""
    if evaluator != "surrogate":
        if given:
            raise InputError("--surrogate is for the surrogate evaluator. Add --evaluator surrogate, or drop it.")
        return {}
    if len(given) != len(frames):
        raise InputError(
            f"--evaluator surrogate needs one --surrogate MODEL for each frame, in their order: {len(frames)}, "
            f"and not {len(given)}. Make them with `rcopt dataset` and `rcopt train`."
        )
    return {frame.name: _network(frame, source) for frame, source in zip(frames, given, strict=True)}


def _network(frame: Frame, source: Path | DriftNetwork) -> Network:
    model = read_network(frame, source)
    assert model
    if isinstance(source, Path):
        content = source.read_bytes()
    else:
        space = DesignSpace(frame)
        choices = space.decode(space.box.sample(np.random.default_rng(0), _PROBES))
        content = model.predict_drifts(list(map(space.design, choices))).round(9).tobytes()
    return Network(model, hashlib.sha256(content).hexdigest()[:16])


def estimator_identity(estimator: Estimator) -> str:
    """Return the name of an estimator's class, and a hash of its parameters."""
    return f"{type(estimator).__name__} {content_hash(estimator)}"
