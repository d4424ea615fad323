"""The trained networks that a study with the surrogate evaluator needs."""

import hashlib
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from frames.model.frame import Frame
from sections.errors import InputError
from surrogate.one_shot.drift_network import DriftNetwork, load_model


class Network(NamedTuple):
    """A trained network, as read from its file."""

    model: DriftNetwork
    digest: str
    """The hash of its file, so that a resumed study can tell whether it is given the same network."""


def read_networks(frames: Sequence[Frame], paths: Sequence[Path], evaluator: str) -> dict[str, Network]:
    """Return the network of each frame, by the frame's name. `paths` are in the order of the frames."""
    if evaluator != "surrogate":
        if paths:
            raise InputError("--surrogate is for the surrogate evaluator. Add --evaluator surrogate, or drop it.")
        return {}
    if len(paths) != len(frames):
        raise InputError(
            f"--evaluator surrogate needs one --surrogate MODEL for each frame, in their order: {len(frames)}, "
            f"and not {len(paths)}. Make them with `rcopt dataset` and `rcopt train`."
        )
    return {
        frame.name: Network(load_model(path, frame), hashlib.sha256(path.read_bytes()).hexdigest()[:16])
        for frame, path in zip(frames, paths, strict=True)
    }
