"""A drawing in mm as DXF, at full size and on layers."""

import io

import numpy as np
from ezdxf import colors, units, zoom
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new

from experiments.drawing.canvas import DIMENSION_PEN, TEXT_PX, Drawing, Pen
from experiments.drawing.lettering import printable
from frames.units import Unit

_TEXT_PEN = Pen("TEXT")
_CAPITAL_HEIGHT = 0.68  # as a share of the font's size
_ABOVE, _BELOW = 1, 4  # DXF's codes for the place of a dimension's text
_ALIGNMENTS = {
    "start": TextEntityAlignment.MIDDLE_LEFT,
    "middle": TextEntityAlignment.MIDDLE_CENTER,
    "end": TextEntityAlignment.MIDDLE_RIGHT,
}
_LAYER_COLORS = {"BARS": colors.BLUE, "HOOPS": colors.RED, "GRID": colors.GRAY}  # the rest suit any background


def as_dxf(drawing: Drawing, unit: Unit) -> str:
    """Return the text of a DXF file, with lengths in this unit: mm or inches."""
    document = new("R2010", setup=["linetypes", "styles"], units=units.MM if unit.si == 1 else units.IN)
    space, height = document.modelspace(), unit.of(drawing.px(_CAPITAL_HEIGHT * TEXT_PX))
    document.header["$LTSCALE"] = 3 * height
    sizes = {"dimtxt": height, "dimtsz": height / 3, "dimexe": height / 3, "dimexo": height / 2, "dimgap": height / 3}
    document.dimstyles.new("RCOPT", {**sizes, "dimtih": 0, "dimtoh": 0, "dimdec": 2, "dimzin": 8, "dimdsep": ord(".")})

    def on_layer(pen: Pen) -> dict[str, str]:
        if pen.layer not in document.layers:
            color = _LAYER_COLORS.get(pen.layer, colors.WHITE)
            document.layers.add(pen.layer, color=color, linetype="DASHED" if pen.dashed else "CONTINUOUS")
        return {"layer": pen.layer}

    def scaled(points: object) -> list:
        return (np.asarray(points) / unit.si).tolist()

    for points, pen, closed in drawing.strokes:
        for line in scaled(points.reshape(-1, *points.shape[-2:])):
            space.add_lwpolyline(line, close=closed, dxfattribs=on_layer(pen))
    for center, radius, pen in drawing.circles:
        space.add_circle(scaled(center), unit.of(radius), on_layer(pen))
    for label in drawing.labels:
        # In a DXF text, %% and \U+ start control codes, and ^ a control character.
        text = printable(label.text).replace("%%", "%%%%%%").replace("\\U+", "\\U +").replace("^", "^ ")
        entity = space.add_text(
            text, height=height, rotation=90 if label.upright else 0, dxfattribs=on_layer(_TEXT_PEN)
        )
        entity.set_placement(scaled(label.at), align=_ALIGNMENTS[label.anchor])
    for dimension in drawing.dimensions:
        base = np.add(dimension.start, (dimension.offset, 0) if dimension.upright else (0, dimension.offset))
        line, start, end = scaled([base, dimension.start, dimension.end])
        space.add_linear_dim(
            line,
            start,
            end,
            text=dimension.text or " ",  # a space hides it
            override={"dimtad": _BELOW if (dimension.offset > 0) == dimension.upright else _ABOVE},
            angle=90 if dimension.upright else 0,
            dimstyle="RCOPT",
            dxfattribs=on_layer(DIMENSION_PEN),
        ).render()
    zoom.window(space, *scaled(drawing.bounds()))
    text_file = io.StringIO()
    document.write(text_file)
    return text_file.getvalue()
