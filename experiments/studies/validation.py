"""The models against laboratory tests: `python -m experiments.studies.validation --data FOLDER`."""

from pathlib import Path
from typing import Annotated

import numpy as np
import typer
from matplotlib.figure import Figure

from experiments.commands.options import Force
from experiments.exit_status import run_with_exit_status
from experiments.outputs import write_text
from experiments.reports.figures.style import svg
from experiments.studies.published_frames import RESULTS_FILE, check_published_frames, published_table
from experiments.studies.published_stripes import MAX_UNRESOLVED, run_stripes, stripes_table, unresolved_share
from experiments.studies.tested_columns import FAILURES, ColumnTests, read_column_tests
from experiments.studies.tested_frame import LoadCurve, calculated_curves, read_measured_curve
from experiments.terminal import messages
from frames.io.storage.locks import hold_files
from opensees_models.workers import open_workers
from sections.errors import InputError

COLUMNS_FILE, FRAME_FILE = Path("columns/peer_rectangular.csv"), Path("frames/vecchio_emara.csv")
PEAK_TOLERANCES = {"hinge": 0.20, "fiber": 0.15}
_STATIONS_MM = (10, 20, 30, 50, 100, 150)
_OUTPUTS = ("validation.md", "validation-columns.svg", "validation-frame.svg")


def peak_error(measured: LoadCurve, calculated: LoadCurve) -> float:
    """Return the relative error of the calculated peak base shear."""
    return calculated.peak_kn / measured.peak_kn - 1


def summary(columns: ColumnTests, measured: LoadCurve, curves: dict[str, LoadCurve]) -> str:
    """Return Markdown tables of the column tests and the frame test."""
    lines = [
        "## Section strength",
        "",
        f"Measured over calculated moment, for {len(columns.ratios)} columns. {columns.left_out} more lack a value.",
        "",
        "| Failure, with n = P / (b h fc) | Tests | Mean | CoV | Lowest | Below 1 |",
        "|---|---|---|---|---|---|",
    ]
    for name, ratios in columns.samples().items():
        mean, unsafe = ratios.mean(), (ratios < 1).sum()
        spread = ratios.std(ddof=1) / mean
        lines.append(f"| {name} | {len(ratios)} | {mean:.2f} | {spread:.1%} | {ratios.min():.2f} | {unsafe} |")
    lines += [
        "",
        "## The Vecchio-Emara frame",
        "",
        "| Base shear, kN | Measured | Hinges | Fibers | Hinges, rigid joints | Fibers, rigid joints |",
        "|---|---|---|---|---|---|",
    ]
    all_curves = measured, *curves.values()
    for roof_mm in _STATIONS_MM:
        if roof_mm <= measured.roof_mm[-1]:
            lines.append(_row(f"At {roof_mm} mm", *(curve.shear_at_kn(roof_mm) for curve in all_curves)))
    lines.append(_row("Peak", *(curve.peak_kn for curve in all_curves)))
    return "\n".join([*lines, ""])


def _row(title: str, measured_kn: float, *calculated_kn: float) -> str:
    cells = ["not reached" if np.isnan(kn) else f"{kn:.0f} ({kn / measured_kn - 1:+.1%})" for kn in calculated_kn]
    return f"| {title} | {measured_kn:.0f} | {' | '.join(cells)} |"


@svg
def columns_plot(columns: ColumnTests) -> Figure:
    """Plot measured over calculated moment against the axial load."""
    figure = Figure(figsize=(6.4, 3.4))
    axes = figure.subplots()
    axes.axhline(1.0, color="#444444", linewidth=0.8)
    for failure, marker in zip(FAILURES, "os^", strict=True):
        rows = columns.failures == failure
        axes.plot(columns.axial_ratios[rows], columns.ratios[rows], marker, markersize=4, alpha=0.8, label=failure)
    axes.set(xlabel="Axial load, P / (b h fc)", ylabel="Measured / calculated moment", ylim=(0, None))
    axes.legend(title="Failure", loc="upper left")
    return figure


@svg
def frame_plot(measured: LoadCurve, curves: dict[str, LoadCurve]) -> Figure:
    """Plot the measured and calculated curves of the tested frame."""
    figure = Figure(figsize=(6.4, 3.4))
    axes = figure.subplots()
    axes.plot(*measured, ".", color="#444444", markersize=4, label="measured")
    for model, curve in curves.items():
        axes.plot(*curve, label=model)
    axes.set(xlabel="Top displacement, mm", ylabel="Base shear, kN", xlim=(0, None), ylim=(0, None))
    axes.legend(loc="lower center")
    return figure


def validate(
    data: Annotated[Path, typer.Option(metavar="FOLDER", help=f"It holds {COLUMNS_FILE} and {FRAME_FILE}.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="For the tables and plots.")] = Path("runs/validation"),
    stripes: Annotated[
        list[str] | None, typer.Option(metavar="FRAME", help="Also shake this published building. May be repeated.")
    ] = None,
    force: Force = False,
) -> None:
    """Compare rcopt with column tests, a frame test and published buildings. Exits 1 if one is far off."""
    if missing := [str(name) for name in (COLUMNS_FILE, FRAME_FILE) if not (data / name).is_file()]:
        raise InputError(
            f"{data}: there is no {' and no '.join(missing)}. The test data are public, and not part of rcopt: "
            "docs/validation.md says where to get them and how to lay them out."
        )
    columns, measured = read_column_tests(data / COLUMNS_FILE), read_measured_curve(data / FRAME_FILE)
    with hold_files([out / name for name in _OUTPUTS], force, ()), open_workers(None if stripes else 1) as workers:
        curves = calculated_curves(float(measured.roof_mm[-1]), workers)
        published = check_published_frames(data, workers) if (data / RESULTS_FILE).is_file() else []
        stripe_results = list(run_stripes(data, stripes, workers)) if stripes else []
        tables = summary(columns, measured, curves)
        if published:
            tables += f"\n{published_table(published)}"
        if stripe_results:
            tables += f"\n{stripes_table(stripe_results)}"
        for name, text in zip(_OUTPUTS, (tables, columns_plot(columns), frame_plot(measured, curves)), strict=True):
            write_text(out / name, text)
    print(tables, end="")
    messages.print(f"Tables and plots: {out}")
    met = [abs(peak_error(measured, curves[model])) <= tolerance for model, tolerance in PEAK_TOLERANCES.items()]
    met += [
        stripe.meets_target and unresolved_share(stripe_results, "imk") <= MAX_UNRESOLVED for stripe in stripe_results
    ]
    raise typer.Exit(0 if all(met) else 1)


def main() -> None:
    """Run `validate` as a command."""
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
    app.command()(validate)
    run_with_exit_status(app)


if __name__ == "__main__":
    main()
