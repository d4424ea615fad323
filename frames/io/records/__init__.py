"""Ground motions: their files, their response spectra, and a synthetic suite."""
