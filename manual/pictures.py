"""`make pictures`: run both tutorials in an empty folder, and keep their pictures in docs/figures."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import nbclient
import nbformat

from manual.pages import DOCS
from manual.tutorials import commands

_WIDTH_PX = 1000
_REPORTS = {"report": ("design", 816), "history": ("shaken", 1150)}  # folder, height in px


def take_pictures(folder: Path) -> None:
    browser = ["chromium", "--headless", "--hide-scrollbars", *["--no-sandbox"] * (os.geteuid() == 0)]
    for name, (results, height_px) in _REPORTS.items():
        flags = f"--window-size={_WIDTH_PX},{height_px}", f"--screenshot={DOCS}/figures/tutorial-{name}.png"
        subprocess.run([*browser, *flags, (folder / results / "report.html").as_uri()], check=True, capture_output=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        for command in commands((DOCS / "tutorial.md").read_text("utf-8"), Path(name)):
            subprocess.run(command, cwd=name, check=True)
        take_pictures(Path(name))
        nbclient.execute(nbformat.read(DOCS / "researcher.ipynb", 4), cwd=name)
        shutil.copy(Path(name, "figure.svg"), DOCS / "figures/researcher.svg")


if __name__ == "__main__":
    main()
