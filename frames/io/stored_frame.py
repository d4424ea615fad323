"""Reading the frame that is stored in a run, a study, a training set or a network."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from frames.codes.registry import PAPER_CODE, departures
from frames.hazard import Hazard
from frames.io.frame_file import frame_from_settings, keys_under
from frames.model.frame import Frame


def stored_frame(settings: Mapping[str, Any], path: Path = Path("frame")) -> Frame:
    """Return the frame that stored work was made for.

    Stored work opens even if a frame file could no longer hold its values. The frame is then marked nonstandard.
    """
    checks = {"code": PAPER_CODE, **settings["checks"]}
    hazard = dict(settings["hazard"])
    if "risk_category" in keys_under(checks["code"])["hazard"]:
        hazard.setdefault("risk_category", Hazard.risk_category)  # any other category would have been stored
    frame = frame_from_settings({**settings, "hazard": hazard, "checks": checks | {"nonstandard": True}}, path)
    if frame.has_premium_concrete and "concrete_fc_MPa" not in settings["costs"]:
        # Work that was stored without this key used one price for all concrete strengths.
        frame = replace(frame, priced_fc_mpa=Frame.priced_fc_mpa, strength_premium=0.0)
    strict = replace(frame, nonstandard=False)
    return frame if checks.get("nonstandard") or departures(strict) else strict
