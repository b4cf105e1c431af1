"""`advise`: the one way in, for a notebook and for the service alike."""

from collections.abc import Mapping
from typing import Any

from glidecover.advice.completing import completed
from glidecover.advice.constrained import Solving
from glidecover.advice.disability import about_disability
from glidecover.advice.disclosures import disclosures
from glidecover.advice.income import about_income, about_retiring
from glidecover.advice.needs import about_needs
from glidecover.advice.options import in_options
from glidecover.advice.pipeline import work_out_possible
from glidecover.advice.result import Addition, Advice, Inputs, Remark
from glidecover.advice.savers_lives import about_lifetime_goal
from glidecover.cycle.changes import JOINER
from glidecover.cycle.continuing import FEW_MATCHED, continue_strategies
from glidecover.cycle.previous import Previous, checked_index
from glidecover.cycle.saved import match
from glidecover.errors import InputError
from glidecover.plan.basis import Assumptions, Basis, basis_of
from glidecover.plan.columns import Frame, read_columns, read_ids
from glidecover.plan.membership import Membership


def advise(
    members: Mapping[str, Any] | Frame | Membership,
    assumptions: Assumptions | Basis | None = None,
    *,
    skip_refused: bool = False,
    previous: Advice | Mapping[str, Any] | Frame | Previous | None = None,
    aspiration_index: float | None = None,
    _solving: Solving | None = Solving(),  # noqa: B008 (it is immutable)
) -> Advice:
    """Advise one member or a million. A member's figures do not depend on who else is advised.

    >>> member = {"age": 41, "balance": 185_000, "salary": 95_000, "contribution_rate": 0.12}
    >>> advice = advise(member, {"goal": {"expected_payout": 900_000}, "rules": {"preset": "au-super"}})

    Args:
        members: a data frame, or a dict of columns, in which a single value serves every member. The columns are
            the fields of the API's `member`, and those of `goal` for members who have their own. None and NaN are
            blanks, which take the plan's value or the default.
        assumptions: the blocks of a plan, such as `goal`, `market` and `rules`. With `rules`, the first call for each
            kind of member takes some seconds to solve a table, which this process then remembers.
        skip_refused: whether to leave out members who have no answer, such as those past retirement, and list them
            in `Advice.refused`. Otherwise the first of them raises.
        previous: last time's `Advice`, or its `columns()` or a census's advice as a dict or a data frame. Members are
            matched by `id`, and each stays on their strategy unless what it was planned for has changed.
        aspiration_index: prices now over prices then, such as 1.03. It is required with `previous`, and multiplies
            every amount that is carried over.

    Raises:
        InputError: for bad input, naming the field and the cause.
    """
    # The service has checked its input already. It also says how to solve, or passes None for the closed form alone.
    basis = basis_of(assumptions)
    given = members if isinstance(members, Membership) else read_columns(members, basis.as_of)
    ids = None if isinstance(members, Membership) else read_ids(members, len(given))
    if previous is None and aspiration_index is not None:
        raise InputError("aspiration_index", "needs `previous`, whose amounts it multiplies")
    few_matched = False
    if not (previous is None or isinstance(previous, Previous)):
        saved = previous.columns() if isinstance(previous, Advice) else previous
        previous, few_matched = match(saved, ids, basis, checked_index(aspiration_index))
    continued, record = given, None
    if previous is not None:
        continued, record = continue_strategies(given, completed(given, basis)[0], basis, previous)
    whole, errors = completed(continued, basis)
    del continued  # It is large, and `whole` has all of it.
    rows, refused, work = work_out_possible(basis, whole, _solving, errors, stop=not skip_refused)
    if work is None:
        row, error = min(refused.items())
        raise error if len(given) == 1 else InputError(error.field, f"{error.message} (row {row})")
    additions = [in_options(work), about_needs(work), about_disability(work), about_retiring(work)]
    additions.append(about_lifetime_goal(work))
    if _solving is not None and (basis.state_pension or basis.asic_estimate or basis.illustration_table):
        advised = whole.take(rows)
        additions += [about_income(work, advised, _solving), disclosures(work, advised)]
    if record and few_matched:
        additions.append(Addition("cycle", {}, [Remark(FEW_MATCHED, record["strategy"][rows].has(JOINER))]))
    return Advice(rows, refused, work, additions, Inputs(given, ids, record))
