"""Storing work safely: atomic writes, locks, and the store from which an interrupted run resumes."""
