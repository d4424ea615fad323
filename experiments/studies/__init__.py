"""Studies: comparing and tuning algorithms, sweeps, the paper's study, and validation against tests."""
