"""TOML settings files, validated by pydantic models, with one plain message for what is wrong."""

import difflib
import math
import re
import tomllib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, ClassVar, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, PlainValidator, ValidationError, model_validator

from frames.io.reading.text import fold, parse_number, plain_digits, read_text
from frames.io.reading.unit_keys import AlternateUnit, Measured, Slip, alternate_keys, each_number
from sections.bars import US_BARS_MM
from sections.errors import InputError

_STRING_OR_COMMENT = re.compile(r'''("""[\s\S]*?"""|\'\'\'[\s\S]*?\'\'\'|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*)''')
# tomllib's time and memory grow with the square of a key's depth.
_DEEP_KEY = re.compile(r"""(?m)^[ \t\[]*+(?:(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+){20}""")
_DECIMAL_COMMAS = re.compile(r"=\s*(\[\s*(?:\d+, +)*\d+,\d+(?:, +\d+(?:,\d+)?)+\s*\])")
_WINDOWS_PATH = re.compile(r'"[^"\'\n\\]*\\[^"\'\n]*\.\w{3,4}"')


class KeyFault(ValueError):
    """A fault at a key below the table or list that is being validated."""

    def __init__(self, key: str | int, fault: object) -> None:
        super().__init__(str(fault))
        self.place: tuple[str | int, ...] = (key, *getattr(fault, "place", ()))


class Settings(BaseModel):
    """A table of a settings file. Its keys match the fields in any letter case."""

    model_config = ConfigDict(frozen=True, extra="forbid")
    any_units: ClassVar[bool] = False
    """Whether its keys may also be given in other units."""

    @model_validator(mode="before")
    @classmethod
    def _match_keys(cls, table: Any) -> Any:
        """Rename each typed key to its field, and tag a value that was typed in another unit with that unit."""
        if isinstance(table, cls):
            return table
        if not isinstance(table, Mapping):
            raise ValueError(f"must be a table with the keys {', '.join(cls.model_fields)}.")
        field_by_key = {}
        for name in cls.model_fields:
            field_by_key[name] = name
            if cls.any_units:
                field_by_key |= dict.fromkeys(alternate_keys(name), name)
        key_by_spelling = {fold(key): key for key in field_by_key}
        values: dict[str, object] = {}
        used_keys: dict[str, str] = {}
        for typed, value in table.items():
            key = key_by_spelling.get(fold(str(typed)))
            if key is None:
                raise KeyFault(
                    str(typed), f"is not a known key. {suggestion(str(typed), field_by_key, cls.model_fields)}"
                )
            name = field_by_key[key]
            if earlier := used_keys.get(name):
                again = "twice, in two spellings" if earlier == key else f"in two units, here and as {earlier}"
                raise KeyFault(typed, f"is given {again}. Remove one.")
            used_keys[name] = key
            values[name] = value if key == name else _with_unit(typed, value, alternate_keys(name)[key])
        return values


def _with_unit(key: str, value: object, unit: AlternateUnit | None) -> object:
    """Tag each number with its unit. Without a unit, the values are names of US bars, and become diameters."""

    def us_bar_mm(name: object) -> float:
        size = re.fullmatch(r"(?i)\s*(?:#|no\.?)?\s*(\d+)\s*", plain_digits(str(name)))
        if not size or f"#{size[1]}" not in US_BARS_MM:
            names = ", ".join(f'"{name}"' for name in US_BARS_MM)
            raise KeyFault(key, f"is {name!r}. Give one of the US bars {names}, or a diameter as {key}_mm.")
        return US_BARS_MM[f"#{size[1]}"]

    return each_number(us_bar_mm if unit is None else lambda item: Measured(item, unit), value)


Model = TypeVar("Model", bound=Settings)


def suggestion(wrong: str, known: Iterable[str], listed: Iterable[str] = ()) -> str:
    """Return a sentence that offers the nearest known name. If none is near, it lists `listed`, or else all of them."""
    names = {fold(name): name for name in known}
    longer = [name for name in names if name.startswith(fold(wrong))]
    nearest = difflib.get_close_matches(fold(wrong), names, n=1) or longer
    return f"Did you mean {names[nearest[0]]}?" if nearest else f"Use one of: {', '.join(listed or names.values())}."


def _as_number(value: object) -> float:
    if isinstance(value, str) and re.fullmatch(r"\s*[+-]?\d+,(\d{1,2}|\d{4,})\s*", plain_digits(value)):
        value = value.replace(",", ".")  # with three digits after it, a comma could also mark thousands
    parsed = parse_number(value) if isinstance(value, str) else value
    if isinstance(parsed, bool) or not isinstance(parsed, int | float):
        raise ValueError(f"is {value!r}, which is not a number. Write digits and a decimal point, with no unit.")
    if abs(parsed) > 1e300 or not math.isfinite(parsed):
        raise ValueError(f"is {value}. Give a finite number.")
    return float(parsed)


@dataclass(frozen=True)
class _Validator:
    """A function that validates a value, and the values that it allows, for the manual's table of keys."""

    allowed: str
    validate: Callable[[Any], Any]

    def __call__(self, value: object) -> Any:
        return self.validate(value)


def _bounded(least: float, most: float, slips: tuple[Slip, ...]) -> _Validator:
    """Return a validator of a number. If one of `slips` would bring a wrong value within bounds, the error says so."""

    def validate(value: object) -> float:
        typed, unit = value if isinstance(value, Measured) else (value, None)
        given = _as_number(typed)
        in_si = unit.to_si(given) if unit else given
        if least <= in_si <= most:
            return in_si
        low, high = (float(f"{bound / unit.size:.4g}") if unit else bound for bound in (least, most))
        bound = f"the least is {low:g}" if in_si < least else f"the most is {high:g}"
        for factor, explanation in unit.slips if unit else slips:
            if low <= given * factor <= high:
                raise ValueError(
                    f"is {given:g}, and {bound}. {explanation}: did you mean {float(f'{given * factor:.3g}')}?"
                )
        raise ValueError(f"is {given:g}, and {bound}. Give a value from {low:g} to {high:g}.")

    return _Validator(f"{least:,.12g} to {most:,.12g}" if most < 1e12 else f"{least:g} or more", validate)


def numbers(least: float, most: float, *slips: Slip, rows: bool = False) -> PlainValidator:
    """Return a validator for `Annotated[tuple, ...]` that takes one number or a list of them.

    With `rows`, an item of the list may itself be a list. An empty place in such a row becomes NaN.
    """
    bounded = _bounded(least, most, slips)

    def in_row(value: object) -> float:
        typed = value.value if isinstance(value, Measured) else value
        return math.nan if typed == "-" or (typed == 0 and least > 0) else bounded(value)

    def items(values: list | tuple, validate: Callable[[object], Any]) -> tuple:
        if not values:
            raise ValueError("is an empty list. List the values.")
        found = []
        for index, value in enumerate(values):
            try:
                found.append(validate(value))
            except ValueError as fault:
                raise KeyFault(index, fault) from None
        return tuple(found)

    def item(value: Any) -> Any:
        return items(value, in_row) if rows and type(value) in (list, tuple) else bounded(value)

    def validate(value: Any) -> tuple:
        return items(value, item) if type(value) in (list, tuple) else (bounded(value),)

    return PlainValidator(_Validator(bounded.allowed, validate))


def number(least: float, most: float, *slips: Slip, words: Mapping[str, float] | None = None) -> BeforeValidator:
    """Return a validator for `Annotated[float, ...]` that takes a number within bounds, quoted or not.

    `slips` are the likely mistakes of units. `words` may be typed in place of the values that they stand for.
    """
    bounded, named = _bounded(least, most, slips), words or {}

    def validate(value: object) -> float:
        typed = value.value if isinstance(value, Measured) else value
        return named[fold(typed)] if isinstance(typed, str) and fold(typed) in named else bounded(value)

    return BeforeValidator(_Validator(", or ".join([bounded.allowed, *(f'`"{word}"`' for word in named)]), validate))


def whole(least: int, most: int, *slips: Slip) -> BeforeValidator:
    """Return a validator for `Annotated[int, ...]` that takes a whole number within bounds."""

    def validate(value: object) -> int:
        given = _bounded(least, most, slips)(value)
        if not given.is_integer():
            raise ValueError(f"is {given:g}. Give a whole number.")
        return int(given)

    return BeforeValidator(_Validator(f"whole, {least:,} to {most:,}", validate))


def choice(*options: str, aliases: Mapping[str, str] | None = None) -> BeforeValidator:
    """Return a validator for `Annotated[str, ...]` that takes one of the options or `aliases`, in any letter case."""
    spellings = {fold(option): option for option in options} | dict(aliases or {})

    def validate(value: object) -> str:
        spelling = fold(f"{value:g}" if isinstance(value, float) else str(value))
        if spelling not in spellings:
            raise ValueError(f"is {value!r}. {suggestion(str(value), options)}")
        return spellings[spelling]

    return BeforeValidator(_Validator(", ".join(f'`"{option}"`' for option in options), validate))


def listed(most: int, what: str) -> BeforeValidator:
    """Return a validator for `Annotated[tuple[...], ...]` that takes 1 to `most` items, which errors call `what`."""

    def validate(value: object) -> object:
        value = value.value if isinstance(value, Measured) else value
        if not isinstance(value, list | tuple):
            raise ValueError(f"is {value!r}. Give a list of {what} in square brackets.")
        if not value:
            raise ValueError(f"is an empty list. List the {what}.")
        if len(value) > most:
            raise ValueError(f"lists {len(value)} {what}, and the most is {most}.")
        return value

    return BeforeValidator(_Validator(f"up to {most:,} {what}", validate))


def _as_flag(value: object) -> bool:
    words = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
    if fold(str(value)) not in words:
        raise ValueError(f"is {value!r}. Write true or false.")
    return words[fold(str(value))]


def _as_name(value: object) -> str:
    if not isinstance(value, str | int | float) or not str(value).strip() or "\0" in str(value):
        raise ValueError(f"is {value!r}. Give some text in quotes.")
    return str(value).strip()


def name_key(name: str) -> str:
    """Return the form in which users' own names are compared. Unlike `fold`, it keeps C1-11 and C11-1 apart."""
    return " ".join(plain_digits(name).casefold().split())


def _as_path(value: object) -> str:
    """Return a path with forward slashes. This undoes escapes, as TOML reads "data\\table.csv" with a tab in it."""
    slashes = {ord(character): f"/{letter}" for character, letter in zip("\b\t\n\f\r", "btnfr", strict=True)}
    return _as_name(value).translate(slashes).replace("\\", "/")


FileName = Annotated[str, BeforeValidator(_as_path)]
Flag = Annotated[bool, BeforeValidator(_as_flag)]
Name = Annotated[str, BeforeValidator(_as_name)]


def read_toml(path: Path) -> dict[str, Any]:
    """Return the tables of a TOML file, after repairing common slips of typing. Any fault raises an InputError."""
    text = read_text(path)
    if _DEEP_KEY.search(text):
        raise InputError(f"{path}: a key is nested too deeply to be a setting. Write keys such as loads.live_kN_m.")
    _refuse_decimal_commas(path, text)
    try:
        return _parse_toml(text)
    except tomllib.TOMLDecodeError as error:
        line = re.search(r"at line (\d+)", str(error))
        quoted = f": {text.split(chr(10))[int(line[1]) - 1].strip()[:80]!r}" if line else ""
        raise InputError(
            f"{path}: this is not valid TOML. {error}{quoted}. "
            "Write each key once, as key = value, with text in quotes and a decimal point in numbers."
        ) from None
    except (RecursionError, ValueError):
        raise InputError(f"{path}: a value is too long or nested too deeply to be a setting.") from None


def _refuse_decimal_commas(path: Path, text: str) -> None:
    """Refuse [3,5, 3,2], which is valid TOML for four numbers, where two were probably meant."""
    code = plain_digits(" ".join(_STRING_OR_COMMENT.split(text)[::2]))
    for numbers in _DECIMAL_COMMAS.findall(code):
        if len(re.findall(r"\d,\d", numbers)) > 1:
            raise InputError(
                f"{path}: the list {numbers[:80]} seems to have decimal commas. Write decimal points, "
                "or else a space after every comma."
            )


def _parse_toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        # Retry after repairing curly quotes, Windows paths, and typing mistakes outside strings and comments.
        straightened = re.sub(r"([=\[,]\s*)[\u201c\u2018]([^\n\"]*?)[\u201d\u2019]", r'\1"\2"', text)
        pieces = _STRING_OR_COMMENT.split(straightened)
        pieces[::2] = map(_repair_toml, pieces[::2])
        pieces[1::2] = (f"'{piece[1:-1]}'" if _WINDOWS_PATH.fullmatch(piece) else piece for piece in pieces[1::2])
        return tomllib.loads("".join(pieces))


def _repair_toml(code: str) -> str:
    """Repair foreign digits, numbers such as .5 and 5., capitalized booleans, and words without quotes."""
    code = plain_digits(code).replace("\u060c", ",")
    code = re.sub(r"([=\[,]\s*[+-]?)\.(?=\d)", r"\g<1>0.", code)
    code = re.sub(r"(?<=\d)\.(?=\s*(?:[,\]}\n]|$))", ".0", code)
    code = re.sub(r"(?i)(=\s*)(true|false)\b", lambda match: match[1] + match[2].lower(), code)
    return re.sub(r"(?m)(=[ \t]*)(?!(?:true|false|nan|inf)\b)([A-Za-z][\w-]*)(?=[ \t]*$)", r'\1"\2"', code)


def validate(model: type[Model], table: Mapping[str, Any], source: object) -> Model:
    """Return the table as a model, or raise an InputError that names `source`, the key, the fault and the cure."""
    try:
        return model.model_validate(_python_values(table))
    except ValidationError as errors:
        first = errors.errors()[0]
        place, cause = list(first["loc"]), first.get("ctx", {}).get("error")
        if isinstance(cause, KeyFault):
            place += cause.place
        key = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in place).lstrip(".")
        fault = "is missing. Add it." if first["type"] == "missing" else cause or f"is wrong. {first['msg']}."
        raise InputError(f"{source}: {with_typed_keys(key, table) or 'the file'} {fault}") from None


def _python_values(value: Any) -> Any:
    """Turn numpy's and pandas' numbers and arrays into Python's numbers and lists."""
    if isinstance(value, Mapping):
        return {key: _python_values(item) for key, item in value.items()}
    value = value.tolist() if hasattr(value, "tolist") else value
    return list(map(_python_values, value)) if isinstance(value, list | tuple) else value


def with_typed_keys(text: str, table: Mapping[str, Any]) -> str:
    """Respell the dotted keys in a message, where the table gives them in another unit."""

    def respelled(match: re.Match[str]) -> str:
        *path, key = match[0].split(".")
        inner: Any = table
        for name in path:
            inner = {fold(str(typed)): value for typed, value in inner.items()}.get(fold(name))
            if not isinstance(inner, Mapping):
                return match[0]
        typed = {fold(str(typed)) for typed in inner}
        return ".".join([*path, next((other for other in (key, *alternate_keys(key)) if fold(other) in typed), key)])

    return re.sub(r"\w[\w-]*(?:\.\w[\w-]*)+", respelled, text) if isinstance(table, Mapping) else text
