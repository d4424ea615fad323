"""Seeded frames from all over the valid ranges, with sections chosen at random, and so mostly bad."""

from dataclasses import replace

import numpy as np
import pytest

from frames.io.frame_file import frame_from_settings
from frames.model.frame import Design
from frames.model.plane_layout import symmetric_members
from frames.nonlinear.pushover.response import STATUSES, performance_checks
from opensees_models.analyses import verify_pushover
from sections.members import Beam, Column
from tests.support.opensees_pushes import rotation_ratios


def random_case(seed, model, wild):
    rng = np.random.default_rng(seed)
    stories, bays = rng.integers(1, 4), rng.integers(1 if wild else 2, 4)

    def draw(tame, whole, count=None):
        return np.exp(rng.uniform(*np.log(whole if wild else tame), count)).round(2).tolist()

    def buildable(make):
        return next(section for section in iter(make, None) if not section.why_unbuildable())

    def side_mm():
        return 10 * round(draw((40, 65), (15, 200)))

    frame = frame_from_settings(
        {
            "geometry": {"bays_m": draw((3, 7), (1, 20), bays), "stories_m": draw((2.8, 4), (1.5, 10), stories)},
            "loads": {
                "dead_kN_m": draw((15, 40), (1, 300), stories),
                "live_kN_m": draw((5, 15), (1, 150)),
                "self_weight": bool(seed % 2),
            },
            "materials": {"fc_MPa": draw((21, 40), (12, 100)), "fy_MPa": draw((300, 420), (200, 700))},
            "groups": {
                "columns": [[f"C{line}" for line in range(bays + 1)]] * stories,
                "beams": [[f"B{bay}" for bay in range(bays)]] * stories,
            },
            "hazard": {"spectrum": "standard-2800", "A": draw((0.15, 0.35), (0.01, 0.8)), "soil": 1 + seed % 4},
            "checks": {"model": model, "detailing": "basic" if seed % 3 else "special"},
        }
    )
    columns = {
        name: buildable(lambda: Column(side_mm(), side_mm(), 2 * int(rng.integers(2, 7))))
        for name in frame.column_groups
    }
    beams = {
        name: buildable(lambda: Beam(side_mm(), side_mm(), *rng.integers(2, 8, 2).tolist()))
        for name in frame.beam_groups
    }
    return frame, Design(columns, beams)


@pytest.mark.parametrize("model", ["hinge", "fiber"])
@pytest.mark.parametrize("seed", range(15))
@pytest.mark.slow
def test_any_frame_gives_finite_ratios_or_a_named_failure(workers, seed, model):
    verdict = verify_pushover(*random_case(seed, model, wild=True), workers)
    assert np.isfinite([ratio.value for ratio in verdict.ratios]).all()
    if verdict.outcome.status == "ok":
        assert set(performance_checks(verdict.frame)) <= {ratio.check for ratio in verdict.ratios}
    else:
        assert verdict.outcome.status in ("gravity", "collapsed", "stalled")
        assert not verdict.feasible
        assert verdict.reasons[0] == STATUSES[verdict.outcome.status]


@pytest.mark.parametrize("model", ["hinge", "fiber"])
@pytest.mark.parametrize("seed", range(4))
def test_a_mirrored_frame_gives_the_same_verdict_and_ratios(workers, seed, model):
    frame, design = random_case(seed, model, wild=False)
    mirrored = replace(
        frame,
        bays_m=frame.bays_m[::-1],
        column_grid=tuple(row[::-1] for row in frame.column_grid),
        beam_grid=tuple(row[::-1] for row in frame.beam_grid),
    )
    one, other = verify_pushover(frame, design, workers), verify_pushover(mirrored, design, workers)
    assert (one.outcome.status, one.feasible) == (other.outcome.status, other.feasible) == ("ok", one.feasible)
    assert {r.check: r.value for r in one.ratios} == pytest.approx({r.check: r.value for r in other.ratios}, abs=1e-5)
    counterparts = symmetric_members(frame.topology)
    assert rotation_ratios(one.pushes[0]) == pytest.approx(rotation_ratios(other.pushes[1])[:, counterparts], abs=1e-5)
    assert one.pushes[0].outcome.peak_shear_kn != pytest.approx(one.pushes[1].outcome.peak_shear_kn, rel=1e-4)
