"""How notices and errors are worded for people who have never seen the API's JSON."""

from collections.abc import Mapping
from typing import Any

from glidecover.kinds import Unit
from glidecover.notices import reword
from glidecover.wording import Audience, Template, Wording
from glidecover_service.platform.schema import Notice
from glidecover_service.web.charts import units
from glidecover_service.web.reports import fields

STRATEGIES = {
    "constrained": "the constrained strategy",
    "glide_path": "the glide path",
    "optimal": "the closed form",
}
_NAMED = STRATEGIES | {
    "rules": "the plan’s rules",
    # Warnings go on with "of contributions" and "of salary", which these labels already say.
    "rules.max_premium_share": "the plan’s permitted share",
    "rules.max_premium_salary_share": "the plan’s permitted share",
}
# A message may name a field without its block. The first field of that name is the one meant.
_LABELS = {
    name: field.label
    for path, field in reversed(fields.FIELDS.items())
    for name in (path, path.rpartition(".")[2])
}


class People(Audience):
    """They get labels in place of names, and figures in dollars and percentages."""

    def __init__(self, more_labels: Mapping[str, str] | None = None) -> None:
        self._labels = _LABELS | dict(more_labels or {})

    def choose(self, wording: Wording) -> Template:
        return wording.for_people or wording.for_programmers

    def text(self, literal: str) -> str:
        parts = literal.split("`")
        for index in range(1, len(parts), 2):
            name = self.name(parts[index])
            starts_sentence = parts[index - 1].endswith(". ") or (index == 1 and not parts[0])
            parts[index] = name[:1].upper() + name[1:] if starts_sentence else name
        return "".join(parts)

    def name(self, field: str) -> str:
        return _NAMED.get(field) or (f"“{self._labels[field]}”" if field in self._labels else field)

    def figure(self, value: Any, style: str) -> str:
        if style == "percent_down":  # so that typing the figure in has the effect that the notice describes
            return f"{int(value * 1000) / 10:g}%"
        written = super().figure(value, style)
        if not style.startswith("money"):
            return written
        return f"{units.MINUS}${written[1:]}" if written.startswith("-") else f"${written}"

    def bound(self, value: float, unit: str) -> str:
        return super().bound(value, unit) if unit == Unit.TEXT.value else fields.write(value, Unit(unit))


PEOPLE = People()


def warning(notice: Notice) -> str:
    return reword(notice.restored(), PEOPLE)


def as_sentence(cause: str) -> str:
    """An error's cause follows the field's name in the API. Beside a form's field it stands alone."""
    starts_with_id = any(mark in cause.partition(" ")[0] for mark in "-:")  # A table's id keeps its case.
    cause = cause if starts_with_id else cause[:1].upper() + cause[1:]
    return cause if cause.endswith(".") else f"{cause}."
