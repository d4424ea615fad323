"""What the `rcopt shear` commands share."""

from typing import Annotated

import typer

from frames.io.reading.text import parse_number
from sections.errors import InputError

ModelArgument = Annotated[
    str, typer.Argument(metavar="MODEL", help="column, connector, beam, or a model file from `rcopt shear fit`.")
]
TABLE_HELP = "A CSV or Excel table, or a bundled one: column-tests, column-fe, connector-fe."
TableArgument = Annotated[str | None, typer.Argument(metavar="[TABLE]", help=TABLE_HELP, show_default=False)]
Assignments = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Any input by its column name, for all rows.")
]


def given_inputs(assignments: list[str] | None, options: dict[str, float | None]) -> dict[str, float]:
    """Return the inputs that were given by --set or by their own options, by column name."""
    values = {name: value for name, value in options.items() if value is not None}
    for assignment in assignments or ():
        name, _, text = (part.strip() for part in assignment.rpartition("="))
        number = parse_number(text)
        if not name or number is None or name in values:
            raise InputError(f"--set {assignment}: give each name once, with a number, as in --set d_mm=250.")
        values[name] = number
    return values
