"""The fields that ACI 318-19 adds to the shared records, and the records of its sections."""

import functools
from dataclasses import replace

import numpy as np

from frames.analysis.model import fields
from frames.analysis.section_tables import packed
from frames.codes.aci318 import tables as aci318
from sections.bars import hoop_number, hoop_sizes_mm
from sections.catalog import SectionRules
from sections.codes.aci318_19.section_rules import SpecialRules
from sections.members import Beam, Column, Flange

_SHARED = aci318.FIELDS
FIELDS = _SHARED._replace(
    # The table of columns is repeated for each way to detail them, in blocks of `variant_rows`: first as usual, then
    # as heavily loaded, and then both again for each thicker hoop bar.
    # The table of beams ends with a spare row for each beam, from `spare_rows` on.
    basis=_SHARED.basis + fields("vertical_share through_diameters", "intermediate variant_rows spare_rows"),
    beam=_SHARED.beam + fields("flange_span_share"),
    hoops=_SHARED.hoops + fields(indices="heavy hoop_number"),
)
SLOPES = np.dtype(
    fields(
        """gross_stiffness_knm2 factored_sagging_knm sagging_knm hogging_knm probable_sagging_knm probable_hogging_knm
        top_kn"""
    )
)
_FLANGE_FIELDS = SLOPES.names or ()
# A flange's width depends on the clear span. A row holds the values with the widest flange, and their change for each
# mm of overhang.
BEAM_SECTION = np.dtype([*aci318.BEAM_SECTION.descr, *fields("overhang_mm"), ("slopes", SLOPES)])
COLUMN_SECTION = np.dtype(
    aci318.COLUMN_SECTION.descr
    + fields(
        "expected_fc_mpa expected_hoop_fy_mpa development_mm axial_spacing_kn_mm steel_kg_m",
        "hoop_number max_hoop_number",
    )
)


@functools.lru_cache(maxsize=2**16)
def beam_record(beam: Beam, rules: SectionRules, widest: Flange | None, narrow: Flange | None) -> bytes:
    """Return the bytes of a beam's record, with its slopes found between the `widest` and a `narrow` flange.

    The section's limits are those with the narrow flange, which is on the safe side.
    """
    row = aci318.beam_row(beam, rules, narrow)
    if widest and narrow and widest != narrow:
        wide, wider_mm = aci318.beam_row(beam, rules, widest), widest.overhang_mm - narrow.overhang_mm
        slopes = tuple((wide[name] - row[name]) / wider_mm for name in _FLANGE_FIELDS)
        row |= {name: wide[name] for name in _FLANGE_FIELDS} | {"overhang_mm": widest.overhang_mm, "slopes": slopes}
    return packed(row, BEAM_SECTION)


def _max_hoop_number(column: Column) -> int:
    """Return the number of the thickest hoop that leaves room for the bars, or 0 if the design gives the hoop."""
    sizes_mm = () if column.hoops.bar_mm else hoop_sizes_mm(column.bar_mm)
    return sum(not replace(column, hoop_mm=size_mm).why_unbuildable() for size_mm in sizes_mm[1:])


@functools.lru_cache(maxsize=2**15)
def column_record(column: Column, rules: SectionRules) -> bytes:
    """Return the bytes of a column's `COLUMN_SECTION` record."""
    expected, detailed = rules.materials.expected, rules.detailed(column)
    row = aci318.column_row(column, rules) | {
        "expected_fc_mpa": expected.fc_mpa,
        "expected_hoop_fy_mpa": expected.fyt_mpa,
        "hoop_number": hoop_number(detailed.hoop_mm, detailed.bar_mm),
        "max_hoop_number": _max_hoop_number(detailed),
        "steel_kg_m": detailed.quantities(1.0).steel_kg,
    }
    if isinstance(rules, SpecialRules):
        row["development_mm"] = rules.detailer.development_length_mm(detailed)
        row["axial_spacing_kn_mm"] = rules.detailer.axial_spacing_kn_mm(detailed)
    return packed(row, COLUMN_SECTION)
