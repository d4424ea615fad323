"""The members' values, from a table's columns or from options, each checked against what is plausible."""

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
    """A file, or else a bundled table."""
    is_bundled = str(name) in BUNDLED_TABLES and not Path(name).is_file()
    path = Path(columns.__file__).with_name("published") / f"{name}.csv" if is_bundled else Path(name)
    table = read_table(path, max_rows)
    if not table.has_header:
        raise InputError(f"{name}: no row names the columns. Add a header above the values.")
    return table


def _plain(name: str) -> str:
    """The spelling shared by rho_percent and "Rho (%)", or by a_d and "a/d"."""
    name = name.replace("%", "percent").replace("\u03c1", "rho").replace("\u03b8", "theta").replace("\u00b2", "2")
    return "".join(character for character in fold(name) if character not in "()[]/,.'\u2032\uff08\uff09")


def find_column(table: Table, *names: str) -> str | None:
    alike = [column for name in names for column in table.columns if _plain(column) == _plain(name)]
    return table.find(*names, *alike)


def require_column(table: Table, name: str) -> str:
    found = find_column(table, name)
    if found is None:
        raise InputError(f"{table.path}: the header has no column {name!r}. {suggestion(name, table.columns)}")
    return found


@dataclass(frozen=True)
class Quantity:
    name: str
    """The usual column name, with the unit."""
    meaning: str = ""
    least: float = -1e20
    most: float = 1e20
    slips: tuple[Slip, ...] = ()
    aliases: tuple[str, ...] = ()
    option: str = ""
    may_be_zero: bool = False

    def check(self, values: np.ndarray, place: Callable[[int], str]) -> np.ndarray:
        plausible = ((values >= self.least) & (values <= self.most)) | (self.may_be_zero & (values == 0))
        for row in np.flatnonzero(~plausible).tolist():
            value = values[row]
            cure = f"Give a value from {self.least:g} to {self.most:g}."
            for factor, explanation in reversed(self.slips):
                if self.least <= value * factor <= self.most:
                    cure = f"{explanation}: did you mean {float(f'{value * factor:.3g}'):g}?"
            raise InputError(f"{place(row)}: {value:g} is not plausible for {self.meaning or self.name}. {cure}")
        return values


def free_quantity(name: str) -> Quantity:
    """A column of the user's own. Only a steel ratio in percent is known well enough to check."""
    plain = _plain(name)
    if plain in ("rhopercent", "rholpercent", "steelratiopercent"):
        return Quantity(name, "a steel ratio in percent", MIN_STEEL_PERCENT, 100, (AS_PERCENT,), may_be_zero=True)
    return Quantity(name)


@dataclass
class Members:
    """An option holds for every row of the table."""

    table: Table | None
    options: Mapping[str, float] = field(default_factory=dict)
    taken: dict[str, np.ndarray] = field(default_factory=dict)
    """What has been read so far."""
    _used_options: set[str] = field(default_factory=set)

    def __len__(self) -> int:
        return len(self.table) if self.table else 1

    def _locate(self, quantity: Quantity) -> tuple[str | None, str | None]:
        names = (quantity.name, *quantity.aliases)
        alike = (key for key in self.options if _plain(key) in map(_plain, names))
        option = quantity.name if quantity.name in self.options else next(alike, None)
        return option, find_column(self.table, *names) if self.table else None

    def has(self, *quantities: Quantity) -> bool:
        return all(any(self._locate(quantity)) for quantity in quantities)

    def get(self, quantity: Quantity) -> np.ndarray:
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
        self.taken[quantity.name] = values
        return values

    def derived(self, quantity: Quantity, values: np.ndarray, origin: Quantity) -> np.ndarray:
        """A quantity worked out from `origin`, which takes the blame if it is implausible."""
        column, table = self._locate(origin)[1], self.table
        self.taken[quantity.name] = values
        return quantity.check(
            values, lambda row: table.place(row, column) if table and column else origin.option or origin.name
        )

    def refuse_unused_options(self) -> None:
        for name in (name for name in self.options if name not in self._used_options):
            raise InputError(
                f"{name} is given, but is not used here. Remove it: the inputs are {', '.join(self.taken)}."
            )
