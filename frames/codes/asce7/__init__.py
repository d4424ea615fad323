"""Seismic design loads by ASCE 7, or by Standard 2800 for a frame with that spectrum."""
