"""The compiled solver: the hinge and imk models of eight structures at once, one in each vector lane."""
