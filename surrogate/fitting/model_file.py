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
    """Return a short hash of each row, by which it can be recognized later without being stored."""
    rows = (" ".join(f"{value:.6g}" for value in row) for row in np.column_stack([inputs, target]))
    return [hashlib.blake2b(row.encode(), digest_size=6).hexdigest() for row in rows]


class FittedModel(Stored):
    """A model that `rcopt shear fit` has fitted, as its file stores it."""

    kind: Literal["rcopt shear model"] = "rcopt shear model"
    format: int = FORMAT
    inputs: tuple[str, ...] = Field(min_length=1)
    """The names of the input columns, in the order in which `predict` takes them."""
    target: str
    """The name of the column that it predicts."""
    typical: tuple[float, ...]
    """The median of each input."""
    model: Formula | FuzzyRules = Field(discriminator="method")
    """The GEP formula, or the ANFIS rules."""
    guard: Guard
    """The ranges and the trend of the training data, which limit its predictions."""
    cv_mape: float | None
    """The cross-validated MAPE, in percent. None if it is not defined."""
    validation: str
    """How it was cross-validated, such as "10 folds"."""
    seed: int
    versions: dict[str, str]
    """The versions of the packages that fitted it."""
    training_rows: str = Field(repr=False)
    """The hashes of the training rows, separated by spaces."""

    @model_validator(mode="after")
    def _check_input_counts(self) -> Self:
        counts = len(set(self.inputs)), len(self.typical), self.model.input_count, len(self.guard.inputs)
        if any(count != len(self.inputs) for count in counts):
            raise ValueError("its parts disagree on the number of inputs")
        return self

    def predict(self, inputs: np.ndarray) -> np.ndarray:
        """Return the guarded prediction for each row. The columns of `inputs` are those named in `self.inputs`."""
        return self.guard.predict(self.model.predict, np.asarray(inputs, dtype=float)).values

    def seen(self, inputs: np.ndarray, target: np.ndarray) -> np.ndarray:
        """Return, for each row, whether it was among the training rows."""
        return np.isin(row_digests(inputs[:, self.model.used], target), self.training_rows.split())


def read_model(path: str | Path) -> FittedModel:
    """Read the shear-strength model in a file that `rcopt shear fit` wrote."""
    path = as_path("The model", path, "a model file")
    advice = "Give a file that `rcopt shear fit --out` wrote."
    text = read_text(path, 10 * MEGABYTE)
    try:
        content = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError(f"{path}: this is not JSON, or it is cut short. {advice}") from None
    if not isinstance(content, dict) or content.get("kind") != FittedModel.model_fields["kind"].default:
        raise InputError(f"{path}: this is not a fitted shear model. {advice}")
    if content.get("format") != FORMAT:
        raise InputError(
            f"{path}: its format is {content.get('format')!r}, and this rcopt reads {FORMAT}. Upgrade rcopt."
        )
    try:
        return FittedModel.model_validate(content)
    except ValidationError as errors:
        first = errors.errors()[0]
        place = ".".join(map(str, first["loc"])) or "the model"
        raise InputError(f"{path}: {place} is damaged ({first['msg']}). {advice}") from None
