"""Whether the search finds a verified design for ordinary frames under ACI 318-19."""

from collections.abc import Callable, Container

from benchmarks.common import judged, markdown, over
from benchmarks.random_frames import ordinary_frame
from frames.model.frame import Frame
from opensees_models.workers import open_workers
from optimize.search import SearchSettings, find_design

FRAMES, TARGET, SEEDS = 20, 18, 5


def survey(code: str, draw: Callable[..., Frame], site: Callable[[Frame], str], repeated: Container[int] = ()) -> str:
    """Search each drawn frame once, or with several seeds if its number is `repeated`."""
    header = ["Frame", "Stories x bays", "Kind", "Verified cost", "Governs", "Pushovers"]
    rows, verified, spreads = [], 0, ""
    if repeated:
        header.append("Spread")
        spreads = f" The spread is the dearest of {SEEDS} seeds over the cheapest, and its target is 0.5%."
    with open_workers() as workers:
        for number in range(FRAMES):
            stories, leaning = 1 + round(11 * number / (FRAMES - 1)), number % 2 == 1
            frame = draw(number, stories, leaning, setback=number % 3 == 1)
            seeds = range(SEEDS if number in repeated else 1)
            first, *others = found = [find_design(frame, SearchSettings(seed=seed), workers) for seed in seeds]
            verified += first.feasible
            costs = [own.cost if own.feasible else float("inf") for own in found]
            kind = site(frame) + ", leaning" * leaning + ", modal" * (first.verdict.code.seismic["analysis"] == "modal")
            cost = frame.money(first.cost, 0) if first.feasible else "none found"
            spread = judged(over(max(costs), min(costs)), max(costs) <= 1.005 * min(costs)) if others else ""
            figures = cost, first.verdict.governing, first.pushovers, spread
            rows.append((number, f"{stories} x {len(frame.bays_m)}", kind, *figures)[: len(header)])
            print(*rows[-1], f"{first.seconds:.0f} s", flush=True)
    return (
        f"## Ordinary frames under {code}\n\nOne search with default settings for each of {FRAMES} seeded frames "
        f"(`benchmarks/random_frames.py`). {judged(str(verified), verified >= TARGET)} have a verified design; the "
        f"target is {TARGET}.{spreads}\n\n{markdown(header, rows)}\n"
    )


def run() -> str:
    return survey(
        "ACI 318-19",
        lambda number, *shape, setback: ordinary_frame(number, *shape, special=number % 5 != 2, setback=setback),
        lambda frame: f"SDS {frame.hazard.spectrum.sds_g}, {frame.detailing}",
    )
