"""The search on published buildings, beside their own designs. It needs the data of docs/validation.md."""

import os
from pathlib import Path

from benchmarks.common import markdown, over
from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from opensees_models.analyses import verify_pushover
from opensees_models.workers import open_workers
from optimize.search import SearchSettings, find_design

FRAMES = "archetypes/F4-REF", "archetypes/F8-S150-D100", "../frames/setback"


def run() -> str:
    data, rows = Path(os.environ.get("RCOPT_DATA", "../shared/data")), []
    with open_workers() as workers:
        for name in (name for name in FRAMES if (data / f"{name}.toml").is_file()):
            frame = read_frame(data / f"{name}.toml")
            given = verify_pushover(frame, read_design(data / f"{name}.design.toml", frame), workers)
            found = find_design(frame.by_pushover_only(), SearchSettings(), workers)
            cost = found.cost if found.feasible else float("inf")
            verdict = "passes" if given.feasible else f"fails: {given.governing}"
            figures = frame.money(cost, 0), over(cost, given.cost), found.all_pushovers, f"{found.seconds:.0f}"
            rows.append((frame.name, frame.money(given.cost, 0), verdict, *figures))
    if not rows:
        raise SystemExit(f"{data} has none of the frames. Set RCOPT_DATA: see docs/validation.md.")
    header = "Frame", "Its own design", "Which", "Found and verified", "Difference", "Pushovers", "Seconds"
    return (
        "## Published buildings\n\nOne search by pushover only, under ACI 318-19. Both designs are priced alike, "
        "at the default prices, with the hoops that rcopt designs. The published ones were made to other rules: "
        "[Validation](validation.md#published-buildings) tells why they fail these. The five-story setback's own "
        f"design is a test case, and not a published one.\n\n{markdown(header, rows)}\n"
    )
