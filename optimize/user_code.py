"""Loading a user's Python file, and reporting the errors of the code in it."""

import functools
import hashlib
import importlib
import importlib.machinery
import importlib.util
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType


class _NoSuchFileError(Exception):
    pass


@functools.cache
def load_module(source: str, folder: Path) -> ModuleType:
    """Load a module by its name, or by the path of its file from `folder`."""
    is_path = source.lower().endswith(".py")
    file = folder / (Path(source).expanduser() if is_path else source.replace(".", "/") + ".py")
    # It goes last on the path, so that a user's folder named frames/ or experiments/ cannot hide rcopt's packages.
    import_folder = str(file.parent if is_path else folder)
    if import_folder not in sys.path:
        sys.path.append(import_folder)
    in_package = "." in source and (file.parent / "__init__.py").is_file()
    if not is_path and (in_package or not file.is_file()):
        importlib.invalidate_caches()
        return importlib.import_module(source)
    if not file.is_file():
        raise _NoSuchFileError(f"{source}: there is no such file. Check its name and folder.")
    # The module gets a unique name, since the file may be called random.py or optimize.py.
    module_name = "rcopt_plugin_" + hashlib.sha256(bytes(file)).hexdigest()[:12]
    loader = importlib.machinery.SourceFileLoader(module_name, str(file))
    module = importlib.util.module_from_spec(importlib.machinery.ModuleSpec(module_name, loader, origin=str(file)))
    module.__file__ = str(file)
    sys.modules[module_name] = module
    loader.exec_module(module)
    return module


@contextmanager
def user_errors(name: str, error_type: type[Exception]) -> Iterator[None]:
    """Turn an error in the user's code into one of this type, in one line, which names their file and line."""
    try:
        yield
    except error_type:
        raise
    except _NoSuchFileError as error:
        raise error_type(str(error)) from None
    except (Exception, SystemExit) as error:
        user_steps = [
            step
            for step in traceback.extract_tb(error.__traceback__)
            if not any(part in step.filename for part in (str(Path(__file__).parent), "importlib", "contextlib", "<"))
        ]
        place = f" at {user_steps[0].filename}, line {user_steps[0].lineno}" if user_steps else ""
        raise error_type(f"{name} failed{place}: {type(error).__name__}: {error}") from error


def defined_names(module: ModuleType) -> str:
    """Return the classes and functions that a module defines, as a list for a message."""
    found = [key for key, value in vars(module).items() if getattr(value, "__module__", "") == module.__name__]
    return ", ".join(found) or "nothing"
