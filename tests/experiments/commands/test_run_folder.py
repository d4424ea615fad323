"""rcopt removes and overwrites only what it wrote, and one process holds an output at a time."""

import json
import shutil
import signal
from pathlib import Path

import pytest

from experiments import frame_run
from experiments.commands import collapse
from experiments.outputs import write_text
from experiments.run_folder import MANIFEST, RunOptions, hold_folder
from experiments.studies import session
from experiments.studies.store import open_study_folder
from frames.io.frame_file import BUNDLED_FOLDER
from frames.io.storage.locks import hold_files
from tests.paths import REFERENCE, ROOT, STORED

DESIGN = REFERENCE / "2-story.design.toml"
TABLE = ROOT / "sections/shear/published/column-tests.csv"
SEARCH = "--evaluator", "direct", "--evaluations", 60, "--budget", 12, "--jobs", 1, "--out", "o"
STUDY = "compare", "wall", "--algorithms", "pso", "--runs", 1, "--evaluations", 2000, "--jobs", 1, "--out", "o"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def ctrl_c(*_, **__):
    signal.raise_signal(signal.SIGINT)


def contents(folder="o"):
    files = (file for file in Path(folder).rglob("*") if file.is_file() and not file.name.startswith("."))
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


def publish(command, files, force=True):
    with hold_folder(Path("o"), command, ["result.json"], []) as folder:
        folder.start(force)
        with folder.writing() as staging:
            for name, text in files.items():
                write_text(staging / name, text)


def test_force_removes_only_unedited_files_of_the_same_command():
    publish("optimize", {"design.toml": "found"})
    publish("compare", {"result.json": "1", "designs/a.toml": "a", "designs/b.toml": "b", "designs/c.toml": "c"})
    Path("o/designs/b.toml").write_text("edited")
    Path("o/designs/c.toml").write_text("edited too")
    Path("o/designs/mine.toml").write_text("mine")
    publish("compare", {"result.json": "2", "designs/c.toml": "new"})
    assert contents() == {
        "design.toml": b"found",
        "result.json": b"2",
        "designs/b.toml": b"edited",
        "designs/c.toml": b"new",
        "designs/c.kept.toml": b"edited too",
        "designs/mine.toml": b"mine",
    }


def test_force_keeps_all_the_results_of_another_command():
    publish("optimize", {"result.json": "search", "design.toml": "found", "figure.svg": "search"})
    for verdict in ("first", "second"):
        publish("check", {"result.json": verdict, "figure.svg": verdict})
    assert contents() == {
        "result.kept.json": b"search",
        "design.toml": b"found",
        "figure.kept.svg": b"search",
        "result.json": b"second",
        "figure.svg": b"second",
    }


@pytest.mark.parametrize("manifest", ["", "[]", '{"files": [{"name": 3}]}'])
def test_without_a_sound_manifest_nothing_is_overwritten(manifest):
    publish("check", {"result.json": "1"})
    Path("o", MANIFEST).write_text(manifest)
    publish("check", {"result.json": "2"})
    assert contents() == {"result.json": b"2", "result.kept.json": b"1"}


def test_a_stored_manifest_of_format_1_is_read():
    shutil.copytree(STORED / "run-folder-1", "o")
    with hold_folder(Path("o"), "optimize", [], []) as folder:
        assert folder.writer_of("design.toml") == "optimize"


def test_force_spares_the_users_files_in_a_study(rcopt, monkeypatch):
    users_files = ["designs/2-story-final.design.toml", "finished/0123456789abcdef0123.json", "study.json", "ida.csv"]
    for name in users_files:
        write_text(Path("o", name), DESIGN.read_text())
    monkeypatch.setattr(collapse, "assess_collapse", lambda *_, **__: "collapsed")
    assert rcopt("collapse", "2-story", Path("o", users_files[0]), "--out", "o", "--force").returncode == 1
    kept = {name for name, content in contents().items() if content == DESIGN.read_bytes()}
    assert kept == {
        users_files[0],
        users_files[1].replace("finished", "finished.kept"),
        "study.kept.json",
        "ida.kept.csv",
    }


@pytest.mark.parametrize("command", ["tune", "collapse"])
def test_force_keeps_the_study_of_another_command(command):
    shutil.copytree(STORED / "study-1", "o")  # a study by compare
    shutil.copytree(STORED / "history-1", "o", dirs_exist_ok=True)
    before = contents()
    with open_study_folder({"command": command}, [], RunOptions(out=Path("o"), force=True)):
        after = contents()
    assert json.loads(after.pop("study.json"))["command"] == command
    renamed = {name.replace("finished", "finished.kept").replace("study", "study.kept"): name for name in before}
    assert after == {new_name: before[name] for new_name, name in renamed.items()}


def test_force_discards_the_runs_of_the_same_command_and_nothing_else():
    shutil.copytree(STORED / "study-1", "o")
    users_files = "finished/notes.json", "finished/0123456789abcdef0123.json"
    for name in users_files:
        Path("o", name).write_text("{}")
    with open_study_folder({"command": "compare"}, [], RunOptions(out=Path("o"), force=True)):
        assert set(contents()) == {"study.json", *users_files}


@pytest.mark.parametrize(
    ("source", "name", "command"),
    [
        (BUNDLED_FOLDER / "2-story.toml", "design.toml", ("optimize", "design.toml", "--out", ".")),
        (BUNDLED_FOLDER / "2-story.toml", "f.toml", ("dataset", "f.toml", "--out", "f.toml")),
        (BUNDLED_FOLDER / "2-story.toml", "f.toml", ("dataset", "f.toml", "--out", "s.h5", "--csv", "f.toml")),
        (DESIGN, "d.py", ("export", "2-story", "d.py", "--out", "d.py")),
        (TABLE, "t.csv", ("shear", "predict", "column", "t.csv", "--out", "t.csv")),
        (TABLE, "predictions.csv", ("shear", "score", "column", "predictions.csv", "--out", ".")),
        (TABLE, "t.csv", ("shear", "fit", "t.csv", "--target", "v", "--out", "t.csv")),
        (
            STORED / "parameters-1.toml",
            "parameters.toml",
            ("tune", "wall", "--algorithm", "pso", "--parameters", "parameters.toml", "--out", "."),
        ),
        (
            STORED / "run-1/evaluations.h5",
            "evaluations.h5",
            ("optimize", "2-story", "--start-from", "evaluations.h5", "--out", "."),
        ),
    ],
)
def test_not_even_force_overwrites_an_input(rcopt, source, name, command):
    shutil.copy(source, name)
    run = rcopt(*command, "--force")
    assert (run.returncode, "is also the input" in run.stderr) == (2, True)
    assert contents(".") == {name: source.read_bytes()}


def test_an_edited_design_and_an_interrupted_force(rcopt, monkeypatch):
    assert rcopt("optimize", "2-story", *SEARCH).returncode == 0
    edited = Path("o/design.toml").read_bytes() + b"# checked on site\n"
    Path("o/design.toml").write_bytes(edited)
    before = contents()
    run = rcopt("optimize", "2-story", *SEARCH, "--resume")
    assert (run.returncode, "design.toml was edited" in run.stderr, contents()) == (2, True, before)

    monkeypatch.setattr(frame_run, "find_design", ctrl_c)
    run = rcopt("optimize", "3-story", *SEARCH, "--force")
    assert (run.returncode, "--resume in place of --force" in run.stderr) == (130, True)
    assert set(contents()) == {"design.kept.toml", "evaluations.h5", "opensees.log"}
    assert contents()["design.kept.toml"] == edited


def test_an_interrupted_resume_leaves_no_result_of_other_limits(rcopt, monkeypatch):
    rcopt("optimize", "2-story", *SEARCH)
    monkeypatch.setattr(frame_run, "find_design", ctrl_c)
    assert rcopt("optimize", "2-story", *SEARCH, "--resume").returncode == 130
    assert json.loads(contents()["result.json"])["feasible"]
    Path("2-story.toml").write_text((BUNDLED_FOLDER / "2-story.toml").read_text() + "drift = { LS = 0.001 }\n")
    assert rcopt("optimize", "2-story.toml", *SEARCH, "--resume").returncode == 130
    assert set(contents()) == {"evaluations.h5", "opensees.log"}


def test_the_advice_after_an_interrupted_force_works(rcopt, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(session.Session, "run", ctrl_c)
        assert "--resume in place of --force" in rcopt(*STUDY, "--force").stderr
    assert rcopt(*STUDY, "--resume").returncode == 0


@pytest.mark.parametrize(
    "command",
    [
        *((name, "2-story", DESIGN) for name in ("check", "history", "collapse")),
        ("optimize", "2-story"),
        ("wall", "wall"),
        ("shear", "score", "column"),
    ],
    ids=lambda command: command[0],
)
@pytest.mark.slow
def test_a_second_run_on_one_folder_is_refused(rcopt, command):
    with hold_folder(Path("o"), "history", [], []):
        run = rcopt(*command, "--out", "o", "--force")
    assert (run.returncode, "in use by another" in run.stderr, contents()) == (2, True, {})


@pytest.mark.parametrize(
    "command",
    [
        ("train", STORED / "training-set-1.h5"),
        ("export", "2-story", DESIGN),
        ("shear", "fit", "column-tests", "--target", "v"),
    ],
    ids=lambda command: command[0],
)
def test_a_second_run_on_one_file_is_refused(rcopt, command):
    with hold_files([Path("o.py")], False, []):
        run = rcopt(*command, "--out", "o.py")
    assert (run.returncode, "in use by another" in run.stderr, list(Path().iterdir())) == (2, True, [])
