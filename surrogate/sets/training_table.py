"""Stored pushovers as one flat table."""

from pathlib import Path

import numpy as np
import pandas as pd

from frames.codes.registry import wording
from frames.codes.review import quantities_of
from frames.io.frame_file import frame_settings
from surrogate.sets.set_format import BEAM_KEYS, COLUMN_KEYS, as_evaluations, read_pushovers

_COUNTS = ("bars", "top", "bottom")
_BY_STORY = {"drift": "drifts", "column_rotation": "column_rotations", "beam_rotation": "beam_rotations"}


def read_training_set(path: str | Path) -> pd.DataFrame:
    """Return a training set as a table with one row for each pushover. Its `attrs` has the file's attributes."""
    frame, origin, versions, rows, model_revision = read_pushovers(Path(path))
    table: dict[str, np.ndarray] = {}
    for field, groups, keys in (("columns", frame.column_groups, COLUMN_KEYS), ("beams", frame.beam_groups, BEAM_KEYS)):
        for group, sections in zip(groups, rows[field].transpose(1, 2, 0), strict=True):
            for key, values in zip(keys, sections, strict=True):
                table[f"{group}_{key}"] = values.astype(int) if key in _COUNTS else values
    # The largest value over the stories, as [row, level].
    worst = {name: rows[field].max(axis=2) for name, field in _BY_STORY.items()}
    ratios = np.hstack([worst["drift"] / frame.drift_limits, worst["column_rotation"], worst["beam_rotation"]])
    table |= {name: rows[name].astype(str) for name in ("kind", "solver", "status")}
    table["passes"] = (table["status"] == "ok") & (ratios <= 1).all(axis=1) & (rows["strength_ratio"] <= 1)
    if not frame.basic:
        table[wording(frame).strength_check] = rows["strength_ratio"]
    quantities = quantities_of(frame, [evaluation.design for evaluation in as_evaluations(frame, rows)])
    table["cost"] = np.array(list(map(frame.prices.of, quantities)))
    table["carbon_kg"] = np.array(list(map(frame.carbon.of, quantities)))
    if frame.risk:
        table["annual_loss"] = frame.annual_loss(rows["drifts"])
        table["lifetime_cost"] = table["cost"] + frame.risk.loss_price * table["annual_loss"]
    table |= {"period_s": rows["period_s"], "peak_shear_kN": rows["peak_shear_kn"]}
    for name, by_level in {"target_m": rows["targets_m"], **worst}.items():
        table |= {f"{level}_{name}": values for level, values in zip(frame.levels, by_level.T, strict=True)}
    for name, field in _BY_STORY.items():
        for number, level in enumerate(frame.levels):
            table |= _columns_by_story(f"{level}_{name}", rows[field][:, number])
    training_set = pd.DataFrame(table | _columns_by_story("softening", rows["softening"]))
    training_set.attrs = {"frame": frame_settings(frame), "origin": origin, "versions": versions}
    training_set.attrs["model_revision"] = model_revision
    return training_set


def _columns_by_story(name: str, values: np.ndarray) -> dict[str, np.ndarray]:
    return {f"{name}_{story}": column for story, column in enumerate(values.T, 1)}
