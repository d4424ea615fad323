"""The figures and sentences that explain a building's analysis under any code."""

from typing import Any, NamedTuple

import numpy as np

from frames.analysis.model import LIVE, CodeModel, stories_by_plane
from frames.codes.loads import REVERSED, Loads
from frames.model.building import Building
from frames.model.floor_plan import PLANES

REPORTED_MODES = 3
_MAX_RIGID_SPAN_DEPTHS, _MAX_NOTCH_SHARE = 3.0, 0.2  # ASCE 7-22 12.3.1.2, and Table 12.3-1


class BuildingModes(NamedTuple):
    """The modes of the elastic design model, with the longest period first."""

    periods_s: np.ndarray
    mass_shares: np.ndarray
    """[mode; along x, along y or in twist]: the effective mass, as a share of the whole."""
    shapes: np.ndarray
    """[mode, floor; along x, along y or turn]: the movement of the center of mass, to any scale."""
    centers_m: np.ndarray
    """[floor, x or y]: the center of mass."""


def building_modes(model: CodeModel) -> BuildingModes:
    """Return the modes of the building that this model has checked."""
    work, (along_x, along_y) = model.workspace, stories_by_plane(model)
    order, roots = np.argsort(-work.periods_s, kind="stable"), np.sqrt(work.weights).reshape(-1, 3)
    scaled = work.shapes[order].reshape(len(order), -1, 3)
    mass_shares = (scaled * roots).sum(axis=1) ** 2 / (roots**2).sum(axis=0)
    centers_m = np.column_stack([along_y["center_m"], -along_x["center_m"]])
    return BuildingModes(work.periods_s[order], mass_shares, scaled / roots, centers_m)


def building_figures(model: CodeModel, drift_limit: float) -> dict[str, Any]:
    """Return the figures under "seismic" in result.json that every code has.

    The keys that a plane frame has too hold the values of the governing direction.
    """
    modes, stories = building_modes(model), stories_by_plane(model)
    by_axis = {
        plane: {
            "period_s": float(direction["period_s"]),
            "design_period_s": float(direction["design_period_s"]),
            "Cs": float(along["lateral_kn"].sum() / along["weight_kn"].sum()),
            "base_shear_kN": float(along["lateral_kn"].sum()),
            "floor_forces_kN": along["lateral_kn"].tolist(),
            "modal_scale": float(direction["modal_scale"]),
            "design_drifts": along["design_drift"].tolist(),
            "stability": along["stability"].tolist(),
            "torsion_factors": along["torsion_factor"].tolist(),
            "torsional_irregularity": float(direction["torsion_ratio"]),
        }
        for plane, direction, along in zip(PLANES, model.workspace.directions, stories, strict=True)
    }
    governing = max(by_axis.values(), key=lambda figures: figures["Cs"])  # type: ignore[arg-type, return-value]
    return {
        "analysis": "modal",
        "design_period_s": governing["design_period_s"],
        "Cs": governing["Cs"],
        "periods_s": modes.periods_s[:REPORTED_MODES].tolist(),
        "mass_shares": modes.mass_shares[:REPORTED_MODES].tolist(),
        "centers_of_mass_m": modes.centers_m.tolist(),
        "torsional_irregularity": float(model.workspace.directions["torsion_ratio"].max()),
        "design_drifts": stories["design_drift"].max(axis=0).tolist(),
        "drift_limit": drift_limit,
        "stability": stories["stability"].max(axis=0).tolist(),
        "directions": by_axis,
    }


def building_summary(figures: dict[str, Any], torsion: str) -> str:
    """Return the main seismic figures for the terminal, with a sentence on torsion."""
    lines = [
        f"Along {plane}: period {along['period_s']:.2f} s   Base shear {along['Cs']:.4f} W   "
        f"Design drift {max(along['design_drifts']):.2%} of {figures['drift_limit']:.2%}"
        for plane, along in figures["directions"].items()
    ]
    return "\n".join([*lines, torsion])


def building_assumptions(building: Building, loads: Loads, stiffness: str) -> list[str]:
    """Return sentences on the model and the combinations. `stiffness` names the members' share of Ec Ig."""
    main = (each.name for each in loads.combinations if each.live_case == LIVE and not each.name.endswith(REVERSED))
    patterns = len({combination.live_case for combination in loads.combinations}) - 1
    sentences = [
        "Floors are rigid in their plane, and members have no torsional stiffness. All modes count, by CQC.",
        "Beams are centered on the columns. Their bars lie one diameter further in, where the beams cross.",
        f"The code checks use an elastic analysis with {stiffness}, under {'; '.join(main)}"
        + (f", and under {patterns} patterns of live load." if patterns else "."),
        "The cost is that of the beams and columns. It leaves out the slabs.",
    ]
    if gravity := sorted({member.line for member in building.topology.members if not member.is_seismic}):
        sentences.append(
            f"The gravity lines ({', '.join(gravity)}) add no lateral stiffness to that analysis. They are detailed as "
            "the seismic lines are, but need no strong columns, and they take part in the nonlinear analyses."
        )
    return sentences


def flexible_floor_warnings(building: Building) -> list[str]:
    """Return a warning if some floor is too long or too deeply notched to be taken as rigid without proof."""
    for story, plan in enumerate(building.plans, 1):
        along_x_m, along_y_m = sides_m = plan.width_across_m("y"), plan.width_across_m("x")
        notched = any(min(x_m / along_x_m, y_m / along_y_m) > _MAX_NOTCH_SHARE for _, x_m, y_m in plan.notches_m())
        if notched or _longest_span_depths(building, story - 1, sides_m) > _MAX_RIGID_SPAN_DEPTHS:
            fault = "has a deep notch or a large opening" if notched else "spans over three times its depth"
            return [f"Floor {story} {fault}. It is taken to be rigid, so check its diaphragm separately."]
    return []


def _longest_span_depths(building: Building, story: int, sides_m: tuple[float, float]) -> float:
    """Return the largest distance between adjacent seismic lines, over the floor's depth along them."""
    plan, ratios = building.plans[story], []
    for axis, plane in enumerate(PLANES):
        lines_m = {plan.position_m(point)[1 - axis] for point in plan.points() if building.is_seismic(plane, point)}
        ratios.append(np.diff(sorted(lines_m)).max(initial=0.0) / sides_m[axis])
    return max(ratios)
