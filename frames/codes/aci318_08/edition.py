"""ACI 318-08, as a frame file sees it."""

from functools import partial

from frames.codes.aci318_19.records import records_rule
from frames.codes.asce7 import departures as asce7
from frames.codes.asce7.basis import ASCE7_10
from frames.codes.edition import Defaults, Edition
from frames.hazard import Hazard, Spectrum, importance_factors
from frames.model.frame import Frame

BASIC_NOTICE = (
    'detailing = "basic" is a benchmark, and no design to ACI 318-08. It leaves out shear, hoops (taken to conform), '
    "joints, strong columns at the roof, vertical shaking and the limits on materials."
)


def _defaults(detailing: str, spectrum: Spectrum, risk_category: str) -> Defaults:
    return Defaults(importance=importance_factors(spectrum)[risk_category])


def _why_forbidden(frame: Frame) -> str | None:
    unused_by_basic = {
        "hazard.Cd": frame.hazard.deflection_factor,
        "hazard.redundancy": frame.hazard.redundancy,
        "hazard.risk_category": frame.hazard.risk_category != Hazard.risk_category,
        "checks.analysis": frame.analysis,
        "checks.code_drift": frame.code_drift,
        "bars.stock_m": frame.stock_m,
        "bars.column_laps_every": frame.column_laps_every != Frame.column_laps_every,
        "bars.column_bars": frame.column_bars != Frame.column_bars,
    }
    for key, is_given in unused_by_basic.items():
        if frame.basic and is_given:
            return f'{key} is not used by detailing = "basic". Remove the one or the other.'
    return asce7.why_forbidden(frame)


ACI318_08 = Edition(
    title="ACI 318-08",
    pushover_title="ASCE 41-13",
    loads_title=ASCE7_10.loads_title,
    implementations={
        "special": "frames.codes.aci318_08.code:build",
        "basic": "frames.codes.aci318_08.paper.code:build",
    },
    departures=partial(asce7.departures, edition=ASCE7_10),
    defaults=_defaults,
    why_forbidden=_why_forbidden,
    max_fy_mpa=420.0,  # 21.1.5.2
    records_rule=records_rule,
)
