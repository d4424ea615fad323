"""Pairing motions for a building."""

from dataclasses import replace

import numpy as np

from frames.io.frame_file import read_frame
from frames.records.pairs import suite_for
from frames.records.record import Record, Suite


def test_copies_of_a_recording_count_once_however_they_are_turned():
    motions = [Record(f"m{number}", 0.01, np.sin((number + 1) * np.arange(50 + number))) for number in range(4)]
    copies = [
        replace(motion, name=f"{motion.name}-{copy}", pair=f"{number // 2}-{copy}")
        for copy in range(6)
        for number, motion in enumerate(motions)
    ]
    paired = suite_for(read_frame("clinic"), Suite(tuple(copies), "two recordings, six times each"))
    assert (len(paired), paired.different_motions, paired.recordings) == (12, 2, 2)
