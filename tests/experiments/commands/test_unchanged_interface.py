"""Tests of unchanged behavior: the flags of release 0.1.0 still exist, and a run that it stored still resumes."""

import json
import shutil
from pathlib import Path

import typer

from experiments.commands.app import build_app
from frames.io.frame_file import frame_settings
from rcopt import frame_from_settings
from tests.paths import STORED

RELEASED_FLAGS = json.loads(Path(__file__).with_name("released_flags.json").read_text())


def flags(command, name):
    found = {name: [each.opts[0] if each.opts[0].startswith("-") else "ARGUMENT" for each in command.params]}
    for word, subcommand in getattr(command, "commands", {}).items():
        found |= flags(subcommand, f"{name} {word}")
    return found


def test_released_flags_still_exist():
    now = flags(typer.main.get_command(build_app()), "rcopt")
    for command, released in RELEASED_FLAGS.items():
        assert set(released) <= set(now[command]), command
        assert released.count("ARGUMENT") == now[command].count("ARGUMENT"), command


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
