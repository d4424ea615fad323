import tracemalloc

import pytest

from sections.errors import InputError
from surrogate.sets.hdf5_file import read_hdf5


@pytest.mark.parametrize(("start", "cause"), [(b"time,value", "not an HDF5 file"), (b"\x89HDF", "is damaged")])
def test_a_large_file_of_another_kind_is_refused_without_being_read(tmp_path, start, cause):
    with (tmp_path / "large.h5").open("wb") as file:
        file.write(start)
        file.truncate(100_000_000)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=cause):
            read_hdf5(tmp_path / "large.h5", "a training set", 1, "rcopt dataset")
        assert tracemalloc.get_traced_memory()[1] < 1_000_000
    finally:
        tracemalloc.stop()
