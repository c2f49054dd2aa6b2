"""Hansen's pycma as a method for Perturblab: python3 pycma_method.py"""

import math

import cma

from my_method import Loss, Point, recommend, serve

# These would end a search that has not converged, or that noise may yet move on.
IGNORED_STOPS = ["maxiter", "tolfacupx", "tolfun", "tolfunhist", "tolstagnation"]


def minimise(loss: Loss, start: Point, lower: Point, upper: Point, budget: int, seed: int) -> None:
    # With a seed of 0, pycma would use the clock.
    options: dict[str, object] = {"seed": seed + 1, "verbose": -9}
    if any(math.isfinite(bound) for bound in lower + upper):
        options["bounds"] = [lower, upper]
    first_step = 0.1 * max(1.0, max(abs(xi) for xi in start))
    if len(start) == 1:  # Here pycma fails when it shortens a step to suit the bounds.
        options["maxstd"] = math.inf
        first_step = min(first_step, (upper[0] - lower[0]) / 3)
    strategy = cma.CMAEvolutionStrategy(start, first_step, options)
    while not strategy.stop(ignore_list=IGNORED_STOPS):
        points: list[Point] = strategy.ask()
        strategy.tell(points, [value if math.isfinite(value) else 1e300 for value in loss(points)])
        recommend(strategy.result.xfavorite)


serve(minimise, hide_fixed=True)
