"""The compile cache under faults, with a kernel of one line in folders that the tests make."""

import errno
import importlib.util
import itertools
import sys

import numba
import pytest
from numba.core import caching

DECORATORS = "clause", "strict_kernel"


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture(params=DECORATORS)
def start(request, tmp_path, cache, monkeypatch):
    """Loads the kernel as a new process would, checks its answer, and tells whether it came from the cache."""
    source = tmp_path / "tiny_kernel.py"
    source.write_text(f"from sections import compiled\n@compiled.{request.param}\ndef triple(x):\n    return 3 * x\n")

    def run():
        spec = importlib.util.spec_from_file_location("tiny_kernel", source)
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "tiny_kernel", module)
        spec.loader.exec_module(module)
        assert module.triple(14) == 42
        return bool(module.triple.stats.cache_hits)

    return run


def zeroed_machine_code(data):
    at = data.index(b"\x7fELF") + 16 if b"\x7fELF" in data else len(data) // 8
    return data[:at] + bytes(300) + data[at + 300 :]


@pytest.mark.parametrize(
    ("files", "spoil"),
    [
        *itertools.product(("*.nbi", "*.nbc"), (lambda data: b"", lambda data: data[: len(data) // 2])),
        ("*.nb?", lambda data: b"not what numba wrote"),
        ("*.nbc", zeroed_machine_code),
    ],
)
def test_a_damaged_cache_is_compiled_again_and_mended(start, cache, files, spoil):
    start()
    for file in cache.rglob(files):
        file.write_bytes(spoil(file.read_bytes()))
    assert [start(), start()] == [False, True]


def test_a_full_disk_costs_only_a_compilation(start, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(caching.IndexDataCacheFile, "_open_for_write", full)
    assert [start(), start()] == [False, False]


def test_an_unwritable_folder_does_not_lead_to_a_cache_without_the_fingerprint(start, cache, tmp_path):
    cache.write_text("a file, where the folder should be")
    assert [start(), start()] == [False, False]
    assert not list(tmp_path.rglob("*.nbi"))
