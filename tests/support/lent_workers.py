"""Lending running workers to the commands under test, which saves starting a process for each."""

import contextlib

from experiments import frame_run
from experiments.commands import check, collapse, export, history


def lend_workers(monkeypatch, workers):
    for module in (check, collapse, export, history, frame_run):
        monkeypatch.setattr(module, "open_workers", lambda *_: contextlib.nullcontext(workers))
