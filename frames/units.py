"""The factors between units, and the units in which results are shown. All computing is in SI."""

from dataclasses import dataclass
from typing import NamedTuple

from sections.bars import INCH_MM, us_bar_name
from sections.members import Hoops, Section

LENGTHS_M = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}
"""The size of each unit of length, in metres."""
FOOT_M = LENGTHS_M["ft"]
POUND_KG = 0.45359237
KIP_KN = 4.4482216152605
KSI_MPA = 1e3 * KIP_KN / INCH_MM**2


def money(amount: float, currency: str = "$", decimals: int = 2) -> str:
    """Return an amount as text, such as "$1,200.00" or "EUR 1,200.00"."""
    space = " " if currency[-1:].isalpha() else ""
    return f"{currency}{space}{amount:,.{decimals}f}"


class Unit(NamedTuple):
    """A unit in which one kind of quantity is shown."""

    label: str
    key: str
    """The unit as it ends the name of a key or a column, such as "kN_m"."""
    si: float = 1.0
    """Its size in the SI unit that it replaces, such as 25.4 for inches in place of mm."""

    def of(self, si_value: float) -> float:
        """Convert a number or an array from SI to this unit."""
        return si_value / self.si

    def text(self, si_value: float, spec: str = ",.0f") -> str:
        """Return an SI value in this unit, formatted by `spec` and followed by the label."""
        return f"{self.of(si_value):{spec}} {self.label}"


@dataclass(frozen=True)
class Units:
    """A system of units: the unit in which each kind of quantity is shown."""

    size: Unit
    """The unit of section sizes and spacings, which in SI is mm."""
    length: Unit
    force: Unit
    moment: Unit
    stress: Unit
    line_load: Unit
    pressure: Unit
    area: Unit
    volume: Unit
    mass: Unit

    def dimension(self, size_mm: float) -> str:
        """Return a section size or a spacing as text, without its unit."""
        return f"{round(self.size.of(size_mm), 2):g}"

    def sides(self, section: Section, times: str = " x ") -> str:
        """Return a section's width and depth as text, such as "300 x 450"."""
        return f"{self.dimension(section.b_mm)}{times}{self.dimension(section.h_mm)}"

    def bar(self, bar_mm: float) -> str:
        """Return a bar's US name if it has one, or else its diameter."""
        if name := us_bar_name(bar_mm):
            return name
        if self.size.si == 1:
            return f"{bar_mm:g}"
        return f"{bar_mm:g} mm" if float(bar_mm).is_integer() else self.size.text(bar_mm, ".4g")

    def bars(self, section: Section) -> str:
        """Return a description of a section's bars."""
        return section.describe_bars(self.bar)

    def spacings(self, hoops: Hoops, between: str = "/") -> str:
        """Return the hoop spacings at the ends and in the middle, or one spacing if they are equal."""
        return between.join(dict.fromkeys(map(self.dimension, (hoops.end_spacing_mm, hoops.middle_spacing_mm))))

    def in_place_of(self, si_label: str) -> Unit:
        """Return the unit that is shown for the SI unit with this label. Those such as s and rad are unchanged."""
        if si_label == "mm2":
            return Unit(f"{self.size.label}2", f"{self.size.key}2", self.size.si**2)
        names = {unit.label: name for name, unit in vars(UNITS["SI"]).items()}
        return getattr(self, names[si_label]) if si_label in names else Unit(si_label, si_label)


UNITS = {
    "SI": Units(
        size=Unit("mm", "mm"),
        length=Unit("m", "m"),
        force=Unit("kN", "kN"),
        moment=Unit("kN m", "kNm"),
        stress=Unit("MPa", "MPa"),
        line_load=Unit("kN/m", "kN_m"),
        pressure=Unit("kPa", "kPa"),
        area=Unit("m²", "m2"),
        volume=Unit("m³", "m3"),
        mass=Unit("kg", "kg"),
    ),
    "US": Units(
        size=Unit("in", "in", INCH_MM),
        length=Unit("ft", "ft", FOOT_M),
        force=Unit("kip", "kip", KIP_KN),
        moment=Unit("kip ft", "kipft", KIP_KN * FOOT_M),
        stress=Unit("ksi", "ksi", KSI_MPA),
        line_load=Unit("kip/ft", "kip_ft", KIP_KN / FOOT_M),
        pressure=Unit("psf", "psf", KIP_KN / 1e3 / FOOT_M**2),
        area=Unit("ft²", "ft2", FOOT_M**2),
        volume=Unit("yd³", "yd3", (3 * FOOT_M) ** 3),
        mass=Unit("lb", "lb", POUND_KG),
    ),
}
