"""Validating the arguments of the Python API. Values from numpy and pandas are accepted as plain ones are.

Each function takes the argument's name for its message, and returns a plain value or raises an InputError.
"""

import functools
import os
import reprlib
import sys
from numbers import Real
from pathlib import Path
from typing import Any

# Every worker process imports this module. pydantic's core loads much faster than its models do.
from pydantic_core import SchemaValidator, ValidationError, core_schema

from sections.errors import InputError

_NUMBER = SchemaValidator(core_schema.float_schema(strict=True, allow_inf_nan=False))
_POSITIVE = SchemaValidator(core_schema.float_schema(strict=True, allow_inf_nan=False, gt=0))
_FLAG = SchemaValidator(core_schema.literal_schema([None, False, True, 0, 1]))
_TEXT = SchemaValidator(core_schema.str_schema(strict=True))


@functools.cache
def _whole_number(least: int) -> SchemaValidator:
    return SchemaValidator(core_schema.int_schema(strict=True, ge=least, le=int(sys.float_info.max)))


def wrong_argument(name: str, value: object, wanted: str) -> InputError:
    """Return the error for an argument that has this `value`, where `wanted` describes what it should be."""
    return InputError(f"{name} is {reprlib.repr(value)}. Give {wanted}.")


def _validate(validator: SchemaValidator, name: str, value: object, wanted: str) -> Any:
    try:
        return validator.validate_python(value)
    except ValidationError:
        raise wrong_argument(name, value, wanted) from None


def _scalar(value: Any) -> Any:
    """Convert a numpy scalar, or an array of no dimensions, to a Python value."""
    return value.item() if getattr(value, "shape", None) == () else value


def _int_if_whole(value: Any) -> object:
    """Convert a whole float to an int. A pandas row holds its counts as floats."""
    is_whole = isinstance(value, Real) and not isinstance(value, int) and value % 1 == 0
    return int(value) if is_whole else value


def as_number(name: str, value: object) -> float:
    """Return a finite number as a float."""
    return float(_validate(_NUMBER, name, _scalar(value), "a number"))


def as_positive(name: str, value: object) -> float:
    """Return a finite number above 0. An int stays an int, so that it prints as it was given."""
    given = _scalar(value)
    number = _validate(_POSITIVE, name, given, "a number above 0")
    return given if type(given) is int else float(number)


def as_whole(name: str, value: object, least: int) -> int:
    """Return a whole number of at least `least` as an int."""
    return int(_validate(_whole_number(least), name, _int_if_whole(_scalar(value)), f"a whole number, {least} or more"))


def as_flag(name: str, value: object) -> bool:
    """Return True, False, 1 or 0 as a bool. None counts as False."""
    return bool(_validate(_FLAG, name, _int_if_whole(_scalar(value)), "True or False"))


def as_text(name: str, value: object) -> str:
    """Return a string."""
    return _validate(_TEXT, name, _scalar(value), "a string")


def as_path(name: str, value: object, wanted: str = "a path") -> Path:
    """Return a string or a path-like object as a Path. `wanted` describes it in the error message."""
    text = os.fspath(value) if isinstance(value, os.PathLike) else _scalar(value)
    if not isinstance(text, str) or "\0" in text:
        raise wrong_argument(name, value, wanted)
    return Path(text)
