"""Reading and writing design files."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, TypeVar

import tomlkit
from pydantic import AfterValidator, BeforeValidator

from frames.io.declarations import key
from frames.io.key_types import FORMAT, NOT_INCHES, BarMm, Format, Keys, SideMm
from frames.io.reading.settings import Settings, name_key, number, read_toml, suggestion, validate, whole
from frames.io.toml_text import in_units, toml_item
from frames.model.frame import Design, Frame
from sections.building_members import BuildingColumn
from sections.errors import InputError
from sections.members import Beam, Column, GivenHoops, Section
from sections.sizes import CatalogSizes

_SpacingMm = Annotated[float, number(50, 600, (10.0, "Spacings are in mm"), (25.4, "Spacings are in mm, not inches"))]


class _SpacingKeys(Keys):
    bar_mm: Annotated[float, number(6, 26, NOT_INCHES)] | None = key(
        "Diameter of the hoops", None, default_text="derived"
    )
    spacing_mm: _SpacingMm | None = key("Spacing at the member's ends", None, default_text="derived")
    middle_spacing_mm: _SpacingMm | None = key("Spacing between the ends", None, default_text="derived")
    end_length_mm: Annotated[float, number(100, 20_000, (1e3, "Lengths are in mm"), NOT_INCHES)] | None = key(
        "Length of each end zone, from the face of the joint", None, default_text="derived"
    )


class _HoopKeys(_SpacingKeys):
    legs: Annotated[int, whole(2, 50)] | None = key(
        "Legs in the plane of the frame. Four on a column of eight bars are a hoop and a diamond",
        None,
        default_text="derived",
        before="spacing_mm",
    )


class _SectionKeys(Keys):
    b_mm: SideMm = key("Width")
    h_mm: SideMm = key("Depth, in the plane of the frame")
    bar_mm: BarMm | None = key("Diameter of the bars", None, default_text="the first of the frame's catalog")
    hoops: _HoopKeys = _HoopKeys()


def _require_even(bars: int) -> int:
    if bars % 2:
        raise ValueError(f"is {bars}, and they go on two equal faces. Give an even number: that of both together.")
    return bars


class ColumnKeys(_SectionKeys):
    bars: Annotated[int, whole(4, 200)] = key(
        "An even number of bars, half on each of the two faces that bending stresses"
    )
    side_bars: Annotated[int, whole(0, 200), AfterValidator(_require_even)] | None = key(
        "Bars on the other two faces together, evenly spaced, each held by a cross leg", None, default_text="derived"
    )

    def section(self, sizes: CatalogSizes) -> Column:
        """Return the column. `sizes` gives the diameter of its bars, if the file does not."""
        bar_mm = self.bar_mm or sizes.column_bar_mm
        bars_per_side = (self.side_bars or 0) // 2
        hoops = GivenHoops(**vars(self.hoops))
        return Column(
            self.b_mm, self.h_mm, self.bars, bar_mm, bars_per_side, hoops=hoops, bare_sides=self.side_bars == 0
        )


class BuildingColumnKeys(Keys):
    bx_mm: SideMm = key("Side along x")
    by_mm: SideMm = key("Side along y")
    bars_along_x: Annotated[int, whole(2, 50)] = key("Bars on each side along x, with its corners")
    bars_along_y: Annotated[int, whole(2, 50)] = key("Bars on each side along y, with its corners")
    bar_mm: BarMm | None = key("Diameter of the bars", None, default_text="the first of the building's catalog")
    hoops: _SpacingKeys = _SpacingKeys()

    def section(self, sizes: CatalogSizes) -> Column:
        """Return the column. `sizes` gives the diameter of its bars, if the file does not."""
        bars = self.bars_along_x, self.bars_along_y, self.bar_mm or sizes.column_bar_mm
        return replace(BuildingColumn.in_plan(self.bx_mm, self.by_mm, *bars), hoops=GivenHoops(**vars(self.hoops)))


class BeamKeys(_SectionKeys):
    top: Annotated[int, whole(2, 100)] = key("Bars at the top, in at most two layers")
    bottom: Annotated[int, whole(2, 100)] = key("Bars at the bottom, in at most two layers")
    top_bar_mm: BarMm | None = key("Diameter of the top bars", None, default_text="`bar_mm`")
    bottom_bar_mm: BarMm | None = key("Diameter of the bottom bars", None, default_text="`bar_mm`")

    def section(self, sizes: CatalogSizes, kind: type[Beam]) -> Beam:
        """Return the beam. `sizes` gives the diameter of its bars, if the file does not."""
        bar_mm = self.bar_mm or sizes.beam_bar_mm
        top_mm, bottom_mm = self.top_bar_mm or bar_mm, self.bottom_bar_mm or bar_mm
        hoops = GivenHoops(**vars(self.hoops))
        return kind(
            self.b_mm,
            self.h_mm,
            self.top,
            self.bottom,
            top_mm,
            bottom_bar_mm=None if bottom_mm == top_mm else bottom_mm,
            hoops=hoops,
        )


def _require_table(value: object) -> object:
    if not isinstance(value, Mapping):
        raise ValueError("must be a table with a line for each group.")
    return value


class _DesignFile(Settings):
    format: Format = FORMAT
    columns: Annotated[dict[str, ColumnKeys], BeforeValidator(_require_table)]
    beams: Annotated[dict[str, BeamKeys], BeforeValidator(_require_table)]


class _BuildingDesignFile(_DesignFile):
    columns: Annotated[dict[str, BuildingColumnKeys], BeforeValidator(_require_table)]  # type: ignore[assignment]


_Keys = TypeVar("_Keys", bound=Keys)


def read_design(path: str | Path, frame: Frame) -> Design:
    """Read the design in a file, which must have a section for each of the frame's groups."""
    return design_from_settings(read_toml(Path(path)), frame, path)


def design_from_settings(settings: Mapping[str, Any], frame: Frame, source: object = "design") -> Design:
    """Make a design from a dictionary with a design file's tables. Errors name `source`."""
    file = validate(_BuildingDesignFile if frame.topology.is_building else _DesignFile, settings, source)
    columns = _in_frame_order(file.columns, frame.column_groups, f"{source}: columns")
    beams = _in_frame_order(file.beams, frame.beam_groups, f"{source}: beams")
    design = Design(
        {name: keys.section(frame.sizes) for name, keys in columns.items()},
        {name: keys.section(frame.sizes, frame.beam_type) for name, keys in beams.items()},
    )
    if fault := why_unbuildable(design, frame):
        raise InputError(f"{source}: {fault}")
    return design


def require_fitting(design: Design, frame: Frame) -> None:
    """Raise an InputError unless the design has the frame's groups, and the frame can take its sections."""
    if (set(design.columns), set(design.beams)) != (set(frame.column_groups), set(frame.beam_groups)):
        raise InputError(f"The design has the groups {', '.join(design.sections)}. Give {', '.join(frame.groups)}.")
    if fault := why_unbuildable(design, frame):
        raise InputError(f"The design's {fault}")


def why_unbuildable(design: Design, frame: Frame) -> str | None:
    """Name the first section that the frame cannot take, with the cure, or return None if it can take them all."""
    for name, section in design.sections.items():
        fault = section.under_cover(frame.materials.cover_mm).why_unbuildable()
        if frame.basic and any(section.hoops):
            fault = (
                'gives hoops, which detailing = "basic" cannot judge: it checks no shear and no confinement. '
                "Remove checks.detailing from the frame file to have them checked."
            )
        if type(section) is not (kind := frame.column_type if name in design.columns else frame.beam_type):
            fault = f"is a {type(section).__name__}, and a {frame.noun} takes a {kind.__name__}."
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
    for group in groups:
        if group not in matched:
            raise InputError(f"{place}.{group} is missing. Add a section for each of the groups {', '.join(groups)}.")
    return {group: matched[group] for group in groups}


def _section_settings(section: Section) -> dict[str, Any]:
    keys: dict[str, Any] = {"b_mm": section.b_mm, "h_mm": section.h_mm}
    if isinstance(section, BuildingColumn):
        keys = {"bx_mm": section.b_mm, "by_mm": section.h_mm, "bars_along_x": section.bars_along_x}
        keys |= {"bars_along_y": section.bars_along_y, "bar_mm": section.bar_mm}
    elif isinstance(section, Column):
        sides = {"side_bars": 2 * section.side_bars} if section.gives_side_bars else {}
        keys |= {"bars": section.bars, **sides, "bar_mm": section.bar_mm}
    else:
        top_mm, bottom_mm = (face.bar_mm for face in section.faces)
        sizes = {"bar_mm": top_mm} if top_mm == bottom_mm else {"top_bar_mm": top_mm, "bottom_bar_mm": bottom_mm}
        keys |= {"top": section.top, "bottom": section.bottom, **sizes}
    hoops = {name: value for name, value in section.hoops._asdict().items() if value}
    keys = {name: int(value) if value == int(value) else value for name, value in keys.items()}
    return keys | {"hoops": hoops} if hoops else keys


def design_settings(design: Design) -> dict[str, dict[str, dict[str, Any]]]:
    """Return the design as the tables of a file in SI units, which `design_from_settings` reads."""
    return {
        "columns": {name: _section_settings(section) for name, section in design.columns.items()},
        "beams": {name: _section_settings(section) for name, section in design.beams.items()},
    }


def design_toml(design: Design, frame: Frame | None = None) -> str:
    """Return the text of a design file, in the frame's units, or in SI if no frame is given.

    A bar size is left out where it is both rcopt's default and the frame's only one.
    """
    default_sizes = CatalogSizes()
    sizes, units = (frame.sizes, frame.units) if frame else (default_sizes, "SI")
    implied_bars_mm = {
        "columns": {default_sizes.column_bar_mm, *sizes.column_bars_mm},
        "beams": {default_sizes.beam_bar_mm, *sizes.beam_bars_mm},
    }
    document = tomlkit.document()
    document["format"] = FORMAT
    for kind, groups in design_settings(design).items():
        table = tomlkit.table()
        for name, keys in groups.items():
            if implied_bars_mm[kind] == {keys.get("bar_mm")}:
                del keys["bar_mm"]
            table.add(name, toml_item(in_units(keys, units)))
        document[kind] = table
    return document.as_string()
