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
    "search",
    "effort",
    "unseen",
    "parallel",
    "proofs",
    "tall",
    "algorithms",
    "tall_algorithms",
    "rivals",
    "fronts",
    "buildings",
    "ordinary",
    "eurocode",
    "code_checks",
    "release",
    "reports",
    "training_sets",
    "models",
    "records",
    "walls",
    "shear",
)
PAGE = Path(__file__).parents[1] / "docs" / "benchmarks.md"


def write_section(topic: str, text: str) -> None:
    parts = re.split(r"<!-- (\w+) -->\n", PAGE.read_text("utf-8") if PAGE.exists() else "")
    sections = dict(zip(parts[1::2], parts[2::2], strict=True)) | {topic: text}
    versions = ", ".join(f"{name} {version}" for name, version in package_versions().items())
    opening = (
        "# Benchmarks\n\n`make bench` measures everything here and rewrites this page, in over three hours on "
        'two cores; `make bench TOPICS="search walls"` does some of it. Run it on an idle machine. Seconds are for '
        "scale: the targets are ratios within one run. A seed's path can differ between processors, and not all "
        f"figures are from the same one.\n\nMeasured on {available_cores()} cores "
        f"({platform.system()} {platform.machine()}), with {versions}.\n"
    )
    body = "".join(f"\n<!-- {name} -->\n{sections[name].strip()}\n" for name in TOPICS if name in sections)
    PAGE.write_text(opening + body, "utf-8")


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
