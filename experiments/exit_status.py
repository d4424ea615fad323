"""Ending a command with a message and the right status, whatever went wrong. Status 1 is never an error."""

import logging
import os
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NoReturn

import typer

from experiments.interrupts import stop_on_interrupt
from experiments.streams import guarded_streams
from experiments.terminal import messages
from sections.errors import RcoptError

DESIGN_FAILS, ERROR = 1, 2


def exit_with_verdict(passes: bool, lost: int = 0) -> NoReturn:
    """Exit with status 0 if the design passes, and with 1 if it fails.

    `lost` is the number of analyses that crashed or ran out of time. They may be the cause of a failure, so a failure
    with any of them is reported as an error.
    """
    if lost and not passes:
        raise RcoptError(
            f"There is no verdict: {lost:,} of the analyses crashed or ran out of time, twice. "
            "Check the memory and the load of the machine, and run or resume it again."
        )
    raise typer.Exit(0 if passes else DESIGN_FAILS)


def run_with_exit_status(command: Callable[[], object], takes_jobs: bool = False) -> None:
    """Run the command, and exit with its status. `takes_jobs` says whether advice may name --jobs."""
    with guarded_streams() as output, _notices_as_messages():
        status = _status_of(command, takes_jobs)
        output.flush()
        if output.error:
            status = _report_error(
                f"Standard output cannot be written ({output.error.strerror}), so what was printed is incomplete. "
                "The command's files are not affected."
            )
    sys.exit(status)


def _status_of(command: Callable[[], object], takes_jobs: bool) -> int:
    try:
        with stop_on_interrupt(""):
            command()
    except typer.Exit as stop:
        return stop.exit_code
    except SystemExit as stop:
        # typer also exits with 1 on some errors, such as an EOFError. A verdict comes only by way of typer.Exit.
        if isinstance(stop.__context__, typer.Exit) or stop.code in (None, 0, ERROR):
            return int(stop.code or 0)
        cause = stop.__context__ or stop
        return _report_error(_error_message(cause.__cause__ or cause, takes_jobs))
    except Exception as error:
        return _report_error(_error_message(error, takes_jobs))
    return 0


def _error_message(error: BaseException, takes_jobs: bool) -> str:
    if isinstance(error, RcoptError):
        return str(error)
    if os.environ.get("RCOPT_TRACEBACK"):
        return "".join(traceback.format_exception(error))
    if isinstance(error, ImportError):
        return f"The installation is broken: {error}. Run `rcopt doctor`."
    if isinstance(error, MemoryError):
        cure = "Free some, or use fewer --jobs" if takes_jobs else "Free some, or give a smaller input"
        return f"There is not enough memory. {cure}. What was stored is kept."
    if isinstance(error, OSError):
        return f"The system refused: {error}. Check the disk, the permissions and the limits of the process."
    return (
        f"rcopt stopped on an unexpected error, which says nothing of the design: {type(error).__name__}: {error}. "
        "Run `rcopt doctor`, or set RCOPT_TRACEBACK=1 to see where it arose."
    )


def _report_error(message: str) -> int:
    messages.print(message, style="red")
    return ERROR


class _NoticeHandler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        messages.print(record.getMessage(), style="yellow")


@contextmanager
def _notices_as_messages() -> Iterator[None]:
    logger, handler = logging.getLogger("rcopt"), _NoticeHandler()
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
