"""Sampling designs for training sets."""
