"""The keys of a frame file. Each is declared once, here or in its design code's schema: see `declarations.key`.

To add a key that a `Frame` holds as it is given, add a field here, with its `attribute`, and that field to `Frame`.
Stored work is matched to its frame by these keys in this order, so never reorder them.
"""

from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator

from frames.codes.registry import CODES
from frames.hazard import LEVELS, RISK_CATEGORIES, SITE_CLASSES, Hazard
from frames.io.declarations import key, required_table
from frames.io.key_types import (
    FORMAT,
    IN_G,
    IN_KN,
    IN_METRES,
    IN_MM,
    IN_MPA,
    NOT_INCHES,
    ConcreteMpa,
    Format,
    Keys,
    SideMm,
    SteelMpa,
)
from frames.io.reading.settings import FileName, Flag, Name, choice, listed, number, numbers, whole
from frames.model.frame import ANALYSES, COLUMN_BARS, FLUSH, JOINTS, MODELS, STRENGTH_PREMIUM, ByMember, Frame
from frames.risk import REPAIR_COSTS, Risk
from frames.units import UNITS
from sections.materials import Materials

MAX_STORIES = 40
MAX_BAYS = 12
MAX_SIZES = 100
MAX_BARS = 8
MAX_SA_G = 3.0
DETAILINGS = tuple(dict.fromkeys(name for edition in CODES.values() for name in edition.detailings))
DRIFT_AS_FRACTION = (0.01, "A drift limit is a fraction, not a percentage")

_ACI_CODES = ("aci318-08", "aci318-19")
IN_KN_M = ((0.009807, "Loads are in kN/m, not kg/m"), (1e-3, "Loads are in kN/m, not N/m"))
_CHANCE_AS_FRACTION = (0.01, "A probability is a fraction, not a percentage")
_SHARE_AS_FRACTION = (0.01, "A share is a fraction, not a percentage")


def _require_short_sign(sign: str) -> str:
    if len(sign) > 12 or not sign.isprintable():
        raise ValueError(f'is {sign!r}. Give a sign or a short code, such as "EUR".')
    return sign


def _require_few_bars(bars_mm: tuple[float, ...]) -> tuple[float, ...]:
    if len(set(bars_mm)) > MAX_BARS:
        raise ValueError(f"lists {len(set(bars_mm))} diameters. Give at most {MAX_BARS}.")
    return bars_mm


def _roman_choice(numerals: tuple[str, ...]) -> BeforeValidator:
    """One of the Roman numerals, which may also be typed as 1, 2, 3."""
    return choice(*numerals, aliases={str(position): numeral for position, numeral in enumerate(numerals, 1)})


def by_level(levels: tuple[str, ...]) -> BeforeValidator:
    """Return a validator that lets a table with a key for each hazard level be given as a list."""

    def as_table(values: object) -> object:
        if isinstance(values, list | tuple) and len(values) == len(levels):
            return dict(zip(levels, values, strict=True))
        return values

    return BeforeValidator(as_table)


Drift = Annotated[float, number(1e-5, 0.1, DRIFT_AS_FRACTION)]
ReturnPeriod = Annotated[float, number(10, 100_000)]
Scale = Annotated[float, number(0.01, 5)]
Torsion = Annotated[float, number(1, 2)]
_Bars = Annotated[tuple[float, ...], numbers(10, 43, *IN_MM), AfterValidator(_require_few_bars)]
_Concretes = Annotated[ByMember, numbers(12, 100, *IN_MPA, rows=True)]
_FloorLoads = Annotated[tuple[float, ...], numbers(0, 200_000, IN_KN)]
_GroupRow = Annotated[tuple[Name, ...], listed(MAX_BAYS + 1, "group names")]
_Grid = Annotated[tuple[_GroupRow, ...], listed(MAX_STORIES, "stories")]
_JointLoads = Annotated[ByMember, numbers(0, 50_000, IN_KN, rows=True)]
_LateralLoad = Annotated[float, number(0, 10_000, IN_KN)]
_Points = Annotated[tuple[Annotated[float, number(0, 1e6)], ...], listed(20_000, "numbers")]
_Rate = Annotated[float, number(0, 1e12)]
_Size = Annotated[tuple[SideMm, SideMm], listed(2, "sides, b and h")]
_Sizes = Annotated[tuple[_Size, ...], listed(MAX_SIZES, "sizes")]
SpanM = Annotated[float, number(1, 20, *IN_METRES)]
_Stiffnesses = Annotated[ByMember, numbers(0.05, 1.5, _SHARE_AS_FRACTION, rows=True)]
StoryM = Annotated[float, number(1.5, 10, *IN_METRES)]


class Geometry(Keys):
    bays_m: Annotated[tuple[SpanM, ...], listed(MAX_BAYS, "bays")] = key(
        "Spans between center lines, from the left", attribute="bays_m"
    )
    stories_m: Annotated[tuple[StoryM, ...], listed(MAX_STORIES, "stories")] = key(
        "Heights between center lines, from the base", attribute="stories_m"
    )
    base: Annotated[str, choice("fixed", "pinned")] = key(
        "Support of the columns", Frame.base, attribute="base", example="pinned"
    )
    beam_offset_mm: Annotated[float, number(0, 1000, words={"flush": FLUSH})] | None = key(
        "[Offset](../buildings.md#beams-off-center) of the beams' axis from the columns'",
        None,
        default_text='`"flush"` with `slab.edge`, otherwise 0',
        attribute="beam_offset_mm",
        example=50,
        example_us=("beam_offset_in", 2),
    )


class Loads(Keys):
    dead_kN_m: Annotated[ByMember, numbers(0, 300, *IN_KN_M, rows=True)] = key(
        "Unfactored dead load on the beams", attribute="dead_kn_m", given_by="beam"
    )
    live_kN_m: Annotated[ByMember, numbers(0, 150, *IN_KN_M, rows=True)] = key(
        "Unfactored live load on the beams", attribute="live_kn_m", given_by="beam"
    )
    self_weight: Flag = key("Whether to add the members' own weight", True, attribute="self_weight", always_stored=True)
    lateral_kN: Annotated[tuple[_LateralLoad, ...], listed(MAX_STORIES, "floor loads")] | None = key(
        "Seismic design force on each floor, which does not change the pushover",
        None,
        default_text="from the hazard",
        attribute="lateral_kn",
        codes=_ACI_CODES,
        note="lateral_kN, with one value a floor, would replace the design force of the hazard.",
    )
    joint_dead_kN: _JointLoads | None = key(
        "Dead load on the top of a column, as from transverse beams",
        None,
        attribute="joint_dead_kn",
        given_by="column",
        example=60,
        example_us=("joint_dead_kip", 15),
    )
    joint_live_kN: _JointLoads | None = key(
        "Live load on the top of a column",
        None,
        attribute="joint_live_kn",
        given_by="column",
        example=20,
        example_us=("joint_live_kip", 5),
    )
    wind_kN: Annotated[tuple[float, ...], numbers(0, 10_000, IN_KN)] | None = key(
        "Wind force at strength level, or characteristic under the Eurocodes",
        None,
        attribute="wind_kn",
        given_by="floor load",
        example=20,
        example_us=("wind_kip", 5),
    )
    leaning_dead_kN: _FloorLoads | None = key(
        "Dead load of [the gravity framing](../buildings.md#leaning-loads) that this frame braces",
        None,
        attribute="leaning_dead_kn",
        given_by="floor load",
        example=400,
        example_us=("leaning_dead_kip", 90),
    )
    leaning_live_kN: _FloorLoads | None = key(
        "Live load of that gravity framing",
        None,
        attribute="leaning_live_kn",
        given_by="floor load",
        example=150,
        example_us=("leaning_live_kip", 35),
    )
    seismic_weight_kN: Annotated[tuple[float, ...], numbers(1, 200_000, IN_KN)] | None = key(
        "Seismic weight",
        None,
        default_text="all dead load + `live_share` x all live load",
        attribute="seismic_weight_kn",
        given_by="floor load",
        example=1500,
        example_us=("seismic_weight_kip", 900),
    )
    live_share: Annotated[float, number(0, 1, _SHARE_AS_FRACTION)] | None = key(
        "Share of the live load in the seismic weight and the nonlinear models; psi_2 in the Eurocodes",
        None,
        default_text="0.25; 0.3 under the Eurocodes",
        attribute="live_share",
        example=0.25,
    )


class Expected(Keys):
    fc: Annotated[float, number(0.8, 2)] = key("Factor on fc in the nonlinear models", Materials.expected_factors[0])
    fy: Annotated[float, number(0.8, 1.6)] = key("Factor on fy in the nonlinear models", Materials.expected_factors[1])


class MaterialKeys(Keys):
    fc_MPa: ConcreteMpa | None = key(
        "Specified cylinder strength of the concrete",
        None,
        default_text="required, unless other keys give every member's concrete",
        attribute="materials.fc_mpa",
    )
    fy_MPa: SteelMpa = key("Specified yield strength of the bars", attribute="materials.fy_mpa")
    hoop_fy_MPa: SteelMpa | None = key(
        "Yield strength of the hoops",
        None,
        default_text="that of the bars",
        attribute="materials.hoop_fy_mpa",
        example=420,
        example_us=("hoop_fy_ksi", 60),
    )
    cover_mm: Annotated[float, number(15, 100, *IN_MM, NOT_INCHES)] = key(
        "Clear cover to the hoops",
        Materials.cover_mm,
        attribute="materials.cover_mm",
        example=40,
        example_us=("cover_in", 1.5),
    )
    expected: Expected = key(
        "Factors on the strengths in the nonlinear models",
        Expected(),
        attribute="materials.expected_factors",
        codes=_ACI_CODES,
        example=vars(Expected()),
    )
    beam_fc_MPa: _Concretes | None = key(
        "Concrete of the beams, the same within a group",
        None,
        default_text="that of the frame",
        attribute="beam_fc_mpa",
        given_by="beam",
        example=28,
        example_us=("beam_fc_ksi", 4),
    )
    column_fc_MPa: _Concretes | None = key(
        "Concrete of the columns, the same within a group",
        None,
        default_text="that of the frame",
        attribute="column_fc_mpa",
        given_by="column",
        example=35,
        example_us=("column_fc_ksi", 6),
    )


class SlabKeys(Keys):
    thickness_mm: Annotated[tuple[float, ...], numbers(40, 500, *IN_MM)] = key(
        "Thickness of [the slab](../buildings.md#slabs), which stiffens and strengthens the beams",
        default_text="no slab",
        attribute="slab.thickness_mm",
        given_by="floor",
        example=150,
        example_us=("thickness_in", 6),
    )
    steel_mm2_m: Annotated[tuple[float, ...], numbers(0, 10_000)] = key(
        "Slab steel parallel to the beam, both layers together, taken at mid-depth",
        (0.0,),
        default_text="0",
        attribute="slab.steel_mm2_m",
        given_by="floor",
        always_stored=True,
        example=500,
        example_us=("steel_in2_ft", 0.25),
    )
    overhang_mm: Annotated[tuple[float, ...], numbers(0, 8000)] | None = key(
        "Width of the flange beyond the web, both sides together", None, attribute="slab.overhang_mm", given_by="floor"
    )
    spacing_m: SpanM | None = key(
        "Distance to the next frame, from which the code finds the overhang; or give the overhang",
        None,
        attribute="slab.spacing_m",
        example=6,
        example_us=("spacing_ft", 20),
    )
    edge: Flag = key(
        "With the spacing: whether the slab is on one side only", False, attribute="slab.edge", example=False
    )


class Groups(Keys):
    stories_per_group: Annotated[int, whole(1, MAX_STORIES)] | None = key(
        "Stories in a tier of [groups](../frame-file.md#groups): exterior columns, interior columns and beams",
        None,
        default_text="1",
    )
    columns: _Grid | None = key(
        'Group of each column, a row a story; `"-"` leaves one out',
        None,
        default_text="in tiers",
        attribute="column_grid",
        note='Or name each member\'s group, a row a story: columns = [["C1", "C2", "C1"]], beams = [["B1", "B1"]].\n'
        'Either may be given alone, and "-" leaves a member out, for a setback.',
    )
    beams: _Grid | None = key(
        'Group of each beam, a row a story; `"-"` leaves one out', None, default_text="in tiers", attribute="beam_grid"
    )


class Scales(Keys):
    IO: Scale = key("Factor on the spectrum at immediate occupancy. The three may not fall", Hazard.scales[0])
    LS: Scale = key("Factor on the spectrum at life safety", Hazard.scales[1])
    CP: Scale = key("Factor on the spectrum at collapse prevention", Hazard.scales[2])


def records_key() -> Any:
    """Return the field of `hazard.records`, which every code has."""
    return key(
        "[Earthquake records](../records.md#giving-records) that judge a design: a file, a folder or an index",
        None,
        default_text="simulated motions",
        attribute="records",
        example="records",
    )


class HazardKeys(Keys):
    spectrum: Annotated[
        str, choice("standard-2800", "asce", "table", aliases={"2800": "standard-2800", "asce7": "asce"})
    ] = key(
        "Kind of [spectrum](../frame-file.md#spectra), each with keys of its own",
        note='spectrum = "standard-2800" takes A and soil; "asce" takes SDS, SD1, TL_s and site_class;\n'
        '"table" takes file (a table of period in s and Sa in g) and site_class. The last two also take S1.',
    )
    A: Annotated[float, number(0.01, 0.8, IN_G, (0.01, "A is in g, not percent"))] | None = key(
        "Design base acceleration of Standard 2800, in g", None
    )
    soil: Annotated[str, _roman_choice(("I", "II", "III", "IV"))] | None = key("Soil type of Standard 2800", None)
    SDS: Annotated[float, number(0.02, MAX_SA_G, IN_G)] | None = key("Design Sa of ASCE 7 at short periods, in g", None)
    SD1: Annotated[float, number(0.01, 2.5, IN_G)] | None = key("Design Sa of ASCE 7 at 1 s, in g", None)
    TL_s: Annotated[float, number(1, 20)] | None = key("Long-period transition of ASCE 7", None)
    file: FileName | None = key("File with a table of period and Sa", None)
    periods_s: _Points | None = key("Periods of a table, in place of `file`", None)
    Sa_g: _Points | None = key("Sa at each of those periods", None)
    site_class: Annotated[str, choice(*SITE_CLASSES)] | None = key("Site class, for ASCE 7 or a table", None)
    scale: Scales = key("Factor on the spectrum at each level", Scales(), attribute="hazard.scales", always_stored=True)
    R: Annotated[float, number(1, 12)] | None = key(
        "Response factor of the design force",
        None,
        default_text="7.5, or [the code's](../aci318-19.md#keys)",
        attribute="hazard.response_factor",
        example=7.5,
    )
    importance: Annotated[float, number(0.5, 2)] | None = key(
        "Factor on the design force, which does not change the pushover",
        None,
        default_text="1, or by the risk category",
        attribute="hazard.importance",
        example=1.0,
    )
    S1: Annotated[float, number(0.01, MAX_SA_G, IN_G)] | None = key(
        "Mapped MCE acceleration at 1 s, in g",
        None,
        default_text="1.5 SD1; 1.875 SD1 on site classes A and B",
        attribute="hazard.s1_g",
    )
    Cd: Annotated[float, number(1, 12)] | None = key(
        "Ratio of the design drift to the elastic drift",
        None,
        default_text="the code's",
        attribute="hazard.deflection_factor",
        example=5.5,
    )
    redundancy: Annotated[float, number(1, 1.5)] | None = key(
        "Redundancy factor",
        None,
        default_text="1.3 in design categories D to F, 1.2 under Standard 2800, otherwise 1",
        attribute="hazard.redundancy",
        example=1.3,
    )
    torsion: Torsion | None = key(
        "Factor on the seismic design forces and drifts for [accidental torsion](../buildings.md#accidental-torsion)",
        None,
        default_text="the standard's for an edge frame",
        attribute="hazard.torsion",
        example=1.1,
    )
    risk_category: Annotated[str, _roman_choice(RISK_CATEGORIES)] | None = key(
        "Risk category, which sets the importance, the drift limit and the objective",
        None,
        default_text="the one that `importance` implies, or II",
        example="II",
    )
    records: FileName | None = records_key()


class Drifts(Keys):
    IO: Drift = key("Limit on story drift at immediate occupancy, as a fraction", 0.01)
    LS: Drift = key("That limit at life safety", 0.02)
    CP: Drift = key("That limit at collapse prevention", 0.04)


class Checks(Keys):
    detailing: Annotated[str, choice(*DETAILINGS)] | None = key(
        '`"special"`; `"intermediate"` under aci318-19; or under aci318-08 `"basic"`, '
        "a benchmark with no checks of shear, hoops or joints",
        None,
        default_text='`"special"`',
        attribute="detailing",
    )
    drift: Drifts = key("Limits on story drift, as fractions", Drifts(), attribute="drift_limits", always_stored=True)
    model: Annotated[str, choice(*MODELS, aliases={"fibre": "fiber"})] = key(
        "[Nonlinear model](../pushover.md), of which imk deteriorates and is for collapse",
        "hinge",
        attribute="model",
        always_stored=True,
    )
    code: Annotated[str, choice(*CODES)] | None = key(
        "Design code, whose keys `rcopt init --code` writes",
        None,
        default_text='`"aci318-19"`; `"aci318-08"` under basic detailing',
        attribute="code",
        example="aci318-19",
    )
    nonstandard: Flag = key(
        "Whether to allow [values more lenient than the standard's]"
        "(../inputs.md#values-that-the-standard-does-not-allow), and claim no standard",
        Frame.nonstandard,
        attribute="nonstandard",
        example=False,
    )
    analysis: Annotated[str, choice(*ANALYSES)] | None = key(
        "Analysis for the seismic design forces",
        None,
        default_text="by the code's rule",
        attribute="analysis",
        example="modal",
    )
    code_drift: Drift | None = key(
        "Limit on the design drift",
        None,
        default_text="the code's",
        attribute="code_drift",
        codes=_ACI_CODES,
        example=0.015,
    )
    pushover_only: Flag | None = key(
        "Whether a verdict leaves out [the time histories](../earthquakes.md)",
        None,
        default_text="`false`; `true` under basic detailing with no records",
        attribute="pushover_only",
        example=False,
    )
    collapse_probability: Annotated[float, number(0.001, 0.5, _CHANCE_AS_FRACTION)] | None = key(
        "Largest [chance of collapse](../earthquakes.md#a-limit-on-the-chance-of-collapse) at the MCE, by FEMA P695",
        None,
        default_text="not checked",
        attribute="collapse_probability",
        example=0.1,
    )
    strong_column: Annotated[float, number(0.1, 5)] | None = key(
        "Required ratio of the columns' to the beams' strength at a joint",
        None,
        default_text="1.2; 1.3 under the Eurocodes; not checked in an intermediate frame",
        attribute="strong_column",
        example=1.5,
    )


class ModelKeys(Keys):
    joints: Annotated[str, choice(*JOINTS, aliases={"centreline": "center-line"})] | None = key(
        "Model of [the joints](../buildings.md#joints)",
        None,
        default_text="center-line under aci318-08, otherwise semi-rigid",
        attribute="joints",
        example="semi-rigid",
    )
    beam_stiffness: _Stiffnesses | None = key(
        "Beams' share of Ec Ig in the nonlinear models",
        None,
        default_text="the standard's",
        attribute="beam_stiffness",
        given_by="beam",
        example=0.3,
    )
    column_stiffness: _Stiffnesses | None = key(
        "Columns' share of Ec Ig in the nonlinear models",
        None,
        default_text="the standard's",
        attribute="column_stiffness",
        given_by="column",
        example=0.5,
    )
    damping: Annotated[float, number(0, 0.2, (0.01, "Damping is a fraction, not a percentage"))] | None = key(
        "Damping ratio under earthquake records",
        None,
        default_text="0.05; 0.025 under aci318-19",
        attribute="damping",
        example=0.05,
    )


class Costs(Keys):
    concrete_per_m3: _Rate = key(
        "Price of concrete, in any one currency", 105.0, attribute="prices.concrete_per_m3", always_stored=True
    )
    steel_per_kg: _Rate = key("Price of reinforcement", 0.9, attribute="prices.steel_per_kg", always_stored=True)
    formwork_per_m2: _Rate = key("Price of formwork", 92.0, attribute="prices.formwork_per_m2", always_stored=True)
    concrete_carbon_per_m3: _Rate = key(
        "[Embodied carbon](../frame-file.md#carbon) of concrete, in kg of CO2e",
        288.0,
        attribute="carbon.concrete_per_m3",
        always_stored=True,
    )
    steel_carbon_per_kg: _Rate = key(
        "Embodied carbon of reinforcement", 1.99, attribute="carbon.steel_per_kg", always_stored=True
    )
    formwork_carbon_per_m2: _Rate = key(
        "Embodied carbon of formwork", 0.0, attribute="carbon.formwork_per_m2", always_stored=True
    )
    currency: Annotated[Name, AfterValidator(_require_short_sign)] = key(
        "Sign that results print, of up to 12 characters", Frame.currency, attribute="currency", example="$"
    )
    concrete_fc_MPa: ConcreteMpa | None = key(
        "[Strength of the concrete](../frame-file.md#stronger-concrete) that the price and the carbon are for",
        None,
        default_text="28; the frame's, if its price is given",
        attribute="priced_fc_mpa",
    )
    strength_premium: Annotated[float, number(0, 1, _SHARE_AS_FRACTION)] | None = key(
        "Share by which concrete's price and carbon rise for each 10 MPa",
        None,
        default_text="0.15; 0 under basic detailing",
        attribute="strength_premium",
        example=STRENGTH_PREMIUM,
    )


class Catalog(Keys):
    beams_mm: _Sizes | None = key(
        "Beam sizes, each as `[b, h]`", None, default_text="[the code's](../frame-file.md#catalogs)"
    )
    columns_mm: _Sizes | None = key(
        "Column sizes, each as `[b, h]`, with h in the plane of the frame", None, default_text="the code's"
    )
    beam_bar_mm: _Bars | None = key(
        f"Bar diameter of beams, or up to {MAX_BARS} for the search to choose from", None, default_text="the code's"
    )
    column_bar_mm: _Bars | None = key(
        f"Bar diameter of columns, or up to {MAX_BARS} for the search to choose from", None, default_text="the code's"
    )
    spacing_step_mm: Annotated[float, number(1, 50, *IN_MM, NOT_INCHES)] | None = key(
        "Step to which hoop spacings are rounded down",
        None,
        default_text="the code's",
        attribute="sizes.spacing_step_mm",
        example=25,
        example_us=("spacing_step_in", 0.5),
    )


class BarKeys(Keys):
    stock_m: Annotated[float, number(6, 30, *IN_METRES)] | None = key(
        "Longest bar that can be had. Longer runs are [lapped](../bars.md#laps)",
        None,
        default_text="12 m; 60 ft with US bars",
        attribute="stock_m",
        example=12,
        example_us=("stock_ft", 60),
    )
    column_laps_every: Annotated[int, whole(1, MAX_STORIES)] = key(
        "Stories from one lap of the column bars to the next",
        Frame.column_laps_every,
        attribute="column_laps_every",
        example=2,
    )
    column_bars: Annotated[str, choice(*COLUMN_BARS)] = key(
        "Where a plane frame's columns carry [their bars](../bars.md#bars-around-a-column)",
        Frame.column_bars,
        attribute="column_bars",
        example="perimeter",
    )


class ReturnPeriods(Keys):
    IO: ReturnPeriod = key("Return period of the hazard at IO, in years. The three must rise", Risk.return_periods[0])
    LS: ReturnPeriod = key("Return period at LS", Risk.return_periods[1])
    CP: ReturnPeriod = key("Return period at CP", Risk.return_periods[2])


class RiskKeys(Keys):
    replacement_value: Annotated[float, number(1, 1e18)] = key(
        "Value of the part of the building that the frame carries, in the currency of the prices",
        default_text="no [lifetime cost](../trade-offs.md#lifetime-cost)",
        attribute="risk.replacement_value",
        example=2_000_000,
    )
    occupancy: Annotated[str, choice(*REPAIR_COSTS, aliases={f"{name}s": name for name in REPAIR_COSTS})] = key(
        "Occupancy, which sets the costs of repair",
        Risk.occupancy,
        attribute="risk.occupancy",
        always_stored=True,
        example=Risk.occupancy,
    )
    discount_rate: Annotated[float, number(0, 0.5, (0.01, "A rate is a fraction, not a percentage"))] = key(
        "Annual discount rate, as a fraction",
        Risk.discount_rate,
        attribute="risk.discount_rate",
        always_stored=True,
        example=Risk.discount_rate,
    )
    years: Annotated[float, number(1, 1000)] = key(
        "Years of use", Risk.years, attribute="risk.years", always_stored=True, example=Risk.years
    )
    return_periods: Annotated[ReturnPeriods, by_level(LEVELS)] = key(
        "Return period of the hazard at each level, in years",
        ReturnPeriods(),
        attribute="risk.return_periods",
        always_stored=True,
        example=vars(ReturnPeriods()),
    )


class FrameFile(Keys):
    format: Format = key("Version of this layout", FORMAT)
    name: Name | None = key("Name shown in reports", None, default_text="the file's stem")
    units: Annotated[str, choice(*UNITS)] | None = key(
        "Units in which results are shown", None, default_text="those of the bays"
    )
    geometry: Geometry = required_table()
    loads: Loads = required_table()
    materials: MaterialKeys = required_table()
    slab: SlabKeys | None = None
    groups: Groups = Groups()
    hazard: HazardKeys = required_table()
    checks: Checks = Checks()
    model: ModelKeys = ModelKeys()
    costs: Costs = Costs()
    catalog: Catalog = Catalog()
    risk: RiskKeys | None = None
    bars: BarKeys = BarKeys()
