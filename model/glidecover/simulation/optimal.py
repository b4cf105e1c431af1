"""An account traded by the closed form's feedback rule (see `glidecover.closed_form.strategy`).

At each step the rule reads only the age, the short rate, the balance and the contribution. Until the next step
the account keeps that cover, and keeps those amounts π of bond and stock, growing with cash. That is
self-financing and gains exactly e^(∫r) πᵀ Σ_F (Λ h + ΔZ). Contributions and premiums flow through the step and
earn the short rate, by the trapezium rule. φ is used only to measure the result against

    W*(T) = γ + g(0) φ(T)

The aspiration γ stays fixed. Under continuous trading the gap g never changes sign, so a surplus here is only
a trading error, and the rule works it off as it does a shortfall. Locking each one in would bias the mean.
"""

import numpy as np

from glidecover.arrays import Floats
from glidecover.closed_form.strategy import HedgeTerms, hedge_terms, holdings
from glidecover.compiled import exp, kernel
from glidecover.simulation.curves import TILE, Curve, Curves, evaluate
from glidecover.simulation.protocol import (
    BALANCE,
    BOND,
    COVER,
    DEATH_BENEFIT,
    FIGURES,
    PREMIUM,
    STOCK,
    apply_stress,
)
from glidecover.simulation.replay import dynamics_of
from glidecover.simulation.scenarios import Scenarios, growth, rate_effects
from glidecover.simulation.setting import Setting


class OptimalTrader:
    """The strategy with this aspiration γ, whose gap g is `gap` today."""

    def __init__(self, setting: Setting, aspiration: float, gap: float) -> None:
        market, grid = setting.market, setting.grid
        effects = rate_effects(market, setting.retirement_age - grid.ages[:-1] - grid.lengths / 2)
        # Each step closes a share |Λ|² h of the gap. Past 1 it overshoots, and errors grow without bound.
        on_rate = abs(market.rate_risk_price) + 2 * effects[0]
        setting.require_steps(on_rate**2 + market.stock_risk_price**2, "the optimal strategy")
        # The loadings of ln φ(T). Tilted once, paths follow the payout's mean, and twice, its variance.
        tilt = np.array([effects - market.rate_risk_price, np.full(grid.steps, -market.stock_risk_price)])
        if gap == 0:  # all that varies is the error in hedging contributions, which grows with them
            tilt[:] = np.array(setting.contributions.loadings)[:, None]
        self.dynamics = dynamics_of(setting, tilt, (0.0, 0.0, 1.0, 2.0))
        self.curves = Curves(setting, *self.dynamics.rate_range())
        self.terms = hedge_terms(market, setting.contributions)
        self.aspiration, self.gap = float(aspiration), float(gap)

    def open(self, scenarios: Scenarios) -> "_Accounts":
        return _Accounts(self, scenarios)


class _Accounts:
    def __init__(self, trader: OptimalTrader, scenarios: Scenarios) -> None:
        setting = trader.dynamics.setting
        self._trader, self._scenarios, self._grid = trader, scenarios, setting.grid
        self._exact, self._contribution = setting.exact, float(setting.contribution)
        self._hazards = setting.grid.hazards
        self.figures = np.zeros((len(FIGURES), len(scenarios.rate)))
        self.figures[BALANCE] = setting.balance

    def decide(self, step: int) -> None:
        trader, scenarios = self._trader, self._scenarios
        _decide(
            trader.terms,
            trader.aspiration,
            self._contribution,
            self._grid.force[step],
            trader.curves.at_step[step],
            scenarios.rate,
            scenarios.pay,
            self.figures,
        )
        if step == self._grid.steps:  # the rule leaves rounding errors where these are exactly 0
            self.figures[[PREMIUM, COVER]] = 0.0

    def advance(self, step: int) -> None:
        apply_stress(self._trader.dynamics.setting, step, self.figures)
        _advance(
            self._trader.dynamics.loadings,
            self._hazards[step],
            self._exact,
            self._contribution * self._grid.lengths[step],
            self._scenarios.last_step,
            self._scenarios.pay,
            self.figures,
        )

    def tracking_error(self) -> Floats | None:
        if not self._trader.dynamics.setting.is_as_assumed:
            return None
        ideal = self._trader.aspiration + self._trader.gap * np.exp(self._scenarios.log_deflator)
        error: Floats = self.figures[BALANCE] - ideal
        return error


@kernel
def _decide(
    terms: HedgeTerms,
    aspiration: float,
    contribution: float,
    force: float,
    curve: Curve,
    rates: Floats,
    pay: Floats,
    figures: Floats,
) -> None:
    logs = np.empty((6, TILE))
    for start in range(0, len(rates), TILE):
        evaluate(curve, rates[start : start + TILE], logs)
        for j in range(min(TILE, len(rates) - start)):
            i = np.uint64(start + j)  # unsigned, or the check for a negative index stops the loop vectorising
            balance = figures[BALANCE, i]
            priced_aspiration = aspiration * exp(logs[0, j])
            human_capital = contribution * pay[i] * exp(logs[2, j])
            priced_gap = balance + human_capital - priced_aspiration
            exposure = priced_aspiration * logs[3, j] + priced_gap * logs[4, j] - human_capital * logs[5, j]
            figures[BOND, i], figures[STOCK, i] = holdings(terms, exposure, priced_gap, human_capital)
            benefit = aspiration + priced_gap * exp(-logs[1, j])
            figures[DEATH_BENEFIT, i] = benefit
            figures[COVER, i] = benefit - balance
            figures[PREMIUM, i] = force * (benefit - balance)


@kernel
def _advance(
    loadings: tuple[float, float, float],
    hazard: float,
    exact: bool,
    paid_in: float,
    last_step: Floats,
    pay: Floats,
    figures: Floats,
) -> None:
    """`paid_in` is a step's contributions at today's pay."""
    bond_on_rate, stock_on_rate, stock_on_own = loadings
    interest, earlier_pay, rate_gain, stock_gain = last_step[0], last_step[1], last_step[2], last_step[3]
    for i in range(len(pay)):
        bond, stock, premium = figures[BOND, i], figures[STOCK, i], hazard * figures[COVER, i]
        gain = (bond * bond_on_rate + stock * stock_on_rate) * rate_gain[i]
        gain += stock * stock_on_own * stock_gain[i]
        at_first, at_last = paid_in * earlier_pay[i] - premium, paid_in * pay[i] - premium
        early, late = (gain + at_first / 2, at_last / 2) if exact else (0.0, gain + at_first)
        figures[BALANCE, i] = (figures[BALANCE, i] + early) * growth(exact, interest[i]) + late
