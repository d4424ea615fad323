"""The hinge and fiber models: how often they reach a verdict, how they differ, and a search with fibers."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np

from frames.bundled import PAPER_FRAMES
from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from frames.model.frame import Design, Frame
from frames.nonlinear.pushover.response import SOLVER_FAILURES
from opensees_models.analyses import push_designs
from opensees_models.workers import Workers, open_workers
from optimize.frame.code_only import code_optimum, random_walk
from optimize.frame.problem import Problem
from optimize.search import SearchResult, SearchSettings, find_design

REFERENCE = Path(__file__).resolve().parents[1] / "tests" / "reference"
MODELS = ("hinge", "fiber")
SAMPLES = {"2-story": 45, "3-story": 60, "6-story": 35, "12-story": 10}
DEAREST = 1.2  # times the cheapest design that passes the code checks
SEEDS = (0, 1)
DIRECT_BUDGET = 800


def _near_optimum(frame: Frame, count: int) -> list[Design]:
    problem, rng = Problem(frame), np.random.default_rng(0)
    cheapest = code_optimum(problem, rng)
    starts, ceilings = cheapest.choices[:1].repeat(count, axis=0), cheapest.costs[0] * np.linspace(1.02, DEAREST, count)
    return list(map(problem.space.design, random_walk(problem, starts, ceilings, 40 * len(frame.groups), rng)))


def _verdict_shares(workers: Workers) -> list[str]:
    rows = []
    for detailing in ("basic", "special"):
        frames = [replace(read_frame(name), detailing=detailing) for name in SAMPLES]
        samples = [(frame, _near_optimum(frame, SAMPLES[frame.name])) for frame in frames]
        for model in MODELS:
            statuses = Counter(
                outcome.status
                for frame, designs in samples
                for outcome in push_designs(replace(frame, model=model), designs, "fine", workers)
            )
            failures = sum(statuses[status] for status in SOLVER_FAILURES)
            lost = statuses["collapsed"] + statuses["gravity"]
            share = 1 - failures / statuses.total()
            rows.append(f"| {model} | {detailing} | {statuses['ok']} | {lost} | {failures} | {share:.1%} |")
    counts = ", ".join(f"{count} for the {name} frame" for name, count in SAMPLES.items())
    return [
        f"**Verdicts.** Designs that pass the code checks, from random walks that start at the cheapest such design "
        f"and cost up to {DEAREST - 1:.0%} more: {counts}. Each is pushed on the true model at the fine step.",
        "",
        "| Model | Detailing | Reached the CP target | Lost its strength | Solver failure | Verdicts |",
        "|---|---|---|---|---|---|",
        *rows,
    ]


def _side_by_side(workers: Workers) -> list[str]:
    rows = []
    for name in PAPER_FRAMES:
        for model in MODELS:
            frame = replace(read_frame(name), model=model)
            (outcome,) = push_designs(frame, [read_design(REFERENCE / f"{name}.design.toml", frame)], "fine", workers)
            drifts = " | ".join(f"{drift:.2%}" for drift in outcome.drifts.max(axis=1))
            verdict = "passes" if outcome.passes(frame) else "fails"
            rows.append(
                f"| {name} | {model} | {outcome.period_s:.3f} | {outcome.peak_shear_kn:.0f} | {drifts} | {verdict} |"
            )
    return [
        "**The two models side by side.** The designs of `tests/reference`, which were optimized on the hinge model. "
        "Drifts are the largest over the stories; the limits are 1%, 2% and 4%.",
        "",
        "| Frame | Model | T1, s | Peak shear, kN | IO drift | LS drift | CP drift | Performance |",
        "|---|---|---|---|---|---|---|---|",
        *rows,
    ]


def _pushovers_to(result: SearchResult, cost: float) -> int:
    return next(step.pushovers for step in result.history if step.cost <= cost + 0.005)


def _search_with_fibers(workers: Workers) -> list[str]:
    frame, rows = replace(read_frame("3-story"), model="fiber"), []
    find_design(frame, SearchSettings(budget=40), workers)  # compiles, and loads torch
    for seed in SEEDS:
        adaptive = find_design(frame, SearchSettings(seed=seed), workers)
        direct = find_design(frame, SearchSettings(evaluator="direct", budget=DIRECT_BUDGET, seed=seed), workers)
        shared_cost = max(adaptive.cost, direct.cost)
        quick, slow = _pushovers_to(adaptive, shared_cost), _pushovers_to(direct, shared_cost)
        rows.append(
            f"| {seed} | ${adaptive.cost:,.0f} in {adaptive.pushovers} | ${direct.cost:,.0f} in {direct.pushovers} | "
            f"{direct.seconds / adaptive.seconds:.1f} | {slow} / {quick} = {slow / quick:.1f} |"
        )
    return [
        f"**Searching with fibers.** The 3-story frame on one worker, with the default algorithm. Direct search has a "
        f"budget of {DIRECT_BUDGET} pushovers. Both ratios are direct over adaptive; the last is of the pushovers that "
        "each took to reach the dearer of the two results.",
        "",
        "| Seed | Adaptive: cost, pushovers | Direct: cost, pushovers | Time, whole run | Pushovers to equal cost |",
        "|---|---|---|---|---|",
        *rows,
    ]


def run() -> str:
    with open_workers(1) as workers:
        parts = [measure(workers) for measure in (_verdict_shares, _side_by_side, _search_with_fibers)]
    return "\n\n".join(["## The hinge and fiber models", *map("\n".join, parts)]) + "\n"
