"""Figures and tables as files for a paper."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from experiments.outputs import write_text
from experiments.reports import figures
from experiments.reports.document import Picture, Table
from experiments.reports.to_terminal import plain_text
from frames.io.storage.files import atomic_write

_NAMED = {"\\": "textbackslash", "~": "textasciitilde", "^": "textasciicircum"}
_NAMED |= {"<": "textless", ">": "textgreater", "|": "textbar"}
_ESCAPES = str.maketrans(
    {sign: f"\\{sign}" for sign in "&%$#_{}"} | {sign: f"\\{name}{{}}" for sign, name in _NAMED.items()}
)
_NUMBER = re.compile(r"[-+]?[\d,./e+-]*%?")


def file_stem(*parts: object) -> str:
    """Join the parts into a name that any file system accepts."""
    return re.sub(r"[^\w-]+", "-", "-".join(map(str, parts)))


def write_figures(out: Path, pictures: Mapping[str, Picture]) -> None:
    """Write each picture into `out`/figures, as SVG and as PDF."""
    for name, picture in pictures.items():
        write_text(out / "figures" / f"{name}.svg", picture)
        atomic_write(out / "figures" / f"{name}.pdf", picture.pdf())


def write_for_paper(out: Path, pictures: Mapping[str, Picture], tables: Mapping[str, Table]) -> None:
    """Write each picture as SVG and PDF, and each table as LaTeX, in the short form that the terminal shows."""
    with figures.style.journal_fonts():
        write_figures(out, pictures)
    for name, table in tables.items():
        columns, rows = table.shown_in("terminal")
        headings = [plain_text(column.header) for column in columns]
        cells = [list(map(plain_text, row.cells)) for row in rows]
        write_text(out / "tables" / f"{name}.tex", latex_table(headings, cells))


def latex_table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """Return a LaTeX tabular that needs no package. Columns of numbers are aligned right, and text stays text."""

    def line(cells: Sequence[str]) -> str:
        text = " & ".join(" ".join(cell.split()).translate(_ESCAPES) for cell in cells)
        if text.startswith(("[", "*")):  # LaTeX would read either as a part of the line break before it
            text = "{}" + text
        return text + r" \\"

    aligns = ("r" if all(_NUMBER.fullmatch(row[column]) for row in rows) else "l" for column in range(len(headings)))
    opening = rf"\begin{{tabular}}{{{''.join(aligns)}}}"
    return "\n".join([opening, r"\hline", line(headings), r"\hline", *map(line, rows), r"\hline", r"\end{tabular}", ""])
