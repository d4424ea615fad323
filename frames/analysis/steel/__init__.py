"""Placing the steel of a design: cutting, lapping and anchoring its bars, and counting its hoops."""
