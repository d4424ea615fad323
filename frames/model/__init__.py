"""The structural model, and the frame and the design that it is built from."""
