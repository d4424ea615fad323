import errno
import os

import pytest

from frames.io.storage.files import atomic_write, set_aside
from sections.errors import StorageError


def test_the_content_is_on_the_disk_before_it_replaces_the_file(tmp_path, monkeypatch):
    path, content_at_each_flush = tmp_path / "new" / "result.json", []
    atomic_write(path, b"old")
    monkeypatch.setattr(os, "fsync", lambda _: content_at_each_flush.append(path.read_bytes()))
    atomic_write(path, b"new")
    assert (content_at_each_flush[0], path.read_bytes()) == (b"old", b"new")
    assert list(path.parent.iterdir()) == [path]


def test_a_full_disk_leaves_the_old_file_and_no_other(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    path = tmp_path / "result.json"
    atomic_write(path, b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(StorageError, match=r"result.json: cannot be written \(No space left"):
        atomic_write(path, b"new")
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], b"old")


def test_setting_aside_never_overwrites_what_was_set_aside_before(tmp_path):
    for text in "abc":
        (tmp_path / "design.toml").write_text(text)
        set_aside(tmp_path / "design.toml", "kept")
    kept = {path.name: path.read_text() for path in tmp_path.iterdir()}
    assert kept == {"design.kept.toml": "a", "design.kept-2.toml": "b", "design.kept-3.toml": "c"}
