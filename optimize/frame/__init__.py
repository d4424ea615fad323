"""The search for a frame's design. `space` defines the variables, and `adaptive` is the default search loop."""
