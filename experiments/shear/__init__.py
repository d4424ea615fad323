"""The estimators of `rcopt shear fit`, which join a model from `surrogate` to a minimizer from `optimize`."""
