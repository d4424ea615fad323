"""The one-shot network and its file: from a design to its largest drift at each level. It needs no torch."""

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
from surrogate.features import Features, physical_features
from surrogate.predictor import Predictor
from surrogate.sets.hdf5_file import damage_errors, read_hdf5, write_hdf5
from surrogate.sets.provenance import require_same_frame
from surrogate.sets.set_format import as_beam, as_column, section_keys

FORMAT = 1
CONTENT = "an rcopt drift network"
INPUTS = ("physical", "sections")
_RETRAIN = "Train one for this frame, with `rcopt dataset` and `rcopt train`."
_STORED_FEATURES = ("ends", "groups", "values")


def _unscaled(ends: np.ndarray, groups: np.ndarray, values: np.ndarray) -> Features:
    return Features(ends, groups, values, np.ones(len(ends)))


@dataclass(frozen=True, eq=False)
class Encoding:
    """This turns designs into inputs. It is saved whole, so a model outlives changes to catalogs or features."""

    frame: Frame
    columns: tuple[Column, ...]
    beams: tuple[Beam, ...]
    features: Features | None
    """None if the inputs are the section numbers themselves."""

    @classmethod
    def for_designs(cls, frame: Frame, designs: Sequence[Design], inputs: str) -> "Encoding":
        """It covers the frame's catalogs, and any other sections that these designs have."""
        if inputs not in INPUTS:
            raise InputError(f"The inputs are {inputs!r}. Use one of: {', '.join(INPUTS)}.")
        columns, beams = design_code(frame).catalogs
        columns = tuple(dict.fromkeys([*columns, *(c for design in designs for c in design.columns.values())]))
        beams = tuple(dict.fromkeys([*beams, *(b for design in designs for b in design.beams.values())]))
        if inputs == "sections":
            return cls(frame, columns, beams, None)
        features = physical_features(frame, columns, beams)
        return cls(frame, columns, beams, _unscaled(features.ends, features.groups, features.values))

    @property
    def inputs(self) -> str:
        return "sections" if self.features is None else "physical"

    @cached_property
    def numbers(self) -> dict[Section, int]:
        catalogs: tuple[Sequence[Section], ...] = self.columns, self.beams
        return {section: row for catalog in catalogs for row, section in enumerate(catalog)}

    def of(self, designs: Sequence[Design]) -> np.ndarray:
        """[design, input]"""
        groups = self.frame.groups
        try:
            rows = [[self.numbers[own[group]] for group in groups] for own in (design.sections for design in designs)]
        except KeyError as unknown:
            raise InputError(f"The network for {self.frame.name} does not know {unknown}. {_RETRAIN}") from None
        choices = np.array(rows, int).reshape(-1, len(groups))
        return choices.astype(float) if self.features is None else self.features.of(choices)


@dataclass(frozen=True, eq=False)
class DriftNetwork:
    """A network that was trained once, and predicts each level's largest drift."""

    encoding: Encoding
    weights: Predictor
    """Its outputs are logarithms of drifts: for each level, of every story or of the worst alone."""
    about: Mapping[str, Any] = field(default_factory=dict)
    """How it was trained, and its errors on the test designs."""

    @property
    def frame(self) -> Frame:
        return self.encoding.frame

    @property
    def neurons(self) -> int:
        return len(self.weights.hidden)

    def predict_drifts(self, designs: Sequence[Design]) -> np.ndarray:
        """[design, level]: the largest story drift."""
        return largest_drifts(self.weights, self.encoding.of(designs))

    def predict_story_drifts(self, designs: Sequence[Design]) -> np.ndarray:
        """[design, level, story]. The last axis has length 1 if the network learned only the largest."""
        return np.exp(_log_drifts(self.weights, self.encoding.of(designs)))


def _log_drifts(weights: Predictor, inputs: np.ndarray) -> np.ndarray:
    return weights.predict(inputs).reshape(len(inputs), len(LEVELS), len(weights.output) // len(LEVELS))


def largest_drifts(weights: Predictor, inputs: np.ndarray) -> np.ndarray:
    return np.exp(_log_drifts(weights, inputs).max(axis=2))


def save_model(path: str | Path, model: DriftNetwork) -> None:
    """Write a network to an HDF5 file, for `load_model` and `--surrogate`."""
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
    """Read a network from a file. One trained for another frame than the given one, or fewer sections, is refused."""
    path = Path(path)
    header, arrays = read_hdf5(path, CONTENT, FORMAT, "rcopt train")
    with damage_errors(path):
        physical = header["inputs"] == "physical"
        encoding = Encoding(
            stored_frame(header["frame"], path),
            tuple(as_column(*keys) for keys in arrays["columns"].tolist()),
            tuple(as_beam(*keys) for keys in arrays["beams"].tolist()),
            _unscaled(*(arrays[f"feature_{name}"] for name in _STORED_FEATURES)) if physical else None,
        )
        model = DriftNetwork(encoding, Predictor(arrays["hidden"], arrays["output"]), dict(header["about"]))
        last = Design(
            dict.fromkeys(model.frame.column_groups, encoding.columns[-1]),
            dict.fromkeys(model.frame.beam_groups, encoding.beams[-1]),
        )
        if not np.isfinite(model.predict_drifts([last])).all():
            raise ValueError("its predictions are not finite")
    if frame is not None:
        require_same_frame(path, model.frame, frame, _RETRAIN)
        for unknown in (s for catalog in design_code(frame).catalogs for s in catalog if s not in encoding.numbers):
            size = f"{unknown.b_mm:g} x {unknown.h_mm:g} mm {type(unknown).__name__.lower()}s"
            raise InputError(
                f"{path} was made for another catalog, without {size} of {unknown.bar_mm:g} mm bars. {_RETRAIN}"
            )
    return model
