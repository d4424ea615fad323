"""Whether stored analyses, or a model of them, hold for a frame and for this installation."""

import json
import logging
import re
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple, Self

from frames.io.frame_file import frame_settings
from frames.model.frame import Frame
from frames.nonlinear.revision import FIRST_REVISION, model_revision
from sections.errors import InputError
from sections.versions import package_versions

notices = logging.getLogger("rcopt")
"""For one-line messages about stored work. They go to standard error unless a script sets up logging."""

_MAX_NAMED = 3


class Stamp(NamedTuple):
    """All that an analysis depends on beside its input. One with another stamp is never replayed."""

    model_revision: int
    openseespy: str

    @classmethod
    def current(cls, frame: Frame | None) -> Self:
        return cls(FIRST_REVISION if frame is None else model_revision(frame), package_versions()["openseespy"])

    @property
    def label(self) -> str:
        """A part of a file's name."""
        return re.sub(r"[^\w.]+", "-", f"revision-{self.model_revision}-opensees-{self.openseespy}")

    def against(self, current: "Stamp") -> str:
        return f"{self}, and this is {current}"

    def __str__(self) -> str:
        return f"model revision {self.model_revision} with OpenSeesPy {self.openseespy}"


def analysis_settings(frame: Frame) -> dict[str, Any]:
    """The frame's settings without its units and its risk, which change no analysis."""
    return {key: value for key, value in frame_settings(frame).items() if key not in ("units", "risk")}


def _pushover_settings(frame: Frame) -> dict[str, Any]:
    """Its name, prices, sizes and drift limits change no pushover of a given design."""
    settings = analysis_settings(replace(frame, nonstandard=False))
    del settings["name"], settings["costs"], settings["checks"]["drift"]
    return settings | {"catalog": {"spacing_step_mm": frame.sizes.spacing_step_mm}}


def differences(stored: Mapping[str, Any], given: Mapping[str, Any]) -> list[tuple[str, Any, Any]]:
    """The place and both values of each setting that differs once it is written as JSON. An absent one is None.

    A different design code comes first, since it changes the defaults of other settings.
    """
    found = _differences(json.loads(json.dumps(stored)), json.loads(json.dumps(given)), "")
    return sorted(found, key=lambda difference: not difference[0].endswith("checks.code"))


def _differences(stored: Any, given: Any, place: str) -> Iterator[tuple[str, Any, Any]]:
    if isinstance(stored, dict) and isinstance(given, dict):
        for key in stored | given:
            yield from _differences(stored.get(key), given.get(key), f"{place}.{key}" if place else key)
    elif stored != given:
        if isinstance(stored, list) and isinstance(given, list) and len(stored) == len(given):
            first = next(index for index, value in enumerate(stored) if value != given[index])
            yield from _differences(stored[first], given[first], f"{place}[{first}]")
        else:
            yield place, stored, given


def _shown(value: object) -> str:
    return "not set" if value is None else textwrap.shorten(json.dumps(value, ensure_ascii=False), 70)


def describe_differences(stored: Mapping[str, Any], given: Mapping[str, Any]) -> str:
    """Empty if these settings are the same."""
    found = [f"{place} is {_shown(old)} there and {_shown(new)} here" for place, old, new in differences(stored, given)]
    rest = [f"and {len(found) - _MAX_NAMED} more"] if len(found) > _MAX_NAMED else []
    return "; ".join(found[:_MAX_NAMED] + rest)


def require_same_frame(source: object, stored: Frame, given: Frame, cure: str) -> None:
    if found := describe_differences(_pushover_settings(stored), _pushover_settings(given)):
        raise InputError(f"{source} was made for another frame or model: {found}. {cure}")
