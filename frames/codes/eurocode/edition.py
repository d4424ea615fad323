"""The Eurocodes, as a frame file sees them."""

from frames.codes.edition import Defaults, Edition
from frames.codes.eurocode.seismic_basis import departures, irregularity
from frames.codes.wording import Wording
from frames.model.frame import Frame
from frames.nonlinear.history.acceptance import RecordsRule
from sections.codes.eurocode.materials import FCK_RANGE_MPA, FYK_RANGE_MPA
from sections.sizes import CatalogSizes

LEVELS = ("DL", "SD", "NC")
_BEAM_DEPTHS_MM = {250: (350, 550), 300: (400, 700), 350: (550, 800), 400: (650, 900)}
_MAX_LOW_STORIES = 6


def _sizes(units: str, stories: int) -> CatalogSizes:
    """Return the default catalog. Its beam bars are thin, since the depth of a joint limits their diameter."""
    beams_mm = (
        (float(b), float(h)) for b, (least, most) in _BEAM_DEPTHS_MM.items() for h in range(least, most + 1, 50)
    )
    sizes = CatalogSizes(tuple(beams_mm)).with_bars("beam", [20.0, 16.0])
    return sizes.with_bars("column", [20.0, 16.0 if stories <= _MAX_LOW_STORIES else 25.0])


def _why_forbidden(frame: Frame) -> str | None:
    for materials in dict.fromkeys(member.materials for member in frame.topology.members):
        for name, value_mpa, (least, most) in (
            ("A concrete has an fck", materials.fc_mpa, FCK_RANGE_MPA),
            ("materials.fy_MPa is an fyk", materials.fy_mpa, FYK_RANGE_MPA),
            ("materials.hoop_fy_MPa is an fyk", materials.fyt_mpa, FYK_RANGE_MPA),
        ):
            if not least <= value_mpa <= most:
                return f"{name} of {value_mpa:g} MPa. Under the Eurocodes, give one from {least:g} to {most:g} MPa."
    if frame.analysis == "lateral-force" and (why := irregularity(frame)):
        return f'checks.analysis is "lateral-force", which EN 1998-1 forbids for this frame: {why}. Give "modal".'
    return None


def _records_rule(frame: Frame, level: str) -> RecordsRule:
    """Return the acceptance rule for time histories, by EN 1998-1 3.2.3.1 and 4.3.3.4.3."""
    return RecordsRule(
        drift_limit=frame.drift_limits[LEVELS.index(level)],
        notice=(
            "By EN 1998-1 3.2.3.1 and 4.3.3.4.3. The suite's mean spectrum is at least 90% of the target from 0.2 T1 "
            "to 2 T1, and its mean peak acceleration at least ag S. Chord rotations have the limits of EN 1998-3: "
            "their mean from seven records on, and else the largest. No run may collapse, be unresolved or take a "
            "hinge past the end of its backbone. Shear is left to capacity design and the pushover."
        ),
        min_records_for_means=7,
        min_records=3,
        takes_median=False,
        holds_rotations=True,
        lost_share=0.0,
        period_range=(0.2, 2.0),
        average_floor=0.0,
        holds_ground_acceleration=True,
    )


EUROCODE = Edition(
    title="EN 1992-1-1:2004 with EN 1998-1:2004",
    pushover_title="EN 1998-3:2005",
    building="frames.codes.eurocode.building:build",
    loads_title=lambda spectrum: "EN 1998-1:2004",
    implementations={"DCM": "frames.codes.eurocode.code:build"},
    departures=departures,
    max_fy_mpa=FYK_RANGE_MPA[1],
    keys=(
        *(f"hazard.{key}" for key in ("agR", "ground", "type", "q")),
        "materials.concrete",
        "materials.steel_class",
        "checks.damage_limit",
        "annex",
    ),
    dialect="frames.codes.eurocode.keys:EurocodeDialect",
    levels=LEVELS,
    wording=Wording(
        levels="damage limitation (DL), significant damage (SD) and near collapse (NC), by the N2 method",
        gravity="G + {live_share:g} Q",
        lateral_forces="Fb is shared out by weight times level.",
        unfactored="characteristic",
        beam_strength="MRd",
        column_strengths=("NRd", "MRd"),
        rotation="chord rotation",
        column_rotation_clause="A.3.2",
        beam_rotation_clause="A.3.2",
        target_headers=("T*", "Se", "Fy", "qu"),
        strength_check="cyclic_shear",
        strength_meaning="Shear / cyclic shear strength",
        strength_clause="A.3.3",
        strength_advice="",
    ),
    starter="apartments",
    defaults=lambda detailing, spectrum, risk_category: Defaults(joints="semi-rigid", live_share=0.3),
    why_forbidden=_why_forbidden,
    sizes=_sizes,
    max_span_ratio=1.5,
    records_rule=_records_rule,
    strong_column=1.3,  # EN 1998-1 4.4.2.3(4)
    usual_level="SD",
)
