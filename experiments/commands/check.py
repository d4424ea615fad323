"""`rcopt check`."""

from experiments.commands.delivery import printed_afterwards
from experiments.commands.options import DesignArgument, Force, FrameArgument, Json, OutFolder
from experiments.commands.record_options import Model, with_model
from experiments.exit_status import exit_with_verdict
from experiments.interrupts import stop_on_interrupt
from experiments.terminal import compilation_notice, messages


def check(
    frame_source: FrameArgument,
    design_file: DesignArgument,
    model: Model = None,
    as_json: Json = False,
    out: OutFolder = None,
    force: Force = False,
) -> None:
    """Check one design against the code and a pushover."""
    with stop_on_interrupt(""):
        from experiments.outputs import json_text, write_text
        from experiments.run_folder import RunOptions, start_folder
        from frames.io.design_file import read_design
        from frames.io.frame_file import read_frame
        from opensees_models.pushover import get_ready
        from opensees_models.workers import open_workers

        frame = with_model(read_frame(frame_source), model)
        design = read_design(design_file, frame)
        options = RunOptions(out=out, force=force, inputs=(frame_source, design_file))
        with start_folder("check", ("result.json", "report.html"), options) as folder:
            with open_workers(1) as workers, compilation_notice():
                workers.submit(get_ready, None)  # it starts while the compiled checks load
                from experiments.reports import frame_summary as summary
                from opensees_models.analyses import verify

                verdict = verify(frame, design, workers)
            content = summary.verdict_content(verdict)

            def show() -> None:
                summary.show_verdict(verdict)
                if verdict.feasible:
                    summary.show_unconfirmed(frame_source, design_file)

            with printed_afterwards(as_json, lambda: content, show):
                if folder:
                    with folder.writing() as unfinished:
                        write_text(unfinished / "result.json", json_text(content))
                        from experiments.reports.frame import write_report

                        write_report(unfinished, verdict)
        if out:
            messages.print(f"Report: {out / 'report.html'}")
    exit_with_verdict(verdict.feasible, 0 if verdict.failed else workers.lost)
