"""Time histories, for any solver: their driver, the scaling and judging of suites, and the collapse margin."""
