"""`glidecover history` and `glidecover calibrate`. Heavy imports wait until they run, so that --help is instant."""

import csv
import inspect
import math
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from glidecover_service.files import choices

if TYPE_CHECKING:
    from glidecover.assumptions.history import History
    from glidecover_service.files.histories.reading import Reading

Files = Annotated[list[Path], typer.Argument(help="CSV or Excel files, which are joined.", readable=False)]

_READING: dict[str, tuple[Any, str]] = {
    "country": (str, "Whose rows to read, where a file has several countries."),
    "sheet": (list[str], "A workbook's sheet, by name or position. Repeat it."),
    "column": (list[str], "A heading to choose, or MEANING=HEADING. Repeat it."),
    "unit": (choices.RateUnit, "Of returns, inflation and yields that do not say."),
    "terms": (choices.Terms, "Of returns and indexes that do not say."),
    "bond_maturity": (float, "The term in years of the bond whose yield is given."),
    "frequency": (choices.Frequency, "Default: the longest period that any file has."),
    "first_year": (int, "Earlier periods are left out."),
    "last_year": (int, "Later periods are left out."),
    "dated_by": (choices.PeriodEnd, "Which end of a quarter or a year its date marks."),
    "date_order": (choices.DateOrder, "dmy reads 03/04/1980 as 3 April."),
    "decimal_mark": (choices.DecimalMark, "comma reads 1.234 as 1234."),
    "encoding": (str, "Such as cp1252."),
}
_FLAGS = {name: f"--{name.replace('_', '-')}" for name in (*_READING, "real_rate")} | {
    "fixed": "--fix",
    "indexed_bond": "--indexed-maturity",
    "indexed_bond.maturity": "--indexed-maturity",
    "indexed_bond.real_yield": "--indexed-yield",
}


def reads_history(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options of an upload, which reach it as its `**reading`."""
    signature = inspect.signature(command)
    *own, _ = signature.parameters.values()
    added = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=None,
            annotation=Annotated[kind | None, typer.Option(help=about)],
        )
        for name, (kind, about) in _READING.items()
    ]
    command.__signature__ = signature.replace(parameters=[*own, *added])  # type: ignore[attr-defined]
    return command


def read_files(files: list[Path], reading: dict[str, Any]) -> "Reading":
    from glidecover.errors import InputError
    from glidecover_service.files.histories.options import HistoryOptions
    from glidecover_service.files.histories.reading import read_history
    from glidecover_service.platform.settings import get_settings

    options = HistoryOptions(**{name: value for name, value in reading.items() if value is not None})
    contents = []
    for path in files:
        try:
            with path.open("rb") as file:
                # One byte past the limit is enough for the reader to refuse it.
                contents.append((path.name, file.read(get_settings().max_mortality_bytes + 1)))
        except OSError as error:
            raise InputError("file", f"{path} cannot be read: {error.strerror}") from None
    return read_history(contents, options)


def tell_reading(read: "Reading") -> None:
    """On standard error, for a command whose answer does not itself say how the files were read."""
    for name, source in read.sources.items():
        typer.echo(f"{name}: {source}", err=True)
    for notice in read.notices:
        typer.echo(f"Warning: {notice.message}", err=True)


@contextmanager
def refusing() -> Iterator[None]:
    """Print bad input's errors, with each option named as its flag, and exit with 2."""
    from pydantic import ValidationError

    from glidecover.errors import InputError
    from glidecover_service.platform.problems import TooLarge
    from glidecover_service.platform.validation import field_errors

    try:
        yield
    except (InputError, ValidationError) as error:
        lines = [f"{_FLAGS.get(each.field, each.field)}: {each.message}" for each in field_errors(error)]
    except TooLarge as error:
        lines = [error.detail]
    else:
        return
    typer.echo(re.sub(r"`(\w+)`", lambda name: _FLAGS.get(name[1], name[0]), "\n".join(lines)), err=True)
    raise typer.Exit(2)


@reads_history
def history(
    files: Files,
    out: Annotated[Path | None, typer.Option(help="Also write the history here, as one plain CSV.")] = None,
    **reading: Any,
) -> None:
    """Show how files of returns, yields or prices are read, with no server."""
    from glidecover.errors import InputError
    from glidecover_service.requests.histories.summary import summarise

    with refusing():
        read = read_files(files, reading)
        try:
            if out is not None and out.exists() and any(map(out.samefile, files)):
                raise InputError("--out", "must not be one of the files that are read")
            if out is not None:
                _write(read.history, out)
        except OSError as error:
            raise InputError("--out", f"cannot be written: {error.strerror}") from None
    print(summarise(read).model_dump_json(indent=2, ensure_ascii=True))


def _write(figures: "History", out: Path) -> None:
    """The headings give the unit, so that the file is read back with no option."""
    with out.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["period_start", *(f"{name}_fraction" for name in figures.series)])
        for period, row in enumerate(zip(*figures.series.values(), strict=True)):
            writer.writerow([figures.label(period), *("" if math.isnan(each) else each for each in row)])


@reads_history
def calibrate(
    files: Files,
    fix: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FIELD=FIGURE", help="Take a figure as given, as equity_premium=0.04. Repeat it."
        ),
    ] = None,
    real_rate: Annotated[
        Literal["past_year", "same_period", "nominal"],
        typer.Option(help="Which inflation is taken off bills."),
    ] = "past_year",
    correct_bias: Annotated[bool, typer.Option(help="Of mean reversion.")] = True,
    indexed_maturity: Annotated[
        float | None, typer.Option(help="Set today's rate from an indexed bond of this many years.")
    ] = None,
    indexed_yield: Annotated[
        float | None, typer.Option(help="That bond's real yield. Default: the files' last.")
    ] = None,
    **reading: Any,
) -> None:
    """Fit the market to files of returns, yields or prices, with no server."""
    from glidecover_service.api.calibrations.present import calibrated
    from glidecover_service.api.calibrations.schemas import CalibrationOptions
    from glidecover_service.platform.schema import Notice

    bond = {"maturity": indexed_maturity, "real_yield": indexed_yield}
    bond = {name: value for name, value in bond.items() if value is not None}
    with refusing():
        options = CalibrationOptions.model_validate(
            {
                "fixed": dict(map(_fixed_figure, fix or [])),
                "real_rate": real_rate,
                "correct_bias": correct_bias,
                "indexed_bond": bond or None,
            }
        )
        read = read_files(files, reading)
        tell_reading(read)
        answer = calibrated(read.history, options, map(Notice.of, read.notices))
    print(answer.model_dump_json(indent=2, ensure_ascii=True))


def _fixed_figure(text: str) -> tuple[str, float]:
    name, _, figure = text.partition("=")
    try:
        return name.strip(), float(figure)
    except ValueError:
        raise typer.BadParameter(
            "write a field and a number, as equity_premium=0.04", param_hint="--fix"
        ) from None
