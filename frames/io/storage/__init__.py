"""Storing work safely: atomic writes, locks, and the version stamps of stored analyses."""
