"""Investment and life-cover advice for members of a defined-contribution pension plan.

`advise` is the front door. Each folder imports only those listed before it:

    assumptions/   the market, contributions and mortality
    plan/          members, goals, rules and presets, and an account's terms
    closed_form/   the paper, equation by equation
    retirement/    income, state pensions and a household's need
    constrained/   objectives, the solver, and the sharing of its tables
    simulation/    scenarios, accounts and tallies
    advice/        `advise`, and what it gives back

The names in `__all__` are the public interface, and later releases keep them. All else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from glidecover.advice.front_door import advise
    from glidecover.advice.result import Advice
    from glidecover.assumptions.contributions import Contributions
    from glidecover.assumptions.market import Market
    from glidecover.assumptions.mortality.laws import US_MALE_2017, GompertzMakeham
    from glidecover.assumptions.mortality.lifetime import Lifetime
    from glidecover.closed_form.strategy import optimal_strategy
    from glidecover.closed_form.valuation import value
    from glidecover.errors import InputError
    from glidecover.notices import Notice
    from glidecover.plan.basis import Assumptions
    from glidecover.plan.members import Members

__all__ = [
    "US_MALE_2017",
    "Advice",
    "Assumptions",
    "Contributions",
    "GompertzMakeham",
    "InputError",
    "Lifetime",
    "Market",
    "Members",
    "Notice",
    "advise",
    "optimal_strategy",
    "value",
]

_MODULES = (
    "errors",
    "notices",
    "assumptions.contributions",
    "assumptions.market",
    "assumptions.mortality.laws",
    "assumptions.mortality.lifetime",
    "plan.members",
    "plan.basis",
    "closed_form.valuation",
    "closed_form.strategy",
    "advice.front_door",
)


def __getattr__(name: str) -> Any:
    """Import on first use, so that a command which needs only `errors` does not wait for numba."""
    for module in _MODULES if name in __all__ else ():
        if hasattr(found := import_module(f"{__name__}.{module}"), name):
            return getattr(found, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
