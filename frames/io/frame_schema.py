"""The keys of a frame file, with their bounds and the unit slips that people make."""

from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from frames.codes.registry import CODES
from frames.hazard import LEVELS, RISK_CATEGORIES, SITE_CLASSES
from frames.io.reading.settings import FileName, Flag, Name, Settings, choice, listed, number, numbers, whole
from frames.model.frame import ANALYSES, FLUSH, JOINTS, MODELS, ByMember, Frame
from frames.risk import REPAIR_COSTS, Risk
from frames.units import UNITS
from sections.materials import Materials

FORMAT = 1
MAX_STORIES = 40
MAX_BAYS = 12
MAX_SIZES = 100
MAX_BARS = 8
MAX_SA_G = 3.0
IN_G = (1 / 9.81, "Accelerations are in g, not m/s2")

IN_METRES = ((1e-3, "Lengths are in metres"), (1e-2, "Lengths are in metres"))
IN_MM = ((1e3, "Sizes are in mm"), (10.0, "Sizes are in mm"))
_MPA = (
    (0.006895, "Strengths are in MPa, not psi"),
    (0.09807, "Strengths are in MPa, not kg/cm2"),
    (6.895, "Strengths are in MPa, not ksi"),
    (1e-3, "Strengths are in MPa, not kPa"),
    (1e-6, "Strengths are in MPa, not Pa"),
)
_LINE_LOAD = ((0.009807, "Loads are in kN/m, not kg/m"), (1e-3, "Loads are in kN/m, not N/m"))


def _readable_format(version: int) -> int:
    if version > FORMAT:
        raise ValueError(f"is {version}, and this version of rcopt reads format {FORMAT}. Upgrade rcopt.")
    return version


def _short(sign: str) -> str:
    if len(sign) > 12 or not sign.isprintable():
        raise ValueError(f'is {sign!r}. Give a sign or a short code, such as "EUR".')
    return sign


def _few_bars(bars_mm: tuple[float, ...]) -> tuple[float, ...]:
    if len(set(bars_mm)) > MAX_BARS:
        raise ValueError(f"lists {len(set(bars_mm))} diameters. Give at most {MAX_BARS}.")
    return bars_mm


Format = Annotated[int, whole(1, 10**6), AfterValidator(_readable_format)]
SideMm = Annotated[float, number(150, 2000, *IN_MM)]
BarMm = Annotated[float, number(10, 43, *IN_MM)]
_Bars = Annotated[tuple[float, ...], numbers(10, 43, *IN_MM), AfterValidator(_few_bars)]
_Sizes = Annotated[
    tuple[Annotated[tuple[SideMm, SideMm], listed(2, "sides, b and h")], ...], listed(MAX_SIZES, "sizes")
]
_Grid = Annotated[
    tuple[Annotated[tuple[Name, ...], listed(MAX_BAYS + 1, "group names")], ...], listed(MAX_STORIES, "stories")
]
Drift = Annotated[float, number(1e-5, 0.1, (0.01, "A drift limit is a fraction, not a percentage"))]
Scale = Annotated[float, number(0.01, 5)]
_Rate = Annotated[float, number(0, 1e12)]
_FORCE = (1e-3, "Forces are in kN, not N")
_FloorLoads = Annotated[tuple[float, ...], numbers(0, 200_000, _FORCE)]
_JointLoads = Annotated[ByMember, numbers(0, 50_000, _FORCE, rows=True)]
Torsion = Annotated[float, number(1, 2)]
_Concretes = Annotated[ByMember, numbers(12, 100, *_MPA, rows=True)]
_Stiffnesses = Annotated[ByMember, numbers(0.05, 1.5, (0.01, "A share is a fraction, not a percentage"), rows=True)]
_Concrete = Annotated[float, number(12, 100, *_MPA)]
_Steel = Annotated[float, number(200, 700, *_MPA)]


class Keys(Settings):
    any_units = True


class Geometry(Keys):
    bays_m: Annotated[tuple[Annotated[float, number(1, 20, *IN_METRES)], ...], listed(MAX_BAYS, "bays")]
    stories_m: Annotated[tuple[Annotated[float, number(1.5, 10, *IN_METRES)], ...], listed(MAX_STORIES, "stories")]
    base: Annotated[str, choice("fixed", "pinned")] = Frame.base
    beam_offset_mm: Annotated[float, number(0, 1000, words={"flush": FLUSH})] | None = None


class Loads(Keys):
    dead_kN_m: Annotated[ByMember, numbers(0, 300, *_LINE_LOAD, rows=True)]
    live_kN_m: Annotated[ByMember, numbers(0, 150, *_LINE_LOAD, rows=True)]
    joint_dead_kN: _JointLoads | None = None
    joint_live_kN: _JointLoads | None = None
    self_weight: Flag = True
    lateral_kN: (
        Annotated[tuple[Annotated[float, number(0, 10_000, _FORCE)], ...], listed(MAX_STORIES, "floor loads")] | None
    ) = None
    wind_kN: Annotated[tuple[float, ...], numbers(0, 10_000, _FORCE)] | None = None
    leaning_dead_kN: _FloorLoads | None = None
    leaning_live_kN: _FloorLoads | None = None
    seismic_weight_kN: Annotated[tuple[float, ...], numbers(1, 200_000, _FORCE)] | None = None
    live_share: Annotated[float, number(0, 1, (0.01, "A share is a fraction, not a percentage"))] | None = None


class Expected(Keys):
    fc: Annotated[float, number(0.8, 2)] = Materials.expected_factors[0]
    fy: Annotated[float, number(0.8, 1.6)] = Materials.expected_factors[1]


class Strengths(Settings):
    fc_MPa: _Concrete
    fy_MPa: _Steel


class MaterialKeys(Keys):
    fc_MPa: _Concrete | None = None
    fy_MPa: _Steel
    beam_fc_MPa: _Concretes | None = None
    column_fc_MPa: _Concretes | None = None
    hoop_fy_MPa: _Steel | None = None
    cover_mm: Annotated[float, number(15, 100, *IN_MM, (25.4, "Sizes are in mm, not inches"))] = Materials.cover_mm
    expected: Expected = Expected()


class SlabKeys(Keys):
    thickness_mm: Annotated[tuple[float, ...], numbers(40, 500, *IN_MM)]
    overhang_mm: Annotated[tuple[float, ...], numbers(0, 8000)] | None = None
    spacing_m: Annotated[float, number(1, 20, *IN_METRES)] | None = None
    edge: Flag | None = None
    steel_mm2_m: Annotated[tuple[float, ...], numbers(0, 10_000)] = (0.0,)


class ModelKeys(Keys):
    joints: Annotated[str, choice(*JOINTS, aliases={"centreline": "center-line"})] | None = None
    beam_stiffness: _Stiffnesses | None = None
    column_stiffness: _Stiffnesses | None = None
    damping: Annotated[float, number(0, 0.2, (0.01, "Damping is a fraction, not a percentage"))] | None = None


class Groups(Keys):
    stories_per_group: Annotated[int, whole(1, MAX_STORIES)] | None = None
    columns: _Grid | None = None
    beams: _Grid | None = None


class Scales(Keys):
    IO: Scale = 0.44
    LS: Scale = 1.0
    CP: Scale = 1.5


def _roman(numerals: tuple[str, ...]) -> Any:
    return choice(*numerals, aliases={str(number): numeral for number, numeral in enumerate(numerals, 1)})


_SPECTRUM_ALIASES = {"2800": "standard-2800", "asce7": "asce"}
_Points = Annotated[tuple[Annotated[float, number(0, 1e6)], ...], listed(20_000, "numbers")]


class HazardKeys(Keys):
    spectrum: Annotated[str, choice("standard-2800", "asce", "table", aliases=_SPECTRUM_ALIASES)]
    A: Annotated[float, number(0.01, 0.8, IN_G, (0.01, "A is in g, not percent"))] | None = None
    soil: Annotated[str, _roman(("I", "II", "III", "IV"))] | None = None
    SDS: Annotated[float, number(0.02, MAX_SA_G, IN_G)] | None = None
    SD1: Annotated[float, number(0.01, 2.5, IN_G)] | None = None
    TL_s: Annotated[float, number(1, 20)] | None = None
    site_class: Annotated[str, choice(*SITE_CLASSES)] | None = None
    file: FileName | None = None
    periods_s: _Points | None = None
    Sa_g: _Points | None = None
    scale: Scales = Scales()
    R: Annotated[float, number(1, 12)] | None = None
    importance: Annotated[float, number(0.5, 2)] | None = None
    S1: Annotated[float, number(0.01, MAX_SA_G, IN_G)] | None = None
    risk_category: Annotated[str, _roman(RISK_CATEGORIES)] | None = None
    Cd: Annotated[float, number(1, 12)] | None = None
    redundancy: Annotated[float, number(1, 1.5)] | None = None
    torsion: Torsion | None = None


class Drifts(Keys):
    IO: Drift = 0.01
    LS: Drift = 0.02
    CP: Drift = 0.04


DETAILINGS = tuple(dict.fromkeys(name for own in CODES.values() for name in own.detailings))


class _Code(Keys):
    code: Annotated[str, choice(*CODES)] | None = None


class CodeOnly(Keys):
    checks: _Code


class Checks(_Code):
    detailing: Annotated[str, choice(*DETAILINGS)] | None = None
    analysis: Annotated[str, choice(*ANALYSES)] | None = None
    code_drift: Drift | None = None
    drift: Drifts = Drifts()
    model: Annotated[str, choice(*MODELS, aliases={"fibre": "fiber"})] = "hinge"
    nonstandard: Flag = Frame.nonstandard


class Costs(Keys):
    concrete_per_m3: _Rate = 105.0
    steel_per_kg: _Rate = 0.9
    formwork_per_m2: _Rate = 92.0
    # kg of CO2e; docs/frame-file.md gives the sources
    concrete_carbon_per_m3: _Rate = 288.0
    steel_carbon_per_kg: _Rate = 1.99
    formwork_carbon_per_m2: _Rate = 0.0
    currency: Annotated[Name, AfterValidator(_short)] = Frame.currency


class Catalog(Keys):
    beams_mm: _Sizes | None = None
    columns_mm: _Sizes | None = None
    beam_bar_mm: _Bars | None = None
    column_bar_mm: _Bars | None = None
    spacing_step_mm: Annotated[float, number(1, 50, *IN_MM, (25.4, "Sizes are in mm, not inches"))] | None = None


ReturnPeriod = Annotated[float, number(10, 100_000)]


class ReturnPeriods(Keys):
    IO: ReturnPeriod = Risk.return_periods[0]
    LS: ReturnPeriod = Risk.return_periods[1]
    CP: ReturnPeriod = Risk.return_periods[2]


def by_level(levels: tuple[str, ...]) -> BeforeValidator:
    """For a table with a key for each level, which may also be given as a list."""

    def as_table(values: object) -> object:
        if isinstance(values, list | tuple) and len(values) == len(levels):
            return dict(zip(levels, values, strict=True))
        return values

    return BeforeValidator(as_table)


class RiskKeys(Keys):
    replacement_value: Annotated[float, number(1, 1e18)]
    occupancy: Annotated[str, choice(*REPAIR_COSTS, aliases={f"{own}s": own for own in REPAIR_COSTS})] = Risk.occupancy
    discount_rate: Annotated[float, number(0, 0.5, (0.01, "A rate is a fraction, not a percentage"))] = (
        Risk.discount_rate
    )
    years: Annotated[float, number(1, 1000)] = Risk.years
    return_periods: Annotated[ReturnPeriods, by_level(LEVELS)] = ReturnPeriods()


def required_table() -> Any:
    """An absent table is validated as an empty one, so that the message names a key to add."""
    return Field(default={}, validate_default=True)


class FrameFile(Keys):
    format: Format = FORMAT
    name: Name | None = None
    units: Annotated[str, choice(*UNITS)] | None = None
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


def table_keys(file: type[FrameFile], table: str) -> list[str]:
    """List the keys of a table that every file has."""
    keys: Any = file.model_fields[table].annotation
    return list(keys.model_fields)
