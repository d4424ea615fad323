"""Nonlinear analysis: the idealized structure, and the pushovers and time histories that a solver runs on it."""
