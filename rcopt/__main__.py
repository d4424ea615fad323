"""The entry point of `rcopt` and `python -m rcopt`. It imports little, so that Ctrl-C is handled from the start."""

import os
import signal
import sys


def main() -> None:
    """Run the command line."""
    # Nothing needs saving while the commands load, or after one has ended. A running command sets its own handlers.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: os._exit(128 + signal.SIGINT))

    # Python puts the current folder first, where a user's own frames/ or experiments/ would hide this project's.
    if sys.path and os.path.realpath(sys.path[0]) == os.path.realpath(os.curdir):
        sys.path.append(sys.path.pop(0))

    from experiments.commands import app

    app.main()


if __name__ == "__main__":
    main()
