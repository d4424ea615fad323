"""Which files a path stands for: itself, those of a folder, or those of an index or a PEER search report."""

from pathlib import Path

from frames.io.reading.tables import read_table
from frames.io.records.components import is_named_vertical
from frames.io.records.formats import unread
from frames.io.records.formats.registry import OTHER_MOTIONS, may_be_record
from frames.io.records.header import Stated
from frames.io.records.index import INDEX_NAMES, Entry, as_index, read_index
from frames.io.records.search_report import is_search_report, read_search_report
from frames.io.records.series import NotARecord, other_motion
from frames.records.record import LeftOut
from sections.errors import InputError

COMPANION = "a velocity or displacement file beside its accelerations"


class Listing:
    """The files to read, and those that are left out unread."""

    def __init__(self, path: Path, given: Stated) -> None:
        self.entries: list[Entry] = []
        self.left_out: list[LeftOut] = []
        self.is_explicit = True
        """Whether the user named each file, so that one that is not a record is an error, and is not just left out."""
        if not path.is_dir():
            self._add_file(path, given)
        elif index := _index_in(path):
            self.entries = read_index(read_table(index), given)
            self._note_unlisted_files(path, index)
        else:
            self.is_explicit = False
            self._add_folder(path, given._replace(binding=False))

    def _add_file(self, path: Path, given: Stated) -> None:
        unread.refuse_by_suffix(path)
        if is_search_report(path):
            self.entries = list(self._report_entries(path, given._replace(binding=False)).values())
        elif table := as_index(path):
            self.entries = read_index(table, given)
        else:
            index = _index_in(path.parent) if given.step_s is None else None
            listed = read_index(read_table(index), given, only=path) if index and index != path else []
            self.entries = listed or [Entry(path, path.name, given)]

    def _note_unlisted_files(self, folder: Path, index: Path) -> None:
        listed = {index, *(entry.path for entry in self.entries)}
        suffixes = {entry.path.suffix for entry in self.entries}
        for path in _contents(folder):
            if path not in listed and path.suffix in suffixes and path.is_file():
                self.left_out.append(LeftOut(path.name, f"not listed in {index.name}"))

    def _report_entries(self, report: Path, given: Stated) -> dict[Path, Entry]:
        present = {path.name.casefold(): path for path in _contents(report.parent)}
        entries = {}
        for name, component, factor, pair in read_search_report(report):
            if path := present.get(name.casefold()):
                entries[path] = Entry(path, path.name, given._replace(component=component), None, factor, pair)
            elif component != "UP":
                self.left_out.append(LeftOut(name, f"listed in {report.name}, but not in its folder"))
        return entries

    def _add_folder(self, folder: Path, given: Stated) -> None:
        contents = _contents(folder)
        reports = [path for path in contents if is_search_report(path)]
        reported = {path: entry for report in reports for path, entry in self._report_entries(report, given).items()}
        at2_stems = {path.stem for path in contents if path.suffix.lower() == ".at2"}
        for path in contents:
            if path in reports:
                continue
            if path.suffix.lower() in OTHER_MOTIONS:
                if path.stem not in at2_stems and not is_named_vertical(path):
                    raise other_motion(path, OTHER_MOTIONS[path.suffix.lower()])
                self.left_out.append(LeftOut(path.name, COMPANION))
            elif reason := _why_not_read(path):
                self.left_out.append(LeftOut(path.name, reason))
            else:
                self.entries.append(reported.get(path, Entry(path, path.name, given)))


def _why_not_read(path: Path) -> str:
    if path.is_dir():
        return "a folder, which must be given by itself or through an index"
    try:
        return "" if may_be_record(path) else "not a record file"
    except NotARecord as refusal:
        return refusal.reason


def _contents(folder: Path) -> list[Path]:
    try:
        paths = [path for path in folder.iterdir() if not path.name.startswith((".", "~$", "__MACOSX"))]
        return sorted(path for path in paths if path.is_file() or path.is_dir())
    except OSError as error:
        raise InputError(f"{folder}: cannot be read ({error.strerror}). Give a readable folder.") from None


def _index_in(folder: Path) -> Path | None:
    return next((path for path in _contents(folder) if path.name.lower() in INDEX_NAMES), None)
