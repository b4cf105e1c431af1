"""What Glidecover is measured beside. QuantLib and HARK come with the `bench` extra."""

import math
from collections.abc import Callable

import numpy as np
from scipy.integrate import quad

from glidecover.assumptions.mortality.laws import US_MALE_2017


def quantlib_paths(paths: int, steps: int) -> Callable[[], None]:
    """Generate the short rate and the stock, and never copy a path out."""
    import QuantLib

    rate = QuantLib.OrnsteinUhlenbeckProcess(0.5, 0.02, 0.02, 0.02)
    stock = QuantLib.GeometricBrownianMotionProcess(1.0, 0.06, 0.2)
    uniform = QuantLib.UniformRandomSequenceGenerator(2 * steps, QuantLib.UniformRandomGenerator(1))
    generator = QuantLib.GaussianMultiPathGenerator(
        QuantLib.StochasticProcessArray([rate, stock], [[1.0, 0.0], [0.0, 1.0]]),
        list(QuantLib.TimeGrid(45.0, steps)),
        QuantLib.GaussianRandomSequenceGenerator(uniform),
        False,
    )

    def generate() -> None:
        for _ in range(paths):
            generator.next()

    return generate


def numpy_normals(count: int) -> None:
    """Into one reused buffer, which is NumPy's fastest way."""
    generator, buffer = np.random.default_rng(1), np.empty(100_000)
    for _ in range(count // len(buffer)):
        generator.standard_normal(out=buffer)


def hark_portfolio() -> Callable[[], None]:
    """HARK's consumption and portfolio problem with its default grids, over 45 periods."""
    from HARK.ConsumptionSaving.ConsPortfolioModel import PortfolioConsumerType

    # Once a large array has been freed, malloc reuses memory for smaller ones. Until then HARK takes twice as long.
    np.empty(30 * 2**20, np.uint8)
    solve: Callable[[], None] = PortfolioConsumerType(cycles=45).solve
    return solve


def by_quadrature(age: float, retirement_age: float) -> list[float]:
    """A, B, H and their derivatives at the paper's baseline, as six `quad` integrals with survival by `quad` too."""
    (a1, a2), (a3, a4, a5) = US_MALE_2017.polynomial, US_MALE_2017.exponent
    reversion, mean, volatility, rate, stock_price, net_growth = 0.5, 0.02, 0.02, 0.02, 0.2, 0.02 - 0.03 * 0.2

    def force(term: float) -> float:
        x = age + term - 22
        return a1 + a2 * x + math.exp(a3 + x * (a4 + x * a5))

    def discounted(term: float, which: int, is_slope: bool) -> float:
        beta = (1 - math.exp(-reversion * term)) / reversion
        variance = volatility**2 * (term - beta - reversion * beta**2 / 2) / reversion**2
        drift = -mean * (term - beta) - beta * rate
        power = 2 if which == 1 else 1
        extra = (0.0, stock_price**2, net_growth)[which] * term
        value = math.exp(power * drift + power**2 * variance / 2 + extra - quad(force, 0, term)[0])
        return -power * beta * value if is_slope else value

    def integral(which: int, is_slope: bool) -> float:
        horizon = retirement_age - age
        if which == 2:
            return quad(discounted, 0, horizon, (which, is_slope))[0]
        on_death = quad(lambda term: force(term) * discounted(term, which, is_slope), 0, horizon)[0]
        return on_death + discounted(horizon, which, is_slope)

    return [integral(which, is_slope) for is_slope in (False, True) for which in range(3)]
