"""How results show at a prompt and in a notebook: a title, and a short table."""

from collections.abc import Sequence
from html import escape

Rows = Sequence[Sequence[str]]


def html_table(title: str, rows: Rows) -> str:
    """Return an HTML table whose first column holds headings. All text is escaped."""
    body = "".join(
        f'<tr><th style="text-align: left">{escape(heading)}</th>'
        + "".join(f'<td style="text-align: left">{escape(cell)}</td>' for cell in cells)
        + "</tr>"
        for heading, *cells in rows
    )
    return f"<div><p><b>{escape(title)}</b></p><table>{body}</table></div>"


class Summarized:
    """A base for results that are too large to print whole. A dataclass that inherits it needs `repr=False`."""

    def summary(self) -> tuple[str, Rows]:
        """Return the title and the rows to show. Each row starts with its heading."""
        raise NotImplementedError

    def __repr__(self) -> str:
        title, rows = self.summary()
        width = max((len(row[0]) for row in rows), default=0)
        return "\n".join([title, *(f"  {heading:<{width}}  {'  '.join(cells)}" for heading, *cells in rows)])

    def _repr_html_(self) -> str:
        return html_table(*self.summary())
