"""Proving that a design is the cheapest, for `--prove`."""
