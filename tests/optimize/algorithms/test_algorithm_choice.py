import importlib.util
import pickle
import sys
from pathlib import Path

import numpy as np
import pytest

from experiments.algorithm_choice import choose_algorithm, choose_algorithms
from optimize.algorithms import AlgorithmChoice, Space, minimize
from sections.errors import InputError
from tests.paths import ROOT

SPACE = Space(np.zeros(5), np.full(5, 9.0), integer=True)
MINE = """
class Mine:
    def __init__(self, space, rng, evaluations, size=4):
        self.space, self.rng, self.size = space, rng, size
    def ask(self):
        return {answer}
    def tell(self, points, values):
        pass
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    return tmp_path


def write(name, answer="self.space.sample(self.rng, self.size)"):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(MINE.format(answer=answer))


@pytest.mark.parametrize(
    ("typed", "name"), [("PSO", "pso"), ("FA_PSO", "fa-pso"), (" Ecbo", "ecbo"), ("FA", "firefly")]
)
def test_names_match_in_any_spelling(typed, name):
    assert choose_algorithm(typed) == AlgorithmChoice(name)


@pytest.mark.parametrize("example", ["hill_climber.py:HillClimber", "pymoo_de.py:DifferentialEvolution"])
def test_the_documented_examples_find_a_minimum(example):
    algorithm = choose_algorithm(f"{ROOT}/docs/examples/{example}").create(SPACE, np.random.default_rng(0), 2000)
    point, value = minimize(algorithm, lambda x: ((np.rint(x) - 3) ** 2).sum(axis=1))
    assert (np.rint(point).tolist(), value) == ([3] * 5, 0)
    assert (ROOT / "docs/examples" / example.split(":")[0]).read_text() in (ROOT / "docs/algorithms.md").read_text()


@pytest.mark.parametrize(
    ("file", "name"),
    [
        ("mine.py", "mine:Mine"),
        ("random.py", "random:Mine"),
        ("frames/a.py", "frames.a:Mine"),
        ("b/c.py", "b/c.py:Mine"),
    ],
)
def test_a_class_loads_from_the_current_folder_and_hides_nothing(file, name, monkeypatch):
    write(file)
    write("pandas/__init__.py")
    choice = pickle.loads(pickle.dumps(AlgorithmChoice(name, {"size": 3})))
    monkeypatch.chdir(ROOT)
    assert choice.create(SPACE, np.random.default_rng(0)).ask().shape == (3, 5)
    assert "site-packages" in importlib.util.find_spec("pandas").origin


@pytest.mark.parametrize(
    ("name", "answer", "message"),
    [
        ("ebco", "0", "Did you mean ecbo"),
        ("absent:Mine", "0", "No module named 'absent'"),
        ("absent.py:Mine", "0", "no such file"),
        ("mine:Yours", "0", "no class Yours. It defines: Mine"),
        ("mine:", "0", "module:Class"),
        ("pathlib:Path", "0", "no method ask"),
        ("mine:Mine", "[1, 2]", r"shape \(2,\)"),
        ("mine:Mine", "None", "other than numbers"),
        ("mine:Mine", "1 / 0", r"mine.py, line 6: ZeroDivisionError"),
        ("mine:Mine", "(", "SyntaxError"),
    ],
)
def test_a_faulty_algorithm_is_explained(name, answer, message):
    write("mine.py", answer)
    with pytest.raises(InputError, match=message):
        choose_algorithm(name)


def test_each_algorithm_takes_its_own_table():
    Path("p.toml").write_text('[PSO]\nPopulation = "12"\nown-pull = 1\n[aco]\npopulation = 5\n')
    assert choose_algorithms(["pso", "bat"], [Path("p.toml")]) == {
        "pso": AlgorithmChoice("pso", {"population": 12, "own_pull": 1}),
        "bat": AlgorithmChoice("bat"),
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[pso]\ninertai = 1", "Did you mean inertia"),
        ("[pso]\ninertia = 7", "inertia is 7. Give a number from 0 to 1.2"),
        ("[pso]\nevaluations = 7", "no parameter"),
        ("[pos]\ninertia = 1", "not a known algorithm"),
        ("[bat]", "no table for pso"),
        ("[pso]\n[PSO]", "twice"),
        ("inertia = 1", "outside any table"),
        ("format = 2\n[pso]", "format is 2"),
    ],
)
def test_a_faulty_parameters_file_is_explained(text, message):
    Path("p.toml").write_text(text)
    with pytest.raises(InputError, match=f"p.toml: .*{message}"):
        choose_algorithm("pso", Path("p.toml"))
