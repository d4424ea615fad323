"""`rcopt check`."""

from experiments.commands.delivery import printed_afterwards
from experiments.commands.inputs import with_model
from experiments.commands.options import DesignArgument, FrameArgument, Model, OutputFlags, Solver
from experiments.exit_status import exit_with_verdict
from experiments.outputs import json_text, write_text
from experiments.reports import frame as summary
from experiments.run_folder import start_folder
from experiments.terminal import compilation_notice, messages
from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from frames.nonlinear.solver import OPENSEES, choose_solver
from opensees_models.analyses import verify
from opensees_models.pushover import get_ready
from opensees_models.workers import open_workers

_RESULT, _REPORT = "result.json", "report.html"


def check(
    *,
    frame_source: FrameArgument,
    design_file: DesignArgument,
    model: Model = None,
    solver: Solver = None,
    output: OutputFlags,
) -> None:
    """Verify one design, write and print the result, and exit with the verdict."""
    frame = with_model(read_frame(frame_source), model)
    solver = choose_solver(frame, solver, OPENSEES)
    design = read_design(design_file, frame)
    with start_folder(output.out, "check", (_RESULT, _REPORT), output.force, (frame_source, design_file)) as folder:
        with open_workers(1) as workers, compilation_notice():
            workers.submit(get_ready, None)  # the worker starts while the compiled checks load
            verdict = verify(frame, design, workers, solver)
        content = summary.verdict_content(verdict)

        def show() -> None:
            summary.show_verdict(verdict)
            if verdict.feasible:
                summary.show_unconfirmed(frame_source, design_file)

        with printed_afterwards(output.as_json, lambda: content, show):
            if folder:
                from experiments.reports.frame import write_report  # matplotlib is slow to import

                with folder.writing() as staging:
                    write_text(staging / _RESULT, json_text(content))
                    write_report(staging, verdict)
    if output.out:
        messages.print(f"Report: {output.out / _REPORT}")
    # A design that fails a check fails, whatever became of its pushover.
    exit_with_verdict(verdict.feasible, lost=0 if verdict.failed else workers.lost)
