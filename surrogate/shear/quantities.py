"""The inputs of the published models. Their bounds catch mistakes of unit, and are wider than the models' ranges."""

from surrogate.shear.members import AS_PERCENT, MIN_STEEL_PERCENT, ShearInput

_IN_MM = ((1000, "Lengths are in mm"),)
_AS_FRACTION = ((0.01, "This ratio is a fraction, not percent"),)


def _length(symbol: str, meaning: str, least: float, most: float, *aliases: str) -> ShearInput:
    return ShearInput(f"{symbol}_mm", meaning, least, most, _IN_MM, (symbol, *aliases), f"--{symbol}")


def _strength(symbol: str, meaning: str, least: float, most: float) -> ShearInput:
    slips = ((0.0981, "Strengths are in MPa, not kg/cm2"), (0.006895, "Strengths are in MPa, not psi"))
    return ShearInput(f"{symbol}_MPa", meaning, least, most, slips, (symbol,), f"--{symbol}")


WIDTH = _length("b", "the width", 20, 10_000, "bw", "bw_mm")
DEPTH = _length("h", "the overall depth", 40, 10_000)
EFFECTIVE_DEPTH = _length("d", "the effective depth", 40, 10_000)
SHEAR_SPAN = _length("a", "the shear span", 20, 50_000, "shear_span_mm")
SPAN_RATIO = ShearInput("a_d", "the shear span over the effective depth", 0.1, 20, option="--a-d")
CONCRETE = _strength("fc", "the concrete strength", 5, 200)
YIELD = _strength("fy", "the yield strength", 150, 2000)

AXIAL = ShearInput(
    "axial_kN", "the axial compression", 0, 100_000, ((0.001, "Forces are in kN"),), ("P_kN",), "--axial"
)
AXIAL_RATIO = ShearInput("p", "P / (Ag fc)", 0, 1.5, _AS_FRACTION, option="--p")
TIE_INDEX = ShearInput("w", "rho_v fy / sqrt(fc)", 0, 10, option="--w")
BAR_RATIO = ShearInput("rho_l", "the longitudinal steel ratio", 0.001, 0.1, _AS_FRACTION, option="--rho-l")
BAR_PERCENT = ShearInput("rho_l_percent", "the longitudinal steel in percent", MIN_STEEL_PERCENT, 10, (AS_PERCENT,))
TIE_RATIO = ShearInput("rho_v", "the tie ratio Av / (b s)", 0, 0.05, _AS_FRACTION, option="--rho-v")
TIE_PERCENT = ShearInput("rho_v_percent", "the tie ratio in percent", 0.03, 5, (AS_PERCENT,), may_be_zero=True)

ANGLE = ShearInput("theta_deg", "the strip's angle", 5, 90, ((57.29, "Angles are in degrees"),), ("theta",), "--theta")
STRIP_WIDTH = _length("bc", "the strip's width", 2, 500)
STRIP_THICKNESS = _length("tc", "the strip's thickness", 0.5, 50)
STRIP_HEIGHT = _length("hc", "the connector's height", 10, 2000)
CORE = _length("hcon", "the thickness of the core", 10, 2000)
HEIGHT_RATIO = ShearInput("hcc", "the connector's height over the core's", 0.1, 1, _AS_FRACTION, option="--hcc")
PLATE = _length("tp", "the plate's thickness", 0.5, 100)
ULTIMATE = _strength("fu", "the steel's tensile strength", 200, 2500)
PRISM = _strength("fcp", "the concrete's prism strength", 5, 200)

AGGREGATE = _length("ag", "the aggregate size", 1, 100, "dg", "dg_mm")
STEEL_PERCENT = ShearInput(
    "rho_percent",
    "the steel ratio in percent",
    MIN_STEEL_PERCENT,
    15,
    (AS_PERCENT,),
    ("rho", "rho_l_percent"),
    "--rho",
)
STEEL_AREA = ShearInput("As_mm2", "the area of tension steel", 5, 1e6, aliases=("As",))
