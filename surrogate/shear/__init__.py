"""Shear-strength models applied to tables of members: estimating, scoring against tests, and fitting."""
