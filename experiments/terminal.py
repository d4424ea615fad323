"""Results go to standard output; progress and messages to standard error. Neither reads text as markup."""

import time
from collections.abc import Callable, Container, Iterable, Iterator
from contextlib import contextmanager

from rich.console import Console, RenderableType
from rich.progress import BarColumn, MofNCompleteColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn
from rich.table import Table

results = Console(markup=False, highlight=False, emoji=False)
messages = Console(markup=False, highlight=False, emoji=False, stderr=True, soft_wrap=True)

_LOG_EVERY_S = 5.0


def table(*headers: str, numeric: Container[int] = (), rows: Iterable[Iterable[RenderableType]] = ()) -> Table:
    """Make a plain table. The `numeric` columns are aligned right."""
    grid = Table(box=None, pad_edge=False, header_style="bold")
    for column, header in enumerate(headers):
        grid.add_column(header, justify="right" if column in numeric else "left", overflow="fold")
    for row in rows:
        grid.add_row(*row)
    return grid


@contextmanager
def progress(title: str) -> Iterator[Callable[[int, int | None, str], None]]:
    """Yield `show(done, total, note)`: a live bar on a terminal, and a line every few seconds in a log."""
    bar = Progress(
        SpinnerColumn(),
        TextColumn("{task.description}", markup=False),
        BarColumn(bar_width=20),
        MofNCompleteColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.fields[note]}", markup=False),
        console=messages,
        transient=True,
        disable=not messages.is_terminal,
    )
    task = bar.add_task(title, total=None, note="")
    logged_at_s = -_LOG_EVERY_S

    def show(done: int, total: int | None, note: str) -> None:
        nonlocal logged_at_s
        bar.update(task, completed=done, total=total, note=note)
        if not messages.is_terminal and time.monotonic() - logged_at_s >= _LOG_EVERY_S:
            logged_at_s = time.monotonic()
            messages.print(f"{title}: {done}{f' of {total}' if total else ''} {note}".rstrip())

    with bar:
        yield show


@contextmanager
def compilation_notice() -> Iterator[None]:
    """Explain the wait, if code has to be compiled."""
    from numba.core import event

    class Notice(event.Listener):
        was_shown = False

        def on_start(self, _: event.Event) -> None:
            if not self.was_shown:
                self.was_shown = True
                messages.print("Compiling for this machine. It takes a minute or two, and happens once.")

        def on_end(self, _: event.Event) -> None:
            pass

    with event.install_listener("numba:compile", Notice()):
        yield
