"""The spectrum that the hazard table of a frame file describes."""

import itertools
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from frames.hazard import AsceSpectrum, Spectrum, Standard2800, TabulatedSpectrum
from frames.io.frame_schema import MAX_SA_G, HazardKeys
from frames.io.key_types import IN_G
from frames.io.spectrum_table import read_spectrum_table
from sections.errors import InputError

_KEYS_BY_KIND = {
    "standard-2800": ("A", "soil"),
    "asce": ("SDS", "SD1", "TL_s", "site_class"),
    "table": ("file", "site_class"),
    "inline table": ("periods_s", "Sa_g", "site_class"),
}


def read_spectrum(keys: HazardKeys, folder: Path) -> Spectrum:
    """Return the spectrum that the keys describe. A file that they name is found from `folder`."""
    kind = "inline table" if keys.spectrum == "table" and keys.periods_s else keys.spectrum
    given = {
        key: getattr(keys, key) for key in itertools.chain(*_KEYS_BY_KIND.values()) if getattr(keys, key) is not None
    }
    needs = f'spectrum = "{keys.spectrum}" takes {", ".join(_KEYS_BY_KIND[kind])}'
    for key in _KEYS_BY_KIND[kind]:
        if key not in given:
            raise InputError(f"hazard.{key} is missing. Add it: {needs}.")
    for key in given:
        if key not in _KEYS_BY_KIND[kind]:
            raise InputError(f"hazard.{key} belongs to another spectrum. Remove it: {needs}.")
    values = [given[key] for key in _KEYS_BY_KIND[kind]]
    if kind == "standard-2800":
        return Standard2800(*values)
    if kind == "asce":
        return AsceSpectrum(*values)
    if kind == "table":
        path = folder / given["file"]
        return _tabulated(f"hazard.file: {path}", *read_spectrum_table(path, given["site_class"]), given["site_class"])
    return _tabulated("hazard.periods_s and Sa_g", *values)


def _tabulated(place: str, periods_s: Sequence[float], sa_g: Sequence[float], site_class: str) -> TabulatedSpectrum:
    if len(periods_s) != len(sa_g) or len(periods_s) < 2:
        raise InputError(f"{place}: give two or more periods, and one Sa for each.")
    for earlier_s, later_s in itertools.pairwise(periods_s):
        if not 0 <= earlier_s < later_s:
            raise InputError(f"{place}: the period {later_s:g} follows {earlier_s:g}. List rising periods from 0 up.")
    if min(sa_g[1:]) <= 0 or sa_g[0] < 0:
        raise InputError(f"{place}: Sa is {min(sa_g):g}. Give positive accelerations.")
    if max(sa_g) > MAX_SA_G:
        factor, explanation = IN_G
        raise InputError(
            f"{place}: Sa reaches {max(sa_g):g}, and the most is {MAX_SA_G:g}. "
            f"{explanation}: did you mean {max(sa_g) * factor:.3g}?"
        )
    return TabulatedSpectrum(tuple(periods_s), tuple(sa_g), site_class)


def spectrum_settings(spectrum: Spectrum) -> dict[str, Any]:
    """Return the keys of the hazard table that describe the spectrum, with a table's points written out."""
    if isinstance(spectrum, Standard2800):
        return {"spectrum": "standard-2800", "A": spectrum.acceleration_g, "soil": spectrum.soil}
    if isinstance(spectrum, AsceSpectrum):
        values = {"spectrum": "asce", "SDS": spectrum.sds_g, "SD1": spectrum.sd1_g, "TL_s": spectrum.long_period_s}
    else:
        values = {"spectrum": "table", "periods_s": list(spectrum.periods_s), "Sa_g": list(spectrum.accelerations_g)}
    return values | {"site_class": spectrum.site_class}
