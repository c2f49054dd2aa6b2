"""Your own method for Perturblab. Change minimise(), save, and the window runs it again."""

from __future__ import annotations

import math
import os
import random
import sys
import threading
from typing import Any, Callable, Iterable, Optional, overload

Point = list[float]


def minimise(
    loss: Loss, start: Point, lower: Point, upper: Point, budget: int, seed: int
) -> Optional[Point]:
    """SPSA, which estimates the slope along one random direction from two measurements.

    loss(x) takes one noisy measurement, which may be NaN. After `budget` of them it ends this
    function. It also takes a list of points, and threads may share it.
    recommend(x) says which point you would answer now, and that point is what is scored.
    """
    rng = random.Random(seed)  # Use this seed, so that the run can be repeated.

    def within_bounds(x: Iterable[float]) -> Point:
        return [min(max(xi, low), high) for xi, low, high in zip(x, lower, upper)]

    x = start
    recommend(x)
    for n in range(budget // 2):
        a = 0.2 / (n + 21) ** 0.602  # The step size.
        c = 0.3 / (n + 1) ** 0.101  # The width of the probes.
        r = [rng.choice((-1, 1)) for _ in x]

        plus = loss(within_bounds(xi + c * ri for xi, ri in zip(x, r)))
        minus = loss(within_bounds(xi - c * ri for xi, ri in zip(x, r)))
        slope = (plus - minus) / (2 * c)

        if math.isfinite(slope):
            step = min(max(a * slope, -1), 1)  # A steep wall must not throw x far away.
            x = within_bounds(xi - step / ri for xi, ri in zip(x, r))
            recommend(x)
    return x


# ---------------------------------------------------------------------------------------------
# The rest talks to Perturblab, and needs no change.


class BudgetSpent(BaseException):
    """It is no Exception, so that a library's `except Exception` lets it pass."""


class _BudgetSpentInThread(BudgetSpent, Exception):
    """A ThreadPool hands only an Exception on to its caller, and hangs on anything else."""


class Loss:
    """The loss of one run: loss(point) gives a value, and loss(points) a list of them."""

    def __init__(self, dimension: int, hidden: dict[int, float]) -> None:
        self.dimension, self.hidden = dimension, hidden
        self.is_spent = self.is_over = False
        self.old_threads = set(threading.enumerate()) - {threading.current_thread()}

    @overload
    def __call__(self, x: Iterable[float]) -> float: ...
    @overload
    def __call__(self, x: Iterable[Iterable[float]]) -> list[float]: ...

    def __call__(self, x: Iterable[Any]) -> float | list[float]:
        items = list(x)
        # An array with no dimensions claims to be iterable, but is a number.
        if all(isinstance(item, Iterable) and getattr(item, "ndim", 1) > 0 for item in items):
            return [self._measure(list(item)) for item in items]
        return self._measure(items)

    def _measure(self, x: Point) -> float:
        with _lock:
            if not (self.is_spent or self.is_over):
                self.old_threads.discard(threading.current_thread())  # It works for this run now.
                self._send("measure", x)
                _to_perturblab.flush()
                answer = sys.stdin.readline().strip()
                if answer not in ("stop", ""):
                    return float(answer)
                self.is_spent = True
        is_main = threading.current_thread() is threading.main_thread()
        raise (BudgetSpent if is_main else _BudgetSpentInThread)("This loss has no budget left.")

    def _send(self, word: str, x: Point) -> None:
        if len(x) != self.dimension:
            raise ValueError(f"The point has length {len(x)}, and should have {self.dimension}.")
        for i, value in self.hidden.items():
            x.insert(i, value)
        _to_perturblab.write(f"{word} {' '.join(repr(float(xi)) for xi in x)}\n")


def recommend(x: Iterable[float]) -> None:
    """Makes x the method's answer from now on."""
    point = list(x)
    with _lock:
        if _loss.is_over or threading.current_thread() in _loss.old_threads:
            raise _BudgetSpentInThread("A thread from before this run must call loss() first.")
        _loss._send("best", point)


def serve(
    method: Callable[[Loss, Point, Point, Point, int, int], Optional[Point]],
    hide_fixed: bool = False,
) -> None:
    """Makes one run of the method for each line that Perturblab sends.

    With hide_fixed, the method sees only the variables whose bounds differ, as many libraries need.
    """
    global _loss
    show = threading.excepthook
    threading.excepthook = lambda e: None if isinstance(e.exc_value, BudgetSpent) else show(e)

    for line in iter(sys.stdin.readline, ""):
        _, seed, budget, dimension, *words = line.split()
        p, numbers = int(dimension), [float(word) for word in words]
        start, lower, upper = numbers[:p], numbers[p:2 * p], numbers[2 * p:]
        hidden = {i: lower[i] for i in range(p) if hide_fixed and lower[i] == upper[i]}
        for i in reversed(hidden):
            del start[i], lower[i], upper[i]
        _loss = Loss(len(start), hidden)
        try:
            x = method(_loss, start, lower, upper, int(budget), int(seed)) if start else start
            if x is not None:
                recommend(x)
        except BudgetSpent:
            if not _loss.is_spent:
                raise
        finally:
            with _lock:
                _loss.is_over = True
        _to_perturblab.write("done\n")
        _to_perturblab.flush()


# Perturblab reads the standard output. So that print() does no harm, it now goes to stderr.
_to_perturblab = os.fdopen(os.dup(1), "w")
os.dup2(2, 1)
_lock = threading.Lock()  # One thread at a time talks to Perturblab.
_loss: Loss

if __name__ == "__main__":
    serve(minimise)
