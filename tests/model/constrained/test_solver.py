import json
from dataclasses import dataclass, fields, is_dataclass, replace
from typing import ClassVar

import numpy as np
import pytest

from glidecover import Contributions, Market
from glidecover.constrained.sharing.protected import protected_problem
from glidecover.constrained.solver import problem as problem_module
from glidecover.constrained.solver import table as field
from glidecover.constrained.solver.problem import SOLVER_VERSION, Problem
from glidecover.constrained.solver.recursion import solve
from glidecover.constrained.solver.shocks import Shocks
from glidecover.constrained.solver.table import Table
from glidecover.plan.terms import Terms
from tests.model.constrained.cases import BASELINE, FAIR, LIFETIME, PAY, table

# Every rule and every source of risk has a part in this table.
BUSY = Problem.of(
    Market(stock_bond_correlation=0.2, rate_risk_price=0.1),
    Contributions(growth_age_slope=-1e-4, bond_loading=0.3),
    Terms(max_stock_weight=0.9, max_premium_share=0.25, price_loading=1.2, earnings_tax=0.1, asset_fee=0.005),
    LIFETIME,
    67,
    first_age=60,
)
# When this test fails, raise SOLVER_VERSION and add its figures. Never change those of an existing version: tables that
# it solved may still be in a database.
FINGERPRINTS = {
    7: [
        0.385233889,
        0.822444576,
        0.00445899576,
        0.91404061,
        0.0989912361,
        0.00107249518,
        0.0558127471,
        0.051486711,
        0.308995852,
    ]
}


def fingerprint(solved):
    """A sum for each field, with weights that differ from node to node. Processors differ only in its last digits."""
    nodes = np.arcsinh(solved.values.astype(float)).reshape(-1, solved.values.shape[-1])
    return [*(1 + np.cos(np.arange(len(nodes)))) @ nodes / len(nodes), np.abs(solved.scales).mean()]


FLOORED_FINGERPRINTS = {
    7: [
        1.143274,
        0.5990054,
        0.001913536,
        0.5524589,
        0.5644044,
        0.5713462,
        0.5842933,
        0.5984796,
        0.6130517,
        0.6342125,
        0.557413,
    ]
}


def test_the_solvers_output_does_not_change_without_its_version():
    assert fingerprint(solve(BUSY)) == pytest.approx(FINGERPRINTS[SOLVER_VERSION], rel=1e-6)


def test_nor_does_its_output_for_a_floor():
    solved = solve(
        protected_problem(BUSY.market, BUSY.contributions, Terms(max_stock_weight=0.9, earnings_tax=0.1), 3)
    )
    percentiles = fingerprint(replace(solved, values=solved.percentiles))
    assert fingerprint(solved)[:3] + percentiles[:-1] == pytest.approx(
        FLOORED_FINGERPRINTS[SOLVER_VERSION], rel=1e-5
    )


def changed_copies(record):
    """The record with each of its numbers changed in turn, however deep it lies."""
    for each in fields(record):
        value = getattr(record, each.name)
        if is_dataclass(value):
            yield from (replace(record, **{each.name: inner}) for inner in changed_copies(value))
        elif isinstance(value, tuple):
            yield replace(record, **{each.name: (*value[:-1], value[-1] * 2)})
        else:
            yield replace(record, **{each.name: value + (1 if isinstance(value, int) else 1e-5)})


def test_every_field_of_a_problem_is_part_of_its_key():
    digests = [problem.digest for problem in (BUSY, *changed_copies(BUSY))]
    assert len(set(digests)) == len(digests) > 24


def test_a_field_that_is_added_later_is_part_of_the_key_too():
    @dataclass(frozen=True)
    class Riskier(Contributions):
        own_volatility: float = 0.0

    calm, risky = (
        Problem.of(BASELINE, Riskier(own_volatility=risk), FAIR, LIFETIME, 67) for risk in (0, 0.1)
    )
    assert calm.digest != risky.digest


def test_a_solve_that_the_first_release_queued_is_read_as_it_was_meant():
    queued = {
        name: value
        for name, value in BUSY.to_json().items()
        if name not in ("objective", "shocks", "steps_a_year")
    }
    assert Problem.from_json(queued) == BUSY


@dataclass(frozen=True)
class Power:
    """Constant relative risk aversion, for a member who has no cover."""

    aversion: float
    funding: ClassVar = tuple(np.geomspace(0.2, 5, 120))
    ceilings: ClassVar = (1.0,)
    floors: ClassVar = (0.0,)
    unpaid: ClassVar = (0.0, 0.02, 0.1, 0.5, 1.0)
    keeps_percentiles: ClassVar = False

    def cover_limits(self, floors, ceilings):
        return 0 * floors, 0 * ceilings

    def worth_at_retirement(self, balance, floor):
        return self.worth_at_death(balance)

    def worth_at_death(self, benefit):
        return 1e3 * np.maximum(benefit, 0.1) ** -self.aversion

    def benefit_worth(self, worth):
        return 0 * worth


@pytest.mark.parametrize(("aversion", "shocks"), [(2, Shocks()), (4, Shocks(3, 5))])
def test_with_a_power_objective_the_solver_finds_mertons_share_of_stock(aversion, shocks):
    problem = replace(
        Problem.of(BASELINE, PAY, FAIR, LIFETIME, 67, first_age=62), objective=Power(aversion), shocks=shocks
    )
    solved = solve(problem)
    middle = slice(45, 75)
    exposure = solved.values[-1, 0, 1, middle, 0, field.STOCK_EXPOSURE]
    share = exposure / BASELINE.stock_volatility / solved.arrays.grid.funding[middle]
    assert share == pytest.approx(BASELINE.stock_risk_price / BASELINE.stock_volatility / aversion, rel=0.01)


def test_a_problem_and_its_table_survive_storage():
    solved = table(BASELINE, Terms(max_premium_share=0.25), 64, 1)
    for problem in solved.problem, table().problem:
        assert Problem.from_json(json.loads(json.dumps(problem.to_json(), allow_nan=False))) == problem
    back = Table.from_bytes(solved.problem, solved.to_bytes())
    assert np.array_equal(back.values, solved.values)
    assert np.array_equal(back.scales, solved.scales)


def test_the_digest_follows_what_the_table_depends_on(monkeypatch):
    def digest(market=BASELINE, pay=PAY, terms=FAIR, age=67):
        return Problem.of(market, pay, terms, LIFETIME, age).digest

    same = [
        digest(market=Market(short_rate=0.035, rate_risk_price=0)),
        digest(pay=Contributions(stock_loading=1)),
        digest(terms=Terms(flat_fee=80, max_cover=1e6, min_cover=((0, 5e4),), cover_unit=1e3)),
    ]
    other = [
        digest(market=Market(long_run_rate=0.021)),
        digest(pay=Contributions(growth_age_slope=1e-4)),
        digest(pay=Contributions(stock_loading=-1)),
        digest(age=66),
        *(digest(terms=Terms(**{name: 0.05})) for name in ("asset_fee", "earnings_tax", "price_loading")),
        *(digest(terms=Terms(**{name: 0.5})) for name in ("max_stock_weight", "max_premium_share")),
    ]
    usual = digest()
    assert set(same) == {usual}
    assert len({usual, *other}) == len(other) + 1
    monkeypatch.setattr(problem_module, "SOLVER_VERSION", 0)
    assert digest() != usual
