"""The hinge and fiber models, side by side on the best designs of the source paper's frames."""

from dataclasses import replace

from benchmarks.common import REFERENCE, markdown
from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from opensees_models.analyses import push_designs
from opensees_models.workers import open_workers


def run() -> str:
    rows = []
    with open_workers(1) as workers:
        for name in ("3-story", "6-story", "12-story"):
            for model in ("hinge", "fiber"):
                frame = replace(read_frame(name), model=model)
                (outcome,) = push_designs(
                    frame, [read_design(REFERENCE / f"{name}.design.toml", frame)], "fine", workers
                )
                drifts = (f"{drift:.2%}" for drift in outcome.drifts.max(axis=1))
                verdict = "passes" if outcome.passes(frame) else "fails"
                rows.append([name, model, f"{outcome.period_s:.3f}", f"{outcome.peak_shear_kn:.0f}", *drifts, verdict])
    return f"""## The hinge and fiber models

Pushovers of the designs of `tests/reference`, which were optimized on the hinge model. The drift limits are 1%, 2%
and 4%.

{markdown(("Frame", "Model", "T1, s", "Peak shear, kN", "IO drift", "LS drift", "CP drift", "Verdict"), rows)}
"""
