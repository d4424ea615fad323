"""Every public function that takes a path takes it as text too."""

import importlib
import inspect
import re
import tomllib

import pytest

from frames.io.frame_file import BUNDLED_FOLDER
from rcopt import frame_from_settings
from surrogate import read_model
from tests.paths import STORED, TESTS


@pytest.mark.parametrize(
    "package", ["rcopt", "sections", "frames", "opensees_models", "surrogate", "optimize", "experiments"]
)
def test_no_public_signature_asks_for_a_path_object(package):
    module = importlib.import_module(package)
    values = (getattr(module, name) for name in module.__all__)
    functions = (value.__init__ if inspect.isclass(value) else value for value in values)
    annotations = {
        f"{function.__qualname__}({name})": set(re.findall(r"\w+", str(parameter.annotation)))
        for function in filter(inspect.isfunction, functions)
        for name, parameter in inspect.signature(function).parameters.items()
    }
    assert [place for place, words in annotations.items() if "Path" in words and "str" not in words] == []


def test_a_shear_model():
    assert read_model(str(STORED / "shear-gep-1.json")) == read_model(STORED / "shear-gep-1.json")


def test_a_frame_finds_its_spectrum_beside_a_path_given_as_text():
    settings = tomllib.loads((BUNDLED_FOLDER / "2-story.toml").read_text())
    settings["hazard"] = {"spectrum": "table", "site_class": "C", "file": "usgs_asce7_22.json"}
    frame = frame_from_settings(settings, str(TESTS / "cases/files/frame.toml"))
    assert frame.hazard.spectrum.sa_g(1) == 0.8
