"""The one reader of input files: bytes to text, text to settings or tables."""
