"""The pushover, for any solver: its driver, target displacements, results and checks."""
