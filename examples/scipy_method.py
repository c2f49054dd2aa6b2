"""One of SciPy's optimisers as a method for Perturblab: python3 scipy_method.py COBYLA"""

import contextlib
import math
import sys
from typing import Any, Iterable

import scipy.optimize

from my_method import Loss, Point, recommend, serve

# The methods that need no gradient, each with its options that could end a run before the budget.
LIMITS = {
    "Nelder-Mead": ["maxiter", "maxfev"],
    "Powell": ["maxiter", "maxfev"],
    "CG": ["maxiter"],
    "BFGS": ["maxiter"],
    "L-BFGS-B": ["maxiter", "maxfun"],
    "TNC": ["maxfun"],
    "COBYLA": ["maxiter"],
    "COBYQA": ["maxiter", "maxfev"],
    "SLSQP": ["maxiter"],
    "trust-constr": ["maxiter"],
}
TAKE_NO_BOUNDS = ["CG", "BFGS"]
MOST_IDLE_ITERATIONS = 100


class Stalled(Exception):
    """After an undefined value, some methods iterate on and on without measuring."""


def chosen_method() -> str:
    given = " ".join(sys.argv[1:])
    for name in LIMITS:
        if name.lower() == given.lower():
            return name
    sys.exit(f'"{given}" is not a SciPy method that needs no gradient. Use {", ".join(LIMITS)}.')


def folded(x: float, low: float, high: float) -> float:
    """Mirrors x into its bounds. The folds are rounded, so that a smooth loss stays smooth."""
    margin = min(1, high - low) / 20
    left, right = low - margin, high + margin
    if not left <= x <= right:
        edge, inwards = (left, 1) if x < left else (right, -1)
        x = edge + inwards * abs(math.remainder(x - edge, 2 * (right - left)))
    if x < low + margin:
        return low + (x - left) ** 2 / (4 * margin)
    if x > high - margin:
        return high - (right - x) ** 2 / (4 * margin)
    return x


def minimise(loss: Loss, start: Point, lower: Point, upper: Point, budget: int, seed: int) -> None:
    is_bounded = any(math.isfinite(bound) for bound in lower + upper)
    is_folded = is_bounded and NAME in TAKE_NO_BOUNDS
    lowest, idle_iterations = math.inf, 0

    def point(x: Iterable[float]) -> Point:
        return list(map(folded, x, lower, upper) if is_folded else x)

    def defined_loss(x: Point) -> float:
        nonlocal lowest, idle_iterations
        if not all(map(math.isfinite, x)):  # A slope across an undefined value leads here.
            return math.inf
        value, idle_iterations = loss(point(x)), 0
        if NAME == "Powell" and value < lowest:  # It calls back only after a whole round of lines.
            lowest = value
            recommend(x)
        return math.inf if math.isnan(value) else value

    def follow(x: Point, state: object = None) -> None:  # Only trust-constr passes a state.
        nonlocal idle_iterations
        idle_iterations += 1
        if idle_iterations > MOST_IDLE_ITERATIONS:
            raise Stalled
        if NAME != "Powell" and all(map(math.isfinite, x)):
            recommend(point(x))

    # Not every iteration measures, so the limits lie well beyond the budget. They must fit a C int.
    options: dict[str, Any] = dict.fromkeys(LIMITS[NAME], min(10 * budget + 1000, 2**31 - 1))
    if NAME == "Nelder-Mead":
        options["adaptive"] = len(start) > 1  # In one dimension it would shrink to a point.
    with contextlib.suppress(Stalled):
        result = scipy.optimize.minimize(
            defined_loss,
            start,
            method=NAME,
            bounds=list(zip(lower, upper)) if is_bounded and not is_folded else None,
            tol=1e-14,  # So that it goes on for as long as the budget does.
            callback=follow,
            options=options,
        )
        follow(result.x)


NAME = chosen_method()
serve(minimise, hide_fixed=True)
