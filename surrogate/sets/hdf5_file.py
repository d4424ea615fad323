"""HDF5 files of named arrays under a JSON header, written whole or not at all."""

import contextlib
import io
import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from frames.io.storage.files import atomic_write
from sections.errors import InputError

Header = dict[str, Any]

_SIGNATURE = b"\x89HDF"


def write_hdf5(path: Path, header: Header, arrays: Mapping[str, np.ndarray], temporary: Path | None = None) -> None:
    """Write the header and the arrays atomically. `temporary` is passed on to `atomic_write`.

    The file is built in memory, because the HDF5 library does not recover from a full disk.
    """
    image = io.BytesIO()
    with h5py.File(image, "w") as file:
        for key, value in header.items():
            file.attrs[key] = json.dumps(value) if isinstance(value, dict | list) else value
        for name, array in arrays.items():
            file.create_dataset(name, data=array, fletcher32=array.nbytes > 4096)
    atomic_write(path, image.getvalue(), temporary)


@contextlib.contextmanager
def damage_errors(path: Path) -> Iterator[None]:
    """Report an error in the block, which takes apart a file's header or arrays, as damage to that file."""
    try:
        yield
    except InputError:
        raise
    except (OSError, LookupError, TypeError, ValueError, AttributeError, OverflowError, RuntimeError) as error:
        raise InputError(f"{path} is damaged ({error}). Copy it again, or make a new one.") from None


def read_hdf5(path: Path, content: str, newest_format: int, command: str) -> tuple[Header, dict[str, np.ndarray]]:
    """Return the header and the arrays of a file.

    Its header must declare this `content`, and no format above `newest_format`. Error messages name `command` as the
    way to make such a file.
    """
    try:
        stream = path.open("rb")
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Give a file made by `{command}`.") from None
    with stream, damage_errors(path):
        if stream.read(len(_SIGNATURE)) != _SIGNATURE:
            raise InputError(f"{path} is not an HDF5 file. Give a file made by `{command}`.")
        with h5py.File(stream, "r") as file:
            header = {key: _attribute_value(value) for key, value in file.attrs.items()}
            if header.get("content") != content:
                found = header.get("content", "other data")
                raise InputError(f"{path} holds {found}, not {content}. Give a file made by `{command}`.")
            if header["format"] > newest_format:
                raise InputError(f"{path} has format {header['format']}, from a later rcopt. Upgrade rcopt to read it.")
            return header, {name: item[()] for name, item in file.items() if isinstance(item, h5py.Dataset)}


def _attribute_value(value: Any) -> Any:
    if isinstance(value, str):
        with contextlib.suppress(ValueError):
            return json.loads(value)
    return value.tolist() if hasattr(value, "tolist") else value
