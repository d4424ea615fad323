import shutil

import pytest

from sections.compiled import fingerprint
from tests.paths import ROOT

FILES = {
    "frames/kernel.py": "from sections.limits import LIMIT\nfrom sections import table\nimport sections.whole\n",
    "sections/limits.py": "from sections.deeper import BASE\nLIMIT = 2 * BASE\n",
    "sections/deeper/__init__.py": "from frames import kernel\nBASE = 1\n",
    "sections/table.py": "",
    "sections/whole.py": "",
    "sections/unused.py": "",
}


def fingerprint_in(root, edited=None):
    for name, text in FILES.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(f"{text}EDIT = 1\n" if name == edited else text)
    return fingerprint(root / "frames/kernel.py", root)


@pytest.mark.parametrize("edited", FILES)
def test_editing_any_imported_file_changes_the_fingerprint(tmp_path, edited):
    changed = fingerprint_in(tmp_path / "a") != fingerprint_in(tmp_path / "b", edited)
    assert changed == (edited != "sections/unused.py")


def test_the_checks_follow_a_module_that_gives_them_only_constants(tmp_path):
    for package in ("sections", "frames"):
        shutil.copytree(ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("__pycache__"))
    (hinges,) = tmp_path.glob("sections/codes/asce41_13/hinges.py")
    hinges.write_text(hinges.read_text().replace("FULL_HOOP_RATIO = 0.006", "FULL_HOOP_RATIO = 0.007"))
    kernel = "frames/codes/aci318_08/run.py"
    assert fingerprint(tmp_path / kernel, tmp_path) != fingerprint(ROOT / kernel, ROOT)
