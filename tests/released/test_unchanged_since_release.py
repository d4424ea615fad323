"""Tests of unchanged behavior: every expected value is what commit 5e8b49b gave. `snapshot.py` recorded them."""

import importlib
import inspect
import json
import shutil

import pytest
from pytest import approx  # noqa: PT013

from frames.io.frame_file import frame_settings
from rcopt import frame_from_settings
from tests.paths import STORED
from tests.released import snapshot

NAMES = json.loads((snapshot.FOLDER / "names.json").read_text())
FREE_OF_LOADS = (
    "fit",
    "beam_steel",
    "column_steel",
    "beam_geometry",
    "column_geometry",
    "joint_shear",
    "joint_anchorage",
)
CASES = list(map(json.loads, (snapshot.FOLDER / "designs.jsonl").read_text().splitlines()))


def assert_takes_the_same_calls(function, released):
    no_default = {row[0] for row in released if row[2] is None}  # it may gain one
    now = [[name, kind, None if name in no_default else own] for name, kind, own in snapshot.parameters(function)]
    by_position = [row for row in released if row[1] == "POSITIONAL_OR_KEYWORD"]
    assert now[: len(by_position)] == by_position
    assert all(row in now for row in released)
    for name, parameter in inspect.signature(function).parameters.items():
        assert name in (row[0] for row in released) or parameter.default is not parameter.empty, name


@pytest.mark.parametrize("place", NAMES)
def test_public_names_and_signatures(place):
    module, name = place.split(":")
    value, released = getattr(importlib.import_module(module), name), NAMES[place]
    if "parameters" in released:
        assert_takes_the_same_calls(value, released["parameters"])
    assert set(released.get("attributes", ())) <= set(dir(value))
    for method, parameters in released.get("methods", {}).items():
        if inspect.isfunction(getattr(value, method)):
            assert_takes_the_same_calls(getattr(value, method), parameters)


def test_flags():
    now = snapshot.flags()
    for command, flags in json.loads((snapshot.FOLDER / "flags.json").read_text()).items():
        assert set(flags) <= set(now[command]), command
        assert flags.count("ARGUMENT") == now[command].count("ARGUMENT"), command


def keys(content, place=""):
    if isinstance(content, dict):
        return {place} | {key for name, value in content.items() for key in keys(value, f"{place}.{name}")}
    return keys(content[0], place) if isinstance(content, list) and content else {place}


def test_a_stored_run_resumes_with_the_same_result_and_keys(rcopt, tmp_path):
    run = shutil.copytree(STORED / "run-1", tmp_path / "run")
    released = json.loads((run / "result.json").read_text())
    options = (
        "--seed",
        released["seed"],
        *(f"--{key}={released['settings'][key]}" for key in ("budget", "evaluations")),
        "--jobs",
        1,
    )
    done = rcopt("optimize", released["frame"]["name"], "--out", run, "--resume", "--json", *options)
    assert done.returncode == 0, done.stderr
    result = json.loads(done.stdout)
    assert keys(released) <= keys(result)
    assert (result["cost"], result["frame"]) == (released["cost"], released["frame"])


def test_a_frame_without_new_keys_has_the_settings_by_which_stored_work_knows_it():
    settings = json.loads((STORED / "run-1" / "result.json").read_text())["frame"]
    assert json.dumps(frame_settings(frame_from_settings(settings))) == json.dumps(settings)


def test_code_checks_and_cost_of_the_papers_problem():
    for seed, case in enumerate(CASES):
        frame, design = snapshot.frame_and_design(case)
        if frame.basic:
            now = snapshot.code_results(frame, design)
            for check, ratios in case["ratios"].items():
                assert now["ratios"][check] == approx(ratios, 1e-7), (seed, check)
            assert [now["cost"], *now["lateral_kn"]] == approx([case["cost"], *case["lateral_kn"]], 1e-7), seed


def test_pushovers_of_the_papers_problem(workers):
    for seed, case in enumerate(CASES):
        frame, design = snapshot.frame_and_design(case)
        if frame.basic:
            now = snapshot.pushover_results(frame, design, workers)
            assert now["status"] == case["pushover"]["status"], seed
            assert now["values"] == approx(case["pushover"]["values"], 1e-4, 1e-5, nan_ok=True), seed
