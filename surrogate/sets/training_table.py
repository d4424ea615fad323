"""A training set in memory: its table, its features and its designs."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from frames.codes.registry import wording
from frames.codes.review import as_built, quantities_of
from frames.display import Rows, Summarized
from frames.io.frame_file import frame_settings
from frames.io.storage.stamp import Stamp
from frames.model.frame import Design, Frame
from sections.arguments import as_path, as_whole
from sections.errors import InputError
from surrogate.features import feature_names
from surrogate.one_shot.drift_network import Encoding
from surrogate.sets.evaluation import Evaluation
from surrogate.sets.set_format import (
    BEAM_KEYS,
    COLUMN_KEYS,
    Pushovers,
    as_evaluations,
    as_section,
    read_pushovers,
)

_COUNTS = ("bars", "top", "bottom")
_BY_STORY = {"drift": "drifts", "column_rotation": "column_rotations", "beam_rotation": "beam_rotations"}


class TrainingSet(Summarized):
    """The pushovers of a training set, or of a search's evaluations.h5. Open one with `TrainingSet(path)`."""

    frame: Frame
    """The frame that it was made for."""
    evaluations: list[Evaluation]
    """Each row's `design`, its `kind` of pushover and its `outcome`."""

    def __init__(self, path: str | Path) -> None:
        self.path = path = as_path("The training set", path, "its file")
        self._stored = stored = read_pushovers(path)
        self.frame, self.evaluations = stored.frame, as_evaluations(stored.frame, stored.rows)
        current = Stamp.current(self.frame)
        outdated = stored.outdated_stamp(current)
        self.outdated_notice = outdated.outdated_notice(path, current) if outdated else ""

    def __len__(self) -> int:
        return len(self.evaluations)

    def table(self) -> pd.DataFrame:
        """Return a row for each pushover, with the design's sections, its cost and its results."""
        return _table(self._stored)

    def features(self, inputs: str = "physical") -> pd.DataFrame:
        """Return what a model is told of each row's design: "physical" features, or the numbers of its "sections"."""
        designs = [evaluation.design for evaluation in self.evaluations]
        values = Encoding.for_designs(self.frame, designs, inputs).of(designs)
        return pd.DataFrame(values, columns=feature_names(self.frame) if inputs == "physical" else self.frame.groups)

    def design(self, row: Any) -> Design:
        """Return the design of a row of `table`, or of the row with this number, with its hoops and side bars."""
        if not isinstance(row, pd.Series | Mapping):
            if (number := as_whole("The row", row, 0)) >= len(self):
                raise InputError(f"The row is {number}, and the set has {len(self)} rows, which count from 0.")
            return as_built(self.frame, self.evaluations[number].design)
        try:
            columns = {
                name: as_section(self.frame.column_type, *(row[f"{name}_{key}"] for key in COLUMN_KEYS))
                for name in self.frame.column_groups
            }
            beams = {
                name: as_section(self.frame.beam_type, *(row[f"{name}_{key}"] for key in BEAM_KEYS))
                for name in self.frame.beam_groups
            }
        except KeyError as missing:
            raise InputError(f"The row has no {missing}. Give a whole row of `table()`, or its number.") from None
        return as_built(self.frame, Design(columns, beams))

    def summary(self) -> tuple[str, Rows]:
        """Return the title and the rows of the short table that shows when the set is printed."""
        passing = sum(evaluation.outcome.passes(self.frame) for evaluation in self.evaluations)
        return f"{self.frame.name}: a training set", [("Pushovers", f"{len(self):,}"), ("Passing", f"{passing:,}")]


def read_training_set(path: str | Path) -> pd.DataFrame:
    """Return a training set as a table with one row for each pushover. Its `attrs` has the file's attributes."""
    return _table(read_pushovers(Path(path)))


def _table(stored: Pushovers) -> pd.DataFrame:
    frame, origin, versions, rows, model_revision = stored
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
