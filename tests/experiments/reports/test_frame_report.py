import re
from dataclasses import replace

import numpy as np
import pytest

from experiments.reports.frame import frame_report
from frames.codes.review import review_code
from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from frames.model.frame import Design, tiered_groups
from frames.nonlinear.idealize import idealize
from frames.nonlinear.pushover.driver import unfinished_push
from frames.nonlinear.pushover.response import Deformation
from frames.verdict import Verdict
from opensees_models.analyses import verify_pushover
from opensees_models.workers import open_workers
from optimize.frame.evaluation_cache import Step
from optimize.proof.proof import Proof
from optimize.search import Alternative, SearchResult, SearchSettings
from sections.members import Beam, Column
from tests.paths import REFERENCE


@pytest.fixture(scope="module")
def verdicts():
    frame = read_frame("2-story")
    design = read_design(REFERENCE / "2-story.design.toml", frame)
    lopsided = replace(frame, bays_m=(4.0, 6.0), detailing="special", drift_limits=(0.01, 0.001, 0.04))
    with open_workers(1) as workers:
        return {
            "passing": verify_pushover(frame, design, workers),
            "lopsided": verify_pushover(lopsided, design, workers),
        }


def resized(verdict, stories, bays):
    """A frame of another size, with made-up pushover results: only the page is under test."""
    columns, beams = tiered_groups(stories, bays, 1)
    floors = {name: getattr(verdict.frame, name)[:1] * stories for name in ("stories_m", "dead_kn_m", "live_kn_m")}
    frame = replace(verdict.frame, bays_m=(6.0,) * bays, column_grid=columns, beam_grid=beams, **floors)
    design = Design(
        {name: Column(*[900 - 50 * (n // 8)] * 2, 8 + 2 * (n % 2)) for n, name in enumerate(frame.column_groups)},
        {name: Beam(400, 800 - 50 * (n // 8), 6, 4) for n, name in enumerate(frame.beam_groups)},
    )
    ratios = np.random.default_rng(0).uniform(-0.4, 1.05, (3, stories, 2 * bays + 1)).clip(0)
    worst, push = ratios.max(axis=2), verdict.pushes[0]
    outcome = replace(push.outcome, drifts=worst / 100, column_rotations=worst, beam_rotations=worst)
    push = replace(push, outcome=outcome)
    members, joints = len(frame.topology.members), len(frame.topology.joints)
    sway_m, rotations = np.linspace(0.1, 1, joints), np.random.default_rng(0).uniform(0, 0.021, (members, 2))
    deformation = Deformation(sway_m, sway_m / 100, rotations, np.full((members, 2), 0.02))
    modes = replace(push.modes, shapes=np.tile(sway_m, (3, 1)))
    push = replace(push, deformations=(deformation,) * 3, modes=modes)
    return Verdict(frame, design, review_code(frame, design), (push,))


def searched(verdict, **changes):
    other = replace(verdict.design, beams={"B1": Beam(300, 600, 5, 3)})
    alternatives = (
        Alternative(verdict.design, verdict.cost, 3000, 0.94, None, verdict.cost),
        Alternative(other, 6543.21, 3100, 0.8, None, 6543.21),
    )
    parity = np.array([[(0.0101, 0.01), (0.0204, 0.02), (0.0309, 0.03)]])
    result = SearchResult(SearchSettings(), verdict, alternatives, 40, 2.5, (Step(9, 7000), Step(30, 6372)), parity, ())
    return replace(result, **changes)


def read(browser, verdict, search=None):
    html = frame_report(verdict, search)
    page = browser.open(html)
    assert page.problems == []
    assert not re.search(r"\b(nan|inf|None)\b", html)
    return " ".join(page.text.split())


def test_the_browser_notices_each_fault(browser):
    html = '<img src="absent.png"><p style="width: 900px; font-size: 5px">x</p><script>console.error(1)</script>'
    kinds = {problem.split(":")[0] for problem in browser.open(html).problems}
    assert kinds == {"request", "console", "scripts", "too wide", "too small"}


def test_a_passing_design(browser, verdicts):
    text = read(browser, verdicts["passing"])
    for expected in (
        "The design passes the basic checks",
        "Total $6,372",
        "hoops (taken to conform)",
        "This verdict is by pushover only",
        "Not covered Shear, hoops, joints, vertical shaking, pattern live load",
        *(f"{ratio.value:.3f} passes" for ratio in verdicts["passing"].ratios),
    ):
        assert expected in text
    assert "Search" not in text
    assert browser.evaluate("document.querySelectorAll('details').length") > 4
    assert browser.evaluate("document.querySelectorAll('details[open]').length") == 0
    assert "by strain compatibility" in text, "what is folded on screen is printed"
    assert 3 <= len(re.findall(rb"/Type /Page\b", browser.pdf())) <= 10


def test_a_failing_design_with_hoops_that_is_pushed_both_ways(browser, verdicts):
    verdict = verdicts["lopsided"]
    text, hoops = read(browser, verdict), verdict.code.groups["B1"].hoops
    assert "The design fails: LS drift" in text
    assert all(reason in text for reason in verdict.reasons)
    assert f"2 legs of 10 at {hoops.end_spacing_mm:g} " in text
    assert all(part in text for part in ("CP, to the left", "CP, to the right", "Hoops and crossties"))
    # Each group here has a section of its own, so the sketches hold every bar once.
    bars = sum(count for group in verdict.code.groups.values() for _, count in group.section.layers())
    assert browser.evaluate("document.querySelectorAll('.sketch circle').length") == bars


def test_a_pushover_that_never_started(browser, verdicts):
    verdict = verdicts["passing"]
    crashed = unfinished_push(idealize(verdict.frame, verdict.design), "crashed")
    text = read(browser, replace(verdict, pushes=(crashed,)))
    assert "The design fails: The solver crashed" in text
    assert text.count("not reached") == 9


def test_a_pushover_that_stalled_before_cp(browser, verdicts):
    verdict = verdicts["passing"]
    push, lost = verdict.pushes[0], np.array([[1], [1], [np.nan]])
    fields = {name: lost * getattr(push.outcome, name) for name in ("drifts", "column_rotations", "beam_rotations")}
    push = replace(push, outcome=replace(push.outcome, status="stalled", **fields), targets=(*push.targets[:2], None))
    push = replace(push, deformations=(*push.deformations[:2], None))
    text = read(browser, replace(verdict, pushes=(push,)))
    assert "The design fails: The solver did not converge" in text
    assert text.count("not reached") == 4


@pytest.mark.parametrize(
    ("proof", "sentence"),
    [
        (None, "a better one may exist"),
        (Proof(True, 6372.17, 0, "all were tried"), "Proved: no better design of the catalogs passes. All were tried."),
        (Proof(False, 6000, 0.058, "all fail"), "below $6,000.00: all fail. At most 5.8% is left to gain."),
    ],
)
def test_a_search(browser, verdicts, proof, sentence):
    text = read(browser, verdicts["passing"], searched(verdicts["passing"], proof=proof, notes=("Out of budget.",)))
    for expected in (sentence, "Out of budget.", "$6,543", "B1 300 x 600, 5 top", "LS: median error 2.0%"):
        assert expected in text


def test_a_search_that_found_nothing(browser, verdicts):
    for verdict in verdicts.values():
        search = searched(verdict, alternatives=(), history=(), parity=np.zeros((0, 3, 2)))
        assert re.search("No design was found|accepted no design", read(browser, verdict, search))


def test_names_stay_text(browser, verdicts):
    verdict, name = (
        verdicts["passing"],
        "=</title></svg><script>alert(1)</script><img src=x> \"'{{ 1 }} $a$\n" + "W" * 150,
    )
    frame = replace(verdict.frame, name=name, beam_grid=((name, name),) * 2)
    design = replace(verdict.design, beams={name: verdict.design.beams["B1"]})
    text = read(browser, Verdict(frame, design, review_code(frame, design), verdict.pushes))
    assert text.count(" ".join(name.split())) == 5
    assert browser.evaluate("document.images.length") == 0


@pytest.mark.parametrize(("stories", "bays"), [(1, 1), (1, 12), (40, 1), (40, 12)])
@pytest.mark.slow
def test_every_size_prints(browser, verdicts, stories, bays):
    read(browser, resized(verdicts["lopsided"], stories, bays))
    paths = "[...document.querySelectorAll('[aria-label=Elevation] :is(.beam, .column)')]"
    drawn = browser.evaluate(f"{paths}.map(path => path.getAttribute('d')).join('').split('M').length - 1")
    assert drawn == stories * (2 * bays + 1)
