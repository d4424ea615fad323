"""Algorithms of pymoo and mealpy behind rcopt's ask/tell interface, with each library's default parameters."""

import queue
import threading
import weakref

import numpy as np

POPULATION = 50
PYMOO = ("ga.GA", "de.DE", "pso.PSO", "es.ES")
MEALPY = ("GA.BaseGA", "DE.OriginalDE", "SHADE.L_SHADE", "PSO.OriginalPSO", "GWO.OriginalGWO", "TLO.OriginalTLO")


class Pymoo:
    """The genetic algorithm is set up as pymoo's manual does for integers."""

    def __init__(self, space, rng, name="ga.GA"):
        import pkgutil

        from pymoo.core.problem import Problem
        from pymoo.core.termination import NoTermination
        from pymoo.operators.crossover.sbx import SBX
        from pymoo.operators.mutation.pm import PM
        from pymoo.operators.repair.rounding import RoundingRepair
        from pymoo.operators.sampling.rnd import IntegerRandomSampling

        kind = pkgutil.resolve_name(f"pymoo.algorithms.soo.nonconvex.{name}")
        self._problem = Problem(n_var=space.dimension, n_obj=1, xl=space.lower, xu=space.upper)
        if name == "ga.GA":
            options = {"prob": 1.0, "eta": 3.0, "vtype": float, "repair": RoundingRepair()}
            self._search = kind(POPULATION, IntegerRandomSampling(), crossover=SBX(**options), mutation=PM(**options))
        else:
            self._search = kind() if name == "es.ES" else kind(pop_size=POPULATION)
        self._search.setup(self._problem, termination=NoTermination(), seed=int(rng.integers(2**31)))

    def ask(self):
        self._offspring = self._search.ask()
        return self._offspring.get("X")

    def tell(self, points, values):
        from pymoo.core.evaluator import Evaluator
        from pymoo.problems.static import StaticProblem

        Evaluator().eval(StaticProblem(self._problem, F=values[:, None]), self._offspring)
        self._search.tell(infills=self._offspring)


class Mealpy:
    """mealpy calls its objective itself, so it runs in a thread that waits for each value."""

    def __init__(self, space, rng, name="GA.BaseGA", evaluations=10_000):
        self._points, self._values = queue.SimpleQueue(), queue.SimpleQueue()
        arguments = name, space, evaluations, int(rng.integers(2**31)), self._points, self._values
        threading.Thread(target=_solve, args=arguments, daemon=True).start()
        weakref.finalize(self, self._values.put, None)

    def ask(self):
        return self._points.get()

    def tell(self, points, values):
        self._values.put(values)


def _solve(name, space, evaluations, seed, points, values):
    import mealpy
    from mealpy.utils.target import Target

    def evaluate(solutions):
        points.put(np.array(solutions))
        if (told := values.get()) is None:
            raise SystemExit
        return told.tolist()

    module, class_name = name.split(".")

    class InBatches(getattr(getattr(mealpy, module), class_name)):
        def update_target_for_population(self, pop=None):
            for agent, value in zip(pop, evaluate([agent.solution for agent in pop]) if pop else (), strict=True):
                agent.target = Target([value])
            return pop

    problem = {
        "obj_func": lambda solution: evaluate([solution])[0],
        "bounds": mealpy.FloatVar(space.lower - 0.499, space.upper + 0.499),
        "minmax": "min",
        "log_to": None,
    }
    np.random.seed(seed)  # noqa: NPY002  L_SHADE draws from the global generator too
    try:
        while True:  # one that ends before its evaluations are spent starts again
            InBatches(epoch=evaluations // POPULATION, pop_size=POPULATION).solve(problem, mode="swarm", seed=seed)
            seed += 1
    except Exception as error:
        points.put(error)  # rcopt then reports that `ask` gave no numbers
