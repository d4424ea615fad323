"""Ctrl-C ends a long run at once, with advice on how to resume it."""

import _thread
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import typer

from experiments.terminal import messages
from sections.errors import InputError, RcoptError

INTERRUPTED = 130


def resume_advice(out: object, force: bool) -> str:
    """Return the advice to print when a run with this --out and --force is interrupted."""
    if not out:
        return "With --out DIR, a run can be resumed."
    change = "--resume in place of --force" if force else "--resume"
    return f"The finished work is in {out}. To go on, repeat the command with {change}."


def search_resume_advice(out: object, resume: bool, force: bool) -> str:
    """Return the advice for a search, which makes a folder if it has no --out. Refuse --resume without --out."""
    if resume and not out:
        raise InputError("--resume needs the folder of the run. Add --out DIR.")
    return resume_advice(out, force) if out else "To go on, add --resume, and --out with the run's folder."


@contextmanager
def stop_on_interrupt(advice: str) -> Iterator[None]:
    """On Ctrl-C in the block, print `advice` and exit with status 130.

    SIGTERM, which batch systems send, does the same.
    """
    interrupted = False

    def interrupt(*_: object) -> None:
        nonlocal interrupted
        interrupted = True
        raise KeyboardInterrupt

    def raise_again(unraisable: Any) -> None:
        # Python drops an exception that is raised in a finalizer, or in a callback of numba's compiler.
        if isinstance(unraisable.exc_value, KeyboardInterrupt):
            threading.Timer(0.05, _thread.interrupt_main).start()
        elif not interrupted:
            earlier_hook(unraisable)

    handlers = {number: signal.signal(number, interrupt) for number in (signal.SIGINT, signal.SIGTERM)}
    earlier_hook, sys.unraisablehook = sys.unraisablehook, raise_again
    try:
        yield
    except BaseException as error:  # a library may have turned the interrupt into an error of its own
        if not interrupted or isinstance(error, RcoptError):
            raise
        messages.print(f"Stopped. {advice}".rstrip())
        raise typer.Exit(INTERRUPTED) from None
    finally:
        if not interrupted:
            sys.unraisablehook = earlier_hook
        for number, handler in handlers.items():
            signal.signal(number, handler)
