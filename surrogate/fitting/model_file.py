"""A fitted model as a JSON file: numbers and symbols only, never code."""

import hashlib
import json
from pathlib import Path
from typing import Literal, Self

import numpy as np
from pydantic import Field, ValidationError, model_validator

from frames.io.reading.text import MEGABYTE, read_text
from sections.arguments import as_path
from sections.errors import InputError
from surrogate.fitting.guard import Guard
from surrogate.fitting.karva import Formula
from surrogate.fitting.rules import FuzzyRules
from surrogate.fitting.stored import Stored

FORMAT = 1


def row_digests(inputs: np.ndarray, target: np.ndarray) -> list[str]:
    """Enough to recognize a training row again, without storing it."""
    rows = (" ".join(f"{value:.6g}" for value in row) for row in np.column_stack([inputs, target]))
    return [hashlib.blake2b(row.encode(), digest_size=6).hexdigest() for row in rows]


class FittedModel(Stored):
    """A fitted shear-strength model, as it is stored."""

    kind: Literal["rcopt shear model"] = "rcopt shear model"
    format: int = FORMAT
    inputs: tuple[str, ...] = Field(min_length=1)
    target: str
    typical: tuple[float, ...]
    """The median of each input."""
    model: Formula | FuzzyRules = Field(discriminator="method")
    guard: Guard
    cv_mape: float | None
    validation: str
    seed: int
    versions: dict[str, str]
    training_rows: str = Field(repr=False)
    """The digests of the rows, with spaces between."""

    @model_validator(mode="after")
    def _check_widths(self) -> Self:
        if {len(set(self.inputs)), len(self.typical), self.model.width, len(self.guard.inputs)} != {len(self.inputs)}:
            raise ValueError("its parts disagree on the number of inputs")
        return self

    def predict(self, inputs: np.ndarray) -> np.ndarray:
        """One column for each of `self.inputs`."""
        return self.guard.predict(self.model.predict, np.asarray(inputs, dtype=float))[0]

    def seen(self, inputs: np.ndarray, target: np.ndarray) -> np.ndarray:
        """Which of these rows the model was fitted to."""
        return np.isin(row_digests(inputs[:, self.model.used], target), self.training_rows.split())


def read_model(path: str | Path) -> FittedModel:
    """Read the shear-strength model in a file that `rcopt shear fit` wrote."""
    path = as_path("The model", path, "a model file")
    cure = "Give a file that `rcopt shear fit --out` wrote."
    text = read_text(path, 10 * MEGABYTE)
    try:
        content = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError(f"{path}: this is not JSON, or it is cut short. {cure}") from None
    if not isinstance(content, dict) or content.get("kind") != FittedModel.model_fields["kind"].default:
        raise InputError(f"{path}: this is not a fitted shear model. {cure}")
    if content.get("format") != FORMAT:
        raise InputError(
            f"{path}: its format is {content.get('format')!r}, and this rcopt reads {FORMAT}. Upgrade rcopt."
        )
    try:
        return FittedModel.model_validate(content)
    except ValidationError as errors:
        first = errors.errors()[0]
        place = ".".join(map(str, first["loc"])) or "the model"
        raise InputError(f"{path}: {place} is damaged ({first['msg']}). {cure}") from None
