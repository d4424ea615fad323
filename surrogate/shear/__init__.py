"""Shear models applied to tables of members: predicting, scoring against tests, and fitting."""
