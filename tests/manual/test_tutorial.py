import json
from pathlib import Path

import pytest

from manual.pages import DOCS
from manual.tutorials import commands


@pytest.mark.slow
@pytest.mark.timeout(1800)
def test_the_tutorial_runs_word_for_word_and_its_story_holds(rcopt, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (DOCS / "tutorial.md").read_text("utf-8")
    statuses = [(command[1], rcopt(*command[1:]).returncode) for command in commands(page, tmp_path)]
    assert statuses == [("optimize", 0), ("export", 0), ("history", 0)]
    for name in ("design/report.html", "design/calculations.pdf", "clinic.dxf"):
        assert name in page
        assert Path(name).is_file()
    cost = json.loads(Path("design/result.json").read_text())["cost"]
    assert cost == pytest.approx(float(page.split("Cost $")[1].split()[0].replace(",", "")), 0.04)
