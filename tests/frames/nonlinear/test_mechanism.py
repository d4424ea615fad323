"""The axial forces that a frame's sway mechanism gives its columns."""

from dataclasses import replace

import numpy as np
import pytest

from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from frames.nonlinear.mechanism import yield_shares
from frames.nonlinear.pushover.response import peak_shear
from opensees_models.analyses import verify_pushover

FRAME = replace(read_frame("3-story"), stories_m=(3.0, 3.0, 3.0))
WEIGHTS = np.ones(
    3
)  # so the floor forces are 3, 6 and 9, the story shears 18, 15 and 9, and their moments 54, 45 and 27


def test_weak_beams_all_yield():
    assert yield_shares(FRAME, np.full(3, 1000.0), np.full(3, 100.0), WEIGHTS) == pytest.approx([1, 1, 1])


def test_beams_above_a_weak_first_story_take_half_the_moments_of_their_stories():
    """The first story fails at a load factor of 2 x 54 / 54 = 2. The floors take 54 + 45, 45 + 27 and 27."""
    shares = yield_shares(FRAME, np.array([54.0, 500, 500]), np.full(3, 200.0), WEIGHTS)
    assert shares == pytest.approx(np.array([99, 72, 27]) / 200)


def test_a_pinned_first_story_hands_its_whole_moment_to_the_first_floor():
    """It fails at a load factor of 54 / 54 = 1. The floors take 54 + 22.5, 22.5 + 13.5 and 13.5."""
    shares = yield_shares(replace(FRAME, base="pinned"), np.array([54.0, 500, 500]), np.full(3, 200.0), WEIGHTS)
    assert shares == pytest.approx(np.array([76.5, 36, 13.5]) / 200)


@pytest.mark.parametrize(("name", "published_kn"), [("F12-REF", 2538), ("F20-S150-D100", 6909)])
def test_tall_frames_reach_their_published_strength(shared_data, workers, name, published_kn):
    frame = read_frame(shared_data / "archetypes" / f"{name}.toml")
    verdict = verify_pushover(frame, read_design(shared_data / "archetypes" / f"{name}.design.toml", frame), workers)
    assert peak_shear(verdict.pushes).shear_kn == pytest.approx(published_kn, rel=0.05)
