"""How a key of an input file is declared, and the reading and writing that follow from the declaration.

A key is one pydantic field: its annotation gives the type and the bounds, and `key(...)` gives all the rest. The
reader, the writer, the template of `rcopt init` and the manual's table of keys all work from that field.
"""

import functools
from collections.abc import Callable, Iterator, Mapping
from types import UnionType
from typing import Any, Literal, NamedTuple, Union, get_args, get_origin

from pydantic import Field
from pydantic.fields import FieldInfo

from frames.io.reading.settings import Settings
from frames.io.reading.unit_keys import each_number

GivenBy = Literal["floor", "floor load", "beam", "column"]


def key(
    description: str,
    default: Any = ...,
    *,
    default_text: str = "",
    attribute: str = "",
    given_by: GivenBy | None = None,
    always_stored: bool = False,
    codes: tuple[str, ...] = (),
    example: Any = None,
    example_us: tuple[str, float] | None = None,
    note: str = "",
    before: str = "",
) -> Any:
    """Return the pydantic field that declares a key.

    Args:
        description: What the key means, in Markdown, for the manual and the template.
        default: The value if the file leaves the key out. A key without one is required.
        default_text: The default in words, where it depends on other keys or on the design code.
        attribute: The attribute of the `Frame` or `Wall` that holds the value, such as "base" or "hazard.torsion".
            A key without one needs its own code in the reader and the writer.
        given_by: What one number or a list is spread over. A "floor load" that is zero everywhere becomes None.
        always_stored: Whether stored settings hold the key even at its default. Never set this on a new key: stored
            work is matched to its frame by these settings, and would no longer match.
        codes: The design codes that take the key. By default, all those whose schema has it.
        example: A value that the template offers in a comment, if the frame does not give the key.
        example_us: The key's spelling and a round value in US units, offered in place of `example`.
        note: A remark that the template adds at the end of the key's table.
        before: The key that this one precedes. By default, the keys of a subclass follow the inherited ones.
    """
    details: dict[str, Any] = {
        "default_text": default_text,
        "attribute": attribute,
        "given_by": given_by,
        "always_stored": always_stored,
        "codes": codes,
        "example": example,
        "example_us": example_us,
        "note": note,
        "before": before,
    }
    return Field(default, description=description, json_schema_extra=details)


def required_table() -> Any:
    """Return the field of a table that is validated as empty if it is absent, so that the error names a key to add."""
    return Field(default={}, validate_default=True)


class Key(NamedTuple):
    """A declared key or table. The fields after `field` are the arguments of `key`, which describes them."""

    name: str
    field: FieldInfo
    default_text: str = ""
    attribute: str = ""
    given_by: GivenBy | None = None
    always_stored: bool = False
    codes: tuple[str, ...] = ()
    example: Any = None
    example_us: tuple[str, float] | None = None
    note: str = ""
    before: str = ""

    @property
    def full_description(self) -> str:
        """The description, with what the value is given by."""
        description = self.field.description or ""
        return f"{description} (by {self.given_by.removesuffix(' load')})" if self.given_by else description

    @property
    def table(self) -> type[Settings] | None:
        """The schema of the table that this key holds, or None if it holds a value."""
        annotation = self.field.annotation
        options = get_args(annotation) if get_origin(annotation) in (Union, UnionType) else (annotation,)
        classes = (
            part for option in options for part in (option, *get_args(option)[:1]) if type(part) is type(Settings)
        )
        return next((cls for cls in classes if issubclass(cls, Settings)), None)

    @property
    def allowed(self) -> str:
        """The values that the key takes, in Markdown."""
        parts = [*self.field.metadata, *_type_parts(self.field.annotation)]
        validators = [part.func for part in parts if hasattr(part, "func")]
        ranges = dict.fromkeys(validator.allowed for validator in validators if hasattr(validator, "allowed"))
        return "; ".join(ranges) or ("`true`, `false`" if bool in parts else "text")

    def applies_to(self, code: str) -> bool:
        """Return whether a file under this design code may give the key."""
        return not self.codes or code in self.codes

    def is_default(self, value: object) -> bool:
        """Return whether a file that leaves the key out gets this value of its attribute."""
        return value is None or value == _attribute_value(self.field.default)


def _type_parts(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _type_parts(argument)


def _attribute_value(value: object) -> object:
    """Return a value as its attribute holds it: a small table, such as the scale at each level, becomes a tuple."""
    return tuple(vars(value).values()) if isinstance(value, Settings) else value


@functools.cache
def declared_keys(schema: type[Settings]) -> tuple[Key, ...]:
    """Return the keys of a table, or the top-level keys and tables of a file, in the order in which they are stored."""
    keys: list[Key] = []
    for name, field in schema.model_fields.items():
        details: Any = field.json_schema_extra or {}
        declared = Key(name, field, **details)
        position = [earlier.name for earlier in keys].index(declared.before) if declared.before else len(keys)
        keys.insert(position, declared)
    return tuple(keys)


@functools.cache
def declared_tables(schema: type[Settings]) -> dict[str, tuple[Key, ...]]:
    """Return the keys of each table of a file."""
    return {entry.name: declared_keys(entry.table) for entry in declared_keys(schema) if entry.table}


def read_attributes(
    file: Settings, convert: Callable[[str, Key, Any], Any] = lambda place, declared, value: value
) -> dict[str, dict[str, Any]]:
    """Return the values that the tables of a validated file give to attributes.

    They are grouped by the part that holds them, ready to be passed to its constructor: the attribute
    "hazard.torsion" is at ["hazard"]["torsion"], and "base" at [""]["base"]. `convert` may change each value, and is
    given the key's dotted name for its messages.
    """
    parts: dict[str, dict[str, Any]] = {}
    for table_name, keys in declared_tables(type(file)).items():
        table = getattr(file, table_name)
        for declared in keys:
            if table is not None and declared.attribute:
                part, _, name = declared.attribute.rpartition(".")
                value = _attribute_value(getattr(table, declared.name))
                parts.setdefault(part, {})[name] = convert(f"{table_name}.{declared.name}", declared, value)
    return parts


def write_tables(
    schema: type[Settings],
    source: object,
    by_hand: Mapping[str, Any],
    is_default: Callable[[Key, Any], bool] = Key.is_default,
) -> dict[str, dict[str, Any]]:
    """Return the tables of the file that describes `source`, a frame or a wall, without the keys at their defaults.

    `by_hand` gives values by dotted key name, for the keys that are not simply an attribute of `source`.
    """
    tables: dict[str, dict[str, Any]] = {}
    for table_name, keys in declared_tables(schema).items():
        for declared in keys:
            place = f"{table_name}.{declared.name}"
            value = by_hand[place] if place in by_hand else _look_up(source, declared.attribute)
            if value is None or (not declared.always_stored and is_default(declared, value)):
                continue
            if isinstance(value, tuple) and declared.table:
                value = dict(zip(declared.table.model_fields, value, strict=True))
            tables.setdefault(table_name, {})[declared.name] = each_number(lambda item: item, value)  # tuples to lists
    return tables


def _look_up(source: object, attribute: str) -> Any:
    """Return a dotted attribute, or None if there is none, or if the part that would hold it is None."""
    if not attribute:
        return None
    for name in attribute.split("."):
        if source is None:
            break
        source = getattr(source, name)
    return source
