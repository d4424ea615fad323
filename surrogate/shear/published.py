"""The three published models, each with the code formulas that can be computed from the given inputs."""

import numpy as np

from sections.shear import beams, columns, connectors
from surrogate.shear import quantities as q
from surrogate.shear.estimates import Columns, Estimates, ShearModel, outside_ranges
from surrogate.shear.members import Members, ShearInput

_CAUTION = "These are mean strengths with no safety factor. They never replace a code check."
_PAPERS_FU_MPA = 380.0


def _span_ratio(members: Members) -> np.ndarray:
    """Return a / d, as given or from the shear span."""
    if members.has(q.SHEAR_SPAN) and not members.has(q.SPAN_RATIO):
        return members.derived(q.SPAN_RATIO, members.get(q.SHEAR_SPAN) / members.get(q.EFFECTIVE_DEPTH), q.SHEAR_SPAN)
    return members.get(q.SPAN_RATIO)


def _steel_ratio(members: Members, fraction: ShearInput, percent: ShearInput) -> np.ndarray:
    """Return a steel ratio as a fraction, in whichever of the two forms it is given."""
    if members.has(percent) and not members.has(fraction):
        return members.derived(fraction, members.get(percent) / 100, percent)
    return members.get(fraction)


def _scaled(strengths: Columns, factor: np.ndarray) -> Columns:
    return {name: strength * factor for name, strength in strengths.items()}


def _column_ratios(members: Members) -> tuple[np.ndarray, np.ndarray]:
    """Return p = P / (Ag fc) and w = rho_v fy / sqrt(fc), as given or from the section."""
    if members.has(q.AXIAL_RATIO) and not members.has(q.AXIAL):
        p = members.get(q.AXIAL_RATIO)
    else:
        ag_fc_kn = members.get(q.WIDTH) * members.get(q.DEPTH) * members.get(q.CONCRETE) / 1e3
        p = members.derived(q.AXIAL_RATIO, members.get(q.AXIAL) / ag_fc_kn, q.AXIAL)
    if members.has(q.TIE_INDEX):
        return p, members.get(q.TIE_INDEX)
    ties_mpa = _steel_ratio(members, q.TIE_RATIO, q.TIE_PERCENT) * members.get(q.YIELD)
    return p, members.derived(q.TIE_INDEX, ties_mpa / np.sqrt(members.get(q.CONCRETE)), q.YIELD)


def _estimate_columns(members: Members) -> Estimates:
    p, w = _column_ratios(members)
    rho_l, a_d = _steel_ratio(members, q.BAR_RATIO, q.BAR_PERCENT), _span_ratio(members)
    strengths = {"Published model": columns.published(p, w, rho_l, a_d)}
    values: dict[str, Columns] = {"v": strengths}
    notes = ["v is V / (b d sqrt(fc)). The paper's own tables leave the meaning of a/d uncertain by a factor of 2."]
    if any(members.has(size) for size in (q.WIDTH, q.EFFECTIVE_DEPTH, q.CONCRETE)):
        b_mm, d_mm, fc_mpa = map(members.get, (q.WIDTH, q.EFFECTIVE_DEPTH, q.CONCRETE))
        if members.has(q.DEPTH):  # check that d is plausible beside h
            members.derived(ShearInput("d_h", "d / h", 0.3, 1), d_mm / members.get(q.DEPTH), q.EFFECTIVE_DEPTH)
        strengths["ACI 318-05"] = columns.aci_318(p, w, fc_mpa)
        strengths["Eurocode 2, shares added"] = columns.eurocode_2(p, w, rho_l, fc_mpa, d_mm)
        values = {"V_kN": _scaled(strengths, b_mm * d_mm * np.sqrt(fc_mpa) / 1e3)} | values
    else:
        notes.append("Give b_mm, d_mm and fc_MPa to get the force and the code formulas.")
    return Estimates(values, outside_ranges(columns.RANGES, members), np.zeros(len(members), bool), notes)


def _estimate_connectors(members: Members) -> Estimates:
    theta_deg, bc_mm, tc_mm, fc_mpa = map(members.get, (q.ANGLE, q.STRIP_WIDTH, q.STRIP_THICKNESS, q.CONCRETE))
    if members.has(q.STRIP_HEIGHT) and not members.has(q.HEIGHT_RATIO):
        hcc = members.derived(q.HEIGHT_RATIO, members.get(q.STRIP_HEIGHT) / members.get(q.CORE), q.STRIP_HEIGHT)
    else:
        hcc = members.get(q.HEIGHT_RATIO)
    notes = ["The codes' rules are for headed studs."]
    if not members.has(q.ULTIMATE):
        notes.append(f"They use fu = {_PAPERS_FU_MPA:g} MPa; give fu_MPa to change it.")
    fu_mpa = members.get(q.ULTIMATE) if members.has(q.ULTIMATE) else _PAPERS_FU_MPA
    area_mm2 = bc_mm * tc_mm
    strengths = {
        "Published model": connectors.published_kn(area_mm2, theta_deg, hcc, fc_mpa),
        "AISC 360-10": connectors.aisc_360_kn(area_mm2, fc_mpa, fu_mpa),
        "AASHTO": connectors.aashto_kn(area_mm2, fc_mpa, fu_mpa),
    }
    if members.has(q.PRISM, q.YIELD):
        strengths["GB 50017"] = connectors.gb_50017_kn(
            area_mm2, fc_mpa, members.get(q.PRISM), fu_mpa, members.get(q.YIELD)
        )
    else:
        notes.append("GB 50017 needs fcp_MPa and fy_MPa.")
    core_mm = members.get(q.CORE) if members.has(q.CORE) else None
    if members.has(q.PLATE, q.WIDTH) and core_mm is not None and hcc.min() > 0.5:
        plate_mm, width_ratio = members.get(q.PLATE), bc_mm / members.get(q.WIDTH)
        strengths["Yousefi and Ghalehnovi"] = connectors.yousefi_kn(
            area_mm2, theta_deg, hcc, core_mm, plate_mm, width_ratio
        )
    else:
        notes.append("Yousefi and Ghalehnovi's formula needs hcon_mm, tp_mm, b_mm, and hcc above 0.5.")
    flags = outside_ranges(connectors.RANGES, members)
    return Estimates({"Pu_kN": strengths}, flags, np.zeros(len(members), bool), notes)


def _estimate_beams(members: Members) -> Estimates:
    d_mm, a_d, fc_mpa = members.get(q.EFFECTIVE_DEPTH), _span_ratio(members), members.get(q.CONCRETE)
    if members.has(q.STEEL_AREA) and not members.has(q.STEEL_PERCENT):
        rho = members.derived(
            q.STEEL_PERCENT, 100 * members.get(q.STEEL_AREA) / members.get(q.WIDTH) / d_mm, q.STEEL_AREA
        )
    else:
        rho = members.get(q.STEEL_PERCENT)
    notes = ["v_MPa is V / (b d)."]
    if members.table and not members.has(q.AGGREGATE):
        notes.append("The table has no column ag_mm, so 16 mm aggregate is assumed. Add it, or use --set ag_mm=VALUE.")
        ag_mm = members.inputs_read["ag_mm"] = np.full(len(members), BEAM.typical["ag_mm"])
    else:
        ag_mm = members.get(q.AGGREGATE)
    anfis = beams.anfis(d_mm, a_d, ag_mm, fc_mpa, rho)
    strengths = {
        "ANFIS, guarded": anfis.guarded_mpa,
        "ANFIS, raw": anfis.raw_mpa,
        "ACI 318-14": beams.aci_318(a_d, fc_mpa, rho),
        "Eurocode 2": beams.eurocode_2(d_mm, fc_mpa, rho),
        "CEB-FIP 1990": beams.ceb_fip(d_mm, a_d, fc_mpa, rho),
        "AS 3600-2009": beams.as_3600(d_mm, a_d, fc_mpa, rho),
        "JSCE": beams.jsce(d_mm, fc_mpa, rho),
    }
    values: dict[str, Columns] = {"v_MPa": strengths}
    if members.has(q.WIDTH):
        values = {"V_kN": _scaled(strengths, members.get(q.WIDTH) * d_mm / 1e3)} | values
    else:
        notes.append("Give b_mm to get the force.")
    return Estimates(values, outside_ranges(beams.RANGES, members), ~anfis.trusted, notes)


def _unguarded(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return values, np.zeros(len(values), bool)


def _beam_surface(at: Columns) -> tuple[np.ndarray, np.ndarray]:
    strength = beams.anfis(*(at[name] for name in beams.RANGES))
    return strength.raw_mpa, ~strength.trusted


def _connector_surface(at: Columns) -> tuple[np.ndarray, np.ndarray]:
    return _unguarded(connectors.published_kn(at["bc_mm"] * at["tc_mm"], at["theta_deg"], at["hcc"], at["fc_MPa"]))


COLUMN = ShearModel(
    name="column",
    title="Short column (Beheshti Aval and Ketabdari)",
    caution=_CAUTION,
    estimate=_estimate_columns,
    ranges=columns.RANGES,
    typical={"p": 0.3, "w": 0.4, "rho_l": 0.025, "a_d": 1.2},
    surface=lambda at: _unguarded(columns.published(**at)),
    surface_quantity="v",
    tests="column-tests",
)
CONNECTOR = ShearModel(
    name="connector",
    title="Strip connector (Khatibi, Ghohani Arab and Miri)",
    caution=_CAUTION,
    estimate=_estimate_connectors,
    ranges=connectors.RANGES,
    typical={"theta_deg": 67.5, "bc_mm": 25, "tc_mm": 6, "fc_MPa": 40, "hcc": 0.9},
    surface=_connector_surface,
    surface_quantity="Pu_kN",
    tests="connector-fe",
)
BEAM = ShearModel(
    name="beam",
    title="High-strength beam without stirrups (Ahmadi and Ebadi Jamkhaneh)",
    caution=_CAUTION,
    estimate=_estimate_beams,
    ranges=beams.RANGES,
    typical={"d_mm": 250, "a_d": 3.6, "ag_mm": 16, "fc_MPa": 60, "rho_percent": 2},
    surface=_beam_surface,
    surface_quantity="raw v_MPa",
    guard_note="Eurocode 2 replaces the ANFIS outside its range, and where it is under half or over twice Eurocode 2.",
)
PUBLISHED = {model.name: model for model in (COLUMN, CONNECTOR, BEAM)}
