"""Questions about a file: what it leaves open, and the options that give each possible answer."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import TypeVar

from pydantic import ValidationError

from glidecover.errors import InputError
from glidecover_service.platform.problems import Answer, FieldError, OpenQuestions, Question
from glidecover_service.platform.schema import Input

MOST_OFFERED = 48
"""A question offers this many of a file's names, which keeps it short enough to read."""
_MOST_LISTED, _LONGEST_LISTED = 25, 80
# Each round passes one stage of a reader, and none has this many.
_MOST_ROUNDS = 12
_Options = TypeVar("_Options", bound=Input)


class OpenQuestion(OpenQuestions):
    """One question. `text` is the question alone, if `message` also lists the answers. `columns` count from 0."""

    def __init__(
        self,
        field: str,
        message: str,
        answers: Sequence[Answer] = (),
        text: str = "",
        columns: Iterable[int] = (),
    ) -> None:
        positions = [position + 1 for position in columns]
        self.question = Question(field=field, text=text or message, answers=list(answers), columns=positions)
        super().__init__([FieldError(field=field, message=message)], [self.question])


def ask(
    option: str, doubt: str, values: Iterable[str] | Mapping[str, str], others: Sequence[Answer] = ()
) -> OpenQuestion:
    """Ask for one of an option's `values`, which may map to what they mean. `others` are answers that set no value."""
    meanings = values if isinstance(values, Mapping) else dict.fromkeys(map(str, values), "")
    *first, last = (f"{value} ({meaning})" if meaning else value for value, meaning in meanings.items())
    answers = [Answer(label=meaning or value, options={option: value}) for value, meaning in meanings.items()]
    return OpenQuestion(
        option, f"{doubt}. Set `{option}` to {', '.join(first)} or {last}", [*others, *answers], doubt
    )


def ask_which(option: str, doubt: str, names: Collection[str]) -> OpenQuestion:
    """Ask for one of the file's own `names`, such as those of its sheets. Each is quoted whole, to be copied."""
    shown = list(names)[:MOST_OFFERED]
    offered = ", ".join(map(repr, shown)) + (", and so on" if len(names) > len(shown) else "")
    answers = [Answer(label=name, options={option: name}) for name in shown]
    return OpenQuestion(option, f"{doubt}; set `{option}` to one of {offered}", answers)


def answered(options: _Options, answers: Iterable[Answer]) -> _Options:
    """The options with those of these answers on top."""
    given = options.given(exclude_defaults=True)
    for answer in answers:
        for name, value in answer.options.items():
            given[name] = [*given.get(name, []), *value] if isinstance(value, list) else value
    return options.model_validate(given)


def suppose(
    first: OpenQuestions, read: Callable[[_Options], object], options: _Options, pick: int
) -> tuple[list[OpenQuestions], _Options | None]:
    """Give every question its answer at index `pick`, or its last, and read again until none is left.

    Returns the questions met on the way, and the options under which the file was read, if it was.
    """
    met: list[OpenQuestions] = []
    questions = first.questions
    for _ in range(_MOST_ROUNDS):
        assumed = [each.answers[min(pick, len(each.answers) - 1)] for each in questions if each.answers]
        if not assumed:
            break
        try:
            options = answered(options, assumed)
            read(options)
        except ValidationError:
            break  # There are more answers than an option takes.
        except InputError as error:
            # A traceback would keep that reading's columns in memory.
            error.__traceback__ = None
            met.append(
                error if isinstance(error, OpenQuestions) else OpenQuestion(error.field, error.message)
            )
            questions = met[-1].questions
        else:
            return met, options
    return met, None


def every_question(
    first: OpenQuestions, read: Callable[[_Options], object], options: _Options, picks: Sequence[int]
) -> OpenQuestions:
    """The `first` questions that reading a file raised, and those that wait behind them.

    The file is read again under supposed answers, once for each of `picks`. A question that only some of those
    readings meet is conditional.
    """
    trials = [_by_subject(suppose(first, read, options, pick)[0]) for pick in picks]
    found = _by_subject([first])
    for trial in trials:
        for subject, (error, question) in trial.items():
            certain = all(subject in each for each in trials)
            if subject in found:
                known = found[subject][1].answers
                known += [
                    answer
                    for answer in question.answers
                    if answer.options not in [each.options for each in known]
                ]
            elif certain:
                found[subject] = error, question
            elif question.answers:
                error.message, question.conditional = f"depending on the other answers, {error.message}", True
                found[subject] = error, question
    return OpenQuestions(*zip(*found.values(), strict=True))


def _by_subject(asked: Sequence[OpenQuestions]) -> dict[str, tuple[FieldError, Question]]:
    """An option that takes one value is asked for once, however the question is worded."""
    found: dict[str, tuple[FieldError, Question]] = {}
    for each in asked:
        for error, question in zip(each.errors, each.questions, strict=True):
            takes_one = any(
                isinstance(answer.options.get(question.field), str) for answer in question.answers
            )
            found.setdefault(question.field if takes_one else question.text, (error, question))
    return found


def listed(names: Iterable[str]) -> str:
    """Names in quotes for a message, cut short where they are long or many."""
    quoted = [repr(name[:_LONGEST_LISTED]) for name in dict.fromkeys(names)]
    more = f" and {len(quoted) - _MOST_LISTED} more" if len(quoted) > _MOST_LISTED else ""
    return ", ".join(quoted[:_MOST_LISTED]) + more
