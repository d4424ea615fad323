"""A command is imported only when it is used, and no help page loads torch or OpenSees."""

import inspect
import json
import os
import subprocess
import sys

import pytest

from experiments.commands.option_groups import expand_option_groups
from experiments.commands.registry import COMMANDS, load_command
from tests.paths import ROOT

RUN_EACH = """
import json, sys
from experiments.commands.app import main
for line in sys.argv[1:]:
    sys.argv = ["rcopt", *line.split()]
    try:
        main()
    except SystemExit as stop:
        assert not stop.code, line
print(json.dumps(list(sys.modules)), file=sys.stderr)
"""


def output_and_modules(*command_lines):
    environment = os.environ | {"PYTHONPATH": str(ROOT), "COLUMNS": "200"}
    command = [sys.executable, "-c", RUN_EACH, *command_lines]
    run = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    return run.stdout, set(json.loads(run.stderr.splitlines()[-1]))


def test_the_main_help_lists_every_command_and_imports_none():
    output, modules = output_and_modules("--help", "shear --help")
    for name, info in COMMANDS.items():
        assert f" {name.split()[-1]} " in output
        assert info.help.splitlines()[0] in output
        assert f"experiments.commands.{name.replace(' ', '_')}" not in modules
    assert not modules & {"numpy", "torch", "openseespy"}


def test_no_help_page_loads_torch_or_opensees():
    output, modules = output_and_modules(*(f"{name} --help" for name in COMMANDS))
    assert all(f"Usage: rcopt {name} " in output for name in COMMANDS)
    assert not modules & {"torch", "openseespy"}


def test_doctor_loads_without_the_libraries_that_it_tests():
    assert not output_and_modules("doctor --help")[1] & {"numpy", "scipy", "numba", "h5py", "matplotlib"}


@pytest.mark.parametrize("name", COMMANDS)
def test_the_list_knows_which_commands_take_jobs(name):
    parameters = inspect.signature(expand_option_groups(load_command(name))).parameters
    assert COMMANDS[name].takes_jobs == ("jobs" in parameters)


def test_a_misspelled_command_gets_an_error_and_no_traceback(rcopt):
    for words in (["chekc"], ["shear", "fitt"]):
        run = rcopt(*words)
        assert (run.returncode, "No such command" in run.stderr) == (2, True)
