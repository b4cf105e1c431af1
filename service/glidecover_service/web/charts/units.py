"""Figures as people read them, on an axis or in a sentence."""

import math
from enum import Enum

MINUS = "−"
_MULTIPLES = ((1e12, "tn"), (1e9, "bn"), (1e6, "m"), (1e3, "k"))


def number(value: float, digits: int = 3) -> str:
    """At least `digits` significant digits, with no exponent and no trailing zeros."""
    places = 0 if value == 0 else min(12, max(0, digits - 1 - math.floor(math.log10(abs(value)))))
    text = f"{abs(value):,.{places}f}"
    text = text.rstrip("0").rstrip(".") if places else text
    return (MINUS if value < 0 and text != "0" else "") + text


def _with_dollar(text: str) -> str:
    return f"{MINUS}${text[1:]}" if text.startswith(MINUS) else f"${text}"


def money(value: float) -> str:
    """Whole dollars, or dollars and cents for a small amount."""
    if abs(value) >= 100 or round(value, 2) == round(value):
        return _with_dollar(number(round(value), 1))
    return _with_dollar(f"{value:.2f}".replace("-", MINUS))


def about(value: float) -> str:
    """Money to three significant digits, for a figure decades away."""
    return money(float(f"{value:.3g}"))


def short_money(value: float, digits: int = 3) -> str:
    value = float(f"{value:.{digits}g}")
    size, suffix = next((pair for pair in _MULTIPLES if abs(value) >= pair[0]), (1, ""))
    return _with_dollar(number(value / size, digits)) + suffix


def percent(value: float, digits: int = 2) -> str:
    return number(100 * value, digits) + "%"


def whole_percent(value: float) -> str:
    return number(round(100 * value), 1) + "%"


def chance(value: float) -> str:
    """A probability, which is never rounded to impossible or to certain."""
    if 0 < value < 0.005:
        return "under 1%"
    return "over 99%" if 0.995 <= value < 1 else whole_percent(value)


class Unit(Enum):
    MONEY = "money"
    PERCENT = "percent"
    NUMBER = "number"
    YEAR = "year"

    def write(self, value: float, digits: int = 3) -> str:
        if self is Unit.YEAR:
            return f"{value:g}"
        writers = {Unit.MONEY: short_money, Unit.PERCENT: percent, Unit.NUMBER: number}
        return writers[self](value, digits)
