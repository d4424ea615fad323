"""A drawing as SVG and as PDF. A large frame has too many shapes for matplotlib to write them quickly."""

import io
import itertools
from collections.abc import Iterator

import numpy as np
from markupsafe import escape
from reportlab import rl_config
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfgen.canvas import Canvas

from experiments.drawing.canvas import TEXT_PX, Drawing, Label, Pen
from experiments.drawing.lettering import as_printed, printable, unicode_font

_POINTS_PER_PX = 0.75
_BASELINE_PX = 0.35 * TEXT_PX  # below the middle of the letters
_DASHES_PX = 4, 3
_SHARE_BEFORE_ANCHOR = {"start": 0.0, "middle": 0.5, "end": 1.0}
# A unit circle as four Bezier curves.
_CIRCLE = np.array([1, *(1j**turn * point for turn in range(4) for point in (1 + 0.5523j, 0.5523 + 1j, 1j))])
_CIRCLE_PATH = "%.2f %.2f m " + "%.2f %.2f %.2f %.2f %.2f %.2f c " * 4
rl_config.useA85 = 0  # plain-text encoding would take longer than all the rest


class _Page:
    """A drawing in pixels from its lower left corner, or with `downward` from its upper left one."""

    def __init__(self, drawing: Drawing, downward: bool) -> None:
        self.plain, self.scale = drawing.with_dimensions_drawn(), drawing.px_per_unit
        low, high = self.plain.bounds()
        self.width, self.height = self.scale * (high - low)
        self._origin = np.array([low[0], high[1] if downward else low[1]])
        self._factors = self.scale * np.array([1, -1 if downward else 1])

    def placed(self, points: object) -> list:
        """Convert points of the drawing into pixels of the page."""
        return ((np.asarray(points) - self._origin) * self._factors).round(1).tolist()

    def paths(self, move: str, draw: str, close: str) -> Iterator[tuple[Pen, str]]:
        """Yield the strokes of each pen as one path. The arguments are the format's commands, as %-patterns."""
        for pen, alike in itertools.groupby(self.plain.strokes, lambda stroke: stroke.pen):
            strokes, pattern = list(alike), ""
            for stroke in strokes:
                line_count = len(stroke.points) if stroke.points.ndim == 3 else 1
                segment_count = stroke.points.shape[-2] - 1
                pattern += (move + draw * segment_count + (close if stroke.closed else "")) * line_count
            points = np.concatenate([stroke.points.reshape(-1, 2) for stroke in strokes])
            yield pen, pattern % tuple(itertools.chain.from_iterable(self.placed(points)))

    def labels(self) -> Iterator[tuple[Label, list[float]]]:
        labels = self.plain.labels
        return zip(labels, self.placed(np.reshape([label.at for label in labels], (-1, 2))), strict=True)


def _style(pen: Pen) -> str:
    stroke = f'stroke="{pen.color}" stroke-width="{pen.width_px:.3g}"'
    if pen.dashed:
        stroke += ' stroke-dasharray="{} {}"'.format(*_DASHES_PX)
    return f'class="{pen.layer.lower()}" {stroke} fill="{pen.fill or "none"}"'


def as_svg(drawing: Drawing) -> str:
    """Return a drawing as SVG, which can stand in a page or be a file."""
    page = _Page(drawing, downward=True)
    parts = [
        '<svg xmlns="http://www.w3.org/2000/svg" class="drawing" role="img" font-family="system-ui, sans-serif" '
        f'font-size="{TEXT_PX}" aria-label="{escape(printable(drawing.title))}" width="{page.width:.0f}" '
        f'viewBox="0 0 {page.width:.1f} {page.height:.1f}">',
        *(f'<path {_style(pen)} d="{path}"/>' for pen, path in page.paths("M%g %g", " %g %g", "z")),
    ]
    for pen, circles in itertools.groupby(drawing.circles, lambda circle: circle.pen):
        centers, radii, _ = zip(*circles, strict=True)
        places = zip(page.placed(centers), radii, strict=True)
        shapes = (f'<circle cx="{x:g}" cy="{y:g}" r="{page.scale * radius:.2g}"/>' for (x, y), radius in places)
        parts.append(f"<g {_style(pen)}>{''.join(shapes)}</g>")
    for label, (x, y) in page.labels():
        style = ' font-weight="600"' if label.bold else ""
        if label.upright:
            style += f' transform="rotate(-90 {x:g} {y:g})"'
        place = f'x="{x:g}" y="{y + _BASELINE_PX:g}" text-anchor="{label.anchor}" fill="{label.color}"'
        parts.append(f"<text {place}{style}>{escape(printable(label.text))}</text>")
    return "".join(parts) + "</svg>"


def _font_and_color(placed: tuple[Label, object]) -> tuple[str, str]:
    label = placed[0]
    if max(label.text, default=" ") > "\xff":  # beyond Latin-1
        return unicode_font(), label.color
    return "Helvetica-Bold" if label.bold else "Helvetica", label.color


def _set_pen(canvas: Canvas, pen: Pen) -> None:
    canvas.setStrokeColor(pen.color)
    canvas.setFillColor(pen.fill or pen.color)
    canvas.setLineWidth(pen.width_px)
    canvas.setDash(_DASHES_PX if pen.dashed else ())


def as_pdf(drawing: Drawing) -> bytes:
    """Return a drawing as a PDF of one page that just holds it."""
    page, file = _Page(drawing, downward=False), io.BytesIO()
    canvas = Canvas(file, (_POINTS_PER_PX * page.width, _POINTS_PER_PX * page.height), invariant=True)
    canvas.setTitle(printable(drawing.title))
    canvas.scale(_POINTS_PER_PX, _POINTS_PER_PX)
    for pen, path in page.paths("%g %g m ", "%g %g l ", "h "):
        _set_pen(canvas, pen)
        canvas.addLiteral(path + ("B" if pen.fill else "S"))
    for pen, circles in itertools.groupby(drawing.circles, lambda circle: circle.pen):
        _set_pen(canvas, pen)
        centers, radii, _ = zip(*circles, strict=True)
        points = (np.array(page.placed(centers)) @ (1, 1j))[:, None] + page.scale * np.outer(radii, _CIRCLE)
        canvas.addLiteral(_CIRCLE_PATH * len(radii) % tuple(points.view(float).flat) + ("B" if pen.fill else "S"))
    text = canvas.beginText()
    for (font, color), alike in itertools.groupby(sorted(page.labels(), key=_font_and_color), _font_and_color):
        text.setFont(font, TEXT_PX)
        text.setFillColor(color)
        for label, (x, y) in alike:
            words = as_printed(label.text)
            back = pdfmetrics.stringWidth(words, font, TEXT_PX) * _SHARE_BEFORE_ANCHOR[label.anchor]
            if label.upright:
                text.setTextTransform(0, 1, -1, 0, x + _BASELINE_PX, y - back)
            else:
                text.setTextTransform(1, 0, 0, 1, x - back, y - _BASELINE_PX)
            text.textOut(words)
    canvas.drawText(text)
    canvas.save()
    return file.getvalue()
