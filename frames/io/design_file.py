"""Reading and writing design files."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BeforeValidator

from frames.io.frame_schema import FORMAT, BarMm, Format, Keys, SideMm
from frames.io.reading.settings import Settings, name_key, number, read_toml, suggestion, validate, whole
from frames.io.toml_text import in_units, toml_key, toml_value
from frames.model.frame import Design, Frame
from sections.errors import InputError
from sections.members import Beam, Column, GivenHoops, Section
from sections.sizes import CatalogSizes

_SpacingMm = Annotated[float, number(50, 600, (10.0, "Spacings are in mm"), (25.4, "Spacings are in mm, not inches"))]


class _HoopKeys(Keys):
    bar_mm: Annotated[float, number(6, 26, (25.4, "Sizes are in mm, not inches"))] | None = None
    legs: Annotated[int, whole(2, 50)] | None = None
    spacing_mm: _SpacingMm | None = None
    middle_spacing_mm: _SpacingMm | None = None


class _Sides(Keys):
    b_mm: SideMm
    h_mm: SideMm
    bar_mm: BarMm | None = None
    hoops: _HoopKeys = _HoopKeys()


def _even(bars: int) -> int:
    if bars % 2:
        raise ValueError(f"is {bars}, and they go on two equal faces. Give an even number: that of both together.")
    return bars


class ColumnKeys(_Sides):
    bars: Annotated[int, whole(4, 200)]
    side_bars: Annotated[int, whole(0, 200), AfterValidator(_even)] | None = None

    def section(self, sizes: CatalogSizes) -> Column:
        bars = self.bars, self.bar_mm or sizes.column_bar_mm, (self.side_bars or 0) // 2
        return Column(self.b_mm, self.h_mm, *bars, hoops=GivenHoops(**vars(self.hoops)), bare_sides=self.side_bars == 0)


class BeamKeys(_Sides):
    top: Annotated[int, whole(2, 100)]
    bottom: Annotated[int, whole(2, 100)]
    top_bar_mm: BarMm | None = None
    bottom_bar_mm: BarMm | None = None

    def section(self, sizes: CatalogSizes) -> Beam:
        top_mm, bottom_mm = (own or self.bar_mm or sizes.beam_bar_mm for own in (self.top_bar_mm, self.bottom_bar_mm))
        bars = self.top, self.bottom, top_mm, None, None if bottom_mm == top_mm else bottom_mm
        return Beam(self.b_mm, self.h_mm, *bars, hoops=GivenHoops(**vars(self.hoops)))


def _table_of_groups(value: object) -> object:
    if not isinstance(value, Mapping):
        raise ValueError("must be a table with a line for each group.")
    return value


class _DesignFile(Settings):
    format: Format = FORMAT
    columns: Annotated[dict[str, ColumnKeys], BeforeValidator(_table_of_groups)]
    beams: Annotated[dict[str, BeamKeys], BeforeValidator(_table_of_groups)]


_Keys = TypeVar("_Keys", bound=_Sides)


def read_design(path: str | Path, frame: Frame) -> Design:
    """Read the design in a file, which must have a section for each of the frame's groups."""
    return design_from_settings(read_toml(Path(path)), frame, path)


def design_from_settings(settings: Mapping[str, Any], frame: Frame, source: object = "design") -> Design:
    file = validate(_DesignFile, settings, source)
    columns = _in_frame_order(file.columns, frame.column_groups, f"{source}: columns")
    beams = _in_frame_order(file.beams, frame.beam_groups, f"{source}: beams")
    design = Design(
        {name: keys.section(frame.sizes) for name, keys in columns.items()},
        {name: keys.section(frame.sizes) for name, keys in beams.items()},
    )
    if fault := why_unbuildable(design, frame):
        raise InputError(f"{source}: {fault}")
    return design


def why_unbuildable(design: Design, frame: Frame) -> str | None:
    """Name the first section that the frame cannot take, with the cure, or return None if it can take them all."""
    for name, section in design.sections.items():
        fault = section.under_cover(frame.materials.cover_mm).why_unbuildable()
        if frame.basic and any(section.hoops):
            fault = (
                'gives hoops, which detailing = "basic" cannot judge: it checks no shear and no confinement. '
                "Remove checks.detailing from the frame file to have them checked."
            )
        if fault:
            return f"{'columns' if name in design.columns else 'beams'}.{name} {fault}"
    return None


def _in_frame_order(given: Mapping[str, _Keys], groups: tuple[str, ...], place: str) -> dict[str, _Keys]:
    known = {name_key(group): group for group in groups}
    matched = {}
    for name, keys in given.items():
        if name_key(name) not in known:
            raise InputError(f"{place}.{name} is not a group of this frame. {suggestion(name, groups)}")
        if known[name_key(name)] in matched:
            raise InputError(f"{place}.{name} is given twice, in two spellings. Remove one.")
        matched[known[name_key(name)]] = keys
    for group in (group for group in groups if group not in matched):
        raise InputError(f"{place}.{group} is missing. Add a section for each of the groups {', '.join(groups)}.")
    return {group: matched[group] for group in groups}


def _section_settings(section: Section) -> dict[str, Any]:
    keys: dict[str, Any] = {"b_mm": section.b_mm, "h_mm": section.h_mm}
    if isinstance(section, Column):
        sides = {"side_bars": 2 * section.side_bars} if section.gives_side_bars else {}
        keys |= {"bars": section.bars, **sides, "bar_mm": section.bar_mm}
    else:
        top_mm, bottom_mm = (face.bar_mm for face in section.faces)
        sizes = {"bar_mm": top_mm} if top_mm == bottom_mm else {"top_bar_mm": top_mm, "bottom_bar_mm": bottom_mm}
        keys |= {"top": section.top, "bottom": section.bottom, **sizes}
    hoops = {key: value for key, value in section.hoops._asdict().items() if value}
    keys = {key: int(value) if value == int(value) else value for key, value in keys.items()}
    return keys | {"hoops": hoops} if hoops else keys


def design_settings(design: Design) -> dict[str, dict[str, dict[str, Any]]]:
    return {
        "columns": {name: _section_settings(section) for name, section in design.columns.items()},
        "beams": {name: _section_settings(section) for name, section in design.beams.items()},
    }


def design_toml(design: Design, frame: Frame | None = None, remarks: Mapping[str, str] | None = None) -> str:
    """A design file, in the frame's units. It leaves out bar sizes that are both the default and the frame's.

    `remarks` become comments on their groups' lines.
    """
    usual, sizes = CatalogSizes(), frame.sizes if frame else CatalogSizes()
    implied_mm = {
        "columns": {usual.column_bar_mm, *sizes.column_bars_mm},
        "beams": {usual.beam_bar_mm, *sizes.beam_bars_mm},
    }
    tables = [f"format = {FORMAT}\n"]
    for table, groups in design_settings(design).items():
        lines = [f"[{table}]"]
        for name, keys in groups.items():
            if implied_mm[table] == {keys.get("bar_mm")}:
                del keys["bar_mm"]
            lines.append(f"{toml_key(name)} = {toml_value(in_units(keys, frame.units if frame else 'SI'))}")
            lines[-1] += f"  # {remarks[name]}" if remarks and name in remarks else ""
        tables.append("\n".join(lines) + "\n")
    return "\n".join(tables)
