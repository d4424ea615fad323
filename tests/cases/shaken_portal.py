import numpy as np
import pytest

PORTAL = """
[geometry]
bays_m = [5.0]
stories_m = [3.2]
[loads]
dead_kN_m = 60
live_kN_m = 13
[materials]
fc_MPa = 24
fy_MPa = 352
[hazard]
spectrum = "standard-2800"
A = 0.35
soil = "III"
[checks]
detailing = "basic"
"""
PORTAL_DESIGN = """
[columns]
C1 = { b_mm = 400, h_mm = 400, bars = 8 }
[beams]
B1 = { b_mm = 350, h_mm = 600, top = 5, bottom = 4 }
"""


@pytest.fixture(scope="session")
def portal(tmp_path_factory):
    """The files of a one-bay, one-story frame and its design, and a folder of three short motions."""
    folder = tmp_path_factory.mktemp("portal")
    (folder / "portal.toml").write_text(PORTAL)
    (folder / "design.toml").write_text(PORTAL_DESIGN)
    return folder / "portal.toml", folder / "design.toml", write_motions(folder / "motions", 3)


def write_motions(folder, count):
    """Makes a folder of motions of 4 s, as times and accelerations with no units."""
    folder.mkdir()
    times_s = 0.01 * np.arange(400)
    for seed in range(count):
        rng = np.random.default_rng(seed)
        waves = np.sin(2 * np.pi * (np.outer(times_s, rng.uniform(0.7, 6, 30)) + rng.random(30))).sum(axis=1)
        table = np.column_stack([times_s, 0.04 * waves * np.sin(np.pi * times_s / 4) ** 2])
        np.savetxt(folder / f"motion{seed}.txt", table, fmt="%.6f")
    return folder
