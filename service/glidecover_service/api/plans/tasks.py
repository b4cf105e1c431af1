"""Solves a plan's tables before its first request needs them."""

from contextlib import suppress
from typing import Any

import sqlalchemy as sa

from glidecover.advice.typical import typical_problems
from glidecover.constrained.solver.problem import Problem
from glidecover.errors import InputError
from glidecover.plan.basis import Basis
from glidecover_service.platform.db import TenantDb
from glidecover_service.platform.jobs import BackgroundTask
from glidecover_service.platform.problems import TooManyRequests
from glidecover_service.requests.tables.sharing import share_table


def _solve(db: TenantDb, arguments: dict[str, Any]) -> None:
    # Whoever needs the table will meet the same refusal, and be told of it.
    with suppress(TooManyRequests, InputError):
        share_table(Problem.from_json(arguments), db)


SOLVE_TABLE = BackgroundTask("solve_table", _solve)


def solve_in_background(connection: sa.Connection, tenant: str, basis: Basis) -> int:
    """If the caller's transaction commits, solve the tables that a plan's typical members need. Gives their number."""
    problems = typical_problems(basis)
    for problem in problems:
        SOLVE_TABLE.enqueue(connection, tenant, problem.to_json())
    return len(problems)
