import numpy as np
import pytest

from frames.io.design_file import read_design
from frames.io.frame_file import frame_from_settings, frame_settings, read_frame
from frames.model.frame import Design
from opensees_models.workers import open_workers
from optimize.training.training_set import make_training_set
from sections.members import Beam, Column
from tests.paths import REFERENCE


@pytest.fixture(scope="session")
def reference():
    """A bundled or a reference frame, and the best design known for it."""

    def read(name, variant=""):
        frame = read_frame(own if (own := REFERENCE / f"{name}.toml").exists() else name)
        return frame, read_design(REFERENCE / f"{name}{variant}.design.toml", frame)

    return read


@pytest.fixture(scope="session")
def small_frame():
    """A special frame with fc 28 and fy 420, and one section for all its columns and one for all its beams."""

    def build(column=Column(400, 400, 6), beam=Beam(300, 500, 3, 2), bays=(6,), stories=(4,), fc=28, **loads):  # noqa: B008
        frame = frame_from_settings(
            {
                "geometry": {"bays_m": bays, "stories_m": stories},
                "loads": {"dead_kN_m": 30, "live_kN_m": 10, "self_weight": False, "lateral_kN": [80] * len(stories)}
                | loads,
                "materials": {"fc_MPa": fc, "fy_MPa": 420},
                # This hazard has no vertical force, and no factor on the given forces.
                "hazard": {"spectrum": "standard-2800", "A": 0.3, "soil": "III", "redundancy": 1, "torsion": 1},
                "checks": {"code": "aci318-08", "nonstandard": True},
            }
        )
        return frame, Design(dict.fromkeys(frame.column_groups, column), dict.fromkeys(frame.beam_groups, beam))

    return build


@pytest.fixture(scope="session")
def irregular_frame():
    """From a seed: uneven spans, stories and loads, with self-weight and a section of its own for each member.

    With `wild`, values range over all that the files allow.
    """

    def build(seed, detailing="special", wild=False):
        rng = np.random.default_rng(seed)
        stories, bays = rng.integers(1, 6), rng.integers(1, 5)

        def draw(ordinary, extreme, count=None):
            values = np.exp(rng.uniform(*np.log(extreme if wild else ordinary), count))
            return np.clip(values, *extreme).tolist()

        def section(kind, *bars):
            while True:
                sides = (10 * round(side / 10) for side in draw((300, 800), (150, 2000), 2))
                counts = (int(rng.choice(options)) for options in bars)
                candidate = kind(*sides, *counts, round(draw((18, 28), (10, 43))))
                if not candidate.why_unbuildable():
                    return candidate

        frame = frame_from_settings(
            {
                "geometry": {"bays_m": draw((3, 9), (1, 20), bays), "stories_m": draw((2.8, 5), (1.5, 10), stories)},
                "loads": {
                    "dead_kN_m": draw((10, 50), (0.01, 300), stories),
                    "live_kN_m": draw((2, 25), (0.01, 150), stories),
                },
                "materials": {"fc_MPa": draw((21, 40), (12, 100)), "fy_MPa": draw((300, 420), (200, 700))},
                "groups": {
                    "columns": [[f"C{story}.{line}" for line in range(bays + 1)] for story in range(stories)],
                    "beams": [[f"B{story}.{bay}" for bay in range(bays)] for story in range(stories)],
                },
                "hazard": {"spectrum": "standard-2800", "A": 0.3, "soil": "II"},
                "checks": {"code": "aci318-08", "detailing": detailing},
            }
        )
        return frame, Design(
            {group: section(Column, range(4, 20, 2)) for group in frame.column_groups},
            {group: section(Beam, range(2, 9), range(2, 6)) for group in frame.beam_groups},
        )

    return build


@pytest.fixture(scope="session")
def variant():
    """A bundled frame with some keys changed, given by table."""

    def change(name, **tables):
        settings = frame_settings(read_frame(name))
        if "geometry" in tables:
            settings["groups"] = {}
            settings["loads"] |= {key: settings["loads"][key][0] for key in ("dead_kN_m", "live_kN_m")}
        return frame_from_settings(settings | {table: settings[table] | keys for table, keys in tables.items()})

    return change


@pytest.fixture(scope="session")
def frame():
    return read_frame("2-story")


@pytest.fixture(scope="session")
def unbroken(frame):
    """What `rcopt dataset 2-story --samples 200` must store."""
    with open_workers(1) as workers:
        return make_training_set(frame, 200, workers)
