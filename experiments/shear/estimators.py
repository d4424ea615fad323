"""The estimator that the options of `rcopt shear fit` ask for."""

from experiments.shear.swarm import particle_swarm
from sections.errors import InputError
from surrogate.fitting.anfis import ANFISRegressor
from surrogate.fitting.gep import GEPRegressor


def make_estimator(method: str, seed: int, **settings: float) -> GEPRegressor | ANFISRegressor:
    """Return an unfitted estimator for the method "gep" or "anfis". A setting of the other method is refused."""
    estimator = GEPRegressor() if method == "gep" else ANFISRegressor(minimizer=particle_swarm)
    for name in settings:
        if name not in estimator.get_params():
            raise InputError(f"--{name} is not a setting of --method {method}. Remove it.")
    return estimator.set_params(random_state=seed, **settings)
