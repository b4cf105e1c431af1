"""A made-up fund through 20 years of censuses, over many markets: `python -m benchmarks.cycle`.

Each census is the real one, and continues the last. Between them a ledger of its own, which shares no code with the
simulator, moves every account month by month in the mix and with the cover that `changes.csv` left it.
"""

import argparse
import io
import math
from datetime import date, timedelta

from glidecover_service.launch.process import use_one_core

use_one_core()

import numpy as np  # noqa: E402
import polars as pl  # noqa: E402

from benchmarks.fund import PLANS, without_additions  # noqa: E402
from glidecover.cycle import changes  # noqa: E402
from glidecover.fields import checked  # noqa: E402
from glidecover.plan.basis import ASSUMPTIONS, resolve  # noqa: E402
from glidecover_service.api.censuses import previous  # noqa: E402
from glidecover_service.api.censuses.advising import advise_chunk  # noqa: E402
from glidecover_service.api.censuses.frames import table_of  # noqa: E402
from glidecover_service.files.members.options import ReadingOptions  # noqa: E402
from glidecover_service.files.members.reading import read_members  # noqa: E402

YEARS, RETIREMENT_AGE, RATE = 20, 67, 0.12
START = date(2026, 10, 1)
# One census serves all the markets whose short rates round to the same multiple of this.
RATE_STEP = 0.005
# Age at the start, the year of joining, balance, salary, and the year and the size of a change of pay.
FUND = pl.DataFrame(
    [
        (25, 0, 15e3, 60e3, 0, 1.0),
        (35, 0, 90e3, 85e3, 0, 1.0),
        (47, 0, 60e3, 55e3, 0, 1.0),
        (47, 0, 200e3, 90e3, 0, 1.0),
        (47, 0, 550e3, 150e3, 0, 1.0),
        (50, 0, 130e3, 80e3, 0, 1.0),
        (52, 0, 400e3, 110e3, 0, 1.0),
        (55, 0, 180e3, 70e3, 0, 1.0),
        (58, 0, 300e3, 95e3, 0, 1.0),
        (62, 0, 220e3, 75e3, 0, 1.0),
        (47, 3, 100e3, 85e3, 0, 1.0),
        (47, 8, 250e3, 100e3, 0, 1.0),
        (47, 0, 150e3, 70e3, 4, 2.0),
        (47, 0, 250e3, 110e3, 9, 0.6),
    ],
    schema=["age", "joins", "balance", "salary", "pay_changes", "by"],
    orient="row",
)
EXACT = {"mix_tolerance": 0, "cover_tolerance": 0, "least_cover_change": 0}
# Each run: its tolerances, whether it has options, and its censuses a year.
RUNS = {
    "exact": (EXACT, False, 1),
    "default": ({}, True, 1),
    "wide": ({"mix_tolerance": 0.2}, True, 1),
    "half-yearly": ({}, True, 2),
    "quarterly": ({}, True, 4),
}


class Markets:
    """Monthly short rates, excess returns and growth of pay. Paths come in mirrored pairs."""

    def __init__(self, basis, count, seed):
        market, pay, month = basis.market, basis.contributions, 1 / 12
        shocks = np.random.default_rng(seed).standard_normal((2, 12 * YEARS, count // 2)) * math.sqrt(month)
        on_rate, on_own = np.concatenate([shocks, -shocks], axis=2)
        self.rate = np.full((12 * YEARS + 1, on_rate.shape[1]), market.short_rate)
        for k, shock in enumerate(on_rate):
            pull = market.mean_reversion * (market.long_run_rate - self.rate[k]) * month
            self.rate[k + 1] = self.rate[k] + pull - market.rate_volatility * shock

        def growth(first, second, drift):
            return np.expm1((drift - (first**2 + second**2) / 2) * month + first * on_rate + second * on_own)

        def excess(first, second):
            return growth(first, second, first * market.rate_risk_price + second * market.stock_risk_price)

        self.stock, self.bond = excess(*market.stock_loadings), excess(market.bond_volatility, 0.0)
        self.pay = 1 + growth(*pay.loadings, pay.growth)


def a_month_later(basis, markets, month, balance, salary, stock, bond, premium):
    rules = basis.rules.given
    earned = markets.rate[month] / 12 + stock * markets.stock[month] + bond * markets.bond[month]
    drag = rules.asset_fee + rules.earnings_tax * rules.assumed_inflation
    paid = np.minimum(RATE * np.minimum(salary, rules.max_salary), rules.contribution_cap)
    premium = premium * (1 - rules.contribution_tax * rules.premiums_deductible)
    flow = (1 - rules.contribution_tax) * paid - rules.flat_fee - premium
    return (balance + flow / 24) * (1 + (1 - rules.earnings_tax) * earned - drag / 12) + flow / 24


def take_census(plan, day, rows, rate, earlier):
    """Everyone's advice, and what the next census takes from it."""
    reading = read_members(io.BytesIO(b"id,age,balance,salary\nA1,40,1,50000"), ReadingOptions(), day).reading
    groups = rows.with_columns(rate=np.round(rate / RATE_STEP) * RATE_STEP).partition_by("rate")
    advice = []
    for chunk in previous.matched(groups, earlier):
        today = {"as_of": day, "market": plan["market"] | {"short_rate": chunk["rate"][0]}}
        basis = resolve([checked(ASSUMPTIONS, plan | today)])
        advised = advise_chunk(basis, None, reading, earlier and 1.0, chunk)
        assert advised.refused.is_empty(), advised.refused
        advice.append(advised.advice)
    advice = pl.concat(advice, how="diagonal")
    return advice, previous.remembered([advice], basis, 1.0)


def run(plan, count, censuses_a_year, seed):
    """A row for each member of the fund."""
    basis = resolve([checked(ASSUMPTIONS, plan)])
    markets, shape = Markets(basis, count, seed), (len(FUND), count)
    fund = {name: FUND[name].to_numpy()[:, None] for name in FUND.columns}
    balance, salary = fund["balance"] * np.ones(shape), fund["salary"] * np.ones(shape)
    on_glide_path = balance.copy()
    stock, bond, cover, price, switches, cover_changes, restarts = np.zeros((7, *shape))
    earlier, promises = None, {}
    for month in range(12 * YEARS):
        age = fund["age"] + month / 12
        is_in = (fund["joins"] <= month / 12) & (age < RETIREMENT_AGE)
        salary *= np.where(12 * fund["pay_changes"] == month, fund["by"], 1)
        if month % (12 // censuses_a_year) == 0:
            at = np.flatnonzero(np.broadcast_to(is_in, shape))
            columns = {
                "line": at,
                "age": age.ravel()[at // count],
                "balance": balance.flat[at],
                "salary": salary.flat[at],
            }
            rows = pl.DataFrame(columns).with_columns(
                id=pl.col("line").cast(pl.String),
                contribution_rate=RATE,
                duplicated=False,
                **dict.fromkeys(("field", "cause"), pl.lit(None, pl.String)),
            )
            day = START + timedelta(days=round(month * 365.25 / 12))
            advice, earlier = take_census(plan, day, rows, markets.rate[month][at % count], earlier)
            at = advice["member_id"].cast(pl.Int64).to_numpy()
            for held, name in (stock, "stock"), (bond, "bond"), (cover, "cover"):
                held.flat[at] = earlier.members[f"last_{name}"].to_numpy()
            prices = (advice["constrained_premium"] / advice["constrained_cover"]).to_numpy()
            price.flat[at] = np.where(np.isnan(prices), price.flat[at], prices)
            reasons = table_of(advice)["cycle_changes"]
            is_later = (month > 0) & ~reasons.has("joiner")
            for tally, codes in (switches, changes.SWITCHES), (cover_changes, changes.COVER_CHANGES):
                tally.flat[at] += reasons.has(*codes) & is_later
            if month:
                restarts.flat[at] += (advice["cycle_strategy"] == "restarted").to_numpy()
            for member in set((at // count).tolist()) - promises.keys():
                promises[member] = (
                    advice.filter(at // count == member)
                    .select(pl.col("constrained_floor", "^constrained_at_retirement_.*$").median())
                    .row(0, named=True)
                )
        glide = np.interp(age, plan["glide_path"]["ages"], plan["glide_path"]["stock_weights"])
        for account, mix in (balance, (stock, bond)), (on_glide_path, (glide, 1 - glide)):
            account[:] = np.where(
                is_in, a_month_later(basis, markets, month, account, salary, *mix, price * cover), account
            )
        salary *= np.where(is_in, markets.pay[month], 1)

    years = np.minimum(RETIREMENT_AGE - fund["age"], YEARS) - fund["joins"]
    promised = pl.DataFrame([promises[member] for member in range(len(FUND))], infer_schema_length=None)
    figures = {
        "median": np.median(balance, axis=1),
        "mean_over_glide": balance.mean(axis=1) / on_glide_path.mean(axis=1),
    }
    for percent in 5, 25, 50, 95:
        own = np.percentile(balance, percent, axis=1)
        figures[f"p{percent}_over_glide"] = own / np.percentile(on_glide_path, percent, axis=1)
        figures[f"p{percent}_over_promise"] = (
            own / promised[f"constrained_at_retirement_p{percent}"].to_numpy()
        )
    floor = promised["constrained_floor"].cast(pl.Float64).to_numpy()
    figures["below_floor"] = np.where(floor > 0, (balance < floor[:, None]).mean(axis=1), np.nan)
    for name, tally in ("switches", switches), ("cover_changes", cover_changes), ("restarts", restarts):
        figures[f"{name}_a_year"] = (tally / years).mean(axis=1)
    return FUND.hstack(pl.DataFrame(figures, nan_to_null=True))


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.cycle", description=__doc__)
    parser.add_argument(
        "runs", nargs="*", default=list(RUNS), help=f"any of {', '.join(RUNS)}; all by default"
    )
    parser.add_argument("--plan", choices=["au-super", "us-401k"], default="au-super")
    parser.add_argument("--markets", type=int, default=4000)
    parser.add_argument("--seed", type=int, default=1)
    arguments, exact = parser.parse_args(), None
    for name in arguments.runs:
        tolerances, has_options, censuses_a_year = RUNS[name]
        whole = PLANS[arguments.plan]
        plan = without_additions(whole) | (
            {"investment_options": whole["investment_options"]} if has_options else {}
        )
        members = run(
            plan | {"cycle": tolerances}, arguments.markets // 2 * 2, censuses_a_year, arguments.seed
        )
        exact = members["median"] if name == "exact" else exact
        if exact is not None:
            members = members.with_columns(median_over_exact=pl.col("median") / exact)
        retired, steady = pl.col("age") + YEARS >= RETIREMENT_AGE, pl.col("by") == 1
        print(f"\n{name}: the mean over members, then the lowest and the highest", flush=True)
        for column in members.columns[len(FUND.columns) + 1 :]:
            among = (
                steady & retired
                if "promise" in column or "floor" in column
                else retired
                if "glide" in column
                else pl.lit(True)
            )
            values = members.filter(among)[column]
            print(
                f"  {column:24}{values.mean():8.3f}{values.min():8.3f}{values.max():8.3f}  of {values.count()}",
                flush=True,
            )


if __name__ == "__main__":
    main()
