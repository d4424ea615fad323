"""ACI 318-19, as a frame file sees it."""

from functools import partial

from frames.codes.aci318_19.records import records_rule
from frames.codes.asce7 import departures as asce7
from frames.codes.asce7.basis import ASCE7_22, response_factor
from frames.codes.edition import Defaults, Edition
from frames.hazard import Spectrum, importance_factors
from sections.sizes import light_sizes


def _defaults(detailing: str, spectrum: Spectrum, risk_category: str) -> Defaults:
    importance = importance_factors(spectrum)[risk_category]
    return Defaults(response_factor(detailing, spectrum), importance, joints="semi-rigid", damping=0.025)


ACI318_19 = Edition(
    title="ACI 318-19",
    pushover_title="ASCE 41-17",
    loads_title=ASCE7_22.loads_title,
    implementations=dict.fromkeys(("special", "intermediate"), "frames.codes.aci318_19.code:build"),
    departures=partial(asce7.departures, edition=ASCE7_22),
    max_fy_mpa=550.0,  # Table 20.2.2.4(a)
    defaults=_defaults,
    why_forbidden=asce7.why_forbidden,
    sizes=light_sizes,
    max_span_ratio=1.5,
    records_rule=records_rule,
    usual_level="CP",
    building="frames.codes.aci318_19.building:build",
)
