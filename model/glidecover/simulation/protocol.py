"""What the simulator needs of a strategy."""

from typing import Protocol

from glidecover.arrays import Floats
from glidecover.simulation.scenarios import Dynamics, Scenarios
from glidecover.simulation.setting import Setting

# The rows of a block's accounts, in money. The premium is yearly.
FIGURES = ("balance", "bond", "stock", "premium", "cover", "death_benefit")
BALANCE, BOND, STOCK, PREMIUM, COVER, DEATH_BENEFIT = range(len(FIGURES))


def apply_stress(setting: Setting, step: int, figures: Floats, earnings_tax: float = 0.0) -> None:
    """Apply this step's part of any stress to what has just been bought. A loss on stock earns a tax credit."""
    if setting.stress_factors is not None:
        stock, money = setting.stress_factors[step]
        figures[BALANCE] -= (1 - earnings_tax) * (1 - stock) * figures[STOCK]
        figures[STOCK] *= stock
        figures[BALANCE : STOCK + 1] *= money


class Accounts(Protocol):
    """One account on each path of a block, for a member who is still alive."""

    @property
    def figures(self) -> Floats:
        """(len(FIGURES), paths)."""

    def decide(self, step: int) -> None:
        """Set the holdings and cover from the balance and the market as they stand."""

    def advance(self, step: int) -> None:
        """Carry the balance over the step that the market has just taken."""

    def tracking_error(self) -> Floats | None:
        """At retirement, the balance less what continuous trading would have left, where that is known."""


class Trader(Protocol):
    """A strategy, prepared for one member and one grid. Blocks share it, so it never changes."""

    @property
    def dynamics(self) -> Dynamics:
        """The market, tilted toward the tail that drives this strategy's variance."""

    def open(self, scenarios: Scenarios) -> Accounts:
        """The member's account today, on each of these scenarios."""
