"""`rcopt init`."""

import shlex
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from experiments.commands.inputs import one_of
from experiments.commands.options import Force
from experiments.outputs import write_text
from experiments.terminal import messages
from frames.codes.registry import CODES, DEFAULT_CODE
from frames.io.frame_file import read_frame
from frames.io.reading.text import read_text
from frames.io.storage.locks import protect_inputs, require_absent, require_writable
from frames.io.template import annotated_toml, starter_frame
from frames.io.wall_file import is_wall, locate_wall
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
    """Write a frame file or a wall file to start from."""
    if like and code:
        raise InputError("--like and --code each say where to start. Give one or the other.")
    if like and is_wall(like):
        text, command = read_text(locate_wall(like)), "wall"
    else:
        frame = read_frame(like) if like else starter_frame(one_of("--code", code or DEFAULT_CODE, CODES))
        text, command = annotated_toml(replace(frame, name=file.stem.strip() or frame.name)), "optimize"
    protect_inputs([file], [like])
    require_writable([file])
    if not force:
        require_absent([file])
    write_text(file, text)
    messages.print(f"Wrote {file}. Edit it, then run: {shlex.join(['rcopt', command, str(file)])}")
