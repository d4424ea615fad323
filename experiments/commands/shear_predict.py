"""`rcopt shear predict`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from experiments.commands.delivery import printed_afterwards
from experiments.commands.options import Force, Json
from experiments.commands.shear_options import Assignments, ModelArgument, TableArgument, given_inputs
from experiments.outputs import write_text
from experiments.reports.shear_prediction import prediction_csv, prediction_json, show_prediction
from experiments.terminal import messages
from frames.io.storage.locks import hold_files
from sections.errors import InputError
from surrogate.shear.fitted import open_model
from surrogate.shear.members import Members, open_table

Value = float | None


def _input(option: str, meaning: str, panel: str) -> Any:
    """Return the option for one input of a model."""
    return typer.Option(option, help=meaning, rich_help_panel=panel, metavar="X", show_default=False)


def shear_predict(
    model_name: ModelArgument,
    table_name: TableArgument = None,
    b: Annotated[Value, _input("--b", "Width, mm.", "Member")] = None,
    d: Annotated[Value, _input("--d", "Effective depth, mm.", "Member")] = None,
    a_d: Annotated[Value, _input("--a-d", "Shear span over effective depth.", "Member")] = None,
    a: Annotated[Value, _input("--a", "Shear span, mm, in place of --a-d.", "Member")] = None,
    fc: Annotated[Value, _input("--fc", "Concrete strength, MPa.", "Member")] = None,
    fy: Annotated[Value, _input("--fy", "Yield strength of the ties or the strip, MPa.", "Member")] = None,
    h: Annotated[Value, _input("--h", "Overall depth, mm.", "Column")] = None,
    axial: Annotated[Value, _input("--axial", "Axial compression, kN.", "Column")] = None,
    rho_l: Annotated[Value, _input("--rho-l", "Longitudinal steel ratio, as a fraction.", "Column")] = None,
    rho_v: Annotated[Value, _input("--rho-v", "Tie ratio Av / (b s), as a fraction.", "Column")] = None,
    p: Annotated[Value, _input("--p", "P / (Ag fc), in place of --axial and --h.", "Column")] = None,
    w: Annotated[Value, _input("--w", "rho_v fy / sqrt(fc), in place of --rho-v and --fy.", "Column")] = None,
    theta: Annotated[Value, _input("--theta", "Angle of the strip, degrees.", "Connector")] = None,
    bc: Annotated[Value, _input("--bc", "Width of the strip, mm.", "Connector")] = None,
    tc: Annotated[Value, _input("--tc", "Thickness of the strip, mm.", "Connector")] = None,
    hcc: Annotated[Value, _input("--hcc", "Connector height over core thickness.", "Connector")] = None,
    hc: Annotated[Value, _input("--hc", "Connector height, mm, with --hcon in place of --hcc.", "Connector")] = None,
    hcon: Annotated[Value, _input("--hcon", "Core thickness, mm.", "Connector")] = None,
    fu: Annotated[Value, _input("--fu", "Tensile strength of the strip, MPa (380).", "Connector")] = None,
    fcp: Annotated[Value, _input("--fcp", "Prism strength, MPa, for GB 50017.", "Connector")] = None,
    tp: Annotated[Value, _input("--tp", "Plate thickness, mm, for Yousefi and Ghalehnovi.", "Connector")] = None,
    ag: Annotated[Value, _input("--ag", "Aggregate size, mm.", "Beam")] = None,
    rho: Annotated[Value, _input("--rho", "Tension steel ratio, in percent.", "Beam")] = None,
    assignments: Assignments = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE.csv", help="Write the members and estimates.")] = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Estimate the shear strength of each member, and write and print the estimates."""
    lengths = {"b": b, "d": d, "a": a, "h": h, "bc": bc, "tc": tc, "hc": hc, "hcon": hcon, "tp": tp, "ag": ag}
    options = {f"{name}_mm": value for name, value in lengths.items()}
    options |= {"fc_MPa": fc, "fy_MPa": fy, "fu_MPa": fu, "fcp_MPa": fcp, "axial_kN": axial, "theta_deg": theta}
    options |= {"a_d": a_d, "rho_l": rho_l, "rho_v": rho_v, "p": p, "w": w, "hcc": hcc, "rho_percent": rho}
    model = open_model(model_name)
    members = Members(open_table(table_name) if table_name else None, given_inputs(assignments, options))
    estimates = model.estimate(members)
    members.refuse_unused_options()
    if out and out.suffix.lower() in (".xlsx", ".xls", ".json"):
        raise InputError(f"--out {out}: the estimates are written as CSV. Give a name that ends in .csv.")
    prediction = model, members, estimates
    with (
        hold_files([out], force, (model_name, table_name)),
        printed_afterwards(as_json, lambda: prediction_json(*prediction), lambda: show_prediction(*prediction)),
    ):
        if out:
            write_text(out, prediction_csv(members, estimates))
            messages.print(f"Wrote {out}")
