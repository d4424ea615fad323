import os
import sys
from pathlib import Path

import nbclient
import nbformat
import pandas as pd
import pytest

from manual.pages import DOCS


@pytest.mark.slow
@pytest.mark.timeout(900)
def test_the_researchers_notebook_runs_in_jupyter(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    book = nbformat.read(DOCS / "researcher.ipynb", 4)
    book.cells.append(
        nbformat.v4.new_code_cell(
            "assert best.feasible and guided.feasible and 0 < (samples.LS_drift > 0.015).mean() < 1"
        )
    )
    nbclient.execute(book, cwd=str(tmp_path))
    runs = pd.read_csv(tmp_path / "study/runs.csv")
    assert runs.groupby("algorithm").size().tolist() == [9] * 4
    assert runs.feasible.mean() > 0.5
    assert "The Monte Carlo study" in (tmp_path / "figure.svg").read_text()
