"""Delivering a command's result. The files are written first, since printing can block or fail."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from experiments.outputs import json_text


def print_result(as_json: bool, content: Callable[[], object], show: Callable[[], None]) -> None:
    """Print the JSON of `content()` if `as_json`, and otherwise call `show`."""
    if as_json:
        print(json_text(content()), end="")
    else:
        show()


@contextmanager
def printed_afterwards(as_json: bool, content: Callable[[], object], show: Callable[[], None]) -> Iterator[None]:
    """Print the result after the block has written its files, and even if it could not, so that nothing is lost."""
    try:
        yield
    finally:
        print_result(as_json, content, show)
