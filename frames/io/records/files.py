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


class _Component(NamedTuple):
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
    found: list[_Component] = []
    left_out, cures = listing.left_out, []
    for entry in listing.entries:
        try:
            horizontals, verticals = _read_entry(entry)
        except NotARecord as refusal:
            if listing.is_explicit:
                raise
            left_out.append(LeftOut(entry.name, refusal.reason))
            cures.append(refusal.cure)
        else:
            found += horizontals
            left_out += verticals
    found, superseded = _best_versions(found)
    left_out += superseded
    if not found:
        cure = next(iter(cures), "Give horizontal accelerations: .AT2 files, an agency's files, tables, or an index.")
        holder = "the folder" if path.is_dir() else "it"
        raise InputError(" ".join([f"{path}: {holder} holds no records to apply.", *_left_out_notes(left_out), cure]))
    notes = (*_left_out_notes(left_out), *_doubt_notes(found))
    return Suite(tuple(component.record for component in found), str(path), notes=notes, left_out=tuple(left_out))


def _read_entry(entry: Entry) -> tuple[list[_Component], list[LeftOut]]:
    """Return the horizontal components of a file, and the vertical ones, which are left out."""
    components = read_series(entry.path, entry.given.step_s)
    is_single = len(components) == 1
    given = entry.given if is_single else entry.given._replace(component="")
    found, verticals = [], []
    for series in components:
        name = entry.name if is_single else f"{entry.name}:{series.label}"
        if series.stated.motion != "acceleration":
            raise other_motion(entry.path, series.stated.motion)
        verticality = [is_vertical(stated.component) for stated in (series.stated, given)]
        if True in verticality:
            if not is_single:  # if this one is truncated, the components after it are lost too
                require_count(f"{entry.path}, component {series.label}", series.values, series.stated)
            verticals.append(LeftOut(name, _VERTICAL))
        elif False not in verticality and is_single and is_named_vertical(entry.path):
            verticals.append(LeftOut(name, _NAMED_VERTICAL))
        else:
            record = make_record(entry.path, name, series, given)
            pair = entry.pair or series.pair or (entry.name if 2 <= len(components) <= 3 else None)
            record = replace(record, normalization=entry.normalization, scale_factor=entry.scale_factor, pair=pair)
            found.append(_Component(record, series, entry.path))
    return found, verticals


def _best_versions(found: list[_Component]) -> tuple[list[_Component], list[LeftOut]]:
    """Keep the best version of a motion that is there twice: corrected and not, or at the surface and at depth."""
    keys = [
        (component.series.pair, component.series.label, component.series.stated.component.casefold())
        for component in found
    ]
    best = {key for key, component in zip(keys, found, strict=True) if not component.series.second_best}
    kept, left_out = [], []
    for key, component in zip(keys, found, strict=True):
        if component.series.second_best and key in best:
            left_out.append(LeftOut(component.record.name, component.series.second_best))
        else:
            kept.append(component)
    return kept, left_out


def _left_out_notes(left_out: list[LeftOut]) -> list[str]:
    names = defaultdict(list)
    for name, reason in left_out:
        if reason != COMPANION:  # PEER delivers two beside every record, and nothing is lost with them
            names[reason].append(name)
    return [f"Left out, as {reason}: {_first_few(files)}." for reason, files in names.items()]


def _doubt_notes(found: list[_Component]) -> list[str]:
    copies = Counter(component.record.digest for component in found)
    names = defaultdict(list)
    for record, series, path in found:
        warnings = []
        if not series.label and is_named_vertical(path):
            warnings.append("Named like vertical components, yet horizontal by their header or index")
        if copies[record.digest] > 1:
            warnings.append("The same motion more than once")
        if record.scale_factor not in (None, 1):
            warnings.append("Listed with scale factors, which only history --given-scales applies")
        for warning in (*warnings, *doubts(record, series)):
            names[warning].append(record.name)
    return [f"{warning}: {_first_few(records)}." for warning, records in names.items()]


def _first_few(names: list[str]) -> str:
    return ", ".join(names[:5]) + (f" and {len(names) - 5} more" if len(names) > 5 else "")
