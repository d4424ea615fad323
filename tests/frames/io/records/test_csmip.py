"""CSMIP's older pairs of time and value, and its files of instrumented structures. The records are made up."""

import numpy as np
import pytest

from frames.io.records.files import read_records
from sections.errors import InputError
from tests.paths import TESTS

PAIRS = TESTS / "cases/files/csmip_pairs.RAW"
HEADER = PAIRS.read_text().partition("   .000   .000   .005")[0]


def channel(times_s, name="1:  90 DEG"):
    """Return a channel that holds a sine wave of 0.2 g at 2 Hz, in tenths of g."""
    fields = [f"{time_s:7.3f}{2 * np.sin(4 * np.pi * time_s):7.3f}" for time_s in times_s]
    lines = ["".join(fields[start : start + 5]) for start in range(0, len(fields), 5)]
    header = HEADER.replace("=    400", f"={len(fields):7}").replace("1:  90 DEG", name)
    return header + "\n".join([*lines, "/&  END OF DATA", ""])


def read(tmp_path, text):
    (tmp_path / "a.raw").write_text(text)
    return read_records(tmp_path / "a.raw")


def test_pairs_in_tenths_of_g():
    (record,) = read_records(PAIRS).records
    assert (len(record.accelerations_g), record.step_s, record.reading.format) == (400, 0.005, "CSMIP V1")
    assert record.pga_g == pytest.approx(0.2, abs=5e-4)  # the MAX of its header


@pytest.mark.parametrize(
    ("gaps_s", "step_s"),
    [([0.009] * 50 + [0.011] * 50, 0.01), ([0.002, 0.018, 0, 0.02] * 25, 0.005), ([0.01] * 10_100, 0.01)],
    ids=["wavering", "irregular", "times that touch the value before them"],
)
def test_the_steps_are_made_even(tmp_path, gaps_s, step_s):
    (record,) = read(tmp_path, channel(np.cumsum([0, *gaps_s]))).records
    times_s = step_s * np.arange(round(sum(gaps_s) / step_s) + 1)
    assert record.step_s == step_s
    # Linear interpolation errs by at most 0.2 g x (4 pi x 0.02)^2 / 8 = 0.0016 g.
    assert record.accelerations_g == pytest.approx(0.2 * np.sin(4 * np.pi * times_s), abs=0.0017)


def test_the_vertical_channel_is_left_out(tmp_path):
    suite = read(tmp_path, "".join(channel(np.arange(100) / 100, name) for name in ("1: 90", "2: UP", "3: 360")))
    assert [record.name for record in suite.records] == ["a.raw:1", "a.raw:3"]


def test_a_cut_anywhere_is_refused(tmp_path):
    text = PAIRS.read_text()
    for end in range(40, text.index("  1.995  -.000") + 7, 37):
        with pytest.raises(InputError):
            read(tmp_path, text[:end])


@pytest.mark.parametrize("time", ["   .010", " 90.100"])
def test_a_damaged_time_is_refused(tmp_path, time):
    with pytest.raises(InputError, match=r"the time .* follows"):
        read(tmp_path, PAIRS.read_text().replace("\n   .100", f"\n{time}"))


def structure(*locations):
    names = (f"{number}: 90 DEG  {location}" for number, location in enumerate(locations, 1))
    return "".join(channel(np.arange(100) / 100, name) for name in names)


def test_only_the_ground_channels_of_a_structure_are_read(tmp_path):
    places = "Roof: Center", "Ground Floor: Center", "3rd Floor", "Stair", "Basement"
    suite = read(tmp_path, structure(*(f"Location: {place}" for place in places)))
    assert [record.name for record in suite.records] == ["a.raw:2", "a.raw:5"]


@pytest.mark.parametrize("locations", [["Location: Roof"], [""] * 4])
def test_a_structure_with_no_ground_channel_is_refused(tmp_path, locations):
    with pytest.raises(InputError, match="record of a structure"):
        read(tmp_path, structure(*locations))
