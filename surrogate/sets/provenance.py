"""Comparing the settings that stored work was made with against those that are given now."""

import json
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from frames.io.frame_file import frame_settings
from frames.model.frame import Frame
from sections.errors import InputError

_MAX_DIFFERENCES_SHOWN = 3


class Difference(NamedTuple):
    """One setting that differs. A value that is not set is None."""

    place: str
    """The setting's key, such as "geometry.bays_m[1]"."""
    stored: Any
    given: Any


def analysis_settings(frame: Frame) -> dict[str, Any]:
    """Return the frame's settings without its units, its risk table, its motions and any unused price of strength."""
    frame = replace(frame, pushover_only=None, records=None, collapse_probability=None)
    settings = {key: value for key, value in frame_settings(frame).items() if key not in ("units", "risk")}
    if not frame.has_premium_concrete:
        for key in ("concrete_fc_MPa", "strength_premium"):
            settings["costs"].pop(key, None)
    return settings


def _pushover_settings(frame: Frame) -> dict[str, Any]:
    """Leave out also the name, prices, catalog and drift limits, which change no pushover of a given design."""
    settings = analysis_settings(replace(frame, nonstandard=False))
    del settings["name"], settings["costs"], settings["checks"]["drift"]
    settings["bars"] = {"column_bars": frame.column_bars}  # laps are not in the model, but side bars are
    return settings | {"catalog": {"spacing_step_mm": frame.sizes.spacing_step_mm}}


def differences(stored: Mapping[str, Any], given: Mapping[str, Any]) -> list[Difference]:
    """Return the settings that differ once both are written as JSON.

    A different design code comes first, since it changes the defaults of other settings.
    """
    found = _differences(json.loads(json.dumps(stored)), json.loads(json.dumps(given)), "")
    return sorted(found, key=lambda difference: not difference.place.endswith("checks.code"))


def _differences(stored: Any, given: Any, place: str) -> Iterator[Difference]:
    if isinstance(stored, dict) and isinstance(given, dict):
        for key in stored | given:
            yield from _differences(stored.get(key), given.get(key), f"{place}.{key}" if place else key)
    elif stored != given:
        if isinstance(stored, list) and isinstance(given, list) and len(stored) == len(given):
            first = next(index for index, value in enumerate(stored) if value != given[index])
            yield from _differences(stored[first], given[first], f"{place}[{first}]")
        else:
            yield Difference(place, stored, given)


def _shown(value: object) -> str:
    return "not set" if value is None else textwrap.shorten(json.dumps(value, ensure_ascii=False), 70)


def describe_differences(stored: Mapping[str, Any], given: Mapping[str, Any]) -> str:
    """Return the first few differences in words, or "" if the settings are the same."""
    found = differences(stored, given)
    shown = found[:_MAX_DIFFERENCES_SHOWN]
    phrases = [f"{place} is {_shown(old)} there and {_shown(new)} here" for place, old, new in shown]
    if len(found) > len(shown):
        phrases.append(f"and {len(found) - len(shown)} more")
    return "; ".join(phrases)


def require_same_frame(source: object, stored: Frame, given: Frame, cure: str) -> None:
    """Raise an InputError unless both frames give the same pushovers. It names `source`, and ends with `cure`."""
    if changed := describe_differences(_pushover_settings(stored), _pushover_settings(given)):
        raise InputError(f"{source} was made for another frame or model: {changed}. {cure}")
