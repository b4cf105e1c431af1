"""A member file's layout as TOML, which the command line writes for its user to edit and give back."""

import json
import textwrap
import tomllib
from pathlib import Path

from glidecover.errors import InputError
from glidecover_service.api.censuses.proposal import Proposal
from glidecover_service.files.members.mapping import IGNORE
from glidecover_service.files.members.options import MOST_ENTRIES, MemberFileOptions
from glidecover_service.platform.problems import Question

_OPEN = "?"
_LISTS = ("columns", "units", "codes")
_PREAMBLE = (
    f"How to read a member file. Replace each {_OPEN} with the true answer, or delete its line if the question "
    "does not apply. Correct anything else that is wrong, and give this file to `glidecover census --layout-file`. "
    "Its keys are those of a plan's member_file."
)


def read_layout(path: Path) -> MemberFileOptions:
    try:
        stated = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise InputError("--layout-file", f"cannot be read: {error.strerror}") from None
    except ValueError as error:
        cause = str(error) if isinstance(error, tomllib.TOMLDecodeError) else "save it as UTF-8"
        raise InputError("--layout-file", f"is not valid TOML: {cause}") from None
    for name, value in stated.items():
        for entry in map(str, value if isinstance(value, list) else [value]):
            if _OPEN in (entry.partition("=")[0], entry.rpartition("=")[2]):
                raise InputError(
                    "--layout-file", f"still has a {_OPEN} under {name}. Replace it with the answer"
                )
    return MemberFileOptions.model_validate(stated)


def layout_text(proposal: Proposal, options: MemberFileOptions) -> str:
    """The proposal, with the `options` that it was made under, and a ? for each answer that is wanted."""
    given = options.given(include=set(MemberFileOptions.model_fields), exclude_defaults=True)
    given |= {"layout": proposal.layout} | (
        {"other_columns": "ignore"} if proposal.stated is not None else {}
    )
    lines = _comment(_PREAMBLE)
    for question in proposal.questions:
        lines += ["#", *_comment(_asked(question))]
        lines += [f"#   {answer.label}: {json.dumps(answer.options)}" for answer in question.answers]
        if question.answers:
            for name, value in question.answers[-1].options.items():
                if isinstance(value, str):
                    given[name] = _OPEN
                elif name != "columns" and not question.conditional:
                    given[name] = [
                        *given.get(name, []),
                        *(f"{each.rpartition('=')[0]}={_OPEN}" for each in value),
                    ]
    lines += ["", *(f"{name} = {_toml(value)}" for name, value in given.items() if name not in _LISTS)]
    lines += ["", "columns = [", *_column_lines(proposal, options), "]"]
    for name in _LISTS[1:]:
        lines += ["", f"{name} = [", *(f"  {_toml(entry)}," for entry in given.get(name, [])), "]"]
    return "\n".join(lines) + "\n"


def _column_lines(proposal: Proposal, options: MemberFileOptions) -> list[str]:
    """A line for each column. Where the layout cannot be stated whole, those read by their headings are comments."""
    entries = options.columns if proposal.stated is None else proposal.stated
    places = {f"#{column.position}": column for column in proposal.columns}
    lines = [f"  {_toml(entry)}," for entry in entries if entry.partition("=")[2] not in places]
    fields = {place: field for field, _, place in (entry.partition("=") for entry in entries)}
    # Once it is left out, nothing would ask again about a column that may give each row's pay period.
    offered = [
        answer.options.get("columns", []) for question in proposal.questions for answer in question.answers
    ]
    for place, column in places.items():
        doubted = column.doubted or [f"pay_frequency={place}"] in offered
        unstated = column.field if column.field and proposal.stated is None else IGNORE
        entry = f"{_OPEN if doubted else fields.get(place, unstated)}={place}"
        is_stated = doubted or place in fields or (proposal.stated is not None and len(places) < MOST_ENTRIES)
        lines.append(f"  {'# ' * (not is_stated)}{_toml(entry) + ',':32}  # {column.heading}".rstrip(" #"))
    return lines


def _asked(question: Question) -> str:
    return f"{'Depending on the other answers' if question.conditional else 'Question'}: {question.text}."


def _comment(text: str) -> list[str]:
    return textwrap.wrap(text, 110, initial_indent="# ", subsequent_indent="# ")


def _toml(value: object) -> str:
    """JSON writes text, numbers and true as TOML does."""
    return json.dumps(value, ensure_ascii=False)
