"""`rcopt init`."""

import shlex
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from experiments.commands.options import Force
from experiments.terminal import messages
from sections.errors import InputError


def init(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The file to write.")],
    like: Annotated[
        str | None, typer.Option(metavar="FRAME", help="Start from this frame, bundled or your own; or wall.")
    ] = None,
    code: Annotated[
        str | None,
        typer.Option(metavar="NAME", show_default="aci318-19", help="Start from a frame under this design code."),
    ] = None,
    force: Force = False,
) -> None:
    """Write a commented frame file, or wall file, to edit."""
    from experiments.commands.record_options import one_of
    from experiments.outputs import claim, protect_inputs, write_text
    from frames.codes.registry import CODES, DEFAULT_CODE
    from frames.io.frame_file import read_frame
    from frames.io.template import annotated_toml, starter_frame

    if like and code:
        raise InputError("--like and --code each say where to start. Give one or the other.")
    if like and (wall_text := _wall_text(like)):
        text, command = wall_text, "wall"
    else:
        frame = read_frame(like) if like else starter_frame(one_of("--code", code or DEFAULT_CODE, CODES))
        text, command = annotated_toml(replace(frame, name=file.stem.strip() or frame.name)), "optimize"
    protect_inputs([file], [like])
    claim([file], force)
    write_text(file, text)
    messages.print(f"Wrote {file}. Edit it, then run: {shlex.join(['rcopt', command, str(file)])}")


def _wall_text(source: str) -> str | None:
    from frames.io.reading.text import read_text
    from frames.io.wall_file import is_wall, locate_wall

    return read_text(locate_wall(source)) if is_wall(source) else None
