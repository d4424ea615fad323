"""How far `--prove` reaches with its default budget."""

from benchmarks.common import REFERENCE, markdown
from frames.io.frame_file import read_frame
from opensees_models.workers import open_workers
from optimize.search import SearchSettings, find_design


def run() -> str:
    rows = []
    with open_workers() as workers:
        for frame in map(read_frame, ("2-story", REFERENCE / "two-basins.toml", "3-story")):
            found = find_design(frame, SearchSettings(prove=True), workers)
            outcome = "proved" if found.proof.exact else f"a bound, {found.proof.gap:.1%} below the winner"
            runs = f"{found.compiled_pushovers:,} + {found.pushovers}"
            rows.append([frame.name, len(frame.groups), f"{outcome}: {found.proof.basis}", runs])
    return f"""## The reach of a proof

`--prove` with default settings. Pushovers are given as compiled + OpenSees.

{markdown(["Frame", "Groups", "Outcome", "Pushovers"], rows)}
"""
