"""What a table's grid, and sharing it among members, cost in accuracy.

python benchmarks/constrained_tables.py [grid] [bands]
"""

import sys
from itertools import product

import numpy as np
from constrained_members import NAMED, case_of, spread

from glidecover import Members
from glidecover.advice.accounts import account_of
from glidecover.advice.result import workings_of
from glidecover.constrained.solver.problem import Problem
from glidecover.constrained.solver.recursion import solve
from glidecover.constrained.strategy.advice import advise_on_table
from glidecover.constrained.strategy.batch import Batch
from glidecover.constrained.strategy.plain.reader import PlainReaders
from glidecover.plan.terms import MemberTerms
from glidecover.records import as_records


def advise(problem, basis, account, batch):
    rows = np.arange(len(batch.savers))
    table, rate = solve(problem), basis.market.short_rate
    readers = PlainReaders.of(table, rate)
    advise_on_table(readers, table.trusted_years(rate), basis.contributions, account.terms, batch, rows)
    return batch.advised.view(np.recarray)


def grid():
    """Halve every cell: in time, funding, unpaid share, rate, floor and ceiling."""
    case = case_of(NAMED["paper, 150"])
    basis, account = case.basis, account_of(workings_of(case.closed_form()))
    # Age, balance, and the aspiration of a nearly safe member.
    members = [(22, 0, 100), (30, 8, 95), (45, 25, 70), (55, 35, 58), (62, 35, 45), (66, 40, 42)]
    age, balance, aspiration, needed = np.array(
        [
            (age, balance, safe * ambition, safe * floor)
            for age, balance, safe in members
            for ambition in (1.25, 1.6, 2.5, 5, 12)
            for floor in (0, 0.7, 2)
        ]
    ).T.copy()
    own_terms = as_records(*(MemberTerms(needed_cover=cover) for cover in needed))
    found = []
    for cuts in 1, 2:
        assumed = basis.market, basis.contributions, account.terms, account.lifetime
        problem = Problem.of(*assumed, 67, first_age=22, refinement=cuts)
        some = Members.alike(account.lifetime, age, 67, balance, 1)
        found.append(advise(problem, basis, account, Batch.of(some, aspiration, True, own_terms)))
    for name, floored in product(("expected_payout", "payout_sd"), (False, True)):
        among = (needed > 0) == floored
        moved = np.abs(getattr(found[0], name) / getattr(found[1], name) - 1) * among
        worst = moved.argmax()
        print(
            f"Halving the grid, {among.sum()} members {'with a' if floored else 'with no'} floor: {name} moves "
            f"{np.median(moved[among]):.2%} (median), {moved[worst]:.2%} "
            f"(worst: age {age[worst]:g}, aspiration {aspiration[worst]:g}, needed cover {needed[worst]:g}); "
            f"{(moved > 0.01).sum()} move more than 1%"
        )


def bands():
    """The shared table's advice against that of a table solved for the member's own mortality and price."""
    gaps = []
    for _, request in spread(24):
        case = case_of(request)
        work = workings_of(case.advice())
        basis, account = case.basis, account_of(work)
        problem = Problem.of(
            basis.market,
            work.constrained.bands[0].problem.contributions,
            account.terms,
            account.lifetime,
            67,
            first_age=int(case.member.age.item()),
            price_factor=account.own.occupation_factor,
        )
        batch = Batch.of(work.valued.members, work.valued.goal, False, work.constrained.own_terms)
        own = advise(problem, basis, account, batch)
        shared = work.constrained.advised.view(np.recarray)
        gaps.append(
            (
                shared.payout_sd / own.payout_sd - 1,
                shared.stock_weight - own.stock_weight,
                (shared.cover - own.cover) / own.expected_payout,
            )
        )
    gaps = np.abs(gaps)[:, :, 0]
    for name, column in zip(("payout_sd", "stock weight", "cover over the goal"), gaps.T, strict=True):
        print(
            f"Sharing tables, {len(gaps)} members: {name} moves "
            f"{np.median(column):.2%} (median), {column.max():.2%} (worst)"
        )


if __name__ == "__main__":
    for part in sys.argv[1:] or ["grid", "bands"]:
        {"grid": grid, "bands": bands}[part]()
