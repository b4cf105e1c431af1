"""Paths of the market and of contributions, drawn under a mixture of drifts.

Over a step of length h, with ΔZ the Brownian increments and J = ∫β(h − s) dZr, the exact transitions are

    ∫r = r̄ h + (r − r̄) β(h) − σr J          Δr = κ (r̄ h − ∫r) − σr ΔZr
    cov(J, ΔZr) = ∫β,  var J = ∫β²           Δ ln C = ∫μC − ½|σ3|² h + σ3·ΔZ

which hold at κ = 0 too. The paper's Euler-Maruyama scheme takes ∫r = r h and linear growth. Under either, pay that
cannot be hedged has a lognormal shock of its own.

A payout's variance comes from a lognormal tail that plain sampling seldom reaches. So paths come in groups of
eight: four antithetic pairs, whose increments drift by four multiples of a tilt θ(t) that points into
that tail. With x = ∫θ·dZ, a path's weight is the true density over the mixture's:

    1 / mean over the multiples m of exp(m x − ½ m² ∫|θ|²)

Groups are independent and alike, which is what standard errors rest on.
"""

import math

import numpy as np

from glidecover.arrays import Floats, Ints
from glidecover.assumptions.market import Market, rate_integrals
from glidecover.compiled import exp, inline, kernel
from glidecover.plan.terms import Terms
from glidecover.simulation.normals import fill_normals
from glidecover.simulation.setting import Setting

Multiples = tuple[float, float, float, float]
GROUP = 8
# The most for √∫|θ|². A tail further out than this cannot be measured, and paths sent there overflow.
_STRONGEST_TILT = 4.0
# A short rate leaves this many standard deviations once in 10¹¹ draws.
_RATE_REACH = 7.0


def rate_effects(market: Market, terms: Floats) -> Floats:
    """σr β(τ): how much a unit shock lowers the integral of the short rate over each term."""
    reversion = market.mean_reversion * terms
    shares = np.divide(-np.expm1(-reversion), reversion, out=np.ones_like(terms), where=reversion > 0)
    return market.rate_volatility * terms * shares


class Dynamics:
    """What every block of paths shares: each step's coefficients.

    Args:
        tilt: (2, steps), θ on the rate shock and on the stock's own.
        multiples: of θ, for each pair of a group. The first is 0, which keeps every weight at most 4.
    """

    def __init__(self, setting: Setting, tilt: Floats, multiples: Multiples) -> None:
        market, contributions, grid = setting.market, setting.contributions, setting.grid
        self.setting, self.multiples = setting, multiples
        self.loadings = (market.bond_volatility, *market.stock_loadings)
        lengths = grid.lengths
        strength = math.sqrt((tilt**2).sum(axis=0) @ lengths)
        tilt = tilt * (_STRONGEST_TILT / max(strength, _STRONGEST_TILT))
        self._tilt_variance = np.concatenate([[0.0], np.cumsum((tilt**2).sum(axis=0) * lengths)])
        drift = contributions.log_growth(grid.ages[:-1], grid.ages[1:])
        if setting.exact:
            distinct, which = np.unique(lengths, return_inverse=True)
            integrals = [rate_integrals(float(market.mean_reversion), h) for h in distinct.tolist()]
            beta, first, second = np.array(integrals)[which].T
            drift = drift - math.hypot(*contributions.loadings) ** 2 / 2 * lengths
        else:
            _check_euler(setting)
            beta, first, second = lengths, np.zeros_like(lengths), np.zeros_like(lengths)
        # J = along · ΔZr + apart · (a third normal).
        along = first / lengths
        apart = np.sqrt(np.maximum(second - first * along, 0.0))
        self.by_step = np.column_stack([lengths, beta, along, apart, *tilt, drift])
        rates = [market.mean_reversion, market.long_run_rate, market.rate_volatility]
        prices = [market.rate_risk_price, market.stock_risk_price]
        self.constants = np.array([*rates, *prices, *contributions.loadings], dtype=float)

    def scenarios(self, groups: int, bits: np.random.BitGenerator) -> "Scenarios":
        return Scenarios(self, groups, bits)

    def weights(self, exposure: Floats, steps: Ints | int) -> Floats:
        """The weights of paths that had these values of x after so many steps."""
        weights = np.full(len(exposure), self._tilt_variance[steps])
        _weigh(self.multiples, exposure, weights)
        return weights

    def rate_range(self) -> tuple[Floats, Floats]:
        """The lowest and highest short rate that any path meets, at each point of the grid."""
        market = self.setting.market
        lengths, beta, along, apart, tilt = self.by_step.T[:5]
        decays = 1 - market.mean_reversion * beta
        shocks = market.rate_volatility * (1 - market.mean_reversion * along)
        shifts = -shocks * tilt * lengths
        noises = shocks**2 * lengths + (market.rate_volatility * market.mean_reversion * apart) ** 2
        moments = [(market.short_rate - market.long_run_rate, 0.0, 0.0)]
        for decay, shift, noise in zip(decays.tolist(), shifts.tolist(), noises.tolist(), strict=True):
            mean, tilted, variance = moments[-1]
            moments.append((mean * decay, tilted * decay + shift, variance * decay * decay + noise))
        means, moved, variances = np.array(moments).T
        centre, reach = market.long_run_rate + means, _RATE_REACH * np.sqrt(variances)
        drifted = centre + np.outer(self.multiples, moved)
        return drifted.min(axis=0) - reach, drifted.max(axis=0) + reach


def _check_euler(setting: Setting) -> None:
    """Refuse steps so long that the rate overshoots its mean, or a price often steps below zero."""
    market = setting.market
    volatility = max(market.bond_volatility, market.stock_volatility, setting.contributions.volatility)
    setting.require_steps(max(market.mean_reversion, (4 * volatility) ** 2), "the Euler scheme")


class Scenarios:
    """A block of paths, moved one step at a time. Path j of group g stands at j · groups + g.

    Attributes:
        rate, pay, log_deflator, exposure: (paths,). r, C/C(0), ln φ and x, now.
        last_step: (4, paths). ∫r over the last step, the pay before it, and the two components of
            Λ h + ΔZ, which an asset with loadings σ earns σ times.
    """

    def __init__(self, dynamics: Dynamics, groups: int, bits: np.random.BitGenerator) -> None:
        self._hold(dynamics, GROUP * groups)
        self._bits, self._exact = bits, dynamics.setting.exact
        self._multiples = np.repeat(dynamics.multiples, groups)
        self._normals = np.zeros((3, len(self._multiples)))
        self._drawn = self._normals[: 3 if self._exact else 2].ravel()

    def _hold(self, dynamics: Dynamics, paths: int) -> None:
        self._dynamics, self._state = dynamics, np.zeros((8, paths))
        self.rate, self.pay, self.log_deflator, self.exposure = self._state[:4]
        self.last_step = self._state[4:]
        self.rate[:], self.pay[:] = dynamics.setting.market.short_rate, 1.0

    def advance(self, step: int) -> None:
        self._draw(step)
        constants, coefficients = self._dynamics.constants, self._dynamics.by_step[step]
        _advance(constants, coefficients, self._exact, self._multiples, self._normals, self._state)
        self._add_pay_shock(step, self._bits)

    def grow(self, step: int, terms: Terms, weights: Floats, out: Floats) -> None:
        """Fill `out` with what 1 became over the last step, after tax and fees, in these (2, paths) weights."""
        length = self._dynamics.setting.grid.lengths[step]
        kept, fee = 1.0 - terms.earnings_tax, terms.drag * length
        _grow(self._dynamics.loadings, kept, fee, length, self._exact, self.last_step, weights, out)

    def _draw(self, step: int) -> None:
        """Fill in the normal numbers of this step."""
        fill_normals(self._bits, self._drawn)

    def _add_pay_shock(self, step: int, bits: np.random.BitGenerator) -> None:
        """Add the shock that cannot be hedged. Without one, no random numbers are used."""
        setting = self._dynamics.setting
        if volatility := setting.contributions.unhedged_volatility:
            deviation, normals = (
                volatility * math.sqrt(setting.grid.lengths[step]),
                np.empty(len(self.pay) // 2),
            )
            fill_normals(bits, normals)
            self.pay *= np.exp(deviation * np.concatenate([normals, -normals]) - deviation**2 / 2)


@kernel
def _weigh(multiples: Multiples, exposure: Floats, variance_then_weight: Floats) -> None:
    for i in range(len(exposure)):
        density = 0.0
        for multiple in multiples:
            density += exp(multiple * (exposure[i] - 0.5 * multiple * variance_then_weight[i]))
        variance_then_weight[i] = len(multiples) / density


@inline
def growth(exact: bool, change: float) -> float:
    """What 1 becomes under either scheme. Only the exact one's `change` has Itô's correction."""
    return exp(change) if exact else max(1.0 + change, 0.0)


@kernel
def _grow(
    loadings: tuple[float, float, float],
    kept: float,
    fee: float,
    length: float,
    exact: bool,
    last_step: Floats,
    weights: Floats,
    out: Floats,
) -> None:
    """Grow 1 over a step at constant weights. With σ = kept · (b σ1 + s σ2), the exact growth is

    exp(kept · ∫r + σ·(Λ h + ΔZ) − ½|σ|² h − fee)
    """
    bond_on_rate, stock_on_rate, stock_on_own = loadings
    interest, rate_gain, stock_gain = last_step[0], last_step[2], last_step[3]
    for i in range(len(out)):
        on_rate = kept * (weights[0, i] * bond_on_rate + weights[1, i] * stock_on_rate)
        on_own = kept * weights[1, i] * stock_on_own
        change = kept * interest[i] + on_rate * rate_gain[i] + on_own * stock_gain[i] - fee
        out[i] = growth(exact, change - exact * 0.5 * (on_rate * on_rate + on_own * on_own) * length)


@kernel
def _advance(
    constants: Floats, step: Floats, exact: bool, multiples: Floats, normals: Floats, state: Floats
) -> None:
    reversion, long_run, volatility, rate_price, stock_price, income_on_rate, income_on_own = constants
    length, beta, along, apart, rate_tilt, stock_tilt, income_drift = step
    price_drift = 0.5 * (rate_price**2 + stock_price**2) * length
    pairs = len(multiples)
    for side in range(2):
        sign, start = 1.0 - 2.0 * side, side * pairs
        root = sign * math.sqrt(length)
        rates, incomes, deflators = state[0, start:], state[1, start:], state[2, start:]
        exposures, interests, earlier = state[3, start:], state[4, start:], state[5, start:]
        rate_gains, stock_gains = state[6, start:], state[7, start:]
        for i in range(pairs):
            rate_shock = root * normals[0, i] + multiples[i] * (rate_tilt * length)
            own_shock = root * normals[1, i] + multiples[i] * (stock_tilt * length)
            rate, income = rates[i], incomes[i]
            noise = along * rate_shock + sign * apart * normals[2, i]
            excess = (rate - long_run) * beta - volatility * noise
            interest = long_run * length + excess
            rates[i] = rate - reversion * excess - volatility * rate_shock
            deflators[i] -= interest + price_drift + rate_price * rate_shock + stock_price * own_shock
            exposures[i] += rate_tilt * rate_shock + stock_tilt * own_shock
            interests[i] = interest
            rate_gains[i], stock_gains[i] = rate_shock + rate_price * length, own_shock + stock_price * length
            raised = growth(exact, income_drift + income_on_rate * rate_shock + income_on_own * own_shock)
            earlier[i], incomes[i] = income, income * raised
