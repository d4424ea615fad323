"""The error that a solver raises. A worker imports this before it limits its threads, so it must not import numpy."""


class NotFiniteError(ArithmeticError):
    """An analysis gave NaN or infinity."""
