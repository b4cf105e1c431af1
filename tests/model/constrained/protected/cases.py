"""The one plan that the tests of protected goals share, so that they solve one table."""

import numpy as np

from glidecover import advise
from tests.support.members import example_plan, for_death_alone

WITH_DISABILITY = example_plan("au-super") | {"as_of": "2026-07-01"}
PLAN = for_death_alone(WITH_DISABILITY)
WOMAN = {"age": 41, "sex": "female", "balance": 185_000, "salary": 95_000}
MAN = {"age": 62, "sex": "male", "balance": 190_000, "salary": 80_000}


def answer(member, **changes):
    """One member's advice, and its constrained figures as plain numbers."""
    advice = advise(member | changes, PLAN)
    return advice, {name: column.item() for name, column in advice.constrained.items()}


def codes(advice):
    return {notice.code for notice in advice.notices()}


def fund(count, seed):
    random = np.random.default_rng(seed)
    age = random.uniform(18, 66.9, count)
    salary = 75e3 * random.lognormal(0, 0.5, count)
    return {
        "age": age,
        "sex": random.choice(["male", "female", "unspecified"], count),
        "salary": salary,
        "balance": 0.06 * salary * (age - 17) * random.lognormal(0, 0.9, count),
    }
