"""Made-up histories, drawn from a known market."""

import math

import numpy as np
import pytest

from glidecover import History, InputError, Market
from glidecover.assumptions.history import RETURNS
from glidecover_service.files.histories.options import HistoryOptions
from glidecover_service.files.histories.reading import Reading, read_history
from glidecover_service.requests.histories import storage
from tests.support.mortality import csv

PLANTED = Market(
    mean_reversion=0.3,
    long_run_rate=0.015,
    rate_volatility=0.018,
    stock_volatility=0.17,
    stock_bond_correlation=0.25,
    rate_risk_price=0.15,
    stock_risk_price=0.3,
)


def planted_history(years, periods_a_year=1, seed=0, market=PLANTED, first_year=1900):
    """Bills earn the rate at each period's start, and prices rise by a steady 3% a year."""
    step, count = 1 / periods_a_year, years * periods_a_year
    draw = np.random.default_rng(seed).standard_normal
    on_rate, own = draw((2, count))
    kept = math.exp(-market.mean_reversion * step)
    spread = market.rate_volatility / math.sqrt(2 * market.mean_reversion)
    gaps = [spread * draw()]
    for shock in on_rate[:-1]:
        gaps.append(kept * gaps[-1] - spread * math.sqrt(1 - kept**2) * shock)
    bills = (market.long_run_rate + np.array(gaps) + 0.03) * step

    def earned(volatility, sharpe, shocks):
        excess = (volatility * sharpe - volatility**2 / 2) * step + volatility * math.sqrt(step) * shocks
        return np.expm1(bills + excess)

    with_bond = market.stock_bond_correlation
    apart = math.sqrt(1 - with_bond**2)
    stock_sharpe = with_bond * market.rate_risk_price + apart * market.stock_risk_price
    return History(
        np.datetime64(f"{first_year}-01") + np.arange(count) * (12 // periods_a_year),
        bill_return=np.expm1(bills),
        bond_return=earned(market.bond_volatility, market.rate_risk_price, on_rate),
        stock_return=earned(market.stock_volatility, stock_sharpe, with_bond * on_rate + apart * own),
        inflation=np.full(count, math.expm1(0.03 * step)),
    )


def plain_file(history, scale=1):
    """The plainest file of a history. A scale of 100 writes it in per cent."""
    rows = [
        [history.label(period), *(f"{history.series[name][period] * scale:.10f}" for name in RETURNS)]
        for period in range(len(history))
    ]
    return "\n".join(map(",".join, [["date", *RETURNS], *rows])).encode()


def upload_history(client, content, **options):
    return client.post("/v1/histories", files={"file": ("history.csv", content)}, data=options)


def stored_history(db, history):
    """Its id."""
    return storage.save(db, Reading("Made up", history, {}, [])).id


def read(*contents, **options):
    files = [
        (f"{number}.csv", each.encode() if isinstance(each, str) else each)
        for number, each in enumerate(contents)
    ]
    return read_history(files, HistoryOptions(**options))


def refusal(*contents, **options):
    with pytest.raises(InputError) as refused:
        read(*contents, **options)
    return refused.value


def notices(reading, code):
    return " ".join(each.message for each in reading.notices if each.code == f"history_{code}")


def same(values):
    return pytest.approx(values, abs=1e-9, nan_ok=True)


def monthly(heading, values, year=2000):
    return csv(
        ("date", heading), *((f"{year + n // 12}-{n % 12 + 1:02}", each) for n, each in enumerate(values))
    )
