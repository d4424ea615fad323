"""The portal frame that tests work out by hand, in kN, m, mm and MPa.

The span is 6 and the height 4, with fc = 28 and fy = 420. The beam is 300 x 500 with 3 top and 2 bottom bars of 22, and
the columns are 400 x 400 with 6 bars of 25.
"""

from math import ceil, pi, sqrt

BAR_22, BAR_25, BAR_10, BAR_16 = (pi * size**2 / 4 for size in (22, 25, 10, 16))


def strength_knm(b, h, edge, pulled_mm2, pressed_mm2, fy, fc=28, axial_kn=0):
    """Two layers of bars: one yields in tension, and the other is elastic and outside the stress block or in it."""
    for displaced in (0, 0.85 * fc):
        block = 0.85 * fc * b * 0.85
        linear = pressed_mm2 * (600 - displaced) - pulled_mm2 * fy - 1e3 * axial_kn
        c = (-linear + sqrt(linear**2 + 4 * block * 600 * pressed_mm2 * edge)) / (2 * block)
        if 0.85 * c < edge:
            break
    bars_n = pulled_mm2 * fy + pressed_mm2 * (600 * (1 - edge / c) - displaced)
    return (block * c * (h - 0.85 * c) / 2 + bars_n * (h / 2 - edge)) / 1e6


def beam_knm(pulled, pressed, fy):
    return strength_knm(300, 500, 61, pulled * BAR_22, pressed * BAR_22, fy)


def column_knm(axial_kn, fy, fc=28):
    return strength_knm(400, 400, 68.5, 3 * BAR_25, 3 * BAR_25, fy, fc, axial_kn)  # inside hoops of 16


# The textbook portal with fixed bases. It has no axial strain, which costs up to 1%.
K = (0.35 * 300 * 500**3 / 6) / (0.70 * 400**4 / 4)
KNEE_A_UNIT_LOAD = 6**2 / (6 * (2 + K))


def hoop_mm(width, depth, bar, tail):
    """The length of a hoop's axis, which is bent on a radius of 2.5 db through 3 x 90 and 2 x 135 degrees."""
    return 2 * (width + depth - 12 * bar) + 3 * pi * 2.5 * bar + 2 * tail


def hoop_count(zones_mm, spacings_mm):
    """The first and last hoops are 50 from the ends."""
    lengths_mm = [zones_mm[0] - 50, *zones_mm[1:-1], zones_mm[-1] - 50]
    return 1 + sum(ceil(length / spacing) for length, spacing in zip(lengths_mm, spacings_mm, strict=True))
