"""A slow and plain dynamic programme for someone on the Age Pension, against which the lifetime solver is checked.

It shares no code with the solver. It tries every draw and every weight on fine grids, in a market with a constant rate,
and takes the means test straight from the figures of September 2026.
"""

import numpy as np

# Most paid, free income, free assets with a home and with none, deeming threshold, and the assets test's step.
SINGLE = 1237.70, 226, 333_000, 600_000, 66_800, 250
COUPLE = 1866.00, 396, 499_000, 766_000, 110_600, 500
LEAST_DRAW = {0: 0.04, 65: 0.05, 75: 0.06, 80: 0.07, 85: 0.09, 90: 0.11, 95: 0.14}


def age_pension(limits, balance, age, homeowner, annuity, counted_price):
    most, free_income, with_home, no_home, threshold, step = limits
    over = np.maximum(balance + counted_price - (with_home if homeowner else no_home), 0) // step * step
    deemed = 0.0175 * np.minimum(balance, threshold) + 0.0375 * np.maximum(balance - threshold, 0)
    for_income = np.maximum((deemed + 0.6 * annuity) / 26 - free_income, 0) / 2
    return 26 * np.maximum(most - np.maximum(0.003 * over, for_income), 0) * (age >= 67)


def equivalent_income(
    age,
    balance,
    lives,
    *,
    rate,
    fee,
    volatility,
    premium,
    most_stock,
    risk_aversion=5.0,
    bequest=0.0,
    threshold=1.0,
    homeowner=True,
    annuity=0.0,
    annuity_price=0.0,
    fixed=None,
    saving=None,
    fineness=1,
):
    """`lives` has one array of yearly chances of surviving for a single person, and two for a couple.

    `fixed` is a function of age that gives a stock weight, and makes the draw the law's least. `saving` is for
    someone who reaches `age` only later: what is paid in during each year until then, and the share of earnings kept.
    """
    power, heirs = 1 - risk_aversion, bequest / (1 - bequest)
    paid, kept = saving or ((), 1.0)
    grid = np.r_[0, np.geomspace(500, 30 * max(balance + sum(paid), 1e5), 250 * fineness)]
    shocks, chances = np.polynomial.hermite_e.hermegauss(7 + 4 * fineness)
    chances /= chances.sum()
    years = max(map(len, lives))
    lives = [np.pad(life, (0, years - len(life))) for life in lives]
    states = [(0, 1), (0,), (1,)] if len(lives) == 2 else [(0,)]
    value, weight = dict.fromkeys(states, np.ones(len(grid))), dict.fromkeys(states, 0.0)

    def at(values, balances):
        slope = (values[-1] - values[-2]) / (grid[-1] - grid[-2])
        return np.interp(balances, grid, values) + slope * np.maximum(balances - grid[-1], 0)

    for year in reversed(range(years)):
        now, later_value, later_weight = age + year, dict(value), dict(weight)
        stock = np.array([fixed(now)]) if fixed else np.linspace(0, most_stock, 7 * fineness + 1)
        spread = (stock * volatility)[:, None]
        returns = np.exp(rate - fee + stock[:, None] * premium - spread**2 / 2 + spread * shocks)
        least = max(share for start, share in LEAST_DRAW.items() if start <= now)
        shares = np.array([least]) if fixed else np.geomspace(least, 1, 100 * fineness)
        for state in states:
            ending = grid[:, None, None] * returns
            total, utility, dying = 0.0, np.zeros(ending.shape), 1.0
            for to in (to for to in states if set(to) <= set(state)):
                chance = np.prod([lives[one][year] if one in to else 1 - lives[one][year] for one in state])
                total, dying = total + chance * later_weight[to], dying - chance
                utility += chance * later_weight[to] * np.maximum(at(later_value[to], ending), 1e-6) ** power
            if heirs:
                total += dying * heirs
                utility += dying * heirs * (threshold + ending / heirs) ** power
            saved = ((utility @ chances / total) ** (1 / power)).max(axis=1) if total else np.ones(len(grid))

            counted = annuity_price * (0.6 if now < max(85, age + 5) else 0.3)
            limits, scale = (COUPLE, 1.5) if len(state) == 2 else (SINGLE, 1.0)
            other = age_pension(limits, grid, now, homeowner, annuity, counted) + annuity
            draws = grid[:, None] * shares
            income = np.maximum((other[:, None] + draws) / scale, 1e-6)
            mean = (income**power + total * at(saved, grid[:, None] - draws) ** power) / (1 + total)
            value[state], weight[state] = (mean ** (1 / power)).max(axis=1), 1 + total

    # Before retirement it takes two steps a year, and pays each one's contribution in two halves.
    values, stock = value[states[0]], np.linspace(0, most_stock, 7 * fineness + 1)[:, None]
    spread = kept * stock * volatility / 2**0.5
    returns = np.exp((kept * (rate + stock * premium) - fee) / 2 - spread**2 / 2 + spread * shocks)
    for amount in np.repeat(paid, 2)[::-1] / 4:
        ending = (grid[:, None, None] + amount) * returns + amount
        values = ((at(values, ending) ** power @ chances) ** (1 / power)).max(axis=1)
    return float(at(values, np.array(balance)))
