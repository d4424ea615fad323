"""What the editions of ACI 318 share, with the hinges of ASCE 41."""
