"""Frame, design and wall files."""
