"""Investment and life-cover advice for members of a defined-contribution pension plan.

`advise` is the front door. Each folder imports only those listed before it:

    assumptions/   the market, contributions and mortality; histories, and calibration to them
    plan/          members, goals, rules and presets, and an account's terms
    closed_form/   the paper, equation by equation
    retirement/    income, state pensions and a household's need
    constrained/   objectives, the solver, and the sharing of its tables
    lifetime/      what a retiree should draw and hold, solved to the end of life
    simulation/    scenarios, accounts and tallies
    cycle/         who stays on their strategy, what should change, and a fund's totals
    advice/        `advise`, `simulate` and `compare`, and what they give back
    studies/       the closed form's expected paths and frontiers, as one assumption varies

The names in `__all__` are the public interface, and later releases keep them. All else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from glidecover.advice.front_door import advise
    from glidecover.advice.result import Advice
    from glidecover.advice.retiree import RetireeAdvice, advise_retiree
    from glidecover.advice.retiree_simulation import SimulatedRetiree, simulate_retiree
    from glidecover.advice.simulating import Compared, Simulated, compare, simulate
    from glidecover.assumptions.calibration.calibrating import Calibration, calibrate
    from glidecover.assumptions.contributions import Contributions
    from glidecover.assumptions.history import History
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
    "Calibration",
    "Compared",
    "Contributions",
    "GompertzMakeham",
    "History",
    "InputError",
    "Lifetime",
    "Market",
    "Members",
    "Notice",
    "RetireeAdvice",
    "Simulated",
    "SimulatedRetiree",
    "advise",
    "advise_retiree",
    "calibrate",
    "compare",
    "optimal_strategy",
    "simulate",
    "simulate_retiree",
    "value",
]

_MODULES = (
    "errors",
    "notices",
    "assumptions.history",
    "assumptions.contributions",
    "assumptions.market",
    "assumptions.calibration.calibrating",
    "assumptions.mortality.laws",
    "assumptions.mortality.lifetime",
    "plan.members",
    "plan.basis",
    "closed_form.valuation",
    "closed_form.strategy",
    "advice.front_door",
    "advice.simulating",
    "advice.retiree",
    "advice.retiree_simulation",
)


def __getattr__(name: str) -> Any:
    """Import on first use, so that a command which needs only `errors` does not wait for numba."""
    for module in _MODULES if name in __all__ else ():
        if hasattr(found := import_module(f"{__name__}.{module}"), name):
            return getattr(found, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
