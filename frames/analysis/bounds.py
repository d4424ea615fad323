"""Quick tests that rule sections out without a new analysis, for a search that enumerates designs."""

from typing import Any

from frames.analysis.model import CodeModel
from frames.analysis.section_tables import FOOTPRINT_MEASURES, FOOTPRINT_SIDES
from sections.compiled import inlined
from sections.flexure import interaction_ratio

SLACK = 1 + 1e-9
"""A factor on capacities, so that round-off never rules out a section that the checks would pass."""


@inlined
def fits(section: Any, below: Any, with_bars: bool) -> bool:
    """Return whether a section passes `fit` on the column `below`. Without bars, only its sides are compared."""
    for measure in range(FOOTPRINT_MEASURES if with_bars else FOOTPRINT_SIDES):
        if section.footprint[measure] > below.footprint[measure]:
            return False
    return True


@inlined
def carries(model: CodeModel, group: int, row: int) -> bool:
    """Return whether the section in this `row` would carry the last analysis' forces in all members of the group."""
    for column in model.columns:
        if column.group == group:
            section = model.column_sections[column.table + row]
            for demand in model.demands[column.number]:
                ratio = interaction_ratio(section.factored, section.axial_cap_kn, demand.axial_kn, demand.moment_knm)
                if ratio > SLACK:
                    return False
    for beam in model.beams:
        if beam.group == group:
            strengths = model.beam_sections[beam.table + row]
            if beam.sagging_knm > SLACK * strengths.factored_sagging_knm:
                return False
            if beam.hogging_knm > SLACK * strengths.factored_hogging_knm:
                return False
    return True
