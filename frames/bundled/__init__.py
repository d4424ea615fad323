"""The example frames and wall, which commands take by name."""

from pathlib import Path

BUNDLED_FOLDER = Path(__file__).parent
PAPER_FRAMES = ("2-story", "3-story", "6-story", "12-story")
BUNDLED_FRAMES = ("shops", "office", "setback", "apartments", "clinic", *PAPER_FRAMES)
SUITE_FOLDER = BUNDLED_FOLDER / "suite"
"""It holds the frames that only the benchmark suite has, and the best known design of each of `SUITE_FRAMES`."""
SUITE_FRAMES = (
    *("3-story", "6-story", "12-story"),
    *("corridor", "hall"),
    *("workshop", "lobby", "office", "setback", "tower"),
    *("terrace", "apartments"),
)
