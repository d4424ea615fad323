"""Status 1 is a verdict, and nothing else is. Files are written whatever becomes of the output."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from experiments.commands import check, export, optimize, wall
from experiments.reports import frame as frame_report
from frames.io.frame_file import BUNDLED_FOLDER
from opensees_models.workers.cores import available_cores
from opensees_models.workers.supervisor import Failure, Supervisor
from tests.paths import REFERENCE, ROOT

DESIGN = REFERENCE / "2-story.design.toml"
QUICK_SEARCH = "optimize", "2-story", "--evaluator", "direct", "--evaluations", 60, "--budget", 12, "--jobs", 1


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def in_a_process(*arguments, **streams):
    command = [sys.executable, "-m", "rcopt", *arguments]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    return subprocess.run(command, env=environment, check=False, **{"stderr": subprocess.PIPE} | streams)


def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    return os.fdopen(writer, "w")


@pytest.mark.parametrize("sink", [closed_pipe, lambda: Path("/dev/full").open("w")], ids=["pipe", "full"])  # noqa: SIM115
def test_output_that_fails_is_trouble_and_costs_no_file(sink):
    with sink() as output:
        run = in_a_process("shear", "predict", "column", "column-tests", "--out", "o.csv", stdout=output)
    assert (run.returncode, b"Traceback" in run.stderr) == (2, False)
    assert b"Standard output cannot be written" in run.stderr
    assert Path("o.csv").stat().st_size


def test_messages_that_fail_change_nothing():
    with closed_pipe() as errors:
        assert in_a_process("init", "new.toml", stderr=errors).returncode == 0


def test_workers_run_though_both_streams_were_closed():
    assert in_a_process("check", "2-story", DESIGN, preexec_fn=lambda: os.closerange(1, 3)).returncode == 0


def test_letters_that_the_terminal_lacks_are_escaped(rcopt, monkeypatch):
    Path("w.toml").write_text('name = "دیوار"\n' + (BUNDLED_FOLDER / "wall.toml").read_text(), "utf-8")
    with Path("printed").open("w", encoding="cp1252") as output, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", output)
        assert rcopt("wall", "w.toml", "--out", "o").returncode == 0
    assert "\\u062f" in Path("printed").read_text("cp1252")
    assert json.loads(Path("o/result.json").read_bytes())["input"]["name"] == "دیوار"


def raising(error):
    def fail(*_, **__):
        raise error

    return fail


@pytest.mark.parametrize("command", [QUICK_SEARCH, ("check", "2-story", DESIGN)], ids=["optimize", "check"])
def test_files_are_written_before_the_result_is_printed(rcopt, monkeypatch, command):
    monkeypatch.setattr(frame_report, "show_verdict", raising(MemoryError))
    assert rcopt(*command, "--out", "o").returncode == 2
    assert {"result.json", "report.html"} <= {file.name for file in Path("o").iterdir()}


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (MemoryError(), "not enough memory"),
        (EOFError("Ran out of input"), "EOFError: Ran out of input"),
        (BrokenPipeError(32, "Broken pipe"), "Broken pipe"),
        (OSError(24, "Too many open files"), "Too many open files"),
        (ZeroDivisionError("by zero"), "RCOPT_TRACEBACK"),
        (SystemExit(1), "says nothing of the design"),
    ],
)
def test_any_other_trouble_is_status_2_with_a_message(rcopt, monkeypatch, error, words):
    monkeypatch.setattr(check, "read_frame", raising(error))
    run = rcopt("check", "2-story", DESIGN)
    assert (run.returncode, words in run.stderr, "Traceback" in run.stderr) == (2, True, False)


@pytest.mark.parametrize(
    "command",
    [
        QUICK_SEARCH,
        *((name, "2-story", DESIGN) for name in ("check", "history", "collapse")),
        ("compare", "wall", "--algorithms", "pso", "--runs", 1),
    ],
    ids=lambda command: command[0],
)
def test_analyses_that_crash_give_no_verdict(rcopt, monkeypatch, command):
    monkeypatch.setattr(Supervisor, "run", lambda *_: Failure("crashed"))
    run = rcopt(*command)
    assert (run.returncode, "There is no verdict" in run.stderr) == (2, True)


def test_a_design_that_fails_the_code_fails_whatever_its_pushover_does(rcopt, monkeypatch):
    monkeypatch.setattr(Supervisor, "run", lambda *_: Failure("timeout"))
    Path("weak.toml").write_text(DESIGN.read_text().replace("top = 4", "top = 2"))
    assert rcopt("check", "2-story", "weak.toml").returncode == 1


@pytest.mark.parametrize(
    ("command", "has_jobs"), [(QUICK_SEARCH, True), (("export", "2-story", DESIGN, "--out", "o.py"), False)]
)
def test_advice_on_memory_names_jobs_only_where_the_command_has_it(rcopt, monkeypatch, command, has_jobs):
    for module in (export, optimize):
        monkeypatch.setattr(module, "read_frame", raising(MemoryError()))
    message = rcopt(*command).stderr
    assert ("not enough memory" in message, "--jobs" in message) == (True, has_jobs)


def test_ctrl_c_while_the_commands_load_is_a_quiet_stop():
    code = (
        "import runpy, signal, sys\n"
        "sys.addaudithook(lambda e, a: e == 'import' and a[0] == 'typer' and signal.raise_signal(signal.SIGINT))\n"
        "runpy.run_module('rcopt', run_name='__main__')"
    )
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    run = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, check=False)
    assert (run.returncode, run.stderr) == (130, b"")


def test_ctrl_c_that_a_library_turns_into_an_error_is_a_quiet_stop(rcopt, monkeypatch):
    def interrupted_import(_):
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            raise ImportError("initialization failed") from None

    monkeypatch.setattr(wall, "read_wall", interrupted_import)
    run = rcopt("wall", "wall")
    assert (run.returncode, run.stderr) == (130, "Stopped.\n")


def test_a_missing_argument_is_named(rcopt):
    run = rcopt("wall")
    assert (run.returncode, "Missing argument" in run.stderr) == (2, True)


def test_an_unwritable_log_is_named(rcopt):
    Path("o/opensees.log").mkdir(parents=True)
    run = rcopt(*QUICK_SEARCH, "--out", "o")
    assert (run.returncode, "opensees.log: cannot be written" in run.stderr, "install" in run.stderr) == (
        2,
        True,
        False,
    )


@pytest.mark.parametrize(
    ("groups", "files", "cores"),
    [
        ("0::/", {"cpu.max": "150000 100000"}, 2),
        ("0::/", {"cpu.max": "max 100000"}, 64),
        ("0::/batch/job", {"batch/cpu.max": "300000 100000", "batch/job/cpu.max": "max 100000"}, 3),
        ("0::/", {"cpu.max": "20000000 100000"}, 64),
        ("3:cpu,cpuacct:/docker/f0", {"cpu/cpu.cfs_quota_us": "50000", "cpu/cpu.cfs_period_us": "100000"}, 1),
        ("1:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 64),
    ],
)
def test_workers_keep_to_a_cpu_quota(tmp_path, monkeypatch, groups, files, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    for name, text in {"proc/self/cgroup": groups, **{f"sys/fs/cgroup/{k}": v for k, v in files.items()}}.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text + "\n")
    assert available_cores(tmp_path) == cores
