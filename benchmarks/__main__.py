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
    "earthquakes",
    "solver",
    "search",
    "whole_buildings",
    "effort",
    "ordinary",
    "proofs",
    "suite",
    "fronts",
    "buildings",
    "code_checks",
    "reports",
    "training_sets",
    "models",
    "records",
    "walls",
    "shear",
)
PAGE = Path(__file__).parents[1] / "docs" / "benchmarks.md"
OPENING = """# Benchmarks

`make bench` measures everything here and rewrites this page, in about four hours on two cores;
`make bench TOPICS="search walls"` does some of it. Run it on an idle machine. Seconds are only for scale: compare
ratios from one run. A seed's path can differ between processors. Each section ends with what it was measured on.
"""


def measured_on() -> str:
    versions = package_versions()
    software = ", ".join(f"{name} {versions[name]}" for name in ("rcopt", "openseespy", "numba", "torch"))
    return f"*{available_cores()} cores, {platform.system()} {platform.machine()}; {software}.*"


def write_section(topic: str, text: str) -> None:
    """Replace one topic's section of the page, and keep the others."""
    parts = re.split(r"<!-- (\w+) -->\n", PAGE.read_text("utf-8") if PAGE.exists() else "")
    sections = dict(zip(parts[1::2], parts[2::2], strict=True)) | {topic: f"{text.strip()}\n\n{measured_on()}"}
    body = "".join(f"\n<!-- {name} -->\n{sections[name].strip()}\n" for name in TOPICS if name in sections)
    PAGE.write_text(OPENING + body, "utf-8")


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
