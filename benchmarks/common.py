"""What the benchmarks share."""

import functools
import os
from collections.abc import Iterable, Sequence
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from frames.codes.review import review_code
from frames.io.design_file import read_design
from frames.model.frame import Design, Frame

ROOT = Path(__file__).parents[1]
DATA = Path(os.environ.get("RCOPT_DATA", "../shared/data"))
REFERENCE = ROOT / "tests" / "reference"


def _cost(frame: Frame, design: Design) -> float:
    return frame.prices.of(review_code(frame, design).quantities)


def best_design(frame: Frame) -> Design:
    """From the project's specification, or found by rcopt and verified. No search reads these designs."""
    files = (REFERENCE / f"{frame.name}{source}.design.toml" for source in ("", ".found"))
    return min((read_design(file, frame) for file in files if file.exists()), key=functools.partial(_cost, frame))


def best_known(frame: Frame) -> float:
    """The cost of the `best_design`."""
    return _cost(frame, best_design(frame))


def save_plot(name: str, figure: Figure) -> str:
    """Write a plot beside the page, and return its path from there."""
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "rcopt"}):
        figure.savefig(ROOT / "docs" / "figures" / f"{name}.svg", metadata={"Date": None})
    return f"figures/{name}.svg"


def over(cost: float, reference: float) -> str:
    """A cost as a share over the reference."""
    return (
        "none found"
        if cost == float("inf")
        else f"{round(100 * (cost / reference - 1), 2) + 0:+.2f}%".replace("+0.00", "0")
    )


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in (header, ["---"] * len(header), *rows))
