"""The lifetime goal: the mix that gives a saver the highest equivalent income in retirement.

The glide path is followed to retirement, to see what balances are likely. Retirement is solved around those, and the
worth of each balance is carried back to today. That policy is then followed in turn, on the same paths, and gives what
the answer promises. Cover is that of a protected goal.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from glidecover.advice.for_life import Life
from glidecover.arrays import ROUNDING, Floats
from glidecover.assumptions.mortality.sources import SEXES
from glidecover.constrained.solver.percentiles import PERCENTS
from glidecover.constrained.strategy.projection import projection_of
from glidecover.constrained.strategy.protected.expected import conditions_of
from glidecover.constrained.strategy.protected.outcomes import Outcomes
from glidecover.constrained.strategy.protected.policy import Benchmark
from glidecover.constrained.strategy.protected.table_free import net_flows
from glidecover.fields import Given
from glidecover.lifetime.choices import Retiring, plan_for_life
from glidecover.lifetime.mixes import while_saving
from glidecover.lifetime.solver import grid_around, read, solve_saving
from glidecover.plan.basis import Basis
from glidecover.plan.lifetime import most_stock_at
from glidecover.plan.membership import Membership
from glidecover.plan.terms import Account, MemberTerms, allowed_weights
from glidecover.records import Records
from glidecover.retirement.retirees import retirees
from glidecover.simulation.limited import LimitedTrader, Policy
from glidecover.simulation.protocol import BALANCE
from glidecover.simulation.quasi_random import QuasiRandomScenarios
from glidecover.simulation.retirement import first_incomes
from glidecover.simulation.scenarios import Dynamics
from glidecover.simulation.setting import Setting

_WORST_SHARE = 0.05


@dataclass(frozen=True, eq=False)
class LifetimePolicy:
    """The solved weights, with the benchmark's cover."""

    benchmark: Benchmark
    lifetime: Given  # the plan's block
    ages: Floats  # at which each year starts
    grid: Floats
    weights: Floats  # see `solve_saving`

    def decide(
        self, age: float, balance: Floats, contribution: Floats, short_rate: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """The bond weight, the stock weight and the wanted cover of each path."""
        return *self.mix(age, balance), self.benchmark.decide(age, balance, contribution, short_rate)[2]

    def mix(self, age: float, balance: Floats) -> tuple[Floats, Floats]:
        """The bond weight and the stock weight at each balance."""
        year = np.searchsorted(self.ages, age + ROUNDING) - 1
        stock, bond = (np.interp(balance, self.grid, row) for row in self.weights[year])
        return bond, np.minimum(stock, most_stock_at(self.lifetime, np.array([age])))


class Prospect(NamedTuple):
    """What is kept of each saver's solved life. The whole is too large to keep for a fund."""

    equivalent_income: float
    default_equivalent_income: float
    annuity_share: float
    claiming_age: float  # NaN where it was not chosen
    balances: Floats  # at retirement,
    incomes: Floats  # and the total income that each is sure to give in the first year

    def incomes_from(self, balances: Floats) -> Floats:
        """Give the first year's total income from each of these balances at retirement."""
        return read(self.balances, self.incomes, balances)

    def balance_for(self, income: float) -> float:
        """The least balance that gives this income. It is 0 where the pension does."""
        return read(self.incomes + ROUNDING * self.balances, self.balances, np.array([income])).item()


class Saving(NamedTuple):
    """One saver's solved life."""

    life: Life
    policy: LifetimePolicy

    def weights_today(self, by_default: bool = False) -> tuple[float, float]:
        """The bond weight and the stock weight, under the advice or on the glide path."""
        member, benchmark = self.life.member, self.policy.benchmark
        rule = benchmark if by_default else self.policy
        bond, stock, _ = rule.decide(
            member.age.item(), member.balance, member.annual_contribution, np.zeros(1)
        )
        return allowed_weights(benchmark.account.at(member.age)[0], bond.item(), stock.item())

    @property
    def outcomes(self) -> tuple[Outcomes, Outcomes]:
        """The balance at retirement under the advice, and on the glide path."""
        return _outcomes(self.life.advised.balances), _outcomes(self.life.by_default.balances)

    @property
    def prospect(self) -> Prospect:
        """What a fund's advice keeps of this life."""
        life, balances = self.life, self.policy.grid
        yardstick, advised = life.plan.yardstick, life.plan.advised
        # Under a means test, a larger balance can bring a smaller best income. The lower of the two is counted.
        incomes = np.minimum.accumulate(first_incomes(life.start(advised, balances))[::-1])[::-1]
        return Prospect(
            yardstick.equivalent_income(advised, life.advised),
            yardstick.equivalent_income(life.plan.default, life.by_default),
            advised.annuity_share,
            advised.claiming_age or np.nan,
            balances,
            incomes,
        )


def saving_of(basis: Basis, members: Membership, own_terms: Records, row: int) -> Saving:
    """Solve the life of the member in this row. The basis must have rules and a `lifetime` block.

    Raises InputError where their retirement cannot be worked out.
    """
    return _saving(basis, members.table[:, row].tobytes(), own_terms[row].item())


# An answer, and a simulation after it, ask for the same life again.
@lru_cache(maxsize=8)
def _saving(basis: Basis, facts: bytes, own_terms: tuple[float, ...]) -> Saving:
    assert basis.rules is not None
    assert basis.lifetime is not None
    member = Membership(np.frombuffer(facts)[:, None].copy())
    for error in retirees(basis, member, whole_household=True).errors.values():
        raise error
    ages = member.age.item(), member.retirement_age.item()
    sex = SEXES[int(basis.sexes_of(member).item())]
    lifetime = basis.mortality.lifetime(sex, int(member.birth_year.item()))
    account = Account(basis.rules.terms[sex], lifetime, MemberTerms(*own_terms))
    money = member.balance.item(), member.annual_contribution.item()
    setting = Setting(basis.market, basis.contributions, lifetime, *ages, *money, steps=1)
    benchmark = Benchmark(conditions_of(basis), account, member)

    by_default = _retiring(setting, account, benchmark)
    plan = plan_for_life(basis, member, by_default)
    yardstick, grid = plan.yardstick, grid_around(by_default.balances.mean())
    worths = yardstick.worths(plan.advised, Retiring(grid, np.array([yardstick.expected_rate])))
    projection = projection_of(account, basis.contributions.pay, *ages)
    flows = net_flows(benchmark.conditions, projection, member.records, grid)
    years = projection["start"][0, : len(flows) + 1]
    mixes = while_saving(basis, account.terms, years, yardstick.duration, yardstick.preferences.risk_aversion)
    weights = solve_saving(grid, worths, flows, mixes.choices, yardstick.preferences.power)
    policy = LifetimePolicy(benchmark, basis.lifetime, years[:-1], grid, weights)
    advised = _retiring(setting, account, policy)
    return Saving(Life(member, plan, advised, by_default, setting.grid.steps, _reported(member)), policy)


def _retiring(setting: Setting, account: Account, policy: Policy) -> Retiring:
    """Follow a policy to retirement, on paths that are the same on every call."""
    steps = setting.grid.steps
    scenarios = QuasiRandomScenarios(Dynamics(setting, np.zeros((2, steps)), (0.0, 0.0, 0.0, 0.0)))
    accounts = LimitedTrader(setting, account, policy).open(scenarios)
    for step in range(steps):
        accounts.decide(step)
        scenarios.advance(step)
        accounts.advance(step)
    return Retiring(accounts.figures[BALANCE].copy(), scenarios.rate.copy())


def _reported(member: Membership) -> tuple[float, float]:
    """The shares of a household's draw, and of its other income, that count as the member's."""
    if member.partner.item() != 1:
        return 1.0, 1.0
    return 1.0 if np.isnan(member.partner_balance.item()) else 0.5, 0.5


def _outcomes(balances: Floats) -> Outcomes:
    ordered = np.sort(balances)
    percentiles = np.interp(PERCENTS, 100 * (np.arange(len(ordered)) + 0.5) / len(ordered), ordered)
    worst = ordered[: round(_WORST_SHARE * len(ordered))]
    return Outcomes(*map(float, (*percentiles, worst.mean(), ordered.mean(), ordered.std())))
