"""The range of the data behind a model."""

from collections.abc import Mapping
from typing import Any

Values = Any
"""A number, or an array with one number for each member."""

Ranges = Mapping[str, tuple[float, float]]
"""The lowest and highest value of each input, by its name."""


def outside(ranges: Ranges, member: Mapping[str, float]) -> list[str]:
    """Return a message for each of the member's values that lies outside its range."""
    return [
        f"{name} {member[name]:.4g} is outside {least:.4g} to {most:.4g}"
        for name, (least, most) in ranges.items()
        if name in member and not least - 1e-9 * abs(least) <= member[name] <= most + 1e-9 * abs(most)
    ]
