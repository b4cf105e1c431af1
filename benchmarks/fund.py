"""An ordinary fund of made-up members, and the plans that it is measured under."""

import json
from pathlib import Path

import numpy as np

_EXAMPLES = Path(__file__).parent.parent / "examples" / "plans"
_SHARED = {"as_of": "2026-07-01", "goal": {"benchmark": "glide_path"}}
PLANS = {
    name: json.loads((_EXAMPLES / f"{name}.json").read_text()) | _SHARED for name in ("au-super", "us-401k")
} | {"bare": {"rules": {}} | _SHARED}


def ordinary_members(count, seed=1):
    """Columns of members aged 18 to 66, whose pay peaks near 48 and whose balances grow with age and pay."""
    random = np.random.default_rng(seed)
    age = random.uniform(18, 66.5, count).round(2)
    salary = (85e3 * np.exp(-(((age - 48) / 36) ** 2)) * random.lognormal(0, 0.45, count)).round(-2)
    return {
        "age": age,
        "sex": random.choice(["male", "female"], count),
        "salary": salary,
        "contribution_rate": random.choice([0.06, 0.1, 0.12, 0.12, 0.12, 0.15], count),
        "balance": (0.06 * salary * (age - 17) * random.lognormal(0, 0.8, count)).round(),
    }


def one_by_one(columns):
    return [
        dict(zip(columns, facts, strict=True))
        for facts in zip(*(c.tolist() for c in columns.values()), strict=True)
    ]


def without_additions(plan):
    """The plan without the blocks that add to an answer and never alter its advice."""
    return {
        name: block
        for name, block in plan.items()
        if name not in ("state_pension", "income", "investment_options", "lifetime")
    }
