"""Runs the template of a user's own method, and the wrappers for SciPy and pycma.

Some tests go through Perturblab. The others play its part, so that they see every line.
"""

import contextlib
import csv
import math
import os
import random
import shutil
import subprocess
import sys
import tempfile
import textwrap
import threading
import unittest
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LIBRARY_PYTHON = ROOT / "build/python/bin/python3"
ENVIRONMENT = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
SCIPY_METHODS = ["Nelder-Mead", "Powell", "CG", "BFGS", "L-BFGS-B", "TNC", "COBYLA", "COBYQA",
                 "SLSQP", "trust-constr"]
WRAPPERS = [["scipy_method.py", name] for name in SCIPY_METHODS] + [["pycma_method.py"]]
INF = math.inf

needs_libraries = unittest.skipUnless(LIBRARY_PYTHON.exists(), "build/python is missing")


def bowl(x):
    """Its variables are independent, so the minimiser in a box is the point nearest (1, 2, …)."""
    return sum(i * (xi - i) ** 2 for i, xi in enumerate(x, 1))


def valley(x):
    return sum(100 * (b - a * a) ** 2 + (1 - a) ** 2 for a, b in zip(x, x[1:]))


@dataclass
class Run:
    measured: list = field(default_factory=list)
    recommended: list = field(default_factory=list)
    stops: int = 0


class Failed(AssertionError):
    """The script exited before it sent done. The message is its stderr."""


class Script:
    """A running method, which is killed if it hangs."""

    def __init__(self, folder, command):
        self.errors = tempfile.TemporaryFile("w+")
        self.process = subprocess.Popen(command, cwd=folder, env=ENVIRONMENT, text=True, bufsize=1,
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                        stderr=self.errors)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        for stream in self.process.stdin, self.process.stdout, self.errors:
            with contextlib.suppress(BrokenPipeError):
                stream.close()

    def run(self, start, lower=None, upper=None, budget=400, loss=bowl, seed=1):
        lower, upper = lower or [-INF] * len(start), upper or [INF] * len(start)
        watchdog = threading.Timer(30, self.process.kill)
        watchdog.start()
        try:
            print("run", seed, budget, len(start), *start, *lower, *upper, file=self.process.stdin)
            return self.answer(len(start), budget, loss)
        finally:
            watchdog.cancel()

    def answer(self, dimension, budget, loss):
        run = Run()
        for line in self.process.stdout:
            word, *numbers = line.split()
            if word == "done":
                return run
            x = [float(number) for number in numbers]
            assert len(x) == dimension and all(map(math.isfinite, x)), line
            if word == "best":
                run.recommended.append(x)
                continue
            assert word == "measure" and run.stops == 0, f"After {run.stops} stops: {line}"
            if len(run.measured) == budget:
                run.stops += 1
                print("stop", file=self.process.stdin)
            else:
                run.measured.append(x)
                print(loss(x), file=self.process.stdin)
        self.process.wait()
        self.errors.seek(0)
        raise Failed(self.errors.read())


class InAFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        for script in (ROOT / "examples").glob("*_method.py"):
            shutil.copy(script, self.folder)

    def write(self, body, python=sys.executable):
        """Gives the command of a method with this body, which begins on line 7."""
        (self.folder / "mine.py").write_text(
            "import threading\n"
            "from concurrent.futures import ThreadPoolExecutor\n"
            "from multiprocessing.pool import ThreadPool\n"
            "from my_method import BudgetSpent, recommend, serve\n"
            "kept = {}\n"
            "def minimise(loss, start, lower, upper, budget, seed):\n"
            + textwrap.indent(textwrap.dedent(body).strip(), "    ") + "\nserve(minimise)\n")
        return [str(python), "mine.py"]

    def script(self, body, python=sys.executable):
        return Script(self.folder, self.write(body, python))

    def perturblab(self, problem, *commands):
        methods = "".join(f"[[method]]\nalgorithm = 'program'\ncommand = {command}\n"
                          for command in commands)
        (self.folder / "e.toml").write_text(
            f"replications = 2\nbudget = 300\n[problem]\n{problem}\n{methods}")
        return subprocess.run([os.environ["PERTURBLAB"], "run", "e.toml", "--allow-command",
                               "--threads", "1", "--out", "out"],
                              cwd=self.folder, env=ENVIRONMENT, capture_output=True, text=True)

    def finals(self):
        with open(self.folder / "out/finals.csv", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def assert_near(self, x, expected, tolerance=0.01):
        self.assertLess(math.dist(x, expected), tolerance, f"{x} is not {expected}")


class Template(InAFolder):
    def test_its_first_step_is_that_of_spsa(self):
        with Script(self.folder, [sys.executable, "my_method.py"]) as script:
            run = script.run([4], budget=2)
        self.assertCountEqual(run.measured, [[4.3], [3.7]])
        self.assert_near(run.recommended[-1], [4 - 0.2 / 21 ** 0.602 * 6], 1e-12)

    def test_a_list_of_points_gives_a_list_of_values(self):
        with self.script("""
            assert loss([[1, 2], (0, 2), iter([1, 0])]) == [0, 1, 8]
            assert loss([x, 2] for x in (3, 4)) == [4, 9]
            assert loss([[1, 3]]) == [2]
            assert loss([]) == []
            assert loss(x for x in (5, 2)) == 16
        """) as script:
            self.assertEqual(len(script.run([0, 0]).measured), 7)

    @needs_libraries
    def test_an_array_is_a_point_or_a_list_of_them(self):
        with self.script("""
            from numpy import array, full
            best = array([1.0, 2.0][:len(start)])
            assert loss(best) == loss([array(x) for x in best]) == 0
            assert loss(array([best, best])) == [0, 0]
            assert loss(full((1, len(start)), 2)) == [1]
        """, LIBRARY_PYTHON) as script:
            for start in [0], [0, 0]:
                self.assertEqual(len(script.run(start).measured), 5)

    def test_the_budget_can_end_within_a_list(self):
        with self.script("loss([[x] for x in range(9)])") as script:
            run = script.run([0], budget=3)
        self.assertEqual((run.measured, run.stops), ([[0], [1], [2]], 1))

    def test_each_thread_gets_the_value_of_its_own_point(self):
        command = self.write("""
            def check(k):
                recommend([k, k])
                assert loss([k, 0]) == k * k
            with ThreadPoolExecutor(8) as pool:
                list(pool.map(check, range(budget)))
            return [0, 0]
        """)
        result = self.perturblab("formula = 'x^2 + y^2'\nstart = [1, 1]", command)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual([(row["measurements"], float(row["loss"])) for row in self.finals()],
                         [("300", 0)] * 2)

    def test_the_budget_can_end_among_threads(self):
        for pool in "ThreadPoolExecutor", "ThreadPool":
            with self.subTest(pool), self.script(f"""
                if not kept:
                    kept["pool"] = {pool}(6)
                def work(k):
                    loss([seed])
                    recommend([seed])
                while True:
                    list(kept["pool"].map(work, range(40)))
            """) as script:
                for seed in range(10):
                    run = script.run([0], budget=50, seed=seed)
                    self.assertEqual((run.measured, run.stops), ([[seed]] * 50, 1))
                    self.assertEqual({x for x, in run.recommended}, {seed})

    def test_a_thread_does_not_talk_into_the_next_run(self):
        for call in "loss", "recommend":
            with self.subTest(call), self.script(f"""
                if seed == 1:
                    go = threading.Event()
                    late = threading.Thread(target=lambda: go.wait() and {call}([99]))
                    late.start()
                    kept.update(go=go, late=late)
                else:
                    kept["go"].set()
                    kept["late"].join()
                loss([seed])
                return [seed]
            """) as script:
                for seed in 1, 2:
                    self.assertEqual(script.run([0], seed=seed), Run([[seed]], [[seed]]))

    def test_threads_that_are_cut_off_do_not_bury_an_error(self):
        with self.script("""
            def work():
                threading.main_thread().join()
                loss(start)
            threading.Thread(target=work).start()
            raise KeyError("mine")
        """) as script, self.assertRaisesRegex(Failed, r"KeyError: 'mine'\n\Z"):
            script.run([0])

    def test_a_method_may_answer_after_its_budget(self):
        with self.script("""
            for _ in range(5):
                try:
                    loss(start)
                except BudgetSpent:
                    pass
            return [7]
        """) as script:
            self.assertEqual(script.run([0], budget=2), Run([[0], [0]], [[7]], 1))

    def test_an_error_after_the_budget_is_shown_with_its_line(self):
        command = self.write("""
            try:
                while True:
                    loss(start)
            except BudgetSpent:
                return kept["answer"]
        """)
        result = self.perturblab("formula = 'x^2 + y^2'\nstart = [1, 1]", command)
        self.assertEqual(result.returncode, 1)
        self.assertIn("mine.py, line 11:\nKeyError: 'answer'", result.stderr)


@needs_libraries
class Wrappers(InAFolder):
    def wrapper(self, *words):
        return Script(self.folder, [LIBRARY_PYTHON, *words])

    def test_each_solves_each_kind_of_problem(self):
        for words in WRAPPERS:
            with self.subTest(words), self.wrapper(*words) as script:
                self.check_minimisers(script)
                self.check_recommendation_follows(script)
                self.check_undefined_values(script)

    def check_minimisers(self, script):
        for start, lower, upper, minimiser in [
                ([3, -1], None, None, [1, 2]),
                ([3, -1], [2, -4], [5, 4], [2, 2]),
                ([3, -1], [-INF, -INF], [INF, 0.5], [1, 0.5]),
                ([5, 4], [-5, -4], [5, 4], [1, 2]),
                ([7, 4, 8, 3], [7, -INF, 8, -INF], [7, INF, 8, INF], [7, 2, 8, 4]),
                ([3, -1], [-4, -1], [4, -1], [1, -1]),
                ([3, -1], [3, -1], [3, -1], [3, -1]),
                ([3], None, None, [1]),
                ([3], [2.9], [3.1], [2.9])]:
            self.assert_near(script.run(start, lower, upper).recommended[-1], minimiser)

    def check_recommendation_follows(self, script):
        start = [-1.2, 1, -1.2, 1]
        run = script.run(start, budget=40, loss=valley)
        self.assertEqual((len(run.measured), run.stops), (40, 1))
        self.assertLess(valley(run.recommended[-1]), valley(start) / 2)

    def check_undefined_values(self, script):
        run = script.run([3, -1], budget=100, loss=lambda x: bowl(x) if x[0] > 1.5 else math.nan)
        self.assertLess(len(run.recommended), 500)

    def test_a_method_that_takes_no_bounds_keeps_within_them(self):
        for name in "cg", "Bfgs":
            with self.subTest(name), self.wrapper("scipy_method.py", name) as script:
                run = script.run([3, -1], [2, -4], [5, 1])
                self.assertTrue(all(2 <= x <= 5 and -4 <= y <= 1 for x, y in run.measured))
                self.assert_near(run.recommended[-1], [2, 1])

    def test_no_limit_of_a_library_ends_a_run(self):
        """Each budget is above the method's default limit, and too small for it to converge."""
        for name, dimension, budget in [("TNC", 12, 2000), ("L-BFGS-B", 100, 16000),
                                        ("Nelder-Mead", 10, 2500), ("SLSQP", 40, 5000)]:
            with self.subTest(name), self.wrapper("scipy_method.py", name) as script:
                run = script.run([-1.2, 1] * (dimension // 2), budget=budget, loss=valley)
                self.assertEqual((len(run.measured), run.stops), (budget, 1))

    def test_nelder_mead_outlives_a_shrink_in_one_dimension(self):
        # The start, its neighbour, and a reflection and a contraction that both fail.
        first_values = iter([0, 1, 2, 2])
        with self.wrapper("scipy_method.py", "Nelder-Mead") as script:
            run = script.run([3], loss=lambda x: next(first_values, bowl(x) - 10))
        self.assertNotEqual(run.measured[4], [3])
        self.assert_near(run.recommended[-1], [1])

    def test_pycma_goes_far_and_uses_its_budget_under_noise(self):
        noise = random.Random(1)
        with self.wrapper("pycma_method.py") as script:
            run = script.run([0, 0], budget=900,
                             loss=lambda x: bowl([x[0] - 1e5, x[1]]) + noise.gauss(0, 0.01))
        self.assertEqual(len(run.measured), 900)
        self.assert_near(run.recommended[-1], [1e5 + 1, 2], 0.5)

    def test_perturblab_gets_the_minimiser_with_a_fixed_variable(self):
        commands = [[str(LIBRARY_PYTHON), *words]
                    for words in (["scipy_method.py", "cobyla"], ["pycma_method.py"])]
        for lower, upper, minimiser in ([-5, 2], [5, 2], [1, 2]), ([3, 2], [3, 2], [3, 2]):
            with self.subTest(lower=lower):
                result = self.perturblab("formula = '(x - 1)^2 + y^2'\nstart = [3, 2]\n"
                                         f"lower = {lower}\nupper = {upper}", *commands)
                self.assertEqual(result.returncode, 0, result.stderr)
                self.assertEqual([row["status"] for row in self.finals()], ["ok"] * 4)
                for row in self.finals():
                    self.assert_near([float(row["x1"]), float(row["x2"])], minimiser)

    def test_an_unfit_name_gives_one_line_with_the_choices(self):
        for words in ["Newton-CG"], ["simplex"], []:
            with self.subTest(words):
                result = subprocess.run([LIBRARY_PYTHON, "scipy_method.py", *words], input="",
                                        cwd=self.folder, env=ENVIRONMENT, capture_output=True,
                                        text=True)
                self.assertEqual(result.returncode, 1)
                self.assertRegex(result.stderr, r"\A.*needs no gradient.*Powell.*COBYQA.*\n\Z")


if __name__ == "__main__":
    unittest.main()
