"""The base class of everything that a model file holds."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

Positive = Annotated[float, Field(gt=0)]


class Stored(BaseModel):
    """Immutable data without NaN or infinity, which are validated as they are loaded."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)
