"""The parts of a frame that each design code reads and writes in its own way."""

import pkgutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from frames.codes.registry import CODES
from frames.hazard import Hazard, Standard2800, implied_risk_category
from frames.io.building_schema import building_schema
from frames.io.frame_schema import FrameFile
from frames.io.spectrum_keys import read_spectrum, spectrum_settings
from frames.model.frame import Frame
from sections.errors import InputError
from sections.materials import Materials

Parts = Mapping[str, dict[str, Any]]
"""The values that a file gives to each part of a frame, as `declarations.read_attributes` returns them."""


class Dialect:
    """The frame file of the ACI codes. A code with other keys subclasses this, and names its own `schema`."""

    schema: ClassVar[type[FrameFile]] = FrameFile

    def hazard(self, file: Any, parts: Parts, code: str, detailing: str, folder: Path) -> Hazard:
        """Return the hazard of a validated file. A table of the spectrum is found from `folder`."""
        keys = file.hazard
        spectrum = read_spectrum(keys, folder)
        if keys.S1 and isinstance(spectrum, Standard2800):
            raise InputError('hazard.S1 belongs to ASCE 7, and the spectrum is "standard-2800". Remove it.')
        risk_category = keys.risk_category or Hazard.risk_category
        if keys.importance and not keys.risk_category and detailing != "basic":
            risk_category = implied_risk_category(spectrum, keys.importance)
        defaults = CODES[code].defaults(detailing, spectrum, risk_category)
        factors: dict[str, Any] = {
            "response_factor": keys.R or defaults.response_factor,
            "importance": keys.importance or defaults.importance,
        }
        return Hazard(spectrum, risk_category=risk_category, **parts["hazard"] | factors)

    def materials(self, file: Any, parts: Parts) -> Materials:
        """Return the materials of a validated file."""
        return Materials(**material_fields(file, parts["materials"]))

    def code_options(self, parts: Parts) -> Any:
        """Return the frame's `code_options`."""
        return None

    def settings_by_hand(self, frame: Frame) -> dict[str, Any]:
        """Return, by dotted name, the values of this code's keys that are not simply an attribute of the frame."""
        hazard = frame.hazard
        settings = {f"hazard.{name}": value for name, value in spectrum_settings(hazard.spectrum).items()}
        # The category can be left out only if it is the default, and the importance does not imply another.
        categories = {hazard.risk_category, implied_risk_category(hazard.spectrum, hazard.importance)}
        if categories != {Hazard.risk_category} and not frame.basic:
            settings["hazard.risk_category"] = hazard.risk_category
        return settings


def material_fields(file: FrameFile, given: Mapping[str, Any]) -> dict[str, Any]:
    """Complete the given fields of `Materials`. Without `fc_MPa`, the frame's concrete is its members' weakest."""
    fields, keys = dict(given), file.materials
    if fields["fc_mpa"] is None:
        if not (keys.beam_fc_MPa and keys.column_fc_MPa):
            raise InputError("materials.fc_MPa is missing. Add it.")
        fields["fc_mpa"] = float(np.nanmin(np.hstack(keys.beam_fc_MPa + keys.column_fc_MPa)))
    if fields["hoop_fy_mpa"] == fields["fy_mpa"]:
        fields["hoop_fy_mpa"] = None
    return fields


def file_schema(code: str, is_building: bool = False) -> type[FrameFile]:
    """Return the schema of a frame file or a building file under a design code."""
    return building_schema(dialect(code).schema) if is_building else dialect(code).schema


def dialect(code: str) -> Dialect:
    """Return the dialect of a design code."""
    return pkgutil.resolve_name(CODES[code].dialect)()
