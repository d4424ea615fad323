"""Ground motions: records and suites, their spectra, and synthetic ones."""
