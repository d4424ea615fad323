"""An ordinary two-story frame, whose beam hinges pass their peak just before its last target."""

from frames.io.frame_file import frame_from_settings
from frames.model.frame import Design
from sections.members import Beam, Column


def ordinary_frame():
    settings = {
        "geometry": {"bays_m": [5.0, 5.0], "stories_m": [3.2, 3.2]},
        "loads": {"dead_kN_m": 32.6, "live_kN_m": 13.0},
        "materials": {"fc_MPa": 28, "fy_MPa": 420},
        "groups": {"stories_per_group": 2},
        "hazard": {"spectrum": "standard-2800", "A": 0.35, "soil": "III"},
        "checks": {"code": "aci318-19"},
    }
    columns = {"C1": Column(450, 450, 6, 20), "C2": Column(450, 450, 8, 20)}
    return frame_from_settings(settings), Design(columns, {"B1": Beam(300, 450, 5, 3, 16)})
