"""The source paper's rules (detailing = "basic"): a part of ACI 318-08, with that edition's hinges."""
