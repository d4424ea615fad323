"""Errors that a user can correct. The command line prints only their message, and exits with status 2."""


class RcoptError(Exception):
    """The base class of errors that a user can correct. The message says where, what is wrong, and what to do."""


class InputError(RcoptError, ValueError):
    """A file, option or argument is wrong."""


class StorageError(RcoptError):
    """An output cannot be written, or is in use."""


class InstallationError(RcoptError):
    """A dependency is missing or does not load."""
