"""Compiled functions against Python running the same source."""

import ctypes
import itertools
import math
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
import pytest

from fracdengue.compiler.translation import UntranslatableError, translate
from fracdengue.compiler.types import Cube, Indices, Matrix, Vector, zeros
from fracdengue.jit import entry_point, kernel
from fracdengue.models.contract import Stages, StageVector
from fracdengue.models.problem import Problem
from fracdengue.solvers import accurate, schemes
from fracdengue.solvers.published import solve_as_published
from fracdengue.solvers.radau.tableau import Modes, ModeVector

SPECIAL = [0.0, 1.0, -2.5, 3.0, 1e-300, math.inf, -math.inf, math.nan]


@entry_point
def scalars(x: float, y: float, n: int, out: Vector) -> bool:
    out[0], out[1], out[2], out[3] = x < y, x >= y, x == y, x != y
    out[4], out[5], out[6] = min(x, y), max(x, y, n), abs(x)
    out[7], out[8], out[9] = not x, 0 <= x < y, math.isfinite(x)
    out[10], out[11], out[12] = x / y, n / 2, -x + n * y
    out[13] = x if x > 0 and not (y > 0 or n) else n
    out[14], out[15] = abs(x) ** y, math.ceil(n / 3) + int(x > y) + 10 * (n // 2) + 100 * (n // -5)
    return x > 0 or y > 0


def test_arithmetic_and_comparisons_with_infinities_and_nan():
    for x, y, n in itertools.product(np.array(SPECIAL), np.array(SPECIAL), (-7, 0, 5)):
        found, expected = np.zeros((2, 16))
        with np.errstate(all="ignore"):
            assert scalars(x, y, n, found) == scalars.function(x, y, n, expected)
        np.testing.assert_allclose(found, expected, rtol=1e-15, err_msg=str((x, y, n)))


class Walk(NamedTuple):
    order: Indices
    limit: float
    backwards: bool


@kernel
def ends(row: Vector) -> tuple[float, float]:
    return row[0], row[-1]


@entry_point
def walk(plan: Walk, cube: Cube, out: Matrix) -> int:
    order, limit, backwards = plan
    copy, visits = Walk(zeros(int, order.size), limit, not backwards), 0
    for i in range(order.size - 1, -1, -1):
        copy.order[i] += order[i]
        for j in range(1, cube.shape[1], 2):
            if cube[copy.order[i], j, -2] > limit:
                break
            if cube[i, j][0] < 0:
                continue
            visits += 1
        else:
            out[i, 0] = len(cube[i][1:-1]) + cube.size
        a, b = ends(cube[-1, i][i : i + 3])
        while a < b and copy.backwards:
            a, b = (a + b) / 2, a + 0.1 * (b - a > 1)
        out[i, -1] -= a * b
    return visits


@pytest.mark.parametrize("seed", range(20))
def test_loops_records_and_indices(seed):
    generator = np.random.default_rng(seed)
    plan = Walk(generator.permutation(4), generator.normal(), seed % 2 == 0)
    cube, (found, expected) = generator.normal(size=(4, 5, 6)), np.ones((2, 4, 2))
    assert walk(plan, cube, found) == walk.function(plan, cube, expected)
    np.testing.assert_allclose(found, expected, rtol=1e-14, atol=1e-15)


@entry_point
def lanes(x: Stages, z: Modes, real: StageVector, mixed: ModeVector, out: Matrix) -> None:
    kept = zeros(Modes, 2)
    kept[1] = (2 - z) * (x @ mixed) / (z * z + 1) + 3 / z - z / x[2]
    y = np.where(x > 0, x @ real, abs(x) ** real[1])
    for i in range(4):
        out[0, i], out[1, i], out[2, i] = kept[1, i].real, kept[1].imag[i], abs(kept[-1][i])
        out[3, i] = y[i] + y[-1] * y.sum() + (kept[0] != 0).any() + (x > 1).any() * x.max()


@pytest.mark.parametrize("seed", range(5))
def test_lanes_act_as_a_last_axis(seed):
    normal = np.random.default_rng(seed).normal
    given = normal(size=8), normal(size=(4, 2)) @ [1, 1j], normal(size=(8, 8))
    mixed, (found, expected) = normal(size=(8, 4, 2)) @ [1, 1j], np.zeros((2, 4, 4))
    lanes(*given, mixed, found)
    lanes.function(*given, mixed, expected)
    np.testing.assert_allclose(found, expected, rtol=1e-12)


def interpreted_solver(task, *arguments):
    model = ctypes.CFUNCTYPE(None, ctypes.c_int64, *[ctypes.c_void_p, ctypes.c_int64] * 3)
    run = model(task.evaluate.address)

    def evaluate(number, *arrays):
        run(number, *(part for array in arrays for part in (array.ctypes.data, len(array))))

    with np.errstate(all="ignore"):
        INTEGRATE.function(task._replace(evaluate=evaluate), *arguments)


INTEGRATE = accurate.integrate


@pytest.mark.parametrize(
    ("model", "parameters"),
    [("sk", {}), ("hanif", {"rho": 0.8}), ("ahman", {"alpha": 0.7, "omega": "abs(2 - t) / 4"})],
)
def test_the_solver_takes_the_same_steps_in_python(monkeypatch, model, parameters):
    problem = Problem.of(model, parameters)
    compiled = accurate.solve(problem, [1, 5], 1e-3)
    monkeypatch.setattr(accurate, "integrate", interpreted_solver)
    interpreted = accurate.solve(problem, [1, 5], 1e-3)
    np.testing.assert_allclose(compiled.values, interpreted.values, rtol=1e-9)
    assert abs(compiled.steps - interpreted.steps) <= 4  # a kink is approached to within rounding


@pytest.mark.parametrize(("model", "scheme"), [("sk", "march_theta"), ("tang", "march_explicitly")])
def test_the_papers_schemes_give_the_same_in_python(monkeypatch, model, scheme):
    compiled = solve_as_published(Problem.of(model), [1, 3])
    monkeypatch.setattr(schemes, scheme, getattr(schemes, scheme).function)
    interpreted = solve_as_published(Problem.of(model), [1, 3])
    np.testing.assert_allclose(compiled.values, interpreted.values, rtol=1e-12)


def floors(x: float) -> float:
    return x // 2


def narrows(x: float) -> float:
    total = 0
    total += x
    return total


def chooses(x: float) -> float:
    return x or 1.0


def lists(x: float) -> float:
    return [x][0]


def calls_python(x: float) -> float:
    return narrows(x)


def fills(out: Matrix) -> None:
    out[0] = 1.0


def strides(x: Vector) -> int:
    return len(x[::2])


def counts_in_halves(x: float) -> None:
    for _ in range(x):
        x += 1


def raises(x: float) -> None:
    raise ValueError(x)


@pytest.mark.parametrize(
    "function",
    [floors, narrows, chooses, lists, calls_python, fills, strides, counts_in_halves, raises],
)
def test_what_would_not_mean_the_same_is_refused_with_its_line(function):
    with pytest.raises(UntranslatableError, match=r"test_compiler.py, line \d+"):
        translate(function)


@pytest.mark.parametrize("out", [np.zeros(32)[::2], np.zeros(16, int), np.zeros((16, 1))])
def test_an_array_of_another_layout_is_refused(out):
    with pytest.raises(TypeError, match="Compiled code needs"):
        scalars(1.0, 1.0, 1, out)


def test_threads_that_solve_different_problems_do_not_disturb_one_another():
    def final(until):
        return accurate.solve(Problem.of("sk" if until % 2 else "tang"), [until]).values.tobytes()

    horizons = [*range(1, 40)] * 5
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(final, horizons)) == list(map(final, horizons))


def test_a_processor_without_wide_registers_agrees():
    code = "import fracdengue; print(fracdengue.simulate('sk', 52)['cases'][52])"
    environment = os.environ | {"FRACDENGUE_CPU": "generic"}
    printed = subprocess.check_output([sys.executable, "-c", code], env=environment)
    here = accurate.solve(Problem.of("sk"), np.arange(53))["cases"][-1]
    assert float(printed) == pytest.approx(here, rel=1e-9)
