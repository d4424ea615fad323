"""Types and bounds that the keys of frame, design and wall files share, with hints for common mistakes of units."""

from typing import Annotated

from pydantic import AfterValidator

from frames.io.reading.settings import Settings, number, whole

FORMAT = 1
"""The version of the layout of frame and design files."""

IN_G = (1 / 9.81, "Accelerations are in g, not m/s2")
IN_KN = (1e-3, "Forces are in kN, not N")
NOT_INCHES = (25.4, "Sizes are in mm, not inches")
IN_METRES = ((1e-3, "Lengths are in metres"), (1e-2, "Lengths are in metres"))
IN_MM = ((1e3, "Sizes are in mm"), (10.0, "Sizes are in mm"))
IN_MPA = (
    (0.006895, "Strengths are in MPa, not psi"),
    (0.09807, "Strengths are in MPa, not kg/cm2"),
    (6.895, "Strengths are in MPa, not ksi"),
    (1e-3, "Strengths are in MPa, not kPa"),
    (1e-6, "Strengths are in MPa, not Pa"),
)


class Keys(Settings):
    """A table whose keys may also be given in other units, such as `bays_ft` for `bays_m`."""

    any_units = True


def _require_readable_format(version: int) -> int:
    if version > FORMAT:
        raise ValueError(f"is {version}, and this version of rcopt reads format {FORMAT}. Upgrade rcopt.")
    return version


Format = Annotated[int, whole(1, 10**6), AfterValidator(_require_readable_format)]
SideMm = Annotated[float, number(150, 2000, *IN_MM)]
BarMm = Annotated[float, number(10, 43, *IN_MM)]
ConcreteMpa = Annotated[float, number(12, 100, *IN_MPA)]
SteelMpa = Annotated[float, number(200, 700, *IN_MPA)]
