"""The keys of a frame file that depend on its code. These are the US codes'; another code overrides them."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from frames.codes.registry import CODES
from frames.hazard import Hazard, Standard2800, implied_risk_category
from frames.io.frame_schema import Expected, FrameFile
from frames.io.spectrum_keys import read_spectrum, spectrum_settings
from frames.model.frame import Frame
from sections.errors import InputError
from sections.materials import Materials

Option = tuple[str, str, str]
"""A key that a frame need not have: an example in SI, one in US units if it differs, and a comment."""

# Optional keys that are a field of the hazard.
_HAZARD_KEYS = {"S1": "s1_g", "Cd": "deflection_factor", "redundancy": "redundancy", "torsion": "torsion"}


class Dialect:
    schema: ClassVar[type[FrameFile]] = FrameFile
    comments: ClassVar[Mapping[str, str]] = {}
    """For `rcopt init`, by key, in place of the usual ones."""
    optional: ClassVar[Mapping[str, list[Option]]] = {}
    """Likewise, by table."""
    other_ways: ClassVar[Mapping[str, list[str]]] = {}

    def hazard(self, file: Any, detailing: str, folder: Path) -> Hazard:
        keys, spectrum = file.hazard, read_spectrum(file.hazard, folder)
        if keys.S1 and isinstance(spectrum, Standard2800):
            raise InputError('hazard.S1 belongs to ASCE 7, and the spectrum is "standard-2800". Remove it.')
        risk_category = keys.risk_category or Hazard.risk_category
        if keys.importance and not keys.risk_category and detailing != "basic":
            risk_category = implied_risk_category(spectrum, keys.importance)
        defaults = CODES[file.checks.code].defaults(detailing, spectrum, risk_category)
        factors = keys.R or defaults.response_factor, keys.importance or defaults.importance
        optional = {name: getattr(keys, key) for key, name in _HAZARD_KEYS.items()}
        return Hazard(spectrum, tuple(vars(keys.scale).values()), *factors, risk_category=risk_category, **optional)

    def materials(self, file: Any) -> Materials:
        keys = file.materials
        fc_mpa = keys.fc_MPa
        if fc_mpa is None:
            if not (keys.beam_fc_MPa and keys.column_fc_MPa):
                raise InputError("materials.fc_MPa is missing. Add it.")
            fc_mpa = float(np.nanmin(np.hstack(keys.beam_fc_MPa + keys.column_fc_MPa)))
        hoop_fy_mpa = None if keys.hoop_fy_MPa == keys.fy_MPa else keys.hoop_fy_MPa
        return Materials(fc_mpa, keys.fy_MPa, hoop_fy_mpa, keys.cover_mm, (keys.expected.fc, keys.expected.fy))

    def options(self, file: Any) -> Any:
        """Give the frame's `code_options`."""
        return None

    def settings(self, frame: Frame) -> dict[str, dict[str, Any]]:
        """Give back, by table, the keys that the other methods read."""
        return {"materials": self.material_settings(frame.materials), "hazard": self.hazard_settings(frame)}

    def hazard_settings(self, frame: Frame) -> dict[str, Any]:
        hazard = frame.hazard
        optional = {key: getattr(hazard, name) for key, name in _HAZARD_KEYS.items()}
        categories = {hazard.risk_category, implied_risk_category(hazard.spectrum, hazard.importance)}
        if categories != {Hazard.risk_category} and not frame.basic:
            optional["risk_category"] = hazard.risk_category
        return {
            **spectrum_settings(hazard.spectrum),
            "scale": dict(zip(hazard.levels, hazard.scales, strict=True)),
            "R": hazard.response_factor,
            "importance": hazard.importance,
            **{key: value for key, value in optional.items() if value is not None},
        }

    def material_settings(self, materials: Materials) -> dict[str, Any]:
        def keys(own: Materials) -> dict[str, Any]:
            expected = dict(zip(Expected.model_fields, own.expected_factors, strict=True))
            return {"hoop_fy_MPa": own.hoop_fy_mpa, "cover_mm": own.cover_mm, "expected": expected}

        usual = keys(Materials(materials.fc_mpa, materials.fy_mpa))
        return {key: value for key, value in keys(materials).items() if value != usual[key]}
