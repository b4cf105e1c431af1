from types import SimpleNamespace
from typing import get_args, get_origin

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import BaseModel

from glidecover import kinds
from glidecover.advice.warnings import BY_CODE
from glidecover.constrained.findings import LIMITS
from glidecover.notices import about
from glidecover_service.api.advice.responses import Holdings
from glidecover_service.api.simulations.schemas import ComparisonRequest, SimulationRequest
from glidecover_service.platform.schema import Notice
from glidecover_service.web.reports import fields, wording
from glidecover_service.web.reports.audience import warning


def parts_of(annotation):
    return [annotation, *(part for inner in get_args(annotation) for part in parts_of(inner))]


def checks_a_fraction(part):
    return isinstance(getattr(getattr(part, "func", None), "__self__", None), kinds.Fraction)


def request_fields(model, prefix=""):
    for name, field in model.model_fields.items():
        parts = [*parts_of(field.annotation), *field.metadata]
        blocks = [part for part in parts if isinstance(part, type) and issubclass(part, BaseModel)]
        if blocks and not any(get_origin(part) is list for part in parts):
            yield from request_fields(
                blocks[0], "glide_path." if name == "glide_path" else f"{prefix}{name}."
            )
        else:
            yield prefix + name, any(map(checks_a_fraction, parts))


def test_every_field_and_limit_has_a_label_and_every_rate_is_a_percentage():
    known = dict([*request_fields(SimulationRequest), *request_fields(ComparisonRequest)])
    assert known.keys() - fields.FIELDS.keys() == set()
    rates = {path for path, is_fraction in known.items() if is_fraction}
    plain = {path for path in rates if fields.FIELDS[path].kind.unit is not kinds.Unit.PERCENT}
    assert len(rates) > 20
    assert all(path.endswith(("_loading", "_correlation", "_risk_price", "bequest")) for path in plain)
    assert wording.LIMITS.keys() == LIMITS.keys()


def test_assumptions_are_written_in_peoples_units():
    written = fields.written_out(
        {
            "member": {"id": "optimal", "contribution_rate": 0.115},
            "mortality": {
                "improvement": 0.015,
                "base_year": 2012,
                "gompertz_makeham": {"exponent": [-1.35e-9]},
            },
            "rules": {"min_cover_by_age": [{"from_age": 20, "amount": 5e4}], "unisex": True, "brand_new": 3},
            "glide_path": {"ages": [30], "stock_weights": [1]},
            "simulation": {
                "strategy": "optimal",
                "glide_path": {"ages": [40, 60], "stock_weights": [0.9, 0.6]},
            },
        }
    )
    assert {heading: [value for _, value in rows] for heading, rows in written.items()} == {
        "Member": ["optimal", "11.5% of salary"],
        "Mortality": ["1.5% a year", "2012", "-1.35e-09"],
        "Rules": ["not allowed", "$50,000 from 20", "yes", "3"],
        "Glide path": ["40; 60", "90%; 60%"],
        "Simulation": ["closed form"],
    }


@pytest.mark.parametrize("code", BY_CODE)
def test_no_warning_keeps_the_apis_names(code):
    assert not set(warning(Notice.of(BY_CODE[code]()))) & set("`_")


def test_a_warnings_amounts_become_dollars_and_its_other_figures_do_not():
    values = {
        "cover_from_age": 25,
        "inactive_months": 16,
        "cover_from_balance": 6_000,
        "cover": 5e4,
        "premium": 22.9,
    }
    notice = BY_CODE["cover_withheld"](reasons=["under_age", "inactive", "low_balance"], **values)
    assert notice.message.endswith(
        "a balance of 6,000. Opting in would give cover of 50,000 for 22.90 a year."
    )
    assert warning(Notice.of(notice)).endswith(
        "the constrained strategy has none. The member is under 25 and has had no contribution for 16 months and "
        "has never had a balance of $6,000. Opting in would give cover of $50,000 for $22.90 a year."
    )


def test_a_notice_that_was_stored_without_values_keeps_its_figures():
    stored = Notice(code="goal_out_of_reach", message="`constrained` expects less. It expects 612,000.")
    assert warning(stored) == "The constrained strategy expects less. It expects 612,000."


def test_a_tables_name_is_never_read_as_a_template():
    name = "{@member.age} `rules` {0}"
    assert warning(Notice.of(about(name, BY_CODE["sells_cover"]()))).startswith(
        f"{name}: The closed form has"
    )


def answer(stock, bond, cash, cover=0.0, premium=0.0, weights=None):
    balance = stock + bond + cash
    if weights is None and balance:
        weights = Holdings(stock=stock / balance, bond=bond / balance, cash=cash / balance)
    allocation = Holdings(stock=stock, bond=bond, cash=cash)
    return SimpleNamespace(allocation=allocation, weights=weights, cover=cover, premium=premium)


@given(st.floats(0, 1e6), st.floats(0, 1e6), st.floats(1e-3, 1e6))
def test_shares_sum_to_100_and_are_within_a_point(stock, bond, cash):
    held = answer(stock, bond, cash)
    split = wording.shares(held)
    assert sum(split.values()) == 100
    assert all(abs(share - 100 * getattr(held.weights, asset)) < 1 for asset, share in split.items())


@pytest.mark.parametrize(
    ("held", "sentences"),
    [
        (
            answer(70, 30, 0, 5e5, 410),
            "Hold 70% in stock and 30% in bonds. Take $500,000 of life cover, for $410 a year.",
        ),
        (
            answer(0, 0, 0, weights=Holdings(stock=1, bond=0, cash=0)),
            "Invest new money 100% in stock. Take no life cover.",
        ),
        (
            answer(900, -500, -400, -200, -2),
            "Hold $900 in stock, by shorting $500 of bonds and borrowing $400. Sell $200 of life cover, for $2 a year.",
        ),
    ],
)
def test_the_advice_in_words(held, sentences):
    assert " ".join(wording.what_to_do(held)) == sentences


def test_ages_are_joined_into_ranges():
    assert wording.spans([41.3, 42, 43, 50, 60, 61]) == "41 to 43, 50 and 60 to 61"
