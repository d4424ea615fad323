"""Catalogs: all beams and columns of the given sizes that meet the code's rules for a section, whatever its loads."""

import functools
import itertools

from sections.codes.aci318_08.section_rules import SectionRules as SectionRules
from sections.limits import worst
from sections.members import Beam, Column
from sections.rules import Rules
from sections.sizes import CatalogSizes

_MAX_THIN_BARS = 10  # on a face of a beam. A detailer who needs more takes the catalog's thicker bar


@functools.lru_cache(maxsize=16)
def beam_catalog(rules: Rules, sizes: CatalogSizes, kind: type[Beam] = Beam) -> tuple[Beam, ...]:
    """Return every allowed beam, as a design would give it: `rules.placed` has yet to set its cover and hoop."""
    beams = []
    for bar_mm, (b_mm, h_mm) in itertools.product(sizes.beam_bars_mm, sizes.beams_mm):
        lightest = rules.placed(kind(b_mm, h_mm, 2, 2, bar_mm))
        if lightest.why_unbuildable():
            continue
        counts = _bar_counts(rules, lightest)
        if bar_mm < max(sizes.beam_bars_mm) and rules.cage(lightest):
            counts = [count for count in counts if count <= _MAX_THIN_BARS]
        beams += [kind(b_mm, h_mm, top, bottom, bar_mm) for top in counts for bottom in counts]
    return tuple(beam for beam in beams if _is_allowed_beam(rules, beam))


@functools.lru_cache(maxsize=16)
def column_catalog(rules: Rules, sizes: CatalogSizes, kind: type[Column] = Column) -> tuple[Column, ...]:
    """Return every allowed column, as a design would give it: `rules.detailed` has yet to add its side bars."""
    columns = []
    for bar_mm, (b_mm, h_mm) in itertools.product(sizes.column_bars_mm, sizes.columns_mm):
        max_per_face = rules.placed(Column(b_mm, h_mm, 4, bar_mm)).max_bars_per_face
        columns += [kind.with_bars_per_face(b_mm, h_mm, per_face, bar_mm) for per_face in range(2, max_per_face + 1)]
    return tuple(column for column in columns if _is_allowed_column(rules, column))


def _bar_counts(rules: Rules, beam: Beam) -> list[int]:
    """Return the numbers of bars that a face may have: up to two layers, symmetric, and within the steel ratios."""
    min_ratio, max_ratio = rules.beam_steel_range
    per_layer = beam.bars_a_layer
    counts = []
    for bars in range(2, 2 * per_layer + 1):
        # An odd second layer needs a middle bar in the first to stand over.
        is_symmetric = bars <= per_layer or per_layer % 2 == 1 or bars % 2 == 0
        if is_symmetric and min_ratio <= beam.steel_ratio(bars) <= max_ratio:
            counts.append(bars)
    return counts


def _is_allowed_beam(rules: Rules, beam: Beam) -> bool:
    placed = rules.placed(beam)
    return not beam.under_cover(placed.cover_mm).why_unbuildable() and worst(rules.beam_limits(placed)).ratio <= 1


def _is_allowed_column(rules: Rules, column: Column) -> bool:
    return not rules.placed(column).why_unbuildable() and worst(rules.column_limits(rules.detailed(column))).ratio <= 1
