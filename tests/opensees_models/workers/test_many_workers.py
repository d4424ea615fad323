"""Many workers idealize their designs themselves. Results must be those of few."""

from dataclasses import asdict, replace

import numpy as np
import pytest

from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from opensees_models import analyses
from opensees_models.analyses import push_designs
from optimize.search import SearchSettings, find_design
from optimize.training.training_set import make_training_set
from tests.paths import REFERENCE


@pytest.fixture
def as_many(workers, monkeypatch):
    """Call it, and the usual workers count as many, while this process can prepare no pushover."""

    def switch():
        monkeypatch.setattr(analyses, "MANY_WORKERS", workers.count)
        monkeypatch.setattr(analyses, "push_task", lambda *_: pytest.fail("The main process idealized a design."))

    return switch


def _plain(evaluations):
    return [(own.design, own.kind, asdict(own.outcome)) for own in evaluations]


@pytest.mark.parametrize("changes", [{}, {"detailing": "special"}, {"model": "fiber"}], ids=str)
@pytest.mark.parametrize("kind", analyses.KINDS)
def test_an_outcome_is_the_same_to_the_last_bit(workers, as_many, changes, kind):
    frame = replace(read_frame("2-story"), **changes)
    designs = [read_design(REFERENCE / "2-story.design.toml", frame)]
    (few,) = push_designs(frame, designs, kind, workers)
    as_many()
    (many,) = push_designs(frame, designs, kind, workers)
    assert few.status == "ok"
    np.testing.assert_equal(asdict(many), asdict(few))


def test_a_search_takes_the_same_path(workers, as_many):
    frame, settings = read_frame("2-story"), SearchSettings(budget=40, solver="opensees")
    few = find_design(frame, settings, workers)
    as_many()
    np.testing.assert_equal(_plain(find_design(frame, settings, workers).evaluations), _plain(few.evaluations))


def test_a_training_set_is_the_same(workers, as_many):
    few = make_training_set(read_frame("2-story"), 12, workers)
    as_many()
    np.testing.assert_equal(_plain(make_training_set(read_frame("2-story"), 12, workers)), _plain(few))
