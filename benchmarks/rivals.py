"""Algorithms of pymoo and mealpy behind rcopt's ask/tell interface, with each library's default parameters."""

import queue
import threading
import weakref

import numpy as np

POPULATION = 50


class DifferentialEvolution:
    """pymoo's differential evolution."""

    def __init__(self, space, rng):
        from pymoo.algorithms.soo.nonconvex.de import DE
        from pymoo.core.problem import Problem
        from pymoo.core.termination import NoTermination

        self._problem = Problem(n_var=space.dimension, n_obj=1, xl=space.lower, xu=space.upper)
        self._search = DE(pop_size=POPULATION)
        self._search.setup(self._problem, termination=NoTermination(), seed=int(rng.integers(2**31)))

    def ask(self):
        self._offspring = self._search.ask()
        return self._offspring.get("X")

    def tell(self, points, values):
        from pymoo.core.evaluator import Evaluator
        from pymoo.problems.static import StaticProblem

        Evaluator().eval(StaticProblem(self._problem, F=values[:, None]), self._offspring)
        self._search.tell(infills=self._offspring)


class LShade:
    """mealpy's L-SHADE. It calls its objective itself, so it runs in a thread that waits for each value."""

    def __init__(self, space, rng, evaluations=10_000):
        self._points, self._values = queue.SimpleQueue(), queue.SimpleQueue()
        arguments = space, evaluations, int(rng.integers(2**31)), self._points, self._values
        threading.Thread(target=_solve, args=arguments, daemon=True).start()
        weakref.finalize(self, self._values.put, None)

    def ask(self):
        return self._points.get()

    def tell(self, points, values):
        self._values.put(values)


def _solve(space, evaluations, seed, points, values):
    import mealpy
    from mealpy.utils.target import Target

    def evaluate(solutions):
        points.put(np.array(solutions))
        if (told := values.get()) is None:
            raise SystemExit
        return told.tolist()

    class InBatches(mealpy.SHADE.L_SHADE):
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
