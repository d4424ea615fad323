"""Check values 8 and 9 are from Kenawy's Regional_RC_Simulations and from OpenSees 3.7.1."""

from dataclasses import replace

import numpy as np
import pytest

import rcopt
from frames.nonlinear.idealize import idealize
from frames.nonlinear.structure import Hinge
from opensees_models.hinge_sections import hinge_sections
from opensees_models.library import load_opensees
from sections.codes.haselton_2016 import hinges as haselton


def test_check_value_8():
    capping = haselton.capping_rotation(0.05776, 0.007012, 34.5, 8.139, 0.0132)
    assert capping == pytest.approx(0.06409, rel=1e-3)
    assert haselton.post_capping_rotation(0.05776, 0.007012) == 0.10
    assert haselton.energy_factor(0.05776) * capping == pytest.approx(1.794, rel=1e-3)
    assert haselton.stiffness_share(0.05776, 7.714) == pytest.approx(0.4231, rel=1e-3)


def cycles(peaks, steps):
    return np.concatenate([np.linspace(a, b, steps + 1)[1:] for a, b in zip([0, *peaks], peaks, strict=False)])


def spring(stiffness, capping, falling, yield_knm, energy):
    """The command of a plain spring, in which only the strength deteriorates."""
    side = capping, falling, 0.4, yield_knm, 1.13, 0.01
    return "uniaxialMaterial", "IMKPeakOriented", 1, stiffness, *side, *side, energy, energy, 1e9, 1e9, *[1.0] * 6


def moments_of(task):
    """Those of a material's command at some curvatures, in a worker."""
    (_, *words), curvatures = task
    ops = load_opensees()
    ops.wipe()
    ops.uniaxialMaterial(*words)
    ops.testUniaxialMaterial(words[1])
    return [(ops.setStrain(float(curvature)), ops.getStress())[1] for curvature in curvatures]


def cantilever(task):
    """The base's moments and curvatures, as the tip of one of rcopt's elements is moved. In a worker."""
    member, length_m, tips_m = task
    ops = load_opensees()
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 0.0, 0.0)
    ops.node(2, length_m, 0.0)
    ops.fix(1, 1, 1, 1)
    for name, *arguments in hinge_sections(1, member, smooth=False):
        getattr(ops, name)(*arguments)
    ops.geomTransf("Linear", 1)
    ops.element("forceBeamColumn", 1, 1, 2, 1, 1, "-iter", 50, 1e-9)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 0.0, 1.0, 0.0)
    ops.system("FullGeneral")
    ops.test("NormUnbalance", 1e-6, 50)
    ops.analysis("Static", "-noWarnings")
    states = []
    for step_m in np.diff(tips_m, prepend=0):
        ops.integrator("DisplacementControl", 2, 2, float(step_m))
        assert ops.analyze(1) == 0
        states.append((length_m * ops.getLoadFactor(1), ops.sectionDeformation(1, 1, 2)))
    return np.array(states).T


def test_check_value_9(workers):
    (moments,) = workers.map(moments_of, [(spring(1e5, 0.05, 0.1, 100.0, 1.0), cycles([0.02, -0.02, 0.02], 400))])
    assert moments[399::400] == pytest.approx([104.94, -102.87, 101.83], abs=0.01)


def test_a_cantilever_cycles_as_a_plain_spring_does(reference_verdict, workers):
    verdict = reference_verdict("3-story", model="imk")
    beam, length_m = idealize(verdict.frame, verdict.design).beams[0], 2.5
    hinge = Hinge(100.0, beam.positive.row._replace(a=0.03, b=0.13))
    beam = replace(beam, positive=hinge, negative=hinge, energy_factor=20.0)
    rigidity_knm2 = beam.stiffness_share * 4700e3 * 36**0.5 * 0.35 * 0.55**3 / 12
    hinge_m, tips_m = 0.55 / 2, length_m * cycles([0.02, -0.02, 0.04, -0.04, 0.06, -0.06], 300)
    ((moments, curvatures),) = workers.map(cantilever, [(beam, length_m, tips_m)])
    # The spring stands for the hinge's length, and the rest of the member stays elastic.
    rotations = tips_m / length_m - moments * (length_m / 3 - hinge_m) / rigidity_knm2
    assert rotations == pytest.approx(curvatures * hinge_m, abs=1e-7)
    (expected,) = workers.map(moments_of, [(spring(rigidity_knm2 / hinge_m, 0.03, 0.1, 100.0, 20 * 0.03), rotations)])
    assert moments == pytest.approx(expected, abs=0.01)
    assert abs(moments[-1]) < 70  # the backbone alone would leave about 82


def test_small_cycles_do_not_wear_down_the_unloading_stiffness(reference_verdict, workers):
    """With a capacity of zero for that mode of damage, OpenSees 3.7.1 lowers it whenever a step jumps past zero."""
    verdict = reference_verdict("3-story", model="imk")
    beam = idealize(verdict.frame, verdict.design).beams[0]
    rigidity_knm2 = beam.stiffness_share * 4700e3 * 36**0.5 * 0.35 * 0.55**3 / 12
    yields = [1, 2, *[1.9, 0.9, 1.0, 2] * 10, 3, 2.9]
    curvatures = np.multiply(yields, beam.positive.yield_knm / rigidity_knm2)
    (moments,) = workers.map(moments_of, [(hinge_sections(1, beam, smooth=False)[0], curvatures)])
    assert np.diff(moments)[-1] / np.diff(curvatures)[-1] == pytest.approx(rigidity_knm2, rel=1e-6)


def test_a_column_s_parameters_follow_its_own_bars_and_hoops(reference_verdict):
    verdict = reference_verdict("3-story.special", detailing="special", model="imk")
    column = idealize(verdict.frame, verdict.design).columns[0]
    section, hoops = column.section, column.hoops
    axial = 1e3 * column.gravity_kn / (section.b_mm * section.h_mm * 36)
    confinement = 0.02 + 40 * hoops.legs * np.pi * hoops.bar_mm**2 / 4 / (section.b_mm * hoops.end_spacing_mm)
    buckling = hoops.end_spacing_mm / section.bar_mm * 4.4**0.5
    steel = section.steel_mm2 / (section.b_mm * (section.h_mm - section.edge_mm))
    capping = 0.186 * 0.16**axial * confinement**0.43 * 0.54**0.36 * 0.66 ** (buckling / 10) * 2.27 ** (10 * steel)
    assert column.positive.row.a == pytest.approx(capping)
    assert column.energy_factor == pytest.approx(30 * 0.3**axial)


def test_the_search_takes_the_model():
    result = rcopt.optimize("2-story", model="imk", effort="quick", budget=40, jobs=1)
    assert result.feasible
    assert result.verdict.frame.model == "imk"
