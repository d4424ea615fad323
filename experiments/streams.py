"""Guarding standard output and error, so that a closed pipe, a full disk or an odd character cannot stop a run."""

import contextlib
import os
import sys
from collections.abc import Iterator
from typing import Any, TextIO


class GuardedStream:
    """A stream that escapes characters which its encoding lacks. It keeps its first `error`, and drops later text."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self.error: OSError | None = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with self._guard():
            try:
                self._stream.write(text)
            except UnicodeEncodeError:
                encoding = self._stream.encoding
                self._stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        return len(text)

    def flush(self) -> None:
        with self._guard():
            self._stream.flush()

    @contextlib.contextmanager
    def _guard(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self.error = self.error or error
            # Python flushes the stream once more as it exits, and would then change the status.
            with contextlib.suppress(OSError), open(os.devnull, "w") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), self._stream.fileno())


def _fill_closed_descriptors() -> None:
    """Open the null device in place of any closed standard stream.

    A worker's pipe would otherwise get that descriptor, and be lost when the worker redirects it to its log.
    """
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)


@contextlib.contextmanager
def guarded_streams() -> Iterator[GuardedStream]:
    """Guard standard output and error, and yield the former. A stream that was closed at the start drops its text."""
    _fill_closed_descriptors()
    with open(os.devnull, "w") as nowhere:  # noqa: PTH123
        output: Any = GuardedStream(sys.stdout or nowhere)
        errors: Any = GuardedStream(sys.stderr or nowhere)
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(errors):
            yield output
