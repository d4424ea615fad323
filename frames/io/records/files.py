"""Reading records: one file, a folder of them, an index or a PEER search report."""

from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from frames.io.records.checks import doubts, make_record, require_count
from frames.io.records.components import is_named_vertical, is_vertical
from frames.io.records.formats.registry import read_series
from frames.io.records.header import Stated
from frames.io.records.index import Entry
from frames.io.records.listing import COMPANION, Listing
from frames.io.records.series import NotARecord, Series, other_motion
from frames.io.records.units import known_units
from frames.records.record import LeftOut, Record, Suite
from sections.errors import InputError

_VERTICAL = "a vertical component"
_NAMED_VERTICAL = "named like a vertical component (rename it if it is not one)"


class _Found(NamedTuple):
    record: Record
    series: Series
    path: Path


def read_records(path: str | Path, step_s: float | None = None, units: str | None = None) -> Suite:
    """Read and check every horizontal motion at `path`. `step_s` and `units` are for files that state none.

    The suite's notes name whatever was left out, and whatever is in doubt.
    """
    path = Path(path)
    given = Stated(step_s, None if units is None else known_units(units, "--units"), by="the command line")
    listing = Listing(path, given)
    found: list[_Found] = []
    left_out, cures = listing.left_out, []
    for entry in listing.entries:
        try:
            horizontals, verticals = _read_entry(entry)
        except NotARecord as refusal:
            if listing.is_chosen:
                raise
            left_out.append(LeftOut(entry.name, refusal.reason))
            cures.append(refusal.cure)
        else:
            found += horizontals
            left_out += verticals
    found, second_best = _best_versions(found)
    left_out += second_best
    if not found:
        cure = next(iter(cures), "Give horizontal accelerations: .AT2 files, an agency's files, tables, or an index.")
        holder = "the folder" if path.is_dir() else "it"
        raise InputError(" ".join([f"{path}: {holder} holds no records to apply.", *_left_out_notes(left_out), cure]))
    notes = (*_left_out_notes(left_out), *_doubt_notes(found))
    return Suite(tuple(each.record for each in found), str(path), notes=notes, left_out=tuple(left_out))


def _read_entry(entry: Entry) -> tuple[list[_Found], list[LeftOut]]:
    """The horizontal components of a file, and the vertical ones."""
    components = read_series(entry.path, entry.given.step_s)
    is_single = len(components) == 1
    given = entry.given if is_single else entry.given._replace(component="")
    found, verticals = [], []
    for series in components:
        name = entry.name if is_single else f"{entry.name}:{series.label}"
        if series.stated.motion != "acceleration":
            raise other_motion(entry.path, series.stated.motion)
        said = [is_vertical(stated.component) for stated in (series.stated, given)]
        if True in said:
            if not is_single:  # a cut here takes the components after it too
                require_count(f"{entry.path}, component {series.label}", series.values, series.stated)
            verticals.append(LeftOut(name, _VERTICAL))
        elif False not in said and is_single and is_named_vertical(entry.path):
            verticals.append(LeftOut(name, _NAMED_VERTICAL))
        else:
            record = make_record(entry.path, name, series, given)
            pair = entry.pair or series.pair or (entry.name if 2 <= len(components) <= 3 else None)
            record = replace(record, normalization=entry.normalization, scale_factor=entry.scale_factor, pair=pair)
            found.append(_Found(record, series, entry.path))
    return found, verticals


def _best_versions(found: list[_Found]) -> tuple[list[_Found], list[LeftOut]]:
    """Agencies deliver one motion several times: corrected and not, or at the surface and at depth."""
    keys = [(each.series.pair, each.series.label, each.series.stated.component.casefold()) for each in found]
    best = {key for key, each in zip(keys, found, strict=True) if not each.series.second_best}
    kept, left_out = [], []
    for key, each in zip(keys, found, strict=True):
        if each.series.second_best and key in best:
            left_out.append(LeftOut(each.record.name, each.series.second_best))
        else:
            kept.append(each)
    return kept, left_out


def _left_out_notes(left_out: list[LeftOut]) -> list[str]:
    names = defaultdict(list)
    for name, reason in left_out:
        if reason != COMPANION:  # PEER delivers two beside every record, and nothing is lost with them
            names[reason].append(name)
    return [f"Left out, as {reason}: {_some(each)}." for reason, each in names.items()]


def _doubt_notes(found: list[_Found]) -> list[str]:
    copies = Counter(each.record.digest for each in found)
    names = defaultdict(list)
    for record, series, path in found:
        of_suite = {
            "Named like vertical components, yet horizontal by their header or index": (
                not series.label and is_named_vertical(path)
            ),
            "The same motion more than once": copies[record.digest] > 1,
            "Listed with scale factors, which only history --given-scales applies": record.scale_factor
            not in (None, 1),
        }
        for doubt in (*(doubt for doubt, holds in of_suite.items() if holds), *doubts(record, series)):
            names[doubt].append(record.name)
    return [f"{doubt}: {_some(each)}." for doubt, each in names.items()]


def _some(names: list[str]) -> str:
    return ", ".join(names[:5]) + (f" and {len(names) - 5} more" if len(names) > 5 else "")
