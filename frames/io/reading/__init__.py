"""Parsing that all input files share: bytes to text, and text to settings or tables."""
