"""The JSON that the USGS Seismic Design Web Service returns for ASCE 7-22."""

import re
from pathlib import Path

from pydantic import AliasPath, BaseModel, ConfigDict, Field, FiniteFloat, ValidationError

from frames.io.reading.cells import LIMIT_BYTES
from frames.io.reading.text import read_text
from sections.errors import InputError

_SPECTRUM = "response", "data", "multiPeriodDesignSpectrum"


class UsgsSpectrum(BaseModel):
    """The multi-period design spectrum. The response's MCE, two-period and vertical spectra are not read."""

    model_config = ConfigDict(frozen=True)

    periods_s: list[FiniteFloat] = Field(validation_alias=AliasPath(*_SPECTRUM, "periods"))
    sa_g: list[FiniteFloat] = Field(validation_alias=AliasPath(*_SPECTRUM, "ordinates"))
    site_class: str | None = Field(None, validation_alias=AliasPath("request", "parameters", "siteClass"))


def is_json(path: Path) -> bool:
    """Return whether the file is JSON, by its suffix or by how its text starts."""
    try:
        return path.suffix.lower() == ".json" or bool(re.match(r'\s*\{\s*"', read_text(path, LIMIT_BYTES, warn=False)))
    except InputError:
        return False


def read_usgs_spectrum(path: Path) -> UsgsSpectrum:
    """Read the design spectrum from a saved response of the service."""
    try:
        return UsgsSpectrum.model_validate_json(read_text(path, warn=False))
    except ValidationError as errors:
        first = errors.errors()[0]
    if first["type"] == "json_invalid":
        raise InputError(f"{path}: this is not JSON, or it is cut short ({first['ctx']['error']}). Download it again.")
    if first["type"] in ("missing", "model_type"):
        raise InputError(
            f"{path}: it has no {'.'.join(_SPECTRUM)} with periods and ordinates. Give the response of the USGS "
            'design-map service to a successful ASCE 7-22 request, or give SDS and SD1 with spectrum = "asce".'
        )
    place = ".".join(map(str, first["loc"]))
    raise InputError(f"{path}: {place} is wrong ({first['msg']}). Download it again.")
