"""What a plan says of its yearly cycle: the options that members can hold, and what counts as a change."""

from glidecover.errors import InputError
from glidecover.fields import Block, Field, Given, ListOf
from glidecover.kinds import MONEY, SHARE, TEXT, Fraction

# Every pair and every three of the options are tried, which stays quick up to this many.
_MOST_OPTIONS = 24
# Thirds typed to three places miss 1 by this much.
_SUM_TOLERANCE = 0.0011
ASSETS = ("stock", "bond", "cash")


def _is_fully_invested(option: Given) -> None:
    if abs(sum(option.get(asset, 0.0) for asset in ASSETS) - 1) > _SUM_TOLERANCE:
        raise InputError("", "stock, bond and cash must add up to 1")


def _have_own_names(options: list[Given]) -> None:
    if len({" ".join(option["name"].casefold().split()) for option in options}) < len(options):
        raise ValueError("each must have a name of its own, in more than case and spacing")


OPTION = Block(
    {
        "name": Field(TEXT, "Name", required=True, example="Balanced"),
        **{
            asset: Field(SHARE, asset.capitalize(), f"The fraction that it holds in {asset}. Default 0.")
            for asset in ASSETS
        },
        "fee": Field(Fraction(0, 0.1), "Fee", "A fraction of the money in it, a year. Default 0."),
    },
    _is_fully_invested,
)
OPTIONS = ListOf(OPTION, _MOST_OPTIONS, rule=_have_own_names)
CYCLE = Block(
    {
        "option_tolerance": Field(
            SHARE,
            "Fewer options will do within",
            "Advice uses the fewest options whose mix is within this distance of the ideal. The distance between two\n"
            "mixes is the share of the balance that must move to turn one into the other. Default 0.03.",
            per="of the balance",
            default=0.03,
        ),
        "mix_tolerance": Field(
            SHARE,
            "No switch within",
            "A member whose mix is within this distance of the advice is left alone. Default 0.1.",
            per="of the balance",
            default=0.1,
        ),
        "cover_tolerance": Field(
            SHARE,
            "No change of cover within",
            "Cover within this fraction of the advice is left alone. Default 0.2.",
            per="of the advice",
            default=0.2,
        ),
        "least_cover_change": Field(
            MONEY,
            "Smallest change of cover",
            "Nor is cover changed by less than this. Default 10,000.",
            default=1e4,
        ),
        "automatic_acceptance_limit": Field(
            MONEY,
            "Limit for automatic acceptance",
            "A rise in cover to above this needs underwriting. Default: none.",
        ),
        "material_change": Field(
            Fraction(0.01, 1),
            "A material change",
            "A member starts a new strategy where their pay or contributions are this fraction above what the old one\n"
            "expected, or it expected this fraction more. Default 0.25.",
            default=0.25,
        ),
        "max_totals_move": Field(
            Fraction(0.01, 1),
            "A census stops if a total moves by",
            "A census stops where its count of members, or its total of balances, pay or contributions, is more than\n"
            "this fraction above or below the previous census's, after inflation. Default: it only warns.",
        ),
    }
)
