"""The section sizes and bar diameters from which catalogs are made."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from sections.bars import INCH_MM, US_BARS_MM

# For each beam width, the least and the greatest depth.
_BEAM_DEPTHS_MM = {300: (450, 600), 350: (550, 700), 400: (600, 800), 450: (700, 900)}
_BEAM_DEPTHS_IN = {12: (18, 24), 14: (20, 28), 16: (22, 32), 18: (24, 36), 20: (26, 38), 24: (28, 42), 30: (32, 42)}
_MAX_STORIES_WITH_THIN_BARS, _MAX_STORIES_WITHOUT_THICK_BARS = 4, 12


def _beam_sides(depths_by_width: Mapping[int, tuple[int, int]], step: int) -> list[tuple[int, int]]:
    return [(b, h) for b, (least, greatest) in depths_by_width.items() for h in range(least, greatest + 1, step)]


@dataclass(frozen=True)
class CatalogSizes:
    """The sides and bars that the search may choose from. The defaults are those of Danesh's study."""

    beams_mm: tuple[tuple[float, float], ...] = tuple((float(b), float(h)) for b, h in _beam_sides(_BEAM_DEPTHS_MM, 50))
    """The (b, h) of each size of beam."""
    columns_mm: tuple[tuple[float, float], ...] = tuple((float(side), float(side)) for side in range(300, 901, 50))
    """The (b, h) of each size of column."""
    beam_bars_mm: tuple[float, ...] = (22.0,)
    """The diameters of beam bars. The first is the default."""
    column_bars_mm: tuple[float, ...] = (25.0,)
    """The diameters of column bars. The first is the default."""
    spacing_step_mm: float | None = None
    """Hoop spacings are multiples of this. If None, the design code chooses the step."""

    @property
    def beam_bar_mm(self) -> float:
        """The diameter of a beam's bars where a design file gives none."""
        return self.beam_bars_mm[0]

    @property
    def column_bar_mm(self) -> float:
        """The diameter of a column's bars where a design file gives none."""
        return self.column_bars_mm[0]

    def with_bars(self, kind: str, bars_mm: Sequence[float]) -> "CatalogSizes":
        """Return a copy in which these diameters replace those of one `kind`, "beam" or "column"."""
        distinct_mm = tuple(dict.fromkeys(bars_mm))
        if kind == "beam":
            return replace(self, beam_bars_mm=distinct_mm)
        return replace(self, column_bars_mm=distinct_mm)

    def with_sides(self, kind: str, more_mm: Iterable[tuple[float, float]]) -> "CatalogSizes":
        """Return a copy in which these (b, h) are added to those of one `kind`, "beam" or "column"."""
        if kind == "beam":
            return replace(self, beams_mm=tuple(sorted({*self.beams_mm, *more_mm})))
        return replace(self, columns_mm=tuple(sorted({*self.columns_mm, *more_mm})))


def _from_inches(sides_in: Iterable[tuple[int, int]]) -> tuple[tuple[float, float], ...]:
    return tuple((round(INCH_MM * b_in, 1), round(INCH_MM * h_in, 1)) for b_in, h_in in sides_in)


US_SIZES = CatalogSizes(
    beams_mm=_from_inches(_beam_sides(_BEAM_DEPTHS_IN, 2)),
    columns_mm=_from_inches((side_in, side_in) for side_in in range(14, 49, 2)),
    beam_bars_mm=(US_BARS_MM["#8"],),
    column_bars_mm=(US_BARS_MM["#9"],),
)


def first_sizes(units: str, stories: int) -> CatalogSizes:
    """Return the standard sizes for "SI" or "US" units. They are the same for any number of stories."""
    return US_SIZES if units == "US" else CatalogSizes()


def light_sizes(units: str, stories: int) -> CatalogSizes:
    """Return the standard sizes together with smaller sections.

    A low frame also gets thinner bars. In a taller one, they would only slow the search. A high frame gets thicker
    column bars, since it may need more steel than there is room to lap in the usual ones.
    """
    if units == "US":
        small_beams_mm = _from_inches([(10, 14), (10, 16), (10, 18), (12, 14), (12, 16)])
        sizes = US_SIZES.with_sides("beam", small_beams_mm).with_sides("column", _from_inches([(12, 12)]))
        thin_beam_bars_mm, thin_column_bars_mm = [US_BARS_MM["#5"]], [US_BARS_MM["#7"], US_BARS_MM["#5"]]
    else:
        small_beams_mm = (250.0, 300.0), (250.0, 350.0), (250.0, 400.0), (250.0, 450.0), (300.0, 350.0), (300.0, 400.0)
        sizes = CatalogSizes().with_sides("beam", small_beams_mm)
        thin_beam_bars_mm, thin_column_bars_mm = [16.0], [20.0, 16.0]
    if stories > _MAX_STORIES_WITHOUT_THICK_BARS:
        return sizes.with_bars("column", [*sizes.column_bars_mm, US_BARS_MM["#11"] if units == "US" else 32.0])
    if stories > _MAX_STORIES_WITH_THIN_BARS:
        return sizes
    return replace(
        sizes,
        beam_bars_mm=(*sizes.beam_bars_mm, *thin_beam_bars_mm),
        column_bars_mm=(*sizes.column_bars_mm, *thin_column_bars_mm),
    )
