"""`python -m benchmarks [TOPIC ...]` measures the topics, all by default, and rewrites their sections of the page."""

import importlib
import platform
import re
import sys
import time
from pathlib import Path

from opensees_models.workers import available_cores
from sections.versions import package_versions

TOPICS = (
    *("earthquakes", "search", "whole_buildings", "suite", "fronts", "proofs", "solver", "code_checks"),
    *("training_sets", "models", "records", "walls", "shear"),
)
PAGE = Path(__file__).parents[1] / "docs" / "benchmarks.md"
OPENING = """# Benchmarks

`make bench` measures everything here and rewrites this page, in under an hour on two cores.
`make bench TOPICS="search walls"` does some of it. Use an idle machine, and set `RCOPT_DATA` to
[the public data](validation.md#the-data). Compare ratios, since seconds and a seed's path depend on the processor.

Measured on {machine}.
"""


def machine() -> str:
    versions = package_versions()
    software = ", ".join(f"{name} {versions[name]}" for name in ("rcopt", "openseespy", "numba", "torch"))
    return f"{available_cores()} cores of {platform.system()} {platform.machine()}, with {software}"


def write_section(topic: str, text: str) -> None:
    """Replace one topic's section of the page, and keep the others."""
    parts = re.split(r"<!-- (\w+) -->\n", PAGE.read_text("utf-8") if PAGE.exists() else "")
    sections = dict(zip(parts[1::2], parts[2::2], strict=True)) | {topic: text}
    body = "".join(f"\n<!-- {name} -->\n{sections[name].strip()}\n" for name in TOPICS if name in sections)
    PAGE.write_text(OPENING.format(machine=machine()) + body, "utf-8")


def main(topics: list[str]) -> None:
    if unknown := set(topics) - set(TOPICS):
        sys.exit(f"Unknown topic: {', '.join(sorted(unknown))}. Use some of: {' '.join(TOPICS)}.")
    for topic in topics or TOPICS:
        started_s = time.perf_counter()
        text = importlib.import_module(f"benchmarks.{topic}").run()
        write_section(topic, text)
        print(f"{text}\n({topic}: {time.perf_counter() - started_s:.0f} s)\n", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
