"""The elastic analysis of a building: plane frames on rigid floors, which share their columns."""
