"""Fisher scoring, with Levenberg-Marquardt damping, for the Poisson likelihood of a GM(s1, s2) law.

`powers` is (ages, 4): the powers of each scaled age. Coefficients are the polynomial's s1, then the
exponent's. SciPy's optimisers would hold the interpreter's lock for seconds; these loops never take it.
"""

import numpy as np

from glidecover.arrays import Floats
from glidecover.compiled import kernel

# A climb has arrived when a full scoring step would gain less than this share of the deviance (plus 1).
_TOLERANCE = 1e-9


@kernel
def _terms(powers: Floats, row: int, s1: int, coefficients: Floats) -> tuple[float, float]:
    """The polynomial and the exponential at one age."""
    polynomial = exponent = 0.0
    for i in range(len(coefficients)):
        if i < s1:
            polynomial += coefficients[i] * powers[row, i]
        else:
            exponent += coefficients[i] * powers[row, i - s1]
    return polynomial, np.exp(exponent)


@kernel
def poisson_deviance(
    powers: Floats, deaths: Floats, exposures: Floats, s1: int, coefficients: Floats
) -> float:
    """The Poisson deviance of a law. It is infinite where the force is not positive."""
    total = 0.0
    for row in range(len(deaths)):
        polynomial, growth = _terms(powers, row, s1, coefficients)
        expected = exposures[row] * (polynomial + growth)
        if not 0 < expected < 1e300:
            return np.inf
        if deaths[row] > 0:
            excess = expected / deaths[row] - 1
            total += deaths[row] * (excess - np.log1p(excess))
        else:
            total += expected
    return 2 * total


@kernel
def _scoring_step(system: Floats, damping: float, work: Floats, step: Floats) -> float:
    """Solve (I + damping diag I) step = score, where `system` is [I | score]. Returns score · step."""
    size = len(step)
    for i in range(size):
        for j in range(size + 1):
            work[i, j] = system[i, j]
        work[i, i] = system[i, i] * (1 + damping) + 1e-300
    for pivot in range(size):
        for i in range(size):
            ratio = 0.0 if i == pivot else work[i, pivot] / work[pivot, pivot]
            for j in range(pivot, size + 1):
                work[i, j] -= ratio * work[pivot, j]
    gain = 0.0
    for i in range(size):
        step[i] = work[i, size] / work[i, i]
        gain += step[i] * system[i, size]
    return gain


@kernel
def fisher_scoring(
    powers: Floats, deaths: Floats, exposures: Floats, s1: int, point: Floats, steps: int
) -> tuple[float, bool]:
    """Move `point` up the likelihood. Returns its deviance, and whether it has arrived at a maximum."""
    size = len(point)
    system, work = np.empty((size, size + 1)), np.empty((size, size + 1))
    slope, trial = np.empty(size), np.empty(size)
    deviance, damping = poisson_deviance(powers, deaths, exposures, s1, point), 1e-3
    for _ in range(steps if deviance < np.inf else 0):
        for i in range(size):
            for j in range(size + 1):
                system[i, j] = 0.0
        for row in range(len(deaths)):
            polynomial, growth = _terms(powers, row, s1, point)
            force = polynomial + growth
            for i in range(size):
                slope[i] = powers[row, i] if i < s1 else growth * powers[row, i - s1]
            for i in range(size):
                system[i, size] += slope[i] * (deaths[row] / force - exposures[row])
                for j in range(size):
                    system[i, j] += slope[i] * slope[j] * exposures[row] / force
        if abs(_scoring_step(system, 1e-14, work, trial)) < _TOLERANCE * (1 + deviance):
            return deviance, True
        while True:
            _scoring_step(system, damping, work, trial)
            for i in range(size):
                trial[i] += point[i]
            lower = poisson_deviance(powers, deaths, exposures, s1, trial)
            if lower < deviance:
                break
            damping *= 4
            if damping > 1e12:
                return deviance, False
        deviance, damping = lower, max(damping / 3, 1e-14)
        for i in range(size):
            point[i] = trial[i]
    return deviance, False


def compile_kernels() -> None:
    fisher_scoring(np.ones((1, 4)), np.ones(1), np.ones(1), 1, np.zeros(3), 0)
