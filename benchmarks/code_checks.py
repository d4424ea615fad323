"""The compiled code checks against three load cases in OpenSees."""

import time
from collections.abc import Callable
from dataclasses import replace

import numba
import numpy as np

from benchmarks.common import markdown
from frames.analysis.model import CodeModel
from frames.codes.review import review_code
from frames.io.frame_file import read_frame
from frames.model.frame import Frame
from opensees_models.workers import open_workers
from opensees_models.workers.supervisor import Failure
from optimize.frame.problem import Problem
from optimize.frame.space import DesignSpace
from sections.indirect import call_at
from tests.support.opensees_elastic import ElasticTask, elastic_forces

ROUNDS = 11
DESIGNS = 5000
OPENSEES_DESIGNS = 50
_TODAY = {"code": "aci318-19", "detailing": "special", "joints": "semi-rigid"}
# The changes to the frame.
_CHECKS = {
    "Basic": {},
    "ACI 318-08, special": {"detailing": "special"},
    "ACI 318-19, special, with lateral forces": _TODAY | {"analysis": "lateral-force"},
    "ACI 318-19, special, with modes": _TODAY | {"analysis": "modal"},
}


def _random_choices(space: DesignSpace, frame: Frame, count: int) -> np.ndarray:
    sizes = [len(space.catalog(group)) for group in range(len(frame.groups))]
    return np.random.default_rng(0).integers(sizes, size=(count, len(sizes)))


@numba.njit(_nrt=False)
def _run_many(address: int, model: CodeModel, choices: np.ndarray) -> None:
    for row in range(len(choices)):
        call_at(address, model, choices[row])


def _compiled(frame: Frame) -> Callable[[], object]:
    problem = Problem(frame)
    choices = _random_choices(problem.space, frame, DESIGNS)
    return lambda: _run_many(problem.checker.run_checks, problem.model, choices)


def _opensees(frame: Frame) -> Callable[[], object]:
    space = DesignSpace(frame)
    designs = map(space.design, _random_choices(space, frame, OPENSEES_DESIGNS))
    tasks = [ElasticTask(frame, design, review_code(frame, design).lateral_kn) for design in designs]
    return lambda: list(map(elastic_forces, tasks))


def seconds_per_design(frame: Frame) -> list[list[float]]:
    """For OpenSees and each of _CHECKS, round by round. All run in the worker."""
    contenders = [(_opensees(frame), OPENSEES_DESIGNS)]
    contenders += [(_compiled(replace(frame, **changes)), DESIGNS) for changes in _CHECKS.values()]
    rounds = []
    for _ in range(ROUNDS + 1):
        rounds.append([])
        for work, designs in contenders:
            started_s = time.process_time()
            work()
            rounds[-1].append((time.process_time() - started_s) / designs)
    return rounds[1:]  # the first one compiles


def run() -> str:
    with open_workers(1) as workers:
        (rounds,) = workers.map(seconds_per_design, [read_frame("6-story")])
    if isinstance(rounds, Failure):
        raise RuntimeError(f"The worker failed: {rounds.status}")
    opensees_s, *checks_s = np.array(rounds).T
    rows = []
    for name, seconds in zip(_CHECKS, checks_s, strict=True):
        speed = opensees_s / seconds
        span = f"{speed.min():.3g} to {speed.max():.3g}"
        rows.append((name, f"{np.median(speed):.3g}", span, f"{1e6 * np.median(seconds):.1f}"))
    header = "Checks", "Speed over OpenSees: median", "Range", "Microseconds a design"
    return (
        f"## Code checks\n\nRandom designs of the 6-story frame, in process time on one core, over {ROUNDS} "
        "interleaved rounds. The compiled checks find the loads, solve the frame under all of their code's cases and "
        "run every check, with no memory of earlier designs. OpenSees builds the frame of elastic elements, solves "
        f"only D, L and E and returns the end forces, in {1e6 * np.median(opensees_s):.0f} microseconds.\n\n"
        f"{markdown(header, rows)}\n"
    )
