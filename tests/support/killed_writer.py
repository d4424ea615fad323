"""Kills writers of one store at random moments, while they save pieces and join them as fast as they can."""

import itertools
import os
import random
import signal
import sys
import time

from frames.io.frame_file import read_frame
from frames.model.frame import Design
from frames.nonlinear.pushover.response import Outcome
from sections.members import Beam, Column
from surrogate.sets import store
from surrogate.sets.evaluation import Evaluation


def write(path, frame, opened):
    with store.EvaluationStore.open(path, frame, {}) as opened_store:
        os.write(opened, b".")
        for row in itertools.count(len(opened_store.evaluations)):
            columns = dict.fromkeys(frame.column_groups, Column(400, 1 + row, 8))
            design = Design(columns, {"B1": Beam(300, 500, 3, 3)})
            opened_store.add(Evaluation(design, "fine", Outcome.failed("stalled", 2)))
            time.sleep(0.001)


def main(path):
    store.SAVE_EVERY_S, store.MAX_PIECES = 0.0, 2
    frame, moments, (wait, opened) = read_frame("2-story"), random.Random(0), os.pipe()
    versions = store.package_versions()
    store.package_versions = lambda: versions
    for _ in range(25):
        if not (pid := os.fork()):
            write(path, frame, opened)
        os.read(wait, 1)
        time.sleep(moments.uniform(0, 0.1))
        os.kill(pid, signal.SIGKILL)
        os.waitpid(pid, 0)
        heights = [evaluation.design.columns["C1"].h_mm for evaluation in store.read_evaluations(path)[1]]
        assert heights == list(range(1, len(heights) + 1))
        print(len(heights))


if __name__ == "__main__":
    main(sys.argv[1])
