"""The one-shot network, which predicts a design's drifts, and its file. Predicting does not need torch."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from frames.codes.registry import design_code
from frames.hazard import LEVELS
from frames.io.frame_file import frame_settings
from frames.io.stored_frame import stored_frame
from frames.model.frame import Design, Frame
from sections.errors import InputError
from sections.members import Beam, Column, Section
from sections.versions import package_versions
from surrogate.estimator import FittedEstimator
from surrogate.features import Features, physical_features
from surrogate.predictor import Predictor
from surrogate.sets.hdf5_file import damage_errors, read_hdf5, write_hdf5
from surrogate.sets.provenance import require_same_frame
from surrogate.sets.set_format import as_section, section_keys

FORMAT = 1
CONTENT = "an rcopt drift network"
INPUTS = ("physical", "sections")
_RETRAIN = "Train one for this frame, with `rcopt dataset` and `rcopt train`."
_STORED_FEATURES = ("ends", "groups", "values")


def _unscaled(ends: np.ndarray, groups: np.ndarray, values: np.ndarray) -> Features:
    return Features(ends, groups, values, np.ones(len(ends)))


@dataclass(frozen=True, eq=False)
class Encoding:
    """The conversion of designs into a network's inputs.

    It is saved with the network, so that a stored network still works after the catalogs or the features change.
    """

    frame: Frame
    columns: tuple[Column, ...]
    beams: tuple[Beam, ...]
    features: Features | None
    """None if the inputs are the section numbers themselves."""

    @classmethod
    def for_designs(cls, frame: Frame, designs: Sequence[Design], inputs: str) -> "Encoding":
        """Build an encoding that covers the frame's catalogs, and any other sections that these designs have."""
        if inputs not in INPUTS:
            raise InputError(f"The inputs are {inputs!r}. Use one of: {', '.join(INPUTS)}.")
        columns, beams = design_code(frame).catalogs
        used_columns = [column for design in designs for column in design.columns.values()]
        used_beams = [beam for design in designs for beam in design.beams.values()]
        columns, beams = tuple(dict.fromkeys([*columns, *used_columns])), tuple(dict.fromkeys([*beams, *used_beams]))
        if inputs == "sections":
            return cls(frame, columns, beams, None)
        features = physical_features(frame, columns, beams)
        return cls(frame, columns, beams, _unscaled(features.ends, features.groups, features.values))

    @property
    def inputs(self) -> str:
        """The kind of inputs: "physical" features, or the numbers of the "sections"."""
        return "sections" if self.features is None else "physical"

    @cached_property
    def numbers(self) -> dict[Section, int]:
        """The row of each section in its catalog."""
        catalogs: tuple[Sequence[Section], ...] = self.columns, self.beams
        return {section: row for catalog in catalogs for row, section in enumerate(catalog)}

    def _knows(self, design: Design) -> bool:
        return all(section in self.numbers for section in design.sections.values())

    def of(self, designs: Sequence[Design]) -> np.ndarray:
        """Return the inputs, by [design, input]."""
        groups = self.frame.groups
        try:
            all_sections = (
                design.sections if self._knows(design) else design.without_detailing().sections for design in designs
            )
            rows = [[self.numbers[sections[group]] for group in groups] for sections in all_sections]
        except KeyError as unknown:
            raise InputError(f"The network for {self.frame.name} does not know {unknown}. {_RETRAIN}") from None
        choices = np.array(rows, int).reshape(-1, len(groups))
        return choices.astype(float) if self.features is None else self.features.of(choices)


@dataclass(frozen=True, eq=False)
class DriftNetwork:
    """A network that was trained once, and predicts a design's largest drift at each hazard level."""

    encoding: Encoding
    """How designs become its inputs."""
    weights: Predictor | FittedEstimator
    """The network, or a user's estimator in its place. Its outputs are logarithms of drifts: at each level, that of
    every story, or only the largest."""
    about: Mapping[str, Any] = field(default_factory=dict)
    """How it was trained, and its errors on the test designs."""

    @property
    def frame(self) -> Frame:
        """The frame that it was trained for."""
        return self.encoding.frame

    @property
    def neurons(self) -> int:
        """The number of its hidden units, or 0 for a user's estimator."""
        return len(self.weights.hidden) if isinstance(self.weights, Predictor) else 0

    def predict_drifts(self, designs: Sequence[Design]) -> np.ndarray:
        """Return the largest story drift ratio, by [design, level]."""
        return largest_drifts(self.weights, self.encoding.of(designs))

    def predict_story_drifts(self, designs: Sequence[Design]) -> np.ndarray:
        """Return the drift ratios, by [design, level, story].

        The last axis has length 1 if the network has learned only the largest drift.
        """
        return np.exp(_log_drifts(self.weights, self.encoding.of(designs)))


def _log_drifts(weights: Predictor | FittedEstimator, inputs: np.ndarray) -> np.ndarray:
    outputs = weights.predict(inputs)
    return outputs.reshape(len(inputs), len(LEVELS), outputs.shape[1] // len(LEVELS))


def largest_drifts(weights: Predictor | FittedEstimator, inputs: np.ndarray) -> np.ndarray:
    """Return the largest story drift by [design, level], from inputs that are already encoded."""
    return np.exp(_log_drifts(weights, inputs).max(axis=2))


def save_model(path: str | Path, model: DriftNetwork) -> None:
    """Write a network to an HDF5 file, for `load_model` and `--surrogate`."""
    if not isinstance(model.weights, Predictor):
        raise InputError(f"Only a network can be saved, and not a {model.weights.name}. Fit it again from its set.")
    path, encoding = Path(path), model.encoding
    header = {
        "content": CONTENT,
        "format": FORMAT,
        "frame": frame_settings(model.frame),
        "inputs": encoding.inputs,
        "about": dict(model.about),
        "versions": package_versions(),
    }
    arrays = {
        "columns": np.array([section_keys(column) for column in encoding.columns], float),
        "beams": np.array([section_keys(beam) for beam in encoding.beams], float),
        "hidden": model.weights.hidden,
        "output": model.weights.output,
    }
    if encoding.features is not None:
        arrays |= {f"feature_{name}": getattr(encoding.features, name) for name in _STORED_FEATURES}
    write_hdf5(path, header, arrays, path.with_name(f".{path.name}.{os.getpid()}.tmp"))


def load_model(path: str | Path, frame: Frame | None = None) -> DriftNetwork:
    """Read a network from a file.

    If `frame` is given, a network is refused if it was trained for another frame, or lacks any of this one's sections.
    """
    path = Path(path)
    header, arrays = read_hdf5(path, CONTENT, FORMAT, "rcopt train")
    with damage_errors(path):
        physical, trained = header["inputs"] == "physical", stored_frame(header["frame"], path)
        encoding = Encoding(
            trained,
            tuple(as_section(trained.column_type, *keys) for keys in arrays["columns"].tolist()),
            tuple(as_section(trained.beam_type, *keys) for keys in arrays["beams"].tolist()),
            _unscaled(*(arrays[f"feature_{name}"] for name in _STORED_FEATURES)) if physical else None,
        )
        model = DriftNetwork(encoding, Predictor(arrays["hidden"], arrays["output"]), dict(header["about"]))
        trial_design = Design(
            dict.fromkeys(model.frame.column_groups, encoding.columns[-1]),
            dict.fromkeys(model.frame.beam_groups, encoding.beams[-1]),
        )
        if not np.isfinite(model.predict_drifts([trial_design])).all():
            raise ValueError("its predictions are not finite")
    if frame is not None:
        require_same_frame(path, model.frame, frame, _RETRAIN)
        _require_all_sections(path, encoding, frame)
    return model


def _require_all_sections(path: Path, encoding: Encoding, frame: Frame) -> None:
    for catalog in design_code(frame).catalogs:
        for section in catalog:
            if section not in encoding.numbers:
                size = f"{section.b_mm:g} x {section.h_mm:g} mm {type(section).__name__.lower()}s"
                raise InputError(
                    f"{path} was made for another catalog, without {size} of {section.bar_mm:g} mm bars. {_RETRAIN}"
                )
