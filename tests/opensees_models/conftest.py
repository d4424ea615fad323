import functools
from dataclasses import replace

import pytest

from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from opensees_models.analyses import verify_pushover
from tests.paths import REFERENCE


@pytest.fixture(scope="module")
def reference_verdict(workers):
    """The verdict on a reference design, with changes to its frame."""

    @functools.cache
    def verdict(name, **changes):
        frame = replace(read_frame(name.split(".")[0]), **changes)
        return verify_pushover(frame, read_design(REFERENCE / f"{name}.design.toml", frame), workers)

    return verdict
