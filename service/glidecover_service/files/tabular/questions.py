"""Questions about a file: what it leaves open, and the options that give each possible answer."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

from glidecover.errors import InputError

MOST_OFFERED = 48
"""A question offers this many of a file's names, which keeps it short enough to read."""
_MOST_LISTED, _LONGEST_LISTED = 25, 80


@dataclass(frozen=True)
class Answer:
    label: str
    """What choosing it says, such as "it is paid from taxed pay"."""
    options: dict[str, str | list[str]]
    """The options to send, on top of those already sent. A list gives an option several times."""


@dataclass(frozen=True)
class Question:
    field: str
    """The option that settles it."""
    text: str
    answers: list[Answer]


class OpenQuestion(InputError):
    """A file cannot be read until `question` is answered. `text` is the question, if `message` says more."""

    def __init__(self, field: str, message: str, answers: Sequence[Answer] = (), text: str = "") -> None:
        super().__init__(field, message)
        self.question = Question(field, text or message, list(answers))


def ask(
    option: str, doubt: str, values: Iterable[str] | Mapping[str, str], others: Sequence[Answer] = ()
) -> OpenQuestion:
    """Ask for one of an option's `values`, which may map to what they mean. `others` are answers that set no value."""
    meanings = values if isinstance(values, Mapping) else dict.fromkeys(map(str, values), "")
    *first, last = (f"{value} ({meaning})" if meaning else value for value, meaning in meanings.items())
    answers = [Answer(meaning or value, {option: value}) for value, meaning in meanings.items()]
    return OpenQuestion(
        option, f"{doubt}. Set `{option}` to {', '.join(first)} or {last}", [*others, *answers]
    )


def ask_which(option: str, doubt: str, names: Collection[str]) -> OpenQuestion:
    """Ask for one of the file's own `names`, such as those of its sheets. Each is quoted whole, to be copied."""
    shown = list(names)[:MOST_OFFERED]
    offered = ", ".join(map(repr, shown)) + (", and so on" if len(names) > len(shown) else "")
    answers = [Answer(name, {option: name}) for name in shown]
    return OpenQuestion(option, f"{doubt}; set `{option}` to one of {offered}", answers)


def listed(names: Iterable[str]) -> str:
    """Names in quotes for a message, cut short where they are long or many."""
    quoted = [repr(name[:_LONGEST_LISTED]) for name in dict.fromkeys(names)]
    more = f" and {len(quoted) - _MOST_LISTED} more" if len(quoted) > _MOST_LISTED else ""
    return ", ".join(quoted[:_MOST_LISTED]) + more
