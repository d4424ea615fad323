"""The size of the largest frame's report, and the time that it takes to write."""

import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.common import markdown
from experiments.reports.frame import frame_report, write_report
from frames.io.frame_file import frame_from_settings, read_frame
from frames.model.frame import Design, Frame
from opensees_models.analyses import verify_pushover
from opensees_models.workers import open_workers
from sections.members import Beam, Column

STORIES, BAYS = 40, 12


def _largest() -> tuple[Frame, Design]:
    frame = frame_from_settings(
        {
            "geometry": {"bays_m": [6] * BAYS, "stories_m": [3.2] * STORIES},
            "loads": {"dead_kN_m": 25, "live_kN_m": 8},
            "materials": {"fc_MPa": 50, "fy_MPa": 420},
            "hazard": {"spectrum": "asce", "SDS": 1.0, "SD1": 0.6, "TL_s": 8, "site_class": "D"},
            "checks": {"code": "aci318-19"},
        }
    )
    columns = {
        name: Column(*[1100 - 50 * (at // 8)] * 2, 20 - 2 * (at // 20)) for at, name in enumerate(frame.column_groups)
    }
    return frame, Design(
        columns, {name: Beam(450, 900 - 50 * (at // 8), 6, 5) for at, name in enumerate(frame.beam_groups)}
    )


def run() -> str:
    frame, design = _largest()
    with open_workers(1) as workers, tempfile.TemporaryDirectory() as folder:
        small = replace(read_frame("2-story"), code=frame.code, detailing="special")
        warm_up = Design(dict.fromkeys(small.column_groups, Column(500, 500, 8)), {"B1": Beam(300, 550, 4, 3)})
        frame_report(verify_pushover(small, warm_up, workers))
        times_s = [time.perf_counter()]
        verdict = verify_pushover(frame, design, workers)
        times_s.append(time.perf_counter())
        page = frame_report(verdict)
        times_s.append(time.perf_counter())
        write_report(Path(folder), replace(verdict))
        check_s, page_s, all_s = np.diff([*times_s, time.perf_counter()])
    rows = [
        ("Size of report.html", f"{len(page.encode()) / 1e6:.1f} MB"),
        ("Time of the page", f"{page_s / check_s:.2f}"),
        ("Time of the page, the tables and every figure as SVG and PDF", f"{all_s / check_s:.2f}"),
    ]
    return f"""## The largest report

{STORIES} stories and {BAYS} bays under ACI 318-19, in {len(frame.groups)} groups. Times are over that
of its checks and pushover, which took {check_s:.0f} s and ended as `{verdict.outcome.status}`.

{markdown(["Figure", "Measured"], rows)}
"""
