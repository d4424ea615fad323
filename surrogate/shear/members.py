"""The inputs of a shear model, read from a table's columns or from options, and checked for plausibility."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from frames.io.reading.cells import MAX_ROWS
from frames.io.reading.settings import Slip, suggestion
from frames.io.reading.tables import Table, read_table
from frames.io.reading.text import fold
from sections.errors import InputError
from sections.shear import columns

BUNDLED_TABLES = ("column-tests", "column-fe", "connector-fe")
AS_PERCENT: Slip = (100, "This ratio is in percent, not a fraction")
MIN_STEEL_PERCENT = 0.1


def open_table(name: str | Path, max_rows: int = MAX_ROWS) -> Table:
    """Read a table from a file or, if no file has this name, a bundled table."""
    is_bundled = str(name) in BUNDLED_TABLES and not Path(name).is_file()
    path = Path(columns.__file__).with_name("published") / f"{name}.csv" if is_bundled else Path(name)
    table = read_table(path, max_rows)
    if not table.has_header:
        raise InputError(f"{name}: no row names the columns. Add a header above the values.")
    return table


def _normalized(name: str) -> str:
    """Return a spelling that the variants of a name share, such as rho_percent and "Rho (%)", or a_d and "a/d"."""
    name = name.replace("%", "percent").replace("\u03c1", "rho").replace("\u03b8", "theta").replace("\u00b2", "2")
    return "".join(character for character in fold(name) if character not in "()[]/,.'\u2032\uff08\uff09")


def find_column(table: Table, *names: str) -> str | None:
    """Return the header of the column that has one of these names, in any spelling, or None."""
    alike = [column for name in names for column in table.columns if _normalized(column) == _normalized(name)]
    return table.find(*names, *alike)


def require_column(table: Table, name: str) -> str:
    """Return the header of the column that has this name, in any spelling. Raise an InputError if there is none."""
    found = find_column(table, name)
    if found is None:
        raise InputError(f"{table.path}: the header has no column {name!r}. {suggestion(name, table.columns)}")
    return found


@dataclass(frozen=True)
class ShearInput:
    """One input of a shear model: its names, and the values that are plausible for it."""

    name: str
    """The usual column name, with the unit."""
    meaning: str = ""
    least: float = -1e20
    most: float = 1e20
    slips: tuple[Slip, ...] = ()
    """Likely mistakes of unit: the factor that corrects each, and its explanation."""
    aliases: tuple[str, ...] = ()
    option: str = ""
    """Its command-line option, if it has one."""
    may_be_zero: bool = False

    def check(self, values: np.ndarray, place: Callable[[int], str]) -> np.ndarray:
        """Return the values if all are plausible. `place` names the origin of a row's value, for the error."""
        plausible = ((values >= self.least) & (values <= self.most)) | (self.may_be_zero & (values == 0))
        if not plausible.all():
            row = int(plausible.argmin())
            problem = f"{values[row]:g} is not plausible for {self.meaning or self.name}"
            raise InputError(f"{place(row)}: {problem}. {self._advice(values[row])}")
        return values

    def _advice(self, value: float) -> str:
        for factor, explanation in self.slips:
            if self.least <= value * factor <= self.most:
                rounded = float(f"{value * factor:.3g}")
                return f"{explanation}: did you mean {rounded:g}?"
        return f"Give a value from {self.least:g} to {self.most:g}."


def user_column(name: str) -> ShearInput:
    """Describe a column of a user's table. Any value is accepted, unless its name says that it is a steel ratio."""
    if _normalized(name) in ("rhopercent", "rholpercent", "steelratiopercent"):
        return ShearInput(name, "a steel ratio in percent", MIN_STEEL_PERCENT, 100, (AS_PERCENT,), may_be_zero=True)
    return ShearInput(name)


@dataclass
class Members:
    """The members to estimate: the rows of a table, or else a single member. An option applies to every row."""

    table: Table | None
    options: Mapping[str, float] = field(default_factory=dict)
    inputs_read: dict[str, np.ndarray] = field(default_factory=dict)
    """The inputs that have been read or derived so far, by name."""
    _used_options: set[str] = field(default_factory=set)

    def __len__(self) -> int:
        return len(self.table) if self.table else 1

    def _locate(self, quantity: ShearInput) -> tuple[str | None, str | None]:
        """Return the option and the column that give an input. Either can be None."""
        names = (quantity.name, *quantity.aliases)
        alike = (key for key in self.options if _normalized(key) in map(_normalized, names))
        option = quantity.name if quantity.name in self.options else next(alike, None)
        return option, find_column(self.table, *names) if self.table else None

    def has(self, *quantities: ShearInput) -> bool:
        """Return whether all these inputs are given."""
        return all(any(self._locate(quantity)) for quantity in quantities)

    def get(self, quantity: ShearInput) -> np.ndarray:
        """Return an input's value for each member. It must be given exactly once, and be plausible."""
        option, column = self._locate(quantity)
        flag = quantity.option or f"--set {quantity.name}=VALUE"
        if option and column:
            raise InputError(f"{quantity.name} is given both as an option and as the column {column!r}. Drop one.")
        if option:
            self._used_options.add(option)
            values = quantity.check(np.full(len(self), self.options[option]), lambda row: quantity.option or option)
        elif self.table and column:
            table = self.table
            values = quantity.check(table.numbers(column), lambda row: table.place(row, column))
        else:
            what = f"{quantity.name} ({quantity.meaning})" if quantity.meaning else quantity.name
            if not self.table:
                raise InputError(f"{what} is missing. Give {flag}, or a table.")
            raise InputError(
                f"{self.table.path}: the header has no column {what}, only {', '.join(self.table.columns)}. "
                f"Add it, or give one value for all rows with --set {quantity.name}=VALUE."
            )
        self.inputs_read[quantity.name] = values
        return values

    def derived(self, quantity: ShearInput, values: np.ndarray, origin: ShearInput) -> np.ndarray:
        """Record and check values that were computed from other inputs. An error points to the input `origin`."""
        column, table = self._locate(origin)[1], self.table
        self.inputs_read[quantity.name] = values
        return quantity.check(
            values, lambda row: table.place(row, column) if table and column else origin.option or origin.name
        )

    def refuse_unused_options(self) -> None:
        """Raise an InputError if an option was given that the model has not read."""
        for name in self.options:
            if name not in self._used_options:
                raise InputError(
                    f"{name} is given, but is not used here. Remove it: the inputs are {', '.join(self.inputs_read)}."
                )
