"""The compiled solver beside OpenSees: its speed, and how closely it agrees."""

import itertools
import time
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from benchmarks.common import DATA, best_design, markdown
from benchmarks.random_frames import european_frame, ordinary_frame
from frames.io.frame_file import read_frame
from frames.io.records.files import read_records
from frames.model.frame import Design, Frame
from frames.nonlinear.history.driver import HistoryTask
from frames.nonlinear.history.history_response import History
from frames.nonlinear.idealize import idealize
from frames.nonlinear.pushover.driver import PushTask, pushover_outcomes
from frames.nonlinear.solver import COMPILED, OPENSEES
from frames.records.record import Suite
from opensees_models.history import shake
from opensees_models.pushover import find_modes, solver_named
from opensees_models.suites import scales_to
from opensees_models.workers import Workers, open_workers
from optimize.frame.code_only import random_walk
from optimize.frame.problem import Problem
from optimize.training.metropolis import Sampler

DESIGNS, SAMPLED_RECORDS = 32, 4
"""OpenSees is timed on every fourth design and record."""
FRAMES_PER_CODE, DESIGNS_PER_FRAME, RECORDS_PER_FRAME = 2, 8, 11


def _push(job: tuple[Frame, Sequence[Design], str]) -> tuple[list[Any], float]:
    """In a worker: the fine pushovers, and the CPU time from the designs to their outcomes."""
    frame, designs, solver = job
    started_s = time.process_time()
    outcomes = pushover_outcomes(solver_named(solver), [PushTask(idealize(frame, design)) for design in designs])
    return outcomes, time.process_time() - started_s


def _shake(tasks: Sequence[HistoryTask]) -> tuple[list[History], float]:
    started_s = time.process_time()
    return shake(tasks), time.process_time() - started_s


def _history_tasks(frame: Frame, design: Design, suite: Suite, level: str, workers: Workers) -> list[HistoryTask]:
    structure = idealize(frame, design)
    (modes,) = workers.map(find_modes, [structure])
    scales = scales_to(suite, modes.periods_s[0], frame.hazard.sa_g(level, modes.periods_s[0]))
    return [HistoryTask(structure, *scaled, level) for scaled in zip(suite.records, scales, strict=True)]


def _compiled(tasks: Sequence[HistoryTask]) -> list[HistoryTask]:
    return [task._replace(solver=COMPILED) for task in tasks]


def _speed_row(frame: Frame, suite: Suite, workers: Workers) -> list[str]:
    problem, best = Problem(frame), best_design(frame)
    starts = problem.space.choice(best)[None].repeat(DESIGNS, axis=0)
    near = random_walk(problem, starts, 1.01 * problem.check(starts).costs, 30, np.random.default_rng(0))
    designs = [problem.space.design(choice) for choice in near]
    jobs = (frame, designs, COMPILED), (frame, designs, COMPILED), (frame, designs[::SAMPLED_RECORDS], OPENSEES)
    _, (_, compiled_s), (sampled, opensees_s) = workers.map(_push, jobs)  # the first only loads the kernels
    push_ms = 1e3 * compiled_s / DESIGNS, 1e3 * opensees_s / len(sampled)

    tasks = _history_tasks(frame, best, suite, "LS", workers)
    _, (found, suite_s), (sampled, opensees_s) = workers.map(
        _shake, [_compiled(tasks[:1]), _compiled(tasks), tasks[::SAMPLED_RECORDS]]
    )
    opensees_s *= sum(history.ended_s for history in found) / sum(history.ended_s for history in sampled)
    return [
        frame.name,
        f"{push_ms[1]:,.0f} / {push_ms[0]:.1f}",
        f"**{push_ms[1] / push_ms[0]:.0f}**",
        f"{opensees_s:,.0f} / {suite_s:.2f}",
        f"**{opensees_s / suite_s:.0f}**",
    ]


def _random_frames(code: str) -> list[Frame]:
    """Of 3 and 5 stories, the first of them with the imk model."""
    frames = []
    for number in range(FRAMES_PER_CODE):
        seed, stories, leaning, setback = 31000 + number, 3 + 2 * number, number % 2 == 0, number % 3 == 1
        if code == "eurocode":
            frame = european_frame(seed, stories, leaning, setback)
        else:
            frame = replace(ordinary_frame(seed, stories, leaning, setback=setback), code=code)
        frames.append(replace(frame, model="imk" if number == 0 else "hinge"))
    return frames


def _agreement_row(label: str, frames: Sequence[Frame], suite: Suite, workers: Workers) -> list[str]:
    push_errors, verdicts, pushes, median_errors, record_errors, collapses, runs = [], 0, 0, [], [], 0, 0
    unresolved = np.zeros(2, int)
    for frame in frames:
        designs = list(itertools.islice(Sampler(Problem(frame), np.random.default_rng(0), True), DESIGNS_PER_FRAME))
        (found, _), (expected, _) = workers.map(_push, [(frame, designs, COMPILED), (frame, designs, OPENSEES)])
        for compiled, opensees in zip(found, expected, strict=True):
            verdicts, pushes = verdicts + (compiled.passes(frame) != opensees.passes(frame)), pushes + 1
            if opensees.softening.max() <= 1:
                ratios = opensees.ratios(frame)
                push_errors.append(np.abs(compiled.ratios(frame) - ratios).max() / ratios.max())

        tasks = _history_tasks(frame, designs[0], suite, frame.levels[-1], workers)[:: len(suite) // RECORDS_PER_FRAME]
        (found, _), *singles = workers.map(_shake, [_compiled(tasks), *([task] for task in tasks)])
        pairs = [(compiled, opensees) for compiled, ((opensees,), _) in zip(found, singles, strict=True)]
        drifts = np.array([[run.peak_drifts.max() if run.status == "ok" else np.inf for run in pair] for pair in pairs])
        medians = np.median(drifts, axis=0)
        median_errors += [abs(medians[0] / medians[1] - 1)] if np.isfinite(medians).any() else []
        for (compiled, opensees), (drift, expected_drift) in zip(pairs, drifts, strict=True):
            if opensees.status == "ok" and not _softens(tasks[0], opensees):
                record_errors.append(abs(drift / expected_drift - 1))
            collapses += {compiled.status, opensees.status} == {"ok", "collapsed"}
            unresolved += [compiled.status == "unresolved", opensees.status == "unresolved"]
        runs += len(pairs)
    return [
        label,
        f"{max(push_errors):.3%} of {len(push_errors)}",
        f"{verdicts} of {pushes}",
        f"{max(median_errors):.2%}",
        f"{np.quantile(record_errors, 0.9):.2%} of {len(record_errors)}",
        f"{collapses} of {runs}",
        "{} / {}".format(*unresolved),
    ]


def _softens(task: HistoryTask, history: History) -> bool:
    """Whether any story's largest rotation passes the least `a` of its members."""
    structure, model = task.structure, task.structure.frame.topology
    for kind, members in (("column", structure.columns), ("beam", structure.beams)):
        a = np.array([min(member.positive.row.a, member.negative.row.a) for member in members])
        if (getattr(history, f"{kind}_rotations_rad") > -model.story_maxima(kind, -a)).any():
            return True
    return False


def run() -> str:
    suite = read_records(DATA / "records" / "far_field")
    paper = [read_frame(source) for source in ("3-story", "12-story")]
    with open_workers(1) as workers:
        speed = [_speed_row(frame, suite, workers) for frame in paper]
    groups = {
        "ACI 318-19": _random_frames("aci318-19"),
        "ACI 318-08": _random_frames("aci318-08"),
        "Eurocodes": _random_frames("eurocode"),
    }
    with open_workers() as workers:
        agreement = [_agreement_row(label, frames, suite, workers) for label, frames in groups.items()]
    speed_header = "Frame", "Pushover, ms", "Ratio", "44 time histories, s", "Ratio"
    agreement_header = (
        *("Frames", "Pushover ratios before softening: worst", "Verdicts that differ", "Median drift: worst"),
        *("Peak drift without softening: nine in ten", "Collapses that differ", "Did not converge"),
    )
    return f"""## The compiled solver

CPU time on one core, as OpenSees / compiled, from the design to its results. The pushovers are fine ones, of
{DESIGNS} designs near the best known. The time histories are of that design, under the far-field records scaled to LS
at T1. OpenSees is timed on a quarter of the designs and of the records.

{markdown(speed_header, speed)}

Agreement is on {FRAMES_PER_CODE} seeded frames of 3 and 5 stories for each code, the first with `imk` hinges.
Each has {DESIGNS_PER_FRAME} cheap designs that pass the code checks, and the first of them is run under
{RECORDS_PER_FRAME} records at the highest level. Runs that did not converge are given as compiled / OpenSees.

{markdown(agreement_header, agreement)}
"""
